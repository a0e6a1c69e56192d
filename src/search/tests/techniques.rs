//! The techniques against each other.

use std::collections::BTreeMap;
use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::samples::{random_system, unlimited, within_steps};
use crate::budget::Stop;
use crate::certificate::{Certificate, Proof};
use crate::search::exact::adder_of_memory;
use crate::search::obstruction::OneLetter;
use crate::search::resample::Resampling;
use crate::search::technique::{Origin, Problem, Progress, Technique};
use crate::search::{Options, Outcome};
use crate::system::{Candidates, CarryTable};

const STEPS: u64 = 1 << 21;

/// What a technique and its successors find, with one turn each.
fn proof_by(mut technique: Box<dyn Technique>, problem: &Problem) -> Option<Proof> {
    match unlimited()
        .turn(STEPS, |meter| technique.advance(problem, meter))
        .ok()?
    {
        Progress::Found(finding) | Progress::Provisional(finding, _) => Some(finding.proof),
        Progress::HandsOver(successors, _) => successors
            .into_iter()
            .find_map(|next| proof_by(next, problem)),
        Progress::Exhausted => None,
    }
}

#[test]
fn nothing_is_both_solved_and_impossible() {
    let mut counts = BTreeMap::new();
    for seed in 0..300 {
        let problem = Problem::new(
            random_system(seed).conversion(&mut unlimited()).unwrap(),
            Origin::Asked,
        );
        let Ok(closure) = unlimited().turn(STEPS, |meter| {
            Candidates::new(&problem.conversion).closure(meter)
        }) else {
            continue;
        };
        // These two search all of Q*, with nothing pruned.
        let exact = unlimited().turn(STEPS, |meter| {
            (1..)
                .find_map(|memory| adder_of_memory(&closure, memory, meter).transpose())
                .unwrap_or(Err(Stop::Turn))
        });
        let resampled = proof_by(
            Box::new(Resampling::on_survivors(Arc::new(closure), seed)),
            &problem,
        );
        let impossible = proof_by(Box::new(OneLetter::new(Box::new(|_| Vec::new()))), &problem);
        assert!(
            impossible.is_none() || (exact.is_err() && resampled.is_none()),
            "seed {seed}"
        );
        for proof in [exact.ok().map(Proof::Adder), resampled, impossible]
            .into_iter()
            .flatten()
        {
            let certificate = Certificate {
                conversion: problem.conversion.clone(),
                proof,
                labels: Default::default(),
            };
            assert!(
                certificate.verify_within(&mut unlimited()).is_ok(),
                "seed {seed}"
            );
            *counts.entry(certificate.format()).or_insert(0) += 1;
        }
    }
    assert!(
        counts.len() == 3 && counts.values().all(|&count| count >= 5),
        "{counts:?}"
    );
}

/// Whether an adder of this memory exists, by a formula with one clause for each step and no simplification.
fn exists_naively(table: &CarryTable, memory: u32) -> bool {
    let (digits, carries) = (table.digit_count(), table.carry_count() as u32);
    let variable = |window: usize, carry: u32| (window as u32 * carries + carry + 1) as i32;
    let mut solver: cadical::Solver = Default::default();
    let zeros = (0..memory).fold(0, |window, _| window * digits + table.zero_digit() as usize);
    solver.add_clause([variable(zeros, table.zero_carry())]);
    for window in 0..digits.pow(memory) {
        solver.add_clause((0..carries).map(|carry| variable(window, carry)));
        for carry in 0..carries {
            (0..carry).for_each(|other| {
                solver.add_clause([-variable(window, carry), -variable(window, other)])
            });
            for digit in 0..digits {
                let following = digit * digits.pow(memory - 1) + window / digits;
                let legal = table
                    .next(digit as u32, carry)
                    .iter()
                    .map(|&out| variable(following, out));
                solver.add_clause(legal.chain([-variable(window, carry)]));
            }
        }
    }
    solver.solve().unwrap()
}

/// Refutations carry no certificate, so this is their check.
#[test]
fn exact_search_agrees_with_a_naive_formula() {
    let mut counts = [0, 0];
    for seed in 0..400 {
        let meter = &mut unlimited();
        let conversion = random_system(seed).conversion(meter).unwrap();
        let Ok(table) = meter.turn(STEPS, |meter| Candidates::new(&conversion).closure(meter))
        else {
            continue;
        };
        for memory in
            (1..=4).filter(|&r| table.digit_count().pow(r + 1) * table.carry_count() < 200_000)
        {
            let exists = adder_of_memory(&table, memory as usize, meter)
                .unwrap()
                .is_some();
            assert_eq!(
                exists,
                exists_naively(&table, memory),
                "seed {seed}, memory {memory}"
            );
            counts[usize::from(exists)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count >= 100), "{counts:?}");
}

#[test]
fn adders_preserve_the_value_of_long_inputs() {
    let mut adders = 0;
    for seed in 0..120 {
        let answer = within_steps(&random_system(seed), &Options::default(), STEPS);
        assert!(
            !answer.reason.unwrap_or_default().contains("bug"),
            "seed {seed}"
        );
        let Some(certificate) = answer
            .certificate
            .filter(|_| answer.outcome == Outcome::Solved)
        else {
            continue;
        };
        let (conversion, random) = (
            &certificate.conversion,
            &mut ChaCha8Rng::seed_from_u64(seed),
        );
        let converter = certificate.converter(&Default::default());
        let mut digits: Vec<u8> = (0..300)
            .map(|_| random.random_range(0..conversion.input.len() as u8))
            .collect();
        digits.resize(300 + answer.memory.unwrap(), conversion.zero_digit() as u8);
        let mut written = vec![0; digits.len()];
        converter.unwrap().convert(&digits, &mut written).unwrap();
        let times_base = conversion.ring.multiplier(&conversion.base);
        let value = |string: &[u8], digits: &[_]| {
            string
                .iter()
                .rev()
                .fold(conversion.ring.zero(), |sum, &digit| {
                    &times_base.apply(&sum) + &digits[digit as usize]
                })
        };
        assert_eq!(
            value(&written, &conversion.alphabet),
            value(&digits, &conversion.entering()),
            "seed {seed}"
        );
        adders += 1;
    }
    assert!(adders >= 40, "{adders}");
}

#[test]
fn answers_do_not_depend_on_the_number_of_threads() {
    let answers = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let answer = |seed| {
            let answer = within_steps(&random_system(seed), &Options::default(), 1 << 23);
            (
                answer.method,
                answer.reason,
                answer.certificate.map(|certificate| certificate.to_json()),
            )
        };
        pool.install(|| (0..60).map(answer).collect::<Vec<_>>())
    };
    assert_eq!(answers(1), answers(3));
}
