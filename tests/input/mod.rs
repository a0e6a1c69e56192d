//! What people type and save, and the commands `solve` and `check`.

mod bases;
mod commands;
mod families;
mod files;
mod fuzz;
mod notation;
mod samples;
mod specifications;
mod sweeping;
