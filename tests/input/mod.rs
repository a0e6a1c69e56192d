//! What people type and save, and the commands `solve` and `check`.

mod bases;
mod commands;
mod families;
mod files;
mod fuzz;
mod guesses;
mod notation;
mod samples;
mod specifications;
mod spreadsheets;
mod stray_characters;
mod sweeping;
