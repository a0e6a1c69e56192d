//! Random bases of every kind, with any anticipation.

use std::collections::BTreeMap;
use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::samples::{problem_of, random_two_sided_system, unlimited, within_steps};
use crate::certificate::{Adder, Certificate, Numeral, Proof};
use crate::search::barrier::BarrierSearch;
use crate::search::conclusion::Request;
use crate::search::exact::adder_of_memory;
use crate::search::finding::Finding;
use crate::search::problem::{Origin, Problem};
use crate::search::rounding::TwoSidedRounding;
use crate::search::technique::{Report, Technique};
use crate::search::trimmed_graph::trimmed_graph;
use crate::search::two_sided::TwoSidedSearch;
use crate::search::{Options, Outcome};
use crate::system::{Anticipation, BaseKind, DigitId, System};

const STEPS: u64 = 1 << 21;
const SUMMAND_LENGTH: usize = 150;

/// Counts outcomes by the kind of base, so that a test can tell that it met them all.
#[derive(Debug, Default)]
struct Tally(BTreeMap<String, usize>);

impl Tally {
    fn add(&mut self, system: &System, outcome: Outcome) {
        *self
            .0
            .entry(Self::key(system.base().kind(), outcome))
            .or_default() += 1;
    }

    fn assert_every_kind_has(&self, outcome: Outcome, least: usize) {
        use BaseKind::{ExpandingInteger, NonExpandingInteger, NonInteger};
        for kind in [ExpandingInteger, NonExpandingInteger, NonInteger] {
            assert!(
                self.0.get(&Self::key(kind, outcome)) >= Some(&least),
                "{self:?}"
            );
        }
    }

    fn key(kind: BaseKind, outcome: Outcome) -> String {
        format!("{kind:?} {outcome:?}")
    }
}

fn finding_by(mut technique: impl Technique, problem: &Problem) -> Option<Finding> {
    if !technique.applies_to(problem.kind) {
        return None;
    }
    match unlimited().turn(STEPS, |meter| technique.advance(problem, meter)) {
        Ok(Report::Found(finding) | Report::FoundForReserve { finding, .. }) => Some(finding),
        _ => None,
    }
}

/// Each technique runs to its own end here, where the portfolio would stop at the first finding.
#[test]
fn nothing_has_both_an_adder_and_a_barrier() {
    let mut tally = Tally::default();
    for seed in 0..250 {
        let system = random_two_sided_system(seed);
        let problem = problem_of(&system);
        let Ok(graph) = unlimited().turn(STEPS, |meter| trimmed_graph(&problem, meter)) else {
            continue;
        };
        let graph = Arc::new(graph);
        let findings = [
            finding_by(BarrierSearch::new(graph.clone()), &problem),
            finding_by(TwoSidedSearch::new(graph), &problem),
            finding_by(TwoSidedRounding, &problem),
        ];

        let request = Request::new(&system, &problem.conversion);
        let verify = |finding| match request.conclude(&problem, finding, &mut unlimited()) {
            Ok(answer) => answer.outcome,
            Err(error) => panic!("seed {seed}: {error}"),
        };
        let mut outcomes = Vec::from_iter(findings.into_iter().flatten().map(verify));
        outcomes.dedup();
        assert!(outcomes.len() <= 1, "seed {seed}: {outcomes:?}");
        for outcome in outcomes {
            tally.add(&system, outcome);
        }
    }
    tally.assert_every_kind_has(Outcome::Solved, 5);
    tally.assert_every_kind_has(Outcome::Impossible, 5);
}

/// Exact search runs here on shifted input digits and by SAT, so it shares neither the graph nor
/// the hard digits with the search for barriers.
#[test]
fn exact_search_at_a_small_anticipation_contradicts_no_barrier() {
    const MAX_LITERALS: usize = 300_000;
    let mut tally = Tally::default();
    for seed in 0..150 {
        let system = random_two_sided_system(seed);
        let answer = within_steps(&system, &Options::default(), STEPS);
        let Some(certificate) = answer.certificate.filter(|it| !it.proof.is_adder()) else {
            continue;
        };
        assert!(
            matches!(certificate.proof, Proof::Barrier(_)),
            "seed {seed}"
        );
        for shift in 0..=2 {
            let mut shifted = certificate.conversion.clone();
            shifted.anticipation = shift;
            let problem = problem_of(&system).derive(shifted, Origin::Asked);
            let closure = |meter: &mut _| problem.explore().closure(meter);
            let Ok(table) = unlimited().turn(STEPS, closure) else {
                continue;
            };
            let literals = |memory| table.digit_count().pow(memory as u32) * table.carry_count();
            for memory in (1..=6).take_while(|&memory| literals(memory) < MAX_LITERALS) {
                let adder = adder_of_memory(&table, memory, &mut unlimited()).unwrap();
                assert!(
                    adder.is_none(),
                    "seed {seed}, shift {shift}, memory {memory}"
                );
                tally.add(&system, Outcome::Impossible);
            }
        }
    }
    tally.assert_every_kind_has(Outcome::Impossible, 50);
}

/// Compares the values times β^n, by Horner's rule, where n positions lie right of the point.
fn assert_adds_long_numbers(certificate: &Certificate, seed: u64) {
    let ring = &certificate.conversion.ring;
    let (base, digits, _) = certificate.unblocked();
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut summand = || Numeral {
        digits: Vec::from_iter(
            (0..SUMMAND_LENGTH).map(|_| DigitId::new(random.random_range(0..digits.len()))),
        ),
        fraction: random.random_range(0..5),
    };
    let (x, y) = (summand(), summand());
    let adder = Adder::new(certificate, &mut unlimited()).unwrap();
    let sum = adder.add(&x, &y, None, &mut unlimited()).unwrap();

    let fraction = sum.fraction.max(x.fraction).max(y.fraction);
    let scaled_value = |numeral: &Numeral| {
        let append = |value, &digit: &DigitId| &ring.multiply(&value, base) + &digits[digit];
        let value = numeral.digits.iter().rev().fold(ring.zero(), append);
        ring.multiply(&value, &ring.power(base, fraction - numeral.fraction))
    };
    assert_eq!(
        scaled_value(&sum),
        &scaled_value(&x) + &scaled_value(&y),
        "seed {seed}"
    );
}

#[test]
fn adders_keep_the_exact_value_of_long_sums() {
    let mut tally = Tally::default();
    for seed in 0..120 {
        let system = random_two_sided_system(seed);
        let answer = within_steps(&system, &Options::default(), STEPS);
        let reason = answer.reason.unwrap_or_default();
        assert!(!reason.contains("a bug in paradd"), "seed {seed}: {reason}");
        if answer.outcome == Outcome::Solved {
            assert_adds_long_numbers(&answer.certificate.unwrap(), seed);
            tally.add(&system, Outcome::Solved);
        }
    }
    tally.assert_every_kind_has(Outcome::Solved, 5);
}

#[test]
fn an_adder_keeps_to_the_anticipation_that_is_allowed() {
    let mut adders = 0;
    for seed in 0..90 {
        let system = random_two_sided_system(seed);
        let allowed = seed as usize % 3;
        let (base, alphabet) = (system.base().clone(), system.alphabet().to_vec());
        let system = System::new(base, alphabet, None, 1, Anticipation::UpTo(allowed)).unwrap();
        let answer = within_steps(&system, &Options::default(), STEPS);
        let reason = answer.reason.unwrap_or_default();
        assert!(!reason.contains("a bug in paradd"), "seed {seed}: {reason}");
        let Some(certificate) = answer.certificate.filter(|it| it.proof.is_adder()) else {
            continue;
        };
        for converter in certificate.digit_converters() {
            assert!(
                converter.delay + converter.conversion.anticipation <= allowed,
                "seed {seed}"
            );
        }
        adders += 1;
    }
    assert!(adders >= 15, "{adders}");
}
