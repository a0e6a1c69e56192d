//! The identity of a job and of a result. These hashes are part of the store's format.

use num_bigint::BigInt;
use serde_json::value::RawValue;

use crate::algebra::Element;
use crate::input::Job;
use crate::search::Options;
use crate::sweep::Record;

/// A hash of the base's minimal polynomial. It leads every key, so that the results for one base lie together.
pub type BaseKey = [u8; 8];

/// The work that a job asks for, whatever it is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct JobKey {
    pub(super) base: BaseKey,
    pub(super) content: [u8; 16],
}

/// A job under one name and note.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key {
    pub job: JobKey,
    pub(super) label: [u8; 8],
}

impl JobKey {
    pub fn base(&self) -> BaseKey {
        self.base
    }
}

impl Key {
    pub fn of_job(job: &Job) -> Self {
        let system = &job.system;
        let Options {
            norm,
            seed,
            least_memory,
            rule,
            phase1: _,
            phase2: _,
            explain: _,
        } = &job.options;
        let mut content = Canonical::default();
        content.integers(system.ring().polynomial().coefficients());
        content.number(system.ring().root_index() as u64);
        content.element(system.base().element());
        content.set(system.alphabet());
        content.set(system.input().unwrap_or_default());
        content.number(system.block() as u64);
        content.number(system.anticipation() as u64);
        content.text(
            &job.options
                .named_method()
                .map_or_else(String::new, |pair| pair.to_string()),
        );
        content.text(&norm.to_string());
        content.integers(rule.as_ref().map_or(&[], |rule| rule.coefficients()));
        content.number(*seed);
        content.number(u64::from(*least_memory));
        let base = base_key(&system.base().minimal_polynomial().to_string());
        Self {
            job: JobKey {
                base,
                content: content.hash(),
            },
            label: label(&job.name, job.note.as_deref()),
        }
    }

    /// For a line of a list that is no system: its keys as they were typed. Its reason names its line, which may move.
    pub fn of_rejected(record: &Record) -> Self {
        let Record {
            ring,
            root,
            base,
            alphabet,
            input,
            phase1,
            phase2,
            norm,
            rule,
            ..
        } = record;
        let mut content = Canonical::default();
        for text in [
            ring, root, base, alphabet, input, phase1, phase2, norm, rule,
        ] {
            content.text(text.as_deref().unwrap_or_default());
        }
        content.number(record.block as u64);
        content.number(record.anticipation as u64);
        let job = JobKey {
            base: NO_BASE,
            content: content.hash(),
        };
        Self {
            job,
            label: label(&record.name, record.note.as_deref()),
        }
    }
}

pub(super) const NO_BASE: BaseKey = [0; 8];

pub(super) fn base_key(minimal_polynomial: &str) -> BaseKey {
    digest(minimal_polynomial.as_bytes())
}

fn label(name: &str, note: Option<&RawValue>) -> [u8; 8] {
    let mut label = Canonical::default();
    label.text(name);
    label.text(note.map_or("", RawValue::get));
    label.hash()
}

fn digest<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let hash = blake3::hash(bytes);
    std::array::from_fn(|i| hash.as_bytes()[i])
}

/// Bytes from which each part could be read back, so that different contents never give the same bytes.
struct Canonical(Vec<u8>);

impl Default for Canonical {
    fn default() -> Self {
        Self(Vec::with_capacity(256))
    }
}

impl Canonical {
    fn number(&mut self, number: u64) {
        prost::encoding::encode_varint(number, &mut self.0);
    }

    fn text(&mut self, text: &str) {
        self.number(text.len() as u64);
        self.0.extend(text.as_bytes());
    }

    fn integers(&mut self, integers: &[BigInt]) {
        self.element(&Element::from_big(integers.to_vec()));
    }

    fn element(&mut self, element: &Element) {
        self.number(2 * element.degree() as u64 + u64::from(element.small().is_none()));
        match element.small() {
            Some(coordinates) => coordinates
                .iter()
                .for_each(|&c| self.number(((c << 1) ^ (c >> 63)) as u64)),
            None => element.big().iter().for_each(|c| self.text(&c.to_string())),
        }
    }

    fn set(&mut self, digits: &[Element]) {
        let mut sorted: Vec<_> = digits.iter().collect();
        sorted.sort_unstable();
        self.number(sorted.len() as u64);
        sorted.into_iter().for_each(|digit| self.element(digit));
    }

    fn hash<const N: usize>(&self) -> [u8; N] {
        digest(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Description;

    fn key(change: impl FnOnce(&mut Description)) -> Key {
        let text = |text: &str| Some(text.to_string());
        let mut system = Description::default();
        (system.name, system.ring, system.base) = (text("a"), text("x^2+1"), text("omega-1"));
        (system.alphabet, system.phase1) = (text("-1..1"), text("1d"));
        change(&mut system);
        Key::of_job(&system.job().unwrap())
    }

    #[test]
    fn spelling_and_labels_leave_a_job_the_same() {
        let plain = key(|_| ());
        assert_eq!(
            key(|system| system.alphabet = Some("1, 0, -1".into())),
            plain
        );
        assert_eq!(key(|system| system.phase2 = Some("2b".into())), plain);
        let renamed = key(|system| system.name = Some("b".into()));
        assert!(renamed.job == plain.job && renamed != plain);
    }

    #[test]
    fn every_key_of_a_system_changes_the_job() {
        let changes: [fn(&mut Description); 12] = [
            |_| (),
            |system| system.root = Some("-1i".into()),
            |system| system.base = Some("-omega-1".into()),
            |system| system.alphabet = Some("0..2".into()),
            |system| system.input = Some("-1..2".into()),
            |system| system.block = Some(2),
            |system| system.anticipation = Some(1),
            |system| system.phase1 = None,
            |system| system.phase2 = Some("2c".into()),
            |system| system.norm = Some("sage".into()),
            |system| system.seed = Some(1),
            |system| (system.phase1, system.least_memory) = (None, Some(true)),
        ];
        let jobs: std::collections::BTreeSet<_> =
            changes.iter().map(|change| key(change).job).collect();
        assert_eq!(jobs.len(), changes.len());
    }
}
