//! What a family of alphabets provides, and what it is given.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::algebra::Element;
use crate::budget::Budget;
use crate::input::{AlphabetRequest, InputError, InputErrorKind, Representatives, digits_for};
use crate::sweep::keys::Lazy;
use crate::system::Base;

pub trait Generator: Send + Sync {
    /// Finitely many alphabets of exactly `size` digits, the same on every call. Repeats are
    /// dropped later.
    fn alphabets(&self, base: &Arc<BaseInRing>, size: usize) -> Alphabets;

    /// What holds for a base whatever the size. A failure that is reported here is left out by
    /// `alphabets`, which would otherwise repeat it for every size.
    fn survey(&self, _base: &BaseInRing) -> FamilySurvey {
        FamilySurvey::default()
    }
}

pub type Alphabets = Lazy<Result<Vec<Element>, FailedAlphabet>>;

#[derive(Default)]
pub struct FamilySurvey {
    /// The sizes of the alphabets, if they are not made to measure.
    pub own_sizes: Option<Vec<usize>>,
    pub failures: Vec<FailedAlphabet>,
}

/// An alphabet that was asked for and could not be made. It gets a result that says why.
pub struct FailedAlphabet {
    /// What that result shows in place of the digits.
    pub label: String,
    pub error: InputError,
}

/// A base in one ring, with what its generators share.
pub struct BaseInRing {
    pub base: Base,
    /// For generating each alphabet.
    budget: Budget,
    representatives: OnceLock<Representatives>,
}

impl BaseInRing {
    pub fn new(base: Base, budget: &Budget) -> Self {
        Self {
            base,
            budget: budget.clone(),
            representatives: OnceLock::new(),
        }
    }

    pub(super) fn representatives(&self) -> &Representatives {
        let make = || Representatives::new(&self.base, &self.budget);
        self.representatives.get_or_init(make)
    }

    /// The distinct digits of a text, or `None` if they do not lie in this ring.
    pub(super) fn typed_digits(&self, text: &str) -> Result<Option<Vec<Element>>, FailedAlphabet> {
        let digits = match AlphabetRequest::named(text) {
            Some(request) => request.alphabet(&self.base, &self.budget),
            None => digits_for("alphabet", text, &self.base),
        };
        let mut digits = match digits {
            Ok(digits) => digits,
            Err(error) if is_outside_ring(&error) => return Ok(None),
            Err(error) => {
                let label = text.into();
                return Err(FailedAlphabet { label, error });
            }
        };
        let mut seen = FxHashSet::default();
        digits.retain(|digit| seen.insert(digit.clone()));
        Ok(Some(digits))
    }
}

/// Whether a digit such as `beta/2` is an algebraic integer depends on the base, so that too is no
/// mistake in the file.
fn is_outside_ring(error: &InputError) -> bool {
    matches!(
        error.kind(),
        InputErrorKind::OutsideRing | InputErrorKind::NotAlgebraicInteger
    )
}
