//! The course of a search, for `--explain`.

pub struct Log {
    /// `None` if no log was asked for.
    lines: Option<Vec<String>>,
}

impl Log {
    pub fn new(is_wanted: bool) -> Self {
        Self {
            lines: is_wanted.then(Vec::new),
        }
    }

    pub fn is_wanted(&self) -> bool {
        self.lines.is_some()
    }

    /// The line is only made if the log is wanted.
    pub fn note(&mut self, line: impl FnOnce() -> String) {
        if let Some(lines) = &mut self.lines {
            lines.push(line());
        }
    }

    pub fn into_lines(self) -> Vec<String> {
        self.lines.unwrap_or_default()
    }
}
