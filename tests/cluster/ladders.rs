//! The goal "smallest alphabet".

use crate::support::Scratch;

const INTEGERS: &str = "goal = 'smallest alphabet'\nsize = '2..60'\nmethods = '1d+2b'\n\
    bases = {family = 'integers', values = '2..24'}\nalphabets = {family = 'interval'}";

#[test]
fn a_killed_climb_resumes_to_the_results_of_an_undisturbed_one() {
    let scratch = Scratch::new();
    scratch.write("goal.toml", INTEGERS);
    scratch.run("sweep goal.toml --store calm --workers 1");
    let killed = scratch.start("sweep goal.toml --store killed --workers 2");
    scratch.wait_for_results("killed", 100);
    drop(killed);
    scratch.run("sweep goal.toml --store killed --workers 2");
    assert!(scratch.query("killed") == scratch.query("calm"));
    assert!(
        scratch
            .run("sweep goal.toml --store killed")
            .contains("Ran 0 jobs")
    );

    let sizes: Vec<_> = scratch
        .query("killed --best")
        .iter()
        .map(|best| best["alphabet_size"].as_u64())
        .collect();
    assert_eq!(
        sizes,
        (2..=24).map(|base| Some(base + 1)).collect::<Vec<_>>()
    );
}
