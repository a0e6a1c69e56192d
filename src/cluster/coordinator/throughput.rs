//! The recent pace of a sweep, from which the time left is estimated.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// The pace is taken over this much of the past, so that it follows workers that come and go.
const RECENT_TIME: Duration = Duration::from_secs(600);
/// That time stretches until it holds this many items, so that slow ones give a steady figure.
const RECENT_ITEMS: u64 = 20;
/// Bounds the number of samples.
const SAMPLE_PERIOD: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Throughput {
    /// Items that took a worker. Only they tell how long the rest will take.
    items: u64,
    samples: VecDeque<Sample>,
}

struct Sample {
    time: Instant,
    items: u64,
}

impl Throughput {
    pub fn count_item(&mut self) {
        self.items += 1;
    }

    /// `None` while there are no workers, and until they have finished an item.
    pub fn seconds_per_item(&mut self, workers: usize) -> Option<f64> {
        if workers == 0 {
            self.samples.clear();
            return None;
        }
        let time = Instant::now();
        let items = self.items;
        let is_outdated = |last: &Sample| last.items < items && time - last.time > SAMPLE_PERIOD;
        if self.samples.back().is_none_or(is_outdated) {
            self.samples.push_back(Sample { time, items });
        }
        let reaches_far_enough = |sample: &Sample| {
            time - sample.time > RECENT_TIME && sample.items + RECENT_ITEMS < items
        };
        while self.samples.get(1).is_some_and(reaches_far_enough) {
            self.samples.pop_front();
        }
        let first = self.samples.front()?;
        let finished = items - first.items;
        (finished > 0).then(|| (time - first.time).as_secs_f64() / finished as f64)
    }
}
