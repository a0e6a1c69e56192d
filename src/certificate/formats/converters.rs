//! `paradd-adder/2`: an adder for any base, made of converters that may look both ways.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::coordinates::Coordinates;
use super::format::{Format, Layout, required};
use super::machine::{Machine, MachineKeys, StateId};
use super::rounding::Rounding;
use crate::algebra::Element;
use crate::certificate::error::{VerifyError, malformed};

/// The greatest anticipation. A formula for a base near the unit circle can need hundreds.
pub const MAX_ANTICIPATION: usize = 1000;

/// Each converter is verified on its own, so their number must be bounded.
const MAX_CONVERTERS: usize = 1000;

/// A machine is held with a column for each input digit. A short file with `classes` must not
/// unfold into more entries than this, which take 128 MiB.
const MAX_UNFOLDED_ENTRIES: usize = 1 << 25;

#[derive(Clone, Debug)]
pub struct Converters(pub Vec<StoredConverter>);

#[derive(Clone, Debug)]
pub struct StoredConverter {
    pub input: Vec<Element>,
    pub anticipation: usize,
    pub algorithm: StoredAlgorithm,
}

#[derive(Clone, Debug)]
pub enum StoredAlgorithm {
    /// Without `classes`: input digits enter multiplied by base^anticipation.
    ShiftedMachine(Machine),
    /// With `classes`: a state shows the carry `anticipation` positions behind the digit just read.
    DelayedMachine(Machine),
    Formula(Rounding),
}

impl Converters {
    /// The digits that some converter takes, sorted.
    pub fn input(&self) -> Vec<Element> {
        let mut digits: Vec<_> = self.0.iter().flat_map(|it| it.input.clone()).collect();
        digits.sort_unstable();
        digits.dedup();
        digits
    }

    pub fn machines(&self) -> impl Iterator<Item = &Machine> {
        self.0
            .iter()
            .filter_map(|converter| match &converter.algorithm {
                StoredAlgorithm::ShiftedMachine(machine)
                | StoredAlgorithm::DelayedMachine(machine) => Some(machine),
                StoredAlgorithm::Formula(_) => None,
            })
    }
}

#[derive(Serialize, Deserialize)]
struct AdderKeys<Converter> {
    converters: Option<Vec<Converter>>,
}

#[derive(Serialize)]
struct WrittenKeys<'a> {
    input: Vec<Coordinates>,
    anticipation: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    classes: Option<Vec<usize>>,
    #[serde(flatten)]
    machine: Option<MachineKeys<Vec<Vec<StateId>>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formula: Option<&'a Rounding>,
}

/// Any other key is refused, since one such as `base` could be taken to change the system.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ReadKeys {
    input: Vec<Coordinates>,
    anticipation: usize,
    classes: Option<Vec<u32>>,
    formula: Option<Rounding>,
    memory: Option<IgnoredAny>,
    carry: Option<IgnoredAny>,
    next: Option<IgnoredAny>,
}

impl Format for Converters {
    const NAME: &str = "paradd-adder/2";
    const LAYOUT: Layout = Layout::PerConverter;

    fn keys(&self) -> impl Serialize {
        AdderKeys {
            converters: Some(self.0.iter().map(StoredConverter::keys).collect()),
        }
    }

    fn read(text: &str, _: usize) -> Result<Self, VerifyError> {
        let keys: AdderKeys<&RawValue> = serde_json::from_str(text).map_err(malformed)?;
        let texts = required(keys.converters, "converters")?;
        if !(1..=MAX_CONVERTERS).contains(&texts.len()) {
            let cause = format!("there must be from 1 to {MAX_CONVERTERS} converters");
            return Err(malformed(cause));
        }
        let mut entries_left = MAX_UNFOLDED_ENTRIES.max(text.len());
        let mut converters = Vec::new();
        for (place, text) in texts.into_iter().enumerate() {
            let converter = StoredConverter::read(text.get(), &mut entries_left);
            converters.push(converter.map_err(|error| error.in_converter(place))?);
        }
        Ok(Self(converters))
    }
}

impl StoredConverter {
    fn keys(&self) -> WrittenKeys<'_> {
        let mut keys = WrittenKeys {
            input: Coordinates::of_elements(&self.input),
            anticipation: self.anticipation,
            classes: None,
            machine: None,
            formula: None,
        };
        match &self.algorithm {
            StoredAlgorithm::ShiftedMachine(machine) => {
                keys.machine = Some(machine.keys_with(|row| row.to_vec()));
            }
            StoredAlgorithm::DelayedMachine(machine) => {
                let classes = machine.digit_classes();
                keys.machine = Some(machine.by_class(&classes).keys_with(|row| row.to_vec()));
                keys.classes = Some(classes.class_of);
            }
            StoredAlgorithm::Formula(formula) => keys.formula = Some(formula),
        }
        keys
    }

    fn read(text: &str, entries_left: &mut usize) -> Result<Self, VerifyError> {
        let keys: ReadKeys = serde_json::from_str(text).map_err(malformed)?;
        if keys.anticipation > MAX_ANTICIPATION {
            let cause = format!("anticipation: past the limit of {MAX_ANTICIPATION} positions");
            return Err(malformed(cause));
        }
        let digit_count = keys.input.len();
        let has_machine =
            keys.classes.is_some() || keys.memory.or(keys.carry).or(keys.next).is_some();
        let algorithm = match (keys.formula, keys.classes) {
            (Some(_), _) if has_machine => {
                return Err(malformed("it holds both a formula and a machine"));
            }
            (Some(formula), _) => StoredAlgorithm::Formula(formula),
            (None, None) => StoredAlgorithm::ShiftedMachine(Machine::read(text, digit_count)?),
            (None, Some(classes)) if classes.len() == digit_count => {
                StoredAlgorithm::DelayedMachine(read_with_classes(text, &classes, entries_left)?)
            }
            (None, Some(_)) => {
                return Err(malformed("`classes` needs one entry for each input digit"));
            }
        };
        Ok(Self {
            input: Coordinates::into_elements(keys.input),
            anticipation: keys.anticipation,
            algorithm,
        })
    }
}

/// Reads a machine with a column for each class, and gives each digit its class's column.
fn read_with_classes(
    text: &str,
    classes: &[u32],
    entries_left: &mut usize,
) -> Result<Machine, VerifyError> {
    let class_count = classes.iter().max().map_or(0, |&last| last as usize + 1);
    let by_class = Machine::read(text, class_count)?;
    let entries = by_class.state_count().saturating_mul(classes.len());
    *entries_left = entries_left.checked_sub(entries).ok_or_else(|| {
        malformed(format!(
            "the states times the input digits are past the limit of {MAX_UNFOLDED_ENTRIES}"
        ))
    })?;
    let mut next = Vec::with_capacity(entries);
    for state in by_class.states() {
        let row = by_class.row(state);
        next.extend(classes.iter().map(|&class| row[class as usize]));
    }
    Ok(Machine {
        width: classes.len(),
        next,
        ..by_class
    })
}
