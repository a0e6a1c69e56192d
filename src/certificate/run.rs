//! Running an adder.

use super::{Certificate, Proof};
use crate::algebra::Element;

impl Certificate {
    /// The carry out of each position, for a verified adder. Digits index the input digits, least significant first.
    pub(crate) fn carries_of(&self, digits: &[u32]) -> Option<Vec<Element>> {
        let machine = match &self.proof {
            Proof::Adder(machine) => machine,
            Proof::Rounding(formula) => return Some(formula.carries(&self.conversion, digits)),
            Proof::Obstruction(_) | Proof::Elimination(_) => return None,
        };
        let mut state = 0;
        let step = |&digit: &u32| {
            state = machine.row(state)[digit as usize];
            machine.carry(state).clone()
        };
        Some(digits.iter().map(step).collect())
    }
}
