//! Verifies a weight function that is given as a table, as the paper's authors save it. A row gives
//! a window of input digits, most significant first, and the carry out of its first digit.
//!
//! The table is a parallel conversion if three things hold.
//!
//! 1. Every input begins with the window of exactly one row.
//! 2. Zeros get the carry 0.
//! 3. Every step writes a digit of the alphabet. The carries that can enter the row w·u are those
//!    of the rows that begin with u, or that of the one row with which u begins.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::verdict::Verdict;
use super::window_tree::{NodeId, WindowTree};
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::certificate::error::{VerifyError, require};
use crate::certificate::passes::Passes;
use crate::certificate::step::StepArithmetic;
use crate::system::{CarryId, Conversion, DigitId, digit_ids};

/// Rows are gathered one by one, and then verified.
pub struct WeightTable<'a> {
    conversion: &'a Conversion,
    input_ids: FxHashMap<&'a Element, DigitId>,
    carries: Vec<Element>,
    carry_ids: FxHashMap<Element, CarryId>,
    tree: WindowTree,
}

/// For some carries, a row that has each.
type RowsByCarry = BTreeMap<CarryId, NodeId>;

/// Two rows at neighbouring positions, which together write something that is no digit.
#[derive(Clone)]
struct IllegalStep {
    left: NodeId,
    right: NodeId,
    written: Element,
}

/// The illegal steps that one row takes part in.
struct Faults {
    count: usize,
    first: IllegalStep,
}

impl<'a> WeightTable<'a> {
    pub fn new(conversion: &'a Conversion) -> Self {
        Self {
            conversion,
            input_ids: digit_ids(&conversion.input),
            carries: Vec::new(),
            carry_ids: FxHashMap::default(),
            tree: WindowTree::new(),
        }
    }

    /// Takes the row on `line`. Its window is most significant first.
    pub fn insert(
        &mut self,
        line: u64,
        window: &[Element],
        carry: &Element,
    ) -> Result<(), VerifyError> {
        let mut digits = Vec::with_capacity(window.len());
        for digit in window {
            let Some(&id) = self.input_ids.get(digit) else {
                let cause = format!("line {line}: {digit} is not an input digit of the system");
                return Err(VerifyError::Wrong(cause));
            };
            digits.push(id);
        }
        let carry_id = *self.carry_ids.entry(carry.clone()).or_insert_with(|| {
            self.carries.push(carry.clone());
            CarryId::new(self.carries.len() - 1)
        });
        let inserted = self.tree.insert(&digits, carry_id, line);
        inserted.map_err(|shorter| {
            VerifyError::Wrong(format!(
                "line {line}: the row q({}) = {carry} overlaps the row on line {}: \
                 both are for inputs that begin ({})",
                self.spell(&digits),
                self.tree.line(shorter),
                self.spell(&self.tree.window(shorter))
            ))
        })
    }

    pub fn row_count(&self) -> usize {
        self.tree.rows().count()
    }

    pub fn verify(&self, meter: &mut Meter) -> Result<Verdict, VerifyError> {
        self.check_complete()?;
        self.check_zeros()?;
        self.check_steps(meter)?;
        let conversion = &self.conversion;
        let passes = Passes::find(&conversion.alphabet, &[&conversion.input], meter)?;
        let passes = passes.map(|passes| passes.count());
        let lengths = self.tree.rows().map(|(row, _)| self.tree.window(row).len());
        let memory = lengths.max().expect("a complete table has a row");
        Ok(Verdict::Adder {
            memory,
            states: None,
            passes,
            anticipation: conversion.anticipation,
            locality: 1 + passes.unwrap_or(1) * memory.max(conversion.anticipation),
        })
    }

    fn check_complete(&self) -> Result<(), VerifyError> {
        let Some((node, digit)) = self.tree.gap(self.conversion.input.len()) else {
            return Ok(());
        };
        let mut window = self.tree.window(node);
        window.push(digit);
        let advice = match node {
            NodeId::ROOT => "; if it is for fewer input digits, give them as `input`",
            _ => "",
        };
        Err(VerifyError::Wrong(format!(
            "the table has a gap: a row is missing for the window ({}){advice}",
            self.spell(&window)
        )))
    }

    fn check_zeros(&self) -> Result<(), VerifyError> {
        let zeros = std::iter::repeat(self.conversion.zero_digit());
        let row = self.tree.descend(zeros);
        require(
            self.carry_of(row).is_zero(),
            format_args!(
                "the row {} fails: a string of zeros must get the carry 0",
                self.describe(row)
            ),
        )?;
        Ok(())
    }

    fn check_steps(&self, meter: &mut Meter) -> Result<(), VerifyError> {
        let faults = self.faults_by_row(meter)?;
        // One altered row also spoils its sound neighbours, but it alone is in every illegal step.
        let blame = |&(&row, faults): &(&NodeId, &Faults)| (faults.count, row == faults.first.left);
        let Some((&row, faults)) = faults.iter().rev().max_by_key(blame) else {
            return Ok(());
        };
        let step = &faults.first;
        let (side, neighbour) = if row == step.left {
            ("right", step.right)
        } else {
            ("left", step.left)
        };
        Err(VerifyError::Wrong(format!(
            "the row {} fails: with the row {} one position to its {side}, \
             the digit {} is written, which is not in the alphabet",
            self.describe(row),
            self.describe(neighbour),
            step.written
        )))
    }

    fn faults_by_row(&self, meter: &mut Meter) -> Result<BTreeMap<NodeId, Faults>, Stop> {
        let arithmetic = StepArithmetic::new(self.conversion);
        let rows_below = self.rows_below_inner_nodes(meter)?;
        let mut faults = BTreeMap::new();
        for (left, carry_out) in self.tree.rows() {
            let window = self.tree.window(left);
            let carry_out = arithmetic.scale(&self.carries[carry_out]);
            let rest = self.tree.descend(window[1..].iter().copied());
            let as_row = self.tree.carry(rest).map(|carry| (carry, rest));
            let below = rows_below.get(&rest).into_iter().flatten();
            for (carry_in, right) in as_row.into_iter().chain(below.map(|(&q, &row)| (q, row))) {
                meter.tick(10)?;
                let written = arithmetic.written(window[0], &self.carries[carry_in], &carry_out);
                if arithmetic.is_in_alphabet(&written) {
                    continue;
                }
                let step = IllegalStep {
                    left,
                    right,
                    written,
                };
                for row in [left, right] {
                    let first = step.clone();
                    faults
                        .entry(row)
                        .or_insert(Faults { count: 0, first })
                        .count += 1;
                }
            }
        }
        Ok(faults)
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

    fn carry_of(&self, row: NodeId) -> &Element {
        &self.carries[self.tree.carry(row).expect("the node is a row")]
    }

    fn spell(&self, window: &[DigitId]) -> String {
        let spelling = |&digit: &DigitId| self.conversion.input[digit].to_string();
        window.iter().map(spelling).collect::<Vec<_>>().join(", ")
    }

    fn describe(&self, row: NodeId) -> String {
        let window = self.spell(&self.tree.window(row));
        let line = self.tree.line(row);
        format!("q({window}) = {} on line {line}", self.carry_of(row))
    }
}
