//! A base, with its kind and the lower bound on its alphabets.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use super::digits::check_coordinates;
use super::error::SystemError;
use crate::algebra::{Element, Polynomial, Ring};

/// What a technique may assume about a base. It is decided exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BaseKind {
    /// An algebraic integer whose conjugates all have modulus above 1.
    ExpandingInteger,
    /// An algebraic integer with a conjugate of modulus 1 or less.
    NonExpandingInteger,
    /// An algebraic number whose minimal polynomial is not monic.
    NonInteger,
}

impl BaseKind {
    /// The kind of the roots of a primitive polynomial with a positive leading coefficient.
    pub fn of_roots(polynomial: &Polynomial) -> Self {
        if !polynomial.is_monic() {
            Self::NonInteger
        } else if polynomial.is_expanding() {
            Self::ExpandingInteger
        } else {
            Self::NonExpandingInteger
        }
    }
}

impl fmt::Display for BaseKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::ExpandingInteger => "an expanding algebraic integer",
            Self::NonExpandingInteger => "not expanding",
            Self::NonInteger => "not an algebraic integer",
        })
    }
}

/// An element of a ring, of any kind. Whether it can be searched is for the techniques to say.
///
/// It is cheap to clone, so that a sweep examines a base once for all its alphabets.
#[derive(Clone, Debug)]
pub struct Base {
    ring: Arc<Ring>,
    element: Element,
    invariants: Arc<Invariants>,
}

/// What all conjugates of a base have in common.
#[derive(Debug)]
struct Invariants {
    minimal_polynomial: Polynomial,
    kind: BaseKind,
    lower_bound: BigInt,
}

impl Base {
    /// Fails only where a coordinate is past the limit.
    pub fn new(ring: Arc<Ring>, element: Element) -> Result<Self, SystemError> {
        check_coordinates("base", &element)?;
        let minimal_polynomial = ring.minimal_polynomial(&element);
        let invariants = Invariants {
            kind: BaseKind::of_roots(&minimal_polynomial),
            lower_bound: lower_bound(&minimal_polynomial),
            minimal_polynomial,
        };
        Ok(Self {
            ring,
            element,
            invariants: Arc::new(invariants),
        })
    }

    pub fn ring(&self) -> &Arc<Ring> {
        &self.ring
    }

    pub fn element(&self) -> &Element {
        &self.element
    }

    pub fn kind(&self) -> BaseKind {
        self.invariants.kind
    }

    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.invariants.minimal_polynomial
    }

    /// The paper's bound on #A. It is proved for 1-blocks, and for alphabets whose finite
    /// expansions are all of Z[β].
    pub fn lower_bound(&self) -> &BigInt {
        &self.invariants.lower_bound
    }
}

/// max(|m(0)|, |m(1)|), with 2 added to |m(1)| where a conjugate is real and positive.
fn lower_bound(minimal_polynomial: &Polynomial) -> BigInt {
    let at_zero = minimal_polynomial.at(0).abs();
    let mut at_one = minimal_polynomial.at(1).abs();
    if minimal_polynomial.has_positive_root() {
        at_one += 2;
    }
    at_zero.max(at_one)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_base_of_any_kind_is_taken_and_knows_its_kind() {
        for (polynomial, kind) in [
            (&[2, 2, 1][..], BaseKind::ExpandingInteger),
            (&[-2, 1], BaseKind::ExpandingInteger),
            (&[-1, -1, 1], BaseKind::NonExpandingInteger),
            (&[1, 0, 1], BaseKind::NonExpandingInteger),
            (&[-1, 1], BaseKind::NonExpandingInteger),
            (&[0, 1], BaseKind::NonExpandingInteger),
        ] {
            let ring = Ring::new(Polynomial::from_integers(polynomial), None).unwrap();
            let omega = ring.omega();
            let base = Base::new(Arc::new(ring), omega).unwrap();
            assert_eq!(base.kind(), kind, "{polynomial:?}");
        }
    }
}
