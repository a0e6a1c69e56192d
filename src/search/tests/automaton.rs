//! The automaton of chains against the plain algorithm that fills a table.

use super::oracle::{Oracle, Set, Table};
use super::samples::{problem_of, random_system, unlimited};
use crate::algebra::Element;
use crate::search::ewm::{
    Automaton, BitSets, ChainId, PaperChoice, Phase2Ending, Sets, SparseSets, phase1_table,
    run_phase2,
};
use crate::search::geometry::Geometry;
use crate::search::{Norm, Phase1, Phase2};
use crate::system::{CarryTable, Conversion, DigitId};

/// The plain algorithm is slow, so it fills its table only this far.
const MAX_WINDOWS: usize = 1500;
const MAX_CARRIES: usize = 100;

fn vector(x: &Element) -> Vec<i64> {
    x.small().unwrap().to_vec()
}

fn oracle(conversion: &Conversion) -> Oracle {
    let ring = &conversion.ring;
    let coefficients = ring.polynomial().coefficients().to_vec();
    Oracle {
        ring: vector(&Element::from_big(coefficients)),
        omega: ring.root(),
        roots: ring.polynomial().roots(),
        base: vector(&conversion.base),
        alphabet: conversion.alphabet.iter().map(vector).collect(),
        input: conversion.entering().iter().map(vector).collect(),
    }
}

fn letter(method: impl ToString) -> char {
    method.to_string().pop().unwrap()
}

/// The plain table as far as it is filled, and its rows for each window length.
fn fill_table(oracle: &Oracle, carries: Set, method: Phase2) -> (Table, Vec<String>) {
    let mut table = Table::new(carries);
    let mut rows = Vec::new();
    let fits =
        |table: &Table| table.sets.len() + table.open.len() * oracle.input.len() < MAX_WINDOWS;
    while !table.open.is_empty() && fits(&table) {
        rows.push(oracle.extend(letter(method), &mut table).to_string());
    }
    (table, rows)
}

fn assert_same_sets(
    table: &CarryTable,
    sets: impl Sets,
    choice: PaperChoice,
    expected: &Table,
    seed: u64,
) {
    let mut automaton = Automaton::new(table, sets, choice);
    let meter = &mut unlimited();
    for (window, expected) in &expected.sets {
        let mut chain = ChainId::START;
        for &digit in window.iter().rev() {
            chain = automaton
                .successor(chain, DigitId::new(digit), meter)
                .unwrap();
        }
        let carries = automaton.carries(chain);
        let found: Set = carries
            .iter()
            .map(|&q| vector(&table.carries()[q]))
            .collect();
        assert_eq!(&found, expected, "seed {seed}, window {window:?}");
    }
}

#[test]
fn the_automaton_agrees_with_the_table_window_by_window() {
    let mut adders = 0;
    let mut cycles = 0;
    for seed in 0..150 {
        let meter = &mut unlimited();
        let problem = problem_of(&random_system(seed));
        let phase1 = Phase1::ALL[seed as usize % 5];
        let phase2 = Phase2::ALL[seed as usize / 5 % 5];
        let oracle = oracle(&problem.conversion);
        let geometry = Geometry::new(&problem.conversion, Norm::Beta);

        let table = phase1_table(&mut problem.explore(), phase1, &geometry, meter).unwrap();
        let Some(table) = table else {
            assert_eq!(oracle.phase1(letter(phase1)), None, "seed {seed}");
            continue;
        };
        if table.carry_count() > MAX_CARRIES {
            continue;
        }
        let carries: Set = table.carries().iter().map(vector).collect();
        assert_eq!(
            oracle.phase1(letter(phase1)),
            Some(carries.clone()),
            "seed {seed}"
        );

        let (expected, rows) = fill_table(&oracle, carries, phase2);
        let choice = || PaperChoice::new(phase2, &table, &geometry);
        let bit_sets = BitSets::<2>::new(&table, meter).unwrap();
        assert_same_sets(&table, bit_sets, choice(), &expected, seed);
        let sparse_sets = SparseSets::new(&table, meter).unwrap();
        assert_same_sets(&table, sparse_sets, choice(), &expected, seed);

        match meter.turn(1 << 24, |meter| {
            run_phase2(&table, phase2, &geometry, meter)
        }) {
            Ok(Phase2Ending::Adder(adder)) => {
                assert!(adder.rows().starts_with(&rows), "seed {seed}");
                assert_eq!(
                    expected.open.is_empty(),
                    adder.rows() == rows,
                    "seed {seed}"
                );
                adders += 1;
            }
            Ok(Phase2Ending::Cycle(word)) => {
                let repeated = word.iter().rev().cycle().take(rows.len());
                let window: Vec<_> = repeated.map(|digit| digit.index()).collect();
                assert!(
                    expected.open.contains(&window),
                    "seed {seed}: the witness settles"
                );
                cycles += 1;
            }
            Ok(Phase2Ending::ZerosCarry) | Err(_) => {}
        }
    }
    assert!(
        adders >= 20 && cycles >= 20,
        "{adders} adders, {cycles} cycles"
    );
}
