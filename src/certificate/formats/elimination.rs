//! `paradd-elimination/1`: a proof of impossibility that is stronger than an obstruction, because
//! it also tracks the carries that every algorithm must use.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::format::{Format, read_value};
use crate::certificate::error::{VerifyError, malformed};
use crate::system::DigitId;

/// Each step rules out some carries. In the end one that must be used is ruled out, or has no legal
/// carry out left.
#[derive(Clone, Debug)]
pub struct Elimination {
    pub steps: Vec<EliminationStep>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EliminationStep {
    /// While this word repeats, all carries in use must reach one and the same returning carry.
    Word(Vec<DigitId>),
    /// Every carry in use must be able to merge with every other, whichever digits come.
    Merge,
}

#[derive(Serialize, Deserialize)]
struct EliminationKeys<Steps> {
    steps: Option<Steps>,
}

impl Format for Elimination {
    const NAME: &str = "paradd-elimination/1";

    fn keys(&self) -> impl Serialize {
        EliminationKeys {
            steps: Some(&self.steps),
        }
    }

    fn read(text: &str, _: usize) -> Result<Self, VerifyError> {
        let keys: EliminationKeys<Value> = serde_json::from_str(text).map_err(malformed)?;
        let steps = read_value(keys.steps, "steps")?;
        Ok(Self { steps })
    }
}
