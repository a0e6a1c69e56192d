//! What a certificate claims, what a user asks, and when the one answers the other.
//!
//! An algorithm for some input digits also converts fewer of them, and it counts as one with any
//! greater anticipation. So an adder answers every question that asks for less, and a proof of
//! impossibility answers every question that asks for more.

use rustc_hash::FxHashSet;

use super::formats::{Layout, Proof};
use crate::algebra::{Element, Polynomial};
use crate::system::{Anticipation, Conversion, System, spell_digits};

/// Whether an algorithm within some scope does a conversion.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    conversion: &'a Conversion,
    scope: Anticipation,
    /// An adder will do, in however many passes.
    is_addition: bool,
}

impl<'a> Question<'a> {
    /// The question that a system asks, given that system's conversion.
    pub fn of(system: &System, conversion: &'a Conversion) -> Self {
        Self {
            conversion,
            scope: system.anticipation(),
            is_addition: system.allows_passes(),
        }
    }
}

/// That some algorithm within a scope does a conversion, or that none does.
#[derive(Clone)]
pub struct Claim<'a> {
    conversion: &'a Conversion,
    scope: Anticipation,
    statement: Statement<'a>,
}

#[derive(Clone)]
enum Statement<'a> {
    Exists {
        /// The input digits of each converter.
        inputs: Vec<&'a [Element]>,
        /// Whether those are enough to add.
        adds: bool,
    },
    Impossible,
}

/// Why a claim does not answer a question.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Mismatch {
    #[error(
        "it is about another ring, base or alphabet: its omega is a root of {0}; \
         to compare the rest, give the system that ring"
    )]
    Ring(Polynomial),
    #[error(
        "it is about another ring, base or alphabet: the base {base} and the digits {:.200}",
        spell_digits(alphabet)
    )]
    BaseOrAlphabet {
        base: Element,
        alphabet: Vec<Element>,
    },
    #[error("it is about other input digits or another anticipation")]
    InputOrScope,
}

impl<'a> Claim<'a> {
    /// That there are converters for these sets of input digits, each within the scope.
    pub fn exists(
        conversion: &'a Conversion,
        scope: Anticipation,
        inputs: Vec<&'a [Element]>,
        adds: bool,
    ) -> Self {
        Self {
            conversion,
            scope,
            statement: Statement::Exists { inputs, adds },
        }
    }

    /// That the proof rules out the conversion.
    pub fn impossible(conversion: &'a Conversion, proof: &Proof) -> Self {
        Self {
            conversion,
            scope: match proof.layout() {
                Layout::AnyAnticipation => Anticipation::Any,
                _ => Anticipation::UpTo(conversion.anticipation),
            },
            statement: Statement::Impossible,
        }
    }

    pub fn scope(&self) -> Anticipation {
        self.scope
    }

    /// Whether this claim, if it is true, settles the question.
    pub fn answers(&self, question: &Question) -> Result<(), Mismatch> {
        let claimed = self.conversion;
        let asked = question.conversion;
        if claimed.ring.polynomial() != asked.ring.polynomial() {
            return Err(Mismatch::Ring(claimed.ring.polynomial().clone()));
        }
        if claimed.base != asked.base || !are_same_set(&claimed.alphabet, &asked.alphabet) {
            return Err(Mismatch::BaseOrAlphabet {
                base: claimed.base.clone(),
                alphabet: claimed.alphabet.clone(),
            });
        }
        let settles = match &self.statement {
            Statement::Exists { inputs, adds } => {
                let converts = |input: &&[Element]| is_subset(&asked.input, input);
                let adds_as_asked = question.is_addition && *adds;
                question.scope >= self.scope && (adds_as_asked || inputs.iter().any(converts))
            }
            Statement::Impossible => {
                self.scope >= question.scope && is_subset(&claimed.input, &asked.input)
            }
        };
        if settles {
            Ok(())
        } else {
            Err(Mismatch::InputOrScope)
        }
    }
}

pub(super) fn are_same_set(left: &[Element], right: &[Element]) -> bool {
    is_subset(left, right) && is_subset(right, left)
}

fn is_subset(part: &[Element], whole: &[Element]) -> bool {
    // Most often the two lists are the same, which is quicker to see.
    if part == whole {
        return true;
    }
    let whole = FxHashSet::from_iter(whole);
    part.iter().all(|digit| whole.contains(digit))
}

#[cfg(test)]
mod tests {
    use std::ops::RangeInclusive;
    use std::sync::Arc;

    use super::*;
    use crate::algebra::Ring;
    use crate::certificate::formats::{Barrier, Obstruction};

    fn question(conversion: &Conversion, is_addition: bool) -> Question<'_> {
        Question {
            conversion,
            scope: Anticipation::UpTo(conversion.anticipation),
            is_addition,
        }
    }

    fn exists(conversion: &Conversion, adds: bool) -> Claim<'_> {
        let scope = Anticipation::UpTo(conversion.anticipation);
        Claim::exists(conversion, scope, vec![&conversion.input], adds)
    }

    fn obstructed(conversion: &Conversion) -> Claim<'_> {
        let words = Vec::new();
        Claim::impossible(conversion, &Proof::Obstruction(Obstruction { words }))
    }

    /// Base 2 on the digits −1..1.
    fn binary(input: RangeInclusive<i64>, anticipation: usize) -> Conversion {
        let ring = Ring::integers();
        Conversion {
            base: ring.integer(2),
            alphabet: (-1..=1).map(|n| ring.integer(n)).collect(),
            input: input.map(|n| ring.integer(n)).collect(),
            anticipation,
            ring: Arc::new(ring),
        }
    }

    #[test]
    fn an_adder_answers_what_asks_less_and_a_proof_what_asks_more() {
        let claimed = binary(-2..=2, 1);
        for (asked, by_adder, by_proof) in [
            (binary(-2..=2, 1), true, true),
            (binary(-2..=2, 2), true, false),
            (binary(-2..=2, 0), false, true),
            (binary(-1..=2, 1), true, false),
            (binary(-3..=2, 1), false, true),
            (binary(-1..=3, 1), false, false),
        ] {
            let answers = |claim: Claim| claim.answers(&question(&asked, false)).is_ok();
            assert_eq!(answers(exists(&claimed, true)), by_adder);
            assert_eq!(answers(obstructed(&claimed)), by_proof);
        }
    }

    #[test]
    fn only_a_barrier_rules_out_any_anticipation() {
        let claimed = binary(-2..=2, 0);
        let barrier = Proof::Barrier(Barrier {
            word: Vec::new(),
            bridges: Vec::new(),
            rule: None,
        });
        for scope in [Anticipation::UpTo(1), Anticipation::Any] {
            let asked = Question {
                scope,
                ..question(&claimed, true)
            };
            assert!(
                Claim::impossible(&claimed, &barrier)
                    .answers(&asked)
                    .is_ok()
            );
            assert!(obstructed(&claimed).answers(&asked).is_err());
            assert!(exists(&claimed, true).answers(&asked).is_ok());
        }
    }

    #[test]
    fn passes_answer_only_a_question_about_addition() {
        let claimed = binary(-1..=2, 0);
        let asked = binary(-2..=2, 0);
        let answers = |adds, is_addition| {
            let question = question(&asked, is_addition);
            exists(&claimed, adds).answers(&question).is_ok()
        };
        assert!(answers(true, true));
        assert!(!answers(true, false));
        assert!(!answers(false, true));
    }

    #[test]
    fn the_ring_the_base_and_the_set_of_digits_must_be_those_asked() {
        let asked = binary(-2..=2, 0);
        let answers = |change: fn(&mut Conversion)| {
            let mut claimed = asked.clone();
            change(&mut claimed);
            obstructed(&claimed).answers(&question(&asked, true))
        };
        assert_eq!(answers(|it| it.alphabet.reverse()), Ok(()));
        let changes: [fn(&mut Conversion); 4] = [
            |it| it.ring = Arc::new(Ring::new(Polynomial::from_integers(&[-2, 1]), None).unwrap()),
            |it| it.base = it.ring.integer(3),
            |it| it.alphabet.truncate(2),
            |it| it.alphabet.push(it.ring.integer(2)),
        ];
        for change in changes {
            assert!(answers(change).is_err());
        }
    }
}
