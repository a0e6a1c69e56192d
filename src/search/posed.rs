//! From a system and its options to the problem that a search starts on, or to a rejection.

use std::sync::Arc;

use super::options::Options;
use super::problem::{Origin, Problem};
use super::rules::{self, RuleFault};
use crate::budget::{Meter, Stop};
use crate::system::{BaseKind, System};

pub struct Posed {
    pub asked: Arc<Problem>,
    /// The one to search, which differs if the options name a rule.
    pub problem: Arc<Problem>,
}

pub enum Unposed {
    /// With the reason.
    Rejected(String),
    Stopped(Stop),
}

impl Posed {
    pub fn new(system: &System, options: &Options, meter: &mut Meter) -> Result<Self, Unposed> {
        let asked = match system.conversion(meter) {
            Ok(conversion) => Problem::asked(system, conversion),
            Err(stop @ Stop::Size { .. }) => {
                return Err(Unposed::Rejected(format!("alphabet: {stop}")));
            }
            Err(stop) => return Err(Unposed::Stopped(stop)),
        };
        let base = system.base();
        let needs_expanding_base = options.named_method().is_some() || options.rule.is_some();
        if needs_expanding_base && base.kind() != BaseKind::ExpandingInteger {
            return Err(Unposed::Rejected(format!(
                "base: {} is {}, but the paper's method and rules need an expanding algebraic \
                 integer",
                base.element(),
                base.kind()
            )));
        }
        match with_rule(&asked, system, options) {
            Ok(problem) => Ok(Self { asked, problem }),
            Err(fault) => Err(Unposed::Rejected(format!("rule: {fault}"))),
        }
    }
}

/// The problem to search: the one asked, or the same in the ring of the rule that the options name.
fn with_rule(
    asked: &Arc<Problem>,
    system: &System,
    options: &Options,
) -> Result<Arc<Problem>, RuleFault> {
    let Some(rule) = &options.rule else {
        return Ok(asked.clone());
    };
    let ring = rules::ring_of_rule(rule, system)?;
    let conversion = rules::in_ring_of_rule(ring, &asked.conversion);
    let parent = match asked.kind.is_one_sided() {
        true => asked.clone(),
        false => asked.one_sided(Origin::NoAnticipation),
    };
    Ok(parent.clone().derive(conversion, Origin::Rule { parent }))
}
