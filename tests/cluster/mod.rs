//! Sweeps, workers and stores, tested through real processes.

mod access;
mod alphabets;
mod barriers;
mod capabilities;
mod crashes;
mod damage;
mod distrust;
mod every_base;
mod growth;
mod guards;
mod hosts;
mod known_answers;
mod library;
mod limits;
mod merges;
mod outputs;
mod queries;
mod restarts;
mod samples;
mod scopes;
mod scripted_worker;
mod slurm;
mod smallest_alphabet;
mod stores;
mod sweeps;
mod tables;
