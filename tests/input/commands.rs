//! `paradd solve`, `check` and `completions`, as the command line promises them.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use super::config;
use crate::support::Scratch;

#[test]
fn one_system_sets_the_exit_status() {
    let scratch = Scratch::new();
    let solved = scratch.paradd("solve --base -10 --alphabet -6..6");
    assert!(
        solved.status == 0
            && solved.out.starts_with("base-10_-6..6: solved")
            && solved.out.contains("1 pass")
    );
    assert!(!solved.out.contains('\x1b') && solved.err.is_empty());
    assert_eq!(
        scratch
            .paradd("solve --base i-1 --alphabet -2..2 --phase1 1d")
            .status,
        1
    );
    scratch
        .paradd("solve --base 2 --alphabet 1..3")
        .refused("digit 0");
    scratch
        .paradd("solve --alphabet 0..3")
        .refused("base: missing");
    scratch
        .write("one.toml", "base = 1\nalphabet = '0..2'")
        .paradd("solve one.toml")
        .refused("not expanding");
    assert_eq!(
        scratch
            .paradd("solve one.toml --base 2 --json")
            .column("outcome"),
        ["solved"]
    );
    assert_eq!(
        scratch
            .paradd("solve one.toml --base 2 --out one.toml")
            .status,
        3
    );
}

#[test]
fn a_list_goes_on_past_bad_lines_and_keeps_notes_untouched() {
    let note = r#"{"z": 123456789012345678901234567890, "a": [1.50]}"#;
    let lines = [
        &format!(r#"{{"name": "a", "base": 2, "alphabet": "0..2", "note": {note}}}"#),
        r#"{"name": "b", "base": 2, "alph"#,
        r#"{"colour": 1, "name": "c", "base": 2, "alphabet": "0..2", "note": 7}"#,
        r#"{"name": "d", "base": 2, "base": 3, "alphabet": "0..2"}"#,
        r#"{"name": "e", "base": 2, "alphabet": "0..2", "block": -1}"#,
        r#"{"base": 3, "alphabet": "-2..2"}"#,
    ];
    let scratch = Scratch::new();
    let run = scratch
        .write("list.jsonl", lines.join("\n"))
        .paradd("solve list.jsonl --json --phase2 2b --threads 3");
    assert_eq!(
        run.column("name"),
        ["a", "line-2", "c", "d", "e", "base3_-2..2_1d+2b"]
    );
    assert_eq!(
        run.column("outcome"),
        [
            "solved", "rejected", "rejected", "rejected", "rejected", "solved"
        ]
    );
    assert!(run.out.contains(note) && run.column("note")[2] == "7");
    assert!(run.column("reason")[2].starts_with("line 3: unknown key `colour`"));
    assert_eq!(
        scratch.paradd("solve list.jsonl --phase2 2b").err,
        "2 solved, 4 rejected\n"
    );
    scratch
        .paradd("solve list.jsonl --phase2 2z")
        .refused("2a, 2b");
    scratch
        .paradd("solve list.jsonl --alphabet 0..")
        .refused("alphabet: ");
}

#[test]
fn certificates_stay_in_their_folder_and_none_is_lost() {
    let line = |(name, base): (&str, i32)| {
        json!({"name": name, "base": base, "alphabet": "-3..3"}).to_string() + "\n"
    };
    let scratch = Scratch::new();
    scratch.write(
        "list.jsonl",
        [("twin", 3), ("twin", 4), ("../up", 5)].map(line).concat(),
    );
    let files = scratch
        .paradd("solve list.jsonl --json --phase1 1d --out out")
        .column("certificate");
    assert_eq!(files[..2], ["out/twin.json", "out/twin~2.json"]);
    for (file, base) in files.iter().zip(3..) {
        let certificate: Value =
            serde_json::from_slice(&std::fs::read(scratch.path(file)).unwrap()).unwrap();
        assert_eq!(certificate["base"], json!([base]));
    }
    assert_eq!(std::fs::read_dir(scratch.path("out")).unwrap().count(), 3);
}

#[test]
fn results_read_back_as_the_same_systems() {
    let scratch = Scratch::new();
    let quick = config("paper.jsonl")
        .split_inclusive(|&byte| byte == b'\n')
        .step_by(4)
        .flatten()
        .copied()
        .collect::<Vec<_>>();
    let more = r#"{"name": "=1+1", "base": "-2i", "alphabet": "-2..2", "input": "-3..3", "norm": "sage", "phase1": "1b", "note": "-a, \"b\""}"#;
    scratch.write("list.jsonl", [&quick, more.as_bytes()].concat());
    let results = |file: &str| {
        let mut lines = scratch.paradd(&format!("solve {file} --json")).lines();
        lines
            .iter_mut()
            .for_each(|line| line["seconds"] = Value::Null);
        lines.sort_by_key(|line| line["name"].to_string());
        lines
    };
    assert_eq!(
        scratch
            .paradd("sweep list.jsonl --store store --workers 1")
            .status,
        0
    );
    scratch.write(
        "solved.jsonl",
        scratch.paradd("solve list.jsonl --json").out,
    );
    scratch.write(
        "query.jsonl",
        scratch.paradd("query --store store --format jsonl").out,
    );
    scratch.write(
        "query.csv",
        scratch.paradd("query --store store --format csv").out,
    );
    let first = results("list.jsonl");
    ["solved.jsonl", "query.jsonl", "query.csv"]
        .into_iter()
        .for_each(|file| assert_eq!(results(file), first, "{file}"));
}

#[test]
fn check_names_the_missing_classes() {
    let scratch = Scratch::new();
    let line = &scratch
        .paradd("check --base (-3+sqrt(-3))/2 --alphabet -1..3 --json")
        .lines()[0];
    assert_eq!(
        line["mod_base"],
        json!({"classes": 3, "met": 3, "missing": [], "unmatched_input": null})
    );
    assert_eq!(
        line["mod_base_minus_one"],
        json!({"classes": 7, "met": 5, "missing": ["4", "5"], "unmatched_input": "-2"})
    );
    assert_eq!(
        (&line["lower_bound"], &line["conjugates"][1]["value"]),
        (&json!(7), &json!("-1.5-0.866025i"))
    );
    assert!(
        scratch
            .paradd("check --base sqrt(2) --alphabet 0..2")
            .out
            .contains("3 = max(|m(0)|, |m(1)| + 2)")
    );
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = Scratch::new();
    scratch.write(
        "list.jsonl",
        "{\"base\": 2, \"alphabet\": \"0..2\", \"phase1\": \"1d\"}\n".repeat(20_000),
    );
    for arguments in [
        "solve list.jsonl --json",
        "solve list.jsonl",
        "check list.jsonl",
        "completions bash",
    ] {
        let mut child = scratch
            .command(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(0), Vec::new()),
            "{arguments}"
        );
    }
}

#[test]
fn every_command_has_an_example_and_completions() {
    let scratch = Scratch::new();
    let (help, script) = (
        scratch.paradd("--help").out,
        scratch.paradd("completions bash").out,
    );
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line[2..].split(' ').next())
        .collect();
    assert!(commands.len() > 5);
    for command in commands
        .into_iter()
        .filter(|command| !["", "help"].contains(command))
    {
        assert!(
            scratch
                .paradd(&format!("{command} --help"))
                .out
                .contains("Example"),
            "{command}"
        );
        assert!(script.contains(&format!("paradd,{command}")), "{command}");
    }
}

#[test]
fn portable_kernels_give_the_certificates_of_the_fastest() {
    let scratch = Scratch::new();
    let systems = [
        ("2", "-1..1"),
        ("-3", "-1..2"),
        ("2i", "-2..2"),
        ("(-3+sqrt(-3))/2", "0, ±1, ±(1±sqrt(-3))/2"),
    ];
    let line = |(base, alphabet)| {
        format!(
            "{}\n",
            json!({"base": base, "alphabet": alphabet, "least_memory": true})
        )
    };
    scratch.write("list.jsonl", systems.map(line).concat());
    let fastest = scratch.paradd("solve list.jsonl --json --out fastest");
    assert!(
        fastest
            .column("refuted_memory")
            .iter()
            .any(|memory| memory != "null")
    );
    let portable = scratch
        .command("solve list.jsonl --out portable")
        .env("PARADD_PORTABLE", "1")
        .output()
        .unwrap();
    assert!(portable.status.success());
    for file in fastest.column("certificate") {
        let read = |file: &str| std::fs::read(scratch.path(file)).unwrap();
        assert!(
            read(&file) == read(&file.replace("fastest", "portable")),
            "{file}"
        );
    }
}

#[test]
fn check_refuses_a_rule_that_solve_would() {
    Scratch::new()
        .paradd("check --base i-1 --alphabet -2..2 --rule x^4+5")
        .refused("rule: x^4 + 5 is not a multiple");
}
