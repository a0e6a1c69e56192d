//! What each format must provide.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::certificate::error::{VerifyError, malformed};

/// Which of the keys `input` and `anticipation` stand beside the ring, the base and the alphabet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Both. Input digits enter multiplied by base^anticipation, and no coordinate is a fraction.
    OneSided,
    /// Only `input`, since the claim is for every anticipation.
    AnyAnticipation,
    /// Neither, since each converter has its own.
    PerConverter,
}

pub trait Format: Sized {
    /// The value of the key `format`. A released format never changes; a change needs a new name.
    const NAME: &str;

    const LAYOUT: Layout = Layout::OneSided;

    /// The keys that this format adds to those that all share.
    fn keys(&self) -> impl Serialize;

    /// Reads those keys from the text of a whole certificate with this many input digits.
    fn read(text: &str, digit_count: usize) -> Result<Self, VerifyError>;
}

pub fn required<T>(value: Option<T>, key: &str) -> Result<T, VerifyError> {
    value.ok_or_else(|| malformed(format!("the key `{key}` is missing")))
}

/// Reads the value of a key, and names the key in any error.
pub fn read_value<T: DeserializeOwned>(value: Option<Value>, key: &str) -> Result<T, VerifyError> {
    let value = required(value, key)?;
    serde_json::from_value(value).map_err(|error| malformed(format!("{key}: {error}")))
}
