//! The ring that goes with a root β of a polynomial: Z[β] if the polynomial is monic, and otherwise
//! Z[kβ] for an integer k that makes kβ an algebraic integer.

use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;

use super::element::Element;
use super::float::to_float;
use super::polynomial::Polynomial;
use super::ring::{Ring, RingError, check_size};

/// Primes up to this are divided out of k as far as they can be. Finding larger ones would need
/// factoring, and leaving them in only gives a smaller ring.
const MAX_TRIAL_DIVISOR: u32 = 1000;

/// The roots of a polynomial times `factor` are those of a monic `polynomial`.
pub struct IntegralMultiple {
    pub factor: BigInt,
    pub polynomial: Polynomial,
}

impl IntegralMultiple {
    /// f must have a positive leading coefficient, which always serves as the factor.
    pub fn of(f: &Polynomial) -> Self {
        let mut least = Self::with_factor(f, f.leading()).expect("the leading coefficient serves");
        for divisor in (2..=MAX_TRIAL_DIVISOR).map(BigInt::from) {
            if least.factor < divisor {
                break;
            }
            while least.factor.is_multiple_of(&divisor)
                && let Some(smaller) = Self::with_factor(f, &least.factor / &divisor)
            {
                least = smaller;
            }
        }
        least
    }

    fn with_factor(f: &Polynomial, factor: BigInt) -> Option<Self> {
        let scaled = f.reversed().at_multiple(&factor);
        let leading = f.leading();
        let coefficient = |power| {
            let c = scaled.coefficient(f.degree() - power);
            c.is_multiple_of(&leading).then(|| c / &leading)
        };
        let coefficients: Option<_> = (0..=f.degree()).map(coefficient).collect();
        let polynomial = Polynomial::new(coefficients?);
        Some(Self { factor, polynomial })
    }
}

impl Ring {
    /// A root of a primitive irreducible f with a positive leading coefficient, after its ring. It
    /// is the root nearest to `near`. By default it is the first of modulus above 1 if there is
    /// one, by falling real and then imaginary part.
    pub fn of_root(f: &Polynomial, near: Option<Complex64>) -> Result<(Self, Element), RingError> {
        check_size(f)?;
        let IntegralMultiple { factor, polynomial } = IntegralMultiple::of(f);
        let near_omega = near.map(|root| root * to_float(&factor));
        let ring = Self::new(polynomial, near_omega).map_err(|error| match error {
            RingError::Reducible {
                factor: of_omega, ..
            } => RingError::Reducible {
                polynomial: f.clone(),
                factor: of_omega.at_multiple(&factor).primitive(),
            },
            RingError::Coefficient => RingError::CoefficientOfMultiple(factor.clone()),
            other => other,
        })?;
        let root = ring.omega().divided(&factor);
        if near.is_some() || f.is_expanding() || f.roots_on_unit_circle() > 0 {
            return Ok((ring, root));
        }
        let first_outside = ring.roots_not_inside(&root).next();
        Ok((ring.with_root_near(first_outside), root))
    }

    /// The values of ω, without those for which |x| is known to be below 1.
    pub fn roots_not_inside(&self, x: &Element) -> impl Iterator<Item = Complex64> {
        let is_inside = |root| self.is_outside_unit_circle(x, root) == Some(false);
        self.roots().filter(move |&root| !is_inside(root))
    }
}
