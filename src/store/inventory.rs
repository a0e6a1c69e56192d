//! What a store still holds after damage, found by reading all of it.

use rustc_hash::FxHashSet;

use super::damage::Damage;
use super::entry::{StoredResult, keep_standing};
use super::error::StoreError;
use super::folder::StoreFolder;
use super::lock::try_lock_tables;
use super::mark::{BySweep, Mark};
use super::progress::SweepProgress;
use super::reader::ResultReader;
use super::tables::{ResultTables, Table, read_locked_tables};

pub struct Inventory {
    pub standing: Vec<StoredResult>,
    pub reader: ResultReader,
    pub damage: Damage,
}

impl Inventory {
    pub fn take(folder: &StoreFolder) -> Result<Self, StoreError> {
        let lock = try_lock_tables(folder);
        Self::take_with(folder, lock.is_some())
    }

    /// What the journal has lost is taken from sled's tables, if the caller has their lock.
    pub fn take_with(folder: &StoreFolder, has_tables: bool) -> Result<Self, StoreError> {
        let mut reader = ResultReader::open(folder)?;
        let mark = Mark::read(folder);
        let mut results = Vec::new();
        let stretches = survey_journal(folder, &reader, |found| {
            results.extend(found);
            Ok(())
        })?;
        if stretches > 0 && has_tables {
            let salvage = |tables: &ResultTables| only_in_tables(tables, &results, &mut reader);
            let salvaged = read_locked_tables(folder, salvage);
            results.extend(salvaged.unwrap_or_default());
        }

        let mut lost = match &mark {
            _ if stretches == 0 => BySweep::new(),
            Some(mark) => shortfall(&mark.written, &count_by_sweep(&results)),
            None => unknown_losses(folder),
        };
        keep_standing(&mut results);
        let mut standing = Vec::with_capacity(results.len());
        let mut certificates_lost = 0;
        for result in results {
            if reader.certificates.bears_out(&result.entry)? {
                standing.push(result);
            } else {
                certificates_lost += 1;
                *lost.entry(result.entry.position.sweep).or_default() += 1;
            }
        }
        for (sweep, count) in mark.unwrap_or_default().lost {
            *lost.entry(sweep).or_default() += count;
        }

        let is_cut = Mark::acknowledged(folder).certificates > reader.certificates.length()?;
        let places = stretches + certificates_lost.max(u64::from(is_cut));
        Ok(Self {
            standing,
            reader,
            damage: Damage::new(places, lost, folder),
        })
    }
}

/// Whether every checksum is right, and nothing that was acknowledged is missing. Unlike an
/// inventory, this takes little memory.
pub fn is_sound(folder: &StoreFolder) -> Result<bool, StoreError> {
    let reader = ResultReader::open(folder)?;
    let certificates = &reader.certificates;
    let mut has_certificates = Mark::acknowledged(folder).certificates <= certificates.length()?;
    let stretches = survey_journal(folder, &reader, |results| {
        for result in results {
            has_certificates = has_certificates && certificates.bears_out(&result.entry)?;
        }
        Ok(())
    })?;
    Ok(stretches == 0 && has_certificates)
}

/// Shows the results of each intact frame, and gives the number of damaged stretches.
fn survey_journal(
    folder: &StoreFolder,
    reader: &ResultReader,
    mut visit: impl FnMut(Vec<StoredResult>) -> Result<(), StoreError>,
) -> Result<u64, StoreError> {
    let journal = &reader.journal;
    let survey = journal.survey(Mark::acknowledged(folder).journal, |frame| {
        match journal.entries(frame)? {
            Some(results) if journal.has_intact_records(frame)? => visit(results).map(|()| true),
            _ => Ok(false),
        }
    })?;
    Ok(survey.damaged_stretches)
}

/// Their records go to the reader.
fn only_in_tables(
    tables: &ResultTables,
    in_journal: &[StoredResult],
    reader: &mut ResultReader,
) -> Result<Vec<StoredResult>, StoreError> {
    let places: FxHashSet<_> = in_journal.iter().map(|result| result.place).collect();
    let mut salvaged = Vec::new();
    tables.scan(&[Table::ByBase as u8], |compressed, mut rows| {
        rows.retain(|row| !places.contains(&row.result.place));
        reader.held.hold(compressed, &rows);
        salvaged.extend(rows.iter().map(|row| row.result));
    })?;
    Ok(salvaged)
}

pub fn count_by_sweep(results: &[StoredResult]) -> BySweep {
    let mut counts = BySweep::new();
    for result in results {
        *counts.entry(result.entry.position.sweep).or_default() += 1;
    }
    counts
}

fn shortfall(written: &BySweep, found: &BySweep) -> BySweep {
    let missing = |(&sweep, &count): (&u32, &u64)| {
        let found = found.get(&sweep).copied().unwrap_or(0);
        (found < count).then(|| (sweep, count - found))
    };
    written.iter().filter_map(missing).collect()
}

/// Without a mark, any sweep may have lost results. No sweep has the number 0.
fn unknown_losses(folder: &StoreFolder) -> BySweep {
    let notes = SweepProgress::all(folder);
    let unknown_sweep = notes.is_empty().then_some(0);
    let sweeps = notes.iter().map(|note| note.number).chain(unknown_sweep);
    sweeps.map(|number| (number, 0)).collect()
}
