//! The key `kinds`: which kinds of bases a family takes.

use super::group::{
    INSIDE_UNIT_CIRCLE, NOT_ALGEBRAIC_INTEGER, NOT_EXPANDING, ON_UNIT_CIRCLE, OTHER_KIND,
    PAST_LIMIT,
};
use crate::input::{InputError, InputErrorKind};
use crate::sweep::keys::{Keys, choice};
use crate::system::{Base, BaseKind, SystemError};

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    All,
    Kind(BaseKind),
    Pisot,
}

pub const EXPANDING: Wanted = Wanted::Kind(BaseKind::ExpandingInteger);

const WORDS: [(&str, Wanted); 5] = [
    ("expanding", EXPANDING),
    ("non-expanding", Wanted::Kind(BaseKind::NonExpandingInteger)),
    ("non-integral", Wanted::Kind(BaseKind::NonInteger)),
    ("pisot", Wanted::Pisot),
    ("all", Wanted::All),
];

/// A base is taken if any of these holds it.
#[derive(Clone)]
pub struct Kinds(Vec<Wanted>);

impl Kinds {
    pub fn read(keys: &mut Keys, default: Wanted) -> Result<Self, InputError> {
        let wanted = keys.each("kinds", |value| choice(value, &WORDS))?;
        Ok(Self(wanted.unwrap_or(vec![default])))
    }

    pub fn are_only_expanding(&self) -> bool {
        self.0.iter().all(|&wanted| wanted == EXPANDING)
    }

    /// The base, or the cause for which it is skipped.
    pub fn select(&self, base: Result<Base, SystemError>) -> Result<Base, &'static str> {
        let base =
            base.map_err(|error| self.why_no_base(InputErrorKind::of_fault(&error.fault)))?;
        let holds_base = |wanted: &Wanted| match *wanted {
            Wanted::All => true,
            Wanted::Kind(kind) => base.kind() == kind,
            Wanted::Pisot => base.is_pisot(),
        };
        if self.0.iter().any(holds_base) {
            return Ok(base);
        }
        Err(match base.kind() {
            _ if !self.are_only_expanding() => OTHER_KIND,
            BaseKind::NonInteger => NOT_ALGEBRAIC_INTEGER,
            _ => NOT_EXPANDING,
        })
    }

    /// The cause under which a number that is no base is counted.
    pub fn why_no_base(&self, fault: InputErrorKind) -> &'static str {
        match fault {
            _ if self.are_only_expanding() => NOT_EXPANDING,
            InputErrorKind::InsideUnitCircle => INSIDE_UNIT_CIRCLE,
            InputErrorKind::OnUnitCircle => ON_UNIT_CIRCLE,
            _ => PAST_LIMIT,
        }
    }
}
