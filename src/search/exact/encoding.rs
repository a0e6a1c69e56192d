//! The choices that the domains leave, as a formula for CaDiCaL.
//!
//! There are two kinds of variable: "this window takes this carry", and "this carry may come in at
//! this stem". The clauses say:
//!
//! 1. Each window takes at least one carry of its domain.
//! 2. A carry that a window takes may come in at the window's prefix.
//! 3. If a window takes a carry, no carry in for which that is illegal may come in at its suffix.
//!
//! Going through the stems keeps the formula linear in the windows, where a clause for each two
//! neighbours would not be. A window may take several carries, and then any of them will do. A
//! harmless carry in needs no variable, since nothing forbids it.

use super::domains::Domains;
use super::solver::{self, END_OF_CLAUSE, Literal};
use super::windows::WindowId;
use crate::budget::{Meter, Stop};
use crate::search::carry_bits::CarryBits;
use crate::system::CarryId;

// What the solver's work counts as, in the meter's steps and bytes.
const STEPS_TO_WRITE_A_CLAUSE: usize = 150;
const STEPS_TO_LOAD_A_CLAUSE: usize = 15;
const STEPS_PER_CONFLICT: u64 = 20_000;
const BYTES_PER_CLAUSE: usize = 160;

/// Once a formula is loaded, the solver gets at least this many conflicts, so the loading is not
/// wasted.
const MIN_CONFLICTS: u64 = 100;
/// More variables than this would not fit in memory.
const MAX_VARIABLES: usize = 1 << 28;

/// A carry for each window, or `None` if no choice from the domains is an adder.
pub fn choose_carries<const WORDS: usize>(
    domains: &Domains<WORDS>,
    meter: &mut Meter,
) -> Result<Option<Vec<CarryId>>, Stop> {
    let formula = encode(domains, meter)?;
    let first_carry = |window| {
        let first = domains.of(window).iter().next();
        first.expect("consistent domains are not empty")
    };
    let mut chosen: Vec<_> = domains.windows.all().map(first_carry).collect();
    if formula.clause_count == 0 {
        return Ok(Some(chosen));
    }

    meter.tick(STEPS_TO_LOAD_A_CLAUSE * formula.clause_count)?;
    let conflicts = (meter.steps_left() / STEPS_PER_CONFLICT).max(MIN_CONFLICTS);
    let solution = solver::solve(formula.literals, formula.variable_count, conflicts, meter);
    if matches!(solution, Err(Stop::Turn)) {
        // The solver counts no steps of its own.
        meter.charge(conflicts.saturating_mul(STEPS_PER_CONFLICT));
    }
    let Some(model) = solution? else {
        return Ok(None);
    };
    for (window, choice) in formula.choices {
        let mut carries = domains.of(window).iter().enumerate();
        let taken = carries.find(|&(rank, _)| model.holds(choice.literal(rank)));
        (_, chosen[window]) = taken.expect("a clause gives each window a carry");
    }
    Ok(Some(chosen))
}

#[derive(Default)]
struct Cnf {
    variable_count: usize,
    clause_count: usize,
    literals: Vec<Literal>,
    /// The windows that have more than one carry.
    choices: Vec<(WindowId, CarryChoice)>,
}

/// The variables that say which carry a window takes.
#[derive(Clone, Copy)]
struct CarryChoice {
    first_variable: Literal,
    /// A choice between two needs only one variable.
    is_binary: bool,
}

impl CarryChoice {
    /// For the carry at this place in the window's domain.
    fn literal(self, rank: usize) -> Literal {
        if self.is_binary && rank == 1 {
            -self.first_variable
        } else {
            self.first_variable + rank as Literal
        }
    }
}

/// The variables that say which carries may come in at a stem.
#[derive(Clone, Copy)]
struct StemVariables<const WORDS: usize> {
    /// The carries that have one.
    carries: CarryBits<WORDS>,
    first_variable: Literal,
}

impl<const WORDS: usize> StemVariables<WORDS> {
    fn may_come_in(self, carry: CarryId) -> Option<Literal> {
        let rank = self.carries.iter().position(|other| other == carry)?;
        Some(self.first_variable + rank as Literal)
    }
}

fn encode<const WORDS: usize>(domains: &Domains<WORDS>, meter: &mut Meter) -> Result<Cnf, Stop> {
    let windows = domains.windows;
    let mut formula = Cnf::default();
    let stem_bytes = size_of::<StemVariables<WORDS>>() * windows.stem_count();
    meter.reserve(stem_bytes + size_of::<CarryId>() * windows.count())?;

    let mut stems = Vec::with_capacity(windows.stem_count());
    for stem in windows.stems() {
        meter.tick(3 * WORDS * windows.digit_count())?;
        let incoming = domains.incoming(stem);
        let carries = incoming.possible.without(incoming.harmless);
        stems.push(StemVariables {
            carries,
            first_variable: formula.new_variables(carries.len())?,
        });
    }

    for window in windows.all() {
        meter.tick(2)?;
        let at_prefix = stems[windows.prefix(window)];
        let at_suffix = stems[windows.suffix(window)];
        let digit = windows.first_digit(window);
        let choice = formula.new_choice(window, domains.of(window).len())?;
        let clauses_before = formula.clause_count;
        for (rank, carry) in domains.of(window).iter().enumerate() {
            let takes_carry = choice.map(|choice| choice.literal(rank));
            let forbidden = at_suffix.carries.without(domains.served_by(digit, carry));
            for may_come_in in forbidden.iter().filter_map(|c| at_suffix.may_come_in(c)) {
                formula.add_implication(takes_carry, -may_come_in);
            }
            if let Some(may_come_in) = at_prefix.may_come_in(carry) {
                formula.add_implication(takes_carry, may_come_in);
            }
        }
        let new_clauses = formula.clause_count - clauses_before;
        meter.reserve(BYTES_PER_CLAUSE * new_clauses)?;
        meter.tick(STEPS_TO_WRITE_A_CLAUSE * new_clauses)?;
    }
    Ok(formula)
}

impl Cnf {
    /// The first of `count` fresh variables. They are numbered from 1.
    fn new_variables(&mut self, count: usize) -> Result<Literal, Stop> {
        let first = self.variable_count + 1;
        self.variable_count += count;
        if self.variable_count >= MAX_VARIABLES {
            return Err(Stop::Memory);
        }
        Ok(first as Literal)
    }

    /// Lets a window take one of `size` carries. With one carry there is no choice, and no
    /// variable.
    fn new_choice(&mut self, window: WindowId, size: usize) -> Result<Option<CarryChoice>, Stop> {
        if size == 1 {
            return Ok(None);
        }
        let is_binary = size == 2;
        let choice = CarryChoice {
            first_variable: self.new_variables(if is_binary { 1 } else { size })?,
            is_binary,
        };
        if !is_binary {
            self.add_clause((0..size).map(|rank| choice.literal(rank)));
        }
        self.choices.push((window, choice));
        Ok(Some(choice))
    }

    /// Without a premise, the conclusion simply holds.
    fn add_implication(&mut self, premise: Option<Literal>, conclusion: Literal) {
        match premise {
            Some(premise) => self.add_clause([-premise, conclusion]),
            None => self.add_clause([conclusion]),
        }
    }

    fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.literals.extend(literals);
        self.literals.push(END_OF_CLAUSE);
        self.clause_count += 1;
    }
}
