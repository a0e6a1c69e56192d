//! Callers that the coordinator must refuse, while the sweep goes on.

use std::os::unix::fs::PermissionsExt;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use tonic::Code;

use super::samples::system;
use super::scripted_worker::{PACKED_AS_JSON, ScriptedWorker, WorkerMessage, packed, proto};
use crate::support::{Process, Scratch, assert_says};

/// A sweep of base 10 on −6..6 that waits for workers.
struct WaitingSweep {
    process: Process,
    address: String,
    scratch: Scratch,
}

impl WaitingSweep {
    fn start(flags: &str) -> Self {
        let scratch = Scratch::with_list(&[system("ten", "10", "-6..6")]);
        let mut process = scratch.start(&format!("sweep list.jsonl --store s --workers 0 {flags}"));
        Self {
            address: process.address(),
            process,
            scratch,
        }
    }

    /// Asserts that nothing is stored yet, and that an honest worker completes the sweep.
    fn goes_on(self) {
        let flags = format!("--connect {}", self.address);
        self.goes_on_with(&flags);
    }

    fn goes_on_with(mut self, worker_flags: &str) {
        assert!(self.scratch.query("s").is_empty());
        self.scratch.run(&format!("worker {worker_flags}"));
        self.process.succeeds();
        assert_eq!(self.scratch.query("s"), self.scratch.solved("list.jsonl"));
    }
}

fn certificate_of(base: &str, alphabet: &str) -> Value {
    let scratch = Scratch::with_list(&[system("found", base, alphabet)]);
    scratch.run("solve list.jsonl --out .");
    serde_json::from_str(&scratch.read("found.json")).unwrap()
}

/// The answer that this certificate bears out.
fn solved(certificate: &Value) -> proto::Answer {
    proto::Answer {
        outcome: proto::Outcome::Solved.into(),
        memory: certificate["memory"].as_u64(),
        states: Some(certificate["next"].as_array().unwrap().len() as u64),
        passes: Some(1),
        certificate: packed(&certificate.to_string()),
        ..Default::default()
    }
}

/// Wrong answers for base 10, each with a part of the reason to refuse it.
fn forgeries() -> [(proto::Answer, &'static str); 7] {
    let right = certificate_of("10", "-6..6");
    let mut wrong_carry = right.clone();
    wrong_carry["carry"][1] = json!([5]);
    let other_system = certificate_of("2", "-1..1");
    let changed = |change: fn(&mut proto::Answer)| {
        let mut answer = solved(&right);
        change(&mut answer);
        answer
    };
    let impossible = changed(|answer| answer.set_outcome(proto::Outcome::Impossible));
    let cut_short = changed(|it| it.certificate = vec![PACKED_AS_JSON, 255, 255, 255, 63, 0]);
    [
        (solved(&wrong_carry), "is wrong"),
        (solved(&other_system), "another ring, base or alphabet"),
        (impossible, "disagrees"),
        (changed(|answer| answer.memory = Some(0)), "disagrees"),
        (changed(|answer| answer.states = Some(1)), "disagrees"),
        (changed(|it| it.certificate.clear()), "no certificate"),
        (cut_short, "cannot be unpacked"),
    ]
}

#[test]
fn forged_answers_are_refused() {
    for (forgery, reason) in forgeries() {
        let sweep = WaitingSweep::start("");
        let (worker, ticket) = ScriptedWorker::holding_a_job(&sweep.address);
        worker.answer(ticket, forgery);
        let refusal = worker.refusal();
        assert_eq!(refusal.code(), Code::InvalidArgument);
        assert_says(refusal.message(), reason);
        sweep.goes_on();
    }
}

#[test]
fn a_right_certificate_above_four_mebibytes_is_taken_in_one_message() {
    let mut certificate = certificate_of("10", "-6..6");
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let letters = (0..5 << 20).map(|_| random.random_range('a'..='z'));
    certificate["remark"] = letters.collect::<String>().into();
    let answer = solved(&certificate);
    assert!(answer.certificate.len() > 4 << 20);

    let mut sweep = WaitingSweep::start("");
    let (worker, ticket) = ScriptedWorker::holding_a_job(&sweep.address);
    worker.answer(ticket, answer);
    assert_says(&sweep.process.succeeds(), "1 solved");
}

#[test]
fn an_oversized_message_is_refused() {
    let mut sweep = WaitingSweep::start("");
    let (worker, _) = ScriptedWorker::holding_a_job(&sweep.address);
    worker.send(WorkerMessage::CertificatePiece(vec![0; 65 << 20]));
    assert_eq!(worker.refusal().code(), Code::OutOfRange);
    sweep.process.wait_to_say("too large");
    sweep.goes_on();
}

#[test]
fn another_protocol_version_is_refused() {
    let sweep = WaitingSweep::start("");
    let refusal = ScriptedWorker::join(&sweep.address, "2").err().unwrap();
    assert_eq!(refusal.code(), Code::FailedPrecondition);
    assert_says(refusal.message(), "protocol version 2");
    sweep.goes_on();
}

#[test]
fn only_the_right_access_file_lets_a_caller_in() {
    let sweep = WaitingSweep::start("--secure");
    let scratch = &sweep.scratch;
    for secret in ["s/access.json", "s/access.key"] {
        let permissions = scratch.path(secret).metadata().unwrap().permissions();
        assert_eq!(permissions.mode() & 0o077, 0, "others can read {secret}");
    }
    let mut access: Value = serde_json::from_str(&scratch.read("s/access.json")).unwrap();
    access["token"] = "0".repeat(64).into();
    scratch.write("wrong.json", access.to_string());
    let mut other = scratch.start("sweep list.jsonl --store other --workers 0 --secure");
    other.address();
    let mut open = scratch.start("sweep list.jsonl --store open --workers 0");

    let plain = format!("--connect {}", sweep.address);
    let with_other_access = format!("{plain} --access other/access.json");
    let needless_access = format!("--connect {} --access s/access.json", open.address());
    for command in ["worker", "status", "query"] {
        for (flags, reason) in [
            ("--access wrong.json", "the token is wrong"),
            (&plain, "requires TLS and a token"),
            (&with_other_access, "TLS certificate"),
            (&needless_access, "it does not use TLS"),
        ] {
            let mut caller = scratch.start(&format!("{command} {flags}"));
            caller.fails(3, reason);
        }
    }
    let by_variable = r#"PARADD_ACCESS="$(cat s/access.json)" "$PARADD" status"#;
    scratch.shell(by_variable).succeeds();
    sweep.goes_on_with("--access s/access.json");
}
