//! The record of one result, as `solve --json` and `query` print it.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::budget::Budget;
use crate::input::{Description, InputError, Job, Listed};
use crate::search::{Answer, Outcome, solve};

/// Keys that do not apply are null.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub name: String,
    pub ring: Option<String>,
    pub root: Option<String>,
    pub base: Option<String>,
    pub alphabet: Option<String>,
    pub input: Option<String>,
    pub block: usize,
    pub anticipation: usize,
    pub phase1: Option<String>,
    pub phase2: Option<String>,
    pub norm: Option<String>,
    pub rule: Option<String>,
    pub seed: Option<u64>,
    pub least_memory: Option<bool>,
    pub note: Option<Box<RawValue>>,
    pub outcome: Outcome,
    pub reason: Option<String>,
    pub method: Option<String>,
    /// The minimal polynomial of the base.
    pub base_polynomial: Option<String>,
    pub alphabet_size: Option<usize>,
    /// A JSON integer, which can pass 64 bits.
    pub lower_bound: Option<Box<RawValue>>,
    pub minimal: Option<bool>,
    pub carries: Option<usize>,
    pub memory: Option<usize>,
    pub refuted_memory: Option<usize>,
    pub states: Option<usize>,
    pub passes: Option<usize>,
    pub rows: Option<Vec<String>>,
    pub witness: Option<Vec<String>>,
    pub certificate: Option<String>,
    pub seconds: f64,
}

impl Record {
    pub fn new(job: &Job, answer: &Answer, seconds: f64) -> Self {
        let base = job.system.base();
        Self {
            base_polynomial: Some(base.minimal_polynomial().to_string()),
            alphabet_size: Some(job.system.alphabet().len()),
            lower_bound: RawValue::from_string(base.lower_bound().to_string()).ok(),
            minimal: Some(job.system.is_minimal()),
            seconds: (seconds * 1e6).round() / 1e6,
            ..Self::from_parts(job.description(), answer)
        }
    }

    pub fn rejected(description: &Description, reason: String) -> Self {
        Self::from_parts(description.clone(), &Answer::rejected(reason))
    }

    /// The result for an entry of a list that cannot be taken. If it has no name, its place gives it one.
    pub(crate) fn for_fault(listed: &Listed, error: &InputError) -> Self {
        let name = listed
            .description
            .name
            .clone()
            .unwrap_or_else(|| listed.place.replace(' ', "-"));
        Self {
            name,
            ..Self::rejected(&listed.description, error.sentence().into())
        }
    }

    fn from_parts(system: Description, answer: &Answer) -> Self {
        Self {
            name: system.name.unwrap_or_default(),
            ring: system.ring,
            root: system.root,
            base: system.base,
            alphabet: system.alphabet,
            input: system.input,
            block: system.block.unwrap_or(1),
            anticipation: system.anticipation.unwrap_or(0),
            phase1: system.phase1,
            phase2: system.phase2,
            norm: system.norm,
            rule: system.rule,
            seed: system.seed,
            least_memory: system.least_memory,
            note: system.note,
            outcome: answer.outcome,
            reason: answer.reason.clone(),
            method: answer.method.clone(),
            base_polynomial: None,
            alphabet_size: None,
            lower_bound: None,
            minimal: None,
            carries: answer.carries,
            memory: answer.memory,
            refuted_memory: answer.refuted_memory,
            states: answer.states,
            passes: answer.passes,
            rows: answer.rows.clone(),
            witness: answer.witness.clone(),
            certificate: None,
            seconds: 0.0,
        }
    }
}

/// Solves one job. The answer's certificate is labelled with the job's name.
pub fn run_job(job: &Job, budget: &Budget) -> (Record, Answer) {
    let start = Instant::now();
    let answer = job.solve(budget);
    (
        Record::new(job, &answer, start.elapsed().as_secs_f64()),
        answer,
    )
}

impl Job {
    /// Searches for an adder, or for a proof that there is none, on the current rayon pool. Any certificate in the
    /// answer has been verified.
    pub fn solve(&self, budget: &Budget) -> Answer {
        let mut answer = solve(&self.system, &self.options, budget);
        if let Some(certificate) = &mut answer.certificate {
            certificate.labels.name = Some(self.name.clone());
        }
        answer
    }

    /// The line that `paradd solve --json` prints for this job, given its answer and the time that it took.
    pub fn result_json(&self, answer: &Answer, time: Duration) -> String {
        serde_json::to_string(&Record::new(self, answer, time.as_secs_f64())).unwrap_or_default()
    }
}
