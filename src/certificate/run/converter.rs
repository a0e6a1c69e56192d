//! Running an adder on very long strings.
//!
//! One look-up a digit is slow only because each waits for the last. The carry depends on the last
//! r digits alone, so a string can be cut into chunks that each start r digits early. Threads take
//! whole chunks. Within a chunk, one thread steps through several lanes in turn, and the processor
//! overlaps their look-ups.

use rayon::prelude::*;

use crate::budget::Budget;
use crate::certificate::content::Certificate;
use crate::certificate::digit_converter::{Algorithm, DigitConverter};
use crate::certificate::error::VerifyError;
use crate::certificate::formats::Machine;
use crate::certificate::step::StepArithmetic;
use crate::system::{Conversion, DigitId};

/// The states of this many lanes still fit the registers.
const LANES: usize = 8;
/// Not a multiple of the page size, so that the lanes fall into different cache sets.
const LANE_LENGTH: usize = 8192 + 512 + 64;
const CHUNK_LENGTH: usize = LANES * LANE_LENGTH;

/// A digit is one byte.
const MAX_DIGITS: usize = 256;

/// Why a string was not converted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConvertError {
    /// The certificate failed its check.
    #[error(transparent)]
    Unverified(#[from] VerifyError),
    /// The certificate is no adder, or the strings do not fit it.
    #[error("{0}")]
    Unsuitable(String),
}

/// A verified adder, laid out to convert long strings of digit sums into the alphabet.
///
/// A digit is one byte: its index in [`input_digits`](Self::input_digits) or
/// [`alphabet`](Self::alphabet). Strings start at the least significant digit.
pub struct Converter {
    certificate: Certificate,
    /// The number of input digits.
    width: usize,
    memory: usize,
    /// `None` for a formula, and for a machine that has a delay or is too large for it.
    transitions: Option<Transitions>,
}

impl Certificate {
    /// Verifies an adder with one converter, at most 256 digits and at most 256 input digits, and
    /// prepares it for long strings.
    pub fn converter(&self, budget: &Budget) -> Result<Converter, ConvertError> {
        let Some(verified) = self.verified_adder(&mut budget.start())? else {
            let cause = "the certificate is a proof of impossibility";
            return Err(ConvertError::Unsuitable(cause.into()));
        };
        let ([only], &[memory]) = (&verified.converters[..], &verified.memories[..]) else {
            let cause = "the certificate holds several converters, so only `add` can run it";
            return Err(ConvertError::Unsuitable(cause.into()));
        };
        let conversion = &only.conversion;
        if conversion.input.len().max(conversion.alphabet.len()) > MAX_DIGITS {
            let cause = format!("a digit is one byte, so the limit is {MAX_DIGITS} digits");
            return Err(ConvertError::Unsuitable(cause));
        }
        let transitions = match only.algorithm {
            Algorithm::Machine(machine) if only.delay == 0 => {
                Transitions::new(conversion, machine, memory)
            }
            Algorithm::Machine(_) | Algorithm::Formula(_) => None,
        };
        Ok(Converter {
            certificate: self.clone(),
            width: conversion.input.len(),
            memory: memory.max(only.delay),
            transitions,
        })
    }
}

impl Converter {
    /// The input digits in the plain spelling, such as `omega + 1`.
    pub fn input_digits(&self) -> Vec<String> {
        let converter = self.digit_converter();
        let digits = &converter.conversion.input;
        digits.iter().map(ToString::to_string).collect()
    }

    /// The digits of the alphabet in the plain spelling.
    pub fn alphabet(&self) -> Vec<String> {
        let digits = &self.certificate.conversion.alphabet;
        digits.iter().map(ToString::to_string).collect()
    }

    /// How many zeros must end the input for the last carry to be written out.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// Writes one digit for each input digit, on the threads of the current rayon pool. With
    /// anticipation t, the output stands for the input times base^t.
    pub fn convert(&self, input: &[u8], output: &mut [u8]) -> Result<(), ConvertError> {
        if input.len() != output.len() {
            let cause = format!("the output needs {} digits, as the input has", input.len());
            return Err(ConvertError::Unsuitable(cause));
        }
        let chunks = output.par_chunks_mut(CHUNK_LENGTH).enumerate();
        chunks.try_for_each(|(chunk, output)| {
            let start = chunk * CHUNK_LENGTH;
            let lead = self.memory.min(start);
            self.convert_chunk(&input[start - lead..start + output.len()], output)
        })
    }

    /// `input` is longer than `output` by the digits that lead up to the chunk.
    fn convert_chunk(&self, input: &[u8], output: &mut [u8]) -> Result<(), ConvertError> {
        let width = self.width;
        let greatest = input.iter().fold(0, |greatest, &digit| digit.max(greatest));
        if usize::from(greatest) >= width {
            let cause = format!("there are {width} input digits, so {greatest} names none");
            return Err(ConvertError::Unsuitable(cause));
        }
        match &self.transitions {
            // SAFETY: every digit was just found to be below the width.
            Some(transitions) => unsafe { transitions.convert_chunk(input, output) },
            None => self.convert_by_carries(input, output),
        }
        Ok(())
    }

    fn digit_converter(&self) -> DigitConverter<'_> {
        self.certificate.digit_converters().remove(0)
    }

    fn convert_by_carries(&self, input: &[u8], output: &mut [u8]) {
        let converter = self.digit_converter();
        let conversion = &converter.conversion;
        let digits: Vec<_> = input.iter().map(|&w| DigitId::new(w.into())).collect();
        let mut carries_in = vec![conversion.ring.zero()];
        carries_in.extend(converter.carries(&digits));
        let arithmetic = StepArithmetic::new(conversion);
        let lead = input.len() - output.len();
        for (place, output) in (lead..).zip(output) {
            // Only at the start of the whole string is the lead shorter than the delay.
            let delayed = place.checked_sub(converter.delay);
            let digit = delayed.map_or(conversion.zero_digit(), |place| digits[place]);
            let written =
                arithmetic.written_digit(digit, &carries_in[place], &carries_in[place + 1]);
            *output = written.index() as u8;
        }
    }
}

/// A verified machine as one flat table, with a row for each state and a column for each digit.
struct Transitions {
    table: Vec<Transition>,
    memory: usize,
}

#[derive(Clone, Copy)]
struct Transition {
    /// Where the next state's row starts.
    row: u32,
    written: u8,
}

impl Transitions {
    /// `None` if the starts of the rows do not fit 32 bits.
    fn new(conversion: &Conversion, machine: &Machine, memory: usize) -> Option<Self> {
        u32::try_from(machine.next.len()).ok()?;
        let arithmetic = StepArithmetic::new(conversion);
        let mut table = Vec::with_capacity(machine.next.len());
        for state in machine.states() {
            let carry_in = machine.carry(state);
            for (digit, &target) in DigitId::all(machine.width).zip(machine.row(state)) {
                let written = arithmetic.written_digit(digit, carry_in, machine.carry(target));
                table.push(Transition {
                    row: (target.index() * machine.width) as u32,
                    written: written.index() as u8,
                });
            }
        }
        Some(Self { table, memory })
    }

    /// # Safety
    ///
    /// Every digit of `input` must be below the machine's width.
    unsafe fn convert_chunk(&self, input: &[u8], output: &mut [u8]) {
        let step = |row: u32, digit: u8| {
            // SAFETY: a row comes from a verified machine, and the caller vouches for the digit.
            unsafe { *self.table.get_unchecked(row as usize + usize::from(digit)) }
        };
        let row_before = |place: usize| {
            let remembered = &input[place.saturating_sub(self.memory)..place];
            remembered.iter().fold(0, |row, &w| step(row, w).row)
        };
        let lead = input.len() - output.len();

        // Arrays of a known length let the compiler drop the bounds checks.
        if let Some(input) = input[lead..].as_array::<CHUNK_LENGTH>()
            && let Some(output) = output.as_mut_array::<CHUNK_LENGTH>()
        {
            let first_row = |lane| row_before(lead + lane * LANE_LENGTH);
            let mut rows: [u32; LANES] = std::array::from_fn(first_row);
            for offset in 0..LANE_LENGTH {
                for (lane, row) in rows.iter_mut().enumerate() {
                    let place = lane * LANE_LENGTH + offset;
                    let transition = step(*row, input[place]);
                    *row = transition.row;
                    output[place] = transition.written;
                }
            }
            return;
        }

        // The last chunk is shorter, and runs as one lane.
        let mut row = row_before(lead);
        for (&digit, output) in input[lead..].iter().zip(output) {
            let transition = step(row, digit);
            row = transition.row;
            *output = transition.written;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    const BASE_2: &str = r#"{
        "format": "paradd-adder/1", "ring": [-1, 1], "base": [2], "alphabet": [[-1], [0], [1]],
        "input": [[-2], [-1], [0], [1], [2]], "anticipation": 0, "memory": 2,
        "carry": [[0], [-1], [0], [0], [1]],
        "next": [[1,2,0,3,4], [1,1,0,3,4], [1,1,0,3,4], [1,2,0,4,4], [1,2,0,4,4]]}"#;

    fn converter() -> Converter {
        let certificate = Certificate::from_json(BASE_2).unwrap();
        certificate.converter(&Budget::default()).unwrap()
    }

    #[test]
    fn lanes_and_chunks_write_what_one_pass_writes() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
        for length in [0, 1, CHUNK_LENGTH - 1, CHUNK_LENGTH, 3 * CHUNK_LENGTH + 7] {
            let input: Vec<u8> = (0..length).map(|_| random.random_range(0..5)).collect();
            let mut expected = vec![0; length];
            converter().convert_by_carries(&input, &mut expected);
            let mut found = vec![0; length];
            converter().convert(&input, &mut found).unwrap();
            assert!(found == expected, "length {length}");
        }
    }

    #[test]
    fn a_digit_out_of_range_or_a_short_output_is_refused() {
        let out_of_range = converter().convert(&[0, 5], &mut [0; 2]).unwrap_err();
        assert!(out_of_range.to_string().contains("5 names none"));
        let short = converter().convert(&[0, 1], &mut [0; 1]).unwrap_err();
        assert!(short.to_string().contains("needs 2 digits"));
    }
}
