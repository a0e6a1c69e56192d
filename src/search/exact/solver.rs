//! CaDiCaL under a meter.
//!
//! On millions of clauses it goes for seconds without asking whether to stop, and freeing them is
//! as slow. So a large formula is solved on a thread of its own, which is left to finish by itself
//! when the meter says stop.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use cadical::{Callbacks, Solver};

use crate::budget::{Meter, Stop};

/// A variable, numbered from 1, or its negation.
pub type Literal = i32;

pub const END_OF_CLAUSE: Literal = 0;

/// A formula with fewer literals is loaded and freed within milliseconds, so it needs no thread.
const LARGE_FORMULA: usize = 1 << 16;
/// How long the caller waits for that thread before it looks at the meter again.
const BETWEEN_CHECKS: Duration = Duration::from_millis(2);

/// The value of each variable.
pub struct Model(Vec<bool>);

impl Model {
    pub fn holds(&self, literal: Literal) -> bool {
        let value = self.0[literal.unsigned_abs() as usize - 1];
        value == (literal > 0)
    }
}

/// Lets the solver ask the meter whether to stop.
struct MeterCallback(Meter);

impl Callbacks for MeterCallback {
    fn terminate(&mut self) -> bool {
        self.0.check().is_err()
    }
}

/// `None` if the formula is unsatisfiable. Running out of conflicts ends the turn.
pub fn solve(
    clauses: Vec<Literal>,
    variable_count: usize,
    conflicts: u64,
    meter: &mut Meter,
) -> Result<Option<Model>, Stop> {
    let is_large = clauses.len() > LARGE_FORMULA;
    let solver_meter = meter.clone();
    let (sender, receiver) = channel();
    let work = move || {
        let mut solver = Solver::new();
        let result = run(
            &mut solver,
            &clauses,
            variable_count,
            conflicts,
            solver_meter,
        );
        // The result is sent before the solver is freed. The caller may have stopped waiting.
        let _ = sender.send(result);
    };
    if is_large {
        // A thread fails to start only for lack of resources.
        let thread = std::thread::Builder::new().spawn(work);
        thread.map_err(|_| Stop::Memory)?;
    } else {
        work();
    }
    loop {
        let received = receiver.recv_timeout(BETWEEN_CHECKS);
        meter.check()?;
        match received {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => panic!("the SAT solver's thread has panicked"),
        }
    }
}

fn run(
    solver: &mut Solver<MeterCallback>,
    clauses: &[Literal],
    variable_count: usize,
    conflicts: u64,
    mut meter: Meter,
) -> Result<Option<Model>, Stop> {
    // The caller has counted the loading. These ticks only look at the clock.
    meter.uncounted(|meter| {
        for clause in clauses.split_inclusive(|&literal| literal == END_OF_CLAUSE) {
            solver.add_clause(clause[..clause.len() - 1].iter().copied());
            meter.tick(16)?;
        }
        Ok(())
    })?;
    let conflicts = i32::try_from(conflicts).unwrap_or(i32::MAX);
    let limit = solver.set_limit("conflicts", conflicts);
    limit.expect("CaDiCaL has a limit of this name");
    solver.set_callbacks(Some(MeterCallback(meter)));
    match solver.solve() {
        None => Err(Stop::Turn),
        Some(false) => Ok(None),
        Some(true) => {
            // A variable that is in no clause has no value, and either will do.
            let is_true = |variable| solver.value(variable as Literal) == Some(true);
            Ok(Some(Model((1..=variable_count).map(is_true).collect())))
        }
    }
}
