//! The start of every explanation: the system, what is claimed of it, and what a carry is.

use std::io::Write;

use super::adder::explain_adder;
use super::document::Document;
use super::impossibility::{explain_barrier, explain_elimination, explain_obstruction};
use super::notation::Notation;
use crate::budget::Budget;
use crate::certificate::{Certificate, Proof, Verdict};
use crate::export::error::ExportError;
use crate::export::subject::Subject;
use crate::input::spell_complex;
use crate::system::{Anticipation, Script, readable_polynomial, superscript};

/// Verifies the certificate first.
pub fn explain(
    certificate: &Certificate,
    script: Script,
    budget: &Budget,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let subject = Subject::verified(certificate, budget)?;
    let conversion = subject.conversion();
    let notation = &Notation::new(&conversion.ring);
    let meter = &mut budget.start();
    let text = &mut Document::default();
    text.say(describe_system(&subject, notation) + &describe_claim(&subject, notation));
    match &certificate.proof {
        Proof::Barrier(proof) => explain_barrier(conversion, proof, notation, text, meter)?,
        Proof::Obstruction(proof) => explain_obstruction(conversion, proof, notation, text, meter)?,
        Proof::Elimination(proof) => explain_elimination(conversion, proof, notation, text, meter)?,
        Proof::Machine(_) | Proof::Rounding(_) | Proof::Converters(_) => {
            explain_adder(&subject, notation, text, meter)?
        }
    }
    Ok(text.write(script, out)?)
}

fn describe_system(subject: &Subject, notation: &Notation) -> String {
    let conversion = subject.conversion();
    let ring = &conversion.ring;
    let (base, alphabet, block) = subject.certificate.unblocked();
    let mut text = String::new();
    if notation.bare(&ring.omega()) == "ω" {
        let (root, polynomial) = (
            spell_complex(ring.root()),
            readable_polynomial(ring.polynomial()),
        );
        text += &format!("Let $ω ≈ {root}$ be a root of ${polynomial}$. ");
    }
    let (spelled, alphabet) = (notation.bare(base), notation.set(alphabet));
    if block == 1 {
        return text
            + &format!("Take the base $β = {spelled}$ and the alphabet $A =$ {alphabet}. ");
    }
    let (power, blocks) = (superscript(block), notation.set(&conversion.alphabet));
    text + &format!(
        "Take the base ${spelled}$ and the digits {alphabet}, in blocks of {block}. Each block \
         counts as one digit, so the base is $β = ({spelled}){power} = {}$ and the alphabet is \
         $A =$ {blocks}. ",
        notation.bare(&conversion.base)
    )
}

fn describe_claim(subject: &Subject, notation: &Notation) -> String {
    let input = || notation.set(&subject.conversion().input);
    match subject.verdict {
        Verdict::Adder { passes: None, .. } => format!(
            "Strings over {} can be rewritten over $A$ in parallel. These digits are too few to \
             add with.",
            input()
        ),
        Verdict::Adder { locality, .. } => format!(
            "This system has parallel addition: each digit of a sum is decided by at most \
             {locality} consecutive positions of the summands."
        ),
        Verdict::Impossible {
            anticipation,
            rules_out_addition,
            ring_is_reducible,
        } => {
            let scope = match Anticipation::from_number(anticipation) {
                Anticipation::Any => "whatever its memory and anticipation".into(),
                Anticipation::NONE => "unless it reads digits to its left".into(),
                Anticipation::UpTo(t) => format!("if it reads at most {t} positions to its left"),
            };
            let mut text = format!(
                "No local function rewrites all strings over $B =$ {} as strings over $A$ of the \
                 same value, {scope}.",
                input()
            );
            if rules_out_addition {
                text +=
                    " Each digit of $B$ is a sum of two digits of $A$, so no such function adds.";
            }
            if ring_is_reducible {
                text += " The ring's polynomial is reducible, so this is about polynomials modulo \
                     it, and about no number as base.";
            }
            text
        }
    }
}
