//! A base: an algebraic number of modulus above 1, none of whose conjugates has modulus 1.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use super::anticipation::Anticipation;
use super::bounds;
use super::digits::{as_interval, check_coordinates};
use super::error::{SystemError, SystemFault};
use crate::algebra::{Element, Polynomial, Ring};

/// What a technique may assume about a base. It is decided exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(
    clippy::enum_variant_names,
    reason = "the kinds are named as in the field"
)]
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

/// An element of Q(ω) that is a base. It is whole exactly if it is an algebraic integer.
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
    lower_bound: Option<BigInt>,
}

impl Base {
    /// Refuses an element that is no base. The ring must be a domain.
    pub fn new(ring: Arc<Ring>, element: Element) -> Result<Self, SystemError> {
        check_coordinates("base", &element)?;
        let refused = |fault| SystemError::new("base", fault);
        let minimal_polynomial = ring.minimal_polynomial(&element);
        let kind = BaseKind::of_roots(&minimal_polynomial);
        if kind != BaseKind::NonInteger && !element.is_whole() {
            return Err(refused(SystemFault::OutsideRing(element)));
        }
        let is_expanding_integer = kind == BaseKind::ExpandingInteger;
        if !is_expanding_integer {
            check_modulus(&ring, &element, &minimal_polynomial).map_err(refused)?;
        }
        let invariants = Invariants {
            lower_bound: bounds::lower_bound(&minimal_polynomial, is_expanding_integer),
            minimal_polynomial,
            kind,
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

    /// Whether it is an algebraic integer. Only then must the digits be whole.
    pub fn is_integral(&self) -> bool {
        self.kind() != BaseKind::NonInteger
    }

    /// Whether it is an algebraic integer above 1 whose other conjugates have modulus below 1.
    pub fn is_pisot(&self) -> bool {
        let m = self.minimal_polynomial();
        let embeddings_per_conjugate = self.ring.degree() / m.degree();
        // A lone conjugate outside the circle is real, and it is above 1 exactly if m(1) < 0.
        self.is_integral()
            && m.at(1).is_negative()
            && self.ring.roots_not_inside(&self.element).count() == embeddings_per_conjugate
    }

    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.invariants.minimal_polynomial
    }

    /// What is asked where no anticipation is given.
    pub fn default_anticipation(&self) -> Anticipation {
        match self.kind() {
            BaseKind::ExpandingInteger => Anticipation::NONE,
            BaseKind::NonExpandingInteger | BaseKind::NonInteger => Anticipation::Any,
        }
    }

    /// The paper's bound on #A for 1-blocks, if it has one for alphabets such as this.
    pub fn lower_bound_for(&self, alphabet: &[Element]) -> Option<&BigInt> {
        let applies = self.kind() == BaseKind::ExpandingInteger || as_interval(alphabet).is_some();
        self.invariants.lower_bound.as_ref().filter(|_| applies)
    }

    /// The size from which generated alphabets start: the paper's bound where there is one.
    pub fn starting_size(&self) -> BigInt {
        let bound = self.invariants.lower_bound.as_ref();
        bounds::starting_size(self.minimal_polynomial(), bound)
    }

    /// A number of consecutive integers on which a rounding formula adds.
    pub fn rounding_size(&self) -> BigInt {
        let coefficients = self.minimal_polynomial().coefficients();
        coefficients.iter().map(Signed::abs).sum()
    }
}

/// `m` is the element's minimal polynomial.
fn check_modulus(ring: &Ring, element: &Element, m: &Polynomial) -> Result<(), SystemFault> {
    match m.roots_on_unit_circle() {
        0 => {}
        count if count == m.degree() => return Err(SystemFault::OnUnitCircle),
        _ => return Err(SystemFault::ConjugateOnUnitCircle),
    }
    // Where all conjugates lie on one side, it does not matter which of them is meant.
    let is_outside = if m.is_expanding() {
        Some(true)
    } else if element.is_zero() || m.reversed().is_expanding() {
        Some(false)
    } else {
        ring.is_outside_unit_circle(element, ring.root())
    };
    match is_outside {
        Some(true) => Ok(()),
        Some(false) => Err(SystemFault::InsideUnitCircle),
        None => Err(SystemFault::NearUnitCircle),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn root_of(coefficients: &[i64]) -> Result<Base, SystemFault> {
        let (ring, root) = Ring::of_root(&Polynomial::from_integers(coefficients), None).unwrap();
        Base::new(Arc::new(ring), root).map_err(|error| error.fault)
    }

    #[test]
    fn a_base_knows_its_kind_and_anything_else_is_refused() {
        for (polynomial, expected) in [
            (&[2, 2, 1][..], Ok(BaseKind::ExpandingInteger)),
            (&[-2, 1], Ok(BaseKind::ExpandingInteger)),
            (&[-1, -1, 1], Ok(BaseKind::NonExpandingInteger)),
            (&[-1, 1, 1], Ok(BaseKind::NonExpandingInteger)),
            (&[3, 2], Ok(BaseKind::NonInteger)),
            (&[5, -2, 2], Ok(BaseKind::NonInteger)),
            (&[1, 0, 1], Err(SystemFault::OnUnitCircle)),
            (&[5, -6, 5], Err(SystemFault::OnUnitCircle)),
            (&[-1, 1], Err(SystemFault::OnUnitCircle)),
            (&[1, -1, -1, -1, 1], Err(SystemFault::ConjugateOnUnitCircle)),
            (&[0, 1], Err(SystemFault::InsideUnitCircle)),
            (&[2, -2, 5], Err(SystemFault::InsideUnitCircle)),
        ] {
            let kind = root_of(polynomial).map(|base| base.kind());
            assert_eq!(kind, expected, "{polynomial:?}");
        }
    }

    #[test]
    fn an_algebraic_integer_must_lie_in_the_ring() {
        let ring = Ring::new(Polynomial::from_integers(&[-5, 0, 1]), None).unwrap();
        let golden_ratio = Element::from_small(&[1, 1]).divided(&2.into());
        let error = Base::new(Arc::new(ring), golden_ratio.clone()).unwrap_err();
        assert_eq!(error.fault, SystemFault::OutsideRing(golden_ratio));
    }

    #[test]
    fn pisot_numbers_are_told_from_their_neighbours() {
        for (polynomial, is_pisot) in [
            (&[-2, 1][..], true),
            (&[-1, -1, 1], true),
            (&[-1, -1, 0, 1], true),
            (&[2, 1], false),
            (&[-1, 1, 1], false),
            (&[-2, 0, 1], false),
            (&[-3, 2], false),
            (&[-1, -1, 0, 0, 1], false),
        ] {
            let base = root_of(polynomial).unwrap();
            assert_eq!(base.is_pisot(), is_pisot, "{polynomial:?}");
        }
    }
}
