//! A machine seen through windows of input digits, as tables, circuits and pictures need it.
//!
//! The machine reads from the least significant end, but a window grows to the right. So a window stands for a
//! function: from the state reached just right of it, to the carry out of its first digit. The window is settled,
//! and is a row of the weight function, once that function is constant.

use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::certificate::{Machine, StateId};

/// Counting a table that is known to be too large goes on for this many steps, to give its exact size.
const COUNTING_STEPS: usize = 1 << 30;
/// The most entries of functions that counting holds for one window length.
const COUNTING_ENTRIES: usize = 1 << 26;

/// For each class of states, an index into the machine's carries.
type Function = Vec<u32>;

/// A stage by its columns.
struct Level {
    /// For each digit, the class that it leads to from each class.
    columns: Vec<Vec<u32>>,
    /// For each digit, the distinct classes that it leads to.
    images: Vec<Vec<u32>>,
}

impl Level {
    fn extended(&self, function: &[u32], digit: usize) -> Function {
        self.columns[digit]
            .iter()
            .map(|&class| function[class as usize])
            .collect()
    }

    /// The carry, if one more digit settles the window.
    fn settled(&self, function: &[u32], digit: usize) -> Option<u32> {
        let mut carries = self.images[digit]
            .iter()
            .map(|&class| function[class as usize]);
        carries
            .next()
            .filter(|&first| carries.all(|carry| carry == first))
    }
}

pub struct Windows {
    /// Most significant digit first. The last level settles every window.
    levels: Vec<Level>,
    /// The function of the empty window.
    start: Function,
    width: usize,
}

/// How many rows a table has.
pub struct RowCount {
    pub rows: BigUint,
    /// If not, there are at least so many.
    pub exact: bool,
}

impl Windows {
    pub fn new(machine: &Machine, stages: &[Stage]) -> Self {
        let level = |stage: &Stage| {
            let column = |digit: usize| stage.iter().map(|row| row[digit]).collect();
            let columns: Vec<Vec<u32>> = (0..machine.width).map(column).collect();
            Level {
                images: columns.iter().cloned().map(distinct).collect(),
                columns,
            }
        };
        let start = (0..machine.carries.len() as u32).collect();
        Self {
            levels: stages.iter().rev().map(level).collect(),
            start,
            width: machine.width,
        }
    }

    /// Counts rows without listing them, by merging windows with equal functions.
    pub fn count(&self, limit: &BigUint) -> RowCount {
        let mut open = FxHashMap::from_iter([(self.start.clone(), BigUint::from(1u8))]);
        let (mut rows, mut steps) = (BigUint::zero(), 0);
        for level in &self.levels {
            let (at_least, size) = (
                &rows + open.values().sum::<BigUint>() * self.width,
                level.columns[0].len() + 32,
            );
            let mut longer = FxHashMap::<Function, BigUint>::default();
            for (function, windows) in open {
                for digit in 0..self.width {
                    match level.settled(&function, digit) {
                        Some(_) => rows += &windows,
                        None => {
                            *longer.entry(level.extended(&function, digit)).or_default() += &windows
                        }
                    }
                }
                steps += self.width * size;
                if longer.len() * size > COUNTING_ENTRIES
                    || (steps > COUNTING_STEPS && at_least > *limit)
                {
                    return RowCount {
                        rows: at_least,
                        exact: false,
                    };
                }
            }
            open = longer;
        }
        RowCount { rows, exact: true }
    }

    /// Visits every row in order, with its window (most significant first) and its carry.
    pub fn rows<E>(&self, mut visit: impl FnMut(&[u32], u32) -> Result<(), E>) -> Result<(), E> {
        let (mut functions, mut window) = (vec![self.start.clone()], vec![0]);
        while let (Some(function), Some(&digit)) = (functions.last(), window.last()) {
            let level = &self.levels[window.len() - 1];
            if digit as usize == self.width {
                functions.pop();
                window.pop();
            } else if let Some(carry) = level.settled(function, digit as usize) {
                visit(&window, carry)?;
            } else {
                functions.push(level.extended(function, digit as usize));
                window.push(0);
                continue;
            }
            window.last_mut().into_iter().for_each(|digit| *digit += 1);
        }
        Ok(())
    }

    /// The carries still possible after 0, 1, 2, … digits of a window, until one is left or the digits end.
    pub fn narrowing(&self, window: &[u32]) -> Vec<Vec<u32>> {
        let (mut function, mut sets) = (self.start.clone(), vec![self.start.clone()]);
        for (level, &digit) in self.levels.iter().zip(window) {
            if sets.last().is_some_and(|set| set.len() == 1) {
                break;
            }
            function = level.extended(&function, digit as usize);
            sets.push(distinct(function.clone()));
        }
        sets
    }
}

fn distinct(mut items: Vec<u32>) -> Vec<u32> {
    items.sort_unstable();
    items.dedup();
    items
}

/// One step of the machine unrolled over a window: for each class of states, the class that each digit leads to.
pub type Stage = Vec<Vec<u32>>;

/// The machine unrolled over its memory, least significant digit first. Each stage tells states apart only as far
/// as the digits still to come can. So the first has one class, and the last leads to indices of carries.
pub fn stages(machine: &Machine, memory: usize) -> Result<Vec<Stage>, Stop> {
    let mut meter = Budget::default().start();
    let (mut classes, mut stages) = (
        bytemuck::cast_slice::<_, u32>(&machine.shown).to_vec(),
        Vec::new(),
    );
    for _ in 0..memory.max(1) {
        let (mut numbers, mut stage) = (FxHashMap::<Vec<u32>, u32>::default(), Stage::new());
        let class_of = |targets: &[StateId]| {
            let row = targets.iter().map(|&target| classes[target]).collect();
            *numbers.entry(row).or_insert_with_key(|row| {
                stage.push(row.clone());
                stage.len() as u32 - 1
            })
        };
        classes = machine.next.chunks(machine.width).map(class_of).collect();
        meter.reserve(12 * stage.len() * machine.width)?;
        stages.push(stage);
    }
    stages.reverse();
    Ok(stages)
}

/// A window that needs the whole memory to settle, most significant digit first.
pub fn slowest_window(stages: &[Stage]) -> Vec<u32> {
    let (mut window, mut pair) = (Vec::new(), (0, 0));
    for stage in stages {
        let (first, second) = (&stage[pair.0], &stage[pair.1]);
        // The first stage parts two digits. Every later one keeps their classes apart on one digit.
        let other = |digit: usize| {
            if window.is_empty() {
                first[0]
            } else {
                second[digit]
            }
        };
        let digit = (0..first.len())
            .find(|&digit| first[digit] != other(digit))
            .unwrap_or(0);
        pair = (first[digit] as usize, other(digit) as usize);
        window.push(digit as u32);
    }
    window.reverse();
    window
}
