//! What one certificate says, as tables of facts and statements.

use std::io::{self, Write};

use super::document::{begin_document, end_document};
use super::facts::FactTable;
use super::maths::position;
use crate::certificate::Verdict;
use crate::export::converter::VerifiedConverter;
use crate::export::subject::{CREDIT, Subject};
use crate::system::Anticipation;

const TABLE_START: &str = r"\begin{center}\renewcommand{\arraystretch}{1.3}
\begin{tabular}{|l|p{0.66\linewidth}|}
\hline
";

const TABLE_END: &str = r"\hline
\end{tabular}
\end{center}
";

const CONVERSION: &str = r"conversion from $\mathcal{B}$ to $\mathcal{A}$";

const OF_REDUCIBLE_RING: &str = r"
The polynomial of $\omega$ is reducible. So this holds only for polynomials modulo that one,
and says nothing about any number as base.";

/// A whole document, or with `fragment` only its body.
pub fn write_summary(subject: &Subject, fragment: bool, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "% {CREDIT}")?;
    if fragment {
        return write_body(subject, out);
    }
    begin_document("margin=25mm", out)?;
    write_body(subject, out)?;
    end_document(out)
}

fn write_body(subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
    let (_, _, block) = subject.certificate.unblocked();
    write_table(FactTable::of(subject), out)?;
    writeln!(out, "\n\\noindent {}", statement(subject))?;
    for (place, converter) in subject.converters().iter().enumerate() {
        if converter.number.is_some() {
            writeln!(out)?;
            write_table(FactTable::of_converter(subject, place, converter), out)?;
            write!(out, "\n\\noindent ")?;
        }
        let step = step_equation(block, converter.conversion.anticipation);
        let window = carry_window(converter);
        writeln!(
            out,
            "The input digits $w_j \\in \\mathcal{{B}}$ are rewritten as ${step}$,\n\
             where the carry $q_j$ {window}."
        )?;
    }
    Ok(())
}

fn write_table(table: FactTable, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(TABLE_START.as_bytes())?;
    for (label, text) in table.rows {
        writeln!(out, r"{label} & \raggedright {text} \tabularnewline")?;
    }
    out.write_all(TABLE_END.as_bytes())
}

fn statement(subject: &Subject) -> String {
    let (_, _, block) = subject.certificate.unblocked();
    let parallel = match block {
        1 => "parallel".into(),
        _ => format!("${block}$-block parallel"),
    };
    match subject.verdict {
        Verdict::Adder { passes, .. } => {
            let claim = match passes {
                Some(1) => format!("{parallel} addition"),
                Some(passes) => format!("{parallel} addition in ${passes}$ passes"),
                None if subject.converters().len() == 1 => format!("a {parallel} {CONVERSION}"),
                None => format!(r"a {parallel} {CONVERSION} for each set $\mathcal{{B}}$ below"),
            };
            format!("This system has {claim}.")
        }
        Verdict::Impossible {
            anticipation,
            rules_out_addition,
            ring_is_reducible,
        } => {
            let task = if rules_out_addition {
                "addition"
            } else {
                CONVERSION
            };
            let scope = match Anticipation::from_number(anticipation) {
                Anticipation::UpTo(positions) => format!("anticipation ${positions}$"),
                Anticipation::Any => "any anticipation".into(),
            };
            let caveat = if ring_is_reducible {
                OF_REDUCIBLE_RING
            } else {
                ""
            };
            format!("In this system, {parallel} {task} with {scope} is impossible.{caveat}")
        }
    }
}

fn step_equation(block: usize, anticipation: usize) -> String {
    let base = match block {
        1 => r"\beta".into(),
        _ => format!(r"\beta^{{{block}}}"),
    };
    let carries = format!("q_{{j-1}} - {base} q_j");
    match anticipation {
        0 => format!("z_j = w_j + {carries}"),
        t => format!(r"z_{{j-{t}}} = \beta^{{{}}} w_j + {carries}", t * block),
    }
}

/// The end of a sentence on the digits that decide a carry.
fn carry_window(converter: &VerifiedConverter) -> String {
    let digit = |lag: usize| match converter.delay as i64 - lag as i64 {
        0 => "w_j".into(),
        offset => format!("w_{{{}}}", position(offset)),
    };
    match converter.memory {
        0 => "is $0$".into(),
        1 => format!("depends on ${}$ alone", digit(0)),
        memory => format!(
            r"depends on ${}, \ldots, {}$ alone",
            digit(0),
            digit(memory - 1)
        ),
    }
}
