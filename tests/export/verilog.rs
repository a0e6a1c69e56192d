//! Circuits, simulated with Icarus Verilog and synthesised with Yosys.

use paradd::{Budget, Certificate};

use super::samples::{ADDERS, DECIMAL};
use crate::support::{Finished, PARADD, Scratch};

fn export(scratch: &Scratch, name: &str, flags: &str) -> Certificate {
    let certificate = Certificate::from_json(&scratch.solve(name, flags).to_string()).unwrap();
    scratch
        .paradd(&format!(
            "export {name}.json --format verilog --out adder.v"
        ))
        .ok();
    certificate
}

fn simulate(scratch: &Scratch, width: usize) -> Finished {
    let width = format!("-Pparadd_bench.WIDTH={width}");
    let compiled = scratch.program(
        "iverilog",
        &[
            "-g2005",
            &width,
            "-Pparadd_bench.CASES=40",
            "-o",
            "bench",
            "adder.v",
        ],
    );
    assert_eq!(compiled.err, "");
    scratch.program("vvp", &["bench", "+print"])
}

/// Without the zeros at its ends, as `paradd add` prints a sum.
fn trimmed(number: &str) -> String {
    let mut words: Vec<_> = number.split_whitespace().collect();
    while words.contains(&".") && matches!(words.last(), Some(&("0" | "."))) {
        words.pop();
    }
    while words.len() > 1 && words[0] == "0" && words[1] != "." {
        words.remove(0);
    }
    words.join(" ")
}

#[test]
#[ignore = "needs iverilog"]
fn circuits_write_the_digits_that_add_writes() {
    let scratch = Scratch::new();
    for (name, flags) in ADDERS {
        let certificate = export(&scratch, name, flags);
        for width in [1, 23] {
            let printed = simulate(&scratch, width).ok();
            assert!(
                printed.ends_with(&format!("PASS: 40 sums of {width} digits\n")),
                "{name}: {printed}"
            );
            for (case, line) in printed.lines().take(40).enumerate() {
                let [x, y, sum] = line.split('|').collect::<Vec<_>>()[..] else {
                    panic!("{line}")
                };
                let expected = match case % 10 {
                    9 => scratch
                        .program(PARADD, &["add", &format!("{name}.json"), x, y])
                        .ok(),
                    _ => certificate.add(x, y, &Budget::default()).unwrap(),
                };
                assert_eq!(trimmed(sum), expected.trim(), "{name}: {line}");
            }
        }
    }
}

#[test]
#[ignore = "needs iverilog"]
fn the_bench_catches_a_broken_circuit() {
    let scratch = Scratch::new();
    export(&scratch, "d", DECIMAL);
    scratch.write(
        "adder.v",
        scratch
            .read("adder.v")
            .replace("+ carry[j] - scaled", "- scaled"),
    );
    simulate(&scratch, 8).fails(1, "FAIL");
}

/// The longest path and the number of gates.
fn synthesise(scratch: &Scratch, width: usize) -> (usize, usize) {
    // Without alumacc and ABC, whose heuristics move the depth by a gate or two either way.
    let script = format!(
        "read_verilog adder.v; hierarchy -top paradd_adder -chparam WIDTH {width}; proc; opt; memory; techmap; \
         opt -fast; check -assert; select -assert-none t:*DFF* t:*LATCH*; flatten; ltp; stat"
    );
    let log = scratch.program("yosys", &["-p", &script]).ok();
    let last_number = |label| {
        let rest = log.rsplit_once(label).unwrap().1.trim_start();
        rest.split(|c: char| !c.is_ascii_digit())
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    (last_number("(length="), last_number("Number of cells:"))
}

#[test]
#[ignore = "needs yosys"]
fn depth_does_not_grow_with_width() {
    let scratch = Scratch::new();
    for (name, flags) in ADDERS
        .into_iter()
        .filter(|(name, _)| ["decimal", "eisenstein", "all", "formula"].contains(name))
    {
        export(&scratch, name, flags);
        let [(depth, gates), (wide_depth, wide_gates)] =
            [10, 20].map(|width| synthesise(&scratch, width));
        println!("{name}: depth {depth} and {wide_depth}, gates {gates} and {wide_gates}");
        assert!(
            depth > 0 && wide_depth == depth,
            "{name}: depth {depth}, then {wide_depth}"
        );
        assert!(
            2 * wide_gates > 3 * gates,
            "{name}: {gates} gates, then {wide_gates}"
        );
    }
}
