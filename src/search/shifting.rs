//! Exact search on both sides, for a one-sided question with anticipation. This is not in the
//! paper.
//!
//! Shifting the input digits multiplies the carries and the hard digits, so long windows are out of
//! reach of the one-sided searches. This one searches the unshifted graph, and shifts what it
//! finds, since the answer to a one-sided question is a `paradd-adder/1`.
//!
//! Let a machine show the carry `q[j−t]` once it has read `w[j]`. The shifted machine also keeps
//! the last t digits, and shows `q[j−t] + Σ w[j−t+i]·β^(i−1)`, summed over i from 1 to t. Its step
//! at j then writes the digit that the first machine writes at j−t.

use super::finding::{Finding, Method};
use super::interner::Interner;
use super::minimise::minimise;
use super::portfolio::{Share, Task, TaskGroup};
use super::problem::{Problem, ProblemKind};
use super::technique::{Report, Technique};
use super::trimmed_graph::GraphBuilding;
use super::two_sided::TwoSidedSearch;
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::certificate::{Machine, Proof, StateId, StoredAlgorithm};
use crate::system::{Conversion, DigitId};

/// It waits for turns of about a third of a second, so that the one-sided searches give the answer
/// wherever they are quick.
const SHORTEST_TURN: u64 = 1 << 27;

/// About what a state's carry takes before equal ones are merged.
const BYTES_PER_CARRY: usize = 64;

#[derive(Default)]
pub struct Shifting {
    /// `None` until a turn is long enough.
    group: Option<TaskGroup>,
}

impl Shifting {
    fn tasks(problem: &Problem) -> TaskGroup {
        let graph_building = GraphBuilding(|graph| vec![Box::new(TwoSidedSearch::new(graph))]);
        let unshifted = problem.unshifted();
        TaskGroup::new(Task::for_each(
            vec![Box::new(graph_building)],
            &unshifted,
            Share::FULL,
        ))
    }
}

impl Technique for Shifting {
    fn name(&self) -> &'static str {
        "exact search on both sides"
    }

    fn applies_to(&self, kind: ProblemKind) -> bool {
        kind.is_one_sided() && kind.is_shifted
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        if self.group.is_none() && meter.steps_left() < SHORTEST_TURN {
            return Err(Stop::Turn);
        }
        let group = self.group.get_or_insert_with(|| Self::tasks(problem));
        let Some((finding, unshifted)) = group.next_finding(meter)? else {
            return Ok(Report::Exhausted);
        };
        let conversion = &unshifted.conversion;
        let converter = finding.into_converters(conversion).swap_remove(0);
        let StoredAlgorithm::DelayedMachine(machine) = &converter.algorithm else {
            unreachable!("exact search on both sides finds machines with a delay");
        };
        let delay = converter.anticipation;
        let machine = meter.uncounted(|meter| shifted(machine, delay, conversion, meter))?;
        Ok(Report::Found(Finding {
            shift: Some(delay),
            ..Finding::new(Proof::Machine(machine), Method::Exact)
        }))
    }

    fn held_bytes(&self) -> usize {
        self.group.as_ref().map_or(0, TaskGroup::held_bytes)
    }
}

/// The machine for the input digits times β^delay.
fn shifted(
    machine: &Machine,
    delay: usize,
    conversion: &Conversion,
    meter: &mut Meter,
) -> Result<Machine, Stop> {
    // A state lists the given machine's state, and then the digits read ahead, the last first.
    let mut states = Interner::default();
    let mut state = vec![bytemuck::cast::<_, u32>(conversion.zero_digit()); 1 + delay];
    state[0] = bytemuck::cast(StateId::START);
    states.intern(&state);

    let times_base = conversion.ring.multiplier(&conversion.base);
    let append = |value: Element, &digit: &u32| {
        &times_base.apply(&value) + &conversion.input[digit as usize]
    };
    let mut carries = Vec::new();
    let mut next = Vec::new();
    while carries.len() < states.len() {
        meter.tick(20 * (machine.width + delay))?;
        meter.reserve(4 * (machine.width + state.len()) + Interner::OVERHEAD + BYTES_PER_CARRY)?;
        state.copy_from_slice(states.get(carries.len()));
        let inner: StateId = bytemuck::cast(state[0]);
        let read_ahead = state[1..].iter().fold(conversion.ring.zero(), append);
        carries.push(machine.carry(inner) + &read_ahead);

        state[1..].rotate_right(delay.min(1));
        for (digit, &target) in DigitId::all(machine.width).zip(machine.row(inner)) {
            state[0] = bytemuck::cast(target);
            if let Some(last_read) = state.get_mut(1) {
                *last_read = bytemuck::cast(digit);
            }
            next.push(StateId::new(states.intern(&state).number));
        }
    }

    let (carries, shown) = Machine::distinct_carries(carries);
    let whole = Machine {
        memory: machine.memory.max(delay),
        width: machine.width,
        carries,
        shown,
        next,
    };
    minimise(whole, meter)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Outcome;
    use crate::search::conclusion::Request;
    use crate::search::tests::samples::{problem_of, random_system, unlimited};
    use crate::system::{Anticipation, System};

    /// Multiplying the alphabet by β^power, but not the input digits, calls for that anticipation.
    fn needing_anticipation(system: &System, power: usize) -> System {
        let base = system.base();
        let factor = base.ring().power(base.element(), power);
        let multiply = |digit| base.ring().multiply(&factor, digit);
        let alphabet = system.alphabet().iter().map(multiply).collect();
        let input = problem_of(system).conversion.input.clone();
        let allowed = Anticipation::UpTo(2);
        System::new(base.clone(), alphabet, Some(input), 1, allowed).unwrap()
    }

    #[test]
    fn what_it_finds_verifies_in_the_one_sided_format() {
        let mut shifts = [0; 3];
        for seed in 0..150 {
            let system = needing_anticipation(&random_system(seed), seed as usize % 3);
            let problem = problem_of(&system);
            let mut technique = Shifting {
                group: Some(Shifting::tasks(&problem)),
            };
            let report = unlimited().turn(1 << 21, |meter| technique.advance(&problem, meter));
            let Ok(Report::Found(finding)) = report else {
                continue;
            };
            let request = Request::new(&system, &problem.conversion);
            let answer = request
                .conclude(&problem, finding, &mut unlimited())
                .unwrap();
            assert_eq!(answer.outcome, Outcome::Solved);
            let certificate = answer.certificate.unwrap();
            assert!(certificate.to_json().contains("paradd-adder/1"));
            shifts[certificate.conversion.anticipation] += 1;
        }
        assert!(shifts.iter().all(|&count| count >= 5), "{shifts:?}");
    }
}
