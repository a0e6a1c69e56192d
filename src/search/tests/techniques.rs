//! The techniques against each other, and against a naive formula.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::samples::{interval_system, problem_of, random_system, unlimited};
use crate::algebra::Polynomial;
use crate::budget::Stop;
use crate::search::conclusion::Request;
use crate::search::ewm::Pairs;
use crate::search::exact::{Exact, adder_of_memory};
use crate::search::finding::{Finding, Method};
use crate::search::obstruction::SingleDigitPruning;
use crate::search::problem::{Origin, Problem};
use crate::search::resample::Resampling;
use crate::search::rounding::RoundingSearch;
use crate::search::technique::{Report, Technique};
use crate::search::{Norm, Outcome, rules};
use crate::system::{CarryId, CarryTable, DigitId, System};

const STEPS: u64 = 1 << 21;

/// What a technique and its successors find, with one turn each.
fn finding_by(mut technique: Box<dyn Technique>, problem: &Problem) -> Option<Finding> {
    if !technique.applies_to(problem.kind) {
        return None;
    }
    let report = unlimited().turn(STEPS, |meter| technique.advance(problem, meter));
    match report.ok()? {
        Report::Found(finding) | Report::FoundForReserve { finding, .. } => Some(finding),
        Report::HandsOver { successors, .. } => {
            let mut successors = successors.into_iter();
            successors.find_map(|successor| finding_by(successor, problem))
        }
        Report::Exhausted => None,
    }
}

fn closure_of(problem: &Problem) -> Result<CarryTable, Stop> {
    unlimited().turn(STEPS, |meter| problem.explore().closure(meter))
}

/// Every technique, and the paper's pairs under every kind of rule. Exact search and resampling get
/// all of Q*, so that they do not depend on the pruning.
fn all_techniques(system: &System, seed: u64) -> Vec<(Arc<Problem>, Box<dyn Technique>)> {
    let asked = problem_of(system);
    let minimal = system.base().minimal_polynomial();
    let pairs = || Box::new(Pairs::new(Norm::Beta));
    let mut on_asked: Vec<Box<dyn Technique>> = vec![
        Box::new(RoundingSearch::new(minimal.clone())),
        pairs(),
        Box::new(Resampling::after_phase1(seed)),
        Box::new(SingleDigitPruning::new(Box::new(|_| Vec::new()))),
    ];
    if let Ok(closure) = closure_of(&asked).map(Arc::new) {
        on_asked.push(Box::new(Exact::new(closure.clone())));
        let can_go_on = |digit| {
            closure
                .carry_ids()
                .all(|c| !closure.carries_out(digit, c).is_empty())
        };
        if closure.digit_ids().all(can_go_on) {
            on_asked.push(Box::new(Resampling::on_survivors(closure, seed)));
        }
    }
    let mut techniques: Vec<_> = on_asked.into_iter().map(|it| (asked.clone(), it)).collect();

    for (copies, power) in rules::simpler_powers(&asked.conversion) {
        let parent = asked.clone();
        let problem = asked.derive(power, Origin::Interleaved { parent, copies });
        techniques.push((problem, pairs()));
    }
    // m(x)·m(−x) is a rule in x², with few terms.
    let mut mirrored = minimal.coefficients().to_vec();
    for coefficient in mirrored.iter_mut().rev().skip(1).step_by(2) {
        *coefficient *= -1;
    }
    if let Ok(ring) = rules::ring_of_rule(&minimal.times(&Polynomial::new(mirrored)), system) {
        let conversion = rules::in_ring_of_rule(ring, &asked.conversion);
        let parent = asked.clone();
        techniques.push((asked.derive(conversion, Origin::Rule { parent }), pairs()));
    }
    techniques
}

fn kind_of(finding: &Finding, problem: &Problem) -> String {
    match (&problem.origin, finding.method) {
        (Origin::Interleaved { .. }, _) => "interleaving".into(),
        (Origin::Rule { .. }, _) => "rule".into(),
        (_, Method::Paper(_)) => "pairs".into(),
        (_, method) => method.to_string(),
    }
}

#[test]
fn every_finding_verifies_and_nothing_is_both_solved_and_impossible() {
    // Random alphabets are seldom wide enough for a rule of higher degree.
    let wide = (3..9).map(|high| interval_system(&[-2, 1], -high, high));
    let systems = (0..300).map(random_system).chain(wide);
    let mut counts = BTreeMap::new();
    for (seed, system) in (0..).zip(systems) {
        let conversion = system.conversion(&mut unlimited()).unwrap();
        let request = Request::new(&system, &conversion);
        let mut outcomes = Vec::new();
        for (problem, technique) in all_techniques(&system, seed) {
            let Some(finding) = finding_by(technique, &problem) else {
                continue;
            };
            let kind = kind_of(&finding, &problem);
            match request.conclude(&problem, finding, &mut unlimited()) {
                Ok(answer) => outcomes.push(answer.outcome),
                Err(error) => panic!("seed {seed}, {kind}: {error}"),
            }
            *counts.entry(kind).or_insert(0) += 1;
        }
        let is_both =
            outcomes.contains(&Outcome::Solved) && outcomes.contains(&Outcome::Impossible);
        assert!(!is_both, "seed {seed}");
    }
    for kind in [
        "pairs",
        "exact",
        "resampling",
        "rounding",
        "rule",
        "interleaving",
        "obstruction",
        "elimination",
    ] {
        assert!(counts.get(kind) >= Some(&5), "few by {kind}: {counts:?}");
    }
}

/// Whether an adder of this memory exists, by a formula with one clause for each step and no
/// simplification.
fn exists_naively(table: &CarryTable, memory: u32) -> bool {
    let digits = table.digit_count();
    let takes =
        |window: usize, carry: CarryId| (window * table.carry_count() + carry.index() + 1) as i32;
    let mut solver: cadical::Solver = Default::default();
    let zeros = (0..memory).fold(0, |window, _| window * digits + table.zero_digit().index());
    solver.add_clause([takes(zeros, table.zero_carry())]);
    for window in 0..digits.pow(memory) {
        solver.add_clause(table.carry_ids().map(|carry| takes(window, carry)));
        for carry in table.carry_ids() {
            for other in CarryId::all(carry.index()) {
                solver.add_clause([-takes(window, carry), -takes(window, other)]);
            }
            for digit in DigitId::all(digits) {
                let following = digit.index() * digits.pow(memory - 1) + window / digits;
                let legal = table.carries_out(digit, carry).iter();
                let takes_a_legal_one = legal.map(|&carry_out| takes(following, carry_out));
                solver.add_clause(takes_a_legal_one.chain([-takes(window, carry)]));
            }
        }
    }
    solver.solve().unwrap()
}

/// Refutations carry no certificate, so this is their check.
#[test]
fn exact_search_agrees_with_a_naive_formula() {
    const MAX_CLAUSES: usize = 200_000;
    let mut found = 0;
    let mut refuted = 0;
    for seed in 0..400 {
        let Ok(table) = closure_of(&problem_of(&random_system(seed))) else {
            continue;
        };
        let clauses = |memory: u32| table.digit_count().pow(memory + 1) * table.carry_count();
        for memory in (1..=4).filter(|&memory| clauses(memory) < MAX_CLAUSES) {
            let adder = adder_of_memory(&table, memory as usize, &mut unlimited()).unwrap();
            let exists = exists_naively(&table, memory);
            assert_eq!(adder.is_some(), exists, "seed {seed}, memory {memory}");
            if exists {
                found += 1;
            } else {
                refuted += 1;
            }
        }
    }
    assert!(found >= 100 && refuted >= 100, "{found} and {refuted}");
}
