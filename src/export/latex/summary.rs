//! What one certificate says, as a table of facts and a statement.

use std::io::{self, Write};

use super::document::{begin_document, end_document};
use super::facts::FactTable;
use crate::certificate::Verdict;
use crate::export::subject::{CREDIT, Subject};

const TABLE_START: &str = r"\begin{center}\renewcommand{\arraystretch}{1.3}
\begin{tabular}{|l|p{0.66\linewidth}|}
\hline
";

const TABLE_END: &str = r"\hline
\end{tabular}
\end{center}
";

const CONVERSION: &str = r"conversion from $\mathcal{B}$ to $\mathcal{A}$";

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
    out.write_all(TABLE_START.as_bytes())?;
    for (label, text) in FactTable::of(subject).rows {
        writeln!(out, r"{label} & \raggedright {text} \tabularnewline")?;
    }
    out.write_all(TABLE_END.as_bytes())?;
    writeln!(out, "\n\\noindent {}", statement(subject))
}

fn statement(subject: &Subject) -> String {
    let (_, _, block) = subject.certificate.unblocked();
    let anticipation = subject.conversion().anticipation;
    let parallel = match block {
        1 => "parallel".into(),
        _ => format!("${block}$-block parallel"),
    };
    match subject.verdict {
        Verdict::Adder { memory, passes, .. } => {
            let claim = match passes {
                Some(1) => format!("{parallel} addition"),
                Some(passes) => format!("{parallel} addition in ${passes}$ passes"),
                None => format!("a {parallel} {CONVERSION}"),
            };
            let step = step_equation(block, anticipation);
            let window = carry_window(memory);
            format!(
                "This system has {claim}.\n\
                 The input digits $w_j \\in \\mathcal{{B}}$ are rewritten as ${step}$,\n\
                 where the carry $q_j$ {window}."
            )
        }
        Verdict::Impossible {
            rules_out_addition, ..
        } => {
            let task = if rules_out_addition {
                "addition"
            } else {
                CONVERSION
            };
            format!(
                "In this system, {parallel} {task} with anticipation ${anticipation}$ \
                 is impossible."
            )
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
fn carry_window(memory: usize) -> String {
    match memory {
        0 => "is $0$".into(),
        1 => "depends on $w_j$ alone".into(),
        _ => format!(r"depends on $w_j, \ldots, w_{{j-{}}}$ alone", memory - 1),
    }
}
