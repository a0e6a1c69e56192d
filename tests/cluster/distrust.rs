//! Workers whose answers have no certificate, and are false.

use serde_json::{Value, json};

use super::samples::{endless_system, quick_systems, sorted, system};
use super::scripted_worker::{ScriptedWorker, proto};
use crate::support::{Process, Scratch, assert_says, column, eventually};

const WAITING: &str = "sweep list.jsonl --store s --workers 0";

fn answer(outcome: proto::Outcome) -> proto::Answer {
    proto::Answer {
        outcome: outcome.into(),
        reason: Some("on my word".into()),
        ..Default::default()
    }
}

fn cycle(witness: &[&str]) -> proto::Answer {
    let items = witness.iter().map(ToString::to_string).collect();
    proto::Answer {
        witness: Some(proto::Texts { items }),
        ..answer(proto::Outcome::Cycle)
    }
}

fn answer_next(worker: &mut ScriptedWorker, answer: proto::Answer) {
    let ticket = worker.next_job().ticket;
    worker.answer(ticket, answer);
}

fn assert_honest_worker_completes(scratch: &Scratch, sweep: &mut Process) {
    scratch.run(&format!(
        "worker --connect {} --name honest",
        sweep.address()
    ));
    sweep.succeeds();
    assert!(sorted(scratch.query("s")) == sorted(scratch.solved("list.jsonl")));
    let query = scratch.paradd("query --store s --format jsonl");
    assert!(query.column("worker").iter().all(|name| name == "honest"));
    assert!(query.column("worker_version")[0].starts_with(env!("CARGO_PKG_VERSION")));
    assert_eq!(query.err, "");
}

#[test]
fn a_false_rejection_or_cycle_is_refused() {
    let adds = system("ten", "10", "-6..6");
    let cycles_on_one = system("two", "2", "0..1");
    let names_no_method = json!({"base": "2", "alphabet": "0..1"});
    for (system, lie, reason) in [
        (
            &adds,
            answer(proto::Outcome::Rejected),
            "no reason to reject",
        ),
        (&adds, cycle(&["5"]), "no cycle"),
        (&cycles_on_one, cycle(&[]), "no cycle"),
        (&cycles_on_one, cycle(&["7"]), "no cycle"),
        (&cycles_on_one, cycle(&["1", "2"]), "no cycle"),
        (&names_no_method, cycle(&["1"]), "no cycle"),
    ] {
        let scratch = Scratch::with_list(std::slice::from_ref(system));
        let mut sweep = scratch.start(WAITING);
        let mut liar = ScriptedWorker::join_as(&sweep.address(), "liar");
        answer_next(&mut liar, lie);
        assert_says(liar.refusal().message(), reason);
        assert_honest_worker_completes(&scratch, &mut sweep);
    }
}

#[test]
fn a_false_undecided_is_found_by_running_it_again_and_all_that_workers_word_is_dropped() {
    // The first two are truly undecided, and the copy shares its work with the second.
    let mut systems = vec![system("a", "5", "0..1"), system("b", "7", "0..1")];
    systems.extend([system("copy", "7", "0..1"), system("ten", "10", "-6..6")]);
    for limit_reached in [false, true] {
        let scratch = Scratch::with_list(&systems);
        let mut sweep = scratch.start(WAITING);
        let mut liar = ScriptedWorker::join_as(&sweep.address(), "liar");
        let lie = proto::Answer {
            limit_reached,
            ..answer(proto::Outcome::Undecided)
        };
        answer_next(&mut liar, lie.clone());
        answer_next(&mut liar, lie.clone());
        scratch.wait_for_results("s", 3);
        // The audit may end before the false answer is stored, or after.
        let refusal = liar.answer_until_refused(&lie);
        assert_says(refusal.message(), "only those with a certificate");
        sweep.wait_to_say("liar answered `undecided` for ten, which is `solved`");
        eventually("the withdrawal", || {
            scratch.query("s").is_empty().then_some(())
        });
        assert_honest_worker_completes(&scratch, &mut sweep);
    }
}

#[test]
fn one_bad_worker_that_keeps_coming_back_gets_no_job_given_up() {
    let scratch = Scratch::with_list(&[system("ten", "10", "-6..6")]);
    let mut sweep = scratch.start(WAITING);
    for count in 1..=7 {
        let mut liar = ScriptedWorker::join_as(&sweep.address(), "liar");
        answer_next(&mut liar, answer(proto::Outcome::Solved));
        liar.refusal();
        ScriptedWorker::join_as(&sweep.address(), "flaky").next_job();
        let has_heard = || sweep.errors().matches("flaky died").count() == count;
        eventually("the loss of a worker", || has_heard().then_some(()));
    }
    assert_honest_worker_completes(&scratch, &mut sweep);
}

#[test]
fn a_job_that_three_workers_answer_wrongly_is_run_by_the_coordinator() {
    let scratch = Scratch::with_list(&[system("ten", "10", "-6..6")]);
    let mut sweep = scratch.start(WAITING);
    for name in ["first", "second", "third"] {
        let mut liar = ScriptedWorker::join_as(&sweep.address(), name);
        answer_next(&mut liar, cycle(&["5"]));
        eventually("the catch", || sweep.errors().contains(name).then_some(()));
    }
    sweep.succeeds();
    assert!(scratch.query("s") == scratch.solved("list.jsonl"));
    assert_eq!(
        scratch
            .paradd("query --store s --format jsonl")
            .column("worker"),
        ["coordinator"]
    );
}

#[test]
fn a_job_that_was_given_up_runs_again_in_the_next_sweep() {
    let scratch = Scratch::with_list(&[system("ten", "10", "-6..6")]);
    let mut sweep = scratch.start(WAITING);
    for number in 1..=5 {
        ScriptedWorker::join_as(&sweep.address(), &format!("node{number}")).next_job();
    }
    assert_says(&sweep.succeeds(), "1 undecided");
    scratch.sweep_runs(1, "list.jsonl --store s");
    assert!(scratch.query("s") == scratch.solved("list.jsonl"));
}

#[test]
fn retry_runs_the_chosen_results_again() {
    let systems = quick_systems(30);
    let scratch = Scratch::with_list(&systems);
    // An export can hold anything that has no proof.
    let mut lie = scratch
        .solved("list.jsonl")
        .into_iter()
        .find(|it| it["outcome"] == "solved")
        .unwrap();
    lie["outcome"] = "undecided".into();
    lie["worker"] = "liar".into();
    lie["seconds"] = 0.into();
    for key in ["memory", "states", "passes", "rows"] {
        lie[key] = Value::Null;
    }
    scratch.write_list(
        "lie.jsonl",
        &[json!({"format": "paradd-export/1"}), json!({"result": lie})],
    );
    let name = format!("name={}", lie["name"].as_str().unwrap());
    for (store, choice) in ["worker=liar", "version=unknown", &name]
        .into_iter()
        .enumerate()
    {
        scratch.run(&format!("store merge --store {store} lie.jsonl"));
        scratch.sweep_runs(29, &format!("list.jsonl --store {store}"));
        scratch.sweep_runs(1, &format!("list.jsonl --store {store} --retry {choice}"));
        assert!(scratch.query(&store.to_string()) == scratch.solved("list.jsonl"));
    }
    let unproved = scratch.query("0 --outcome cycle,undecided").len();
    scratch.sweep_runs(unproved, "list.jsonl --store 0 --retry");
    scratch.sweep_runs(30, "list.jsonl --store 0 --retry all");
    assert!(scratch.query("0") == scratch.solved("list.jsonl"));
    scratch
        .paradd("sweep list.jsonl --store 0 --retry some")
        .refused("--retry: `some`");
}

#[test]
fn an_honest_worker_is_not_accused() {
    let mut systems = quick_systems(300);
    systems.push(endless_system());
    let scratch = Scratch::with_list(&systems);
    let mut sweep = scratch.start(&format!("{WAITING} --time-limit 1"));
    scratch.run(&format!("worker --connect {}", sweep.address()));
    sweep.succeeds();
    assert!(!sweep.errors().contains("warning"), "{}", sweep.errors());
    assert_eq!(
        column(&scratch.query("s --name endless"), "cut_short_by"),
        ["time"]
    );
}

/// The first release took a cycle on the worker's word, so its stores may hold a false one.
#[test]
#[ignore = "needs the released program"]
fn a_check_finds_a_false_cycle_and_a_rerun_replaces_it() {
    let scratch = Scratch::with_list(&[system("ten", "10", "-6..6")]);
    let mut sweep = scratch.shell(&format!(r#"exec "$PARADD_RELEASED" {WAITING}"#));
    let mut liar = ScriptedWorker::join_as(&sweep.address(), "liar");
    answer_next(&mut liar, cycle(&["5"]));
    assert_says(&sweep.succeeds(), "1 cycle");
    scratch
        .paradd("store merge --store other s")
        .fails(1, "no cycle");
    scratch
        .paradd("store check --store s")
        .fails(1, "wrong: ten: its witness is no cycle");
    scratch
        .paradd("store check --store s --withdraw")
        .fails(1, "withdrew 1 wrong result");
    scratch.sweep_runs(1, "list.jsonl --store s");
    assert_says(&scratch.run("store check --store s"), "all is right");
}
