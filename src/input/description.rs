//! A system's keys as text, and the checked job that they describe.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::plain;
use crate::algebra::Ring;
use crate::search::Options;
use crate::system::{Base, System};

/// Bad input, with the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct InputError(pub(crate) String);

/// The keys of a system, not yet read as mathematics.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Description {
    pub name: Option<String>,
    pub ring: Option<String>,
    pub root: Option<String>,
    pub base: Option<String>,
    pub alphabet: Option<String>,
    pub input: Option<String>,
    pub block: Option<usize>,
    pub anticipation: Option<usize>,
    pub phase1: Option<String>,
    pub phase2: Option<String>,
    pub norm: Option<String>,
    pub rule: Option<String>,
    pub seed: Option<u64>,
    pub least_memory: Option<bool>,
    pub note: Option<Box<RawValue>>,
}

/// A checked system, with its name and the way to search it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    pub name: String,
    pub system: System,
    pub options: Options,
    pub(crate) note: Option<Box<RawValue>>,
}

impl Description {
    /// This description with every key that `flags` sets replaced.
    pub(crate) fn overridden_by(mut self, flags: &Self) -> Self {
        macro_rules! take {
            ($($key:ident),*) => { $(self.$key = flags.$key.clone().or(self.$key);)* };
        }
        take!(
            name,
            ring,
            root,
            base,
            alphabet,
            input,
            block,
            anticipation,
            phase1,
            phase2,
            norm,
            rule,
            seed,
            least_memory,
            note
        );
        self
    }

    /// Reads and checks the keys.
    pub fn job(&self) -> Result<Job, InputError> {
        self.read().map_err(InputError)
    }

    fn read(&self) -> Result<Job, String> {
        let near = self.root.as_ref().and_then(|root| root.parse().ok());
        let ring = Arc::new(match &self.ring {
            Some(text) => Ring::new(plain::polynomial(text, "x")?, near).map_err(|error| format!("ring: {error}"))?,
            None => Ring::integers(),
        });
        let base = ring.reduce(&plain::polynomial(self.base.as_ref().ok_or("base: missing")?, "omega")?);
        let alphabet = plain::digits(self.alphabet.as_ref().ok_or("alphabet: missing")?, &ring)?;
        let input =
            self.input.as_ref().filter(|text| *text != "A+A").map(|text| plain::digits(text, &ring)).transpose()?;
        let base = Base::new(ring, base).map_err(|error| error.to_string())?;
        let system = System::new(base, alphabet, input, self.block.unwrap_or(1), self.anticipation.unwrap_or(0));
        let options = Options {
            phase1: self.phase1.as_deref().map(str::parse).transpose()?,
            phase2: self.phase2.as_deref().map(str::parse).transpose()?,
            norm: self.norm.as_deref().unwrap_or("beta").parse()?,
            rule: self.rule.as_ref().map(|text| plain::polynomial(text, "x")).transpose()?,
            seed: self.seed.unwrap_or(0),
            least_memory: self.least_memory.unwrap_or(false),
            explain: false,
        };
        let name = self.name.clone().unwrap_or_else(|| "system".into());
        Ok(Job { name, system: system.map_err(|error| error.to_string())?, options, note: self.note.clone() })
    }
}

/// The systems of a JSON Lines file.
pub fn read_descriptions(path: &Path) -> Result<Vec<Description>, InputError> {
    let failed = |error: &dyn std::fmt::Display| InputError(format!("{}: {error}", path.display()));
    let text = std::fs::read_to_string(path).map_err(|error| failed(&error))?;
    text.lines().map(|line| serde_json::from_str(line).map_err(|error| failed(&error))).collect()
}
