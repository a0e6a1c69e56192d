//! The paper's weight function of a machine: the shortest windows that decide the carry.
//!
//! The machine reads from the least significant end, but a window grows to the right. So a window
//! stands for a function: from the class of the state reached just right of it, to the carry out of
//! its first digit. The window is *settled*, and is a row of the weight function, once that
//! function is constant. Until then it is *open*.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::id_list::IdList;
use super::unrolled::{Stage, StateClassId, UnrolledMachine};
use crate::budget::{Meter, Stop};
use crate::system::{CarryId, DigitId};

/// Counting a table that is known to be too large goes on for this many steps, which take seconds,
/// so that the refusal can give its exact size.
const MAX_COUNTING_STEPS: usize = 1 << 30;

/// The most entries of functions that counting holds for one length of window: 256 MiB.
const MAX_COUNTING_ENTRIES: usize = 1 << 26;

/// What a function costs beyond its own entries: its slot in a hash table, and its count.
const OVERHEAD_ENTRIES: usize = 32;

/// The function that a window stands for.
type CarryByClass = IdList<CarryId>;

/// What one digit does at one stage.
struct Column {
    /// For each class, the class that the digit leads to.
    targets: Vec<StateClassId>,
    distinct_targets: Vec<StateClassId>,
}

impl Column {
    fn new(stage: &Stage, digit: DigitId) -> Self {
        let targets: Vec<_> = stage.rows.iter().map(|row| row[digit]).collect();
        Self {
            distinct_targets: distinct(&targets),
            targets,
        }
    }

    /// The function of a window, once this digit is added on its right.
    fn extend(&self, function: &CarryByClass) -> CarryByClass {
        let targets = self.targets.iter();
        IdList(targets.map(|&class| function.0[class]).collect())
    }

    /// The carry, if this digit settles the window.
    fn settle(&self, function: &CarryByClass) -> Option<CarryId> {
        let first = function.0[self.distinct_targets[0]];
        let mut others = self.distinct_targets[1..].iter();
        let is_constant = others.all(|&class| function.0[class] == first);
        is_constant.then_some(first)
    }
}

/// How many rows a table has.
pub struct RowCount {
    pub rows: BigUint,
    /// If not, there are at least so many.
    pub is_exact: bool,
}

pub struct WeightFunction {
    /// By place in the window, most significant first, and then by digit. The last place settles
    /// every window.
    columns: Vec<Vec<Column>>,
    /// The function of the empty window.
    identity: CarryByClass,
    digit_count: usize,
}

impl WeightFunction {
    pub fn new(machine: &UnrolledMachine) -> Self {
        let mut columns = Vec::new();
        for stage in machine.stages.iter().rev() {
            let digits = DigitId::all(machine.digit_count);
            columns.push(digits.map(|digit| Column::new(stage, digit)).collect());
        }
        Self {
            columns,
            identity: IdList(CarryId::all(machine.carry_count).collect()),
            digit_count: machine.digit_count,
        }
    }

    /// The count is exact unless it is above `limit`.
    pub fn count_rows(&self, limit: u64, meter: &mut Meter) -> Result<RowCount, Stop> {
        let count = self.count_by_merging(&limit.into(), meter)?;
        if count.is_exact || count.rows > limit.into() {
            return Ok(count);
        }
        // There are too many different functions to hold.
        self.count_one_by_one(limit, meter)
    }

    /// Counts rows without listing them: open windows with equal functions have equally many rows
    /// below them, so only their number is kept.
    fn count_by_merging(&self, limit: &BigUint, meter: &mut Meter) -> Result<RowCount, Stop> {
        let mut open = FxHashMap::from_iter([(self.identity.clone(), BigUint::one())]);
        let mut rows = BigUint::zero();
        let mut steps = 0;
        for columns in &self.columns {
            let at_least = &rows + open.values().sum::<BigUint>() * self.digit_count;
            let function_size = columns[0].targets.len() + OVERHEAD_ENTRIES;
            let mut longer = FxHashMap::<CarryByClass, BigUint>::default();
            for (function, windows) in open {
                for column in columns {
                    match column.settle(&function) {
                        Some(_) => rows += &windows,
                        None => *longer.entry(column.extend(&function)).or_default() += &windows,
                    }
                }
                meter.tick(self.digit_count * function_size)?;
                steps += self.digit_count * function_size;
                let holds_too_much = longer.len() * function_size > MAX_COUNTING_ENTRIES;
                let takes_too_long = steps > MAX_COUNTING_STEPS && at_least > *limit;
                if holds_too_much || takes_too_long {
                    return Ok(RowCount {
                        rows: at_least,
                        is_exact: false,
                    });
                }
            }
            open = longer;
        }
        Ok(RowCount {
            rows,
            is_exact: true,
        })
    }

    fn count_one_by_one(&self, limit: u64, meter: &mut Meter) -> Result<RowCount, Stop> {
        let mut rows = self.rows();
        let mut count = 0;
        while count <= limit && rows.next_row().is_some() {
            meter.tick(self.columns.len())?;
            count += 1;
        }
        Ok(RowCount {
            rows: count.into(),
            is_exact: count <= limit,
        })
    }

    /// Every row, in the order of the digits.
    pub fn rows(&self) -> RowCursor<'_> {
        let empty_window = OpenWindow {
            function: self.identity.clone(),
            untried_digits: 0..self.digit_count,
        };
        RowCursor {
            columns: &self.columns,
            window: Vec::new(),
            open: vec![empty_window],
        }
    }

    /// The carries still possible after 0, 1, 2, … digits of a window, until one is left or the
    /// digits end. Each set is sorted.
    pub fn narrowing(&self, window: &[DigitId]) -> Vec<Vec<CarryId>> {
        let mut function = self.identity.clone();
        let mut sets = vec![distinct(&function.0)];
        for (columns, &digit) in self.columns.iter().zip(window) {
            if sets.last().is_some_and(|set| set.len() == 1) {
                break;
            }
            function = columns[digit].extend(&function);
            sets.push(distinct(&function.0));
        }
        sets
    }
}

/// A walk through the tree of windows, depth first.
pub struct RowCursor<'a> {
    columns: &'a [Vec<Column>],
    window: Vec<DigitId>,
    /// The prefixes of `window` that are open, from the empty one up.
    open: Vec<OpenWindow>,
}

struct OpenWindow {
    function: CarryByClass,
    untried_digits: Range<usize>,
}

impl RowCursor<'_> {
    /// A settled window, most significant digit first, and its carry.
    #[inline]
    pub fn next_row(&mut self) -> Option<(&[DigitId], CarryId)> {
        loop {
            let length = self.open.len().checked_sub(1)?;
            let prefix = &mut self.open[length];
            let Some(digit) = prefix.untried_digits.next().map(DigitId::new) else {
                self.open.pop();
                continue;
            };
            self.window.truncate(length);
            self.window.push(digit);
            let columns = &self.columns[length];
            if let Some(carry) = columns[digit].settle(&prefix.function) {
                return Some((&self.window, carry));
            }
            let function = columns[digit].extend(&prefix.function);
            self.open.push(OpenWindow {
                function,
                untried_digits: 0..columns.len(),
            });
        }
    }
}

fn distinct<Id: Copy + Ord>(ids: &[Id]) -> Vec<Id> {
    let mut sorted = ids.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    sorted
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::input::Description;

    /// Only huge tables are counted one by one, so no test of the command gets there.
    #[test]
    fn both_ways_of_counting_agree() {
        let budget = Budget::default();
        let system = r#"{"base": "2", "alphabet": "-1..1", "phase1": "1d"}"#;
        let job = Description::from_json(system).unwrap().job().unwrap();
        let certificate = job.solve(&budget).certificate.unwrap();
        let meter = &mut budget.start();
        let unrolled = UnrolledMachine::new(certificate.proof.machines()[0], 2, meter).unwrap();
        let function = WeightFunction::new(&unrolled);

        let found = |count: Result<RowCount, Stop>| count.map(|it| (it.rows, it.is_exact));
        let merged = function.count_by_merging(&13u8.into(), meter);
        assert_eq!(found(merged), Ok((13u8.into(), true)));
        let listed = function.count_one_by_one(13, meter);
        assert_eq!(found(listed), Ok((13u8.into(), true)));
        let cut_short = function.count_one_by_one(5, meter);
        assert_eq!(found(cut_short), Ok((6u8.into(), false)));
    }
}
