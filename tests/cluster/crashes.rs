//! Processes that are killed, frozen or told to stop.

use std::thread::sleep;
use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::samples::{endless_system, quick_answers, quick_systems, quick_systems_and_endless};
use super::scripted_worker::ScriptedWorker;
use crate::support::{Process, Scratch, assert_says, column, eventually};

/// Of coordinators, and again of workers.
const KILLS: usize = 50;

/// Kills coordinators and workers at random moments.
struct RandomKills {
    scratch: Scratch,
    random: ChaCha8Rng,
    coordinator_kills: usize,
    worker_kills: usize,
}

impl RandomKills {
    fn has_killed_enough(&self) -> bool {
        self.coordinator_kills >= KILLS && self.worker_kills >= KILLS
    }

    /// Starts the sweep again after each kill, until it ends.
    fn sweep_into(&mut self, store: &str) {
        let sweep_words = format!("sweep list.jsonl --store {store} --workers 1 --secure");
        let worker_words = format!("worker --access {store}/access.json");
        let mut sweep = self.scratch.start(&sweep_words);
        let mut workers = [(); 2].map(|()| self.scratch.start(&worker_words));
        let mut results = 0;
        while !self.has_killed_enough() {
            self.replace_some_workers(&mut workers, &worker_words);
            sleep(Duration::from_micros(self.random.random_range(0..15_000)));
            if !sweep.is_running() {
                break;
            }
            drop(sweep);
            self.coordinator_kills += 1;
            results = self.results_after_kill(store, results);
            sweep = self.scratch.start(&sweep_words);
        }
        sweep.succeeds();
    }

    /// After few of them the next kill hits the opening of the store, and after many the work.
    fn replace_some_workers(&mut self, workers: &mut [Process; 2], words: &str) {
        for _ in 0..self.random.random_range(0..4) {
            sleep(Duration::from_millis(self.random.random_range(0..80)));
            let victim = &mut workers[self.random.random_range(0..2)];
            self.worker_kills += usize::from(victim.is_running());
            *victim = self.scratch.start(words);
        }
    }

    fn results_after_kill(&self, store: &str, before: u64) -> u64 {
        if before == 0 && !self.scratch.path(store).join("FORMAT").exists() {
            return 0;
        }
        let status = self.scratch.status(&format!("--store {store}"));
        let results = status["results"].as_u64().unwrap();
        assert!(results >= before, "there were {before}: {status}");
        assert_eq!(status["damage"], 0);
        results
    }
}

#[test]
fn random_kills_lose_nothing_and_double_nothing() {
    let mut kills = RandomKills {
        scratch: Scratch::with_list(&quick_systems(6000)),
        random: ChaCha8Rng::seed_from_u64(1),
        coordinator_kills: 0,
        worker_kills: 0,
    };
    let expected = kills.scratch.solved("list.jsonl");
    for number in 1.. {
        let store = format!("s{number}");
        kills.sweep_into(&store);
        assert!(kills.scratch.query(&store) == expected, "{store} differs");
        if kills.has_killed_enough() {
            let verify = format!("store merge --store verified {store}");
            kills.scratch.run(&verify);
            break;
        }
    }
}

#[test]
fn a_kill_loses_no_result_that_progress_has_counted() {
    let scratch = Scratch::with_list(&quick_systems_and_endless(6000, 6000));
    let sweep = scratch.start("sweep list.jsonl --store s --workers 1 --time-limit 1000");
    scratch.wait_for_results("s", 1);
    let counted = eventually("progress", || {
        let done = scratch.status("--store s")["sweeps"][0]["done"].as_u64();
        done.filter(|&done| done > 0)
    });
    sweep.kill();
    // A rebuild keeps only what the journal and the certificates bear out.
    assert!(!scratch.run("store rebuild --store s").contains("damaged"));
    let kept = scratch.query("s").len() as u64;
    assert!(kept >= counted, "{kept} of {counted} are left");
}

#[test]
fn a_frozen_worker_loses_its_lease_and_comes_back() {
    let scratch = Scratch::with_list(&quick_systems_and_endless(50, 50));
    let flags = "--workers 0 --lease 1 --time-limit 2";
    let mut sweep = scratch.start(&format!("sweep list.jsonl --store s {flags}"));
    let address = sweep.address();
    let mut worker = scratch.start(&format!("worker --connect {address} --name sleeper"));
    scratch.wait_for_results("s", 50);
    worker.signal(libc::SIGSTOP);
    sweep.wait_to_say("sleeper was silent for 1 s, so its lease expired");
    worker.signal(libc::SIGCONT);
    sweep.succeeds();
    worker.succeeds();
    let mut results = scratch.query("s");
    assert_says(results.remove(50)["reason"].as_str().unwrap(), "limit");
    assert_eq!(results, quick_answers(50));
}

#[test]
fn jobs_do_not_wait_behind_a_long_one() {
    let scratch = Scratch::with_list(&quick_systems_and_endless(400, 200));
    let _sweep = scratch.start("sweep list.jsonl --store s --workers 2 --time-limit 1000");
    scratch.wait_for_results("s", 400);
}

#[test]
fn sigterm_makes_a_worker_hand_back_its_job_without_blame() {
    let scratch = Scratch::with_list(&[endless_system()]);
    let flags = "--workers 0 --time-limit 1000 --lease 1000";
    let mut sweep = scratch.start(&format!("sweep list.jsonl --store s {flags}"));
    let address = sweep.address();
    for flags in ["", "--processes 2"].repeat(3) {
        let mut worker = scratch.start(&format!("worker --connect {address} {flags}"));
        worker.wait_to_say("working for");
        worker.signal(libc::SIGTERM);
        worker.succeeds();
    }
    assert!(scratch.query("s").is_empty());
    assert!(!sweep.errors().contains("warning"), "{}", sweep.errors());
    ScriptedWorker::holding_a_job(&address);
}

#[test]
fn a_job_that_kills_its_workers_is_given_up_and_its_neighbours_are_not() {
    let scratch = Scratch::with_list(&quick_systems_and_endless(200, 100));
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 0 --time-limit 1000");
    let address = sweep.address();
    // The limit on processor time kills a worker that stays on the endless job.
    let script = format!(r#"ulimit -c 0; ulimit -t 1; exec "$PARADD" worker --connect {address}"#);
    let mut deaths = 0;
    while sweep.is_running() {
        let mut worker = scratch.shell(&script);
        eventually("the worker's end", || {
            (!worker.is_running() || !sweep.is_running()).then_some(())
        });
        deaths += 1;
        assert!(deaths < 10);
    }
    sweep.succeeds();
    let mut results = scratch.query("s");
    let given_up = results.remove(100);
    assert_eq!(given_up["outcome"], "undecided");
    assert_says(given_up["reason"].as_str().unwrap(), "5 workers died");
    assert_eq!(results, quick_answers(200));
}

#[test]
fn ctrl_c_stops_cleanly_and_progress_resumes_where_it_was() {
    let scratch = Scratch::with_list(&quick_systems_and_endless(30, 30));
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 1 --time-limit 1000");
    scratch.wait_for_results("s", 30);
    let process = sweep.id();
    let in_use = format!("in use by the sweep of list.jsonl (process {process} on");
    let mut second = scratch.start("sweep list.jsonl --store s");
    second.fails(3, &in_use);
    sweep.signal(libc::SIGINT);
    sweep.fails(3, "interrupted with 30 of 31 done");
    assert!(!column(&scratch.query("s"), "name").contains(&"endless".into()));

    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 0 --time-limit 0.1");
    let address = sweep.address();
    assert_says(&scratch.run("status --store s"), "30 of 31 done");
    scratch.run(&format!("worker --connect {address}"));
    assert_says(&sweep.succeeds(), "Ran 1 job ");
}

#[test]
fn ctrl_c_ends_a_sweep_that_still_waits_for_its_file() {
    let scratch = Scratch::new();
    scratch.shell("mkfifo list.jsonl").succeeds();
    let mut sweep = scratch.start("sweep list.jsonl --store s");
    // Opening returns once the sweep has opened the other end.
    let _open_pipe = std::fs::File::create(scratch.path("list.jsonl")).unwrap();
    sweep.signal(libc::SIGINT);
    sweep.fails(3, "interrupted; run the same command again to resume");
}
