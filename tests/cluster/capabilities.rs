//! Which workers get which jobs, and which of their answers to wider questions are believed.

use serde_json::{Value, json};

use super::known_answers::{
    GOLDEN_RATIO, asking, binary, binary_barrier, golden_adder, golden_barrier, impossible, solved,
    start_sweep, undecided,
};
use super::samples::with_key;
use super::scripted_worker::{ScriptedWorker, proto};
use crate::support::{Scratch, assert_says};

const WARNING: &str = "every worker runs an older paradd";

#[test]
fn a_worker_without_the_capability_gets_only_one_sided_jobs_and_is_kept() {
    let scratch = Scratch::new();
    let systems = [
        binary(),
        asking("golden", GOLDEN_RATIO, "0..1", 0),
        asking("three halves", "3/2", "-2..2", 1),
        // It would wait for the first job, which this worker cannot do.
        asking("one-sided", "2", "0..1", 4),
    ];
    let mut sweep = start_sweep(&scratch, &systems, "--lease 2");
    let address = sweep.address();
    let mut old = ScriptedWorker::join(&address, "1").unwrap();
    let job = old.next_job();
    assert_eq!(job.anticipation, 4);
    old.answer(job.ticket, undecided());
    // That is longer than a lease.
    old.stays_idle_for(6);
    sweep.wait_to_say(WARNING);
    assert_eq!(sweep.errors().matches("warning").count(), 1);

    let mut capable = ScriptedWorker::join_for_any_question(&address);
    for anticipation in [u32::MAX, 0, 1] {
        let job = capable.next_job();
        assert_eq!(job.anticipation, anticipation);
        capable.answer(job.ticket, undecided());
    }
    assert_says(&sweep.succeeds(), "Ran 4 jobs");
}

#[test]
fn a_full_queue_of_other_jobs_does_not_hide_a_one_sided_one() {
    let under_any = |base: u32| asking("any", &base.to_string(), "0..1", "any");
    let mut systems: Vec<Value> = (3..5000).map(under_any).collect();
    systems.push(asking("one-sided", "2", "0..1", 4));
    let scratch = Scratch::new();
    let mut sweep = start_sweep(&scratch, &systems, "");
    let mut old = ScriptedWorker::join(&sweep.address(), "1").unwrap();
    assert_eq!(old.next_job().anticipation, 4);
}

#[test]
fn the_job_of_a_failed_worker_goes_only_to_a_capable_one() {
    let scratch = Scratch::new();
    let mut sweep = start_sweep(&scratch, &[binary()], "--lease 2");
    let address = sweep.address();
    let mut failing = ScriptedWorker::join_for_any_question(&address);
    failing.next_job();
    drop(failing);
    let _old = ScriptedWorker::join(&address, "1").unwrap();
    sweep.wait_to_say(WARNING);

    let mut capable = ScriptedWorker::join_for_any_question(&address);
    let ticket = capable.next_job().ticket;
    capable.answer(ticket, impossible(&binary_barrier()));
    assert_says(&sweep.succeeds(), "1 impossible");
}

/// A right proof for base 2 on {0, 1}, but only without anticipation.
fn binary_obstruction() -> Value {
    let scratch = Scratch::new();
    scratch.paradd("solve --base 2 --alphabet 0..1 --name found --out .");
    serde_json::from_str(&scratch.read("found.json")).unwrap()
}

/// A right adder for base 10 on −6..6, as a `paradd-adder/2`.
fn decimal_converters() -> proto::Answer {
    let scratch = Scratch::new();
    scratch.run("solve --base 10 --alphabet -6..6 --name found --out .");
    let found: Value = serde_json::from_str(&scratch.read("found.json")).unwrap();
    let keys = ["input", "anticipation", "memory", "carry", "next"];
    let converter: Value = keys
        .into_iter()
        .map(|key| (key, found[key].clone()))
        .collect();
    let certificate = json!({
        "format": "paradd-adder/2", "ring": found["ring"], "base": found["base"],
        "alphabet": found["alphabet"], "converters": [converter]
    });
    solved(&certificate, 1, Some(3), 1)
}

#[test]
fn a_certificate_must_answer_the_question_of_its_job() {
    let golden = |alphabet, anticipation: Value| asking("g", GOLDEN_RATIO, alphabet, anticipation);
    let any = || json!("any");
    let no_bridge = with_key(golden_barrier(), "bridges", json!([]));
    let fewer_passes = proto::Answer {
        passes: None,
        ..golden_adder()
    };
    let less_input = with_key(binary(), "input", "0..1");
    let out_of_scope = "other input digits or another anticipation";
    for (system, answer, reason) in [
        (binary(), impossible(&binary_obstruction()), out_of_scope),
        (less_input, impossible(&binary_barrier()), out_of_scope),
        (golden("-1..1", json!(6)), golden_adder(), out_of_scope),
        (
            golden("-1..1", any()),
            impossible(&golden_barrier()),
            "base or alphabet",
        ),
        (golden("0..1", any()), impossible(&no_bridge), "is wrong"),
        (golden("-1..1", any()), fewer_passes, "disagrees"),
        (
            asking("ten", "10", "-6..6", 0),
            decimal_converters(),
            "paradd-adder/2 is no answer",
        ),
    ] {
        let scratch = Scratch::new();
        let mut sweep = start_sweep(&scratch, &[system], "");
        let mut worker = ScriptedWorker::join_for_any_question(&sweep.address());
        let ticket = worker.next_job().ticket;
        worker.answer(ticket, answer);
        assert_says(worker.refusal().message(), reason);
        assert!(scratch.query("s").is_empty());
    }
}
