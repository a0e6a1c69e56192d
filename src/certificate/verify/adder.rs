//! Verifies an adder of any format: each converter by its own verifier, and then the passes.

use super::limits::bounded_power;
use super::verdict::{ConverterFigures, Verdict};
use super::{machine, rounding, shape};
use crate::budget::{Meter, Stop};
use crate::certificate::claim::Claim;
use crate::certificate::content::Certificate;
use crate::certificate::cost::{element_bytes, product_steps};
use crate::certificate::digit_converter::{Algorithm, DigitConverter};
use crate::certificate::error::VerifyError;
use crate::certificate::formats::Proof;
use crate::certificate::passes::Passes;
use crate::system::{Anticipation, Conversion};

/// An adder whose digits are well formed, and whose converters are yet to be checked.
pub struct ClaimedAdder<'a> {
    certificate: &'a Certificate,
    converters: Vec<DigitConverter<'a>>,
    passes: Option<Passes>,
}

/// An adder that has passed the verifier, with what the verifier worked out.
pub struct VerifiedAdder<'a> {
    pub converters: Vec<DigitConverter<'a>>,
    /// For each converter, how many digits decide a carry. This is at most what it claims.
    pub memories: Vec<usize>,
    /// `None` where the input digits are too few to add.
    pub passes: Option<Passes>,
    certificate: &'a Certificate,
}

impl<'a> ClaimedAdder<'a> {
    /// The keys that all formats share must have been checked.
    pub fn new(certificate: &'a Certificate, meter: &mut Meter) -> Result<Self, VerifyError> {
        if let Proof::Converters(converters) = &certificate.proof {
            // Each converter gets a copy of the alphabet.
            let alphabet = certificate.conversion.alphabet.iter();
            let bytes: usize = alphabet.map(element_bytes).sum();
            meter.reserve(converters.0.len() * bytes)?;
        }
        let converters = certificate.digit_converters();
        for (place, converter) in converters.iter().enumerate() {
            shape::check_digits(&converter.conversion).map_err(|it| it.in_converter(place))?;
        }
        let inputs = Vec::from_iter(converters.iter().map(|it| &it.conversion.input[..]));
        let passes = Passes::find(&certificate.conversion.alphabet, &inputs, meter)?;
        Ok(Self {
            certificate,
            converters,
            passes,
        })
    }

    pub fn claim(&self) -> Claim<'_> {
        let anticipations = self.converters.iter().map(DigitConverter::anticipation);
        let scope = Anticipation::UpTo(anticipations.fold(0, usize::max));
        let inputs = self.converters.iter().map(|it| &it.conversion.input[..]);
        let adds = self.passes.is_some();
        Claim::exists(&self.certificate.conversion, scope, inputs.collect(), adds)
    }

    pub fn verify(self, meter: &mut Meter) -> Result<VerifiedAdder<'a>, VerifyError> {
        let has_list = !self.certificate.is_one_sided();
        let mut memories = Vec::new();
        for (place, converter) in self.converters.iter().enumerate() {
            if has_list {
                count_products(converter, meter)?;
            }
            match check_converter(converter, meter) {
                Ok(memory) => memories.push(memory),
                Err(error) if has_list => return Err(error.in_converter(place)),
                Err(error) => return Err(error),
            }
        }
        Ok(VerifiedAdder {
            converters: self.converters,
            memories,
            passes: self.passes,
            certificate: self.certificate,
        })
    }
}

/// Returns the converter's memory.
fn check_converter(converter: &DigitConverter, meter: &mut Meter) -> Result<usize, VerifyError> {
    let conversion = &converter.conversion;
    match converter.algorithm {
        Algorithm::Machine(machine) => machine::check(conversion, machine, converter.delay, meter),
        Algorithm::Formula(formula) => {
            rounding::check(conversion, formula, converter.delay, meter)?;
            Ok(formula.memory())
        }
    }
}

/// Counts the products that a converter's check starts with, and refuses one that is too large.
fn count_products(converter: &DigitConverter, meter: &mut Meter) -> Result<(), Stop> {
    let conversion = &converter.conversion;
    let Conversion { ring, base, .. } = &**conversion;
    if conversion.anticipation > 0 {
        let power = bounded_power(ring, base, conversion.anticipation, meter)?;
        for digit in &conversion.input {
            meter.tick(product_steps(ring, &power, digit))?;
        }
    }
    if let Algorithm::Machine(machine) = converter.algorithm {
        for carry in &machine.carries {
            meter.tick(product_steps(ring, base, carry))?;
        }
    }
    Ok(())
}

impl VerifiedAdder<'_> {
    pub fn verdict(&self) -> Verdict {
        let figures = |(converter, &memory): (&DigitConverter, _)| ConverterFigures {
            memory,
            anticipation: converter.anticipation(),
            states: match converter.algorithm {
                Algorithm::Machine(machine) => Some(machine.state_count()),
                Algorithm::Formula(_) => None,
            },
        };
        let converters = self.converters.iter().zip(&self.memories);
        let converters: Vec<_> = converters.map(figures).collect();
        let (_, _, block) = self.certificate.unblocked();
        let is_one_sided = self.certificate.is_one_sided();
        Verdict::of_converters(&converters, self.passes.as_ref(), block, is_one_sided)
    }
}
