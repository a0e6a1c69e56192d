//! The domains of all windows of one split, kept arc consistent.
//!
//! At the stem u, the windows u·y give the carries in and the windows x·u the carries out. Each pair
//! of them must make a legal step, whose digit is the one with `ahead` digits before it in x·u·y.
//!
//! So every carry out at u must be legal for some carry of each window u·y. Those that are make up
//! the stem's forward *limit*, and its backward limit bounds the carries in likewise. A window that
//! shrinks narrows its two limits at once, and a limit that shrinks waits in a queue to narrow its
//! windows. Where the step's digit is x, each window x·u has a limit of its own, and so for y.

use std::sync::Arc;

use super::domains::{DomainId, Domains};
use super::queue::{LimitId, LimitQueue};
use super::subgraphs::RankedGraph;
use crate::budget::{Meter, Stop};
use crate::search::exact::{HardDigitId, StemId, WindowId, Windows};
use crate::search::step_graph::Direction::{self, Backward, Forward};
use crate::search::step_graph::StepGraph;
use crate::system::CarryId;

/// The steps that narrowing one window takes, if its sets are known.
const STEPS_PER_NARROWING: usize = 8;

/// The length of the windows, and how many of their digits lie ahead of the carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Split {
    pub length: usize,
    pub ahead: usize,
}

pub struct Network {
    pub domains: Domains,
    windows: Windows,
    /// The place values of the step's digit within a window that gives the carry in, and within one
    /// that gives the carry out. `None` if the digit lies outside that window.
    forward_place: Option<u32>,
    backward_place: Option<u32>,
    /// The domain of each window, and then the two limits of each stem.
    cells: Vec<DomainId>,
    /// The carries that the digits ahead allow, and those that the digits behind do.
    by_digits_ahead: Vec<DomainId>,
    by_digits_behind: Vec<DomainId>,
    /// All windows before this one have been given their first domain. The others get it when a
    /// limit reaches them.
    started: usize,
    queue: LimitQueue,
    /// A buffer for the distinct domains on one side of a stem.
    distinct: Vec<DomainId>,
    has_empty_domain: bool,
    /// The earlier values of cells, while there is a mark to go back to.
    trail: Vec<(u32, DomainId)>,
    is_trail_kept: bool,
    unpaid_steps: usize,
}

impl Network {
    pub fn new(graph: &Arc<RankedGraph>, split: Split, meter: &mut Meter) -> Result<Self, Stop> {
        let digit_count = graph.steps.digit_count();
        let windows = Windows::new(digit_count, split.length)?;
        let limit_count = 2 * windows.stem_count();
        u32::try_from(windows.count() + limit_count).map_err(|_| Stop::Memory)?;
        meter.reserve(bytes_of_tables(windows))?;

        let behind = split.length - split.ahead;
        let place_value = |digits_after: usize| digit_count.pow(digits_after as u32) as u32;
        let mut domains = Domains::new(graph.clone(), windows.count());
        let mut cells = vec![DomainId::UNKNOWN; windows.count()];
        cells.resize(windows.count() + limit_count, DomainId::ALL);
        let mut network = Self {
            windows,
            forward_place: (split.ahead > 0).then(|| place_value(behind)),
            backward_place: (behind > 0).then(|| place_value(behind - 1)),
            by_digits_ahead: allowed_by(&mut domains, Backward, windows, split.ahead, meter)?,
            by_digits_behind: allowed_by(&mut domains, Forward, windows, behind, meter)?,
            cells,
            started: 0,
            queue: LimitQueue::new(limit_count),
            distinct: Vec::new(),
            has_empty_domain: false,
            trail: Vec::new(),
            is_trail_kept: false,
            unpaid_steps: 0,
            domains,
        };
        network.narrow_repeating_windows(&graph.steps, meter)?;
        Ok(network)
    }

    /// The window of one repeated digit is its own neighbour, so that digit must keep its carry. For
    /// zeros that carry is 0, since a sum has only finitely many digits other than 0.
    fn narrow_repeating_windows(
        &mut self,
        steps: &StepGraph,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let table = steps.table();
        for digit in self.windows.digits() {
            meter.tick(table.carry_count())?;
            let is_kept = |&carry: &CarryId| match digit {
                HardDigitId::ZERO => carry == table.zero_carry(),
                _ => steps.neighbours(Forward, digit, carry).contains(&carry),
            };
            let kept = self.domains.of_carries(table.carry_ids().filter(is_kept));
            self.narrow(self.windows.repeating(digit), kept);
        }
        Ok(())
    }

    pub fn windows(&self) -> Windows {
        self.windows
    }

    pub fn bytes(&self) -> usize {
        bytes_of_tables(self.windows) + 8 * self.trail.capacity() + self.domains.bytes()
    }

    #[inline]
    pub fn domain(&self, window: WindowId) -> DomainId {
        self.cells[window]
    }

    /// Enforces arc consistency, and returns false if that leaves a window without a carry. If the
    /// meter stops it, it can be called again.
    pub fn propagate(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        while !self.has_empty_domain {
            let steps = std::mem::take(&mut self.unpaid_steps);
            self.domains.pay(steps, meter)?;
            if let Some(limit) = self.queue.pop() {
                self.reserve_trail(meter)?;
                self.apply(limit);
            } else if self.started < self.windows.count() {
                self.unpaid_steps += 1;
                self.narrow(WindowId::new(self.started), DomainId::ALL);
                self.started += 1;
            } else {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes room for the changes of one limit. The turn must not end here, with a limit taken
    /// from the queue.
    #[inline]
    fn reserve_trail(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let needed = self.trail.len() + 3 * (self.windows.digit_count() + 1);
        if self.is_trail_kept && needed > self.trail.capacity() {
            match meter.reserve(8 * needed) {
                Ok(()) | Err(Stop::Turn) => self.trail.reserve_exact(needed),
                Err(stop) => return Err(stop),
            }
        }
        Ok(())
    }

    /// The window's domain, also if it has not been given one yet.
    #[inline(always)]
    fn domain_so_far(&mut self, window: WindowId) -> DomainId {
        if self.domain(window) != DomainId::UNKNOWN {
            return self.domain(window);
        }
        let number = window.index() as u32;
        let behind_count = self.by_digits_behind.len() as u32;
        let by_ahead = self.by_digits_ahead[(number / behind_count) as usize];
        let by_behind = self.by_digits_behind[(number % behind_count) as usize];
        self.domains.intersection(by_ahead, by_behind)
    }

    #[inline]
    pub fn narrow(&mut self, window: WindowId, allowed: DomainId) {
        let so_far = self.domain_so_far(window);
        let domain = self.domains.intersection(so_far, allowed);
        if domain != self.domain(window) {
            self.set_domain(window, domain);
        }
    }

    fn set_domain(&mut self, window: WindowId, domain: DomainId) {
        self.unpaid_steps += STEPS_PER_NARROWING;
        self.set_cell(window.index(), domain);
        self.narrow_limit(Forward, self.windows.prefix(window), window);
        self.narrow_limit(Backward, self.windows.suffix(window), window);
    }

    #[inline(always)]
    fn narrow_limit(&mut self, direction: Direction, stem: StemId, window: WindowId) {
        let limit = LimitId::new(2 * stem.index() + usize::from(direction == Backward));
        let mut shrunk = self.domain(window);
        if let Some(digit) = self.digit_of_step(direction, window) {
            let cell = self.windows.count() + limit.index();
            let image = self.domains.image(direction, digit, shrunk);
            shrunk = self.domains.intersection(self.cells[cell], image);
            if shrunk == self.cells[cell] {
                return;
            }
            self.set_cell(cell, shrunk);
        }
        self.queue.push(limit, self.domains.size_class(shrunk));
    }

    /// The digit of the steps from this window to its neighbours, unless it is the neighbour's own.
    #[inline(always)]
    fn digit_of_step(&self, direction: Direction, window: WindowId) -> Option<HardDigitId> {
        let place_value = match direction {
            Forward => self.forward_place?,
            Backward => self.backward_place?,
        };
        let digit = window.index() as u32 / place_value % self.windows.digit_count() as u32;
        Some(HardDigitId::new(digit as usize))
    }

    #[inline(always)]
    fn set_cell(&mut self, cell: usize, domain: DomainId) {
        if self.is_trail_kept {
            self.trail.push((cell as u32, self.cells[cell]));
        }
        self.cells[cell] = domain;
        self.has_empty_domain |= domain == DomainId::EMPTY;
    }

    /// Narrows the windows that a limit bounds.
    fn apply(&mut self, limit: LimitId) {
        let stem = StemId::new(limit.index() / 2);
        let (direction, place_value) = match limit.index() % 2 {
            0 => (Forward, self.forward_place),
            _ => (Backward, self.backward_place),
        };
        self.unpaid_steps += 4 + 2 * self.windows.digit_count();
        if place_value.is_none() {
            return self.apply_own_limits(direction, stem);
        }
        let allowed = self.cells[self.windows.count() + limit.index()];
        for digit in self.windows.digits() {
            self.narrow(self.next_to(stem, direction, digit), allowed);
        }
    }

    /// Where the step's digit lies at the outer end of the windows, each has a limit of its own.
    fn apply_own_limits(&mut self, direction: Direction, stem: StemId) {
        self.distinct.clear();
        for digit in self.windows.digits() {
            let domain = self.domain_so_far(self.next_to(stem, direction.opposite(), digit));
            if !self.distinct.contains(&domain) {
                self.distinct.push(domain);
            }
        }
        self.unpaid_steps += 2 * self.windows.digit_count() * self.distinct.len();
        for digit in self.windows.digits() {
            let mut allowed = DomainId::ALL;
            for &domain in &self.distinct {
                let image = self.domains.image(direction, digit, domain);
                allowed = self.domains.intersection(allowed, image);
            }
            self.narrow(self.next_to(stem, direction, digit), allowed);
        }
    }

    /// The window that is the stem with one more digit on this side.
    #[inline(always)]
    fn next_to(&self, stem: StemId, side: Direction, digit: HardDigitId) -> WindowId {
        match side {
            Forward => self.windows.window(digit, stem),
            Backward => WindowId::new(self.windows.range_with_prefix(stem).start + digit.index()),
        }
    }

    /// A mark to go back to. The network must be arc consistent.
    pub fn mark(&mut self) -> usize {
        self.is_trail_kept = true;
        self.trail.len()
    }

    pub fn go_back_to(&mut self, mark: usize) {
        self.unpaid_steps += self.trail.len() - mark;
        for (cell, domain) in self.trail.drain(mark..).rev() {
            self.cells[cell as usize] = domain;
        }
        self.queue.clear();
        self.has_empty_domain = false;
    }
}

fn bytes_of_tables(windows: Windows) -> usize {
    let limit_count = 2 * windows.stem_count();
    size_of::<DomainId>() * (windows.count() + limit_count)
        + LimitQueue::BYTES_PER_LIMIT * limit_count
}

/// For each word of this length, the carries that it can lead to from any carry, or from which it
/// can be read at all.
fn allowed_by(
    domains: &mut Domains,
    direction: Direction,
    windows: Windows,
    length: usize,
    meter: &mut Meter,
) -> Result<Vec<DomainId>, Stop> {
    let digit_count = windows.digit_count();
    let mut allowed = vec![DomainId::ALL];
    for _ in 0..length {
        meter.reserve(size_of::<DomainId>() * allowed.len() * digit_count)?;
        let mut longer = vec![DomainId::EMPTY; allowed.len() * digit_count];
        for (word, &domain) in allowed.iter().enumerate() {
            domains.pay(digit_count, meter)?;
            for digit in windows.digits() {
                // The new digit is the one next to the carry.
                let longer_word = match direction {
                    Forward => digit.index() * allowed.len() + word,
                    Backward => word * digit_count + digit.index(),
                };
                longer[longer_word] = domains.image(direction, digit, domain);
            }
        }
        allowed = longer;
    }
    Ok(allowed)
}
