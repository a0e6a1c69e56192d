//! A worker: it runs one job at a time, and keeps returning to its coordinator until the sweep is
//! complete.
//!
//! The calling thread talks to the coordinator: `reconnect` makes one `session` after another. A
//! second thread, the `runner`, takes the jobs in turn and gives each to `attempt`. So heartbeats
//! go on while a job runs.

mod attempt;
mod options;
mod pace;
mod reconnect;
mod runner;
mod session;

pub use options::WorkerOptions;
pub use reconnect::work;
