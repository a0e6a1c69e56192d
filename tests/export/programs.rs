//! Python and Walnut.

use std::collections::HashMap;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::arithmetic::{Numeration, digit};
use super::samples::{ADDERS, BINARY, EISENSTEIN, FORMULA, IMPOSSIBLE, ODD_NAME, ONLY_CONVERTS};
use crate::support::Scratch;

/// Runs the module as Sage's `load` does, and prints a sum as `paradd add` would, with the name on a second line.
const DRIVER: &str = r#"
import json, sys
exec(open("adder.py").read())
x, y = json.loads(sys.argv[1]), json.loads(sys.argv[2])
z = add(x, y)
assert value(z, FRACTION) == tuple(a + b for a, b in zip(value(x), value(y)))
words = [str(d) if isinstance(d, int) else f"{d[1]}*omega{d[0]:+}" for d in z]
words.insert(len(z) - FRACTION, ".")
print(*words)
print(json.dumps(NAME))
"#;

#[test]
#[ignore = "needs python3"]
fn python_adds() {
    let (scratch, random) = (Scratch::new(), &mut ChaCha8Rng::seed_from_u64(7));
    for (name, flags) in ADDERS {
        let numeration = Numeration::of(&scratch.solve(name, flags));
        scratch
            .paradd(&format!(
                "export {name}.json --format python --out adder.py"
            ))
            .ok();
        let (x, y) = (
            numeration.random(random, 301, 0),
            numeration.random(random, 200, 0),
        );
        let [first, second] =
            [&x, &y].map(|text| serde_json::to_string(&numeration.read(text).0).unwrap());
        let printed = scratch
            .program("python3", &["-c", DRIVER, &first, &second])
            .ok();
        let (sum, label) = printed.split_once('\n').unwrap();
        assert!(numeration.is_sum(&x, &y, sum), "{name}");
        assert_eq!(serde_json::from_str::<String>(label).unwrap(), ODD_NAME);
    }
    scratch.solve("c", ONLY_CONVERTS);
    scratch
        .paradd("export c.json --format python --out adder.py")
        .ok();
    scratch
        .program(
            "python3",
            &[
                "-c",
                "from adder import *; assert value(convert([2, 2, -1])) == (11,)",
            ],
        )
        .ok();
}

/// A file in Walnut's format, with the legends of its comments.
#[derive(Default)]
struct Automaton {
    outputs: Vec<Option<i32>>,
    edges: HashMap<(usize, i32), (usize, Option<i32>)>,
    legends: HashMap<(String, i32), String>,
}

impl Automaton {
    fn read(text: &str) -> Self {
        let (alphabet, body) = text.split_once('\n').unwrap();
        let symbols: Vec<i32> = alphabet
            .trim_matches(['{', '}'])
            .split(", ")
            .map(|s| s.parse().unwrap())
            .collect();
        let mut automaton = Self::default();
        for line in body.lines().filter(|line| !line.is_empty()) {
            let number = |word: &&str| word.parse::<i32>().unwrap();
            match line.split(' ').collect::<Vec<_>>().as_slice() {
                [
                    "#",
                    kind @ ("input" | "output"),
                    "digit",
                    symbol,
                    "=",
                    meaning @ ..,
                ] => {
                    automaton
                        .legends
                        .insert((kind.to_string(), number(symbol)), meaning.concat());
                }
                ["#", ..] => {}
                [symbol, "->", target, output @ ..] => {
                    assert!(symbols.contains(&number(symbol)));
                    let edge = (number(target) as usize, output.get(1).map(number));
                    automaton
                        .edges
                        .insert((automaton.outputs.len() - 1, number(symbol)), edge);
                }
                [state, output @ ..] => {
                    assert_eq!(number(state) as usize, automaton.outputs.len());
                    automaton.outputs.push(output.first().map(number));
                }
                [] => unreachable!(),
            }
        }
        assert_eq!(
            automaton.edges.len(),
            automaton.outputs.len() * symbols.len()
        );
        automaton
    }
}

#[test]
fn the_word_automaton_is_the_certificates_machine() {
    let scratch = Scratch::new();
    let certificate = scratch.solve("b", BINARY);
    let automaton = Automaton::read(&scratch.paradd("export b.json --format walnut").ok());
    assert_eq!(
        automaton.outputs.len(),
        certificate["carry"].as_array().unwrap().len()
    );
    for (&(state, symbol), &(target, _)) in &automaton.edges {
        assert_eq!(
            certificate["carry"][state][0],
            automaton.outputs[state].unwrap()
        );
        assert_eq!(certificate["next"][state][(symbol + 2) as usize], target);
    }
}

#[test]
fn the_transducer_adds_through_its_legend() {
    let (scratch, random) = (Scratch::new(), &mut ChaCha8Rng::seed_from_u64(8));
    let numeration = Numeration::of(&scratch.solve("e", EISENSTEIN));
    let automaton = Automaton::read(
        &scratch
            .paradd("export e.json --format walnut-transducer")
            .ok(),
    );
    let inputs = automaton
        .legends
        .iter()
        .filter(|((kind, _), _)| kind == "input");
    let symbols: HashMap<_, _> = inputs
        .map(|((_, symbol), meaning)| (digit(meaning, 2), *symbol))
        .collect();
    let [x, y] = [(); 2].map(|()| format!("0 0 0 {}", numeration.random(random, 500, 0)));
    let (mut state, mut written) = (0, Vec::new());
    for (a, b) in numeration
        .read(&x)
        .0
        .iter()
        .zip(numeration.read(&y).0)
        .rev()
    {
        let (target, output) = automaton.edges[&(state, symbols[&vec![a[0] + b[0], a[1] + b[1]]])];
        written.insert(
            0,
            automaton.legends[&("output".into(), output.unwrap())].as_str(),
        );
        state = target;
    }
    assert!(numeration.is_sum(&x, &y, &written.join(" ")));
}

#[test]
fn formats_that_need_a_machine_or_an_adder_say_so() {
    let scratch = Scratch::new();
    scratch.solve("formula", FORMULA);
    scratch.solve("proof", IMPOSSIBLE);
    for format in ["csv", "conversion-csv", "walnut", "svg --picture narrowing"] {
        let ran = scratch
            .paradd(&format!("export formula.json --format {format}"))
            .fails(2, "given by a formula");
        assert_eq!(ran.out, "");
    }
    for format in [
        "csv",
        "conversion-csv",
        "walnut",
        "python",
        "verilog",
        "svg --picture growth",
    ] {
        let ran = scratch
            .paradd(&format!("export proof.json --format {format}"))
            .fails(2, "proof of impossibility");
        assert_eq!(ran.out, "");
    }
    scratch
        .paradd("add proof.json 1 1")
        .fails(2, "proof of impossibility");
    scratch
        .paradd("export proof.json --format latex")
        .fails(0, "addition with anticipation $0$ is impossible");
}
