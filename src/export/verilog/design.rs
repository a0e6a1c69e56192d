//! What the modules of one circuit share.

use super::codes::{DigitCodes, ValueCodes};
use crate::certificate::Adder;
use crate::export::template::fill;
use crate::system::Conversion;

pub struct Design<'a> {
    /// What the names of the modules start with.
    pub prefix: &'a str,
    pub adder: &'a Adder<'a>,
    pub conversion: &'a Conversion,
    pub digit_codes: DigitCodes,
    pub value_codes: ValueCodes,
    /// How many digit sums a carry reads. A vector of Verilog cannot be empty, so at least one.
    window: usize,
    /// How many blocks longer a number gets in each pass.
    pub growth: usize,
}

impl<'a> Design<'a> {
    pub fn new(prefix: &'a str, adder: &'a Adder<'a>) -> Self {
        let conversion = &adder.certificate.conversion;
        let window = adder.memories[0].max(1);
        Self {
            prefix,
            adder,
            conversion,
            digit_codes: DigitCodes::new(adder.digits),
            value_codes: ValueCodes::new(conversion),
            window,
            growth: window.max(conversion.anticipation),
        }
    }

    /// Fills the keys that every template may use.
    pub fn fill(&self, template: &str) -> String {
        let block = self.adder.block;
        let passes = self.adder.passes.len();
        let extra_blocks = passes * self.growth;
        let fraction_digits = passes * block * self.conversion.anticipation;
        fill(
            template,
            &[
                ("@DIGIT_BITS@", &self.digit_codes.bits),
                ("@PACKED_BITS@", &self.value_codes.bits),
                ("@BLOCK@", &block),
                ("@PASSES@", &passes),
                ("@WINDOW@", &self.window),
                ("@GROWTH@", &self.growth),
                ("@EXTRA@", &extra_blocks),
                ("@FRACTION@", &fraction_digits),
                ("@NAME@", &self.prefix),
            ],
        )
    }
}
