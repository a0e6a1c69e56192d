//! Sweeps, workers and stores, tested through real processes.

mod barriers;
mod capabilities;
mod crashes;
mod every_base;
mod guards;
mod hosts;
mod known_answers;
mod library;
mod merges;
mod queries;
mod samples;
mod scopes;
mod scripted_worker;
mod smallest_alphabet;
mod stores;
mod sweeps;
