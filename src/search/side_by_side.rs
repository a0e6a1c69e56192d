//! Searches that share one technique's turn, and run on several threads if there are any.
//!
//! Each gets the same number of steps whatever the others find, and is charged for what it used. So
//! the results do not depend on the number of threads.

use rayon::prelude::*;

use crate::budget::{Meter, Stop};

/// Shorter parts are not worth handing to another thread.
const SHORTEST_PARALLEL_PART: u64 = 1 << 19;

/// A search that can go on after the meter has stopped it.
pub trait Resumable: Send {
    type Found: Send;

    fn go_on(&mut self, meter: &mut Meter) -> Result<Self::Found, Stop>;

    fn held_bytes(&self) -> usize;
}

/// Gives each search `steps` steps, or an equal part of the turn if that is less. The results are
/// in the order of the searches.
pub fn side_by_side<S: Resumable>(
    searches: &mut [&mut S],
    steps: u64,
    meter: &mut Meter,
) -> Vec<Result<S::Found, Stop>> {
    let equal_part = meter.steps_left().div_ceil(searches.len().max(1) as u64);
    let steps = steps.min(equal_part);
    let threads = match steps < SHORTEST_PARALLEL_PART {
        true => 1,
        false => meter.threads_for(searches.len()),
    };
    let run = |search: &mut S, mut fork: Meter| {
        let result = fork.turn(steps, |fork| search.go_on(fork));
        (result, fork)
    };

    let mut parts = Vec::new();
    if threads > 1 {
        let with_fork = |search: &mut &mut S| run(search, meter.fork_within_turn(threads));
        parts.par_extend(searches.par_iter_mut().map(with_fork));
    } else {
        let mut bytes_gained = 0;
        for search in searches {
            let mut fork = meter.fork_within_turn(1);
            fork.hold(bytes_gained);
            let bytes_before = search.held_bytes();
            let (result, fork) = run(search, fork);
            bytes_gained += search.held_bytes().saturating_sub(bytes_before);
            meter.charge_for(&fork);
            parts.push((result, fork));
        }
    }
    let spent = |(_, fork): &(_, Meter)| fork.steps_taken() - meter.steps_taken();
    let spent_in_all = parts.iter().map(spent).sum();
    meter.add_to_turn(spent_in_all);
    parts.into_iter().map(|(result, _)| result).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;

    const TICK: u64 = 1 << 14;

    /// It counts its steps, and ends after `needed` of them.
    struct Counter {
        needed: u64,
        taken: u64,
    }

    impl Resumable for Counter {
        type Found = ();

        fn go_on(&mut self, meter: &mut Meter) -> Result<(), Stop> {
            while self.taken < self.needed {
                self.taken += TICK;
                meter.tick(TICK as usize)?;
            }
            Ok(())
        }

        fn held_bytes(&self) -> usize {
            0
        }
    }

    /// The steps that each search took in a turn, and those that the turn was charged.
    fn run(needed: [u64; 2], turn: u64, limit: Option<u64>, threads: usize) -> ([u64; 2], u64) {
        let budget = Budget {
            steps: limit,
            ..Budget::default()
        };
        let mut meter = budget.start();
        let mut counters = needed.map(|needed| Counter { needed, taken: 0 });
        let share = |meter: &mut Meter| {
            Ok::<_, Stop>(side_by_side(&mut counters.each_mut(), u64::MAX, meter))
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let pool = pool.build().unwrap();
        pool.install(|| meter.turn(turn, share)).unwrap();
        (counters.map(|it| it.taken), meter.steps_taken())
    }

    #[test]
    fn a_search_gets_its_part_whatever_the_other_needs() {
        for threads in [1, 2] {
            let steps = run([TICK, u64::MAX], 200 * TICK, None, threads);
            assert_eq!(steps, ([TICK, 100 * TICK], 101 * TICK));
        }
    }

    #[test]
    fn a_limit_on_steps_holds_for_all_searches_together() {
        let steps = run([u64::MAX; 2], 200 * TICK, Some(150 * TICK), 2);
        assert_eq!(steps, ([100 * TICK, 50 * TICK], 150 * TICK));
    }
}
