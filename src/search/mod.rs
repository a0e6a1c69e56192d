//! The searches: one file or folder a technique, and the portfolio that orders them under one budget.

mod answer;
mod bits;
mod ewm;
mod geometry;
mod interner;
mod minimise;
mod options;

pub use answer::{Answer, Outcome};
pub use options::{Norm, Options, Phase1, Phase2};

use self::ewm::Ending;
use self::ewm::phase1::{Growth, grow};
use self::geometry::Geometry;
use crate::algebra::Element;
use crate::budget::{Budget, Meter, Stop};
use crate::certificate::{Blocking, Certificate, Labels, Proof, Verdict};
use crate::system::{Candidates, Conversion, System};

/// Searches for an adder, or for a proof that there is none. Any certificate in the answer has been verified.
pub fn solve(system: &System, options: &Options, budget: &Budget) -> Answer {
    let meter = &mut budget.start();
    let conversion = match system.conversion(meter) {
        Ok(conversion) => conversion,
        Err(stop @ Stop::Size { .. }) => return Answer::rejected(format!("alphabet: {stop}")),
        Err(stop) => return Answer { limit_reached: true, ..Answer::undecided(stop.to_string()) },
    };
    let run = |(phase1, phase2), meter: &mut Meter| -> Result<Answer, Stop> {
        let geometry = Geometry::new(&conversion, options.norm);
        let mut candidates = Candidates::new(&conversion);
        let carries = match grow(&mut candidates, phase1, &geometry, meter)? {
            Growth::Closed { carries, .. } => carries,
            Growth::MissingClass(sum) => return Ok(Answer::undecided(format!("no digit is congruent to {sum}"))),
        };
        let table = candidates.table(carries, meter)?;
        let method = Some(format!("{phase1}+{phase2}"));
        let answer = match ewm::run_phase2(&table, phase2, &geometry, meter)? {
            Ending::ZerosCarry => Answer::undecided("zeros get a carry"),
            Ending::Cycle(word) => Answer {
                witness: Some(word.iter().rev().map(|&w| conversion.input[w as usize].to_string()).collect()),
                ..Answer::new(Outcome::Cycle, Some("the carry never settles".into()))
            },
            Ending::Adder { machine, open_windows } => {
                let memory = Some(machine.memory);
                let blocking = (system.block() > 1).then(|| Blocking {
                    length: system.block(),
                    base: system.base().element().clone(),
                    alphabet: system.alphabet().to_vec(),
                });
                let labels = Labels { name: None, method: method.clone(), blocking };
                let certificate = Certificate { conversion: conversion.clone(), proof: Proof::Adder(machine), labels };
                match certificate.verify_within(meter) {
                    Ok(Verdict::Adder { states, passes, .. }) => Answer {
                        memory,
                        states,
                        passes,
                        rows: Some(ewm::table_rows(&open_windows, conversion.input.len())),
                        certificate: Some(certificate),
                        ..Answer::new(Outcome::Solved, None)
                    },
                    other => Answer::undecided(format!("{other:?}")),
                }
            }
        };
        Ok(Answer { method, carries: Some(table.carry_count()), ..answer })
    };
    let answer = run(options.named_method().unwrap_or((Phase1::D, Phase2::B)), meter);
    answer.unwrap_or_else(|stop| Answer { limit_reached: true, ..Answer::undecided(stop.to_string()) })
}

/// The carries that each round of Phase 1 adds, after the carry 0. Empty where the alphabet lacks a class.
pub fn carry_growth(
    conversion: &Conversion,
    method: Phase1,
    norm: Norm,
    budget: &Budget,
) -> Result<Vec<Vec<Element>>, Stop> {
    let mut candidates = Candidates::new(conversion);
    let growth = grow(&mut candidates, method, &Geometry::new(conversion, norm), &mut budget.start())?;
    let Growth::Closed { carries, sizes } = growth else { return Ok(Vec::new()) };
    let starts = std::iter::once(1).chain(sizes.iter().copied());
    let round =
        |(start, &end): (usize, &usize)| carries[start..end].iter().map(|&q| candidates.element(q).clone()).collect();
    Ok(starts.zip(&sizes).filter(|(start, end)| start < end).map(round).collect())
}
