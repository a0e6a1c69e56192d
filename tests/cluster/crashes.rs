//! Processes that are killed, frozen or told to stop.

use std::time::Duration;

use rand::{Rng, SeedableRng};

use super::impostor::Impostor;
use super::samples::{endless_system, quick_systems};
use crate::support::{Scratch, column, eventually};

#[test]
fn random_kills_lose_nothing_and_double_nothing() {
    let scratch = Scratch::with_list(&quick_systems(6000));
    let expected = scratch.solved("list.jsonl");
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let (mut coordinator_kills, mut worker_kills, mut stores) = (0, 0, 0);
    while coordinator_kills < 50 || worker_kills < 50 {
        stores += 1;
        let start = || {
            scratch.start(&format!(
                "sweep list.jsonl --store s{stores} --workers 1 --secure"
            ))
        };
        let join = || scratch.start(&format!("worker --access s{stores}/access.json"));
        let (mut sweep, mut acknowledged) = (start(), 0);
        let mut workers = [join(), join()];
        while coordinator_kills < 50 || worker_kills < 50 {
            // Short waits hit the opening of the store, and long ones the work.
            for _ in 0..random.random_range(0..4) {
                std::thread::sleep(Duration::from_millis(random.random_range(0..80)));
                let victim = &mut workers[random.random_range(0..2)];
                worker_kills += usize::from(victim.is_running());
                *victim = join();
            }
            std::thread::sleep(Duration::from_micros(random.random_range(0..15_000)));
            if !sweep.is_running() {
                break;
            }
            drop(sweep);
            coordinator_kills += 1;
            if scratch.path(&format!("s{stores}/FORMAT")).exists() {
                let status = scratch.status(&format!("--store s{stores}"));
                acknowledged = acknowledged.max(status["sweeps"][0]["done"].as_u64().unwrap_or(0));
                let kept = status["results"].as_u64().unwrap();
                assert!(
                    kept >= acknowledged && status["damage"] == 0,
                    "{acknowledged} were acknowledged: {status}"
                );
                acknowledged = kept;
            }
            sweep = start();
        }
        sweep.succeeds();
        assert!(
            scratch.query(&format!("s{stores}")) == expected,
            "the store s{stores} differs"
        );
    }
    scratch.run(&format!("store merge --store verified s{stores}"));
}

#[test]
fn a_frozen_worker_loses_its_lease_and_comes_back() {
    let scratch = Scratch::with_list(&[quick_systems(50), vec![endless_system()]].concat());
    let mut sweep =
        scratch.start("sweep list.jsonl --store s --workers 0 --lease 1 --time-limit 2");
    let mut worker = scratch.start(&format!(
        "worker --connect {} --name sleeper",
        sweep.address()
    ));
    scratch.wait_for_results("s", 50);
    worker.signal(libc::SIGSTOP);
    sweep.wait_to_say("sleeper was silent for 1 s, so its lease expired");
    worker.signal(libc::SIGCONT);
    sweep.succeeds();
    worker.succeeds();
    scratch.write_list("quick.jsonl", &quick_systems(50));
    let results = scratch.query("s");
    assert_eq!(
        (results.len(), &results[..50]),
        (51, &scratch.solved("quick.jsonl")[..])
    );
    assert!(
        results[50]["reason"].as_str().unwrap().contains("limit"),
        "{}",
        results[50]
    );
}

#[test]
fn jobs_do_not_wait_behind_a_long_one() {
    let mut systems = quick_systems(400);
    systems.insert(200, endless_system());
    let scratch = Scratch::with_list(&systems);
    let _sweep = scratch.start("sweep list.jsonl --store s --workers 2 --time-limit 1000");
    scratch.wait_for_results("s", 400);
}

#[test]
fn sigterm_makes_a_worker_hand_back_its_job_without_blame() {
    let scratch = Scratch::with_list(&[endless_system()]);
    let mut sweep =
        scratch.start("sweep list.jsonl --store s --workers 0 --time-limit 1000 --lease 1000");
    let address = sweep.address();
    for flags in ["", "--processes 2"].repeat(3) {
        let mut worker = scratch.start(&format!("worker --connect {address} {flags}"));
        worker.wait_to_say("working for");
        worker.signal(libc::SIGTERM);
        worker.succeeds();
    }
    assert!(
        scratch.query("s").is_empty() && !sweep.errors().contains("warning"),
        "{}",
        sweep.errors()
    );
    Impostor::holding_a_job(&address);
}

#[test]
fn a_job_that_kills_its_workers_is_given_up_and_its_neighbours_are_not() {
    let mut systems = quick_systems(200);
    systems.insert(100, endless_system());
    let scratch = Scratch::with_list(&systems);
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 0 --time-limit 1000");
    let address = sweep.address();
    // The limit on processor time kills a worker that stays on the endless job.
    let mut deaths = 0;
    while sweep.is_running() {
        let mut worker = scratch.shell(&format!(
            r#"ulimit -c 0; ulimit -t 1; exec "$PARADD" worker --connect {address}"#
        ));
        eventually("the worker's end", || {
            (!worker.is_running() || !sweep.is_running()).then_some(())
        });
        deaths += 1;
        assert!(deaths < 10);
    }
    sweep.succeeds();
    let mut results = scratch.query("s");
    let given_up = results.remove(100);
    assert!(
        given_up["outcome"] == "undecided"
            && given_up["reason"]
                .as_str()
                .unwrap()
                .contains("5 workers died")
    );
    scratch.write_list("quick.jsonl", &quick_systems(200));
    assert_eq!(results, scratch.solved("quick.jsonl"));
}

#[test]
fn ctrl_c_stops_cleanly_and_progress_resumes_where_it_was() {
    let scratch = Scratch::with_list(&[quick_systems(30), vec![endless_system()]].concat());
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 1 --time-limit 1000");
    scratch.wait_for_results("s", 30);
    let holder = format!(
        "in use by the sweep of list.jsonl (process {} on",
        sweep.id()
    );
    scratch
        .start("sweep list.jsonl --store s")
        .fails(3, &holder);
    sweep.signal(libc::SIGINT);
    sweep.fails(3, "interrupted with 30 of 31 done");
    assert!(!column(&scratch.query("s"), "name").contains(&"endless".into()));

    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 0 --time-limit 0.1");
    let address = sweep.address();
    assert!(scratch.run("status --store s").contains("30 of 31 done"));
    scratch.run(&format!("worker --connect {address}"));
    assert!(sweep.succeeds().contains("Ran 1 job "));
}
