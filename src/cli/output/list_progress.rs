//! The progress of `solve` and `smallest` on standard error, where that is a terminal.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::text::describe_outcomes;
use crate::search::Outcome;

/// Keeps the spinner and the clock moving during a long search.
const REDRAW_PERIOD: Duration = Duration::from_millis(120);

pub struct ListProgress {
    bar: Option<ProgressBar>,
    outcomes: BTreeMap<Outcome, u64>,
}

impl ListProgress {
    /// `count_systems` is called only if there is a terminal to show the count on.
    pub fn new(count_systems: impl FnOnce() -> usize) -> Self {
        let has_terminal = std::io::stderr().is_terminal();
        Self {
            bar: has_terminal.then(|| start_bar(count_systems())),
            outcomes: BTreeMap::new(),
        }
    }

    pub fn count(&mut self, outcome: Outcome) {
        *self.outcomes.entry(outcome).or_default() += 1;
        if let Some(bar) = &self.bar {
            bar.set_message(describe_outcomes(&self.outcomes));
            bar.inc(1);
        }
    }

    /// Takes the bar off the screen while `write` runs.
    pub fn hidden_during<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    /// Removes the bar, and says how many results had each outcome.
    pub fn finish(self) -> String {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
        describe_outcomes(&self.outcomes)
    }
}

/// For one long search. It leaves the screen when it is dropped.
pub struct Spinner(Option<ProgressBar>);

impl Spinner {
    pub fn start() -> Self {
        Self(std::io::stderr().is_terminal().then(|| start_bar(1)))
    }

    pub fn say(&self, message: String) {
        if let Some(bar) = &self.0 {
            bar.set_message(message);
        }
    }
}

fn start_bar(systems: usize) -> ProgressBar {
    let template = match systems {
        1 => "{spinner} searching, {elapsed}  {wide_msg}",
        _ => "{bar:30} {pos}/{len}  {elapsed}  {wide_msg}",
    };
    let style = ProgressStyle::with_template(template).expect("the template is well formed");
    let bar = ProgressBar::new(systems as u64)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(REDRAW_PERIOD);
    bar
}
