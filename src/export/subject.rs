//! A verified certificate, and what every format says about it.

use std::io::{self, Write};

use super::escape::quoted;
use crate::budget::{Budget, Stop};
use crate::certificate::{
    AddError, Adder, Certificate, Machine, Proof, StateId, StepArithmetic, Verdict, VerifyError,
};
use crate::system::{Conversion, DigitId, spell_digits};

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    /// This format cannot show this certificate.
    #[error("{0}")]
    Unsuitable(String),
    #[error("{size}, and the limit is {limit} rows")]
    TooLarge { size: String, limit: u64 },
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<AddError> for ExportError {
    fn from(error: AddError) -> Self {
        Self::Unsuitable(error.to_string())
    }
}

pub struct Subject {
    pub certificate: Certificate,
    pub verdict: Verdict,
}

impl Subject {
    pub fn verified(certificate: Certificate, budget: &Budget) -> Result<Self, VerifyError> {
        Ok(Self {
            verdict: certificate.verify(budget)?,
            certificate,
        })
    }

    pub fn conversion(&self) -> &Conversion {
        &self.certificate.conversion
    }

    /// The memory that the verifier found, which may be less than the certificate claims.
    pub fn memory(&self) -> usize {
        match self.verdict {
            Verdict::Adder { memory, .. } => memory,
            _ => 0,
        }
    }

    pub fn adder(&self) -> Result<Adder<'_>, AddError> {
        Adder::new(
            &self.certificate,
            self.verdict,
            &mut Budget::default().start(),
        )
    }

    /// The machine, or why `product` cannot be made.
    pub fn machine(&self, product: &str) -> Result<&Machine, ExportError> {
        let (kind, formats) = match (&self.certificate.proof, self.verdict) {
            (Proof::Machine(machine), _) => return Ok(machine),
            (_, Verdict::Adder { .. }) => (
                "an adder given by a formula",
                "python, verilog, latex or svg",
            ),
            _ => ("a proof of impossibility", "latex or svg"),
        };
        Err(ExportError::Unsuitable(format!(
            "{product} needs an adder machine, but the certificate is {kind}, which can be exported as {formats}"
        )))
    }

    /// For a state and an input digit, where the digit written stands in the alphabet.
    pub fn written_digits<'a>(
        &'a self,
        machine: &'a Machine,
    ) -> impl Fn(StateId, usize) -> usize + 'a {
        let conversion = self.conversion();
        let arithmetic = StepArithmetic::new(conversion);
        move |state, digit| {
            let carry_out = machine.carry(machine.row(state)[digit]);
            arithmetic
                .written_digit(DigitId::new(digit), machine.carry(state), carry_out)
                .index()
        }
    }

    /// The system as comment lines that start with `marker`.
    pub fn write_comment(&self, marker: &str, out: &mut dyn Write) -> io::Result<()> {
        let (conversion, labels) = (self.conversion(), &self.certificate.labels);
        let (base, alphabet, block) = self.certificate.unblocked();
        writeln!(
            out,
            "{marker} Written by paradd {} from a verified certificate.",
            env!("CARGO_PKG_VERSION")
        )?;
        writeln!(out, "{marker} {}", self.verdict)?;
        for (key, label) in [("name", &labels.name), ("method", &labels.method)] {
            label
                .iter()
                .try_for_each(|label| writeln!(out, "{marker} {key}: {}", quoted(label)))?;
        }
        if conversion.ring.degree() > 1 {
            let (polynomial, root) = (
                conversion.ring.polynomial(),
                conversion.ring.root_spelling(),
            );
            writeln!(out, "{marker} omega: the root of {polynomial} near {root}")?;
        }
        writeln!(
            out,
            "{marker} base: {base}, block length {block}, anticipation {}",
            conversion.anticipation
        )?;
        let digits = spell_digits(alphabet);
        for line in digits.split_inclusive(", ").collect::<Vec<_>>().chunks(12) {
            writeln!(out, "{marker} alphabet: {}", line.concat().trim_end())?;
        }
        Ok(())
    }
}
