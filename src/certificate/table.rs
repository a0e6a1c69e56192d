//! Checks a weight function given as a table: for each window of input digits, the carry out of its first digit.
//!
//! The windows must form a complete prefix code, so that every input finds exactly one row. The carries that can
//! enter the row w·u are then those of the rows that begin with u, or of the one row that u begins with.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::addition::numbered;
use super::{Passes, Verdict, VerifyError};
use crate::algebra::Element;
use crate::budget::Meter;
use crate::system::Conversion;

/// Rows are gathered one by one, and then verified.
pub struct WeightTable<'a> {
    conversion: &'a Conversion,
    input_numbers: FxHashMap<&'a Element, u32>,
    carries: Vec<Element>,
    carry_numbers: FxHashMap<Element, u32>,
    /// The tree of windows, most significant digit first. A node comes after its parent, and node 0 is the root.
    nodes: Vec<Node>,
    children: FxHashMap<(u32, u32), u32>,
}

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    digit: u32,
    child_count: u32,
    /// The line of the row that made this node.
    line: u64,
    /// The carry, where the node is a row.
    carry: Option<u32>,
}

fn wrong<T>(why: String) -> Result<T, VerifyError> {
    Err(VerifyError::Wrong(why))
}

impl<'a> WeightTable<'a> {
    pub fn new(conversion: &'a Conversion) -> Self {
        Self {
            conversion,
            input_numbers: numbered(&conversion.input),
            carries: Vec::new(),
            carry_numbers: FxHashMap::default(),
            nodes: vec![Node {
                parent: 0,
                digit: 0,
                child_count: 0,
                line: 0,
                carry: None,
            }],
            children: FxHashMap::default(),
        }
    }

    /// Takes the row on `line`. Its window is most significant first.
    pub fn insert(
        &mut self,
        line: u64,
        window: &[Element],
        carry: &Element,
    ) -> Result<(), VerifyError> {
        let known = self.nodes.len();
        let mut at = 0;
        for digit in window {
            let Some(&digit) = self.input_numbers.get(digit) else {
                return wrong(format!(
                    "line {line}: {digit} is not an input digit of the system"
                ));
            };
            if self.nodes[at as usize].carry.is_some() {
                break;
            }
            at = *self.children.entry((at, digit)).or_insert_with(|| {
                self.nodes[at as usize].child_count += 1;
                self.nodes.push(Node {
                    parent: at,
                    digit,
                    child_count: 0,
                    line,
                    carry: None,
                });
                self.nodes.len() as u32 - 1
            });
        }
        if self.nodes.len() == known {
            let window: Vec<_> = window.iter().map(ToString::to_string).collect();
            return wrong(format!(
                "line {line}: the row q({}) = {carry} overlaps the row on line {}: both are for inputs that begin ({})",
                window.join(", "),
                self.nodes[at as usize].line,
                self.spell(at)
            ));
        }
        let number = *self.carry_numbers.entry(carry.clone()).or_insert_with(|| {
            self.carries.push(carry.clone());
            self.carries.len() as u32 - 1
        });
        self.nodes[at as usize].carry = Some(number);
        Ok(())
    }

    pub fn row_count(&self) -> usize {
        self.rows().count()
    }

    pub fn verify(&self, meter: &mut Meter) -> Result<Verdict, VerifyError> {
        self.check_complete()?;
        let zeros = self.descend(std::iter::repeat(self.conversion.zero_digit() as u32));
        if self.nodes[zeros as usize]
            .carry
            .is_some_and(|carry| !self.carries[carry as usize].is_zero())
        {
            return wrong(format!(
                "the row {} fails: a string of zeros must get the carry 0",
                self.describe(zeros)
            ));
        }
        self.check_steps(meter)?;
        let passes = Passes::find(&self.conversion.alphabet, &self.conversion.input, meter)?;
        let memory = self
            .rows()
            .map(|(row, _)| self.window(row).len())
            .max()
            .unwrap_or(0);
        Ok(Verdict::Adder {
            memory,
            states: None,
            passes: passes.map(|passes| passes.count()),
        })
    }

    fn check_complete(&self) -> Result<(), VerifyError> {
        let width = self.conversion.input.len() as u32;
        for (at, _) in (0..)
            .zip(&self.nodes)
            .filter(|(_, node)| node.carry.is_none() && node.child_count < width)
        {
            if let Some(digit) = (0..width).find(|&digit| !self.children.contains_key(&(at, digit)))
            {
                let (start, digit) = (self.spell(at), &self.conversion.input[digit as usize]);
                let comma = if at == 0 { "" } else { ", " };
                let mend = if at == 0 {
                    "; if it is for fewer input digits, give them as `input`"
                } else {
                    ""
                };
                return wrong(format!(
                    "the table has a gap: a row is missing for the window ({start}{comma}{digit}){mend}"
                ));
            }
        }
        Ok(())
    }

    fn check_steps(&self, meter: &mut Meter) -> Result<(), VerifyError> {
        // For each inner node, the carries below it, each with one row that has it.
        let mut below = FxHashMap::<u32, BTreeMap<u32, u32>>::default();
        for (row, carry) in self.rows() {
            for ancestor in self.ancestry(row).skip(1).chain([0]) {
                meter.tick(8)?;
                if *below
                    .entry(ancestor)
                    .or_default()
                    .entry(carry)
                    .or_insert(row)
                    != row
                {
                    break;
                }
            }
        }
        let (entering, alphabet) = (
            self.conversion.entering(),
            FxHashSet::from_iter(&self.conversion.alphabet),
        );
        let times_base = self.conversion.ring.multiplier(&self.conversion.base);
        // For each row, how many failed steps it takes part in, and the first of them.
        let mut failures = BTreeMap::<u32, (usize, (u32, u32, Element))>::new();
        for (row, carry) in self.rows() {
            let window = self.window(row);
            let rest =
                &entering[window[0] as usize] - &times_base.apply(&self.carries[carry as usize]);
            let right = self.descend(window[1..].iter().copied());
            let single = self.nodes[right as usize].carry.map(|carry| (carry, right));
            let several = below
                .get(&right)
                .into_iter()
                .flatten()
                .map(|(&carry, &row)| (carry, row));
            for (carry_in, neighbour) in single.into_iter().chain(several) {
                meter.tick(10)?;
                let written = &rest + &self.carries[carry_in as usize];
                if !alphabet.contains(&written) {
                    for party in [row, neighbour] {
                        failures
                            .entry(party)
                            .or_insert_with(|| (0, (row, neighbour, written.clone())))
                            .0 += 1;
                    }
                }
            }
        }
        // One altered row also spoils its sound neighbours, but it alone is in every failed step.
        match failures
            .iter()
            .rev()
            .max_by_key(|&(&party, (count, step))| (count, party == step.0))
        {
            None => Ok(()),
            Some((&party, (_, (row, neighbour, written)))) => {
                let (side, other) = if party == *row {
                    ("right", neighbour)
                } else {
                    ("left", row)
                };
                wrong(format!(
                    "the row {} fails: with the row {} one position to its {side}, the digit {written} is written, \
                     which is not in the alphabet",
                    self.describe(party),
                    self.describe(*other)
                ))
            }
        }
    }

    /// Each row's node and carry.
    fn rows(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..)
            .zip(&self.nodes)
            .filter_map(|(at, node)| Some((at, node.carry?)))
    }

    /// Follows digits from the root until they end or reach a row.
    fn descend(&self, mut digits: impl Iterator<Item = u32>) -> u32 {
        let child = |&at: &u32| self.children.get(&(at, digits.next()?)).copied();
        std::iter::successors(Some(0), child).last().unwrap_or(0)
    }

    /// A node and those above it, without the root.
    fn ancestry(&self, at: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(at), |&at| Some(self.nodes[at as usize].parent))
            .take_while(|&at| at != 0)
    }

    fn window(&self, at: u32) -> Vec<u32> {
        let mut window: Vec<_> = self
            .ancestry(at)
            .map(|at| self.nodes[at as usize].digit)
            .collect();
        window.reverse();
        window
    }

    fn spell(&self, at: u32) -> String {
        let digits = self
            .window(at)
            .into_iter()
            .map(|digit| self.conversion.input[digit as usize].to_string());
        digits.collect::<Vec<_>>().join(", ")
    }

    fn describe(&self, row: u32) -> String {
        let Node { line, carry, .. } = self.nodes[row as usize];
        format!(
            "q({}) = {} on line {line}",
            self.spell(row),
            self.carries[carry.unwrap_or(0) as usize]
        )
    }
}
