//! What a family of bases yields: groups of bases, and the causes for which others are skipped.

use crate::input::{InputError, InputErrorKind};
use crate::sweep::keys::Lazy;
use crate::sweep::rings::Rings;
use crate::system::Base;

pub const NOT_EXPANDING: &str = "bases that are not expanding";
pub const NOT_ALGEBRAIC_INTEGER: &str = "bases that are not algebraic integers";
pub const OTHER_KIND: &str = "bases of another kind";
pub const INSIDE_UNIT_CIRCLE: &str = "numbers of modulus below 1";
pub const ON_UNIT_CIRCLE: &str = "numbers with a conjugate of modulus 1";
pub const PAST_LIMIT: &str = "numbers whose modulus is too near to 1 to be told from it";
pub const COMMON_FACTOR: &str = "fractions and polynomials with a common factor";
pub const REDUCIBLE: &str = "reducible polynomials";
pub const OTHER_NORM: &str = "bases of another norm";
const OUTSIDE_RINGS: &str = "bases outside the rings asked for";
const RING_PAST_LIMIT: &str = "rings in which finding a base is past the limit on degree or size";
const RING_FAILED: &str = "rings in which a base could not be worked out";

/// One base in each of its rings, with its conjugates where the family has them. Or the cause under
/// which something is counted as skipped.
pub type Group = Result<Vec<Base>, &'static str>;

/// Gives the same groups in the same order on every call.
pub type Bases = Box<dyn Fn() -> Lazy<Group> + Send + Sync>;

/// Whether bases that are skipped for this cause may be had by the key `kinds`.
pub fn needs_other_kinds(cause: &str) -> bool {
    [NOT_EXPANDING, NOT_ALGEBRAIC_INTEGER].contains(&cause)
}

/// The group of these conjugates in all the rings, after a cause for each ring that failed.
pub fn in_rings(conjugates: Group, rings: &Rings) -> Vec<Group> {
    let Ok(conjugates) = conjugates else {
        return vec![conjugates];
    };
    let mut groups = Vec::new();
    let mut placed = Vec::new();
    for outcome in conjugates.iter().flat_map(|base| rings.place(base)) {
        match outcome {
            Ok(base) => placed.push(base),
            Err(error) => groups.push(Err(cause_of_failure(&error))),
        }
    }
    if !placed.is_empty() {
        groups.push(Ok(placed));
    }
    // After a failure it is not known that the base lies outside.
    if groups.is_empty() {
        groups.push(Err(OUTSIDE_RINGS));
    }
    groups
}

fn cause_of_failure(error: &InputError) -> &'static str {
    match error.kind() {
        InputErrorKind::PastLimit => RING_PAST_LIMIT,
        _ => RING_FAILED,
    }
}
