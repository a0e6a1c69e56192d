//! `paradd store check`.

use std::io::{self, Write};
use std::path::Path;

use indicatif::ProgressBar;

use super::failure::{Done, Ending, Failure};
use super::output::{counted, printable};
use super::process::survive_file_size_limit;
use crate::library::withdraw_wrong_results;
use crate::store::{StoreCheck, StoreFolder, check};

pub fn check_store(store: &Path, withdraws: bool) -> Ending {
    survive_file_size_limit();
    let bar = ProgressBar::no_length();
    let check = check(&StoreFolder::open(store)?, &mut |done, total| {
        bar.set_length(total);
        bar.set_position(done);
    });
    bar.finish_and_clear();
    let check = check?;

    let mut faults = describe_faults(&check);
    if withdraws && !check.wrong.is_empty() {
        let results = counted(withdraw_wrong_results(store, &check)?, "wrong result");
        faults.push(format!("withdrew {results}; run the sweep again"));
    } else if !check.wrong.is_empty() {
        faults.push("after --withdraw, a sweep runs the jobs of wrong results again".into());
    }
    let out = &mut io::stdout().lock();
    let results = counted(check.results, "result");
    writeln!(
        out,
        "checked {results} and {}",
        counted(check.certificates, "certificate")
    )?;
    let unfinished = check
        .unfinished
        .iter()
        .map(|it| format!("not checked to the end: {it}"));
    for line in unfinished.chain(faults.iter().cloned()) {
        writeln!(out, "{}", printable(&line))?;
    }
    if !faults.is_empty() {
        return Ok(Done::No);
    }
    if !check.unfinished.is_empty() {
        return Err(Failure::Other(
            "some results were not checked to the end".into(),
        ));
    }
    writeln!(out, "all is right")?;
    Ok(Done::Yes)
}

fn describe_faults(check: &StoreCheck) -> Vec<String> {
    let wrong = check
        .wrong
        .iter()
        .map(|(_, cause)| format!("wrong: {cause}"));
    let mut faults = Vec::from_iter(wrong.chain(check.damage.warning.clone()));
    if check.has_wrong_tables {
        faults.push(
            "sled's tables are damaged; the next sweep or `paradd store rebuild` mends them".into(),
        );
    }
    faults
}
