//! The coordinator of a sweep. It leases jobs to workers, checks their answers, and alone writes to
//! the store. Start reading at `start`, and then `run`.
//!
//! # Who does what
//!
//! | Runs on | Part | Owns |
//! |---|---|---|
//! | The caller's thread | `planner`, driven by `run` | The plan, and the counts in `tracker` |
//! | A task for each worker | `session` | The jobs that this worker holds |
//! | 2 to 16 threads | `checker` | The answers that are being verified |
//! | One thread | `recorder` | The store, and with it the lock |
//! | Further tasks | `listener`, `gate`, `service` | The socket; replies to `status` and `query` |
//! | A task for each | `own_workers` | A local worker process, or the Slurm array |
//!
//! Tasks run on a tokio runtime, and never verify or write, so that heartbeats keep their time.
//! What the parts have in common is in `shared`: the `queue`, and channels for their `messages`.
//!
//! # The path of a job
//!
//! planner → queue → session ⇄ worker, then session → checker → recorder → planner
//!
//! 1. The planner takes the next job of the plan, and looks it up in the store's index. If the
//!    store knows it, it is only counted. Otherwise it goes to the queue.
//! 2. A session takes as many jobs as its worker has room for, and sends them. It keeps each one
//!    under a ticket until the worker answers it or hands it back.
//! 3. A checker makes the record from the coordinator's own copy of the job, and verifies the
//!    certificate. A wrong answer ends that worker's session.
//! 4. The recorder gathers results, and syncs them to the journal.
//! 5. The planner hears that they are on disk, and only then counts them.
//!
//! A job is one value that moves along this path. It has one owner at a time, so it is neither
//! dropped nor counted twice. The planner makes jobs only while the queue is short, and the queue
//! gives none out while checkers and recorder are far behind, so memory stays bounded.
//!
//! # Leases
//!
//! A worker's lease is its session. Both sides send heartbeats, and when the call breaks or the
//! worker is silent for too long, the session ends and returns its jobs to the queue. Tickets die
//! with their session, so a late answer has nowhere to go. Each returned job runs alone from then
//! on, and is given up as `undecided` after five such `failures`.
//!
//! # Why a kill loses nothing
//!
//! Only the journal matters, and a result is counted only once it is there. Queue, leases and
//! counts live in memory, and the next run needs none of them: it walks the same plan in the same
//! order, and step 1 passes over what the store holds. Only what was between steps 2 and 4 runs
//! again.

mod checker;
mod failures;
mod gate;
mod listener;
mod messages;
mod options;
mod own_workers;
mod planner;
mod queue;
mod recorder;
mod run;
mod service;
mod session;
mod shared;
mod start;
mod successes;
mod throughput;
mod tracker;

pub use options::SweepOptions;
pub use run::Observer;
pub use start::coordinate;
