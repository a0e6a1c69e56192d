//! Single lines for the two output streams.

use std::fmt::Display;
use std::io::{self, Write};

use serde::Serialize;

/// Writes one JSON value and a line end.
pub fn json_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    out.write_all(b"\n")
}

/// Writes a line to standard error, in one piece.
pub fn tell(line: impl Display) {
    // If that is closed, there is nowhere to say so. `eprintln!` would panic.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
