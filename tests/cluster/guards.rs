//! Callers that the coordinator must refuse, while the sweep goes on.

use std::os::unix::fs::PermissionsExt;

use rand::{Rng, SeedableRng};
use serde_json::{Value, json};
use tonic::Code;

use super::impostor::{Impostor, Up, packed, proto};
use super::samples::system;
use crate::support::{Process, Scratch};

/// A sweep of base 10 on −6..6 that waits for workers, with the certificates `ten.json` and `two.json` beside it.
fn waiting_sweep(flags: &str) -> (Scratch, Process, String) {
    let scratch = Scratch::with_list(&[system("ten", "10", "-6..6")]);
    scratch.write_list(
        "both.jsonl",
        &[system("ten", "10", "-6..6"), system("two", "2", "-1..1")],
    );
    scratch.run("solve both.jsonl --out .");
    let mut sweep = scratch.start(&format!("sweep list.jsonl --store s --workers 0 {flags}"));
    let address = sweep.address();
    (scratch, sweep, address)
}

fn goes_on(scratch: &Scratch, mut sweep: Process, worker_flags: &str) {
    assert!(scratch.query("s").is_empty());
    scratch.run(&format!("worker {worker_flags}"));
    sweep.succeeds();
    assert_eq!(scratch.query("s"), scratch.solved("list.jsonl"));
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

fn read_json(scratch: &Scratch, name: &str) -> Value {
    serde_json::from_str(&scratch.read(name)).unwrap()
}

#[test]
fn forged_answers_are_refused() {
    type Forgery = fn(Value, Value) -> proto::Answer;
    let forgeries: [(Forgery, &str); 7] = [
        (
            |mut ten, _| {
                ten["carry"][1] = json!([5]);
                solved(&ten)
            },
            "is wrong",
        ),
        (|_, two| solved(&two), "another ring, base or alphabet"),
        (
            |ten, _| proto::Answer {
                outcome: proto::Outcome::Impossible.into(),
                ..solved(&ten)
            },
            "disagrees",
        ),
        (
            |ten, _| proto::Answer {
                memory: Some(0),
                ..solved(&ten)
            },
            "disagrees",
        ),
        (
            |ten, _| proto::Answer {
                states: Some(1),
                ..solved(&ten)
            },
            "disagrees",
        ),
        (
            |ten, _| proto::Answer {
                certificate: Vec::new(),
                ..solved(&ten)
            },
            "no certificate",
        ),
        (
            |ten, _| proto::Answer {
                certificate: vec![1, 255, 255, 255, 63, 0],
                ..solved(&ten)
            },
            "cannot be unpacked",
        ),
    ];
    for (forge, why) in forgeries {
        let (scratch, sweep, address) = waiting_sweep("");
        let (impostor, ticket) = Impostor::holding_a_job(&address);
        impostor.answer(proto::Answer {
            ticket,
            ..forge(
                read_json(&scratch, "ten.json"),
                read_json(&scratch, "two.json"),
            )
        });
        let refusal = impostor.refusal();
        assert!(
            refusal.code() == Code::InvalidArgument && refusal.message().contains(why),
            "{refusal}"
        );
        goes_on(&scratch, sweep, &format!("--connect {address}"));
    }
}

#[test]
fn a_right_certificate_above_four_mebibytes_is_taken_in_one_message() {
    let (scratch, mut sweep, address) = waiting_sweep("");
    let (mut ten, mut random) = (
        read_json(&scratch, "ten.json"),
        rand_chacha::ChaCha8Rng::seed_from_u64(1),
    );
    ten["remark"] = (0..5 << 20)
        .map(|_| random.random_range('a'..='z'))
        .collect::<String>()
        .into();
    let (impostor, ticket) = Impostor::holding_a_job(&address);
    let answer = proto::Answer {
        ticket,
        ..solved(&ten)
    };
    assert!(answer.certificate.len() > 4 << 20);
    impostor.answer(answer);
    assert!(sweep.succeeds().contains("1 solved"));
}

#[test]
fn an_oversized_message_is_refused() {
    let (scratch, mut sweep, address) = waiting_sweep("");
    let (impostor, _) = Impostor::holding_a_job(&address);
    impostor.send(Up::CertificatePiece(vec![0; 65 << 20]));
    assert_eq!(impostor.refusal().code(), Code::OutOfRange);
    sweep.wait_to_say("too large");
    goes_on(&scratch, sweep, &format!("--connect {address}"));
}

#[test]
fn another_protocol_version_is_refused() {
    let (scratch, sweep, address) = waiting_sweep("");
    let refusal = Impostor::join(&address, "2").err().unwrap();
    assert!(
        refusal.code() == Code::FailedPrecondition
            && refusal.message().contains("protocol version 2")
    );
    goes_on(&scratch, sweep, &format!("--connect {address}"));
}

#[test]
fn only_the_right_access_file_lets_a_caller_in() {
    let (scratch, sweep, address) = waiting_sweep("--secure");
    for secret in ["s/access.json", "s/access.key"] {
        assert_eq!(
            scratch
                .path(secret)
                .metadata()
                .unwrap()
                .permissions()
                .mode()
                & 0o077,
            0
        );
    }
    let mut access = read_json(&scratch, "s/access.json");
    access["token"] = "0".repeat(64).into();
    scratch.write("wrong.json", access.to_string());
    let mut other = scratch.start("sweep list.jsonl --store other --workers 0 --secure");
    other.address();
    for command in ["worker", "status", "query"] {
        scratch
            .start(&format!("{command} --access wrong.json"))
            .fails(3, "the token is wrong");
        scratch
            .start(&format!("{command} --connect {address}"))
            .fails(3, "requires TLS and a token");
        scratch
            .start(&format!(
                "{command} --connect {address} --access other/access.json"
            ))
            .fails(3, "TLS certificate");
    }
    scratch
        .shell(r#"PARADD_ACCESS="$(cat s/access.json)" "$PARADD" status"#)
        .succeeds();
    goes_on(&scratch, sweep, "--access s/access.json");
}
