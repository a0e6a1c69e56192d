//! Merging a store or an archive into another store. It trusts nothing: each result's key is worked
//! out anew, and its certificate is verified.

use std::fmt;
use std::path::Path;

use rayon::prelude::*;

use super::archive::{ArchiveLine, ArchiveReader};
use super::damage::Damage;
use super::entry::{Entry, NewResult, StoredResult, SweepPosition};
use super::error::StoreError;
use super::filter::Filter;
use super::key::ResultKey;
use super::limit::Limit;
use super::packing::pack;
use super::progress::{SweepProgress, SweepState};
use super::reader::ResultReader;
use super::selection::Selection;
use super::verification::{ResultVerifier, verify_result};
use super::writer::Store;
use crate::budget::Budget;
use crate::bug::{Bug, catch_bug};
use crate::certificate::{Certificate, VerifyError};
use crate::input::{InputError, Job};
use crate::search::Answer;
use crate::sweep::Record;

/// Results are verified in parallel and written in batches, each with one sync. A batch ends at
/// either of these limits, which bound its memory.
const MAX_BATCH_RESULTS: usize = 4096;
const FULL_BATCH_BYTES: usize = 32 << 20;

#[derive(Default)]
pub struct MergeCounts {
    pub added: u64,
    pub known: u64,
    pub refused: u64,
    /// That of the source.
    pub damage: Damage,
}

/// A result that was not taken as it stood.
pub struct MergeWarning {
    /// Its number in the source, from 1.
    number: u64,
    name: Option<String>,
    cause: MergeFault,
}

#[derive(Debug, thiserror::Error)]
enum MergeFault {
    #[error(transparent)]
    Damaged(StoreError),
    #[error(transparent)]
    NoResult(serde_json::Error),
    #[error(transparent)]
    NoSystem(#[from] InputError),
    #[error(transparent)]
    Unproven(#[from] VerifyError),
    /// The result may be right, so it is not refused but left undecided.
    #[error(transparent)]
    Bug(Bug),
}

impl fmt::Display for MergeWarning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            MergeFault::Bug(_) => write!(out, "left undecided result {}", self.number)?,
            _ => write!(out, "refused result {}", self.number)?,
        }
        if let Some(name) = &self.name {
            write!(out, " ({name})")?;
        }
        write!(out, ": {}", self.cause)
    }
}

/// Adds what the store or archive at `path` knows and `store` does not.
pub fn merge(
    store: &mut Store,
    path: &Path,
    warn: &mut dyn FnMut(MergeWarning),
) -> Result<MergeCounts, StoreError> {
    merge_with(store, path, warn, verify_result)
}

fn merge_with(
    store: &mut Store,
    path: &Path,
    warn: &mut dyn FnMut(MergeWarning),
    verifier: ResultVerifier,
) -> Result<MergeCounts, StoreError> {
    let mut counts = MergeCounts::default();
    let mut source = MergeSource::open(path, &mut counts)?;
    // The note keeps the number taken, so that later results are listed after these.
    let mut note = SweepProgress::next(store.folder(), |number| format!("merge-{number}"));
    loop {
        let batch = next_batch(&mut source, &mut note)?;
        if batch.is_empty() {
            break;
        }
        let checked: Vec<CheckedLine> = batch
            .into_par_iter()
            .map(|(line, position)| check_line(line, position, verifier))
            .collect();
        let mut results = Vec::new();
        for CheckedLine { result, warning } in checked {
            counts.refused += u64::from(result.is_none());
            results.extend(result);
            if let Some(warning) = warning {
                warn(warning);
            }
        }
        for recorded in store.add(&results)? {
            counts.added += u64::from(recorded.is_new);
            counts.known += u64::from(!recorded.is_new);
        }
    }
    note.file = format!("a merge of {}", path.display());
    note.state = SweepState::Finished;
    note.total = Some(note.done);
    note.save(store.folder())?;
    store.forget_losses_restored_by(&note)?;
    Ok(counts)
}

/// A result of the source, or why that one cannot be read.
type SourceLine = Result<ArchiveLine, MergeFault>;

enum MergeSource {
    Store(std::vec::IntoIter<StoredResult>, Box<ResultReader>),
    Archive(ArchiveReader),
}

impl MergeSource {
    fn open(path: &Path, counts: &mut MergeCounts) -> Result<Self, StoreError> {
        if !path.is_dir() {
            return Ok(Self::Archive(ArchiveReader::open(path)?));
        }
        let selection = Selection::open(path, &Filter::default())?;
        counts.damage = selection.damage;
        let reader = Box::new(selection.reader);
        Ok(Self::Store(selection.matches.into_iter(), reader))
    }

    fn next_line(&mut self) -> Result<Option<SourceLine>, StoreError> {
        Ok(match self {
            Self::Store(results, reader) => results
                .next()
                .map(|result| ArchiveLine::of(&result, reader).map_err(MergeFault::Damaged)),
            Self::Archive(archive) => archive
                .next_line()?
                .map(|line| line.map_err(MergeFault::NoResult)),
        })
    }
}

/// Reads some lines, and counts them in the note, which gives them their positions.
fn next_batch(
    source: &mut MergeSource,
    note: &mut SweepProgress,
) -> Result<Vec<(SourceLine, SweepPosition)>, StoreError> {
    let mut batch = Vec::new();
    let mut bytes = 0;
    while batch.len() < MAX_BATCH_RESULTS
        && bytes < FULL_BATCH_BYTES
        && let Some(line) = source.next_line()?
    {
        if let Ok(line) = &line
            && let Some(certificate) = &line.certificate
        {
            bytes += certificate.get().len();
        }
        note.done += 1;
        let position = SweepPosition {
            sweep: note.number,
            item: note.done,
            step: 0,
        };
        batch.push((line, position));
    }
    Ok(batch)
}

struct CheckedLine {
    /// `None` if it is refused.
    result: Option<NewResult>,
    warning: Option<MergeWarning>,
}

impl CheckedLine {
    fn accepted(result: NewResult) -> Self {
        Self {
            result: Some(result),
            warning: None,
        }
    }
}

fn check_line(line: SourceLine, position: SweepPosition, verifier: ResultVerifier) -> CheckedLine {
    let name = line.as_ref().ok().map(|line| line.result.name.clone());
    let with_warning = |result, cause| CheckedLine {
        result,
        warning: Some(MergeWarning {
            number: position.item,
            name,
            cause,
        }),
    };
    let line = match line {
        Ok(line) => line,
        Err(cause) => return with_warning(None, cause),
    };
    if !line.result.has_system() {
        return CheckedLine::accepted(NewResult::without_system(&line.result, position));
    }
    let job = match line.result.description().job() {
        Ok(job) => job,
        Err(error) => return with_warning(None, error.into()),
    };
    match catch_bug(|| verified(line, &job, position, verifier)) {
        Ok(Ok(result)) => CheckedLine::accepted(result),
        Ok(Err(error)) => with_warning(None, error.into()),
        Err(bug) => with_warning(Some(undecided(&job, position, &bug)), MergeFault::Bug(bug)),
    }
}

fn verified(
    line: ArchiveLine,
    job: &Job,
    position: SweepPosition,
    verifier: ResultVerifier,
) -> Result<NewResult, VerifyError> {
    let packed = match &line.certificate {
        Some(json) => pack(Certificate::from_json(json.get())?),
        None => None,
    };
    let mut record = line.result.restated(job);
    verifier(job, &mut record, packed.as_deref(), &Budget::default())?;
    let entry = Entry::new(ResultKey::of_job(job), position, &record, line.limit);
    Ok(NewResult::new(&job.system, entry, &record, packed))
}

/// It counts as cut short by the least budget, so that it displaces nothing and any sweep runs it.
fn undecided(job: &Job, position: SweepPosition, bug: &Bug) -> NewResult {
    let record = Record::new(job, &Answer::undecided(bug.to_string()), 0.0);
    let entry = Entry::new(ResultKey::of_job(job), position, &record, Some(Limit::ZERO));
    NewResult::new(&job.system, entry, &record, None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Description;
    use crate::search::Outcome;
    use crate::store::error::ARCHIVE_HEADER;
    use crate::store::lock::Lock;
    use crate::sweep::run_job;

    fn solved_line(base: &str, alphabet: &str) -> String {
        let job = Description::new(base, alphabet).job().unwrap();
        let (result, answer) = run_job(&job, &Budget::default());
        let certificate = answer.certificate.unwrap().to_json();
        let result = result.to_json();
        format!(r#"{{"result": {result}, "certificate": {certificate}}}"#)
    }

    #[test]
    fn a_panic_in_verifying_leaves_that_result_undecided_and_the_merge_goes_on() {
        let scratch = tempfile::tempdir().unwrap();
        let archive = scratch.path().join("archive");
        let lines = [solved_line("2", "-1..1"), solved_line("10", "-6..6")];
        std::fs::write(&archive, format!("{ARCHIVE_HEADER}\n{}", lines.join("\n"))).unwrap();
        let path = scratch.path().join("store");
        let mut store = Store::open(Lock::take(&path, "a test".into()).unwrap()).unwrap();

        let fails_on_three_digits: ResultVerifier = |job, record, packed, budget| {
            assert_ne!(job.system.alphabet().len(), 3);
            verify_result(job, record, packed, budget)
        };
        let mut warnings = Vec::new();
        let mut warn = |warning: MergeWarning| warnings.push(warning.to_string());
        merge_with(&mut store, &archive, &mut warn, fails_on_three_digits).unwrap();

        assert_eq!(warnings.len(), 1);
        assert!(warnings[0].starts_with("left undecided result 1 "));
        let mut stored = Selection::open(&path, &Filter::default()).unwrap();
        let first = stored.reader.record(&stored.matches[0]).unwrap();
        assert_eq!(first.outcome, Outcome::Undecided);
        assert!(first.reason.unwrap().contains("a bug in paradd"));
        assert_eq!(stored.matches[1].entry.outcome, Outcome::Solved);
    }
}
