//! Verifies an adder of any format: each converter by its own verifier, and then the passes.

use super::verdict::Verdict;
use super::{machine, rounding, shape};
use crate::budget::Meter;
use crate::certificate::claim::Claim;
use crate::certificate::content::Certificate;
use crate::certificate::digit_converter::{Algorithm, DigitConverter};
use crate::certificate::error::VerifyError;
use crate::certificate::formats::Layout;
use crate::certificate::passes::Passes;
use crate::system::Anticipation;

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
    block: usize,
}

impl<'a> ClaimedAdder<'a> {
    /// The keys that all formats share must have been checked.
    pub fn new(certificate: &'a Certificate, meter: &mut Meter) -> Result<Self, VerifyError> {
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
        let scope = Anticipation::UpTo(greatest_anticipation(&self.converters));
        let inputs = self.converters.iter().map(|it| &it.conversion.input[..]);
        let adds = self.passes.is_some();
        Claim::exists(&self.certificate.conversion, scope, inputs.collect(), adds)
    }

    pub fn verify(self, meter: &mut Meter) -> Result<VerifiedAdder<'a>, VerifyError> {
        let has_list = self.certificate.proof.layout() == Layout::PerConverter;
        let mut memories = Vec::new();
        for (place, converter) in self.converters.iter().enumerate() {
            match check_converter(converter, meter) {
                Ok(memory) => memories.push(memory),
                Err(error) if has_list => return Err(error.in_converter(place)),
                Err(error) => return Err(error),
            }
        }
        let (_, _, block) = self.certificate.unblocked();
        Ok(VerifiedAdder {
            converters: self.converters,
            memories,
            passes: self.passes,
            block,
        })
    }
}

/// Returns the converter's memory.
fn check_converter(converter: &DigitConverter, meter: &mut Meter) -> Result<usize, VerifyError> {
    let conversion = &converter.conversion;
    match converter.algorithm {
        Algorithm::Machine(machine) => machine::check(conversion, machine, converter.delay, meter),
        Algorithm::Formula(formula) => {
            meter.tick(10 * formula.rule.len() * formula.weights.len())?;
            rounding::check(conversion, formula, converter.delay)?;
            Ok(formula.memory())
        }
    }
}

fn greatest_anticipation(converters: &[DigitConverter]) -> usize {
    let anticipations = converters.iter().map(DigitConverter::anticipation);
    anticipations.fold(0, usize::max)
}

impl VerifiedAdder<'_> {
    pub fn verdict(&self) -> Verdict {
        let states = |converter: &DigitConverter| match converter.algorithm {
            Algorithm::Machine(machine) => Some(machine.state_count()),
            Algorithm::Formula(_) => None,
        };
        Verdict::Adder {
            memory: self.memories.iter().copied().fold(0, usize::max),
            states: self.converters.iter().map(states).sum(),
            passes: self.passes.as_ref().map(Passes::count),
            anticipation: greatest_anticipation(&self.converters),
            locality: self.locality(),
        }
    }

    /// A digit written depends on its own position, and on the windows of its carry in and its
    /// carry out. Each pass widens that stretch by as much again.
    fn locality(&self) -> usize {
        let reach = |place: usize| self.memories[place].max(self.converters[place].anticipation());
        let neighbours = match &self.passes {
            Some(passes) => passes.converters().iter().copied().map(reach).sum(),
            None => (0..self.converters.len()).map(reach).fold(0, usize::max),
        };
        (1 + neighbours) * self.block
    }
}
