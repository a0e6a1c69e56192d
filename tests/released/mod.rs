//! The promises to users: what worked with a released build still works, and what it stored still
//! opens.
//!
//! The folder `036029c/` was written by the build of that commit. It is never regenerated or
//! edited.

mod answers;
mod commands;
mod comparison;
pub mod corrections;
mod library;
mod stored;
mod workers;

use std::path::PathBuf;

use crate::support::{Scratch, project_file};

fn fixture(name: &str) -> PathBuf {
    project_file("tests/released/036029c").join(name)
}

/// A scratch folder that holds a copy of everything that the released build wrote.
fn copy_of_fixtures() -> Scratch {
    let scratch = Scratch::new();
    let all = fixture(".");
    scratch
        .program("cp", &["-R", all.to_str().unwrap(), "."])
        .ok();
    scratch
}
