//! Progress on standard error, where that is a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Tally;
use crate::search::Outcome;

pub struct Progress {
    bar: Option<ProgressBar>,
    tally: Tally,
}

impl Progress {
    /// `total` is called only if there is a terminal to show it on.
    pub fn new(total: impl FnOnce() -> usize) -> Self {
        let bar = std::io::stderr().is_terminal().then(|| {
            let total = total() as u64;
            let template = match total {
                1 => "{spinner} searching, {elapsed}",
                _ => "{bar:30} {pos}/{len}  {elapsed}  {wide_msg}",
            };
            let style = ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::new(total)
                .with_style(style)
                .with_finish(ProgressFinish::AndClear);
            bar.enable_steady_tick(Duration::from_millis(120));
            bar
        });
        Self {
            bar,
            tally: Tally::default(),
        }
    }

    pub fn advance(&mut self, outcome: Outcome) {
        self.tally.add(outcome);
        if let Some(bar) = &self.bar {
            bar.set_message(self.tally.to_string());
            bar.inc(1);
        }
    }

    /// Takes the bar off the screen while `write` runs.
    pub fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn finish(self) -> Tally {
        self.bar.inspect(ProgressBar::finish_and_clear);
        self.tally
    }
}
