//! What stands around the body of a document.

use std::io::{self, Write};

/// `page` holds the options of the package geometry.
pub fn begin_document(page: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r"\documentclass{{article}}")?;
    writeln!(out, r"\usepackage[{page}]{{geometry}}")?;
    writeln!(out, r"\usepackage{{longtable}}")?;
    writeln!(out, r"\begin{{document}}")
}

pub fn end_document(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r"\end{{document}}")
}
