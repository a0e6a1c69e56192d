//! The subject of an export: a verified certificate, and what every format says about it.

use std::io::{self, Write};

use super::error::ExportError;
use super::escape::string_literal;
use crate::algebra::Element;
use crate::budget::{Budget, Meter};
use crate::certificate::{
    AddError, Adder, Algorithm, Certificate, Machine, StateId, StepArithmetic, Verdict, VerifyError,
};
use crate::system::{Conversion, DigitId, spell_digits};

/// The first comment of an exported file.
pub const CREDIT: &str = concat!(
    "Written by paradd ",
    env!("CARGO_PKG_VERSION"),
    " from a verified certificate."
);

/// With short digits, a comment line then fits a screen.
const DIGITS_PER_LINE: usize = 12;

/// A certificate that has passed the verifier.
pub struct Subject {
    pub(super) certificate: Certificate,
    pub(super) verdict: Verdict,
}

impl Subject {
    pub fn verified(certificate: Certificate, budget: &Budget) -> Result<Self, VerifyError> {
        let verdict = certificate.verify(budget)?;
        Ok(Self {
            certificate,
            verdict,
        })
    }

    pub fn adder(&self, meter: &mut Meter) -> Result<Adder<'_>, AddError> {
        meter.scope(|meter| Adder::new(&self.certificate, meter))
    }

    pub(super) fn conversion(&self) -> &Conversion {
        &self.certificate.conversion
    }

    /// The algorithm, and the memory that the verifier found, which may be less than the
    /// certificate claims. `None` for a proof of impossibility.
    pub(super) fn algorithm(&self) -> Option<(Algorithm<'_>, usize)> {
        let algorithm = self.certificate.digit_converters().first()?.algorithm;
        match self.verdict {
            Verdict::Adder { memory, .. } => Some((algorithm, memory)),
            Verdict::Impossible { .. } => unreachable!("a verified algorithm is an adder"),
        }
    }

    /// The machine, or why `product` cannot be made.
    pub(super) fn machine(&self, product: &str) -> Result<VerifiedMachine<'_>, ExportError> {
        let refusal = |kind, formats| {
            ExportError::Unsuitable(format!(
                "{product} needs an adder machine, but the certificate is {kind}, \
                 which can be exported as {formats}"
            ))
        };
        match self.algorithm() {
            Some((Algorithm::Machine(machine), memory)) => Ok(VerifiedMachine { machine, memory }),
            Some((Algorithm::Formula(_), _)) => Err(refusal(
                "an adder given by a formula",
                "python, verilog, latex or svg",
            )),
            None => Err(refusal("a proof of impossibility", "latex or svg")),
        }
    }

    /// The system as comment lines that start with `marker`.
    pub(super) fn write_comment(&self, marker: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{marker} {CREDIT}")?;
        writeln!(out, "{marker} {}", self.verdict)?;
        let labels = &self.certificate.labels;
        for (key, label) in [("name", &labels.name), ("method", &labels.method)] {
            if let Some(label) = label {
                writeln!(out, "{marker} {key}: {}", string_literal(label))?;
            }
        }
        let ring = &self.conversion().ring;
        if ring.degree() > 1 {
            let polynomial = ring.polynomial();
            let root = ring.root_spelling();
            writeln!(out, "{marker} omega: the root of {polynomial} near {root}")?;
        }
        let (base, alphabet, block) = self.certificate.unblocked();
        let anticipation = self.conversion().anticipation;
        writeln!(
            out,
            "{marker} base: {base}, block length {block}, anticipation {anticipation}"
        )?;
        for line in wrapped_digits(alphabet) {
            writeln!(out, "{marker} alphabet: {line}")?;
        }
        Ok(())
    }
}

/// The plain spelling of a set of digits, broken into lines after commas.
fn wrapped_digits(digits: &[Element]) -> Vec<String> {
    let text = spell_digits(digits);
    let words: Vec<_> = text.split_inclusive(", ").collect();
    let line = |words: &[&str]| words.concat().trim_end().to_string();
    words.chunks(DIGITS_PER_LINE).map(line).collect()
}

/// The machine of a subject.
#[derive(Clone, Copy)]
pub struct VerifiedMachine<'a> {
    pub machine: &'a Machine,
    /// The memory that the verifier found.
    pub memory: usize,
}

/// The digit of the alphabet that a verified machine writes when it reads `digit` in `state`.
pub fn written_digit(
    machine: &Machine,
    arithmetic: &StepArithmetic,
    state: StateId,
    digit: DigitId,
) -> DigitId {
    let carry_in = machine.carry(state);
    let carry_out = machine.carry(machine.row(state)[digit]);
    arithmetic.written_digit(digit, carry_in, carry_out)
}
