//! The chain automaton against the table-filling oracle.

use super::oracle::{Oracle, Set, Table};
use super::samples::{random_system, unlimited};
use crate::algebra::Element;
use crate::search::ewm::automaton::{Automaton, START};
use crate::search::ewm::choice::PaperChoice;
use crate::search::ewm::cover::{BitSets, Sets, SparseSets};
use crate::search::ewm::phase1::{Growth, grow};
use crate::search::ewm::{Ending, run_phase2, table_rows};
use crate::search::geometry::Geometry;
use crate::search::{Norm, Phase1, Phase2};
use crate::system::{Candidates, CarryTable, Conversion};

const MAX_WINDOWS: usize = 1500;

fn vector(x: &Element) -> Vec<i64> {
    x.small().unwrap().to_vec()
}

fn oracle(conversion: &Conversion) -> Oracle {
    let ring = &conversion.ring;
    Oracle {
        ring: vector(&Element::from_big(
            ring.polynomial().coefficients().to_vec(),
        )),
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

fn assert_same_sets(
    table: &CarryTable,
    sets: impl Sets,
    choice: PaperChoice,
    expected: &Table,
    seed: u64,
) {
    let (mut automaton, meter) = (Automaton::new(table, sets, choice), &mut unlimited());
    for (window, expected) in &expected.sets {
        let chain = window.iter().rev().fold(START, |chain, &digit| {
            automaton.step(chain, digit as u32, meter).unwrap()
        });
        let found: Set = automaton
            .carries(chain)
            .iter()
            .map(|&q| vector(&table.carries()[q as usize]))
            .collect();
        assert_eq!(&found, expected, "seed {seed}, window {window:?}");
    }
}

#[test]
fn the_automaton_agrees_with_the_table_window_by_window() {
    let (mut adders, mut cycles) = (0, 0);
    for seed in 0..150 {
        let meter = &mut unlimited();
        let conversion = random_system(seed).conversion(meter).unwrap();
        let (phase1, phase2) = (
            Phase1::ALL[seed as usize % 5],
            Phase2::ALL[seed as usize / 5 % 5],
        );
        let (oracle, geometry) = (oracle(&conversion), Geometry::new(&conversion, Norm::Beta));
        let mut candidates = Candidates::new(&conversion);
        let Growth::Closed { carries, .. } =
            grow(&mut candidates, phase1, &geometry, meter).unwrap()
        else {
            assert_eq!(oracle.phase1(letter(phase1)), None, "seed {seed}");
            continue;
        };
        let table = candidates.table(carries, meter).unwrap();
        if table.carry_count() > 100 {
            continue;
        }
        let carries: Set = table.carries().iter().map(vector).collect();
        assert_eq!(
            oracle.phase1(letter(phase1)).as_ref(),
            Some(&carries),
            "seed {seed}"
        );

        let (mut expected, mut rows) = (Table::new(carries), Vec::new());
        while !expected.open.is_empty()
            && expected.sets.len() + expected.open.len() * table.digit_count() < MAX_WINDOWS
        {
            rows.push(oracle.extend(letter(phase2), &mut expected).to_string());
        }
        let choice = || PaperChoice::new(phase2, &table, &geometry);
        assert_same_sets(
            &table,
            BitSets::<2>::new(&table, meter).unwrap(),
            choice(),
            &expected,
            seed,
        );
        assert_same_sets(
            &table,
            SparseSets::new(&table, meter).unwrap(),
            choice(),
            &expected,
            seed,
        );
        match meter.turn(1 << 24, |meter| {
            run_phase2(&table, phase2, &geometry, meter)
        }) {
            Ok(Ending::Adder { open_windows, .. }) => {
                let found = table_rows(&open_windows, table.digit_count());
                assert!(
                    found.starts_with(&rows) && expected.open.is_empty() == (found == rows),
                    "seed {seed}"
                );
                adders += 1;
            }
            Ok(Ending::Cycle(word)) => {
                let repeated: Vec<_> = word
                    .iter()
                    .rev()
                    .cycle()
                    .take(rows.len())
                    .map(|&w| w as usize)
                    .collect();
                assert!(
                    expected.open.contains(&repeated),
                    "seed {seed}: the witness settles"
                );
                cycles += 1;
            }
            _ => {}
        }
    }
    assert!(
        adders >= 20 && cycles >= 20,
        "the sample is lopsided: {adders} adders, {cycles} cycles"
    );
}
