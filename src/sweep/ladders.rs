//! The jobs of a specification. The order is base, size, family of alphabets, ring, alphabet, block length, input,
//! anticipation, method and seed.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

use super::alphabets::Ground;
use super::keys::Lazy;
use super::specification::Specification;
use super::symmetry::Seen;
use super::{Entry, Ladder, Record, Rung};
use crate::algebra::Element;
use crate::input::{Description, InputError, Job, input_digits};
use crate::system::{Base, System, spell_digits};

const EQUIVALENT: &str = "systems equal to another up to sign, a unit or conjugation";
const NO_ALPHABET: &str =
    "bases with no alphabet of the families and sizes asked for in their `rings`";

/// One base at work.
struct Climb {
    specification: Arc<Specification>,
    grounds: Vec<Arc<Ground>>,
    seen: Mutex<Seen>,
}

pub fn ladders(specification: &Arc<Specification>) -> Lazy<Ladder> {
    let (families, specification) = (specification.clone(), specification.clone());
    let groups = (0..families.bases.len()).flat_map(move |family| families.bases[family]());
    Box::new(groups.flat_map(move |group| match group {
        Ok(group) => Climb::ladders(specification.clone(), group),
        Err(cause) => Box::new(std::iter::once(Ladder::Skipped(cause))),
    }))
}

impl Climb {
    fn ladders(specification: Arc<Specification>, group: Vec<Base>) -> Lazy<Ladder> {
        let seen = Mutex::new(Seen::new(&group));
        let grounds: Vec<_> = group.into_iter().map(Ground::new).map(Arc::new).collect();
        let mut sources = BTreeMap::<usize, BTreeSet<(usize, usize)>>::new();
        for (f, family) in specification.alphabets.iter().enumerate() {
            for (g, ground) in grounds.iter().enumerate() {
                for size in family.sizes(ground, &specification.sizes) {
                    sources.entry(size).or_default().insert((f, g));
                }
            }
        }
        let (rising, climb) = (
            specification.rising,
            Arc::new(Self {
                specification,
                grounds,
                seen,
            }),
        );
        let rungs = sources
            .into_iter()
            .map(move |(size, sources)| climb.clone().rung(size, sources).peekable());
        let mut rungs = rungs
            .filter_map(|mut rung| rung.peek().is_some().then_some(rung))
            .peekable();
        if rungs.peek().is_none() {
            return Box::new(std::iter::once(Ladder::Skipped(NO_ALPHABET)));
        }
        if rising {
            let rungs = rungs.map(|rung| Box::new(rung.flatten()) as Rung);
            return Box::new(std::iter::once(Ladder::Rising(Box::new(rungs))));
        }
        Box::new(
            rungs
                .flatten()
                .map(|entry| entry.map_or(Ladder::Skipped(EQUIVALENT), Ladder::Single)),
        )
    }

    fn seen(&self) -> std::sync::MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The entries of one size from each (family, ground), with `None` for a system equivalent to an earlier one.
    fn rung(
        self: Arc<Self>,
        size: usize,
        sources: BTreeSet<(usize, usize)>,
    ) -> impl Iterator<Item = Option<Entry>> {
        self.seen().next_size();
        sources.into_iter().flat_map(move |(family, ground)| {
            let (climb, ground) = (self.clone(), self.grounds[ground].clone());
            let alphabets = self.specification.alphabets[family]
                .generator
                .alphabets(&ground, size);
            alphabets.flat_map(move |alphabet| climb.entries(&ground.base, &alphabet))
        })
    }

    fn entries(&self, base: &Base, alphabet: &[Element]) -> Vec<Option<Entry>> {
        let (specification, mut entries) = (&*self.specification, Vec::new());
        if !self.seen().is_new_alphabet(base, alphabet) {
            return entries;
        }
        // The paper's methods break ties by coordinates, so they can tell equivalent systems apart.
        let skips = specification
            .options
            .iter()
            .any(|options| options.named_method().is_none());
        for (&block, text) in specification
            .blocks
            .iter()
            .flat_map(|k| specification.inputs.iter().map(move |b| (k, b)))
        {
            let input = input_digits(text, base, alphabet, block);
            let digits = input
                .as_ref()
                .ok()
                .map(|input| input.as_deref().unwrap_or_default());
            let is_new = !skips
                || digits
                    .is_none_or(|input| self.seen().is_new_system(base, alphabet, input, block));
            for &anticipation in &specification.anticipations {
                let new = |input| {
                    System::new(base.clone(), alphabet.to_vec(), input, block, anticipation)
                };
                match input
                    .clone()
                    .and_then(|input| new(input).map_err(InputError::new))
                {
                    Ok(system) => entries.extend(specification.options.iter().map(|options| {
                        (is_new || options.named_method().is_some())
                            .then(|| self.job(system.clone(), options.clone()))
                    })),
                    Err(error) => {
                        let (input, block, anticipation) =
                            (Some(text.clone()), Some(block), Some(anticipation));
                        let keys = Description {
                            input,
                            block,
                            anticipation,
                            ..Description::default()
                        };
                        entries.push(Some(self.rejected(base, alphabet, keys, &error)));
                    }
                }
            }
        }
        entries
    }

    fn job(&self, system: System, options: crate::search::Options) -> Entry {
        let labels = &self.specification.labels;
        let mut job = Job::new(None, system, options, labels.note.clone());
        if let Some(prefix) = &labels.name {
            job.name = format!("{prefix}_{}", job.name);
        }
        Entry::Job(Box::new(job))
    }

    fn rejected(
        &self,
        base: &Base,
        alphabet: &[Element],
        keys: Description,
        error: &InputError,
    ) -> Entry {
        let mut keys = Description {
            ring: Some(base.ring().polynomial().to_string()),
            root: Some(base.ring().root_spelling()),
            base: Some(base.element().to_string()),
            alphabet: Some(spell_digits(alphabet)),
            note: self.specification.labels.note.clone(),
            ..keys
        };
        keys.name = Some(format!(
            "rejected_{}",
            &blake3::hash(format!("{keys:?}").as_bytes()).to_hex()[..12]
        ));
        Entry::Rejected(Box::new(Record::rejected(keys, error)))
    }
}
