//! `paradd-obstruction/1`: a proof of impossibility by repeated inputs.

use serde::{Deserialize, Serialize};

use super::format::{Format, required};
use crate::certificate::error::{VerifyError, malformed};
use crate::system::DigitId;

/// Each word rules out the carries that cannot settle while it repeats. In the end the carry 0 is
/// ruled out.
#[derive(Clone, Debug)]
pub struct Obstruction {
    /// Words of input digits, least significant digit first.
    pub words: Vec<Vec<DigitId>>,
}

#[derive(Serialize, Deserialize)]
struct ObstructionKeys<Words> {
    words: Option<Words>,
}

impl Format for Obstruction {
    const NAME: &str = "paradd-obstruction/1";

    fn keys(&self) -> impl Serialize {
        ObstructionKeys {
            words: Some(&self.words),
        }
    }

    fn read(text: &str, _: usize) -> Result<Self, VerifyError> {
        let keys: ObstructionKeys<_> = serde_json::from_str(text).map_err(malformed)?;
        let words = required(keys.words, "words")?;
        Ok(Self { words })
    }
}
