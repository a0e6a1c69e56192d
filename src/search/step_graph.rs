//! The legal steps of the hard digits, to be followed both ways by whole sets of carries.

use fixedbitset::FixedBitSet;

use super::exact::{HardDigitId, HardDigits};
use crate::budget::{Meter, Stop};
use crate::system::{CarryId, CarryTable};

/// A set of a graph's carries.
pub type CarrySet = FixedBitSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From carries in to carries out, which is leftwards.
    Forward,
    Backward,
}

impl Direction {
    pub fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

pub struct StepGraph {
    table: CarryTable,
    digits: HardDigits,
    forward: Neighbours,
    backward: Neighbours,
}

/// A list of carries for each hard digit and carry. List n is `carries[bounds[n]..bounds[n + 1]]`.
struct Neighbours {
    bounds: Vec<u32>,
    carries: Vec<CarryId>,
}

impl StepGraph {
    pub fn new(table: CarryTable, meter: &mut Meter) -> Result<Self, Stop> {
        let digits = HardDigits::find(&table, meter)?;
        let mut forward = Neighbours::new();
        let mut backward = Neighbours::new();
        let mut carries_in = vec![Vec::new(); table.carry_count()];
        for digit in HardDigitId::all(digits.count()) {
            for carry_in in table.carry_ids() {
                let carries_out = table.carries_out(digits.input_digit(digit), carry_in);
                forward.push(carries_out, meter)?;
                for &carry_out in carries_out {
                    carries_in[carry_out].push(carry_in);
                }
            }
            for list in &mut carries_in {
                backward.push(list, meter)?;
                list.clear();
            }
        }
        Ok(Self {
            table,
            digits,
            forward,
            backward,
        })
    }

    pub fn table(&self) -> &CarryTable {
        &self.table
    }

    pub fn hard_digits(&self) -> &HardDigits {
        &self.digits
    }

    pub fn digit_count(&self) -> usize {
        self.digits.count()
    }

    pub fn carry_count(&self) -> usize {
        self.table.carry_count()
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes() + 2 * 4 * (self.forward.bounds.len() + self.forward.carries.len())
    }

    /// The steps that it takes to go through one set.
    pub fn steps_per_set(&self) -> usize {
        2 + self.carry_count() / 128
    }

    pub fn bytes_per_set(&self) -> usize {
        size_of::<CarrySet>() + 16 * self.carry_count().div_ceil(128)
    }

    pub fn empty_set(&self) -> CarrySet {
        CarrySet::with_capacity(self.carry_count())
    }

    pub fn set_of(&self, carry: CarryId) -> CarrySet {
        let mut set = self.empty_set();
        set.insert(carry.index());
        set
    }

    #[inline]
    pub fn neighbours(&self, direction: Direction, digit: HardDigitId, of: CarryId) -> &[CarryId] {
        let lists = match direction {
            Direction::Forward => &self.forward,
            Direction::Backward => &self.backward,
        };
        let list = digit.index() * self.carry_count() + of.index();
        &lists.carries[lists.bounds[list] as usize..lists.bounds[list + 1] as usize]
    }

    /// Makes `image` the neighbours of the set's members. Returns the steps that this took.
    pub fn follow(
        &self,
        direction: Direction,
        digit: HardDigitId,
        set: &CarrySet,
        image: &mut CarrySet,
    ) -> usize {
        image.clear();
        let mut steps = self.steps_per_set();
        for carry in set.ones() {
            let neighbours = self.neighbours(direction, digit, CarryId::new(carry));
            steps += 2 + neighbours.len() / 2;
            for neighbour in neighbours {
                image.insert(neighbour.index());
            }
        }
        steps
    }
}

impl Neighbours {
    fn new() -> Self {
        Self {
            bounds: vec![0],
            carries: Vec::new(),
        }
    }

    fn push(&mut self, list: &[CarryId], meter: &mut Meter) -> Result<(), Stop> {
        meter.tick(3)?;
        meter.reserve(4 * (1 + list.len()))?;
        self.carries.extend_from_slice(list);
        let end = u32::try_from(self.carries.len()).map_err(|_| Stop::Memory)?;
        self.bounds.push(end);
        Ok(())
    }
}
