//! Checks that every step of a complete weight table writes a digit of the alphabet.
//!
//! The carries that can enter the row w·u are those of the rows that begin with u, or that of the
//! one row with which u begins. With a delay t, the step between two rows belongs to the digit t
//! places after w. If the row is too short to hold that digit, each way to go on is tried.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::window_tree::{NodeId, WindowTree};
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::certificate::step::StepArithmetic;
use crate::system::{CarryId, Conversion, DigitId};

/// For some carries, a row that has each.
type RowsByCarry = BTreeMap<CarryId, NodeId>;

/// Two rows at neighbouring positions, which together write something that is no digit.
#[derive(Clone)]
pub struct IllegalStep {
    pub left: NodeId,
    pub right: NodeId,
    pub written: Element,
}

/// The illegal steps that one row takes part in.
struct Faults {
    count: usize,
    first: IllegalStep,
}

pub struct TableSteps<'a> {
    pub conversion: &'a Conversion,
    pub delay: usize,
    pub tree: &'a WindowTree,
    pub carries: &'a [Element],
    /// The digits of each class, under the digit that stands for it in the tree.
    pub classes: &'a BTreeMap<DigitId, Vec<DigitId>>,
}

impl TableSteps<'_> {
    /// The row that is in the most illegal steps, and one of those. One altered row also spoils its
    /// sound neighbours, but it alone is in every illegal step.
    pub fn worst_row(&self, meter: &mut Meter) -> Result<Option<(NodeId, IllegalStep)>, Stop> {
        let faults = self.faults_by_row(meter)?.into_iter();
        let blame = |(row, faults): &(NodeId, Faults)| (faults.count, *row == faults.first.left);
        let worst = faults.rev().max_by_key(blame);
        Ok(worst.map(|(row, faults)| (row, faults.first)))
    }

    fn faults_by_row(&self, meter: &mut Meter) -> Result<BTreeMap<NodeId, Faults>, Stop> {
        let arithmetic = StepArithmetic::new(self.conversion);
        let rows_below = self.rows_below_inner_nodes(meter)?;
        let all_digits: Vec<_> = self.classes.values().flatten().copied().collect();
        let mut faults = BTreeMap::new();
        for (left, carry_out) in self.tree.rows() {
            let carry_out = arithmetic.scale(&self.carries[carry_out]);
            for (rest, class) in self.continuations(left, meter)? {
                let digits = class.map_or(&all_digits, |class| &self.classes[&class]);
                let as_row = self.tree.carry(rest).map(|carry| (carry, rest));
                let below = rows_below.get(&rest).into_iter().flatten();
                let below = below.map(|(&carry, &row)| (carry, row));
                for (carry_in, right) in as_row.into_iter().chain(below) {
                    meter.tick(10 * digits.len())?;
                    let carry_in = &self.carries[carry_in];
                    let write = |&digit| arithmetic.written(digit, carry_in, &carry_out);
                    let mut written = digits.iter().map(write);
                    if let Some(written) = written.find(|it| !arithmetic.is_in_alphabet(it)) {
                        let step = IllegalStep {
                            left,
                            right,
                            written,
                        };
                        record(&mut faults, &step);
                    }
                }
            }
        }
        Ok(faults)
    }

    /// The nodes under which the right neighbours of a row lie, each with the class of the digit
    /// whose step lies between them. That is `None` where neither row reaches the digit.
    fn continuations(
        &self,
        row: NodeId,
        meter: &mut Meter,
    ) -> Result<Vec<(NodeId, Option<DigitId>)>, Stop> {
        let window = self.tree.window(row);
        let rest = self.tree.descend(window[1..].iter().copied());
        if let Some(&class) = window.get(self.delay) {
            return Ok(vec![(rest, Some(class))]);
        }
        let mut found = Vec::new();
        let mut unfinished = vec![(rest, window.len() - 1)];
        while let Some((node, length)) = unfinished.pop() {
            meter.tick(8 * self.classes.len())?;
            if self.tree.carry(node).is_some() {
                found.push((node, None));
                continue;
            }
            for &class in self.classes.keys() {
                let child = self.tree.child(node, class);
                let child = child.expect("the table is complete");
                if length + 1 == self.delay {
                    found.push((child, Some(class)));
                } else {
                    unfinished.push((child, length + 1));
                }
            }
        }
        Ok(found)
    }

    /// For each node that is no row, the carries of the rows below it.
    fn rows_below_inner_nodes(
        &self,
        meter: &mut Meter,
    ) -> Result<FxHashMap<NodeId, RowsByCarry>, Stop> {
        let mut rows_below = FxHashMap::<NodeId, RowsByCarry>::default();
        for (row, carry) in self.tree.rows() {
            for (ancestor, _) in self.tree.edges_above(row) {
                meter.tick(8)?;
                let rows = rows_below.entry(ancestor).or_default();
                if rows.contains_key(&carry) {
                    // Then every node above has this carry too.
                    break;
                }
                rows.insert(carry, row);
            }
        }
        Ok(rows_below)
    }
}

fn record(faults: &mut BTreeMap<NodeId, Faults>, step: &IllegalStep) {
    for row in [step.left, step.right] {
        let first = step.clone();
        let of_row = faults.entry(row).or_insert(Faults { count: 0, first });
        of_row.count += 1;
    }
}
