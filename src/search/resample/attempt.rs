//! One attempt: draw a preference for every digit, and draw again for one digit of each cycle,
//! until there is no cycle or the rounds run out.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::deferring::DeferringSets;
use super::points::CarryPoints;
use super::ranking::Ranking;
use crate::budget::{Meter, Stop};
use crate::certificate::Machine;
use crate::search::ewm::{Automaton, Convergence, Sets, with_sets};
use crate::system::{CarryTable, DigitId};

/// A digit that fails the one-letter test this often in a row ends the attempt.
const DRAWS_PER_DIGIT: usize = 100;
/// After this many failed draws in a row, a digit's draws are twice as wide.
const DRAWS_TO_DOUBLE_THE_SPREAD: f64 = 10.0;
/// With more chains than this, most belong to earlier draws, and only slow the walk down.
const CHAINS_WORTH_KEEPING: usize = 2000;
/// Building the machine may take this many times an attempt's steps. A run that converged is worth
/// more than its share, but a huge machine is not worth the whole budget.
const STEP_FACTOR_FOR_THE_MACHINE: u64 = 30;

pub struct Settings {
    /// How far a digit's preference strays from the common one, in spacings of the carries.
    spread: f64,
    /// The share of draws that let a digit defer its choice.
    deferring_share: f64,
    rounds: usize,
}

/// No one setting suits all systems, so the attempts take these in turn.
pub const SETTINGS: [Settings; 4] = [
    Settings {
        spread: 0.3,
        deferring_share: 0.3,
        rounds: 50,
    },
    Settings {
        spread: 0.3,
        deferring_share: 0.0,
        rounds: 50,
    },
    Settings {
        spread: 0.3,
        deferring_share: 0.5,
        rounds: 50,
    },
    Settings {
        spread: 1.0,
        deferring_share: 0.2,
        rounds: 300,
    },
];

/// Searches for at most `steps` steps.
pub fn attempt(
    table: &CarryTable,
    points: &CarryPoints,
    settings: &Settings,
    mut random: ChaCha8Rng,
    steps: u64,
    meter: &mut Meter,
) -> Result<Option<Machine>, Stop> {
    meter.turn(steps, |meter| {
        let ranking = Ranking::new(table, points, &mut random, meter)?;
        with_sets!(table, meter, |sets| {
            let attempt = Attempt {
                automaton: Automaton::new(table, DeferringSets::new(table, sets), ranking),
                settings,
                random,
            };
            attempt.run(steps.saturating_mul(STEP_FACTOR_FOR_THE_MACHINE), meter)
        })
    })
}

struct Attempt<'a, S> {
    automaton: Automaton<'a, DeferringSets<'a, S>, Ranking<'a>>,
    settings: &'a Settings,
    random: ChaCha8Rng,
}

impl<S: Sets> Attempt<'_, S> {
    fn run(mut self, machine_steps: u64, meter: &mut Meter) -> Result<Option<Machine>, Stop> {
        let mut to_draw: Vec<DigitId> = self.automaton.table.digit_ids().collect();
        for _ in 0..self.settings.rounds {
            if self.automaton.open_count() > CHAINS_WORTH_KEEPING {
                self.automaton.forget_chains();
            }
            for digit in std::mem::take(&mut to_draw) {
                if !self.draw_until_it_settles(digit, meter)? {
                    return Ok(None);
                }
            }
            let convergence = self.automaton.walk(meter, |cycle| {
                let digit = cycle[self.random.random_range(0..cycle.len())];
                to_draw.push(digit);
                Some(digit)
            })?;
            if to_draw.is_empty()
                && let Convergence::Memory(memory) = convergence
            {
                let build = |meter: &mut Meter| self.automaton.machine(memory, meter);
                return meter.uncounted(|meter| meter.turn(machine_steps, build));
            }
        }
        Ok(None)
    }

    /// Draws, ever more widely, until the digit passes the one-letter test. Says whether it did.
    fn draw_until_it_settles(&mut self, digit: DigitId, meter: &mut Meter) -> Result<bool, Stop> {
        let table = self.automaton.table;
        for draw in 0..DRAWS_PER_DIGIT {
            let spread = self.settings.spread * (1.0 + draw as f64 / DRAWS_TO_DOUBLE_THE_SPREAD);
            self.draw(digit, spread, meter)?;
            let Some(carry) = self.automaton.carry_of_repeating(digit, meter)? else {
                continue;
            };
            // Zeros must settle at the carry 0.
            if digit != table.zero_digit() || carry == table.zero_carry() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn draw(&mut self, digit: DigitId, spread: f64, meter: &mut Meter) -> Result<(), Stop> {
        let automaton = &mut self.automaton;
        let random = &mut self.random;
        automaton.choice.draw(digit, spread, random, meter)?;
        // Between 1 and the number of carries, and uniform on a logarithmic scale.
        let threshold = (automaton.table.carry_count() as f64).powf(random.random()) as usize;
        let defers = random.random_bool(self.settings.deferring_share);
        automaton
            .sets
            .set_threshold(digit, defers.then_some(threshold));
        automaton.forget_digit(digit, meter)
    }
}
