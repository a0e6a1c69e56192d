//! CaDiCaL under a meter.
//!
//! On millions of clauses it goes for seconds without asking whether to stop, and freeing them is as slow. So a large
//! formula is solved on a thread of its own, which is left to finish by itself when the meter says stop.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use cadical::{Callbacks, Solver};

use crate::budget::{Meter, Stop};

const LARGE_FORMULA: usize = 1 << 16;
const BETWEEN_CHECKS: Duration = Duration::from_millis(2);

/// The value of each variable.
pub struct Model(Vec<bool>);

impl Model {
    pub fn holds(&self, literal: i32) -> bool {
        self.0[literal.unsigned_abs() as usize - 1] == (literal > 0)
    }
}

/// `None` if the formula is unsatisfiable.
type Verdict = Result<Option<Model>, Stop>;

struct Interrupt(Meter);

impl Callbacks for Interrupt {
    fn terminate(&mut self) -> bool {
        self.0.check().is_err()
    }
}

/// Each clause is closed by a 0. Running out of conflicts ends the turn.
pub fn solve(literals: Vec<i32>, variables: i32, conflicts: i32, meter: &mut Meter) -> Verdict {
    let (is_large, own_meter, (sender, receiver)) =
        (literals.len() > LARGE_FORMULA, meter.clone(), channel());
    let work = move || {
        let mut solver = Solver::new();
        let _ = sender.send(run(&mut solver, &literals, variables, conflicts, own_meter));
    };
    if is_large {
        std::thread::Builder::new()
            .spawn(work)
            .map_err(|_| Stop::Memory)?;
    } else {
        work();
    }
    loop {
        let received = receiver.recv_timeout(BETWEEN_CHECKS);
        meter.check()?;
        match received {
            Ok(verdict) => return verdict,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(Stop::Memory),
        }
    }
}

fn run(
    solver: &mut Solver<Interrupt>,
    literals: &[i32],
    variables: i32,
    conflicts: i32,
    mut meter: Meter,
) -> Verdict {
    meter.uncounted(|meter| {
        literals
            .split_inclusive(|&literal| literal == 0)
            .try_for_each(|clause| {
                solver.add_clause(clause[..clause.len() - 1].iter().copied());
                meter.tick(16)
            })
    })?;
    solver
        .set_limit("conflicts", conflicts)
        .map_err(|_| Stop::Turn)?;
    solver.set_callbacks(Some(Interrupt(meter)));
    let is_satisfiable = solver.solve().ok_or(Stop::Turn)?;
    Ok(is_satisfiable.then(|| {
        Model(
            (1..=variables)
                .map(|variable| solver.value(variable) == Some(true))
                .collect(),
        )
    }))
}
