//! Drops carries that no parallel algorithm can use, and keeps the steps that dropped them.

use super::basins::Basins;
use super::merging::unmergeable;
use crate::budget::{Meter, Stop};
use crate::certificate::Step;
use crate::system::{CarryId, CarryTable, DigitId};

/// Which rules the steps follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    /// `paradd-obstruction/1`: each carry must reach some settled carry.
    Obstruction,
    /// `paradd-elimination/1`: it must reach one that all carries known to be in use reach too.
    Elimination,
}

/// The step that dropped a carry, and a place in its word from which the carry cannot settle.
#[derive(Clone, Copy)]
struct Fate {
    step: usize,
    place: usize,
}

pub struct Pruner<'a> {
    table: &'a CarryTable,
    rules: Rules,
    basins: Basins,
    pub alive: Vec<CarryId>,
    fates: Vec<Option<Fate>>,
    /// Carries that every algorithm uses.
    used: Vec<CarryId>,
    pub is_refuted: bool,
    /// Only the steps that dropped something.
    pub steps: Vec<Step>,
}

impl<'a> Pruner<'a> {
    pub fn new(table: &'a CarryTable, rules: Rules, meter: &mut Meter) -> Result<Self, Stop> {
        let (alive, fates) = (
            (0..table.carry_count() as CarryId).collect(),
            vec![None; table.carry_count()],
        );
        let (basins, used) = (Basins::new(table), vec![table.zero_carry()]);
        let mut pruner = Self {
            table,
            rules,
            basins,
            alive,
            fates,
            used,
            is_refuted: false,
            steps: Vec::new(),
        };
        pruner.follow_forced_carries(meter)?;
        Ok(pruner)
    }

    /// Applies the words again and again, until they drop nothing more or the proof is complete.
    pub fn exhaust(&mut self, words: &[Vec<DigitId>], meter: &mut Meter) -> Result<(), Stop> {
        let mut idle = 0;
        for word in words.iter().cycle() {
            if idle == words.len() || self.is_refuted {
                break;
            }
            idle = if self.repeat(word, meter)? {
                0
            } else {
                idle + 1
            };
        }
        Ok(())
    }

    pub fn apply(&mut self, step: &Step, meter: &mut Meter) -> Result<bool, Stop> {
        match step {
            Step::Word(word) => self.repeat(word, meter),
            Step::Merge => self.merge(meter),
        }
    }

    /// Whether the repeated word drops a carry.
    pub fn repeat(&mut self, word: &[DigitId], meter: &mut Meter) -> Result<bool, Stop> {
        // For each living carry: whether it is kept, and for each place whether it settles from there.
        let (mut is_kept, mut settles) = (Vec::new(), Vec::new());
        let (alive, used, rules) = (&self.alive, &self.used, self.rules);
        let is_harmless = self
            .basins
            .examine(self.table, alive, word, meter, |batch| {
                if rules == Rules::Elimination {
                    let common = used
                        .iter()
                        .fold(u64::MAX, |common, &carry| common & batch.holding(carry));
                    is_kept.resize(alive.len(), false);
                    is_kept
                        .iter_mut()
                        .zip(alive)
                        .for_each(|(kept, &carry)| *kept |= batch.holding(carry) & common != 0);
                } else {
                    settles.resize(alive.len() * word.len(), false);
                    let reaches = alive.iter().flat_map(|&carry| batch.places(carry));
                    settles
                        .iter_mut()
                        .zip(reaches)
                        .for_each(|(settles, reach)| *settles |= reach != 0);
                }
            })?;
        if is_harmless {
            return Ok(false);
        }
        is_kept.resize(alive.len(), false);
        settles.resize(alive.len() * word.len(), false);
        let stuck_at = |index: usize| match rules {
            Rules::Elimination => (!is_kept[index]).then_some(0),
            Rules::Obstruction => settles[index * word.len()..][..word.len()]
                .iter()
                .position(|settles| !settles),
        };
        let dropped: Vec<_> = (0..alive.len())
            .filter_map(|index| Some((alive[index], stuck_at(index)?)))
            .collect();
        self.record(Step::Word(word.to_vec()), &dropped, meter)
    }

    /// Whether the merging game drops a carry.
    pub fn merge(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let pairs =
            meter.scope(|meter| unmergeable(&self.table.restricted(&self.alive, meter)?, meter))?;
        let mut is_used = vec![false; self.table.carry_count()];
        self.used
            .iter()
            .for_each(|&carry| is_used[carry as usize] = true);
        let both_ways = pairs
            .iter()
            .flat_map(|&(a, b)| [(a, b), (b, a)])
            .map(|(a, b)| (self.alive[a as usize], self.alive[b as usize]));
        let dropped: Vec<_> = both_ways
            .filter(|&(a, _)| is_used[a as usize])
            .map(|(_, b)| (b, 0))
            .collect();
        self.record(Step::Merge, &dropped, meter)
    }

    fn record(
        &mut self,
        step: Step,
        dropped: &[(CarryId, usize)],
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        if dropped.is_empty() {
            return Ok(false);
        }
        dropped.iter().for_each(|&(carry, place)| {
            self.fates[carry as usize] = Some(Fate {
                step: self.steps.len(),
                place,
            })
        });
        self.alive
            .retain(|&carry| self.fates[carry as usize].is_none());
        self.steps.push(step);
        self.is_refuted |= self
            .used
            .iter()
            .any(|&carry| self.fates[carry as usize].is_some());
        self.follow_forced_carries(meter)?;
        Ok(true)
    }

    /// A carry is in use if it is the only way on from one that is.
    fn follow_forced_carries(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let mut is_used = vec![false; self.table.carry_count()];
        self.used
            .iter()
            .for_each(|&carry| is_used[carry as usize] = true);
        let mut done = 0;
        while self.rules == Rules::Elimination && !self.is_refuted && done < self.used.len() {
            meter.tick(2 * self.table.digit_count())?;
            for digit in 0..self.table.digit_count() as DigitId {
                let mut options = self
                    .table
                    .next(digit, self.used[done])
                    .iter()
                    .filter(|&&q| self.fates[q as usize].is_none());
                match (options.next(), options.next()) {
                    (None, _) => self.is_refuted = true,
                    (Some(&only), None)
                        if !std::mem::replace(&mut is_used[only as usize], true) =>
                    {
                        self.used.push(only)
                    }
                    _ => {}
                }
            }
            done += 1;
        }
        Ok(())
    }

    /// The words of a finished obstruction that its last step depends on. A carry's fate rests on the carries, dropped
    /// earlier, that block its ways forward.
    pub fn needed_words(&self, meter: &mut Meter) -> Result<Vec<Vec<DigitId>>, Stop> {
        let mut wanted = vec![Vec::new(); self.steps.len()];
        let mut is_wanted = vec![false; self.table.carry_count()];
        if let Some(fate) = self.fates[self.table.zero_carry() as usize] {
            wanted[fate.step].push((fate.place, self.table.zero_carry()));
        }
        let mut words = Vec::new();
        while let Some(mut frontier) = wanted.pop() {
            let step = wanted.len();
            let (Step::Word(word), false) = (&self.steps[step], frontier.is_empty()) else {
                continue;
            };
            let mut is_seen = vec![false; word.len() * self.table.carry_count()];
            while let Some((place, carry)) = frontier.pop() {
                meter.tick(8)?;
                let following = (place + 1) % word.len();
                for &q in self.table.next(word[place], carry) {
                    match self.fates[q as usize].filter(|fate| fate.step < step) {
                        Some(_) if std::mem::replace(&mut is_wanted[q as usize], true) => {}
                        Some(fate) => wanted[fate.step].push((fate.place, q)),
                        None if std::mem::replace(
                            &mut is_seen[q as usize * word.len() + following],
                            true,
                        ) => {}
                        None => frontier.push((following, q)),
                    }
                }
            }
            words.push(word.clone());
        }
        words.reverse();
        Ok(words)
    }
}
