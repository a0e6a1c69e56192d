//! The verifiers' own graph of carries, and the set of those that a proof has not yet ruled out.
//!
//! Every parallel algorithm draws its carries from Q*, the carries that legal steps reach from 0.
//! So a proof of impossibility starts with all of Q* alive.
//!
//! Take a word u, and an input that goes on with u u u …. Once the algorithm's memory is filled
//! with these digits, it has the same carry at the end of each u. Call a carry *returning* if one u
//! can lead from it back to itself. Then every carry that the algorithm uses can reach a returning
//! one, wherever in u the repetition begins. For a word of zeros, the algorithm's carry is 0.

use rustc_hash::FxHashMap;

use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::certificate::cost::element_bytes;
use crate::certificate::error::{VerifyError, require};
use crate::certificate::step::StepArithmetic;
use crate::id::set_if_clear;
use crate::system::{CarryId, Conversion, DigitId, ListId, MAX_CARRIES};

/// The graph numbers carries as it meets them, so 0 is the first.
pub const ZERO_CARRY: CarryId = CarryId::new(0);

/// A flag for each carry of Q*.
pub type CarryFlags = Vec<bool>;

pub struct LivingCarries {
    /// For each input digit, whether it is 0.
    is_zero_digit: Vec<bool>,
    /// For each carry in and each digit, its list of legal carries out.
    steps: Vec<ListId>,
    lists: Vec<Vec<CarryId>>,
    elements: Vec<Element>,
    pub is_alive: CarryFlags,
}

impl LivingCarries {
    /// Builds Q* breadth first, with every carry alive.
    pub fn new(conversion: &Conversion, meter: &mut Meter) -> Result<Self, VerifyError> {
        Self::within(conversion, |_| true, meter)
    }

    /// The same, through the whole carries that are in bounds. The digits must be whole.
    pub fn within(
        conversion: &Conversion,
        is_in_bounds: impl Fn(&Element) -> bool,
        meter: &mut Meter,
    ) -> Result<Self, VerifyError> {
        let arithmetic = StepArithmetic::new(conversion);
        let Some(solver) = arithmetic.solver() else {
            return Err(VerifyError::Wrong("one cannot divide by the base".into()));
        };
        let digit_count = conversion.input.len();
        let degree = conversion.ring.degree();
        let mut carries = Numbering::starting_with(conversion.ring.zero());
        let mut list_of_sum = FxHashMap::<Element, ListId>::default();
        let mut lists = Vec::new();
        let mut steps = Vec::new();
        let mut visited = 0;
        while let Some(carry_in) = carries.elements.get(visited).cloned() {
            let words = machine_words(&carry_in);
            meter.reserve(6 * digit_count)?;
            for digit in DigitId::all(digit_count) {
                meter.tick(2 * words)?;
                let sum = arithmetic.sum(digit, &carry_in);
                if let Some(&list) = list_of_sum.get(&sum) {
                    steps.push(list);
                    continue;
                }
                let carries_out = solver.carries_out(&sum);
                meter.reserve(128 + 16 * words + 8 * carries_out.len())?;
                meter.tick(words * (degree + 4 * carries_out.len()))?;
                let list = ListId::new(lists.len());
                let carries_out = carries_out.filter(&is_in_bounds);
                let known = carries.elements.len();
                lists.push(carries_out.map(|carry| carries.id(carry)).collect());
                carries.count_since(known, meter)?;
                list_of_sum.insert(sum, list);
                steps.push(list);
            }
            visited += 1;
        }
        Ok(Self {
            is_zero_digit: conversion.input.iter().map(Element::is_zero).collect(),
            steps,
            lists,
            is_alive: vec![true; carries.elements.len()],
            elements: carries.elements,
        })
    }

    pub fn element(&self, carry: CarryId) -> &Element {
        &self.elements[carry]
    }

    pub fn digit_count(&self) -> usize {
        self.is_zero_digit.len()
    }

    /// The size of Q*, dead carries included.
    pub fn carry_count(&self) -> usize {
        self.is_alive.len()
    }

    /// The living carries, in rising order.
    pub fn iter(&self) -> impl Iterator<Item = CarryId> {
        CarryId::all(self.carry_count()).filter(|&carry| self.is_alive[carry])
    }

    /// The legal carries out that are still alive.
    pub fn carries_out(&self, digit: DigitId, carry_in: CarryId) -> impl Iterator<Item = CarryId> {
        let list = self.steps[carry_in.index() * self.digit_count() + digit.index()];
        let legal = self.lists[list].iter().copied();
        legal.filter(|&carry| self.is_alive[carry])
    }

    /// Drops the carries from which no input leads to 0. An output is finite, so an algorithm
    /// uses none of them.
    pub fn keep_those_that_reach_zero(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.reserve(8 * self.steps.len())?;
        let mut lists_holding = vec![Vec::new(); self.carry_count()];
        for (list, id) in self.lists.iter().zip(ListId::all(self.lists.len())) {
            meter.reserve(8 * list.len() + 24)?;
            for &carry in list {
                lists_holding[carry].push(id);
            }
        }
        let mut carries_in = vec![Vec::new(); self.lists.len()];
        let rows = self.steps.chunks(self.digit_count());
        for (row, carry) in rows.zip(CarryId::all(self.carry_count())) {
            meter.tick(2 * row.len())?;
            for &list in row {
                carries_in[list].push(carry);
            }
        }

        self.is_alive.fill(false);
        let mut reaching_zero = vec![ZERO_CARRY];
        while let Some(carry) = reaching_zero.pop() {
            meter.tick(2)?;
            if set_if_clear(&mut self.is_alive[carry]) {
                for &list in &lists_holding[carry] {
                    reaching_zero.append(&mut carries_in[list]);
                }
            }
        }
        Ok(())
    }

    /// The carries that the word can lead to from some of these, in rising order.
    pub fn after(
        &self,
        carries: &[CarryId],
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<Vec<CarryId>, Stop> {
        meter.tick(16 + carries.len())?;
        let mut reached = carries.to_vec();
        let mut following = Vec::new();
        for &digit in word {
            following.clear();
            following.extend(reached.iter().flat_map(|&c| self.carries_out(digit, c)));
            meter.tick(4 + 4 * following.len())?;
            self.sort_distinct(&mut following);
            std::mem::swap(&mut reached, &mut following);
        }
        Ok(reached)
    }

    /// With many digits in a residue class, a list repeats each carry often. Flags are then far
    /// quicker than sorting.
    fn sort_distinct(&self, carries: &mut Vec<CarryId>) {
        if carries.len() < self.carry_count() / 4 {
            carries.sort_unstable();
            carries.dedup();
            return;
        }
        let mut is_listed = vec![false; self.carry_count()];
        for carry in carries.drain(..) {
            is_listed[carry] = true;
        }
        carries.extend(CarryId::all(self.carry_count()).filter(|&carry| is_listed[carry]));
    }

    /// The carries that the word can lead back to themselves. For zeros, only 0 counts.
    pub fn returning(
        &self,
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<Vec<CarryId>, VerifyError> {
        let is_input_digit = |digit: &DigitId| digit.index() < self.digit_count();
        require(
            !word.is_empty() && word.iter().all(is_input_digit),
            "a word is empty, or names no input digit",
        )?;
        let is_all_zeros = word.iter().all(|&digit| self.is_zero_digit[digit]);
        let mut returning = Vec::new();
        for start in self.iter() {
            if is_all_zeros && start != ZERO_CARRY {
                continue;
            }
            if self.after(&[start], word, meter)?.contains(&start) {
                returning.push(start);
            }
        }
        Ok(returning)
    }

    /// The carries that some number of whole words can lead to the target.
    pub fn reaching(
        &self,
        word: &[DigitId],
        target: CarryId,
        meter: &mut Meter,
    ) -> Result<CarryFlags, Stop> {
        let reaches = meter.scope(|meter| self.reaching_from_each_place(word, &[target], meter));
        Ok(reaches?.swap_remove(0))
    }

    /// The carries that can reach one of `targets` at the end of a word, from every place in the
    /// repeated word.
    pub fn basin(
        &self,
        word: &[DigitId],
        targets: &[CarryId],
        meter: &mut Meter,
    ) -> Result<CarryFlags, Stop> {
        let reaches = meter.scope(|meter| self.reaching_from_each_place(word, targets, meter))?;
        let is_in_basin = |carry: CarryId| reaches.iter().all(|from_place| from_place[carry]);
        Ok(CarryId::all(self.carry_count()).map(is_in_basin).collect())
    }

    /// For each place in the word, the carries in from which a target can be reached. The sets grow
    /// backwards from the targets until nothing changes.
    fn reaching_from_each_place(
        &self,
        word: &[DigitId],
        targets: &[CarryId],
        meter: &mut Meter,
    ) -> Result<Vec<CarryFlags>, Stop> {
        meter.reserve(word.len().saturating_mul(self.carry_count()))?;
        let mut reaches = vec![vec![false; self.carry_count()]; word.len()];
        for &target in targets {
            reaches[0][target] = true;
        }
        loop {
            let mut has_grown = false;
            for (place, &digit) in word.iter().enumerate().rev() {
                meter.tick(2 * self.carry_count())?;
                let next_place = (place + 1) % word.len();
                for carry in self.iter() {
                    if reaches[place][carry] {
                        continue;
                    }
                    let from_next_place = &reaches[next_place];
                    if self.carries_out(digit, carry).any(|q| from_next_place[q]) {
                        reaches[place][carry] = true;
                        has_grown = true;
                    }
                }
            }
            if !has_grown {
                return Ok(reaches);
            }
        }
    }
}

/// Numbers carries in the order in which they are met.
struct Numbering {
    elements: Vec<Element>,
    ids: FxHashMap<Element, CarryId>,
}

impl Numbering {
    fn starting_with(zero: Element) -> Self {
        Self {
            elements: vec![zero.clone()],
            ids: FxHashMap::from_iter([(zero, ZERO_CARRY)]),
        }
    }

    fn id(&mut self, carry: Element) -> CarryId {
        *self.ids.entry(carry).or_insert_with_key(|carry| {
            self.elements.push(carry.clone());
            CarryId::new(self.elements.len() - 1)
        })
    }

    /// Holds the carries that are new against the limits. Each is kept twice.
    fn count_since(&self, known: usize, meter: &mut Meter) -> Result<(), Stop> {
        if self.elements.len() >= MAX_CARRIES {
            return Err(Stop::Size {
                what: "carries",
                limit: MAX_CARRIES,
            });
        }
        let bytes: usize = self.elements[known..].iter().map(element_bytes).sum();
        meter.reserve(2 * bytes)
    }
}

/// A carry's size, for the meter. With a base that is not expanding, carries grow without end.
fn machine_words(carry: &Element) -> usize {
    if carry.small().is_some() {
        return carry.degree();
    }
    carry.big().iter().map(|c| 8 + c.bits() as usize / 8).sum()
}
