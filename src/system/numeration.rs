//! A checked numeration system, as its user states it.

use std::sync::Arc;

use num_bigint::BigInt;

use super::anticipation::Anticipation;
use super::base::{Base, BaseKind};
use super::conversion::Conversion;
use super::digits::{blocks, digit_set};
use super::error::{SystemError, SystemFault};
use super::limits::{MAX_DIGITS, MAX_INPUT_DIGITS, MAX_SHIFT};
use crate::algebra::{Element, Ring, sums};
use crate::budget::{Budget, Meter, Stop};

/// No meter watches `allows_passes`, so it tries at most this many differences of digits.
const MAX_DIFFERENCES: usize = 1 << 20;

/// A base and an alphabet, with the input digits, block length and anticipation to search for.
#[derive(Clone, Debug)]
pub struct System {
    base: Base,
    alphabet: Vec<Element>,
    /// The sorted values of the blocks.
    block_alphabet: Vec<Element>,
    input: Option<Vec<Element>>,
    block: usize,
    anticipation: Anticipation,
}

impl System {
    /// Repeated digits count once. `input` is in block digits, and `None` stands for A+A.
    pub fn new(
        base: Base,
        alphabet: Vec<Element>,
        input: Option<Vec<Element>>,
        block: usize,
        anticipation: Anticipation,
    ) -> Result<Self, SystemError> {
        if block == 0 {
            return Err(SystemError::new("block", SystemFault::EmptyBlock));
        }
        let past_limit = |key| Err(SystemError::past_limit(key, MAX_SHIFT, "positions"));
        if block > MAX_SHIFT {
            return past_limit("block");
        }
        if matches!(anticipation, Anticipation::UpTo(positions) if positions > MAX_SHIFT) {
            return past_limit("anticipation");
        }
        let alphabet = digit_set("alphabet", alphabet, MAX_DIGITS)?;
        let input = match input {
            Some(digits) => Some(digit_set("input", digits, MAX_INPUT_DIGITS)?),
            None => None,
        };
        check_in_ring("alphabet", &alphabet, &base)?;
        check_in_ring("input", input.as_deref().unwrap_or_default(), &base)?;
        // This meter has no time limit, so only the number of blocks can stop it.
        let meter = &mut Budget::default().start();
        let block_alphabet = blocks(base.ring(), base.element(), &alphabet, block, meter)
            .map_err(|_| SystemError::past_limit("block", MAX_DIGITS, "block digits"))?;
        Ok(Self {
            base,
            alphabet,
            block_alphabet,
            input,
            block,
            anticipation,
        })
    }

    pub fn base(&self) -> &Base {
        &self.base
    }

    pub fn ring(&self) -> &Arc<Ring> {
        self.base.ring()
    }

    /// The digits before blocking, in the user's order.
    pub fn alphabet(&self) -> &[Element] {
        &self.alphabet
    }

    /// The input digits, unless they are A+A.
    pub fn input(&self) -> Option<&[Element]> {
        self.input.as_deref()
    }

    pub fn block(&self) -> usize {
        self.block
    }

    pub fn anticipation(&self) -> Anticipation {
        self.anticipation
    }

    /// The anticipation, if it is a number and the base is an expanding algebraic integer. Such a
    /// question is one without anticipation, about input digits that are multiplied by β^t. Its
    /// certificates keep to the four formats that say so, since people's checkers read those.
    pub fn one_sided_shift(&self) -> Option<usize> {
        match (self.base.kind(), self.anticipation) {
            (BaseKind::ExpandingInteger, Anticipation::UpTo(positions)) => Some(positions),
            _ => None,
        }
    }

    /// Whether addition in passes answers the question. It does if the question is about addition.
    /// Under `any` it also does for input digits within A+A, since the passes together are one
    /// local function.
    pub fn allows_passes(&self) -> bool {
        let Some(input) = &self.input else {
            return true;
        };
        let alphabet = &self.block_alphabet;
        let is_a_sum = |w| {
            alphabet
                .iter()
                .any(|a| alphabet.binary_search(&(w - a)).is_ok())
        };
        self.anticipation == Anticipation::Any
            && input.len() * alphabet.len() <= MAX_DIFFERENCES
            && input.iter().all(is_a_sum)
    }

    /// The paper's bound on #A for 1-blocks, if one applies to this base and alphabet.
    pub fn lower_bound(&self) -> Option<&BigInt> {
        self.base.lower_bound_for(&self.alphabet)
    }

    /// Whether #A is at most the paper's bound, which is for addition in 1-blocks. With input
    /// digits given, only a result can say whether they are enough to add.
    pub fn is_minimal(&self) -> bool {
        let size = BigInt::from(self.alphabet.len());
        self.block == 1 && self.lower_bound().is_some_and(|bound| size <= *bound)
    }

    /// The system as searches see it. Blocks become digits, and digits are sorted, so that their
    /// order never matters.
    pub fn conversion(&self, meter: &mut Meter) -> Result<Conversion, Stop> {
        let alphabet = self.block_alphabet.clone();
        let limit = ("input digits in A+A", MAX_INPUT_DIGITS);
        let mut input = match &self.input {
            Some(digits) => digits.clone(),
            None => sums(&alphabet, &alphabet, limit, meter)?,
        };
        input.sort_unstable();
        Ok(Conversion {
            ring: self.ring().clone(),
            base: self.ring().power(self.base.element(), self.block),
            alphabet,
            input,
            anticipation: self.one_sided_shift().unwrap_or(0),
        })
    }
}

/// Searches rely on an integral base having whole digits.
fn check_in_ring(key: &'static str, digits: &[Element], base: &Base) -> Result<(), SystemError> {
    match digits.iter().find(|digit| !digit.is_whole()) {
        Some(fraction) if base.is_integral() => {
            let fault = SystemFault::OutsideRing(fraction.clone());
            Err(SystemError::new(key, fault))
        }
        _ => Ok(()),
    }
}
