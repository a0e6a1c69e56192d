//! Results as a table with the columns of Legerský and Svobodová's, streamed row by row.

use std::io::{self, Write};

use super::maths::{approximation, closed_form, formula, set};
use super::text::plain_text;
use super::{begin_document, end_document};
use crate::export::recorded::system_of;
use crate::search::Outcome;
use crate::sweep::Record;

/// The most members of an alphabet that a row lists.
const MAX_MEMBERS: usize = 7;

const HEAD: &str = r"% To use the table elsewhere, copy from here to \endgroup, and load the package longtable.
\begingroup\small\renewcommand{\arraystretch}{1.3}
\begin{longtable}{|p{0.15\linewidth}|c|c|p{0.17\linewidth}|c|c|c|c|p{0.15\linewidth}|}
\hline
Name & Base & Minimal & Alphabet & Size & Block & Carries & Locality & Comment \\
 & $\beta$ & polynomial $m_\beta$ & $\mathcal{A}$ & $\#\mathcal{A}$ & $k$ & $\#\mathcal{Q}$ & $p = 1 + r$ & \\
\hline\hline
\endhead
";

pub fn begin_results(out: &mut dyn Write) -> io::Result<()> {
    begin_document("a4paper,landscape,margin=12mm,includefoot", out)?;
    out.write_all(HEAD.as_bytes())
}

pub fn write_result(record: &Record, out: &mut dyn Write) -> io::Result<()> {
    let number = |n: Option<usize>| n.map_or("--".into(), |n| format!("${n}$"));
    let [base, polynomial, alphabet] =
        mathematics(record).unwrap_or_else(|| ["--", "--", "--"].map(String::from));
    let figures = [
        record.alphabet_size,
        Some(record.block),
        record.carries,
        record.memory.map(|r| r + 1),
    ];
    writeln!(
        out,
        "\\raggedright {} & {base} & {polynomial} & \\raggedright {alphabet} & {} & \\raggedright {} \\tabularnewline\\hline",
        plain_text(&record.name),
        figures.map(number).join(" & "),
        comment(record)
    )
}

pub fn end_results(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\\end{{longtable}}\n\\endgroup")?;
    end_document(out)
}

fn mathematics(record: &Record) -> Option<[String; 3]> {
    let system = system_of(record)?;
    let (ring, base) = (system.ring(), system.base());
    let value =
        |x| closed_form(ring, x).unwrap_or_else(|| format!(r"\approx {}", approximation(ring, x)));
    let (mut alphabet, omega) = (
        set(system.alphabet(), MAX_MEMBERS).replace('\n', " "),
        ring.omega(),
    );
    if alphabet.contains(r"\omega") {
        alphabet += &format!(r", $\omega = {}$", value(&omega)).replace(r"= \approx", r"\approx");
    }
    Some([
        format!("${}$", value(base.element())),
        format!("${}$", formula(base.minimal_polynomial())),
        alphabet,
    ])
}

fn comment(record: &Record) -> String {
    let bound = record.lower_bound.as_ref().map_or("", |bound| bound.get());
    let below = record
        .alphabet_size
        .zip(bound.parse::<usize>().ok())
        .is_none_or(|(size, bound)| size < bound);
    let mut parts = vec![match (record.outcome, record.minimal) {
        (Outcome::Solved, Some(true)) if below => format!("below the bound {}", plain_text(bound)),
        (Outcome::Solved, Some(true)) => r"minimal $\#\mathcal{A}$".into(),
        (Outcome::Solved, _) => format!("above the bound {}", plain_text(bound)),
        (outcome, _) => outcome.to_string(),
    }];
    parts.extend((record.anticipation > 0).then(|| format!("$t = {}$", record.anticipation)));
    match (record.outcome, record.passes) {
        (Outcome::Solved, None) => parts.push("only converts".into()),
        (_, Some(passes @ 2..)) => parts.push(format!("{passes} passes")),
        _ => {}
    }
    parts.extend(record.method.as_deref().map(plain_text));
    parts.join("; ")
}
