//! Several hosts on one machine: network namespaces, and a Slurm cluster inside one.

use std::process::Command;

use super::samples::{quick_answers, quick_systems, quick_systems_and_endless};
use crate::support::{Process, Scratch, answers, assert_says};

const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts");

/// A network namespace, which is deleted with this value.
struct Host<'a> {
    name: String,
    scratch: &'a Scratch,
}

impl<'a> Host<'a> {
    /// The hosts 192.0.2.1 and 192.0.2.2, with one link between them and no other.
    fn linked_pair(scratch: &'a Scratch) -> [Self; 2] {
        let hosts = ["a", "b"].map(|letter| {
            let name = format!("paradd-{}-{letter}", std::process::id());
            scratch.shell(&format!("ip netns add {name}")).succeeds();
            Self { name, scratch }
        });
        let peer = &hosts[1].name;
        hosts[0].ip(&format!("link add wire type veth peer wire netns {peer}"));
        for (host, number) in hosts.iter().zip(1..) {
            host.ip(&format!("address add 192.0.2.{number}/24 dev wire"));
            host.ip("link set wire up");
        }
        hosts
    }

    fn ip(&self, words: &str) {
        let script = format!("ip -n {} {words}", self.name);
        self.scratch.shell(&script).succeeds();
    }

    fn start(&self, words: &str) -> Process {
        let script = format!(r#"exec ip netns exec {} "$PARADD" {words}"#, self.name);
        self.scratch.shell(&script)
    }
}

impl Drop for Host<'_> {
    fn drop(&mut self) {
        let mut delete = Command::new("ip");
        // A panic here would hide the failure of the test.
        let _ = delete.args(["netns", "delete", &self.name]).status();
    }
}

#[test]
#[ignore = "needs root and iproute2"]
fn a_cut_link_heals_and_nothing_is_lost() {
    // The endless system keeps the sweep from ending before the cut.
    let scratch = Scratch::with_list(&quick_systems_and_endless(2000, 1000));
    let [near, far] = Host::linked_pair(&scratch);
    let flags = "--workers 0 --listen 192.0.2.1 --lease 1 --time-limit 3";
    let mut sweep = near.start(&format!("sweep list.jsonl --store s {flags}"));
    let mut stranger = far.start(&format!("worker --connect {}", sweep.address()));
    stranger.fails(3, "requires TLS and a token");
    let mut worker = far.start("worker --access s/access.json");
    scratch.wait_for_results("s", 1);
    let status = far.start("status --access s/access.json").succeeds();
    assert_says(&status, "running");
    let mut query = far.start("query --access s/access.json --format jsonl");
    assert!(!answers(&query.succeeds()).is_empty());

    far.ip("link set wire down");
    sweep.wait_to_say("lease expired");
    worker.wait_to_say("no contact");
    far.ip("link set wire up");
    sweep.succeeds();
    worker.succeeds();
    let mut results = scratch.query("s");
    assert_eq!(results.remove(1000)["name"], "endless");
    assert!(results == quick_answers(2000));
}

#[test]
#[ignore = "needs root, slurm-wlm, munge and iproute2"]
fn slurm_places_the_workers() {
    let scratch = Scratch::with_list(&quick_systems(500));
    let steps = format!(
        r#"
        SQUEUE_STATES=running SCANCEL_STATE=running \
            "$PARADD" sweep list.jsonl --store array --slurm 20 --sbatch=--time=5 --sbatch=--quiet
        # Only a few of the tasks fit the node, so the others end only by being cancelled.
        test -z "$(squeue --noheader --states=pending)"
        if "$PARADD" sweep list.jsonl --store none --slurm 1 --sbatch=--partition=absent
        then exit 1
        fi

        held='--store held --slurm 2 --sbatch=--hold --sbatch=-Jmine'
        "$PARADD" sweep list.jsonl $held &
        until test -f held/slurm-job; do sleep 0.1; done
        kill -9 $!
        test -n "$(squeue --noheader --name=mine)"
        "$PARADD" sweep list.jsonl $held --workers 1
        test -z "$(squeue --noheader --name=mine)"

        "$PARADD" sweep list.jsonl --store manual --workers 0 --listen 0.0.0.0 &
        until test -f manual/access.json; do sleep 0.1; done
        export PATH="$(dirname "$PARADD"):$PATH"
        sbatch --array=1-2 '{SCRIPTS}/worker.sbatch' manual/access.json
        wait $!
        "#
    );
    scratch.write("steps.sh", steps);
    let mut run = scratch.shell(&format!("exec '{SCRIPTS}/with_slurm.sh' sh -e steps.sh"));
    run.succeeds();
    assert_says(&run.errors(), "cannot submit the workers");
    assert_says(&run.errors(), "partition");
    assert_eq!(scratch.query("array"), scratch.solved("list.jsonl"));
    assert_eq!(scratch.query("manual"), scratch.solved("list.jsonl"));
}
