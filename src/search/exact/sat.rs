//! The choices that arc consistency leaves, as a formula for CaDiCaL.
//!
//! One variable says that a window takes a carry; another that a carry may come in at a stem. A window's carry comes
//! in at the stem on its left, and forbids, at the stem on its right, the carries for which it is not legal.

use super::solver;
use super::windows::Windows;
use crate::budget::{Meter, Stop};
use crate::search::bits::Bits;
use crate::system::CarryId;

/// What the solver's work counts as, in the meter's steps and bytes.
const STEPS_PER_CLAUSE: usize = 150;
const STEPS_PER_CONFLICT: u64 = 20_000;
const BYTES_PER_CLAUSE: usize = 160;

struct Formula {
    variables: i32,
    /// Clauses, each closed by a 0.
    literals: Vec<i32>,
    /// For each window with a choice, its first variable.
    choices: Vec<(usize, i32)>,
}

/// The literal for the carry at `rank` in a domain. A choice between two needs only one variable.
fn literal(first: i32, rank: usize, size: usize) -> i32 {
    if size == 2 {
        [first, -first][rank]
    } else {
        first + rank as i32
    }
}

/// A carry for each window, or `None` if there is no adder of this memory.
pub fn choose<const WORDS: usize>(
    windows: &Windows<WORDS>,
    meter: &mut Meter,
) -> Result<Option<Vec<CarryId>>, Stop> {
    let formula = encode(windows, meter)?;
    let mut chosen: Vec<_> = windows
        .domains
        .iter()
        .map(|domain| domain.iter().next().unwrap_or(0))
        .collect();
    if formula.literals.is_empty() {
        return Ok(Some(chosen));
    }
    meter.tick(
        STEPS_PER_CLAUSE / 10
            * formula
                .literals
                .iter()
                .filter(|&&literal| literal == 0)
                .count(),
    )?;
    let conflicts = (meter.steps_left() / STEPS_PER_CONFLICT).clamp(100, i32::MAX as u64) as i32;
    let Some(model) = solver::solve(formula.literals, formula.variables, conflicts, meter)? else {
        return Ok(None);
    };
    for (window, first) in formula.choices {
        let domain = windows.domains[window];
        let is_taken =
            |&(rank, _): &(usize, CarryId)| model.holds(literal(first, rank, domain.len()));
        chosen[window] = domain
            .iter()
            .enumerate()
            .find(is_taken)
            .map_or(chosen[window], |(_, carry)| carry);
    }
    Ok(Some(chosen))
}

fn encode<const WORDS: usize>(
    windows: &Windows<WORDS>,
    meter: &mut Meter,
) -> Result<Formula, Stop> {
    let mut formula = Formula {
        variables: 0,
        literals: Vec::new(),
        choices: Vec::new(),
    };
    meter.reserve((8 * WORDS + 8) * windows.stems + 4 * windows.domains.len())?;
    let mut stems = Vec::with_capacity(windows.stems);
    for stem in 0..windows.stems {
        meter.tick(3 * WORDS * windows.digits)?;
        let harmful = windows.possible(stem).without(windows.harmless(stem));
        stems.push((harmful, formula.new_variables(harmful.len())?));
    }
    let comes_in = |(harmful, first): (Bits<WORDS>, i32), carry| {
        harmful
            .iter()
            .position(|c| c == carry)
            .map(|rank| first + rank as i32)
    };
    for (window, domain) in windows.domains.iter().enumerate() {
        meter.tick(2)?;
        let (left, right, size) = (
            stems[window / windows.digits],
            stems[window % windows.stems],
            domain.len(),
        );
        let first = if size == 1 {
            0
        } else {
            formula.new_variables(if size == 2 { 1 } else { size })?
        };
        let mut clauses = 0;
        if size > 1 {
            formula.choices.push((window, first));
        }
        if size > 2 {
            formula
                .literals
                .extend((first..first + size as i32).chain([0]));
        }
        for (rank, carry) in domain.iter().enumerate() {
            let forbidden = right
                .0
                .without(windows.before(window / windows.stems, carry));
            let consequences = forbidden
                .iter()
                .filter_map(|c| comes_in(right, c))
                .map(|variable| -variable);
            for consequence in consequences.chain(comes_in(left, carry)) {
                formula.literals.extend(
                    (size > 1)
                        .then(|| -literal(first, rank, size))
                        .into_iter()
                        .chain([consequence, 0]),
                );
                clauses += 1;
            }
        }
        meter.reserve(BYTES_PER_CLAUSE * clauses)?;
        meter.tick(STEPS_PER_CLAUSE * clauses)?;
    }
    Ok(formula)
}

impl Formula {
    /// The first of `count` fresh variables.
    fn new_variables(&mut self, count: usize) -> Result<i32, Stop> {
        let first = self.variables + 1;
        self.variables = Some(self.variables + count as i32)
            .filter(|&last| last < 1 << 28)
            .ok_or(Stop::Memory)?;
        Ok(first)
    }
}
