//! What every certificate holds.

use super::formats::{Layout, Proof};
use crate::algebra::Element;
use crate::system::Conversion;

/// A claim about one system, with all that is needed to check it.
#[derive(Clone, Debug)]
pub struct Certificate {
    /// In a `paradd-adder/2`, its input digits are those that some converter takes, and its
    /// anticipation is 0. `digit_converters` gives each converter's own.
    pub(crate) conversion: Conversion,
    pub(crate) proof: Proof,
    pub(crate) blocking: Option<Blocking>,
    pub(crate) labels: Labels,
}

/// The system before its digits were grouped into blocks. The verifier checks that it gives the
/// certificate's conversion.
#[derive(Clone, Debug)]
pub struct Blocking {
    pub length: usize,
    pub base: Element,
    pub alphabet: Vec<Element>,
}

/// Text for people, which the claim does not rest on.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub name: Option<String>,
    pub method: Option<String>,
}

impl Certificate {
    /// The name and version of this certificate's format, such as `paradd-adder/1`.
    pub fn format(&self) -> &'static str {
        self.proof.format_name()
    }

    /// Whether its format is one of those for expanding algebraic integers. These have one set of
    /// input digits, which enter multiplied by base^anticipation.
    pub(crate) fn is_one_sided(&self) -> bool {
        self.proof.layout() == Layout::OneSided
    }

    /// The base, the alphabet and the block length as the user stated them.
    pub(crate) fn unblocked(&self) -> (&Element, &[Element], usize) {
        match &self.blocking {
            Some(blocking) => (&blocking.base, &blocking.alphabet, blocking.length),
            None => (&self.conversion.base, &self.conversion.alphabet, 1),
        }
    }
}
