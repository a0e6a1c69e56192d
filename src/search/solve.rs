//! Answering one system: by the paper's method if one is named, and otherwise by the portfolio.

use std::sync::Arc;

use super::answer::{Answer, Outcome};
use super::conclusion::Request;
use super::ewm::{NamedEnding, NamedRun};
use super::least_locality::{self, STEPS_UNASKED};
use super::log::Log;
use super::options::{Options, Pair};
use super::portfolio::Portfolio;
use super::posed::{Posed, Unposed};
use super::problem::Problem;
use super::rules::{self, RuleFault};
use super::{least_memory, schedule};
use crate::budget::{Budget, Meter};
use crate::certificate::{Certificate, DigitConverter};
use crate::system::{BaseKind, System};

/// The most work spent on logging the default pair where another technique gave the answer.
const STEPS_TO_EXPLAIN: u64 = 1 << 24;

/// Searches for an adder, or for a proof that there is none. Any certificate in the answer has been
/// verified.
pub fn solve(system: &System, options: &Options, budget: &Budget) -> Answer {
    solve_within(system, options, &mut budget.start())
}

/// Whether a search would take the rule that the options name, if they name one.
pub fn check_rule(system: &System, options: &Options) -> Result<(), RuleFault> {
    let Some(rule) = &options.rule else {
        return Ok(());
    };
    rules::ring_of_rule(rule, system).map(drop)
}

pub(super) fn solve_within(system: &System, options: &Options, meter: &mut Meter) -> Answer {
    let Posed { asked, problem } = match Posed::new(system, options, meter) {
        Ok(posed) => posed,
        Err(Unposed::Rejected(reason)) => return Answer::rejected(reason),
        Err(Unposed::Stopped(stop)) => return Answer::stopped(stop),
    };
    let mut search = Search {
        system,
        options,
        request: Request::new(system, &asked.conversion),
        log: Log::new(options.explain),
    };
    let mut answer = match options.named_method() {
        Some(pair) => search.by_named_method(&problem, pair, meter),
        None => search.by_portfolio(&problem, meter),
    };
    if answer.outcome == Outcome::Solved {
        answer = search.improve(answer, &asked, meter);
    }
    answer.log = search.log.into_lines();
    answer
}

/// Whether a single machine takes all the input digits that were asked.
fn is_one_machine(adder: &Answer, asked: &Problem) -> bool {
    let certificate = adder.certificate.as_ref();
    let converters = certificate.map(Certificate::digit_converters);
    let takes_all = |only: &DigitConverter| only.conversion.input == asked.conversion.input;
    adder.states.is_some() && matches!(converters.as_deref(), Some([only]) if takes_all(only))
}

struct Search<'a> {
    system: &'a System,
    options: &'a Options,
    request: Request<'a>,
    log: Log,
}

impl Search<'_> {
    fn by_named_method(&mut self, problem: &Problem, pair: Pair, meter: &mut Meter) -> Answer {
        let mut run = NamedRun::new(problem, pair, self.options.norm, &mut self.log);
        let ending = meter.scope(|meter| run.finish(meter));
        let carries = run.carry_count();
        let mut answer = match ending {
            Ok(NamedEnding::Found(finding)) => {
                let concluded = self.request.conclude(problem, finding, meter);
                concluded.unwrap_or_else(Answer::from)
            }
            Ok(NamedEnding::Failed(answer)) => *answer,
            Err(stop) => Answer::stopped(stop),
        };
        answer.carries = carries;
        answer.method.get_or_insert_with(|| pair.to_string());
        answer
    }

    fn by_portfolio(&mut self, problem: &Arc<Problem>, meter: &mut Meter) -> Answer {
        let answer = match schedule::tasks(self.system, problem, self.options, meter) {
            Ok(tasks) => Portfolio::new(&self.request, &mut self.log).run(tasks, meter),
            Err(stop) => Answer::stopped(stop),
        };
        if self.log.is_wanted() && problem.kind.base == BaseKind::ExpandingInteger {
            self.log_a_pair(problem, answer.pair, meter);
        }
        answer
    }

    /// Looks for an adder of less memory, as far as the options ask for it.
    fn improve(&self, adder: Answer, asked: &Problem, meter: &mut Meter) -> Answer {
        let request = &self.request;
        let options = self.options;
        let is_method_free = options.named_method().is_none() && options.rule.is_none();
        let steps = match (asked.kind.is_one_sided(), options.least_memory) {
            (true, true) => return least_memory::improve(adder, asked, request, meter),
            (false, true) => u64::MAX,
            // An adder in passes, or a formula, has been held back for a better one already.
            (false, false) if is_method_free && is_one_machine(&adder, asked) => STEPS_UNASKED,
            (_, false) => return adder,
        };
        least_locality::improve(adder, asked, request, steps, meter)
    }

    /// The portfolio logs only whole turns. The rounds of Phase 1 and the windows of Phase 2 come
    /// from running one pair again, once the answer is safe.
    fn log_a_pair(&mut self, problem: &Problem, winner: Option<Pair>, meter: &mut Meter) {
        let (pair, steps) = match winner {
            Some(pair) => (pair, u64::MAX),
            None => (Pair::DEFAULT, STEPS_TO_EXPLAIN),
        };
        let mut run = NamedRun::new(problem, pair, self.options.norm, &mut self.log);
        // However this run ends, only its log is wanted.
        let _ = meter.turn(steps, |meter| run.finish(meter));
    }
}
