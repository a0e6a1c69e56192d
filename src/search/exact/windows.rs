//! The carries still possible for each window of one length, narrowed by arc consistency.
//!
//! A window is a number in base #B, most significant digit first. A stem u is a window less one digit: the windows
//! u·x give the carries in, and the windows w·u the carries out, that must be legal together.

use crate::budget::{Meter, Stop};
use crate::search::bits::Bits;
use crate::system::{CarryId, CarryTable, DigitId};

pub struct Windows<const WORDS: usize> {
    pub digits: usize,
    pub stems: usize,
    carries: usize,
    /// For each digit and carry: the legal carries out, and the carries in for which it is a legal carry out.
    forward: Vec<Bits<WORDS>>,
    backward: Vec<Bits<WORDS>>,
    pub domains: Vec<Bits<WORDS>>,
}

impl<const WORDS: usize> Windows<WORDS> {
    /// Starts each window with the carries that it can lead to at all. `digits[0]` is the digit 0.
    #[inline(always)]
    pub fn new(
        table: &CarryTable,
        digits: &[DigitId],
        memory: usize,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let carries = table.carry_count();
        let count = digits
            .len()
            .checked_pow(memory as u32)
            .filter(|&count| count < 1 << 31)
            .ok_or(Stop::Memory)?;
        meter.tick(4 * count)?;
        meter.reserve(8 * WORDS * (count + count / digits.len() + 2 * digits.len() * carries))?;
        let (mut forward, mut backward) = (Vec::new(), vec![Bits::EMPTY; digits.len() * carries]);
        for (place, &digit) in digits.iter().enumerate() {
            meter.tick(4 * WORDS * carries)?;
            for carry in 0..carries as CarryId {
                forward.push(table.next(digit, carry).iter().copied().collect());
                for &q in table.next(digit, carry) {
                    backward[place * carries + q as usize] =
                        backward[place * carries + q as usize] | Bits::from_iter([carry]);
                }
            }
        }
        let domains = vec![(0..carries as CarryId).collect()];
        let mut this = Self {
            digits: digits.len(),
            stems: count / digits.len(),
            carries,
            forward,
            backward,
            domains,
        };
        for _ in 0..memory {
            let mut longer = Vec::with_capacity(this.domains.len() * this.digits);
            for digit in 0..this.digits {
                for &shorter in &this.domains {
                    meter.tick(WORDS * (1 + shorter.len() / 2))?;
                    longer.push(this.after(digit, shorter));
                }
            }
            this.domains = longer;
        }
        this.domains[0] = this.domains[0] & Bits::from_iter([table.zero_carry()]);
        Ok(this)
    }

    #[inline(always)]
    fn after(&self, digit: usize, carries: Bits<WORDS>) -> Bits<WORDS> {
        carries.iter().fold(Bits::EMPTY, |all, carry| {
            all | self.forward[digit * self.carries + carry as usize]
        })
    }

    /// The carries in for which `carry` is a legal carry out.
    #[inline(always)]
    pub fn before(&self, digit: usize, carry: CarryId) -> Bits<WORDS> {
        self.backward[digit * self.carries + carry as usize]
    }

    #[inline(always)]
    fn incoming(&self, stem: usize) -> &[Bits<WORDS>] {
        &self.domains[stem * self.digits..][..self.digits]
    }

    /// Removes every carry that has no support. False if a window is left with none.
    #[inline(always)]
    pub fn make_consistent(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let mut is_stale = vec![true; self.stems];
        let mut least_sets = Vec::<Bits<WORDS>>::new();
        let mut any_stale = true;
        while std::mem::take(&mut any_stale) {
            meter.tick(self.stems / 8)?;
            for stem in 0..self.stems {
                if !std::mem::take(&mut is_stale[stem]) {
                    continue;
                }
                let mut allowed = self.possible(stem);
                meter.tick(WORDS * self.digits * (2 + allowed.len() / 2))?;
                for digit in 0..self.digits {
                    let domain = self.domains[digit * self.stems + stem];
                    allowed = allowed
                        & domain
                            .iter()
                            .fold(Bits::EMPTY, |all, q| all | self.before(digit, q));
                }
                least_sets.clear();
                for window in stem * self.digits..(stem + 1) * self.digits {
                    let domain = self.domains[window] & allowed;
                    if domain != self.domains[window] {
                        (
                            self.domains[window],
                            is_stale[window % self.stems],
                            any_stale,
                        ) = (domain, true, true);
                    }
                    if !least_sets.iter().any(|set| set.is_within(domain)) {
                        least_sets.retain(|&set| !domain.is_within(set));
                        least_sets.push(domain);
                    }
                }
                meter.tick(WORDS * self.digits * 2 * least_sets.len())?;
                for digit in 0..self.digits {
                    let window = digit * self.stems + stem;
                    let domain = least_sets.iter().fold(self.domains[window], |left, &set| {
                        left & self.after(digit, set)
                    });
                    if domain.is_empty() {
                        return Ok(false);
                    }
                    if domain != self.domains[window] {
                        (
                            self.domains[window],
                            is_stale[window / self.digits],
                            is_stale[stem],
                            any_stale,
                        ) = (domain, true, true, true);
                    }
                }
            }
        }
        Ok(true)
    }

    /// The carries that may come in at this stem.
    #[inline(always)]
    pub fn possible(&self, stem: usize) -> Bits<WORDS> {
        self.incoming(stem)
            .iter()
            .fold(Bits::EMPTY, |all, &domain| all | domain)
    }

    /// The possible carries in that go with every carry out that is left.
    #[inline(always)]
    pub fn harmless(&self, stem: usize) -> Bits<WORDS> {
        (0..self.digits).fold(self.possible(stem), |harmless, digit| {
            self.domains[digit * self.stems + stem]
                .iter()
                .fold(harmless, |left, q| left & self.before(digit, q))
        })
    }

    /// Drops a carry wherever a harmless one is legal as often. Some adders go, but never the last.
    #[inline(always)]
    pub fn drop_needless(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.reserve(16 * WORDS * self.stems)?;
        loop {
            let mut summaries = Vec::with_capacity(self.stems);
            for stem in 0..self.stems {
                meter.tick(3 * WORDS * self.digits)?;
                summaries.push((self.possible(stem), self.harmless(stem)));
            }
            let (mut open, mut narrowed) = (0, 0);
            for window in 0..self.domains.len() {
                meter.tick(1)?;
                let before = self.domains[window];
                if before.lone().is_some() {
                    continue;
                }
                meter.tick(8 * WORDS)?;
                let (digit, possible) = (window / self.stems, summaries[window % self.stems].0);
                let mut domain = before;
                for best in (before & summaries[window / self.digits].1).iter() {
                    if domain.contains(best) {
                        let served = self.before(digit, best);
                        domain = domain
                            .iter()
                            .filter(|&q| {
                                q == best || !(self.before(digit, q) & possible).is_within(served)
                            })
                            .collect();
                    }
                }
                (self.domains[window], open, narrowed) =
                    (domain, open + 1, narrowed + usize::from(domain != before));
            }
            if 50 * narrowed <= open {
                return Ok(());
            }
        }
    }
}
