//! A sweep's progress, as a bar on a terminal and as a line now and then in a log.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::output::{printable, tell};
use crate::cluster::Notify;
use crate::search::Outcome;
use crate::store::Progress;

const LOG_EVERY: Duration = Duration::from_secs(60);

pub struct ProgressDisplay {
    bar: ProgressBar,
    logged_at: Instant,
}

impl ProgressDisplay {
    pub fn new() -> Self {
        // The bar has no colour, so NO_COLOR has nothing to turn off.
        let style = ProgressStyle::with_template("[{bar:20}] {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self {
            bar: ProgressBar::no_length().with_style(style.progress_chars("=> ")),
            logged_at: Instant::now(),
        }
    }

    /// Writes messages above the bar.
    pub fn notifier(&self) -> Notify {
        let bar = self.bar.clone();
        Arc::new(move |message| bar.suspend(|| tell(printable(message))))
    }

    pub fn show(&mut self, progress: &Progress) {
        let line = || {
            format!(
                "{}{}",
                describe_progress(progress),
                describe_outcomes(&progress.outcomes)
            )
        };
        if !self.bar.is_hidden() {
            self.bar.update(|bar| {
                bar.set_len(progress.total.unwrap_or(u64::MAX));
                bar.set_pos(progress.done);
            });
            self.bar.set_message(line());
        } else if self.logged_at.elapsed() >= LOG_EVERY {
            self.logged_at = Instant::now();
            tell(line());
        }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}

/// As in `120 of 400 done, 2 workers, about 5 min left`.
pub fn describe_progress(progress: &Progress) -> String {
    let total = progress
        .total
        .map_or_else(String::new, |total| format!(" of {total}"));
    let left = progress.seconds_left.map_or_else(String::new, |left| {
        format!(", about {} left", duration(left.ceil()))
    });
    format!(
        "{}{total} done, {}{left}",
        progress.done,
        counted(progress.workers as u64, "worker")
    )
}

/// As in `: 3 solved, 1 cycle`, or nothing.
pub fn describe_outcomes(outcomes: &BTreeMap<Outcome, u64>) -> String {
    let separators = std::iter::once(":").chain(std::iter::repeat(","));
    outcomes
        .iter()
        .zip(separators)
        .map(|((outcome, count), separator)| format!("{separator} {count} {outcome}"))
        .collect()
}

pub fn describe_skipped(skipped: &BTreeMap<String, u64>) -> impl Iterator<Item = String> {
    skipped
        .iter()
        .map(|(cause, count)| format!("Skipped {count}: {cause}"))
}

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..10.0 if seconds.fract() != 0.0 => format!("{seconds:.2} s"),
        ..120.0 => format!("{seconds:.0} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        _ => format!("{:.1} days", seconds / 86400.0),
    }
}
