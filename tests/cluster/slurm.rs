//! What a sweep asks of Slurm, with scripts in place of its commands. `hosts.rs` runs the real one.

use super::samples::system;
use crate::support::{Process, Scratch, assert_says, eventually};

/// They log their calls, and answer as the manual says for a pending array on another cluster.
const COMMANDS: [(&str, &str); 3] = [
    (
        "sbatch",
        r#"cat > script; env > environment
        for option; do case $option in --quiet | -Q) exit;; esac; done
        echo '77;other'"#,
    ),
    (
        "squeue",
        r#"case "$*" in *--clusters=other*) echo 'CLUSTER: other';; *) exit;; esac
        test -n "$SQUEUE_STATES" || test -e ended || echo '77_[0-2]'"#,
    ),
    ("scancel", r#"echo "filter: $SCANCEL_PARTITION." >> log"#),
];

fn with_commands() -> Scratch {
    let scratch = Scratch::with_list(&[system("ten", "10", "-6..6")]);
    for (name, body) in COMMANDS {
        scratch.write(
            name,
            format!("#!/bin/sh\necho \"{name} $*\" >> log\n{body}\n"),
        );
    }
    scratch
        .write("log", "")
        .shell("chmod +x sbatch squeue scancel")
        .succeeds();
    scratch
}

fn submit(scratch: &Scratch, flags: &str) -> Process {
    let environment = r#"PATH="$PWD:$PATH" SQUEUE_STATES=running SCANCEL_PARTITION=none"#;
    let words = "sweep list.jsonl --store s --slurm 3 --listen 127.0.0.1 --secure";
    let mut sweep = scratch.shell(&format!(r#"{environment} exec "$PARADD" {words} {flags}"#));
    sweep.wait_to_say("submitted the Slurm job 77");
    sweep
}

#[test]
fn an_array_is_watched_and_cancelled_on_its_own_cluster_whatever_the_environment() {
    let scratch = with_commands();
    let mut sweep = submit(&scratch, "--sbatch=--quiet");
    let polls = || scratch.read("log").matches("squeue").count();
    eventually("a second poll", || (polls() == 2).then_some(()));
    scratch.write("ended", "");
    sweep.fails(3, "the Slurm job 77 ended");
    assert_says(
        &scratch.read("log"),
        "scancel --clusters=other 77\nfilter: .",
    );
}

#[test]
fn what_a_killed_sweep_left_is_cancelled_under_the_users_own_job_name() {
    let scratch = with_commands();
    submit(&scratch, "--sbatch=--job-name=mine").kill();
    submit(&scratch, "");
    assert_says(
        &scratch.read("log"),
        "scancel --clusters=other --name=mine 77\n",
    );
}

fn token(scratch: &Scratch) -> String {
    let access: serde_json::Value = serde_json::from_str(&scratch.read("s/access.json")).unwrap();
    access["token"].as_str().unwrap().into()
}

#[test]
fn the_token_stays_out_of_the_job() {
    let scratch = with_commands();
    let mut sweep = submit(&scratch, "");
    for file in ["script", "environment", "log"] {
        assert!(!scratch.read(file).contains(&token(&scratch)), "{file}");
    }
    scratch.shell("cd /; exec sh \"$OLDPWD/script\"").succeeds();
    sweep.succeeds();
}

#[test]
fn nodes_that_cannot_see_the_store_get_the_token_in_their_environment() {
    let scratch = with_commands();
    let mut sweep = submit(&scratch, "--sbatch=--output=/dev/null");
    assert!(!scratch.read("script").contains(&token(&scratch)));
    assert_says(&scratch.read("environment"), &token(&scratch));
    let on_node = r#"mv s/access.json away; PARADD_ACCESS="$(cat away)" exec sh script"#;
    scratch.shell(on_node).succeeds();
    sweep.succeeds();
}
