//! Sweeping and querying through the library, with real worker processes.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use paradd::{
    Budget, Match, Outcome, QueryOptions, StopHandle, SweepEvent, SweepOptions, SweepSummary,
    WorkerCommand, run_query, run_sweep,
};

use super::samples::{quick_systems, quick_systems_and_endless};
use crate::support::{PARADD, Scratch, answers, assert_says};

/// For `list.jsonl` into `s`, on workers that are started with leading arguments.
fn options_in(scratch: &Scratch) -> SweepOptions {
    let workers = WorkerCommand::new("env").arg("--").arg(PARADD);
    let mut options = SweepOptions::new(scratch.path("list.jsonl"), scratch.path("s"), workers);
    options.workers = Some(2);
    options
}

fn sweep(options: &SweepOptions) -> SweepSummary {
    run_sweep(options, &StopHandle::new(), |_| {}).unwrap()
}

fn query(scratch: &Scratch, options: &QueryOptions) -> Vec<Match> {
    let matches = run_query(scratch.path("s"), options).unwrap();
    assert_eq!(matches.damaged_places(), 0);
    matches.map(Result::unwrap).collect()
}

fn has_default_action(signal: libc::c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        assert_eq!(libc::sigaction(signal, std::ptr::null(), &mut action), 0);
        action.sa_sigaction == libc::SIG_DFL
    }
}

#[test]
fn a_sweep_and_a_query_give_the_answers_of_solve() {
    let scratch = Scratch::with_list(&quick_systems(200));
    let signals = [libc::SIGINT, libc::SIGTERM, libc::SIGXFSZ];
    let actions_before = signals.map(has_default_action);
    let summary = sweep(&options_in(&scratch));
    assert_eq!(signals.map(has_default_action), actions_before);
    assert!(summary.is_finished());
    assert_eq!((summary.done(), summary.total()), (200, Some(200)));
    assert_eq!(summary.jobs_run(), 200);
    assert_eq!(sweep(&options_in(&scratch)).jobs_run(), 0);

    let all = query(&scratch, &QueryOptions::default());
    let lines: Vec<_> = all.iter().map(Match::to_json).collect();
    assert_eq!(answers(&lines.join("\n")), scratch.solved("list.jsonl"));
    assert!(all.iter().all(|found| found.certificate().is_none()));
    let solved = all.iter().filter(|it| it.outcome() == Outcome::Solved);
    assert_eq!(summary.count(Outcome::Solved), solved.count() as u64);

    let mut options = QueryOptions::default();
    options.base = Some("3".into());
    options.best = true;
    options.certificates = true;
    let best = query(&scratch, &options);
    let by_command = scratch.query("s --base 3 --best");
    assert_eq!(best.len(), 1);
    assert_eq!(best[0].name(), by_command[0]["name"]);
    let certificate = best[0].certificate().unwrap();
    certificate.verify(&Budget::default()).unwrap();
}

#[test]
fn progress_counts_only_what_is_stored_and_a_stopped_sweep_resumes() {
    let scratch = Scratch::with_list(&quick_systems_and_endless(3000, 3000));
    let mut options = options_in(&scratch);
    options.time_limit = Some(Duration::MAX);
    options.listen = Some("127.0.0.1:0".into());
    let stop = StopHandle::new();
    let mut messages = Vec::new();
    let stopped = run_sweep(&options, &stop, |event| match event {
        SweepEvent::Message(text) => messages.push(text.to_string()),
        SweepEvent::Progress(progress) => {
            let stored = query(&scratch, &QueryOptions::default());
            assert!(stored.len() as u64 >= progress.done());
            if progress.done() == 3000 {
                stop.stop();
            }
        }
        _ => {}
    });
    assert!(!stopped.unwrap().is_finished());
    assert_says(&messages[0], "listening on 127.0.0.1:");

    options.time_limit = Some(Duration::from_millis(50));
    let resumed = sweep(&options);
    assert!(resumed.is_finished());
    assert_eq!(resumed.jobs_run(), 1);
}

#[test]
fn a_sweep_that_fails_leaves_its_store_free_for_the_next() {
    let scratch = Scratch::with_list(&quick_systems(20));
    let options = options_in(&scratch);
    let absent = WorkerCommand::new(scratch.path("absent"));
    let without_workers = SweepOptions::new(&options.file, &options.store, absent);
    let error = run_sweep(&without_workers, &StopHandle::new(), |_| {}).unwrap_err();
    assert!(!error.is_bad_input());
    assert_says(&error.to_string(), "cannot be started");

    let panicking = || run_sweep(&options, &StopHandle::new(), |_| panic!("the caller's"));
    assert!(catch_unwind(AssertUnwindSafe(panicking)).is_err());

    assert_eq!(sweep(&options).done(), 20);
}

#[test]
fn a_missing_file_or_store_is_bad_input() {
    let scratch = Scratch::new();
    let swept = run_sweep(&options_in(&scratch), &StopHandle::new(), |_| {});
    assert!(swept.unwrap_err().is_bad_input());
    let queried = run_query(scratch.path("s"), &QueryOptions::default());
    assert!(queried.unwrap_err().is_bad_input());
}
