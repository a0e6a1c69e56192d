//! LaTeX.

use super::samples::{ADDERS, BARRIERS, EISENSTEIN, FIFTH_ROOT, IMPOSSIBLE, ONLY_CONVERTS};
use crate::support::{Scratch, assert_says};

fn compile(scratch: &Scratch, document: &str) {
    scratch.write("document.tex", document);
    let arguments = ["-interaction=nonstopmode", "-halt-on-error", "document.tex"];
    let log = scratch.program("pdflatex", &arguments).ok();
    assert!(log.contains("Output written on document.pdf"), "{log}");
}

#[test]
fn a_summary_has_the_papers_figures() {
    let scratch = Scratch::new();
    scratch.solve("e", EISENSTEIN);
    let summary = scratch.export("e", "latex");
    for fact in [
        r"\frac{1}{2}\imath\sqrt{3} - \frac{3}{2}",
        "x^{2} + 3x + 3",
        r"\#\mathcal{A} = 7",
        "p = 1 + r = 4",
    ] {
        assert!(summary.contains(fact), "no {fact} in\n{summary}");
    }
    assert!(!summary.contains(r"\input"));
}

#[test]
fn a_summary_gives_each_converter_its_own_window() {
    let scratch = Scratch::new();
    scratch.adder("shifted-and-classes");
    let summary = scratch.export("shifted-and-classes", "latex");
    for fact in [
        r"\beta = \frac{3}{2}",
        "$p = 11$, all passes included",
        "addition in $4$ passes",
        r"z_{j-2} = \beta^{2} w_j",
        r"depends on $w_{j+1}, \ldots, w_j$ alone",
    ] {
        assert_says(&summary, fact);
    }
    scratch.adder("golden-formula");
    assert_says(&scratch.export("golden-formula", "latex"), "c_i w_{j+7-i}");
}

#[test]
#[ignore = "needs pdflatex"]
fn summaries_compile_alone_and_as_fragments() {
    let scratch = Scratch::new();
    let others = [
        ("fifth", FIFTH_ROOT),
        ("converter", ONLY_CONVERTS),
        ("impossible", IMPOSSIBLE),
    ];
    let mut document = String::from("\\documentclass{article}\n\\begin{document}\n");
    for (name, source) in ADDERS.into_iter().chain(BARRIERS).chain(others) {
        scratch.solve(name, source);
        document += &scratch.export(name, "latex --fragment");
    }
    document += "\\end{document}\n";
    compile(&scratch, &document);
    compile(&scratch, &scratch.export("eisenstein", "latex"));
}

#[test]
#[ignore = "needs pdflatex"]
fn query_results_compile_as_a_table() {
    let scratch = Scratch::new();
    scratch.sweep();
    let table = scratch.run("query --store store --format latex");
    assert_eq!(table.matches(r"\tabularnewline").count(), 7);
    let knuth = concat!(
        r"knuth & $2\imath$ & $x^{2} + 4$ & \raggedright $\{-2, \ldots, 2\}$",
        " & $5$ & $1$ & $9$ & $5$ &"
    );
    assert!(table.contains(knuth), "{table}");
    compile(&scratch, &table);

    let empty = scratch.run("query --store store --outcome impossible --format latex");
    compile(&scratch, &empty);
}
