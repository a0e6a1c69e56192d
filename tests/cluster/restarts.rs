//! A sweep that is resumed, hung up on, or has its program replaced.

use std::fs;

use super::samples::{quick_systems, quick_systems_and_endless};
use crate::support::{PARADD, Scratch, assert_says, eventually};

#[test]
fn a_resumed_sweep_keeps_its_port_so_that_waiting_workers_find_it() {
    let scratch = Scratch::with_list(&quick_systems_and_endless(10, 10));
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 0 --time-limit 1000");
    let address = sweep.address();
    let mut worker = scratch.start(&format!("worker --connect {address}"));
    scratch.wait_for_results("s", 10);
    sweep.kill();
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 0 --time-limit 0.1");
    assert_eq!(sweep.address(), address);
    sweep.succeeds();
    worker.succeeds();

    // A port that has been taken meanwhile is no obstacle.
    let _taken = std::net::TcpListener::bind(&address);
    scratch.sweep_runs(1, "list.jsonl --store s --time-limit 0.2");
}

#[test]
fn sighup_stops_a_sweep_cleanly_unless_it_runs_under_nohup() {
    let scratch = Scratch::with_list(&quick_systems_and_endless(30, 30));
    let words = "sweep list.jsonl --store s --workers 1 --time-limit 1000";
    let mut sweep = scratch.start(words);
    scratch.wait_for_results("s", 30);
    sweep.signal(libc::SIGHUP);
    sweep.fails(3, "interrupted with 30 of 31 done");
    assert!(scratch.path("s/results.sled.seal").exists());

    scratch.write_list("list.jsonl", &quick_systems(40));
    let mut sweep = scratch.shell(r#"exec nohup "$PARADD" sweep list.jsonl --store s --workers 0"#);
    let address = sweep.address();
    sweep.signal(libc::SIGHUP);
    scratch.run(&format!("worker --connect {address}"));
    sweep.succeeds();
}

#[test]
#[cfg(target_os = "linux")]
fn a_worker_is_started_again_after_the_program_has_been_replaced() {
    let scratch = Scratch::with_list(&quick_systems_and_endless(30, 30));
    let flags = "--store s --workers 1 --time-limit 2";
    let mut sweep = scratch.shell(&format!(
        "cp '{PARADD}' paradd; exec ./paradd sweep list.jsonl {flags}"
    ));
    scratch.wait_for_results("s", 30);
    scratch
        .shell("echo 'exit 1' > new; chmod +x new; mv new paradd")
        .succeeds();

    let threads = fs::read_dir(format!("/proc/{}/task", sweep.id())).unwrap();
    let children =
        threads.filter_map(|it| fs::read_to_string(it.ok()?.path().join("children")).ok());
    let worker: i32 = children.collect::<String>().trim().parse().unwrap();
    let name = || fs::read_to_string(format!("/proc/{worker}/comm")).ok();
    assert_eq!(eventually("the worker's name", name), "paradd\n");
    // SAFETY: the process is a child of our own sweep, which reaps it only once it has ended.
    unsafe { libc::kill(worker, libc::SIGKILL) };
    assert_says(&sweep.succeeds(), "Ran 31 jobs");
    assert_says(&sweep.errors(), "died");
}
