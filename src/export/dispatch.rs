//! Writing a verified certificate, by the writer of the chosen format.

use std::io::Write;

use super::choices::ExportFormat;
use super::error::ExportError;
use super::options::ExportOptions;
use super::subject::Subject;
use super::{csv, latex, python, svg, verilog, walnut};
use crate::budget::Budget;

impl Subject {
    /// Gives a warning for each part that was left out. The options must have been checked.
    pub fn export(
        &self,
        format: ExportFormat,
        options: &ExportOptions,
        budget: &Budget,
        out: &mut dyn Write,
    ) -> Result<Vec<String>, ExportError> {
        let meter = &mut budget.start();
        let max_rows = options.max_rows;
        let mut warnings = Vec::new();
        match format {
            ExportFormat::Csv => csv::write_weight_function(self, max_rows, meter, out)?,
            ExportFormat::ConversionCsv => csv::write_conversion(self, max_rows, meter, out)?,
            ExportFormat::Latex => latex::write_summary(self, options.fragment, out)?,
            ExportFormat::Verilog => verilog::write_circuit(self, options, meter, out)?,
            ExportFormat::Walnut => walnut::write_word_automaton(self, meter, out)?,
            ExportFormat::WalnutTransducer => walnut::write_transducer(self, meter, out)?,
            ExportFormat::Python => python::write_module(self, meter, out)?,
            ExportFormat::Svg => warnings = svg::write_sheet(self, options, budget, out)?,
        }
        Ok(warnings)
    }
}
