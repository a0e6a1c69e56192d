//! Several hosts on one machine: network namespaces, and a Slurm cluster inside one.

use super::samples::{endless_system, quick_systems};
use crate::support::{Process, Scratch, answers};

const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts");

/// Two network namespaces with one link between them, and no other.
struct TwoHosts([String; 2]);

impl TwoHosts {
    fn new(scratch: &Scratch) -> Self {
        let hosts = Self(["a", "b"].map(|host| format!("paradd-{}-{host}", std::process::id())));
        let [a, b] = &hosts.0;
        let mut script = format!(
            "ip netns add {a}; ip netns add {b}; ip -n {a} link add wire type veth peer wire netns {b}"
        );
        for (host, number) in [(a, 1), (b, 2)] {
            script += &format!(
                "; ip -n {host} address add 192.0.2.{number}/24 dev wire; ip -n {host} link set wire up"
            );
        }
        scratch.shell(&script).succeeds();
        hosts
    }

    fn start(&self, scratch: &Scratch, host: usize, words: &str) -> Process {
        scratch.shell(&format!(
            r#"exec ip netns exec {} "$PARADD" {words}"#,
            self.0[host]
        ))
    }

    fn set_link(&self, scratch: &Scratch, state: &str) {
        scratch
            .shell(&format!("ip -n {} link set wire {state}", self.0[1]))
            .succeeds();
    }
}

impl Drop for TwoHosts {
    fn drop(&mut self) {
        for host in &self.0 {
            let _ = std::process::Command::new("ip")
                .args(["netns", "delete", host])
                .status();
        }
    }
}

#[test]
#[ignore = "needs root and iproute2"]
fn a_cut_link_heals_and_nothing_is_lost() {
    let mut systems = quick_systems(2000);
    // It keeps the sweep from ending before the cut.
    systems.insert(1000, endless_system());
    let scratch = Scratch::with_list(&systems);
    scratch.write_list("quick.jsonl", &quick_systems(2000));
    let hosts = TwoHosts::new(&scratch);
    let mut sweep = hosts.start(
        &scratch,
        0,
        "sweep list.jsonl --store s --workers 0 --listen 192.0.2.1 --lease 1 --time-limit 3",
    );
    let address = sweep.address();
    hosts
        .start(&scratch, 1, &format!("worker --connect {address}"))
        .fails(3, "requires TLS and a token");
    let mut worker = hosts.start(&scratch, 1, "worker --access s/access.json");
    scratch.wait_for_results("s", 1);
    assert!(
        hosts
            .start(&scratch, 1, "status --access s/access.json")
            .succeeds()
            .contains("running")
    );
    assert!(
        !answers(
            &hosts
                .start(&scratch, 1, "query --access s/access.json --format jsonl")
                .succeeds()
        )
        .is_empty()
    );

    hosts.set_link(&scratch, "down");
    sweep.wait_to_say("lease expired");
    worker.wait_to_say("no contact");
    hosts.set_link(&scratch, "up");
    sweep.succeeds();
    worker.succeeds();
    let mut results = scratch.query("s");
    assert_eq!(results.remove(1000)["name"], "endless");
    assert!(results == scratch.solved("quick.jsonl"));
}

#[test]
#[ignore = "needs root, slurm-wlm, munge and iproute2"]
fn slurm_places_the_workers() {
    let scratch = Scratch::with_list(&quick_systems(500));
    let steps = format!(
        r#"
        "$PARADD" sweep list.jsonl --store array --slurm 20 --sbatch=--time=5
        # Only a few of the tasks fit the node, so the others end only by being cancelled.
        test -z "$(squeue --noheader --states=pending)"
        if "$PARADD" sweep list.jsonl --store none --slurm 1 --sbatch=--partition=absent; then exit 1; fi

        "$PARADD" sweep list.jsonl --store manual --workers 0 --listen 0.0.0.0 &
        until test -f manual/access.json; do sleep 0.1; done
        PATH="$(dirname "$PARADD"):$PATH" sbatch --array=1-2 '{SCRIPTS}/worker.sbatch' manual/access.json
        wait $!
        "#
    );
    scratch.write("steps.sh", steps);
    let mut run = scratch.shell(&format!("exec '{SCRIPTS}/with_slurm.sh' sh -e steps.sh"));
    run.succeeds();
    assert!(
        run.errors().contains("cannot submit the workers") && run.errors().contains("partition")
    );
    assert_eq!(scratch.query("array"), scratch.solved("list.jsonl"));
    assert_eq!(scratch.query("manual"), scratch.solved("list.jsonl"));
}
