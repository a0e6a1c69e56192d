//! LaTeX: the summary of one system, and a table of results. Both need only the packages that LaTeX comes with.

mod maths;
mod results;
mod summary;
mod text;

use std::io::{self, Write};

pub use results::{begin_results, end_results, write_result};
pub use summary::write_summary;

fn begin_document(page: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "\\documentclass{{article}}\n\\usepackage[{page}]{{geometry}}\n\\usepackage{{longtable}}"
    )?;
    writeln!(out, "\\begin{{document}}")
}

fn end_document(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\\end{{document}}")
}
