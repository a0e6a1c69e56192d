//! The identity of a job and of a result. These hashes are part of the store's format: a new key
//! of a system may add bytes only where it is not at its default.

use num_bigint::BigInt;
use serde_json::value::RawValue;

use crate::algebra::{Element, Ring};
use crate::certificate::Certificate;
use crate::input::Job;
use crate::search::Options;
use crate::sweep::Record;
use crate::system::{Anticipation, System};

/// Room for most jobs, so that hashing one allocates once.
const USUAL_JOB_BYTES: usize = 256;

/// A hash of the base's minimal polynomial. It leads every key, so that the results for one base
/// lie together.
pub type BaseKey = [u8; 8];

/// Stands for the base of keys that are no system.
const NO_BASE: BaseKey = [0; 8];

/// The work that a job asks for, whatever it is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct JobKey {
    pub base: BaseKey,
    pub(super) content: [u8; 16],
}

/// A job under one name and note.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ResultKey {
    pub job: JobKey,
    label: [u8; 8],
}

/// A ring, a base, an alphabet and a block length. Jobs that agree in these may share a barrier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SystemKey(pub(super) [u8; 16]);

impl SystemKey {
    pub fn of(system: &System) -> Self {
        let base = system.base().element();
        Self::of_parts(system.ring(), base, system.alphabet(), system.block())
    }

    fn of_parts(ring: &Ring, base: &Element, alphabet: &[Element], block: usize) -> Self {
        let mut content = HashInput::new();
        content.integers(ring.polynomial().coefficients());
        content.number(ring.root_index() as u64);
        content.element(base);
        content.set(alphabet);
        content.number(block as u64);
        Self(content.hash())
    }
}

/// The key of a barrier's system, and then a hash of its input digits. Barriers that agree in both
/// answer the same questions.
pub(super) fn barrier_key(barrier: &Certificate) -> Vec<u8> {
    let (base, alphabet, block) = barrier.unblocked();
    let system = SystemKey::of_parts(&barrier.conversion.ring, base, alphabet, block);
    let mut input = HashInput::new();
    input.set(&barrier.conversion.input);
    [system.0, input.hash()].concat()
}

impl JobKey {
    pub(super) const BYTES: usize = size_of::<Self>();

    fn of(job: &Job) -> Self {
        let system = &job.system;
        let Options {
            phase1: _,
            phase2: _,
            norm,
            seed,
            least_memory,
            rule,
            explain: _,
        } = &job.options;
        let method = match job.options.named_method() {
            Some(pair) => pair.to_string(),
            None => String::new(),
        };
        let mut content = HashInput::new();
        content.integers(system.ring().polynomial().coefficients());
        content.number(system.ring().root_index() as u64);
        content.element(system.base().element());
        content.set(system.alphabet());
        content.set(system.input().unwrap_or(&[]));
        content.number(system.block() as u64);
        content.anticipation(system.anticipation());
        content.text(&method);
        content.text(&norm.to_string());
        content.integers(rule.as_ref().map_or(&[], |rule| rule.coefficients()));
        content.number(*seed);
        content.number(u64::from(*least_memory));
        Self {
            base: base_key(&system.base().minimal_polynomial().to_string()),
            content: content.hash(),
        }
    }

    /// The keys as they were typed. The reason is left out, since it names a line, which may move.
    fn of_rejected(record: &Record) -> Self {
        let texts = [
            &record.ring,
            &record.root,
            &record.base,
            &record.alphabet,
            &record.input,
            &record.phase1,
            &record.phase2,
            &record.norm,
            &record.rule,
        ];
        let mut content = HashInput::new();
        for text in texts {
            content.text(text.as_deref().unwrap_or(""));
        }
        content.number(record.block as u64);
        content.anticipation(record.anticipation);
        Self {
            base: NO_BASE,
            content: content.hash(),
        }
    }
}

impl ResultKey {
    pub fn of_job(job: &Job) -> Self {
        Self {
            job: JobKey::of(job),
            label: label(&job.name, job.note.as_deref()),
        }
    }

    /// For a line of a list that is no system.
    pub(super) fn of_rejected(record: &Record) -> Self {
        Self {
            job: JobKey::of_rejected(record),
            label: label(&record.name, record.note.as_deref()),
        }
    }

    /// Base, content and label. So the job's key is the start of it.
    pub(super) fn to_bytes(self) -> [u8; size_of::<Self>()] {
        let mut bytes = [0; size_of::<Self>()];
        let (job, label) = bytes.split_at_mut(JobKey::BYTES);
        let (base, content) = job.split_at_mut(size_of::<BaseKey>());
        base.copy_from_slice(&self.job.base);
        content.copy_from_slice(&self.job.content);
        label.copy_from_slice(&self.label);
        bytes
    }

    /// The key at the start of `bytes`, and the rest of them.
    pub(super) fn split_from(bytes: &[u8]) -> Option<(Self, &[u8])> {
        let (&base, rest) = bytes.split_first_chunk()?;
        let (&content, rest) = rest.split_first_chunk()?;
        let (&label, rest) = rest.split_first_chunk()?;
        let job = JobKey { base, content };
        Some((Self { job, label }, rest))
    }
}

pub(super) fn base_key(minimal_polynomial: &str) -> BaseKey {
    digest(minimal_polynomial.as_bytes())
}

fn label(name: &str, note: Option<&RawValue>) -> [u8; 8] {
    let mut label = HashInput::new();
    label.text(name);
    label.text(note.map_or("", RawValue::get));
    label.hash()
}

pub(super) fn digest<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let hash = blake3::hash(bytes);
    std::array::from_fn(|i| hash.as_bytes()[i])
}

/// Bytes from which each part could be read back, so that different contents never give the same
/// bytes.
struct HashInput(Vec<u8>);

impl HashInput {
    fn new() -> Self {
        Self(Vec::with_capacity(USUAL_JOB_BYTES))
    }

    fn number(&mut self, number: u64) {
        prost::encoding::encode_varint(number, &mut self.0);
    }

    /// The zigzag code of Protocol Buffers: 0, −1, 1, −2, … become 0, 1, 2, 3, …
    fn signed_number(&mut self, number: i64) {
        self.number(((number << 1) ^ (number >> 63)) as u64);
    }

    fn anticipation(&mut self, anticipation: Anticipation) {
        self.number(match anticipation {
            Anticipation::UpTo(positions) => positions as u64,
            Anticipation::Any => u64::MAX,
        });
    }

    fn text(&mut self, text: &str) {
        self.number(text.len() as u64);
        self.0.extend(text.as_bytes());
    }

    fn integers(&mut self, integers: &[BigInt]) {
        self.element(&Element::from_big(integers.to_vec()));
    }

    fn element(&mut self, element: &Element) {
        let is_text = element.small().is_none();
        self.number(2 * element.degree() as u64 + u64::from(is_text));
        if let Some(coordinates) = element.small() {
            for &coordinate in coordinates {
                self.signed_number(coordinate);
            }
        } else {
            // An integer is spelled without a denominator.
            for coordinate in element.rationals() {
                self.text(&coordinate.to_string());
            }
        }
    }

    fn set(&mut self, digits: &[Element]) {
        let mut sorted: Vec<_> = digits.iter().collect();
        sorted.sort_unstable();
        self.number(sorted.len() as u64);
        for digit in sorted {
            self.element(digit);
        }
    }

    fn hash<const N: usize>(&self) -> [u8; N] {
        digest(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Description;

    fn key(change: impl FnOnce(&mut Description)) -> ResultKey {
        let mut system = Description::new("omega-1", "-1..1");
        system.name = Some("a".into());
        system.ring = Some("x^2+1".into());
        system.phase1 = Some("1d".into());
        change(&mut system);
        ResultKey::of_job(&system.job().unwrap())
    }

    #[test]
    fn spelling_and_labels_leave_a_job_the_same() {
        let plain = key(|_| ());
        let reordered = key(|system| system.alphabet = Some("1, 0, -1".into()));
        assert_eq!(reordered, plain);
        assert_eq!(key(|system| system.phase2 = Some("2b".into())), plain);
        let renamed = key(|system| system.name = Some("b".into()));
        assert_eq!(renamed.job, plain.job);
        assert_ne!(renamed, plain);
    }

    #[test]
    fn denominators_and_any_anticipation_change_a_job() {
        let jobs = [
            ("3", "-1..1", "0"),
            ("3", "-1..1", "any"),
            ("3/2", "-1..1", "0"),
            ("3/2", "-1..1", "any"),
            ("3/2", "-1, 0, 1/2", "any"),
            ("3/2", "-1, 0, 1/4", "any"),
        ];
        let keys = jobs.map(|(base, alphabet, anticipation)| {
            let mut system = Description::new(base, alphabet);
            system.set("anticipation", anticipation).unwrap();
            ResultKey::of_job(&system.job().unwrap()).job.content
        });
        assert_eq!(std::collections::BTreeSet::from(keys).len(), jobs.len());
    }
}
