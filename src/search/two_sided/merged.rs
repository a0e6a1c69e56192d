//! Windows that are merged where arc consistency cannot tell them apart.
//!
//! The states of a diagram's automaton serve as stems, and its moves as windows, which are one
//! digit longer than the diagram's. Giving each move a carry is a far smaller problem than giving
//! each word one. It may have no solution where the words do, so it refutes nothing.

use super::domain_diagram::DomainDiagram;
use super::domains::{DomainId, Domains};
use super::layout::Layout;
use crate::budget::{Meter, Stop};
use crate::search::exact::{HardDigitId, StemId, WindowGraph, WindowId, Windows};
use crate::search::step_graph::Direction::{self, Backward, Forward};

pub struct MergedWindows {
    windows: Windows,
    prefixes: Vec<StemId>,
    /// The windows with the prefix s are `by_prefix[prefix_bounds[s]..prefix_bounds[s + 1]]`.
    by_prefix: Vec<WindowId>,
    prefix_bounds: Vec<u32>,
    /// For each stem, the domain of the windows that have it as their prefix.
    shown: Vec<DomainId>,
    /// For each stem, the digit of the steps at it. There are none without anticipation.
    step_digits: Vec<HardDigitId>,
}

impl MergedWindows {
    /// The diagram's automaton must be built.
    pub fn new(diagram: &DomainDiagram, meter: &mut Meter) -> Result<Self, Stop> {
        let length = diagram.split().length + 1;
        let windows = Windows::with_stems(diagram.digit_count(), length, diagram.state_count())?;
        meter.reserve(bytes_for(windows))?;
        let mut prefixes = Vec::with_capacity(windows.count());
        for digit in windows.digits() {
            meter.tick(4 * windows.stem_count())?;
            prefixes.extend(windows.stems().map(|stem| diagram.next_state(stem, digit)));
        }
        let (by_prefix, prefix_bounds) = sort_by_prefix(windows, &prefixes);
        Ok(Self {
            windows,
            prefixes,
            by_prefix,
            prefix_bounds,
            shown: windows.stems().map(|stem| diagram.domain(stem)).collect(),
            step_digits: windows
                .stems()
                .filter_map(|stem| diagram.step_digit(stem))
                .collect(),
        })
    }
}

fn bytes_for(windows: Windows) -> usize {
    8 * windows.count() + 12 * windows.stem_count()
}

/// A counting sort. It returns the windows, and where those of each prefix start.
fn sort_by_prefix(windows: Windows, prefixes: &[StemId]) -> (Vec<WindowId>, Vec<u32>) {
    let mut bounds = vec![0_u32; windows.stem_count() + 1];
    for &prefix in prefixes {
        bounds[prefix] += 1;
    }
    for stem in 1..bounds.len() {
        bounds[stem] += bounds[stem - 1];
    }
    let mut sorted = vec![WindowId::ALL_ZEROS; prefixes.len()];
    for window in WindowId::all(prefixes.len()).rev() {
        bounds[prefixes[window]] -= 1;
        sorted[bounds[prefixes[window]] as usize] = window;
    }
    (sorted, bounds)
}

impl WindowGraph for MergedWindows {
    #[inline(always)]
    fn numbering(&self) -> Windows {
        self.windows
    }

    #[inline(always)]
    fn prefix(&self, window: WindowId) -> StemId {
        self.prefixes[window]
    }

    #[inline(always)]
    fn with_prefix(&self, prefix: StemId) -> impl Iterator<Item = WindowId> {
        let start = self.prefix_bounds[prefix] as usize;
        let end = self.prefix_bounds[prefix.index() + 1] as usize;
        self.by_prefix[start..end].iter().copied()
    }
}

impl Layout for MergedWindows {
    #[inline(always)]
    fn digit_of_step(&self, direction: Direction, window: WindowId) -> Option<HardDigitId> {
        match (direction, self.step_digits.is_empty()) {
            (Forward, true) => None,
            (Backward, true) => Some(self.windows.first_digit(window)),
            (Forward, false) => Some(self.step_digits[self.prefix(window)]),
            (Backward, false) => Some(self.step_digits[self.windows.suffix(window)]),
        }
    }

    /// The step's digit is never the last of a window, so only the first is asked for.
    fn outer_digit(&self, _: Direction, window: WindowId) -> HardDigitId {
        self.windows.first_digit(window)
    }

    #[inline(always)]
    fn first_domain(&self, window: WindowId, _: &mut Domains) -> DomainId {
        self.shown[self.prefix(window)]
    }

    fn bytes(&self) -> usize {
        bytes_for(self.windows)
    }
}
