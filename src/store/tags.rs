//! The hashes by which the tables find results for a name or an alphabet.

use std::borrow::Cow;

use serde::Deserialize;

use super::key::digest;

pub type Tag = [u8; 8];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tags {
    pub name: Tag,
    pub alphabet: Tag,
}

impl Tags {
    /// `alphabet` is in the plain spelling, and `None` for keys that are no system.
    pub fn of(name: &str, alphabet: Option<&str>) -> Self {
        Self {
            name: name_tag(name),
            alphabet: alphabet.map(alphabet_tag).unwrap_or_default(),
        }
    }
}

pub fn name_tag(name: &str) -> Tag {
    digest(name.as_bytes())
}

/// It depends only on the rational digits and the number of the others, so a set has one tag in
/// every ring.
pub fn alphabet_tag(plain_spelling: &str) -> Tag {
    let mut digits = sorted_digits(plain_spelling);
    let count = digits.len();
    digits.retain(|digit| is_rational(digit));
    digest(format!("{count}:{}", digits.join(",")).as_bytes())
}

pub fn is_rational(plain_spelling: &str) -> bool {
    !plain_spelling.contains("omega")
}

/// Equal for equal sets in one ring, since consecutive integers are always spelled as a range.
pub fn sorted_digits(plain_spelling: &str) -> Vec<&str> {
    let mut digits: Vec<_> = plain_spelling.split(", ").collect();
    digits.sort_unstable();
    digits
}

/// The few keys of a record that a pass over many records needs.
#[derive(Deserialize)]
pub struct Labels<'a> {
    #[serde(borrow)]
    pub name: Cow<'a, str>,
    pub alphabet: Option<String>,
    pub worker: Option<String>,
}
