//! No command overwrites a store's file or its own input, and an output is replaced only whole.

use super::samples::{filled_store, quick_systems, system};
use crate::support::{Scratch, assert_says};

#[test]
fn no_output_replaces_a_file_of_any_store() {
    let scratch = filled_store();
    let expected = scratch.query("s");
    scratch.run("solve --base 2 --alphabet -1..1 --name two --out .");
    scratch.run("store merge --store other s");
    scratch
        .shell("ln -s s/journal link; ln -s s folder")
        .succeeds();
    for path in [
        "s/journal",
        "s/certificates",
        "s/FORMAT",
        "s/journal.mark",
        "s/access.json",
        "s/sweeps/new.json",
        "s/results.sled/db",
        "link",
        "folder/journal",
        "absent/../s/journal",
        "other/journal",
    ] {
        for command in [
            "report --store s --out",
            "report --store s --map",
            "store export --store s --out",
            "export two.json --format csv --out",
            "query --store s --out",
            "solve list.jsonl --out",
        ] {
            scratch
                .paradd(&format!("{command} {path}"))
                .refused("a part of the store");
        }
    }
    scratch
        .paradd("sweep s/journal --store s")
        .refused("a file of a store");
    scratch.run("report --store s --out s/report.html");
    scratch.run("solve --base 2 --alphabet -1..1 --name access --out s");
    assert!(scratch.path("s/access~2.json").exists() && !scratch.path("s/access.json").exists());
    assert!(scratch.query("s") == expected);
}

#[test]
fn no_output_replaces_the_input_or_another_output() {
    let scratch = filled_store();
    let input = system("two", "2", "-1..1").to_string();
    scratch
        .write("two.json", &input)
        .run("solve two.json --out .");
    assert_eq!(scratch.read("two.json"), input);
    let export = "export two~2.json --format csv --out ./two~2.json";
    scratch.paradd(export).refused("own input");
    let piped = r#""$PARADD" export - --format csv --out two~2.json < two~2.json"#;
    scratch.shell(piped).fails(2, "own input");
    scratch.run("verify two~2.json");
    scratch
        .paradd("report --store s --out a --map ./a")
        .refused("the same file");
}

#[test]
fn a_failed_export_leaves_the_last_one() {
    let scratch = filled_store();
    let export = "store export --store s --out all.jsonl";
    scratch.run(export);
    let before = scratch.read("all.jsonl");
    let limited = format!(r#"ulimit -f 4; exec "$PARADD" {export}"#);
    scratch.shell(&limited).fails(3, "all.jsonl");
    scratch
        .shell("printf junk | dd of=s/certificates bs=1 seek=900 conv=notrunc")
        .succeeds();
    scratch.paradd(export).fails(3, "certificates is damaged");
    assert!(scratch.read("all.jsonl") == before);
}

#[test]
fn a_sweep_runs_the_long_list_that_it_started_with() {
    const JOBS: usize = 6000;
    let scratch = Scratch::new();
    // Padding takes it past the size from which it is streamed, and past what is planned ahead.
    let padded = |system| format!("{system}{}\n", " ".repeat(1500));
    let list: String = quick_systems(JOBS).iter().map(padded).collect();
    let mut sweep = scratch
        .write("list.jsonl", &list)
        .start("sweep list.jsonl --store s --workers 0");
    let address = sweep.address();
    scratch.write("list.jsonl", "");
    scratch.run(&format!("worker --connect {address}"));
    assert_says(&sweep.succeeds(), &format!("Ran {JOBS} jobs"));
}
