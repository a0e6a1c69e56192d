//! `paradd-barrier/1`: a proof that no algorithm exists, for any memory and any anticipation.

use serde::{Deserialize, Serialize};

use super::coordinates::Coordinates;
use super::format::{Format, Layout, required};
use crate::algebra::{Element, Polynomial};
use crate::certificate::error::{VerifyError, malformed};
use crate::system::DigitId;

/// Whichever carry an algorithm has while the word repeats, some bridge cannot be crossed. Words
/// are input digits, least significant first.
#[derive(Clone, Debug)]
pub struct Barrier {
    pub word: Vec<DigitId>,
    pub bridges: Vec<Vec<DigitId>>,
    /// A polynomial with the base as a root and a dominant coefficient, which bounds the carries.
    /// An expanding algebraic integer needs none.
    pub rule: Option<Polynomial>,
}

#[derive(Serialize, Deserialize)]
struct BarrierKeys<Word, Bridges> {
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<Coordinates>,
    word: Option<Word>,
    bridges: Option<Bridges>,
}

impl Format for Barrier {
    const NAME: &str = "paradd-barrier/1";
    const LAYOUT: Layout = Layout::AnyAnticipation;

    fn keys(&self) -> impl Serialize {
        let coefficients = |rule: &Polynomial| Element::from_big(rule.coefficients().to_vec());
        BarrierKeys {
            rule: self.rule.as_ref().map(coefficients).map(Coordinates),
            word: Some(&self.word),
            bridges: Some(&self.bridges),
        }
    }

    fn read(text: &str, _: usize) -> Result<Self, VerifyError> {
        let keys: BarrierKeys<_, _> = serde_json::from_str(text).map_err(malformed)?;
        let coefficients = keys.rule.map(|rule| rule.0);
        if coefficients.as_ref().is_some_and(|rule| !rule.is_whole()) {
            return Err(malformed("rule: the coefficients must be integers"));
        }
        Ok(Self {
            word: required(keys.word, "word")?,
            bridges: required(keys.bridges, "bridges")?,
            rule: coefficients.map(|rule| Polynomial::new(rule.big())),
        })
    }
}
