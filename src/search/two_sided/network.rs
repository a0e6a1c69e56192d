//! The domains of all windows of one split, kept arc consistent.
//!
//! At the stem u, the windows u·y give the carries in and the windows x·u the carries out. Each
//! pair of them must make a legal step, whose digit is the one with `ahead` digits before it in
//! x·u·y.
//!
//! So every carry out at u must be legal for some carry of each window u·y. Those that are make up
//! the stem's forward *limit*, and its backward limit bounds the carries in likewise. A window that
//! shrinks narrows its two limits at once, and a limit that shrinks waits in a queue to narrow its
//! windows. Where the step's digit is x, each window x·u has a limit of its own, and so for y.

use super::domains::{DomainId, Domains};
use super::layout::Layout;
use super::queue::{LimitId, LimitQueue};
use crate::budget::{Meter, Stop};
use crate::search::exact::{StemId, WindowId, Windows};
use crate::search::step_graph::Direction::{self, Backward, Forward};

/// The steps that narrowing one window takes, if its sets are known.
const STEPS_PER_NARROWING: usize = 8;

/// Filling this many cells takes some milliseconds, most of it for fresh pages of memory.
const CELLS_PER_CHECK: usize = 1 << 20;

/// A change on the trail, counted twice since the trail doubles as it grows.
const BYTES_PER_CHANGE: usize = 2 * size_of::<(u32, DomainId)>();

pub struct Network<L> {
    pub domains: Domains,
    pub layout: L,
    windows: Windows,
    /// The domain of each window, and then the two limits of each stem.
    cells: Vec<DomainId>,
    /// All windows before this one have been given their first domain. The others get it when a
    /// limit reaches them.
    started: usize,
    queue: LimitQueue,
    has_empty_domain: bool,
    /// The earlier values of cells, from the first mark on.
    trail: Vec<(u32, DomainId)>,
    is_trail_kept: bool,
    /// The length of the trail that the meter has been charged for.
    trail_paid: usize,
    unpaid_steps: usize,
    /// Buffers for the windows on one side of a stem, and for the distinct domains on the other.
    side: Vec<WindowId>,
    distinct: Vec<DomainId>,
}

impl<L: Layout> Network<L> {
    /// Counts the memory that a network on these windows starts with, and makes its cells.
    pub fn blank_cells(layout: &L, meter: &mut Meter) -> Result<Vec<DomainId>, Stop> {
        let windows = layout.numbering();
        let cell_count = windows.count() + 2 * windows.stem_count();
        u32::try_from(cell_count).map_err(|_| Stop::Memory)?;
        meter.reserve(bytes_of_tables(windows))?;
        let mut cells = Vec::with_capacity(cell_count);
        grow_to(&mut cells, windows.count(), DomainId::UNKNOWN, meter)?;
        grow_to(&mut cells, cell_count, DomainId::ALL, meter)?;
        Ok(cells)
    }

    /// `cells` come from `blank_cells`.
    pub fn new(layout: L, cells: Vec<DomainId>, domains: Domains) -> Self {
        let windows = layout.numbering();
        let limit_count = 2 * windows.stem_count();
        let mut network = Self {
            domains,
            layout,
            windows,
            cells,
            started: 0,
            queue: LimitQueue::new(limit_count),
            has_empty_domain: false,
            trail: Vec::new(),
            is_trail_kept: false,
            trail_paid: 0,
            unpaid_steps: 0,
            side: Vec::new(),
            distinct: Vec::new(),
        };
        for digit in windows.digits() {
            let kept = network.domains.inside_a_run_of(digit);
            network.narrow(network.layout.repeating(digit), kept);
        }
        network
    }

    pub fn bytes(&self) -> usize {
        let own = bytes_of_tables(self.windows) + BYTES_PER_CHANGE * self.trail_paid;
        own + self.layout.bytes() + self.domains.bytes()
    }

    #[inline]
    pub fn domain(&self, window: WindowId) -> DomainId {
        self.cells[window]
    }

    /// Enforces arc consistency, and returns false if that leaves a window without a carry. If the
    /// meter stops it, it can be called again.
    pub fn propagate(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        while !self.has_empty_domain {
            self.pay(meter)?;
            if let Some(limit) = self.queue.pop() {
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

    #[inline]
    fn pay(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        if self.trail.len() > self.trail_paid {
            let paid = std::mem::replace(&mut self.trail_paid, self.trail.len());
            meter.reserve(BYTES_PER_CHANGE * (self.trail.len() - paid))?;
        }
        let steps = std::mem::take(&mut self.unpaid_steps);
        self.domains.pay(steps, meter)
    }

    /// The window's domain, also if it has not been given one yet.
    #[inline(always)]
    fn domain_so_far(&mut self, window: WindowId) -> DomainId {
        match self.domain(window) {
            DomainId::UNKNOWN => self.layout.first_domain(window, &mut self.domains),
            domain => domain,
        }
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
        self.narrow_limit(Forward, self.layout.prefix(window), window);
        self.narrow_limit(Backward, self.windows.suffix(window), window);
    }

    #[inline(always)]
    fn narrow_limit(&mut self, direction: Direction, stem: StemId, window: WindowId) {
        let limit = LimitId::new(2 * stem.index() + usize::from(direction == Backward));
        let mut shrunk = self.domain(window);
        if let Some(digit) = self.layout.digit_of_step(direction, window) {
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
        let direction = [Forward, Backward][limit.index() % 2];
        let is_shared = self
            .layout
            .digit_of_step(direction, WindowId::ALL_ZEROS)
            .is_some();
        if !is_shared {
            self.list_distinct_domains(stem, direction.opposite());
        }
        let shared = self.cells[self.windows.count() + limit.index()];
        self.list_windows(stem, direction);
        for place in 0..self.side.len() {
            let window = self.side[place];
            let allowed = match is_shared {
                true => shared,
                false => self.own_limit(direction, window),
            };
            self.narrow(window, allowed);
        }
    }

    /// Lists the windows that are the stem with one more digit on this side.
    #[inline(always)]
    fn list_windows(&mut self, stem: StemId, side: Direction) {
        let windows = self.windows;
        self.side.clear();
        match side {
            Forward => self
                .side
                .extend(windows.digits().map(|it| windows.window(it, stem))),
            Backward => self.side.extend(self.layout.with_prefix(stem)),
        }
        self.unpaid_steps += 4 + 2 * self.side.len();
    }

    fn list_distinct_domains(&mut self, stem: StemId, side: Direction) {
        self.list_windows(stem, side);
        self.distinct.clear();
        for place in 0..self.side.len() {
            let domain = self.domain_so_far(self.side[place]);
            if !self.distinct.contains(&domain) {
                self.distinct.push(domain);
            }
        }
    }

    /// What the listed domains allow a window that has the step's digit at its outer end.
    fn own_limit(&mut self, direction: Direction, window: WindowId) -> DomainId {
        self.unpaid_steps += 2 * self.distinct.len();
        let digit = self.layout.outer_digit(direction, window);
        let mut allowed = DomainId::ALL;
        for &domain in &self.distinct {
            let image = self.domains.image(direction, digit, domain);
            allowed = self.domains.intersection(allowed, image);
        }
        allowed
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

/// The steps are paid for already, so only the clock or a cancellation stops this.
fn grow_to(
    cells: &mut Vec<DomainId>,
    length: usize,
    value: DomainId,
    meter: &mut Meter,
) -> Result<(), Stop> {
    while cells.len() + CELLS_PER_CHECK < length {
        cells.resize(cells.len() + CELLS_PER_CHECK, value);
        meter.uncounted(Meter::check)?;
    }
    cells.resize(length, value);
    Ok(())
}

fn bytes_of_tables(windows: Windows) -> usize {
    let limit_count = 2 * windows.stem_count();
    size_of::<DomainId>() * (windows.count() + limit_count)
        + LimitQueue::BYTES_PER_LIMIT * limit_count
}
