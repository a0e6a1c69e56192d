//! Drops carries that no adder can use, and keeps the steps of that proof.
//!
//! Suppose that there is an adder, and fix one. Let U be the carries that it gives on some input.
//! At first all of Q* is *living*, and each step keeps all of U living. A carry is *forced* if it
//! is known to be in U. The carry 0 is forced, because zeros get it.
//!
//! Let the input go on with one word again and again. The adder's memory is finite, so it soon has
//! the same carry at the end of each word, whatever came before. One word leads from that carry
//! back to itself; call every such carry *returning*. The *basin* of a returning carry holds the
//! carries that can reach it, at whichever place in the word the repetition begins. So U lies in
//! one basin.
//!
//! An *obstruction* uses just this. Each word drops the carries that, from some place, reach no
//! returning carry. The proof is complete when 0 is dropped.
//!
//! An *elimination* is stronger, but takes more to check. It adds three facts:
//!
//! - If a digit leaves a forced carry only one living carry out, that one is forced too.
//! - The basin that holds U holds all forced carries. So a word keeps only such basins.
//! - Two runs on the same digits come to the same carry. So a carry is dropped if the digits can be
//!   chosen to keep it apart from a forced one for ever. `merging` finds such pairs.
//!
//! It is complete when a forced carry is dropped, or when a digit leaves one no living carry out.

use super::basins::{Basins, EVERY_BASIN, NO_BASIN};
use super::merging::pairs_that_cannot_merge;
use crate::budget::{Meter, Stop};
use crate::certificate::EliminationStep;
use crate::id::set_if_clear;
use crate::system::{CarryId, CarryTable, DigitId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProofKind {
    Obstruction,
    Elimination,
}

/// Why a carry is dead.
#[derive(Clone, Copy)]
pub struct Removal {
    /// The number of the proof's step that dropped it.
    pub step: usize,
    /// In an obstruction, a position in that step's word from which the carry reaches no returning
    /// carry. An elimination records none.
    pub place: Option<usize>,
}

pub struct Pruner<'a> {
    table: &'a CarryTable,
    kind: ProofKind,
    basins: Basins,
    /// In rising order.
    living: Vec<CarryId>,
    /// `None` for each living carry.
    removals: Vec<Option<Removal>>,
    forced: Vec<CarryId>,
    is_forced: Vec<bool>,
    is_refuted: bool,
    /// Only the steps that dropped something. Those of an obstruction are all words.
    steps: Vec<EliminationStep>,
}

/// A carry to drop, with the `place` of its [`Removal`].
type Dropped = (CarryId, Option<usize>);

pub fn single_digit_words(table: &CarryTable) -> Vec<Vec<DigitId>> {
    table.digit_ids().map(|digit| vec![digit]).collect()
}

impl<'a> Pruner<'a> {
    /// `table` must be that of Q*.
    pub fn new(table: &'a CarryTable, kind: ProofKind, meter: &mut Meter) -> Result<Self, Stop> {
        let mut is_forced = vec![false; table.carry_count()];
        is_forced[table.zero_carry()] = true;
        let mut pruner = Self {
            table,
            kind,
            basins: Basins::new(table),
            living: table.carry_ids().collect(),
            removals: vec![None; table.carry_count()],
            forced: vec![table.zero_carry()],
            is_forced,
            is_refuted: false,
            steps: Vec::new(),
        };
        pruner.find_forced_carries(meter)?;
        Ok(pruner)
    }

    pub fn table(&self) -> &'a CarryTable {
        self.table
    }

    pub fn living(&self) -> &[CarryId] {
        &self.living
    }

    pub fn removal(&self, carry: CarryId) -> Option<Removal> {
        self.removals[carry]
    }

    /// Whether the steps prove that there is no algorithm.
    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    pub fn steps(&self) -> &[EliminationStep] {
        &self.steps
    }

    /// Takes these steps in turn, as far as the proof needs them.
    pub fn replay(&mut self, steps: &[EliminationStep], meter: &mut Meter) -> Result<(), Stop> {
        for step in steps {
            if self.is_refuted {
                break;
            }
            match step {
                EliminationStep::Word(word) => self.prune_by_word(word, meter)?,
                EliminationStep::Merge => self.prune_by_merging(meter)?,
            }
        }
        Ok(())
    }

    /// Takes the words again and again, until none drops a carry or the proof is complete.
    pub fn prune_by_all(&mut self, words: &[Vec<DigitId>], meter: &mut Meter) -> Result<(), Stop> {
        let mut words_without_effect = 0;
        for word in words.iter().cycle() {
            if words_without_effect == words.len() || self.is_refuted {
                break;
            }
            let living_before = self.living.len();
            self.prune_by_word(word, meter)?;
            if self.living.len() < living_before {
                words_without_effect = 0;
            } else {
                words_without_effect += 1;
            }
        }
        Ok(())
    }

    pub fn prune_by_word(&mut self, word: &[DigitId], meter: &mut Meter) -> Result<(), Stop> {
        let dropped = match self.kind {
            ProofKind::Obstruction => self.reaching_no_returning_carry(word, meter)?,
            ProofKind::Elimination => self.outside_the_forced_basins(word, meter)?,
        };
        if dropped.is_empty() {
            return Ok(());
        }
        self.take_step(EliminationStep::Word(word.to_vec()), &dropped, meter)
    }

    /// The carries that reach no returning carry from some place in the word.
    fn reaching_no_returning_carry(
        &mut self,
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<Vec<Dropped>, Stop> {
        let living = &self.living;
        // For each living carry and each place. It is only allocated if the word may drop a carry.
        // The basins come in batches, as sets with one bit for each.
        let mut reaches = Vec::new();
        let size = living.len() * word.len();
        let one_basin_holds_all =
            self.basins
                .examine(self.table, living, word, meter, |batch| {
                    reaches.resize(size, false);
                    let reached = living
                        .iter()
                        .flat_map(|&carry| batch.reached_by_place(carry));
                    for (reaches, reached) in reaches.iter_mut().zip(reached) {
                        *reaches |= reached != NO_BASIN;
                    }
                })?;
        if one_basin_holds_all {
            return Ok(Vec::new());
        }
        // Without any returning carry there was no batch, and every carry is dropped.
        reaches.resize(size, false);
        let mut dropped = Vec::new();
        for (&carry, by_place) in living.iter().zip(reaches.chunks(word.len())) {
            if let Some(place) = by_place.iter().position(|reaches| !reaches) {
                dropped.push((carry, Some(place)));
            }
        }
        Ok(dropped)
    }

    /// The carries that lie in no basin that holds every forced carry.
    fn outside_the_forced_basins(
        &mut self,
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<Vec<Dropped>, Stop> {
        let living = &self.living;
        // For each living carry. It is only allocated if the word may drop a carry.
        let mut is_kept = Vec::new();
        let one_basin_holds_all =
            self.basins
                .examine(self.table, living, word, meter, |batch| {
                    let mut holding_all_forced = EVERY_BASIN;
                    for &carry in &self.forced {
                        holding_all_forced &= batch.holding(carry);
                    }
                    is_kept.resize(living.len(), false);
                    for (is_kept, &carry) in is_kept.iter_mut().zip(living) {
                        *is_kept |= batch.holding(carry) & holding_all_forced != NO_BASIN;
                    }
                })?;
        if one_basin_holds_all {
            return Ok(Vec::new());
        }
        // Without any returning carry there was no batch, and every carry is dropped.
        is_kept.resize(living.len(), false);
        let dropped = living.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept);
        Ok(dropped.map(|(&carry, _)| (carry, None)).collect())
    }

    /// Drops the carries that cannot merge with some forced carry.
    pub fn prune_by_merging(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        assert!(self.kind == ProofKind::Elimination);
        let pairs = meter.scope(|meter| {
            let among_living = self.table.restricted(&self.living, meter)?;
            pairs_that_cannot_merge(&among_living, meter)
        })?;
        let mut dropped = Vec::new();
        for (first, second) in pairs {
            // The restricted table numbers its carries by their places in `living`.
            let first = self.living[first];
            let second = self.living[second];
            if self.is_forced[first] {
                dropped.push((second, None));
            }
            if self.is_forced[second] {
                dropped.push((first, None));
            }
        }
        if dropped.is_empty() {
            return Ok(());
        }
        self.take_step(EliminationStep::Merge, &dropped, meter)
    }

    fn take_step(
        &mut self,
        step: EliminationStep,
        dropped: &[Dropped],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        for &(carry, place) in dropped {
            self.removals[carry] = Some(Removal {
                step: self.steps.len(),
                place,
            });
            self.is_refuted |= self.is_forced[carry];
        }
        self.living.retain(|&carry| self.removals[carry].is_none());
        self.steps.push(step);
        self.find_forced_carries(meter)
    }

    /// In an elimination, adds each carry that is the only living carry out of a forced one.
    fn find_forced_carries(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        if self.kind == ProofKind::Obstruction {
            return Ok(());
        }
        let mut followed = 0;
        while !self.is_refuted && followed < self.forced.len() {
            meter.tick(2 * self.table.digit_count())?;
            let carry_in = self.forced[followed];
            for digit in self.table.digit_ids() {
                let legal = self.table.carries_out(digit, carry_in).iter();
                let mut living = legal.filter(|&&carry| self.removals[carry].is_none());
                let Some(&first) = living.next() else {
                    self.is_refuted = true;
                    return Ok(());
                };
                if living.next().is_none() && set_if_clear(&mut self.is_forced[first]) {
                    self.forced.push(first);
                }
            }
            followed += 1;
        }
        Ok(())
    }
}
