//! Other users of the coordinator's host.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::samples::system;
use crate::support::{PARADD, Process, Scratch};

const NOBODY: u32 = 65534;

/// A folder that anyone can enter, with a copy of the program and a store that only we can.
fn shared_host() -> Scratch {
    let scratch = Scratch::with_list(&[system("ten", "10", "-6..6")]);
    fs::set_permissions(scratch.path(""), Permissions::from_mode(0o755)).unwrap();
    scratch
        .shell(&format!("cp '{PARADD}' paradd; mkdir -m 700 s"))
        .succeeds();
    scratch
}

fn as_stranger(scratch: &Scratch, words: &str) -> Process {
    let mut command = Command::new(scratch.path("paradd"));
    scratch.spawn(command.args(words.split(' ')).uid(NOBODY).gid(NOBODY))
}

#[test]
#[ignore = "needs root, to be another user"]
fn by_default_only_the_owner_gets_in() {
    let scratch = shared_host();
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 0");
    let address = sweep.address();
    for command in ["status", "query", "worker"] {
        let mut stranger = as_stranger(&scratch, &format!("{command} --connect {address}"));
        stranger.fails(3, "only the store's owner");
    }
    scratch.run(&format!("status --connect {address}"));
    scratch.run(&format!("worker --connect {address}"));
    sweep.succeeds();
}

#[test]
#[ignore = "needs root, to be another user"]
fn with_an_address_given_others_may_work_but_read_only_a_public_store() {
    let scratch = shared_host();
    for (store, status) in [("s", 3), ("public", 0)] {
        let flags = format!("--store {store} --workers 0 --listen 127.0.0.1");
        let mut sweep = scratch.shell(&format!(
            r#"umask 022; exec "$PARADD" sweep list.jsonl {flags}"#
        ));
        let address = sweep.address();
        for command in ["status", "query"] {
            let mut stranger = as_stranger(&scratch, &format!("{command} --connect {address}"));
            assert_eq!(stranger.wait().status, status, "{command} of {store}");
        }
        as_stranger(&scratch, &format!("worker --connect {address}")).succeeds();
        sweep.succeeds();
    }
}
