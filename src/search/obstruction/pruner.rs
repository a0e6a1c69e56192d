//! Drops carries that no parallel algorithm can use, and keeps the steps that dropped them.
//!
//! Let U be the carries that some algorithm uses. At first all of Q* is alive, and each step keeps
//! all of U alive. A carry is *forced* if it is known to be in U. So once a forced carry is
//! dropped, there was no algorithm.
//!
//! An obstruction knows one forced carry, 0. A repeated word drops each carry that cannot reach a
//! settled carry; see `basins`.
//!
//! An elimination knows more: if a digit leaves a forced carry only one living carry out, that one
//! is forced too. A repeated word keeps only the basins that hold all forced carries, because an
//! algorithm settles at one and the same carry from all of U. It also plays the merging game.

use super::basins::Basins;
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
    /// The step that dropped it.
    pub step: usize,
    /// In an obstruction, a place in that step's word from which the carry cannot settle.
    pub place: usize,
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
    /// Only the steps that dropped something.
    steps: Vec<EliminationStep>,
}

/// A carry to drop, with the `place` of its [`Removal`].
type Dropped = (CarryId, usize);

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
            ProofKind::Obstruction => self.unable_to_settle(word, meter)?,
            ProofKind::Elimination => self.outside_the_forced_basins(word, meter)?,
        };
        if dropped.is_empty() {
            return Ok(());
        }
        self.take_step(EliminationStep::Word(word.to_vec()), &dropped, meter)
    }

    /// The carries that reach no settled carry from some place in the word.
    fn unable_to_settle(
        &mut self,
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<Vec<Dropped>, Stop> {
        let living = &self.living;
        // For each living carry and each place. It is only allocated if the word may drop a carry.
        let mut settles = Vec::new();
        let size = living.len() * word.len();
        let one_basin_holds_all =
            self.basins
                .examine(self.table, living, word, meter, |batch| {
                    settles.resize(size, false);
                    let reached = living
                        .iter()
                        .flat_map(|&carry| batch.reached_by_place(carry));
                    for (settles, reached) in settles.iter_mut().zip(reached) {
                        *settles |= reached != 0;
                    }
                })?;
        if one_basin_holds_all {
            return Ok(Vec::new());
        }
        settles.resize(size, false);
        let mut dropped = Vec::new();
        for (&carry, by_place) in living.iter().zip(settles.chunks(word.len())) {
            if let Some(place) = by_place.iter().position(|settles| !settles) {
                dropped.push((carry, place));
            }
        }
        Ok(dropped)
    }

    /// The carries that share no basin with all the forced carries.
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
                    let mut holding_all_forced = u64::MAX;
                    for &carry in &self.forced {
                        holding_all_forced &= batch.holding(carry);
                    }
                    is_kept.resize(living.len(), false);
                    for (is_kept, &carry) in is_kept.iter_mut().zip(living) {
                        *is_kept |= batch.holding(carry) & holding_all_forced != 0;
                    }
                })?;
        if one_basin_holds_all {
            return Ok(Vec::new());
        }
        is_kept.resize(living.len(), false);
        let dropped = living.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept);
        Ok(dropped.map(|(&carry, _)| (carry, 0)).collect())
    }

    /// Drops the carries that cannot merge with some forced carry.
    pub fn prune_by_merging(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let pairs = meter.scope(|meter| {
            let among_living = self.table.restricted(&self.living, meter)?;
            pairs_that_cannot_merge(&among_living, meter)
        })?;
        let mut dropped = Vec::new();
        for (first, second) in pairs {
            let first = self.living[first];
            let second = self.living[second];
            if self.is_forced[first] {
                dropped.push((second, 0));
            }
            if self.is_forced[second] {
                dropped.push((first, 0));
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
            let step = self.steps.len();
            self.removals[carry] = Some(Removal { step, place });
            self.is_refuted |= self.is_forced[carry];
        }
        self.living.retain(|&carry| self.removals[carry].is_none());
        self.steps.push(step);
        self.find_forced_carries(meter)
    }

    /// In an elimination, follows every step from a forced carry that leaves no choice.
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
                    continue;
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
