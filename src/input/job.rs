//! A checked system with its name and options: from its description, back to it, and to an answer.

use std::str::FromStr;

use serde_json::value::RawValue;

use super::description::Description;
use super::error::InputError;
use super::key_value::text_as_note;
use super::method_numbers::method_name;
use super::name::default_name;
use super::notation::Formula;
use super::reading::Reading;
use super::system;
use crate::budget::Budget;
use crate::bug::catch_bug;
use crate::search::{self, Answer, Options};
use crate::system::{Base, BaseKind, System, spell_digits};

/// A few milliseconds.
const STEPS_TO_CHECK: u64 = 1 << 20;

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

impl Description {
    /// Reads and checks the keys.
    pub fn job(&self) -> Result<Job, InputError> {
        let (job, _) = self.read(&Budget::default())?;
        Ok(job)
    }

    /// Checks the keys, as far as that goes without much work on generating an alphabet.
    pub(crate) fn check(&self) -> Result<(), InputError> {
        let budget = Budget {
            steps: Some(STEPS_TO_CHECK),
            ..Budget::default()
        };
        match self.read(&budget) {
            Err(error) if error.stop().is_none() => Err(error),
            _ => Ok(()),
        }
    }

    /// `budget` is for generating the alphabet, if the keys ask for that.
    pub(crate) fn read(&self, budget: &Budget) -> Result<(Job, Reading), InputError> {
        let options = self.options()?;
        let (system, reading) = system::read(self, budget)?;
        check_method(system.base(), &options)?;
        let note = match &self.note {
            Some(note) => Some(note.clone()),
            // So that a stored result, too, says that its alphabet is ours.
            None => reading.generated.as_deref().map(text_as_note),
        };
        Ok((Job::new(self.name.clone(), system, options, note), reading))
    }

    /// Reads the keys that say how to search.
    pub(crate) fn options(&self) -> Result<Options, InputError> {
        let defaults = Options::default();
        Ok(Options {
            phase1: choice("phase1", method_name("phase1", self.phase1.as_deref())?)?,
            phase2: choice("phase2", method_name("phase2", self.phase2.as_deref())?)?,
            norm: choice("norm", self.norm.as_deref())?.unwrap_or(defaults.norm),
            rule: match &self.rule {
                Some(text) => Some(Formula::parse("rule", text)?.polynomial()?),
                None => None,
            },
            seed: self.seed.unwrap_or(defaults.seed),
            least_memory: self.least_memory.unwrap_or(defaults.least_memory),
            explain: defaults.explain,
        })
    }
}

/// The paper's method and rewriting rules need an expanding algebraic integer.
pub fn check_method(base: &Base, options: &Options) -> Result<(), InputError> {
    let (key, what) = match options {
        _ if base.kind() == BaseKind::ExpandingInteger => return Ok(()),
        Options {
            phase1: Some(_), ..
        } => ("phase1", "the paper's method"),
        Options {
            phase2: Some(_), ..
        } => ("phase2", "the paper's method"),
        Options { rule: Some(_), .. } => ("rule", "a rewriting rule"),
        _ => return Ok(()),
    };
    let cause = format!(
        "{what} needs an expanding algebraic integer as base, and a root of {} is {}; leave it \
         out to try every technique",
        base.minimal_polynomial(),
        base.kind()
    );
    Err(InputError::new(cause).at(key))
}

fn choice<T: FromStr<Err = String>>(
    key: &str,
    text: Option<&str>,
) -> Result<Option<T>, InputError> {
    let Some(text) = text else {
        return Ok(None);
    };
    match text.parse() {
        Ok(choice) => Ok(Some(choice)),
        Err(cause) => Err(InputError::new(cause).at(key)),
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
        let system = &self.system;
        let options = &self.options;
        let defaults = Options::default();
        Description {
            name: Some(self.name.clone()),
            ring: Some(system.ring().polynomial().to_string()),
            root: Some(system.ring().root_spelling()),
            base: Some(system.base().element().to_string()),
            alphabet: Some(spell_digits(system.alphabet())),
            input: Some(match system.input() {
                Some(digits) => spell_digits(digits),
                None => "A+A".into(),
            }),
            block: Some(system.block()),
            anticipation: Some(system.anticipation().as_number()),
            phase1: options.phase1.map(|method| method.to_string()),
            phase2: options.phase2.map(|method| method.to_string()),
            norm: (options.norm != defaults.norm).then(|| options.norm.to_string()),
            rule: options.rule.as_ref().map(ToString::to_string),
            seed: (options.seed != defaults.seed).then_some(options.seed),
            least_memory: options.least_memory.then_some(true),
            note: self.note.clone(),
        }
    }

    /// Searches for an adder, or for a proof that there is none, on the current rayon pool. Any
    /// certificate in the answer has been verified, and is labelled with the job's name.
    ///
    /// A bug in a search gives `Undecided`, with a reason that says so.
    pub fn solve(&self, budget: &Budget) -> Answer {
        self.solve_by(|| search::solve(&self.system, &self.options, budget))
    }

    fn solve_by(&self, search: impl FnOnce() -> Answer) -> Answer {
        let mut answer = match catch_bug(search) {
            Ok(answer) => answer,
            Err(bug) => Answer::undecided(bug.to_string()),
        };
        if let Some(certificate) = &mut answer.certificate {
            certificate.labels.name = Some(self.name.clone());
        }
        answer
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Outcome;

    #[test]
    fn a_panic_in_a_search_leaves_its_job_undecided() {
        let job = Description::new("2", "-1..1").job().unwrap();
        let answer = job.solve_by(|| panic!("carry {} is missing", 7));
        assert_eq!(answer.outcome, Outcome::Undecided);
        let reason = answer.reason.unwrap();
        assert!(reason.contains("a bug in paradd"), "{reason}");
        assert!(reason.ends_with("carry 7 is missing"), "{reason}");
    }
}
