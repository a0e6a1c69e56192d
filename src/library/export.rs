//! Exporting a certificate in any format.

use std::io::Write;

use crate::budget::Budget;
use crate::certificate::Certificate;
use crate::export::{Export, ExportError, ExportFormat, ExportOptions};

impl Certificate {
    /// Verifies the certificate, then writes it as `paradd export` does. The budget covers both.
    ///
    /// Returns a warning for each part that was left out, such as a picture too large to draw. The
    /// output is UTF-8 and comes in many small writes, so a file should be buffered.
    ///
    /// ```
    /// use paradd::{Budget, Description, ExportError, ExportFormat, ExportOptions};
    ///
    /// let budget = Budget::default();
    /// let system = r#"{"base": "2", "alphabet": "-1..1", "phase1": "1d"}"#;
    /// let answer = Description::from_json(system)?.job()?.solve(&budget);
    /// let certificate = answer.certificate.expect("a solved system has one");
    ///
    /// let mut options = ExportOptions::default();
    /// let mut table = Vec::new();
    /// certificate.export(ExportFormat::Csv, &options, &budget, &mut table)?;
    /// assert!(table.starts_with(b"w_j; w_j-1; weight coefficient\n"));
    ///
    /// options.max_rows = 10;
    /// let refused = certificate.export("csv".parse()?, &options, &budget, &mut Vec::new());
    /// assert!(matches!(refused, Err(ExportError::TooLarge { .. })));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn export(
        &self,
        format: ExportFormat,
        options: &ExportOptions,
        budget: &Budget,
        out: &mut dyn Write,
    ) -> Result<Vec<String>, ExportError> {
        Export::new(self, format, options, budget)?.write(out)
    }
}
