//! Verifies a weight function that is given as a table, as the paper's authors save it. A row gives
//! a window of input digits, most significant first, and a carry. A place in a window may hold a
//! whole class of digits.
//!
//! The table is a parallel conversion of the digits that it names if three things hold.
//!
//! 1. Every input begins with the window of exactly one row.
//! 2. Zeros get the carry 0.
//! 3. Every step writes a digit of the alphabet.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::table_steps::TableSteps;
use super::verdict::ConverterFigures;
use super::window_tree::{NodeId, WindowTree};
use crate::algebra::Element;
use crate::budget::Meter;
use crate::certificate::error::{VerifyError, require};
use crate::system::{CarryId, Conversion, DigitId, digit_ids};

/// Which digit a row's carry comes out of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowForm {
    /// The first. Digits enter multiplied by the power of the base that the system gives.
    AsInSystem,
    /// The first. Digits enter multiplied by this power of the base.
    Shifted(usize),
    /// The one so many places after the first.
    Delayed(usize),
}

/// Rows are gathered one by one, and then verified.
pub struct WeightTable<'a> {
    /// Its input digits are all that the system has, of which the table may name fewer.
    pub(super) conversion: Conversion,
    delay: usize,
    input_ids: FxHashMap<&'a Element, DigitId>,
    /// The digits of each class, under the first of them, which stands for it in the tree.
    classes: BTreeMap<DigitId, Vec<DigitId>>,
    /// For each input digit that some row names, the first digit of its class.
    class_of: Vec<Option<DigitId>>,
    carries: Vec<Element>,
    carry_ids: FxHashMap<Element, CarryId>,
    tree: WindowTree,
}

impl<'a> WeightTable<'a> {
    pub fn new(asked: &'a Conversion, form: WindowForm) -> Self {
        let (shift, delay) = match form {
            WindowForm::AsInSystem => (asked.anticipation, 0),
            WindowForm::Shifted(shift) => (shift, 0),
            WindowForm::Delayed(delay) => (0, delay),
        };
        Self {
            conversion: Conversion {
                anticipation: shift,
                ..asked.clone()
            },
            delay,
            input_ids: digit_ids(&asked.input),
            classes: BTreeMap::new(),
            class_of: vec![None; asked.input.len()],
            carries: Vec::new(),
            carry_ids: FxHashMap::default(),
            tree: WindowTree::new(),
        }
    }

    /// Takes the row on `line`. Its window is most significant first, and each place in it holds
    /// one or more digits.
    pub fn insert(
        &mut self,
        line: u64,
        window: &[impl AsRef<[Element]>],
        carry: &Element,
    ) -> Result<(), VerifyError> {
        let on_line = |cause| VerifyError::Wrong(format!("line {line}: {cause}"));
        let mut classes = Vec::with_capacity(window.len());
        for digits in window {
            classes.push(self.class(digits.as_ref()).map_err(on_line)?);
        }
        let carry_id = *self.carry_ids.entry(carry.clone()).or_insert_with(|| {
            self.carries.push(carry.clone());
            CarryId::new(self.carries.len() - 1)
        });
        let inserted = self.tree.insert(&classes, carry_id, line);
        inserted.map_err(|shorter| {
            on_line(format!(
                "the row q({}) = {carry} overlaps the row on line {}: \
                 both are for inputs that begin ({})",
                self.spell(&classes),
                self.tree.line(shorter),
                self.spell(&self.tree.window(shorter))
            ))
        })
    }

    /// The class with just these digits. It is made if none of them has a class yet.
    fn class(&mut self, digits: &[Element]) -> Result<DigitId, String> {
        let first = self.input_id(&digits[0])?;
        if let Some(members) = self.classes.get(&first)
            && members
                .iter()
                .map(|&w| &self.conversion.input[w])
                .eq(digits)
        {
            return Ok(first);
        }
        let mut members = Vec::new();
        for digit in digits {
            let id = self.input_id(digit)?;
            if self.class_of[id].replace(first).is_some() {
                return Err(format!("the digit {digit} stands in two different classes"));
            }
            members.push(id);
        }
        self.classes.insert(first, members);
        Ok(first)
    }

    fn input_id(&self, digit: &Element) -> Result<DigitId, String> {
        let id = self.input_ids.get(digit).copied();
        id.ok_or_else(|| format!("{digit} is not an input digit of the system"))
    }

    pub fn row_count(&self) -> usize {
        self.tree.rows().count()
    }

    pub(super) fn anticipation(&self) -> usize {
        self.conversion.anticipation + self.delay
    }

    /// The input digits that the rows name.
    pub(super) fn digits_taken(&self) -> Vec<Element> {
        let ids = self.classes.values().flatten();
        ids.map(|&id| self.conversion.input[id].clone()).collect()
    }

    pub(super) fn check_takes_all_digits(&self) -> Result<(), VerifyError> {
        match self.class_of.iter().position(Option::is_none) {
            Some(digit) => Err(self.gap(NodeId::ROOT, DigitId::new(digit))),
            None => Ok(()),
        }
    }

    /// Checks that the table converts the digits that it names.
    pub(super) fn verify(&self, meter: &mut Meter) -> Result<ConverterFigures, VerifyError> {
        self.check_complete()?;
        self.check_zeros()?;
        self.check_steps(meter)?;
        let lengths = self.tree.rows().map(|(row, _)| self.tree.window(row).len());
        Ok(ConverterFigures {
            memory: lengths.max().expect("a complete table has a row"),
            anticipation: self.anticipation(),
            states: None,
        })
    }

    fn check_complete(&self) -> Result<(), VerifyError> {
        let classes: Vec<_> = self.classes.keys().copied().collect();
        match self.tree.gap(&classes) {
            Some((node, class)) => Err(self.gap(node, class)),
            None => Ok(()),
        }
    }

    fn gap(&self, node: NodeId, digit: DigitId) -> VerifyError {
        let mut window = self.tree.window(node);
        window.push(digit);
        let advice = match node {
            NodeId::ROOT => "; if it is for fewer input digits, give them as `input`",
            _ => "",
        };
        VerifyError::Wrong(format!(
            "the table has a gap: a row is missing for the window ({}){advice}",
            self.spell(&window)
        ))
    }

    fn check_zeros(&self) -> Result<(), VerifyError> {
        let zero = self.conversion.zero_digit();
        let class = self.class_of[zero].ok_or_else(|| self.gap(NodeId::ROOT, zero))?;
        let row = self.tree.descend(std::iter::repeat(class));
        require(
            self.carry_of(row).is_zero(),
            format_args!(
                "the row {} fails: a string of zeros must get the carry 0",
                self.describe(row)
            ),
        )
    }

    fn check_steps(&self, meter: &mut Meter) -> Result<(), VerifyError> {
        let steps = TableSteps {
            conversion: &self.conversion,
            delay: self.delay,
            tree: &self.tree,
            carries: &self.carries,
            classes: &self.classes,
        };
        let Some((row, step)) = steps.worst_row(meter)? else {
            return Ok(());
        };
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

    fn carry_of(&self, row: NodeId) -> &Element {
        &self.carries[self.tree.carry(row).expect("the node is a row")]
    }

    /// A class is named by its first digit.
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
