//! `paradd-adder/1`: a Moore machine that reads input digits from the least significant end. The
//! state after a digit shows the carry out of that position.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::coordinates::Coordinates;
use super::format::{Format, required};
use super::rows::Rows;
use crate::algebra::Element;
use crate::certificate::error::{VerifyError, malformed};
use crate::id::define_id;
use crate::system::{CarryId, DigitId};

define_id! {
    /// A state of a machine.
    StateId
}

impl StateId {
    pub const START: Self = Self::new(0);
}

/// Only in a verified machine is every state in `next` known to exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    /// How many of the last digits decide the carry.
    pub memory: usize,
    /// The number of input digits.
    pub width: usize,
    /// The distinct carries.
    pub carries: Vec<Element>,
    /// For each state, the carry that it shows.
    pub shown: Vec<CarryId>,
    /// For each state, a row with the next state for each input digit.
    pub next: Vec<StateId>,
}

impl Machine {
    /// The distinct carries among those given, and for each given carry its place among them.
    pub fn distinct_carries(
        given: impl IntoIterator<Item = Element>,
    ) -> (Vec<Element>, Vec<CarryId>) {
        let mut distinct = Vec::new();
        let mut ids = FxHashMap::<Element, CarryId>::default();
        let mut places = Vec::new();
        for carry in given {
            let id = ids.entry(carry).or_insert_with_key(|carry| {
                distinct.push(carry.clone());
                CarryId::new(distinct.len() - 1)
            });
            places.push(*id);
        }
        (distinct, places)
    }

    pub fn state_count(&self) -> usize {
        self.shown.len()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        StateId::all(self.state_count())
    }

    pub fn carry(&self, state: StateId) -> &Element {
        &self.carries[self.shown[state]]
    }

    /// The next state for each input digit.
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.width..][..self.width]
    }

    /// Groups the input digits that lead every state to the same next state.
    pub fn digit_classes(&self) -> DigitClasses {
        let mut classes = DigitClasses::default();
        let mut class_of_column = FxHashMap::default();
        for digit in DigitId::all(self.width) {
            let column: Vec<StateId> = self.states().map(|s| self.row(s)[digit]).collect();
            let class = class_of_column.entry(column).or_insert_with(|| {
                classes.firsts.push(digit);
                classes.firsts.len() - 1
            });
            classes.class_of.push(*class);
        }
        classes
    }

    /// The same machine with one column for each class.
    pub fn by_class(&self, classes: &DigitClasses) -> Self {
        let mut next = Vec::with_capacity(self.state_count() * classes.firsts.len());
        for state in self.states() {
            let row = self.row(state);
            next.extend(classes.firsts.iter().map(|&digit| row[digit]));
        }
        Self {
            memory: self.memory,
            width: classes.firsts.len(),
            carries: self.carries.clone(),
            shown: self.shown.clone(),
            next,
        }
    }

    /// The keys of the machine, with each row of `next` as `write_row` gives it.
    pub(super) fn keys_with<'a, Row>(
        &'a self,
        write_row: impl Fn(&'a [StateId]) -> Row,
    ) -> MachineKeys<Vec<Row>> {
        let carry = |state| Coordinates(self.carry(state).clone());
        let row = |state| write_row(self.row(state));
        MachineKeys {
            memory: Some(self.memory),
            carry: Some(self.states().map(carry).collect()),
            next: Some(self.states().map(row).collect()),
        }
    }

    /// The carry that the machine shows after each digit.
    pub fn run(&self, digits: &[DigitId]) -> Vec<Element> {
        let mut carries = Vec::with_capacity(digits.len());
        let mut state = StateId::START;
        for &digit in digits {
            state = self.row(state)[digit];
            carries.push(self.carry(state).clone());
        }
        carries
    }
}

/// The input digits of a machine, grouped by their columns.
#[derive(Default)]
pub struct DigitClasses {
    /// For each input digit, its class.
    pub class_of: Vec<usize>,
    /// For each class, its first digit.
    pub firsts: Vec<DigitId>,
}

impl DigitClasses {
    /// For each class, its digits.
    pub fn members(&self) -> Vec<Vec<DigitId>> {
        let mut members = vec![Vec::new(); self.firsts.len()];
        for (digit, &class) in DigitId::all(self.class_of.len()).zip(&self.class_of) {
            members[class].push(digit);
        }
        members
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct MachineKeys<Next> {
    memory: Option<usize>,
    carry: Option<Vec<Coordinates>>,
    next: Option<Next>,
}

impl Format for Machine {
    const NAME: &str = "paradd-adder/1";

    fn keys(&self) -> impl Serialize {
        self.keys_with(|row| row)
    }

    fn read(text: &str, width: usize) -> Result<Self, VerifyError> {
        let keys: MachineKeys<Rows<StateId>> = serde_json::from_str(text).map_err(malformed)?;
        let memory = required(keys.memory, "memory")?;
        let carries = required(keys.carry, "carry")?;
        let rows = required(keys.next, "next")?;
        if carries.len() != rows.lengths.len() {
            return Err(malformed(format!(
                "`carry` has {} states, but `next` has {}",
                carries.len(),
                rows.lengths.len()
            )));
        }
        if let Some(state) = rows.lengths.iter().position(|&length| length != width) {
            return Err(malformed(format!(
                "row {state} of `next` needs one entry for each of the {width} input digits or \
                 classes"
            )));
        }
        let (carries, shown) = Self::distinct_carries(Coordinates::into_elements(carries));
        Ok(Self {
            memory,
            width,
            carries,
            shown,
            next: rows.entries,
        })
    }
}
