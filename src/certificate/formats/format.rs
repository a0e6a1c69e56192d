//! What each format must provide.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::certificate::error::{VerifyError, malformed};

pub trait Format: Sized {
    /// The value of the key `format`. A released format never changes; a change needs a new name.
    const NAME: &str;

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
