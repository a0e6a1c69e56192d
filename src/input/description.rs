//! A system's keys as text.

use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::InputError;
use super::error::{quoted, unknown_key};

#[rustfmt::skip]
pub const KEYS: &[&str] = &[
    "name", "ring", "root", "base", "alphabet", "input", "block", "anticipation", "phase1", "phase2", "norm", "rule",
    "seed", "least_memory", "note",
];

/// What a result adds to its system. These are passed over, so that results read back.
#[rustfmt::skip]
pub const RESULT_KEYS: &[&str] = &[
    "outcome", "reason", "method", "base_polynomial", "alphabet_size", "lower_bound", "minimal", "carries", "memory",
    "refuted_memory", "states", "passes", "rows", "witness", "certificate", "seconds",
];

/// The keys of a system, not yet read as mathematics. Each has the meaning of the flag of the same name.
///
/// ```
/// let mut knuth = paradd::Description::new("2i", "-2..2");
/// knuth.name = Some("knuth".into());
/// assert_eq!(knuth.job()?.description().ring.as_deref(), Some("x^2 + 4"));
/// # Ok::<(), paradd::InputError>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Description {
    /// A label. By default it is made from the rest.
    pub name: Option<String>,
    /// The minimal polynomial of ω. By default, the smallest ring that holds base and digits.
    pub ring: Option<String>,
    /// The approximate value of ω.
    pub root: Option<String>,
    /// The base, or its minimal polynomial. Required.
    pub base: Option<String>,
    /// The digits. Required.
    pub alphabet: Option<String>,
    /// The input digits. By default `A+A`.
    pub input: Option<String>,
    /// The block length. By default 1.
    pub block: Option<usize>,
    /// How many digits to its left a position may read. By default 0.
    pub anticipation: Option<usize>,
    /// `1a` to `1e`. Naming a method for either phase runs just the paper's method.
    pub phase1: Option<String>,
    /// `2a` to `2e`.
    pub phase2: Option<String>,
    /// `beta` or `sage`.
    pub norm: Option<String>,
    /// A rewriting rule: a monic, expanding multiple of the base's minimal polynomial.
    pub rule: Option<String>,
    /// The seed for resampling.
    pub seed: Option<u64>,
    /// Whether to go on to the least memory.
    pub least_memory: Option<bool>,
    /// Any JSON, carried into the result untouched.
    pub note: Option<Box<RawValue>>,
}

/// A key in lower case, with `_` between its words.
pub fn normal_key(key: &str) -> String {
    let words = key.split(|c: char| c.is_whitespace() || "-_\u{feff}\u{200b}".contains(c));
    let key = words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
        .to_lowercase();
    if key.starts_with("phase_") {
        key.replace('_', "")
    } else {
        key
    }
}

impl Description {
    /// A base and an alphabet, in any notation that the command line takes.
    pub fn new(base: impl Into<String>, alphabet: impl Into<String>) -> Self {
        Self {
            base: Some(base.into()),
            alphabet: Some(alphabet.into()),
            ..Self::default()
        }
    }

    /// This description with every key that `flags` sets replaced.
    pub(crate) fn overridden_by(mut self, flags: &Self) -> Self {
        macro_rules! take {
            ($($key:ident),*) => { $(self.$key = flags.$key.clone().or(self.$key);)* };
        }
        take!(name, ring, root, base, alphabet, input, block, anticipation);
        take!(phase1, phase2, norm, rule, seed, least_memory, note);
        self
    }

    /// Sets a key, given in its normal form, from text. Blank text leaves it absent.
    pub(crate) fn set(&mut self, key: &str, value: &str) -> Result<(), InputError> {
        let text = value.trim();
        let slot = match key {
            "name" => &mut self.name,
            "ring" => &mut self.ring,
            "root" => &mut self.root,
            "base" => &mut self.base,
            "alphabet" => &mut self.alphabet,
            "input" => &mut self.input,
            "phase1" => &mut self.phase1,
            "phase2" => &mut self.phase2,
            "norm" => &mut self.norm,
            "rule" => &mut self.rule,
            _ if RESULT_KEYS.contains(&key) => return Ok(()),
            // Every certificate has this key, and no system.
            "format" => {
                return Err(InputError::new(
                    "unknown key `format`; a certificate cannot stand for a system",
                ));
            }
            _ if !KEYS.contains(&key) => return Err(unknown_key(key, KEYS)),
            _ if text.is_empty() => return Ok(()),
            _ => return self.set_typed(key, text).map_err(|error| error.at(key)),
        };
        *slot = (!text.is_empty()).then(|| if key == "name" { value } else { text }.into());
        Ok(())
    }

    fn set_typed(&mut self, key: &str, text: &str) -> Result<(), InputError> {
        match key {
            "block" => self.block = Some(whole_number(text)?),
            "anticipation" => self.anticipation = Some(whole_number(text)?),
            "seed" => self.seed = Some(whole_number(text)?),
            "least_memory" => self.least_memory = Some(truth(text)?),
            _ => self.note = to_raw_value(text).ok(),
        }
        Ok(())
    }
}

/// Spreadsheets and data frames write 2 as `2.0`.
fn whole_number<T: std::str::FromStr>(text: &str) -> Result<T, InputError> {
    let whole = text
        .split_once('.')
        .filter(|(_, decimals)| decimals.bytes().all(|digit| digit == b'0'));
    whole.map_or(text, |(whole, _)| whole).parse().map_err(|_| {
        let too_large = text.bytes().all(|digit| digit.is_ascii_digit());
        let cause = if too_large {
            "is past the limit of 64 bits"
        } else {
            "is not a whole number of 0 or more"
        };
        InputError::new(format!("{} {cause}", quoted(text)))
    })
}

fn truth(text: &str) -> Result<bool, InputError> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "1" => Ok(true),
        "false" | "no" | "0" => Ok(false),
        _ => Err(InputError::new(format!(
            "{} is neither true nor false",
            quoted(text)
        ))),
    }
}
