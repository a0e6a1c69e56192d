//! The coordinator of a sweep. It leases jobs to workers, checks their answers, and alone writes to
//! the store. Start reading at `start`, and then `run`.
//!
//! # Who does what
//!
//! | Runs on | Part | Owns |
//! |---|---|---|
//! | The caller's thread | `planner`, driven by `run` | The plan, `tracker` and `successes` |
//! | A task for each worker | `session` | The jobs that this worker holds |
//! | 2 to 16 threads | `checker` | The answers that are being verified |
//! | One thread | `auditor` | A sample of undecided jobs, which it runs again |
//! | One thread | `recorder` | The store, which is locked against other writers |
//! | Further tasks | `listener`, `gate`, `service` | The socket; who may call; status and queries |
//! | A task for each | `own_workers` | A local worker process, or the Slurm array |
//!
//! Tasks run on a tokio runtime, and never verify or write, so that heartbeats keep their time.
//! What the parts have in common is in `shared`: the `queue`, the `roster`, and channels for their
//! `messages`.
//!
//! # The path of a job
//!
//! planner → queue → session ⇄ worker, then session → checker → recorder → planner
//!
//! 1. The planner takes the next job of the plan, and looks it up in the store's index. If the
//!    store has its result, it is only counted. Otherwise it goes to the queue.
//! 2. A session takes as many jobs as its worker has room for, of those that it can do, and sends
//!    them. It keeps each one under a ticket until the worker answers it or hands it back.
//! 3. A checker makes the record from the coordinator's own copy of the job, and verifies the
//!    certificate. A wrong answer ends that worker's session, and the job is queued again.
//!    The recorder then withdraws all that rests on that worker's word.
//! 4. The recorder gathers results, and syncs them to the journal.
//! 5. The planner hears that they are on disk, and only then counts them.
//!
//! Some results need no worker, and go from the planner straight to the recorder: a line that is
//! no system, a copy of the same work under another name, and a job that a stored barrier answers.
//! If that work is still under way, the job waits in the planner until it is stored.
//!
//! A job is one value that moves along this path. It has one owner at a time, so it is neither
//! dropped nor counted twice. The planner makes jobs only while the queue is short, and the queue
//! gives none out while checkers and recorder are far behind, so memory stays bounded.
//!
//! # Leases
//!
//! A worker holds its jobs for as long as its session lasts, and both sides send heartbeats. The
//! session fails if the call breaks, if the worker is silent for the time of `--lease`, or if it
//! neither answers nor hands back any job for far longer than the time limit.
//!
//! The jobs of a failed session go back to the queue. Tickets die with their session, so a late
//! answer has nowhere to go. Each of those jobs runs alone from then on. After `failures` of five
//! different workers it is given up as `undecided`, until the next run. A job that a worker hands
//! back, or leaves with a goodbye, counts no failure.
//!
//! # Why a kill loses no counted result
//!
//! A result is counted only once it is in the journal. Queue, leases and counts live in memory, and
//! the next run needs none of them: it walks the same plan in the same order, and step 1 passes
//! over what the store holds. Only what was between steps 2 and 4 runs again.
//!
//! The run also saves its progress now and then. That serves `status`, and spares a finished sweep
//! the walk. Losing it costs only time.

mod auditor;
mod barrier_waits;
mod checker;
mod failures;
mod gate;
mod listener;
mod local_user;
mod mended;
mod messages;
mod options;
mod own_workers;
mod planner;
mod queue;
mod recorder;
mod roster;
mod run;
mod service;
mod session;
mod shared;
mod size_searches;
mod start;
mod successes;
mod throughput;
mod tracker;

pub use options::SweepOptions;
pub use run::Observer;
pub use start::coordinate;
