//! The carries that are still possible for each window of one length: its *domain*.
//!
//! The digits here are the *hard* ones, a few input digits that can stand in for all the others. A
//! *stem* is a window less one digit. Two neighbouring positions have the windows w·u and u·x,
//! which share the stem u. The carry of u·x is the carry in of w·u, and the two must make a legal
//! step.
//!
//! Two reductions shrink the domains before a SAT solver takes over:
//!
//! - Arc consistency. A carry stays in the domain of u·x only if, for every digit w, the domain of
//!   w·u has a legal carry out for it. A carry stays in the domain of w·u only if, for every digit
//!   x, it is legal for some carry in the domain of u·x. Every adder's carries pass both tests. So
//!   if a domain becomes empty, no adder has this memory.
//! - Dominance. A carry is dropped if another can always take its place. This loses some adders,
//!   but one remains if there was any.
//!
//! A domain is a bit set of `WORDS` 64-bit integers. Everything here is inlined, so that
//! `cpu::fastest` compiles it for wider instructions too.

use super::hard_digits::{HardDigitId, HardDigits};
use super::windows::{StemId, WindowId, Windows};
use crate::budget::{Meter, Stop};
use crate::search::carry_bits::CarryBits;
use crate::system::{CarryId, CarryTable};

/// Dropping dominated carries is repeated while a pass narrows more than this share of the windows
/// that have a choice. Later passes gain too little, and the solver decides what they would.
const MIN_PERCENT_NARROWED: usize = 2;

pub struct Domains<const WORDS: usize> {
    pub windows: Windows,
    carry_count: usize,
    /// For each digit and carry in, the legal carries out.
    carries_out: Vec<CarryBits<WORDS>>,
    /// For each digit and carry out, the carries in for which it is legal.
    carries_in: Vec<CarryBits<WORDS>>,
    domains: Vec<CarryBits<WORDS>>,
}

/// What the domains around a stem say about the carries that come in there.
#[derive(Clone, Copy)]
pub struct Incoming<const WORDS: usize> {
    /// Those in the domain of some window with this prefix.
    pub possible: CarryBits<WORDS>,
    /// The possible ones for which every remaining carry out is legal, whatever the digit.
    pub harmless: CarryBits<WORDS>,
}

/// The stems whose constraints may drop a carry, because a domain has shrunk since their last
/// check.
struct StaleStems {
    is_stale: Vec<bool>,
    any: bool,
}

impl StaleStems {
    #[inline(always)]
    fn mark(&mut self, stem: StemId) {
        self.is_stale[stem] = true;
        self.any = true;
    }
}

impl<const WORDS: usize> Domains<WORDS> {
    /// Starts each window with the carries that its digits can lead to from any carry.
    #[inline(always)]
    pub fn new(
        table: &CarryTable,
        digits: &HardDigits,
        windows: Windows,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let carry_count = table.carry_count();
        let step_count = digits.count() * carry_count;
        meter.tick(4 * windows.count())?;
        let set_count = windows.count() + windows.stem_count() + 2 * step_count;
        meter.reserve(size_of::<CarryBits<WORDS>>() * set_count)?;

        let mut carries_out = Vec::with_capacity(step_count);
        let mut carries_in = vec![CarryBits::EMPTY; step_count];
        for (digit, carries_in) in windows.digits().zip(carries_in.chunks_mut(carry_count)) {
            meter.tick(4 * WORDS * carry_count)?;
            for carry_in in table.carry_ids() {
                let legal = table.carries_out(digits.input_digit(digit), carry_in);
                carries_out.push(legal.iter().copied().collect());
                for &carry_out in legal {
                    carries_in[carry_out] |= CarryBits::single(carry_in);
                }
            }
        }

        // The empty window can have any carry.
        let mut this = Self {
            windows,
            carry_count,
            carries_out,
            carries_in,
            domains: vec![table.carry_ids().collect()],
        };
        for _ in 0..windows.length() {
            this.lengthen_windows(meter)?;
        }
        // A number has only finitely many digits other than 0, and so must its sum.
        this.domains[WindowId::ALL_ZEROS] &= CarryBits::single(table.zero_carry());
        Ok(this)
    }

    /// Puts each digit before each window so far.
    #[inline(always)]
    fn lengthen_windows(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let mut longer = Vec::with_capacity(self.domains.len() * self.windows.digit_count());
        for digit in self.windows.digits() {
            for &shorter in &self.domains {
                meter.tick(WORDS * (1 + shorter.len() / 2))?;
                longer.push(self.legal_after_any(digit, shorter));
            }
        }
        self.domains = longer;
        Ok(())
    }

    #[inline(always)]
    pub fn of(&self, window: WindowId) -> CarryBits<WORDS> {
        self.domains[window]
    }

    /// The carries out that are legal for some of these carries in.
    #[inline(always)]
    fn legal_after_any(&self, digit: HardDigitId, carries: CarryBits<WORDS>) -> CarryBits<WORDS> {
        let mut legal = CarryBits::EMPTY;
        for carry_in in carries.iter() {
            legal |= self.carries_out[digit.index() * self.carry_count + carry_in.index()];
        }
        legal
    }

    /// The carries in for which this carry out is legal.
    #[inline(always)]
    pub fn served_by(&self, digit: HardDigitId, carry_out: CarryId) -> CarryBits<WORDS> {
        self.carries_in[digit.index() * self.carry_count + carry_out.index()]
    }

    #[inline(always)]
    fn possible_carries_in(&self, stem: StemId) -> CarryBits<WORDS> {
        let mut possible = CarryBits::EMPTY;
        for &domain in &self.domains[self.windows.range_with_prefix(stem)] {
            possible |= domain;
        }
        possible
    }

    #[inline(always)]
    pub fn incoming(&self, stem: StemId) -> Incoming<WORDS> {
        let possible = self.possible_carries_in(stem);
        let mut harmless = possible;
        for digit in self.windows.digits() {
            for carry_out in self.of(self.windows.window(digit, stem)).iter() {
                harmless &= self.served_by(digit, carry_out);
            }
        }
        Incoming { possible, harmless }
    }

    /// Enforces arc consistency. Returns false if that leaves a window without a carry.
    #[inline(always)]
    pub fn make_consistent(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let mut stale = StaleStems {
            is_stale: vec![true; self.windows.stem_count()],
            any: true,
        };
        let mut minimal_domains = Vec::new();
        while std::mem::take(&mut stale.any) {
            meter.tick(self.windows.stem_count() / 8)?;
            for stem in self.windows.stems() {
                if !std::mem::take(&mut stale.is_stale[stem]) {
                    continue;
                }
                self.narrow_carries_in(stem, &mut stale, &mut minimal_domains, meter)?;
                if !self.narrow_carries_out(stem, &mut stale, &minimal_domains, meter)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Keeps the carries in that have a legal carry out for every digit.
    ///
    /// It also fills `minimal_domains` for `narrow_carries_out`, with those of the narrowed domains
    /// that include no other. A larger one supports every carry out that a smaller one does, so it
    /// need not be looked at. If a domain becomes empty, it supports none, and that is noticed
    /// there.
    #[inline(always)]
    fn narrow_carries_in(
        &mut self,
        stem: StemId,
        stale: &mut StaleStems,
        minimal_domains: &mut Vec<CarryBits<WORDS>>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let windows = self.windows;
        let mut supported = self.possible_carries_in(stem);
        meter.tick(WORDS * windows.digit_count() * (2 + supported.len() / 2))?;
        for digit in windows.digits() {
            let mut served = CarryBits::EMPTY;
            for carry_out in self.of(windows.window(digit, stem)).iter() {
                served |= self.served_by(digit, carry_out);
            }
            supported &= served;
        }

        minimal_domains.clear();
        for window in windows.with_prefix(stem) {
            let domain = self.of(window) & supported;
            if domain != self.of(window) {
                self.domains[window] = domain;
                stale.mark(windows.suffix(window));
            }
            if !minimal_domains
                .iter()
                .any(|smaller| smaller.is_within(domain))
            {
                minimal_domains.retain(|&larger| !domain.is_within(larger));
                minimal_domains.push(domain);
            }
        }
        Ok(())
    }

    /// Keeps the carries out that are legal for some carry in of every right neighbour. Returns
    /// false if a window is left without one.
    #[inline(always)]
    fn narrow_carries_out(
        &mut self,
        stem: StemId,
        stale: &mut StaleStems,
        minimal_domains: &[CarryBits<WORDS>],
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let windows = self.windows;
        meter.tick(WORDS * windows.digit_count() * 2 * minimal_domains.len())?;
        for digit in windows.digits() {
            let window = windows.window(digit, stem);
            let mut domain = self.of(window);
            for &neighbour in minimal_domains {
                domain &= self.legal_after_any(digit, neighbour);
            }
            if domain.is_empty() {
                return Ok(false);
            }
            if domain != self.of(window) {
                self.domains[window] = domain;
                // The dropped carries no longer come in at the window's left neighbours.
                stale.mark(windows.prefix(window));
                // And one of them may have been the only carry out for some carry in at this stem.
                stale.mark(stem);
            }
        }
        Ok(true)
    }

    /// Drops a carry q from a window's domain if another carry p there dominates it: p is harmless
    /// to the window's left neighbours, and is legal for every possible carry in that q is.
    ///
    /// An adder that gives the window q stays an adder if it gives p instead. So this may lose some
    /// adders, but one remains if there was any.
    #[inline(always)]
    pub fn drop_dominated_carries(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let windows = self.windows;
        meter.reserve(size_of::<Incoming<WORDS>>() * windows.stem_count())?;
        loop {
            // This goes out of date during the pass, which is safe. As domains shrink, no carry
            // becomes possible, and none that remains stops being harmless.
            let mut incoming = Vec::with_capacity(windows.stem_count());
            for stem in windows.stems() {
                meter.tick(3 * WORDS * windows.digit_count())?;
                incoming.push(self.incoming(stem));
            }
            let mut with_a_choice = 0;
            let mut narrowed = 0;
            for window in windows.all() {
                meter.tick(1)?;
                if self.of(window).only_member().is_some() {
                    continue;
                }
                meter.tick(8 * WORDS)?;
                let domain = self.undominated(window, &incoming);
                with_a_choice += 1;
                narrowed += usize::from(domain != self.of(window));
                self.domains[window] = domain;
            }
            if 100 * narrowed <= MIN_PERCENT_NARROWED * with_a_choice {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn undominated(&self, window: WindowId, incoming: &[Incoming<WORDS>]) -> CarryBits<WORDS> {
        let digit = self.windows.first_digit(window);
        let possible = incoming[self.windows.suffix(window)].possible;
        let mut domain = self.of(window);
        let harmless = domain & incoming[self.windows.prefix(window)].harmless;
        for dominant in harmless.iter() {
            // A dropped carry cannot take another's place. So of two equal ones, the first stays.
            if !domain.contains(dominant) {
                continue;
            }
            let served = self.served_by(digit, dominant);
            let serves_another =
                |other| !(self.served_by(digit, other) & possible).is_within(served);
            let is_kept = |&carry: &CarryId| carry == dominant || serves_another(carry);
            domain = domain.iter().filter(is_kept).collect();
        }
        domain
    }
}
