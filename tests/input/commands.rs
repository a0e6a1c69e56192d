//! `paradd solve`, `check` and `completions`, as the command line promises them.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use super::samples::config;
use crate::support::Scratch;

#[test]
fn one_system_sets_the_exit_status() {
    let scratch = Scratch::new();
    let solve = |words: &str| scratch.paradd(&format!("solve {words}"));
    let solved = solve("--base -10 --alphabet -6..6");
    assert_eq!(solved.err, "");
    let text = solved.ok();
    assert!(text.starts_with("base-10_-6..6: solved"), "{text}");
    assert!(text.contains("1 pass"), "{text}");
    assert!(!text.contains('\x1b'), "a pipe gets no colours");

    assert_eq!(solve("--base i-1 --alphabet -2..2 --phase1 1d").status, 1);
    solve("--base 2 --alphabet 1..3").refused("digit 0");
    solve("--alphabet 0..3").refused("base: missing");

    scratch.write("one.toml", "base = 1\nalphabet = '0..2'");
    solve("one.toml").refused("it has modulus 1");
    let overridden = solve("one.toml --base 2 --json");
    assert_eq!(overridden.column("outcome"), ["solved"]);
    assert_eq!(solve("one.toml --base 2 --out one.toml").status, 3);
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
    scratch.write("list.jsonl", lines.join("\n"));
    let solve = |flags: &str| scratch.paradd(&format!("solve list.jsonl {flags}"));

    let run = solve("--json --phase2 2b --threads 3");
    let names = ["a", "line-2", "c", "d", "e", "base3_-2..2_1d+2b"];
    assert_eq!(run.column("name"), names);
    let outcomes = "solved rejected rejected rejected rejected solved";
    assert_eq!(run.column("outcome").join(" "), outcomes);
    assert!(run.out.contains(note));
    assert_eq!(run.column("note")[2], "7");
    assert!(run.column("reason")[2].starts_with("line 3: unknown key `colour`"));

    assert_eq!(solve("--phase2 2b").err, "2 solved, 4 rejected\n");
    solve("--phase2 2z").refused("2a, 2b");
    solve("--alphabet 0..").refused("alphabet: ");
}

#[test]
fn certificates_stay_in_their_folder_and_none_is_lost() {
    let system = |(name, base)| json!({"name": name, "base": base, "alphabet": "-3..3"});
    let scratch = Scratch::with_list(&[("twin", 3), ("twin", 4), ("../up", 5)].map(system));
    let run = scratch.paradd("solve list.jsonl --json --phase1 1d --out out");
    let files = run.column("certificate");
    assert_eq!(files[..2], ["out/twin.json", "out/twin~2.json"]);
    for (file, base) in files.iter().zip(3..) {
        let certificate: Value = serde_json::from_str(&scratch.read(file)).unwrap();
        assert_eq!(certificate["base"], json!([base]));
    }
    assert_eq!(std::fs::read_dir(scratch.path("out")).unwrap().count(), 3);
}

#[test]
fn results_read_back_as_the_same_systems() {
    let paper = config("paper.jsonl");
    let some_of_paper: String = paper.split_inclusive('\n').step_by(4).collect();
    let awkward = json!({
        "name": "=1+1", "base": "-2i", "alphabet": "-2..2", "input": "-3..3", "norm": "sage",
        "phase1": "1b", "note": "-a, \"b\"",
    });
    let scratch = Scratch::new();
    scratch.write("list.jsonl", format!("{some_of_paper}{awkward}"));
    let results = |file: &str| {
        let mut results = scratch.solved(file);
        results.sort_by_key(|result| result["name"].to_string());
        results
    };
    let expected = results("list.jsonl");
    scratch.run("sweep list.jsonl --store store --workers 1");
    for (file, command) in [
        ("solved.jsonl", "solve list.jsonl --json"),
        ("query.jsonl", "query --store store --format jsonl"),
        ("query.csv", "query --store store --format csv"),
    ] {
        scratch.write(file, scratch.run(command));
        assert_eq!(results(file), expected, "{file}");
    }
}

#[test]
fn check_names_the_missing_classes() {
    let scratch = Scratch::new();
    let run = scratch.paradd("check --base (-3+sqrt(-3))/2 --alphabet -1..3 --json");
    let line = &run.lines()[0];
    assert_eq!(
        line["mod_base"],
        json!({"classes": 3, "met": 3, "missing": [], "unmatched_input": null})
    );
    assert_eq!(
        line["mod_base_minus_one"],
        json!({"classes": 7, "met": 5, "missing": ["4", "5"], "unmatched_input": "-2"})
    );
    assert_eq!(line["lower_bound"], 7);
    assert_eq!(line["conjugates"][1]["value"], "-1.5-0.866025i");

    let text = scratch.run("check --base sqrt(2) --alphabet 0..2");
    assert!(text.contains("3 = max(|m(0)|, |m(1)| + 2)"), "{text}");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let system = json!({"base": 2, "alphabet": "0..2", "phase1": "1d"});
    let scratch = Scratch::with_list(&vec![system; 20_000]);
    for words in [
        "solve list.jsonl --json",
        "solve list.jsonl",
        "check list.jsonl",
        "completions bash",
    ] {
        let mut command = scratch.command(words);
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut pipe = child.stdout.take().unwrap();
        pipe.read_exact(&mut [0]).unwrap();
        drop(pipe);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(0), "{words}");
        assert_eq!(output.stderr, b"", "{words}");
    }
}

/// The commands that `paradd --help` lists.
fn commands_in(help: &str) -> Vec<&str> {
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let lines = lines.take_while(|line| !line.is_empty());
    // A line that goes on with the text above has no name after its indent.
    let names = lines.filter_map(|line| line[2..].split(' ').next());
    names.filter(|name| !["", "help"].contains(name)).collect()
}

#[test]
fn every_command_has_an_example_and_completions() {
    let scratch = Scratch::new();
    let help = scratch.run("--help");
    let completions = scratch.run("completions bash");
    let commands = commands_in(&help);
    assert!(commands.len() > 5);
    for command in commands {
        let own_help = scratch.run(&format!("{command} --help"));
        assert!(own_help.contains("Example"), "{command}");
        let entry = format!("paradd,{command}");
        assert!(completions.contains(&entry), "{command}");
    }
}

#[test]
fn portable_kernels_give_the_certificates_of_the_fastest() {
    let systems = [
        ("2", "-1..1"),
        ("-3", "-1..2"),
        ("2i", "-2..2"),
        ("(-3+sqrt(-3))/2", "0, ±1, ±(1±sqrt(-3))/2"),
    ];
    let line = |(base, digits)| json!({"base": base, "alphabet": digits, "least_memory": true});
    let scratch = Scratch::with_list(&systems.map(line));
    let fastest = scratch.paradd("solve list.jsonl --json --out fastest");
    let refuted = fastest.column("refuted_memory");
    assert!(refuted.iter().any(|memory| memory != "null"));

    let mut portable = scratch.command("solve list.jsonl --out portable");
    let output = portable.env("PARADD_PORTABLE", "1").output().unwrap();
    assert!(output.status.success());
    for file in fastest.column("certificate") {
        let twin = file.replace("fastest", "portable");
        assert!(scratch.read(&file) == scratch.read(&twin), "{file}");
    }
}

#[test]
fn check_refuses_a_rule_that_solve_would() {
    let run = Scratch::new().paradd("check --base i-1 --alphabet -2..2 --rule x^4+5");
    run.refused("rule: x^4 + 5 is not a multiple");
}
