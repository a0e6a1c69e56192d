//! Sweeps, workers and stores, tested through real processes.

mod crashes;
mod guards;
mod hosts;
mod library;
mod merges;
mod queries;
mod samples;
mod scripted_worker;
mod smallest_alphabet;
mod stores;
mod sweeps;
