//! What people type and save, and the commands `solve` and `check`.

mod commands;
mod files;
mod fuzz;
mod notation;
mod specifications;

use crate::support::project_file;

fn config(name: &str) -> Vec<u8> {
    std::fs::read(project_file("configs").join(name)).unwrap()
}
