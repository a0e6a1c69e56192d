//! The jobs of a specification. The order is base, size, family of alphabets, ring, alphabet, block
//! length, input, anticipation, method and seed.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::once;
use std::sync::{Arc, Mutex, MutexGuard};

use super::alphabets::Ground;
use super::identity::rejected_name;
use super::item::{PlanItem, PlanItems, PlannedJob, SizeLevel};
use super::record::Record;
use super::specification::{Goal, Specification};
use super::symmetry::Seen;
use crate::algebra::Element;
use crate::input::{Description, InputError, Job, input_digits};
use crate::search::Options;
use crate::system::{Base, System, spell_digits};

const EQUIVALENT: &str = "systems equal to another up to sign, a unit or conjugation";
const NO_ALPHABET: &str =
    "bases with no alphabet of the families and sizes asked for in their `rings`";

pub fn items(specification: Arc<Specification>) -> PlanItems {
    let for_bases = specification.clone();
    let families = 0..specification.bases.len();
    let groups = families.flat_map(move |family| for_bases.bases[family]());
    Box::new(groups.flat_map(move |group| match group {
        Ok(group) => BaseCombinations::new(specification.clone(), group).items(),
        Err(cause) => Box::new(once(PlanItem::Skipped(cause))),
    }))
}

/// Makes the jobs of one base, in all its rings.
struct BaseCombinations {
    specification: Arc<Specification>,
    grounds: Vec<Arc<Ground>>,
    /// Behind a lock only because nested lazy iterators share it. They run one after another.
    seen: Mutex<Seen>,
}

/// A family of alphabets in one ring, as indices into the specification and the grounds.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct AlphabetSource {
    family: usize,
    ground: usize,
}

/// A system's keys apart from its anticipation, with the input digits still as text.
struct SystemAxes<'a> {
    base: &'a Base,
    alphabet: &'a [Element],
    block: usize,
    input: &'a str,
}

impl BaseCombinations {
    fn new(specification: Arc<Specification>, group: Vec<Base>) -> Arc<Self> {
        Arc::new(Self {
            specification,
            seen: Mutex::new(Seen::new(&group)),
            grounds: group.into_iter().map(Ground::new).map(Arc::new).collect(),
        })
    }

    fn items(self: Arc<Self>) -> PlanItems {
        let goal = self.specification.goal;
        let sources_by_size = self.sources_by_size().into_iter();
        let mut sizes = sources_by_size
            .filter_map(move |(size, sources)| self.clone().items_of_size(size, sources))
            .peekable();
        if sizes.peek().is_none() {
            return Box::new(once(PlanItem::Skipped(NO_ALPHABET)));
        }
        match goal {
            Goal::All => Box::new(sizes.flatten()),
            Goal::SmallestAlphabet => {
                let levels = Box::new(sizes.map(without_skipped));
                Box::new(once(PlanItem::SmallestAlphabet(levels)))
            }
        }
    }

    fn sources_by_size(&self) -> BTreeMap<usize, BTreeSet<AlphabetSource>> {
        let mut sources = BTreeMap::<_, BTreeSet<_>>::new();
        for (family, alphabets) in self.specification.alphabets.iter().enumerate() {
            for ground in 0..self.grounds.len() {
                for size in alphabets.sizes(&self.grounds[ground], &self.specification.sizes) {
                    let source = AlphabetSource { family, ground };
                    sources.entry(size).or_default().insert(source);
                }
            }
        }
        sources
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().expect("a plan is not used after a panic")
    }

    /// `None` if there is no alphabet of this size.
    fn items_of_size(
        self: Arc<Self>,
        size: usize,
        sources: BTreeSet<AlphabetSource>,
    ) -> Option<PlanItems> {
        self.seen().next_size();
        let mut items = sources
            .into_iter()
            .flat_map(move |source| self.clone().items_from(source, size))
            .peekable();
        items.peek()?;
        Some(Box::new(items))
    }

    fn items_from(self: Arc<Self>, source: AlphabetSource, size: usize) -> PlanItems {
        let ground = self.grounds[source.ground].clone();
        let generator = &self.specification.alphabets[source.family].generator;
        let alphabets = generator.alphabets(&ground, size);
        Box::new(alphabets.flat_map(move |alphabet| self.items_of(&ground.base, &alphabet)))
    }

    fn items_of(&self, base: &Base, alphabet: &[Element]) -> Vec<PlanItem> {
        let mut items = Vec::new();
        if !self.seen().is_new_alphabet(base, alphabet) {
            return items;
        }
        for &block in &self.specification.blocks {
            for input in &self.specification.inputs {
                let axes = SystemAxes {
                    base,
                    alphabet,
                    block,
                    input,
                };
                self.push_items(&axes, &mut items);
            }
        }
        items
    }

    /// Adds an item for each anticipation, method and seed.
    fn push_items(&self, axes: &SystemAxes, items: &mut Vec<PlanItem>) {
        let input = input_digits(axes.input, axes.base, axes.alphabet, axes.block);
        let is_equivalent = match &input {
            Ok(digits) => self.is_equivalent_to_earlier(axes, digits.as_deref()),
            Err(_) => false,
        };
        for &anticipation in &self.specification.anticipations {
            let system = input.clone().and_then(|it| axes.system(it, anticipation));
            let system = match system {
                Ok(system) => system,
                Err(error) => {
                    items.push(PlanItem::Single(self.rejected(axes, anticipation, &error)));
                    continue;
                }
            };
            for options in &self.specification.options {
                items.push(if is_equivalent && can_skip_equivalents(options) {
                    PlanItem::Skipped(EQUIVALENT)
                } else {
                    PlanItem::Single(self.job(system.clone(), options.clone()))
                });
            }
        }
    }

    /// Also remembers the system. That work is spared if no job could be skipped.
    fn is_equivalent_to_earlier(&self, axes: &SystemAxes, input: Option<&[Element]>) -> bool {
        if !self.specification.options.iter().any(can_skip_equivalents) {
            return false;
        }
        let input = input.unwrap_or(&[]);
        let mut seen = self.seen();
        !seen.is_new_system(axes.base, axes.alphabet, input, axes.block)
    }

    fn job(&self, system: System, options: Options) -> PlannedJob {
        let mut job = Job::new(None, system, options, self.specification.note.clone());
        if let Some(prefix) = &self.specification.name {
            job.name = format!("{prefix}_{}", job.name);
        }
        PlannedJob::Valid(Box::new(job))
    }

    fn rejected(&self, axes: &SystemAxes, anticipation: usize, error: &InputError) -> PlannedJob {
        let ring = axes.base.ring();
        let mut keys = Description {
            ring: Some(ring.polynomial().to_string()),
            root: Some(ring.root_spelling()),
            base: Some(axes.base.element().to_string()),
            alphabet: Some(spell_digits(axes.alphabet)),
            input: Some(axes.input.into()),
            block: Some(axes.block),
            anticipation: Some(anticipation),
            note: self.specification.note.clone(),
            ..Description::default()
        };
        keys.name = Some(rejected_name(&keys));
        PlannedJob::Rejected(Box::new(Record::rejected(keys, error)))
    }
}

impl SystemAxes<'_> {
    fn system(
        &self,
        input: Option<Vec<Element>>,
        anticipation: usize,
    ) -> Result<System, InputError> {
        let base = self.base.clone();
        let alphabet = self.alphabet.to_vec();
        let system = System::new(base, alphabet, input, self.block, anticipation)?;
        Ok(system)
    }
}

/// The paper's methods break ties by coordinates, so they can tell equivalent systems apart.
fn can_skip_equivalents(options: &Options) -> bool {
    options.named_method().is_none()
}

fn without_skipped(items: PlanItems) -> SizeLevel {
    Box::new(items.filter_map(|item| match item {
        PlanItem::Single(job) => Some(job),
        PlanItem::Skipped(_) | PlanItem::SmallestAlphabet(_) => None,
    }))
}
