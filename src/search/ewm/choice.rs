//! The greedy part of a cover: which carry to take next, while some list of legal carries out has
//! no member among those taken. The paper's methods 2a to 2e differ only in this.

use num_complex::Complex64;

use crate::budget::{Meter, Stop};
use crate::search::geometry::{Geometry, TIE};
use crate::search::options::Phase2;
use crate::system::{CarryId, CarryTable, DigitId};

/// Lists of carries in one buffer.
#[derive(Default)]
pub struct UnmetLists {
    ranges: Vec<ListRange>,
    carries: Vec<CarryId>,
}

#[derive(Clone, Copy)]
struct ListRange {
    start: u32,
    end: u32,
}

impl ListRange {
    #[inline]
    fn of(self, carries: &[CarryId]) -> &[CarryId] {
        &carries[self.start as usize..self.end as usize]
    }
}

impl UnmetLists {
    pub fn clear(&mut self) {
        self.ranges.clear();
        self.carries.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    #[inline]
    pub fn push(&mut self, list: impl Iterator<Item = CarryId>) {
        let start = self.carries.len() as u32;
        self.carries.extend(list);
        let end = self.carries.len() as u32;
        self.ranges.push(ListRange { start, end });
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&[CarryId]) -> bool) {
        self.ranges.retain(|range| keep(range.of(&self.carries)));
    }

    fn lists(&self) -> impl Iterator<Item = &[CarryId]> {
        self.ranges.iter().map(|range| range.of(&self.carries))
    }

    /// The members of all lists, with repeats.
    fn members(&self) -> impl Iterator<Item = CarryId> {
        self.lists().flatten().copied()
    }

    /// The members of the shortest lists, with repeats.
    pub fn members_of_shortest(&self) -> impl Iterator<Item = CarryId> {
        let least = self.lists().map(<[_]>::len).min();
        let shortest = self.lists().filter(move |list| Some(list.len()) == least);
        shortest.flatten().copied()
    }

    /// Adds to `found` the carries that lie in the most lists. `counts` has a zero for each carry,
    /// before and after.
    fn most_frequent(&self, counts: &mut [u32], found: &mut Vec<CarryId>) {
        let mut most = 0;
        for carry in self.members() {
            counts[carry] += 1;
            most = most.max(counts[carry]);
        }
        for carry in self.members() {
            if std::mem::take(&mut counts[carry]) == most {
                found.push(carry);
            }
        }
    }
}

/// A rule for the next carry to take. It must depend on nothing but its arguments.
pub trait Choice {
    /// A carry from one of the unmet lists. There is at least one list, and none is empty.
    fn pick(&mut self, digit: DigitId, unmet: &UnmetLists, taken: &[CarryId]) -> CarryId;

    /// Extends `taken` until it meets every list.
    fn meet_all(
        &mut self,
        digit: DigitId,
        unmet: &mut UnmetLists,
        taken: &mut Vec<CarryId>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        while !unmet.is_empty() {
            meter.tick(8 + 4 * unmet.ranges.len())?;
            let carry = self.pick(digit, unmet, taken);
            taken.push(carry);
            unmet.retain(|list| !list.contains(&carry));
        }
        Ok(())
    }
}

/// The paper's methods. Each names some eligible carries and a centre, and takes the eligible carry
/// that is nearest to the centre.
pub struct PaperChoice {
    method: Phase2,
    /// The carries as complex numbers. For 2d they are the norms, so that nearest to 0 means least.
    points: Vec<Complex64>,

    // Buffers that each pick reuses.
    counts: Vec<u32>,
    eligible: Vec<CarryId>,
}

impl PaperChoice {
    pub fn new(method: Phase2, table: &CarryTable, geometry: &Geometry) -> Self {
        let point = |carry| match method {
            Phase2::D => geometry.norm(carry).into(),
            Phase2::A | Phase2::B | Phase2::C | Phase2::E => geometry.position(carry),
        };
        Self {
            method,
            points: table.carries().iter().map(point).collect(),
            counts: vec![0; table.carry_count()],
            eligible: Vec::new(),
        }
    }

    /// The centroid of no carries is 0.
    fn centroid(&self, carries: &[CarryId]) -> Complex64 {
        let sum: Complex64 = carries.iter().map(|&carry| self.points[carry]).sum();
        sum / carries.len().max(1) as f64
    }

    /// The paper leaves ties open. They go to the carry with the least coordinates.
    fn nearest_eligible(&self, centre: Complex64) -> CarryId {
        let eligible = self.eligible.iter().copied();
        let squared_distance = |carry: CarryId| (self.points[carry] - centre).norm_sqr();
        let least = eligible
            .clone()
            .map(squared_distance)
            .fold(f64::INFINITY, f64::min);
        let reach = least.sqrt() + TIE;
        let nearest = eligible.filter(|&carry| squared_distance(carry).sqrt() <= reach);
        // If the floats have overflowed, no carry is nearest, and any eligible one will do.
        nearest.min().unwrap_or(self.eligible[0])
    }
}

impl Choice for PaperChoice {
    fn pick(&mut self, _: DigitId, unmet: &UnmetLists, taken: &[CarryId]) -> CarryId {
        self.eligible.clear();
        match self.method {
            Phase2::A => self.eligible.extend(unmet.members()),
            Phase2::B | Phase2::C | Phase2::D => self.eligible.extend(unmet.members_of_shortest()),
            Phase2::E => unmet.most_frequent(&mut self.counts, &mut self.eligible),
        }
        let centre = match self.method {
            Phase2::A => self.centroid(&self.eligible),
            Phase2::B | Phase2::E => self.centroid(taken),
            Phase2::C | Phase2::D => Complex64::ZERO,
        };
        self.nearest_eligible(centre)
    }
}
