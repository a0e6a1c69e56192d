//! The goal "smallest alphabet".

use super::scripted_worker::ScriptedWorker;
use crate::support::{Scratch, column};

const INTEGERS: &str = "
goal = 'smallest alphabet'
size = '2..60'
methods = '1d+2b'
bases = {family = 'integers', values = '2..24'}
alphabets = {family = 'interval'}";

#[test]
fn a_killed_search_resumes_to_the_results_of_an_undisturbed_one() {
    let scratch = Scratch::new();
    scratch.write("goal.toml", INTEGERS);
    scratch.run("sweep goal.toml --store calm --workers 1");
    let expected = scratch.query("calm");

    let mut sweep = scratch.start("sweep goal.toml --store killed --workers 0 --lease 1000");
    let address = sweep.address();
    // Its job is never answered, so the sweep cannot end before the kill.
    let _silent = ScriptedWorker::holding_a_job(&address);
    let _worker = scratch.start(&format!("worker --connect {address} --patience 0"));
    scratch.wait_for_results("killed", 100);
    sweep.kill();
    let missing = expected.len() - scratch.query("killed").len();
    assert!(missing > 0);

    scratch.sweep_runs(missing, "goal.toml --store killed --workers 2");
    assert!(scratch.query("killed") == expected);
    scratch.sweep_runs(0, "goal.toml --store killed");
    let sizes = column(&scratch.query("killed --best"), "alphabet_size");
    let bounds: Vec<_> = (2..=24).map(|base| (base + 1).to_string()).collect();
    assert_eq!(sizes, bounds);
}
