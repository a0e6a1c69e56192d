//! The one gate from a finding to an answer: nothing is `solved` or `impossible` until the verifier has passed it.

use super::technique::{Finding, Problem};
use super::{Answer, Outcome};
use crate::budget::{Meter, Stop};
use crate::certificate::{Blocking, Certificate, Labels, Proof, Verdict, VerifyError};
use crate::system::{Conversion, System};

/// `asked` is the system's own conversion. A finding that fails is a bug in a search, and becomes `undecided`.
pub fn conclude(
    system: &System,
    asked: &Conversion,
    problem: &Problem,
    finding: Box<Finding>,
    meter: &mut Meter,
) -> Result<Answer, Stop> {
    let (conversion, finding) = problem.lift(finding, meter)?;
    let Finding {
        proof,
        method,
        reason,
        paper_figures,
    } = *finding;
    let blocking = (system.block() > 1).then(|| Blocking {
        length: system.block(),
        base: system.base().element().clone(),
        alphabet: system.alphabet().to_vec(),
    });
    let labels = Labels {
        name: None,
        method: Some(method.clone()),
        blocking,
    };
    let mut certificate = Certificate {
        conversion,
        proof,
        labels,
    };
    let answer = match certificate.answers(asked, system.input().is_none(), meter) {
        Ok(Verdict::Impossible { .. }) => Answer::new(Outcome::Impossible, reason),
        Ok(Verdict::Adder {
            memory,
            states,
            passes,
        }) => {
            let mut answer = Answer {
                states,
                passes,
                memory: Some(memory),
                ..Answer::new(Outcome::Solved, None)
            };
            if let Some((carries, rows)) = paper_figures {
                // The paper's memory is the length of its table, though the carry may be known sooner.
                answer = Answer {
                    carries: Some(carries),
                    memory: Some(rows.len()),
                    rows: Some(rows),
                    ..answer
                };
            } else if let Proof::Adder(machine) = &mut certificate.proof {
                machine.memory = memory;
                answer.carries = Some(machine.carries.len());
            }
            answer
        }
        Err(VerifyError::Unfinished(why)) => {
            meter.check()?;
            return Ok(Answer {
                limit_reached: true,
                ..Answer::undecided(format!("what {method} found was not verified: {why}"))
            });
        }
        Err(error) => {
            return Ok(Answer::undecided(format!(
                "what {method} found is wrong, which is a bug in paradd: {error}"
            )));
        }
    };
    Ok(Answer {
        method: Some(method),
        certificate: Some(certificate),
        ..answer
    })
}
