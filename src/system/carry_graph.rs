//! The legal carries of a conversion. This is the one place where searches compute a step.
//!
//! A position with the input digit w and the carry in c writes w + c − β·q, and the carry out q is
//! legal if that is a digit a of the alphabet. So a must be congruent to the sum w + c modulo β,
//! and then q = (w + c − a)/β. The legal carries out depend on the sum alone, so they are listed
//! once for each sum.
//!
//! The graph starts with the carry 0, and grows as steps are asked for. If it has bounds, it holds
//! only the carries within them, and all its elements are multiplied by their denominator.

use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::carry_bounds::CarryBounds;
use super::conversion::Conversion;
use super::digits::DigitId;
use crate::algebra::{Element, Modulus, Packing};
use crate::id::define_id;

define_id! {
    /// An element that has appeared as a legal carry out, and that a search may therefore use.
    CandidateId
}

define_id! {
    /// A value of w + c, and with it a list of legal carries out.
    SumId
}

impl CandidateId {
    /// The carry 0.
    pub const ZERO: Self = Self::new(0);
}

/// Stands in a row for a step that has not been asked for.
const UNKNOWN_SUM: SumId = SumId::new(u32::MAX as usize);

/// An element, and its coordinates in one word if they fit. Adding such words adds the elements.
struct Summand {
    element: Element,
    packed: Option<u64>,
}

pub struct CarryGraph {
    base: Modulus,
    bounds: Option<Arc<CarryBounds>>,
    /// For each class modulo the base, the quotients of the alphabet's digits in it.
    quotients_by_class: FxHashMap<Element, Vec<Element>>,
    packing: Packing,
    entering: Vec<Summand>,
    /// How many of those do not fit one word.
    large_digit_count: usize,
    zero_digit: DigitId,

    candidates: Vec<Element>,
    candidate_ids: FxHashMap<Element, CandidateId>,

    packed_sum_ids: FxHashMap<u64, SumId>,
    large_sum_ids: FxHashMap<Element, SumId>,
    /// The list of sum s is `lists[list_bounds[s]..list_bounds[s + 1]]`.
    list_bounds: Vec<usize>,
    lists: Vec<CandidateId>,

    /// For each candidate, where its row starts in `rows`. A row has a sum for each input digit.
    row_starts: Vec<Option<usize>>,
    rows: Vec<SumId>,
}

/// The steps from one carry in.
#[derive(Clone, Copy)]
pub struct Row {
    carry_in: CandidateId,
    packed_carry: Option<u64>,
    start: usize,
}

impl CarryGraph {
    pub fn new(conversion: &Conversion, bounds: Option<Arc<CarryBounds>>) -> Self {
        let scaled = bounds
            .as_ref()
            .map(|it| conversion.scaled(it.denominator()));
        let conversion = scaled.as_ref().unwrap_or(conversion);
        let ring = &conversion.ring;
        let base = Modulus::new(ring, &conversion.base);
        let base = base.expect("no technique applies to a base that one cannot divide by");
        let mut quotients_by_class = FxHashMap::<_, Vec<_>>::default();
        for digit in &conversion.alphabet {
            let (class, quotient) = base.split(digit);
            quotients_by_class.entry(class).or_default().push(quotient);
        }
        let packing = Packing::new(ring.degree());
        let summand = |element| Summand {
            packed: packing.pack(&element),
            element,
        };
        let entering: Vec<_> = conversion.entering().into_iter().map(summand).collect();
        Self {
            base,
            bounds,
            quotients_by_class,
            packing,
            large_digit_count: entering.iter().filter(|w| w.packed.is_none()).count(),
            zero_digit: conversion.zero_digit(),
            candidates: vec![ring.zero()],
            candidate_ids: FxHashMap::from_iter([(ring.zero(), CandidateId::ZERO)]),
            packed_sum_ids: FxHashMap::with_capacity_and_hasher(2 * entering.len(), FxBuildHasher),
            large_sum_ids: FxHashMap::default(),
            list_bounds: vec![0],
            lists: Vec::with_capacity(2 * entering.len()),
            row_starts: vec![None],
            rows: Vec::new(),
            entering,
        }
    }

    pub fn digit_count(&self) -> usize {
        self.entering.len()
    }

    pub fn zero_digit(&self) -> DigitId {
        self.zero_digit
    }

    pub fn candidate_count(&self) -> usize {
        self.candidates.len()
    }

    pub fn sum_count(&self) -> usize {
        self.list_bounds.len() - 1
    }

    pub fn element(&self, candidate: CandidateId) -> &Element {
        &self.candidates[candidate]
    }

    /// The carry that a candidate stands for, with its denominator.
    pub fn carry(&self, candidate: CandidateId) -> Element {
        match &self.bounds {
            Some(bounds) => self.element(candidate).divided(bounds.denominator()),
            None => self.element(candidate).clone(),
        }
    }

    /// The value w + c.
    pub fn sum_value(&self, digit: DigitId, carry_in: CandidateId) -> Element {
        &self.entering[digit].element + self.element(carry_in)
    }

    pub fn carries_out(&self, sum: SumId) -> &[CandidateId] {
        let start = self.list_bounds[sum];
        let end = self.list_bounds[sum.index() + 1];
        &self.lists[start..end]
    }

    /// The sum for each input digit. Every step of this row must have been asked for.
    pub fn sums(&self, carry_in: CandidateId) -> &[SumId] {
        let start = self.row_starts[carry_in].expect("the row has been asked for");
        &self.rows[start..][..self.digit_count()]
    }

    /// Prepares to ask for the steps from this carry in.
    pub fn row(&mut self, carry_in: CandidateId) -> Row {
        let end = self.rows.len();
        let start = *self.row_starts[carry_in].get_or_insert(end);
        if start == end {
            self.rows.resize(end + self.digit_count(), UNKNOWN_SUM);
        }
        Row {
            carry_in,
            packed_carry: self.packing.pack(self.element(carry_in)),
            start,
        }
    }

    /// For how many digits `is_large` holds.
    pub fn count_large_sums(&self, row: Row) -> usize {
        match row.packed_carry {
            Some(_) => self.large_digit_count,
            None => self.digit_count(),
        }
    }

    /// Whether this step's sum is too large to be looked up as one word.
    #[inline]
    pub fn is_large(&self, row: Row, digit: DigitId) -> bool {
        self.packed_sum(row, digit).is_none()
    }

    #[inline]
    fn packed_sum(&self, row: Row, digit: DigitId) -> Option<u64> {
        Some(row.packed_carry?.wrapping_add(self.entering[digit].packed?))
    }

    /// The sum of one step. Its legal carries out are worked out if the sum is new.
    #[inline]
    pub fn sum(&mut self, row: Row, digit: DigitId) -> SumId {
        let place = row.start + digit.index();
        if self.rows[place] != UNKNOWN_SUM {
            return self.rows[place];
        }
        let packed = self.packed_sum(row, digit);
        let sum = match packed.and_then(|packed| self.packed_sum_ids.get(&packed)) {
            Some(&sum) => sum,
            None => self.new_or_large_sum(packed, digit, row.carry_in),
        };
        self.rows[place] = sum;
        sum
    }

    /// Most steps have a small sum that is known, so this is kept out of their way.
    #[inline(never)]
    fn new_or_large_sum(
        &mut self,
        packed: Option<u64>,
        digit: DigitId,
        carry_in: CandidateId,
    ) -> SumId {
        let value = self.sum_value(digit, carry_in);
        if packed.is_none()
            && let Some(&sum) = self.large_sum_ids.get(&value)
        {
            return sum;
        }
        let sum = self.list_carries_out(&value);
        match packed {
            Some(packed) => self.packed_sum_ids.insert(packed, sum),
            None => self.large_sum_ids.insert(value, sum),
        };
        sum
    }

    /// Gives a new sum its list: (sum − a)/β for each digit a in the sum's class.
    fn list_carries_out(&mut self, sum: &Element) -> SumId {
        let (class, quotient) = self.base.split(sum);
        for digit_quotient in self.quotients_by_class.get(&class).into_iter().flatten() {
            let carry_out = &quotient - digit_quotient;
            if self.bounds.as_ref().is_some_and(|it| !it.hold(&carry_out)) {
                continue;
            }
            let carry_out = self.candidate_ids.entry(carry_out);
            let id = carry_out.or_insert_with_key(|element| {
                self.candidates.push(element.clone());
                self.row_starts.push(None);
                CandidateId::new(self.candidates.len() - 1)
            });
            self.lists.push(*id);
        }
        self.list_bounds.push(self.lists.len());
        SumId::new(self.sum_count() - 1)
    }
}
