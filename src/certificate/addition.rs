//! Running an adder: grouping digits into blocks, adding in passes, and placing the point after anticipation.

use rustc_hash::FxHashMap;

use super::{Certificate, Passes, Verdict, VerifyError};
use crate::algebra::{Element, Ring};
use crate::budget::{Meter, Stop};

/// Long strings are converted in pieces of this many positions, so that their carries are never all held.
const PIECE: usize = 1 << 14;

/// Why two numbers were not added.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AddError {
    /// The certificate did not pass the verifier, or the budget ran out.
    #[error(transparent)]
    Unverified(#[from] VerifyError),
    /// The certificate is right, but holds no way to add.
    #[error("{0}")]
    NoAdder(String),
    /// An operand is not a string of digits of the alphabet.
    #[error("{0}")]
    Operand(String),
}

impl From<Stop> for AddError {
    fn from(stop: Stop) -> Self {
        Self::Unverified(stop.into())
    }
}

/// Indices into a set of digits, least significant first. The first `fraction` lie right of the point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Numeral {
    pub digits: Vec<u32>,
    pub fraction: usize,
}

impl Numeral {
    /// The same number on `fraction + whole` positions, which must hold all of its own.
    fn widened(&self, fraction: usize, whole: usize, zero: u32) -> Self {
        let mut digits = vec![zero; fraction - self.fraction];
        digits.extend(&self.digits);
        digits.resize(fraction + whole, zero);
        Self { digits, fraction }
    }

    fn whole(&self) -> usize {
        self.digits.len().saturating_sub(self.fraction)
    }

    /// Without zeros at either end, but with a digit left of the point.
    fn trimmed(mut self, zero: u32) -> Self {
        let spare = self
            .digits
            .iter()
            .take(self.fraction)
            .take_while(|&&digit| digit == zero)
            .count();
        self.digits.drain(..spare);
        self.fraction -= spare;
        let length = self
            .digits
            .iter()
            .rposition(|&digit| digit != zero)
            .map_or(0, |last| last + 1);
        self.digits.resize(length.max(self.fraction + 1), zero);
        self
    }
}

/// The working of one conversion, in blocks and least significant first.
#[derive(Clone, Debug, Default)]
pub struct Pass {
    /// How many of the columns lie right of the point, before anticipation moves `written`.
    pub fraction: usize,
    pub first: Vec<Element>,
    pub second: Vec<Element>,
    pub sums: Vec<Element>,
    /// The carry out of each column.
    pub carries: Vec<Element>,
    pub written: Vec<Element>,
}

impl Certificate {
    /// The base, the alphabet and the block length as the user stated them.
    pub(crate) fn unblocked(&self) -> (&Element, &[Element], usize) {
        match &self.labels.blocking {
            Some(blocking) => (&blocking.base, &blocking.alphabet, blocking.length),
            None => (&self.conversion.base, &self.conversion.alphabet, 1),
        }
    }
}

/// A verified certificate that adds.
pub struct Adder<'a> {
    pub certificate: &'a Certificate,
    pub ring: &'a Ring,
    /// The base before blocking.
    pub base: &'a Element,
    /// The digits before blocking.
    pub digits: &'a [Element],
    /// Where 0 stands in `digits`.
    pub zero: u32,
    pub block: usize,
    pub memory: usize,
    pub passes: usize,
    /// For each block digit, a shortest choice of `digits` with that value, least significant first.
    pub spellings: Vec<Vec<u32>>,
    /// For each block digit, the block digit that each pass adds for it.
    pub steps: Vec<Vec<u32>>,
    block_numbers: FxHashMap<&'a Element, u32>,
    input_numbers: FxHashMap<&'a Element, u32>,
}

/// Where each digit first stands.
pub fn numbered(digits: &[Element]) -> FxHashMap<&Element, u32> {
    digits
        .iter()
        .enumerate()
        .rev()
        .map(|(index, digit)| (digit, index as u32))
        .collect()
}

fn look_up(numbers: &FxHashMap<&Element, u32>, digit: &Element) -> Result<u32, AddError> {
    let lacking = || {
        AddError::NoAdder(format!(
            "the certificate cannot add: it has no rule for the digit {digit}"
        ))
    };
    numbers.get(digit).copied().ok_or_else(lacking)
}

impl<'a> Adder<'a> {
    /// `verdict` must be what the verifier said of `certificate`.
    pub fn new(
        certificate: &'a Certificate,
        verdict: Verdict,
        meter: &mut Meter,
    ) -> Result<Self, AddError> {
        let conversion = &certificate.conversion;
        let Verdict::Adder { memory, .. } = verdict else {
            return Err(AddError::NoAdder(
                "the certificate is a proof of impossibility, and holds no adder".into(),
            ));
        };
        let Some(passes) = Passes::find(&conversion.alphabet, &conversion.input, meter)? else {
            return Err(AddError::NoAdder(
                "the certificate only converts: its input digits are too few to add".into(),
            ));
        };
        let (base, digits, block) = certificate.unblocked();
        let (block_numbers, input_numbers) =
            (numbered(&conversion.alphabet), numbered(&conversion.input));
        let steps_of = |digit: &Element| {
            // A pass may have nothing to add at a position, which must then be an input digit as it stands.
            look_up(&input_numbers, digit)?;
            let mut steps = passes.steps_of(digit);
            steps.resize(passes.count(), conversion.ring.zero());
            steps
                .iter()
                .map(|step| look_up(&block_numbers, step))
                .collect()
        };
        let steps = conversion
            .alphabet
            .iter()
            .map(steps_of)
            .collect::<Result<_, AddError>>()?;
        let by_value = spell_blocks(&conversion.ring, base, digits, block, meter)?;
        Ok(Self {
            certificate,
            ring: &conversion.ring,
            base,
            digits,
            zero: look_up(&numbered(digits), &conversion.ring.zero())?,
            block,
            memory,
            passes: passes.count(),
            spellings: conversion
                .alphabet
                .iter()
                .map(|digit| by_value.get(digit).cloned().unwrap_or_default())
                .collect(),
            steps,
            block_numbers,
            input_numbers,
        })
    }

    /// x + y. With `working`, every pass is recorded there.
    pub fn add(
        &self,
        x: &Numeral,
        y: &Numeral,
        mut working: Option<&mut Vec<Pass>>,
        meter: &mut Meter,
    ) -> Result<Numeral, AddError> {
        let zero = look_up(&self.block_numbers, &self.ring.zero())?;
        let (mut sum, y) = (self.in_blocks(x, meter)?, self.in_blocks(y, meter)?);
        for pass in 0..self.passes {
            let (fraction, whole) = (
                sum.fraction.max(y.fraction),
                sum.whole().max(y.whole()) + self.memory,
            );
            let mut steps = y.widened(fraction, whole, zero);
            steps
                .digits
                .iter_mut()
                .for_each(|digit| *digit = self.steps[*digit as usize][pass]);
            let mut record = working.is_some().then(|| Pass {
                fraction,
                ..Pass::default()
            });
            let digits = self.convert(
                &sum.widened(fraction, whole, zero).digits,
                &steps.digits,
                &mut record,
                meter,
            )?;
            sum = Numeral {
                digits,
                fraction: fraction + self.certificate.conversion.anticipation,
            };
            sum.digits.resize(sum.digits.len().max(sum.fraction), zero);
            sum = sum.trimmed(zero);
            working
                .iter_mut()
                .for_each(|working| working.extend(record.take()));
        }
        let digits = sum
            .digits
            .iter()
            .flat_map(|&block| &self.spellings[block as usize])
            .copied()
            .collect();
        Ok(Numeral {
            digits,
            fraction: sum.fraction * self.block,
        }
        .trimmed(self.zero))
    }

    /// Blocks are counted from the point.
    fn in_blocks(&self, x: &Numeral, meter: &mut Meter) -> Result<Numeral, AddError> {
        let x = x.widened(
            x.fraction.next_multiple_of(self.block),
            x.whole().next_multiple_of(self.block),
            self.zero,
        );
        let times_base = self.ring.multiplier(self.base);
        let block_digit = |block: &[u32]| {
            meter.tick(8 * block.len())?;
            let append =
                |value, &digit: &u32| &times_base.apply(&value) + &self.digits[digit as usize];
            look_up(
                &self.block_numbers,
                &block.iter().rev().fold(self.ring.zero(), append),
            )
        };
        let digits = x
            .digits
            .chunks(self.block)
            .map(block_digit)
            .collect::<Result<_, _>>()?;
        Ok(Numeral {
            digits,
            fraction: x.fraction / self.block,
        })
    }

    fn convert(
        &self,
        x: &[u32],
        y: &[u32],
        record: &mut Option<Pass>,
        meter: &mut Meter,
    ) -> Result<Vec<u32>, AddError> {
        let conversion = &self.certificate.conversion;
        let block = |digit: u32| &conversion.alphabet[digit as usize];
        let sums = x
            .iter()
            .zip(y)
            .map(|(&x, &y)| look_up(&self.input_numbers, &(block(x) + block(y))));
        let sums: Vec<u32> = sums.collect::<Result<_, _>>()?;
        let writes = conversion.writer();
        let (mut written, mut carry_in) = (Vec::with_capacity(sums.len()), self.ring.zero());
        for start in (0..sums.len()).step_by(PIECE) {
            let (early, end) = (
                start.saturating_sub(self.memory),
                sums.len().min(start + PIECE),
            );
            meter.tick(16 * (end - early))?;
            let carries = self
                .certificate
                .carries_of(&sums[early..end])
                .unwrap_or_default();
            for (position, carry) in (early..end).zip(carries).skip(start - early) {
                let sum = sums[position] as usize;
                let digit = writes(sum, &carry_in, &carry);
                written.push(look_up(&self.block_numbers, &digit)?);
                if let Some(pass) = record {
                    pass.first.push(block(x[position]).clone());
                    pass.second.push(block(y[position]).clone());
                    pass.sums.push(conversion.input[sum].clone());
                    pass.carries.push(carry.clone());
                    pass.written.push(digit);
                }
                carry_in = carry;
            }
        }
        Ok(written)
    }
}

/// For each value of a block, the string with the fewest digits other than 0.
fn spell_blocks(
    ring: &Ring,
    base: &Element,
    digits: &[Element],
    length: usize,
    meter: &mut Meter,
) -> Result<FxHashMap<Element, Vec<u32>>, Stop> {
    let times_base = ring.multiplier(base);
    let mut strings = vec![(0, Vec::new(), ring.zero())];
    for _ in 0..length {
        let mut longer = FxHashMap::<Element, (usize, Vec<u32>)>::default();
        for (weight, string, value) in &strings {
            meter.tick(20 * digits.len())?;
            let shifted = times_base.apply(value);
            for (index, digit) in digits.iter().enumerate() {
                let candidate = (
                    weight + usize::from(!digit.is_zero()),
                    [&[index as u32], &string[..]].concat(),
                );
                let best = longer
                    .entry(&shifted + digit)
                    .or_insert_with(|| candidate.clone());
                *best = candidate.min(std::mem::take(best));
            }
        }
        strings = longer
            .into_iter()
            .map(|(value, (weight, string))| (weight, string, value))
            .collect();
    }
    Ok(strings
        .into_iter()
        .map(|(_, string, value)| (value, string))
        .collect())
}
