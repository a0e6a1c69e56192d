//! What one certificate says, as a table of facts and a statement.

use std::io::{self, Write};

use super::maths::{approximation, closed_form, formula, set};
use super::text::plain_text;
use super::{begin_document, end_document};
use crate::algebra::{Element, Polynomial, Ring};
use crate::certificate::{Proof, Rounding, Verdict};
use crate::export::Subject;
use crate::system::{Base, BaseKind};

/// The most members of a set that are listed.
const MAX_MEMBERS: usize = 150;

/// `x = closed form`, or `x ≈ value` where there is none.
fn equals(ring: &Ring, x: &Element) -> String {
    closed_form(ring, x).map_or_else(
        || format!(r"\approx {}", approximation(ring, x)),
        |form| format!("= {form}"),
    )
}

fn facts(subject: &Subject) -> Vec<(&'static str, String)> {
    let (conversion, labels) = (subject.conversion(), &subject.certificate.labels);
    let (ring, (base, alphabet, block)) = (&conversion.ring, subject.certificate.unblocked());
    let mut facts = Vec::from_iter(
        labels
            .name
            .as_deref()
            .map(|name| ("System", plain_text(name))),
    );
    if ring.degree() > 1 {
        let (value, polynomial) = (equals(ring, &ring.omega()), formula(ring.polynomial()));
        facts.push((
            "Ring",
            format!(r"$\mathbf{{Z}}[\omega]$, where $\omega {value}$ is a root of ${polynomial}$"),
        ));
    }
    let value = if base.as_integer().is_some() {
        String::new()
    } else {
        equals(ring, base)
    };
    facts.push(("Base", format!(r"$\beta = {} {value}$", formula(base))));
    facts.push((
        "Minimal polynomial",
        format!(r"$m_\beta = {}$", formula(&ring.minimal_polynomial(base))),
    ));
    facts.push((
        "Alphabet",
        format!(r"$\mathcal{{A}} = {{}}${}", set(alphabet, MAX_MEMBERS)),
    ));
    let bound = Base::new(ring.clone(), base.clone())
        .ok()
        .filter(|base| base.kind() == BaseKind::ExpandingInteger)
        .map(|base| format!("; the lower bound is ${}$", base.lower_bound()));
    facts.push((
        "Alphabet size",
        format!(
            r"$\#\mathcal{{A}} = {}${}",
            alphabet.len(),
            bound.unwrap_or_default()
        ),
    ));
    if block > 1 {
        facts.push((
            "Block length",
            format!(
                "$k = {block}$, which gives {} block digits",
                conversion.alphabet.len()
            ),
        ));
    }
    let (size, input) = (
        conversion.input.len(),
        set(&conversion.input, MAX_MEMBERS / 5),
    );
    facts.push((
        "Input digits",
        format!(r"$\mathcal{{B}} = {{}}${input}, $\#\mathcal{{B}} = {size}$"),
    ));
    facts.push(("Anticipation", format!("$t = {}$", conversion.anticipation)));
    if let Proof::Machine(machine) = &subject.certificate.proof {
        let mut carries = machine.carries.clone();
        carries.sort();
        facts.push((
            "Carries used",
            format!("{}, {} in all", set(&carries, MAX_MEMBERS), carries.len()),
        ));
        facts.push((
            "States of the machine",
            format!("${}$", machine.state_count()),
        ));
    }
    if let Proof::Rounding(Rounding {
        rule,
        weights,
        offset,
        shift,
    }) = &subject.certificate.proof
    {
        let mut listed: Vec<_> = weights
            .iter()
            .take(MAX_MEMBERS)
            .map(|weight| format!("${weight}$"))
            .collect();
        listed.extend(
            (weights.len() > MAX_MEMBERS).then(|| format!(r"\ldots\ ({} in all)", weights.len())),
        );
        let rule = formula(&Polynomial::from_integers(rule));
        facts.extend([
            ("Rewriting rule", format!(r"$\sum_i R_i x^i = {rule}$")),
            (
                "Rounding",
                format!(
                    r"$k_j = \lfloor ({offset} + \sum_i c_i w_{{j-i}}) / 2^{{{shift}}} \rfloor$"
                ),
            ),
            (r"Weights $c_0, c_1, \ldots$", listed.join(",\n")),
            ("Digit written", r"$z_j = w_j - \sum_i R_i k_{j-i}$".into()),
        ]);
    }
    if let Verdict::Adder { memory, passes, .. } = subject.verdict {
        let each = if passes > Some(1) {
            ", in each pass"
        } else {
            ""
        };
        facts.push((
            "Memory",
            format!(
                "$r = {memory}${}",
                if block > 1 { ", counted in blocks" } else { "" }
            ),
        ));
        facts.push(("Locality", format!("$p = 1 + r = {}${each}", memory + 1)));
    }
    facts.extend(
        labels
            .method
            .as_deref()
            .map(|method| ("Method", plain_text(method))),
    );
    facts
}

fn statement(subject: &Subject) -> String {
    let (block, anticipation) = (
        subject.certificate.unblocked().2,
        subject.conversion().anticipation,
    );
    let manner = if block > 1 {
        format!("${block}$-block parallel")
    } else {
        "parallel".into()
    };
    let Verdict::Adder { memory, passes, .. } = subject.verdict else {
        let what = match subject.verdict {
            Verdict::Impossible {
                rules_out_addition: true,
                ..
            } => "addition",
            _ => r"conversion from $\mathcal{B}$ to $\mathcal{A}$",
        };
        return format!(
            "In this system, {manner} {what} with anticipation ${anticipation}$ is impossible."
        );
    };
    let claim = match passes {
        Some(1) => format!("This system has {manner} addition."),
        Some(passes) => format!("This system has {manner} addition in ${passes}$ passes."),
        None => format!(
            r"This system has a {manner} conversion from $\mathcal{{B}}$ to $\mathcal{{A}}$."
        ),
    };
    let base = if block > 1 {
        format!(r"\beta^{{{block}}}")
    } else {
        r"\beta".into()
    };
    let (written, entering) = match anticipation {
        0 => ("z_j".into(), "w_j".into()),
        t => (
            format!("z_{{j-{t}}}"),
            format!(r"\beta^{{{}}} w_j", t * block),
        ),
    };
    let window = match memory {
        0 => "is $0$".into(),
        1 => "depends on $w_j$ alone".into(),
        _ => format!(r"depends on $w_j, \ldots, w_{{j-{}}}$ alone", memory - 1),
    };
    format!(
        "{claim}\nThe input digits $w_j \\in \\mathcal{{B}}$ are rewritten as ${written} = {entering} + q_{{j-1}} - \
         {base} q_j$,\nwhere the carry $q_j$ {window}."
    )
}

/// A whole document, or with `fragment` only its body.
pub fn write_summary(subject: &Subject, fragment: bool, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "% Written by paradd {} from a verified certificate.",
        env!("CARGO_PKG_VERSION")
    )?;
    if !fragment {
        begin_document("margin=25mm", out)?;
    }
    writeln!(
        out,
        "\\begin{{center}}\\renewcommand{{\\arraystretch}}{{1.3}}\n\\begin{{tabular}}{{|l|p{{0.66\\linewidth}}|}}\n\\hline"
    )?;
    for (label, fact) in facts(subject) {
        writeln!(out, "{label} & \\raggedright {fact} \\tabularnewline")?;
    }
    writeln!(
        out,
        "\\hline\n\\end{{tabular}}\n\\end{{center}}\n\n\\noindent {}",
        statement(subject)
    )?;
    if fragment { Ok(()) } else { end_document(out) }
}
