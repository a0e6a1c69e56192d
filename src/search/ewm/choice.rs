//! The greedy part of `cover`: which carry to take while some list is unmet.

use num_complex::Complex64;

use crate::budget::{Meter, Stop};
use crate::search::Phase2;
use crate::search::geometry::{Geometry, TIE};
use crate::system::{CarryId, CarryTable, DigitId};

/// Lists of carries in one buffer.
#[derive(Default)]
pub struct Lists {
    spans: Vec<(u32, u32)>,
    items: Vec<CarryId>,
}

impl Lists {
    pub fn clear(&mut self) {
        self.spans.clear();
        self.items.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    #[inline]
    pub fn push(&mut self, list: impl Iterator<Item = CarryId>) {
        let start = self.items.len() as u32;
        self.items.extend(list);
        self.spans.push((start, self.items.len() as u32));
    }

    pub fn iter(&self) -> impl Iterator<Item = &[CarryId]> + Clone {
        self.spans
            .iter()
            .map(|&(start, end)| &self.items[start as usize..end as usize])
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&[CarryId]) -> bool) {
        self.spans
            .retain(|&(start, end)| keep(&self.items[start as usize..end as usize]));
    }

    pub fn shortest(&self) -> impl Iterator<Item = CarryId> {
        let least = self.iter().map(<[_]>::len).min();
        self.iter()
            .filter(move |list| Some(list.len()) == least)
            .flatten()
            .copied()
    }

    /// Fills `pool` with the carries that lie in the most lists. `counts` is all zeros before and after.
    pub fn most_frequent(&self, counts: &mut [u32], pool: &mut Vec<CarryId>) {
        let all = || self.iter().flatten().map(|&q| q as usize);
        all().for_each(|q| counts[q] += 1);
        let most = all().map(|q| counts[q]).max().unwrap_or(0);
        pool.extend(
            all()
                .filter(|&q| std::mem::take(&mut counts[q]) == most)
                .map(|q| q as CarryId),
        );
    }
}

/// A rule for the next carry to take. It must depend on nothing but its arguments.
pub trait Choice {
    /// A carry from one of the unmet lists, none of which is empty.
    fn pick(&mut self, digit: DigitId, unmet: &Lists, taken: &[CarryId]) -> CarryId;

    /// Extends `taken` until it meets every list.
    fn complete(
        &mut self,
        digit: DigitId,
        unmet: &mut Lists,
        taken: &mut Vec<CarryId>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        while !unmet.is_empty() {
            meter.tick(8 + 4 * unmet.spans.len())?;
            let carry = self.pick(digit, unmet, taken);
            taken.push(carry);
            unmet.retain(|list| !list.contains(&carry));
        }
        Ok(())
    }
}

/// The paper's methods 2a to 2e.
pub struct PaperChoice {
    method: Phase2,
    /// Carries as complex numbers; for 2d, their norms.
    points: Vec<Complex64>,
    counts: Vec<u32>,
    pool: Vec<CarryId>,
}

impl PaperChoice {
    pub fn new(method: Phase2, table: &CarryTable, geometry: &Geometry) -> Self {
        let point = |carry| {
            if method == Phase2::D {
                geometry.norm(carry).into()
            } else {
                geometry.position(carry)
            }
        };
        let points = table.carries().iter().map(point).collect();
        Self {
            method,
            points,
            counts: vec![0; table.carry_count()],
            pool: Vec::new(),
        }
    }

    fn centroid(&self, carries: &[CarryId]) -> Complex64 {
        carries
            .iter()
            .map(|&q| self.points[q as usize])
            .sum::<Complex64>()
            / carries.len().max(1) as f64
    }
}

impl Choice for PaperChoice {
    fn pick(&mut self, _: DigitId, unmet: &Lists, taken: &[CarryId]) -> CarryId {
        self.pool.clear();
        match self.method {
            Phase2::A => self.pool.extend(unmet.iter().flatten()),
            Phase2::B | Phase2::C | Phase2::D => self.pool.extend(unmet.shortest()),
            Phase2::E => unmet.most_frequent(&mut self.counts, &mut self.pool),
        }
        let centre = match self.method {
            Phase2::A => self.centroid(&self.pool),
            Phase2::B | Phase2::E => self.centroid(taken),
            Phase2::C | Phase2::D => Complex64::default(),
        };
        let square = |q: CarryId| (self.points[q as usize] - centre).norm_sqr();
        let least = self
            .pool
            .iter()
            .map(|&q| square(q))
            .fold(f64::INFINITY, f64::min)
            .sqrt()
            + TIE;
        let tied = self
            .pool
            .iter()
            .copied()
            .filter(|&q| square(q).sqrt() <= least);
        tied.min().unwrap_or(self.pool[0])
    }
}
