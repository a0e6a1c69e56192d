//! `paradd sweep --dry-run`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::failure::{Done, Ending};
use super::output::{Align, Palette, Table, abridge, printable};
use super::progress::{counted, describe_skipped};
use crate::sweep::{Entry, Ladder, Plan};

const SHOWN: u64 = 10;

/// Later rungs can be vast and may never be reached, so they are counted only this far.
const COUNTED_LATER_JOBS: usize = 200_000;

pub fn dry_run(plan: &Plan) -> Ending {
    let columns = [
        "name",
        "ring",
        "base",
        "alphabet",
        "input",
        "block",
        "anticipation",
        "method",
    ];
    let mut table = Table::new(
        &columns.map(|heading| (heading, Align::Left)),
        Palette::stdout(),
    );
    let (mut jobs, mut rejected, mut skipped) = (0, 0, BTreeMap::<String, u64>::new());
    let (mut rising, mut later_jobs, mut first_reason) = (0, 0, None);
    let mut count = |entry| match entry {
        Entry::Rejected(record) => {
            rejected += 1;
            first_reason = first_reason.take().or(record.reason);
        }
        Entry::Job(job) => {
            jobs += 1;
            if jobs <= SHOWN {
                let system = job.description();
                let method = job.options.named_method().map(|pair| pair.to_string());
                let [block, anticipation] =
                    [system.block, system.anticipation].map(|n| n.map(|n| n.to_string()));
                let cells = [
                    system.name,
                    system.ring,
                    system.base,
                    system.alphabet,
                    system.input,
                    block,
                    anticipation,
                    method,
                ];
                table.push(
                    cells
                        .map(|cell| abridge(cell.as_deref().unwrap_or("any"), 48))
                        .into(),
                );
            }
        }
    };
    for ladder in plan.ladders() {
        match ladder {
            Ladder::Single(entry) => count(entry),
            Ladder::Skipped(cause) => *skipped.entry(cause.into()).or_default() += 1,
            Ladder::Rising(mut rungs) => {
                rising += 1;
                rungs.by_ref().any(|rung| rung.map(&mut count).count() > 0);
                later_jobs += rungs
                    .flatten()
                    .take(COUNTED_LATER_JOBS - later_jobs)
                    .count();
            }
        }
    }
    let out = &mut io::stdout().lock();
    if rising == 0 {
        writeln!(out, "{}", counted(jobs, "job"))?;
    } else {
        let (bases, most) = (
            counted(rising, "base"),
            if later_jobs < COUNTED_LATER_JOBS {
                "at most"
            } else {
                "at least"
            },
        );
        writeln!(
            out,
            "{} if the smallest size succeeds for each of {bases}; {most} {} if none does",
            counted(jobs, "job"),
            jobs + later_jobs as u64
        )?;
    }
    if let Some(reason) = first_reason {
        writeln!(
            out,
            "{} would be rejected; the first: {}",
            counted(rejected, "system"),
            printable(&reason)
        )?;
    }
    describe_skipped(&skipped).try_for_each(|line| writeln!(out, "{line}"))?;
    if jobs > 0 {
        writeln!(
            out,
            "\n{}",
            if jobs > SHOWN {
                "The first jobs:"
            } else {
                "The jobs:"
            }
        )?;
        table.flush(out)?;
    }
    Ok(Done::Yes)
}
