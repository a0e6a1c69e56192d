//! Running an adder on very long strings.
//!
//! One look-up a digit is slow only because each waits for the last. The carry depends on the last r digits alone, so
//! a string splits into lanes that each start r digits early, and the processor overlaps their look-ups.

use rayon::prelude::*;

use super::{Certificate, Machine, Proof, Verdict, VerifyError, numbered};
use crate::algebra::Element;
use crate::budget::Budget;
use crate::system::Conversion;

const LANES: usize = 8;
/// Not a multiple of the page size, so that the lanes fall into different cache sets.
const LANE_LENGTH: usize = 8192 + 512 + 64;
const TILE: usize = LANES * LANE_LENGTH;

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

#[derive(Clone, Copy)]
struct Transition {
    /// Where the next state's row starts.
    row: u32,
    written: u8,
}

/// A verified adder, laid out to convert long strings of digit sums into the alphabet.
///
/// A digit is one byte: its index in [`input_digits`](Self::input_digits) or [`alphabet`](Self::alphabet). Strings
/// start at the least significant digit.
pub struct Converter {
    certificate: Certificate,
    memory: usize,
    /// Empty for an adder that is a formula.
    transitions: Vec<Transition>,
}

impl Certificate {
    /// Verifies an adder with at most 256 digits and 256 input digits, and prepares it for long strings.
    pub fn converter(&self, budget: &Budget) -> Result<Converter, ConvertError> {
        let Verdict::Adder { memory, .. } = self.verify(budget)? else {
            return Err(ConvertError::Unsuitable(
                "the certificate is a proof of impossibility".into(),
            ));
        };
        if self
            .conversion
            .input
            .len()
            .max(self.conversion.alphabet.len())
            > 256
        {
            return Err(ConvertError::Unsuitable(
                "a digit is one byte, so the limit is 256 digits".into(),
            ));
        }
        let transitions = match &self.proof {
            Proof::Adder(machine) if u32::try_from(machine.next.len()).is_ok() => {
                transitions(&self.conversion, machine)
            }
            _ => Vec::new(),
        };
        Ok(Converter {
            certificate: self.clone(),
            memory,
            transitions,
        })
    }
}

/// The index in the alphabet of the digit written, from the input digit and the two carries. Verified adders have one.
fn writer(conversion: &Conversion) -> impl Fn(usize, &Element, &Element) -> u8 {
    let (writes, numbers) = (conversion.writer(), numbered(&conversion.alphabet));
    move |digit, carry_in, carry_out| numbers[&writes(digit, carry_in, carry_out)] as u8
}

fn transitions(conversion: &Conversion, machine: &Machine) -> Vec<Transition> {
    let written = writer(conversion);
    let transition = |(index, &target): (usize, &u32)| Transition {
        row: target * machine.width as u32,
        written: written(
            index % machine.width,
            machine.carry((index / machine.width) as u32),
            machine.carry(target),
        ),
    };
    machine.next.iter().enumerate().map(transition).collect()
}

impl Converter {
    /// The input digits in the plain spelling, such as `omega + 1`.
    pub fn input_digits(&self) -> Vec<String> {
        self.certificate
            .conversion
            .input
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    /// The digits of the alphabet in the plain spelling.
    pub fn alphabet(&self) -> Vec<String> {
        self.certificate
            .conversion
            .alphabet
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    /// How many zeros must end the input for the last carry to be written out.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// Writes one digit for each input digit, on the threads of the current rayon pool. With anticipation t, the
    /// output stands for the input times base^t.
    pub fn convert(&self, input: &[u8], output: &mut [u8]) -> Result<(), ConvertError> {
        if input.len() != output.len() {
            return Err(ConvertError::Unsuitable(format!(
                "the output needs {} digits, as the input has",
                input.len()
            )));
        }
        let width = self.certificate.conversion.input.len();
        output
            .par_chunks_mut(TILE)
            .enumerate()
            .try_for_each(|(tile, output)| {
                let lead = self.memory.min(tile * TILE);
                let input = &input[tile * TILE - lead..tile * TILE + output.len()];
                let greatest = input.iter().fold(0, |greatest, &digit| digit.max(greatest));
                if usize::from(greatest) >= width {
                    return Err(ConvertError::Unsuitable(format!(
                        "there are {width} input digits, so {greatest} names none"
                    )));
                }
                if self.transitions.is_empty() {
                    self.by_carries(input, output);
                } else {
                    // SAFETY: every digit was just found to be below the width.
                    unsafe { self.by_table(input, output) };
                }
                Ok(())
            })
    }

    /// `input` starts with the digits that lead up to the tile.
    fn by_carries(&self, input: &[u8], output: &mut [u8]) {
        let conversion = &self.certificate.conversion;
        let mut carries = vec![conversion.ring.zero()];
        carries.extend(
            self.certificate
                .carries_of(&input.iter().map(|&digit| digit.into()).collect::<Vec<_>>())
                .unwrap_or_default(),
        );
        let (written, lead) = (writer(conversion), input.len() - output.len());
        for (place, output) in (lead..).zip(output) {
            *output = written(input[place].into(), &carries[place], &carries[place + 1]);
        }
    }

    /// As `by_carries`. Every digit must be below the machine's width.
    unsafe fn by_table(&self, input: &[u8], output: &mut [u8]) {
        // SAFETY: a row comes from a verified machine, and the caller vouches for the digit.
        let step = |row: u32, digit: u8| unsafe {
            *self
                .transitions
                .get_unchecked(row as usize + usize::from(digit))
        };
        let lead = input.len() - output.len();
        let row_at = |place: usize| {
            input[place.saturating_sub(self.memory)..place]
                .iter()
                .fold(0, |row, &digit| step(row, digit).row)
        };
        if let (Ok(tile), Ok(output)) = (
            <&[u8; TILE]>::try_from(&input[lead..]),
            <&mut [u8; TILE]>::try_from(&mut *output),
        ) {
            let mut rows: [u32; LANES] =
                std::array::from_fn(|lane| row_at(lead + lane * LANE_LENGTH));
            for offset in 0..LANE_LENGTH {
                for (lane, row) in rows.iter_mut().enumerate() {
                    let transition = step(*row, tile[lane * LANE_LENGTH + offset]);
                    (*row, output[lane * LANE_LENGTH + offset]) =
                        (transition.row, transition.written);
                }
            }
            return;
        }
        let mut row = row_at(lead);
        for (&digit, output) in input[lead..].iter().zip(output) {
            let transition = step(row, digit);
            (row, *output) = (transition.row, transition.written);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    const BASE_2: &str = r#"{"format": "paradd-adder/1", "ring": [-1, 1], "base": [2], "alphabet": [[-1], [0], [1]],
        "input": [[-2], [-1], [0], [1], [2]], "anticipation": 0, "memory": 2, "carry": [[0], [-1], [0], [0], [1]],
        "next": [[1, 2, 0, 3, 4], [1, 1, 0, 3, 4], [1, 1, 0, 3, 4], [1, 2, 0, 4, 4], [1, 2, 0, 4, 4]]}"#;

    fn converter() -> Converter {
        Certificate::from_json(BASE_2)
            .unwrap()
            .converter(&Budget::default())
            .unwrap()
    }

    #[test]
    fn lanes_and_tiles_write_what_one_pass_writes() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
        for length in [0, 1, TILE - 1, TILE, 3 * TILE + 7] {
            let input: Vec<u8> = (0..length).map(|_| random.random_range(0..5)).collect();
            let (mut expected, mut found) = (vec![0; length], vec![0; length]);
            converter().by_carries(&input, &mut expected);
            converter().convert(&input, &mut found).unwrap();
            assert!(found == expected, "length {length}");
        }
    }

    #[test]
    fn a_digit_out_of_range_or_a_short_output_is_refused() {
        assert!(
            converter()
                .convert(&[0, 5], &mut [0; 2])
                .unwrap_err()
                .to_string()
                .contains("5 names none")
        );
        assert!(
            converter()
                .convert(&[0, 1], &mut [0; 1])
                .unwrap_err()
                .to_string()
                .contains("needs 2 digits")
        );
    }
}
