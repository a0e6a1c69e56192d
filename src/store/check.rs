//! Verifying everything that a store holds.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::damage::Damage;
use super::entry::{Place, StoredResult, keep_standing};
use super::error::StoreError;
use super::folder::StoreFolder;
use super::inventory::Inventory;
use super::key::ResultKey;
use super::lock::LockOwner;
use super::reader::FetchedResult;
use super::tables::{Counts, ResultTables, TABLES, Table, read_tables};
use super::verification::verify_result;
use crate::budget::Budget;
use crate::bug::catch_bug;
use crate::certificate::VerifyError;
use crate::search::Outcome;

/// Results are verified in parallel, in batches that end at either of these limits.
const MAX_BATCH_RESULTS: usize = 4096;
const FULL_BATCH_BYTES: usize = 32 << 20;

#[derive(Default)]
pub struct StoreCheck {
    pub results: u64,
    pub certificates: u64,
    pub damage: Damage,
    /// Each with its name and the cause.
    pub wrong: Vec<(StoredResult, String)>,
    /// Those whose verifier reached one of its limits.
    pub unfinished: Vec<String>,
    /// Then they have lost their seal, and the next writer makes them anew.
    pub has_wrong_tables: bool,
}

/// Reads every checksum, and verifies each result as if a worker had just sent it. `on_progress`
/// gets the results done and their number.
pub fn check(
    folder: &StoreFolder,
    on_progress: &mut dyn FnMut(u64, u64),
) -> Result<StoreCheck, StoreError> {
    let was_sealed = TABLES.is_current(folder);
    let mut inventory = Inventory::take(folder)?;
    let mut check = StoreCheck::default();
    if inventory.damage.places == 0 {
        if read_tables(folder, |tables| agree(tables, &inventory.standing)) == Some(false) {
            TABLES.break_seal(folder)?;
        }
        check.has_wrong_tables =
            was_sealed && !TABLES.is_current(folder) && LockOwner::of(folder).is_none();
    }

    inventory.standing.sort_unstable_by_key(|it| it.place);
    let total = inventory.standing.len() as u64;
    let mut results = inventory.standing.into_iter().peekable();
    while results.peek().is_some() {
        let mut batch = Vec::new();
        let mut bytes = 0;
        while batch.len() < MAX_BATCH_RESULTS
            && bytes < FULL_BATCH_BYTES
            && let Some(result) = results.next()
        {
            let fetched = inventory.reader.fetch(&result, true)?;
            bytes += fetched.packed_certificate.as_ref().map_or(0, Vec::len);
            batch.push((result, fetched));
        }
        check.verify_batch(batch);
        on_progress(check.results, total);
    }
    check.damage = inventory.damage;
    Ok(check)
}

impl StoreCheck {
    fn verify_batch(&mut self, batch: Vec<(StoredResult, FetchedResult)>) {
        let verify_one = |(result, fetched): (StoredResult, FetchedResult)| {
            let name = fetched.record.name.clone();
            let verdict = catch_bug(|| verify(&result, fetched));
            let verdict =
                verdict.unwrap_or_else(|bug| Err(VerifyError::Unfinished(bug.to_string())));
            (result, name, verdict)
        };
        let verdicts: Vec<_> = batch.into_par_iter().map(verify_one).collect();
        for (result, name, verdict) in verdicts {
            self.results += 1;
            self.certificates += u64::from(result.entry.has_certificate());
            match verdict {
                Ok(()) => {}
                Err(VerifyError::Unfinished(why)) => self.unfinished.push(format!("{name}: {why}")),
                Err(error) => self.wrong.push((result, format!("{name}: {error}"))),
            }
        }
    }
}

fn verify(result: &StoredResult, fetched: FetchedResult) -> Result<(), VerifyError> {
    let mut record = fetched.record;
    let entry = &result.entry;
    if !record.has_system() || (record.outcome == Outcome::Undecided && !entry.has_certificate()) {
        return Ok(());
    }
    let unreadable = |error| VerifyError::Wrong(format!("its system cannot be read: {error}"));
    let job = record.description().job().map_err(unreadable)?;
    if ResultKey::of_job(&job).job != entry.key.job || record.outcome != entry.outcome {
        return Err(VerifyError::Wrong(
            "it is filed under another job or outcome".into(),
        ));
    }
    let packed = fetched.packed_certificate.as_deref();
    verify_result(&job, &mut record, packed, &Budget::default())
}

/// Whether the tables hold just the results that stand in the journal.
fn agree(tables: &ResultTables, standing: &[StoredResult]) -> Result<bool, StoreError> {
    let in_journal: FxHashMap<Place, _> = standing.iter().map(|it| (it.place, it.entry)).collect();
    let counts = Counts::of(standing);
    let solved = counts.outcomes.get(&Outcome::Solved).copied().unwrap_or(0);
    let mut agrees = tables.counts() == counts;
    for (table, count) in [
        (Table::ByBase, standing.len()),
        (Table::ByAlphabet, standing.len()),
        (Table::Solved, solved as usize),
    ] {
        let mut results = Vec::new();
        tables.scan(&[table as u8], |_, rows| {
            results.extend(rows.iter().map(|row| row.result))
        })?;
        keep_standing(&mut results);
        let is_in_journal = |it: &StoredResult| in_journal.get(&it.place) == Some(&it.entry);
        agrees &= results.len() == count && results.iter().all(is_in_journal);
    }
    Ok(agrees)
}
