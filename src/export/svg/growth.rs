//! How Phase 1 grows the set Q of carries, round by round.
//!
//! A certificate does not record how its carries were found, and its label is only text for people.
//! So where the caller leaves the method or the norm open, Phase 1 runs with one after another,
//! until its set Q holds all the machine's carries. If none does, the first is drawn.

use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::drawing::Drawing;
use super::series::{Emphasis, Panel, Series, is_drawable};
use crate::algebra::Element;
use crate::budget::{Budget, Stop};
use crate::certificate::Machine;
use crate::export::converter::{VerifiedConverter, VerifiedMachine};
use crate::export::error::ExportError;
use crate::export::options::ExportOptions;
use crate::export::subject::Subject;
use crate::search::{Norm, Phase1, carry_growth};
use crate::system::{BaseKind, CarryId, Conversion};

/// For all runs of Phase 1 together. It need not end at all in a base that is not expanding.
const TIME_LIMIT: Duration = Duration::from_secs(30);

/// The default method is first. 1a is last, since its large set also holds the carries of most
/// adders that other methods found.
const METHODS: [Phase1; 5] = [Phase1::D, Phase1::E, Phase1::B, Phase1::C, Phase1::A];

/// One run of Phase 1.
struct Growth {
    method: Phase1,
    norm: Norm,
    /// In the order in which they were added.
    carries: Vec<Element>,
    /// #Q at the start, and after each round.
    sizes: Vec<usize>,
}

/// Phase 1 is for an expanding algebraic integer, and knows no delay.
pub fn has_growth(subject: &Subject, converter: &VerifiedConverter) -> bool {
    let conversion = converter.conversion;
    let kind = || BaseKind::of_roots(&conversion.ring.minimal_polynomial(&conversion.base));
    subject.certificate.is_one_sided()
        || (converter.delay == 0 && conversion.is_whole() && kind() == BaseKind::ExpandingInteger)
}

pub fn draw_growth(
    subject: &Subject,
    verified: VerifiedMachine,
    options: &ExportOptions,
    budget: &Budget,
) -> Result<Drawing, ExportError> {
    let VerifiedMachine { machine, converter } = verified;
    if !has_growth(subject, &converter) {
        let cause = "the growth of Q cannot be drawn: Phase 1 needs an expanding algebraic integer \
                     as base, digits without fractions, and no anticipation by `classes`";
        return Err(ExportError::Unsuitable(cause.into()));
    }
    let conversion = converter.conversion;
    let growth = choose_growth(conversion, machine, options, budget).map_err(|stop| {
        ExportError::Unsuitable(format!("the growth of Q cannot be drawn: {stop}"))
    })?;
    let Growth { method, norm, .. } = growth;
    let mut legend = format!("Method {method}, norm {norm}. Orange carries are new in the round.");
    if !growth.holds_carries_of(machine) {
        legend += " This adder was found another way, and uses other carries.";
    }
    let series = Series {
        heading: &converter.titled("Growth of Q in Phase 1"),
        legend: &legend,
        ring: &conversion.ring,
        carries: &growth.carries,
    };
    series.draw((0..growth.sizes.len()).map(|round| growth.panel(round)))
}

fn choose_growth(
    conversion: &Conversion,
    machine: &Machine,
    options: &ExportOptions,
    budget: &Budget,
) -> Result<Growth, Stop> {
    let start = Instant::now();
    let budget = Budget {
        time: Some(budget.time.map_or(TIME_LIMIT, |time| time.min(TIME_LIMIT))),
        ..budget.clone()
    };
    let run = |&(method, norm): &(Phase1, Norm)| {
        Growth::new(conversion, method, norm, &budget.left_since(start))
    };
    let candidates = candidates(options);
    let first = run(&candidates[0]);
    if first.as_ref().is_ok_and(|it| it.holds_carries_of(machine)) {
        return first;
    }
    for candidate in &candidates[1..] {
        // One that reaches a limit or is too large to draw is passed over, since the first may do.
        if let Ok(growth) = run(candidate)
            && is_drawable(growth.sizes.len(), growth.carries.len())
            && growth.holds_carries_of(machine)
        {
            return Ok(growth);
        }
    }
    first
}

/// The methods and norms that the options allow, in the order in which they are tried.
fn candidates(options: &ExportOptions) -> Vec<(Phase1, Norm)> {
    let methods = match &options.phase1 {
        Some(method) => std::slice::from_ref(method),
        None => &METHODS,
    };
    let mut candidates = Vec::new();
    for &method in methods {
        let norms = match (&options.norm, method) {
            (Some(norm), _) => std::slice::from_ref(norm),
            (None, Phase1::D | Phase1::E) => &[Norm::Beta, Norm::Sage],
            // These grow the same set under every norm.
            (None, Phase1::A | Phase1::B | Phase1::C) => &[Norm::Beta],
        };
        candidates.extend(norms.iter().map(|&norm| (method, norm)));
    }
    candidates
}

impl Growth {
    fn new(
        conversion: &Conversion,
        method: Phase1,
        norm: Norm,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut carries = vec![conversion.ring.zero()];
        let mut sizes = vec![carries.len()];
        for added in carry_growth(conversion, method, norm, budget)? {
            carries.extend(added);
            sizes.push(carries.len());
        }
        Ok(Self {
            method,
            norm,
            carries,
            sizes,
        })
    }

    fn holds_carries_of(&self, machine: &Machine) -> bool {
        let grown = FxHashSet::from_iter(&self.carries);
        machine.carries.iter().all(|carry| grown.contains(carry))
    }

    fn panel(&self, round: usize) -> Panel {
        let (title, size_before) = match round {
            0 => ("Start".into(), 0),
            _ => (format!("Round {round}"), self.sizes[round - 1]),
        };
        let size = self.sizes[round];
        let old = (0..size_before).map(|index| (CarryId::new(index), Emphasis::Normal));
        let new = (size_before..size).map(|index| (CarryId::new(index), Emphasis::Highlighted));
        Panel {
            title,
            subtitle: format!("#Q = {size}"),
            discs: old.chain(new).collect(),
        }
    }
}
