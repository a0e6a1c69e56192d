//! A sweep's progress, as a bar on a terminal and as a line now and then in a log.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::streams::tell;
use super::text::{counted, describe_duration, printable, with_outcomes};
use crate::store::SweepProgress;

/// A sweep of days should leave a log that one can still read.
const LOG_PERIOD: Duration = Duration::from_secs(60);

/// Clones share one bar.
#[derive(Clone)]
pub struct SweepDisplay {
    bar: ProgressBar,
    last_logged: Instant,
}

impl SweepDisplay {
    pub fn new() -> Self {
        // The bar has no colour, so NO_COLOR has nothing to turn off.
        let style = ProgressStyle::with_template("[{bar:20}] {wide_msg}")
            .expect("the template is well formed")
            .progress_chars("=> ");
        Self {
            bar: ProgressBar::no_length().with_style(style),
            last_logged: Instant::now(),
        }
    }

    /// Writes a message above the bar.
    pub fn tell(&self, message: &str) {
        self.bar.suspend(|| tell(printable(message)));
    }

    pub fn show(&mut self, progress: &SweepProgress) {
        let line = || with_outcomes(describe_progress(progress), &progress.outcomes);
        if !self.bar.is_hidden() {
            self.bar.update(|bar| {
                // The bar stays empty until the plan has been counted.
                bar.set_len(progress.total.unwrap_or(u64::MAX));
                bar.set_pos(progress.done);
            });
            self.bar.set_message(line());
        } else if self.last_logged.elapsed() >= LOG_PERIOD {
            self.last_logged = Instant::now();
            tell(line());
        }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}

/// As in `120 of 400 done`.
pub fn describe_done(progress: &SweepProgress) -> String {
    match progress.total {
        Some(total) => format!("{} of {total} done", progress.done),
        None => format!("{} done", progress.done),
    }
}

/// As in `120 of 400 done, 2 workers, about 5 min left`.
pub fn describe_progress(progress: &SweepProgress) -> String {
    let workers = counted(progress.workers as u64, "worker");
    let mut text = format!("{}, {workers}", describe_done(progress));
    if let Some(seconds) = progress.seconds_left {
        text += &format!(", about {} left", describe_duration(seconds.ceil()));
    }
    text
}

/// A line for each cause.
pub fn describe_skipped(skipped: &BTreeMap<String, u64>) -> impl Iterator<Item = String> {
    skipped
        .iter()
        .map(|(cause, count)| format!("Skipped {count}: {cause}"))
}
