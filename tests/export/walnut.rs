//! Walnut's format, read back by a reader of our own.

use std::collections::HashMap;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::arithmetic::{Numeration, read_digit};
use super::samples::{BINARY, EISENSTEIN};
use crate::support::Scratch;

type Symbol = i32;

struct Edge {
    target: usize,
    /// Only in a transducer.
    output: Option<Symbol>,
}

struct State {
    /// Only in a word automaton.
    output: Option<Symbol>,
    edges: HashMap<Symbol, Edge>,
}

/// A file in Walnut's format, with the legends of its comments.
#[derive(Default)]
struct Automaton {
    states: Vec<State>,
    input_legend: HashMap<Symbol, String>,
    output_legend: HashMap<Symbol, String>,
}

fn symbol(word: &str) -> Symbol {
    word.parse().unwrap()
}

impl Automaton {
    /// Asserts that every state has an edge for each symbol of the first line, and no other.
    fn read(text: &str) -> Self {
        let (first_line, body) = text.split_once('\n').unwrap();
        let alphabet = first_line.trim_matches(['{', '}']);
        let alphabet: Vec<_> = alphabet.split(", ").map(symbol).collect();
        let mut automaton = Self::default();
        for line in body.lines() {
            automaton.read_line(&line.split_whitespace().collect::<Vec<_>>());
        }
        for state in &automaton.states {
            assert_eq!(state.edges.len(), alphabet.len());
            assert!(alphabet.iter().all(|read| state.edges.contains_key(read)));
        }
        automaton
    }

    fn read_line(&mut self, words: &[&str]) {
        match words {
            ["#", "input", "digit", number, "=", digit @ ..] => {
                self.input_legend.insert(symbol(number), digit.concat());
            }
            ["#", "output", "digit", number, "=", digit @ ..] => {
                self.output_legend.insert(symbol(number), digit.concat());
            }
            ["#", ..] | [] => {}
            [read, "->", target, slash_and_output @ ..] => {
                let edge = Edge {
                    target: target.parse().unwrap(),
                    output: slash_and_output.get(1).copied().map(symbol),
                };
                let state = self.states.last_mut().unwrap();
                state.edges.insert(symbol(read), edge);
            }
            [number, output @ ..] => {
                assert_eq!(number.parse(), Ok(self.states.len()));
                self.states.push(State {
                    output: output.first().copied().map(symbol),
                    edges: HashMap::new(),
                });
            }
        }
    }
}

#[test]
fn the_word_automaton_is_the_certificates_machine() {
    let scratch = Scratch::new();
    let certificate = scratch.solve("b", BINARY);
    let automaton = Automaton::read(&scratch.export("b", "walnut"));
    let carries = certificate["carry"].as_array().unwrap();
    assert_eq!(automaton.states.len(), carries.len());
    for (number, state) in automaton.states.iter().enumerate() {
        assert_eq!(carries[number][0], state.output.unwrap());
        for (digit, edge) in &state.edges {
            // The input digits are -2..2.
            let column = (digit + 2) as usize;
            assert_eq!(certificate["next"][number][column], edge.target);
        }
    }
}

#[test]
fn the_transducer_adds_through_its_legend() {
    let scratch = Scratch::new();
    let random = &mut ChaCha8Rng::seed_from_u64(8);
    let numeration = Numeration::of(&scratch.solve("e", EISENSTEIN));
    let automaton = Automaton::read(&scratch.export("e", "walnut-transducer"));
    let mut symbol_of_digit = HashMap::new();
    for (&symbol, digit) in &automaton.input_legend {
        symbol_of_digit.insert(read_digit(digit, 2), symbol);
    }
    // As many zeros as the memory let the last carry be written out.
    let x = format!("0 0 0 {}", numeration.random(random, 500, 0));
    let y = format!("0 0 0 {}", numeration.random(random, 500, 0));

    let x_digits = numeration.read(&x).digits;
    let y_digits = numeration.read(&y).digits;
    let mut state = 0;
    let mut written = Vec::new();
    for (a, b) in x_digits.iter().zip(&y_digits).rev() {
        let sum = vec![a[0] + b[0], a[1] + b[1]];
        let edge = &automaton.states[state].edges[&symbol_of_digit[&sum]];
        written.push(automaton.output_legend[&edge.output.unwrap()].as_str());
        state = edge.target;
    }
    written.reverse();
    assert!(numeration.is_sum(&x, &y, &written.join(" ")));
}

#[test]
fn the_transducer_of_each_converter_writes_its_anticipation_late() {
    let scratch = Scratch::new();
    let random = &mut ChaCha8Rng::seed_from_u64(9);
    for (name, converter, digits, anticipation) in [
        ("golden-classes", 1, 0..=3, 2),
        ("golden-machine", 1, 0..=3, 2),
        ("shifted-and-classes", 1, -2..=3, 2),
        ("shifted-and-classes", 2, -3..=2, 1),
    ] {
        let numeration = Numeration::of(&scratch.adder(name));
        let text = scratch.export(name, &format!("walnut-transducer --converter {converter}"));
        let automaton = Automaton::read(&text);
        let mut input = vec![0; 5];
        input.extend((0..300).map(|_| random.random_range(digits.clone())));
        let mut state = 0;
        let mut written = Vec::new();
        for digit in input.iter().rev() {
            let mut legend = automaton.input_legend.iter();
            let numbered = legend.find(|(_, spelling)| **spelling == digit.to_string());
            let edge = &automaton.states[state].edges[numbered.map_or(digit, |(symbol, _)| symbol)];
            let output = edge.output.unwrap();
            written.push(
                automaton
                    .output_legend
                    .get(&output)
                    .cloned()
                    .unwrap_or(output.to_string()),
            );
            state = edge.target;
        }
        written.insert(anticipation, ".".into());
        written.reverse();
        let input = String::from_iter(input.iter().map(|digit| format!("{digit} ")));
        assert!(numeration.is_sum(&input, "0", &written.join(" ")), "{name}");
    }
    scratch
        .paradd("export golden-classes.json --format walnut-transducer --max-rows 100")
        .fails(2, "the transducer has at least");
}

#[test]
fn a_file_holds_one_converter_and_a_warning_says_so() {
    let scratch = Scratch::new();
    scratch.adder("shifted-and-classes");
    let export = "export shifted-and-classes.json --format walnut";
    let first = scratch.paradd(export).fails(0, "only converter 1 of 2");
    assert_eq!(Automaton::read(&first.out).states.len(), 50);
    let second = scratch.paradd(&format!("{export} --converter 2"));
    assert_eq!(second.err, "");
    assert!(second.out.contains("the carry out of position j - 1"));
    assert_eq!(Automaton::read(&second.out).states.len(), 4);
}

#[test]
fn a_transducer_has_no_negative_symbol() {
    let scratch = Scratch::new();
    scratch.solve("b", BINARY);
    let automaton = Automaton::read(&scratch.export("b", "walnut-transducer"));
    let edges = automaton.states.iter().flat_map(|state| &state.edges);
    assert!(
        edges
            .into_iter()
            .all(|(&read, edge)| read >= 0 && edge.output >= Some(0))
    );
    assert_eq!(automaton.input_legend[&0], "0");
    assert_eq!(
        (automaton.input_legend.len(), automaton.output_legend.len()),
        (5, 3)
    );
}
