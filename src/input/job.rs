//! A checked system with its name and options, to and from its description.

use std::str::FromStr;

use serde_json::value::RawValue;

use super::name::default_name;
use super::notation::Formula;
use super::{Description, InputError, system};
use crate::search::{Norm, Options};
use crate::system::{System, spell_digits};

/// A checked system, with its name and the way to search it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// The label of the result.
    pub name: String,
    pub(crate) system: System,
    /// How to search.
    pub options: Options,
    pub(crate) note: Option<Box<RawValue>>,
}

/// How a description was read, where the plain spelling does not show it.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// Such as what `i` is in terms of omega.
    pub remarks: Vec<String>,
    /// How the alphabet was made, if the description left that to us.
    pub generated: Option<String>,
}

impl Description {
    /// Reads and checks the keys.
    pub fn job(&self) -> Result<Job, InputError> {
        self.read().map(|(job, _)| job)
    }

    pub(crate) fn read(&self) -> Result<(Job, Reading), InputError> {
        let options = self.options()?;
        let (system, reading) = system::read(self)?;
        // So that a stored result, too, says that its alphabet is ours.
        let note = self
            .note
            .clone()
            .or_else(|| serde_json::value::to_raw_value(reading.generated.as_ref()?).ok());
        Ok((Job::new(self.name.clone(), system, options, note), reading))
    }

    pub(crate) fn options(&self) -> Result<Options, InputError> {
        fn choice<T: FromStr<Err = String>>(
            key: &str,
            text: &Option<String>,
        ) -> Result<Option<T>, InputError> {
            text.as_deref()
                .map(|text| text.parse().map_err(|error| InputError::new(error).at(key)))
                .transpose()
        }
        let rule = self
            .rule
            .as_deref()
            .map(|text| Formula::parse("rule", text)?.polynomial());
        Ok(Options {
            phase1: choice("phase1", &self.phase1)?,
            phase2: choice("phase2", &self.phase2)?,
            norm: choice("norm", &self.norm)?.unwrap_or(Norm::Beta),
            rule: rule.transpose()?,
            seed: self.seed.unwrap_or(0),
            least_memory: self.least_memory.unwrap_or(false),
            ..Options::default()
        })
    }
}

impl Job {
    pub(crate) fn new(
        name: Option<String>,
        system: System,
        options: Options,
        note: Option<Box<RawValue>>,
    ) -> Self {
        Self {
            name: name.unwrap_or_else(|| default_name(&system, &options)),
            system,
            options,
            note,
        }
    }

    /// The job in the plain spelling, which reads back as the same job.
    pub fn description(&self) -> Description {
        let Self {
            name,
            system,
            options,
            note,
        } = self;
        Description {
            name: Some(name.clone()),
            ring: Some(system.ring().polynomial().to_string()),
            root: Some(system.ring().root_spelling()),
            base: Some(system.base().element().to_string()),
            alphabet: Some(spell_digits(system.alphabet())),
            input: Some(system.input().map_or_else(|| "A+A".into(), spell_digits)),
            block: Some(system.block()),
            anticipation: Some(system.anticipation()),
            phase1: options.phase1.map(|method| method.to_string()),
            phase2: options.phase2.map(|method| method.to_string()),
            norm: (options.norm != Norm::Beta).then(|| options.norm.to_string()),
            rule: options.rule.as_ref().map(ToString::to_string),
            seed: (options.seed != 0).then_some(options.seed),
            least_memory: options.least_memory.then_some(true),
            note: note.clone(),
        }
    }
}
