//! The portfolio as a whole.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::samples::{
    interval_system, problem_of, random_system, solved_fully, unlimited, within_steps,
};
use crate::algebra::Element;
use crate::budget::{Budget, Meter, Stop};
use crate::certificate::{Certificate, Obstruction, Proof};
use crate::search::conclusion::Request;
use crate::search::ewm::Pairs;
use crate::search::finding::{Finding, Method};
use crate::search::log::Log;
use crate::search::portfolio::{Portfolio, Share, Task};
use crate::search::problem::{Problem, ProblemKind};
use crate::search::technique::{Report, Technique};
use crate::search::{Answer, Norm, Options, Outcome, least_memory};

fn names_a_bug(answer: &Answer) -> bool {
    let reason = answer.reason.as_ref();
    reason.is_some_and(|reason| reason.contains("a bug in paradd"))
}

fn assert_keeps_the_value(certificate: &Certificate, seed: u64) {
    let conversion = &certificate.conversion;
    let converter = certificate.converter(&Budget::default()).unwrap();
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let digit = |_| random.random_range(0..conversion.input.len() as u8);
    let mut input: Vec<u8> = (0..300).map(digit).collect();
    let zero = conversion.zero_digit().index() as u8;
    input.resize(input.len() + converter.memory(), zero);
    let mut written = vec![0; input.len()];
    converter.convert(&input, &mut written).unwrap();

    let times_base = conversion.ring.multiplier(&conversion.base);
    let value = |string: &[u8], digits: &[Element]| {
        let mut value = conversion.ring.zero();
        for &digit in string.iter().rev() {
            value = &times_base.apply(&value) + &digits[usize::from(digit)];
        }
        value
    };
    let expected = value(&input, &conversion.entering());
    assert_eq!(
        value(&written, &conversion.alphabet),
        expected,
        "seed {seed}"
    );
}

#[test]
fn no_finding_is_wrong_and_adders_keep_the_value_of_long_inputs() {
    let mut adders = 0;
    for seed in 0..120 {
        let answer = within_steps(&random_system(seed), &Options::default(), 1 << 21);
        assert!(!names_a_bug(&answer), "seed {seed}: {:?}", answer.reason);
        if answer.outcome == Outcome::Solved {
            assert_keeps_the_value(&answer.certificate.unwrap(), seed);
            adders += 1;
        }
    }
    assert!(adders >= 40, "{adders}");
}

/// Claims that every problem is impossible.
struct Faulty;

impl Technique for Faulty {
    fn name(&self) -> &'static str {
        "a faulty technique"
    }

    fn applies_to(&self, _: ProblemKind) -> bool {
        true
    }

    fn advance(&mut self, _: &Problem, _: &mut Meter) -> Result<Report, Stop> {
        let proof = Proof::Obstruction(Obstruction { words: Vec::new() });
        Ok(Report::Found(Finding::new(proof, Method::Obstruction)))
    }
}

#[test]
fn a_wrong_finding_is_reported_though_another_technique_would_succeed() {
    let system = interval_system(&[-2, 1], -1, 1);
    let problem = problem_of(&system);
    let request = Request::new(&system, &problem.conversion);
    let run = |techniques| {
        let tasks = Task::for_each(techniques, &problem, Share::FULL);
        Portfolio::new(&request, &mut Log::new(false)).run(tasks, &mut unlimited())
    };
    let pairs = || Box::new(Pairs::new(Norm::Beta));
    assert_eq!(run(vec![pairs()]).outcome, Outcome::Solved);
    let answer = run(vec![Box::new(Faulty), pairs()]);
    assert_eq!(answer.outcome, Outcome::Undecided);
    assert!(names_a_bug(&answer), "{:?}", answer.reason);
}

#[test]
fn a_wrong_finding_on_the_way_to_the_least_memory_is_reported() {
    let system = interval_system(&[-2, 1], -1, 1);
    let conversion = system.conversion(&mut unlimited()).unwrap();
    let adder = solved_fully(&system, &Options::default());
    assert_eq!(adder.memory, Some(2));
    // Exact search finds memory 1 here, but for another system than was asked.
    let other = problem_of(&interval_system(&[-3, 1], -2, 2));
    let request = Request::new(&system, &conversion);
    let answer = least_memory::improve(adder, &other, &request, &mut unlimited());
    assert_eq!(answer.outcome, Outcome::Undecided);
    assert!(names_a_bug(&answer), "{:?}", answer.reason);
}

#[test]
fn a_named_method_refuses_a_base_that_is_not_expanding() {
    let options = Options {
        phase1: Some(crate::search::Phase1::D),
        ..Options::default()
    };
    let answer = solved_fully(&interval_system(&[-1, -1, 1], -1, 1), &options);
    assert_eq!(answer.outcome, Outcome::Rejected);
    assert!(answer.reason.unwrap().contains("not expanding"));
}

#[test]
fn answers_do_not_depend_on_the_number_of_threads() {
    // Each is decided in the third round, the first whose turns run side by side.
    let systems = [
        interval_system(&[-4, 1, 1], 0, 5),
        interval_system(&[3, -1, 1], -3, 3),
        interval_system(&[3, 1, 1], -4, 3),
        interval_system(&[4, 1, 1], 0, 5),
        interval_system(&[4, 2, 1], 0, 7),
        interval_system(&[5, -2, 1], -4, 4),
    ];
    let options = Options {
        explain: true,
        ..Options::default()
    };
    let answer = |system, threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let answer = pool
            .build()
            .unwrap()
            .install(|| solved_fully(system, &options));
        (answer.log, answer.certificate.unwrap().to_json())
    };
    for system in &systems {
        let (log, certificate) = answer(system, 1);
        let is_parallel_finding = |line: &String| line.contains("4718592 steps: a finding");
        assert!(log.iter().any(is_parallel_finding), "{log:#?}");
        assert_eq!(answer(system, 3), (log, certificate));
    }
}
