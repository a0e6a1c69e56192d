//! What a certificate claims, what a user asks, and when the one answers the other.
//!
//! An algorithm for some input digits also converts fewer of them, and it counts as one with any
//! greater anticipation. So an adder answers every question that asks for less, and a proof of
//! impossibility answers every question that asks for more.

use rustc_hash::FxHashSet;

use crate::algebra::{Element, Polynomial};
use crate::system::{Conversion, System, spell_digits};

/// The algorithms that a claim or a question is about. They may have any memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    AnticipationUpTo(usize),
}

impl Scope {
    fn of(conversion: &Conversion) -> Self {
        Self::AnticipationUpTo(conversion.anticipation)
    }

    /// Whether every algorithm in `other` is in this scope too.
    fn includes(self, other: Self) -> bool {
        match (self, other) {
            (Self::AnticipationUpTo(own), Self::AnticipationUpTo(other)) => own >= other,
        }
    }
}

/// Whether an algorithm within some scope does a conversion.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    conversion: &'a Conversion,
    scope: Scope,
    /// The user asked about addition, and not about given input digits. So adding in passes will
    /// do.
    is_addition: bool,
}

impl<'a> Question<'a> {
    /// The question that a system asks, given that system's conversion.
    pub fn of(system: &System, conversion: &'a Conversion) -> Self {
        Self::new(conversion, system.input().is_none())
    }

    fn new(conversion: &'a Conversion, is_addition: bool) -> Self {
        Self {
            conversion,
            scope: Scope::of(conversion),
            is_addition,
        }
    }
}

/// That some algorithm within a scope does a conversion, or that none does.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    conversion: &'a Conversion,
    scope: Scope,
    statement: Statement,
}

#[derive(Clone, Copy)]
enum Statement {
    /// `passes` counts the conversions that one addition takes. It is `None` if the input digits
    /// are too few to add.
    Exists {
        passes: Option<usize>,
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
    pub fn exists(conversion: &'a Conversion, passes: Option<usize>) -> Self {
        Self {
            conversion,
            scope: Scope::of(conversion),
            statement: Statement::Exists { passes },
        }
    }

    pub fn impossible(conversion: &'a Conversion) -> Self {
        Self {
            conversion,
            scope: Scope::of(conversion),
            statement: Statement::Impossible,
        }
    }

    /// The conversions that one addition is claimed to take. `None` if no addition is claimed.
    pub(super) fn passes(&self) -> Option<usize> {
        match self.statement {
            Statement::Exists { passes } => passes,
            Statement::Impossible => None,
        }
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
        let settles = match self.statement {
            Statement::Exists { passes } => {
                let adds_as_asked = question.is_addition && passes.is_some();
                question.scope.includes(self.scope)
                    && (adds_as_asked || is_subset(&asked.input, &claimed.input))
            }
            Statement::Impossible => {
                self.scope.includes(question.scope) && is_subset(&claimed.input, &asked.input)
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
            let question = Question::new(&asked, false);
            let answers = |claim: Claim| claim.answers(&question).is_ok();
            assert_eq!(answers(Claim::exists(&claimed, Some(1))), by_adder);
            assert_eq!(answers(Claim::impossible(&claimed)), by_proof);
        }
    }

    #[test]
    fn passes_answer_only_a_question_about_addition() {
        let claimed = binary(-1..=2, 0);
        let asked = binary(-2..=2, 0);
        let answers = |passes, is_addition| {
            let question = Question::new(&asked, is_addition);
            Claim::exists(&claimed, passes).answers(&question).is_ok()
        };
        assert!(answers(Some(2), true));
        assert!(!answers(Some(2), false));
        assert!(!answers(None, true));
    }

    #[test]
    fn the_ring_the_base_and_the_set_of_digits_must_be_those_asked() {
        let asked = binary(-2..=2, 0);
        let answers = |change: fn(&mut Conversion)| {
            let mut claimed = asked.clone();
            change(&mut claimed);
            Claim::impossible(&claimed).answers(&Question::new(&asked, true))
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
