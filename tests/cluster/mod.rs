//! Sweeps, workers and stores, tested through real processes.

mod crashes;
mod guards;
mod hosts;
mod impostor;
mod ladders;
mod queries;
mod samples;
mod stores;
mod sweeps;
