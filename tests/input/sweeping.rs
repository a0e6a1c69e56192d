//! Ways to try a sweep specification, and the parts that specifications are built from.

use crate::support::{Finished, Scratch};

/// One alphabet for each base.
pub const INTERVALS: &str = "alphabets = {family = 'interval', shifts = 'from zero'}\n";
pub const EISENSTEIN: &str = "bases = {family = 'list', ring = 'x^2+x+1', values = 'omega-1'}\n";

/// A specification from the keys of its one family of bases and its one family of alphabets.
pub fn families(bases: &str, alphabets: &str) -> String {
    format!("bases = {{{bases}}}\nalphabets = {{{alphabets}}}\n")
}

pub fn dry_run(specification: &str, flags: &str) -> Finished {
    let scratch = Scratch::new();
    scratch.write("s.toml", specification);
    scratch.paradd(&format!("sweep s.toml --store s --dry-run {flags}"))
}

/// What a dry run prints.
#[track_caller]
pub fn plan(specification: &str) -> String {
    dry_run(specification, "").ok()
}

#[track_caller]
pub fn jobs(specification: &str) -> usize {
    let plan = plan(specification);
    let (count, _) = plan.split_once(' ').unwrap();
    count.parse().unwrap()
}

/// The results of a real sweep, which are also left in `results.jsonl`.
pub fn swept(scratch: &Scratch, specification: &str) -> Finished {
    scratch.write("s.toml", specification);
    scratch
        .paradd("sweep s.toml --store store --workers 1")
        .ok();
    let results = scratch.paradd("query --store store --format jsonl");
    scratch.write("results.jsonl", &results.out);
    results
}
