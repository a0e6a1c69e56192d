//! The stored results that the user wants run again.

use crate::input::{InputError, quoted};
use crate::search::Outcome;
use crate::sweep::Record;

/// Any one choice selects a result. The default selects none.
#[derive(Clone, Debug, Default)]
pub struct Retry(Vec<Choice>);

#[derive(Clone, Debug)]
enum Choice {
    All,
    Outcome(Outcome),
    Name(String),
    Worker(String),
    Version(String),
}

impl Retry {
    /// Each text is `name=…`, `worker=…` or `version=…`, or outcomes and `all` joined by commas.
    pub fn read(texts: &[String]) -> Result<Self, InputError> {
        let mut choices = Vec::new();
        for text in texts {
            match text.split_once('=') {
                Some(("name", name)) => choices.push(Choice::Name(name.into())),
                Some(("worker", name)) => choices.push(Choice::Worker(name.into())),
                Some(("version", version)) => choices.push(Choice::Version(version.into())),
                _ => {
                    for word in text.split(',') {
                        choices.push(Choice::of_word(word)?);
                    }
                }
            }
        }
        Ok(Self(choices))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn selects(&self, record: &Record) -> bool {
        self.0.iter().any(|choice| match choice {
            Choice::All => true,
            Choice::Outcome(outcome) => record.outcome == *outcome,
            Choice::Name(name) => record.name == *name,
            Choice::Worker(name) => record.worker.as_ref() == Some(name),
            Choice::Version(version) => {
                record.worker_version.as_deref().unwrap_or("unknown") == version
            }
        })
    }
}

impl Choice {
    fn of_word(word: &str) -> Result<Self, InputError> {
        let is_named = |name: &str| name.eq_ignore_ascii_case(word.trim());
        let mut outcomes = Outcome::ALL.into_iter();
        match outcomes.find(|outcome| is_named(&outcome.to_string())) {
            Some(outcome) => Ok(Self::Outcome(outcome)),
            None if is_named("all") => Ok(Self::All),
            None => Err(InputError::new(format!(
                "{} is not an outcome, `all`, name=NAME, worker=NAME or version=VERSION",
                quoted(word)
            ))
            .at("--retry")),
        }
    }
}
