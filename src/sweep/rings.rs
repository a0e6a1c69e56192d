//! The rings in which a base is tried: its own, larger ones, or ones that are given.
//!
//! The larger rings are the Z[ω] with β = mω + k for integers m > 1 and k. For a quadratic base,
//! these are all the larger orders of its field. If β has the minimal polynomial f of degree d,
//! then ω has f(mx + k)/m^d, and so ω is an algebraic integer exactly when that has integer
//! coefficients. Few m and k need be tried:
//! - The conjugates of ω differ by nonzero algebraic integers, so some two are 1 or more apart.
//!   Therefore m is at most the greatest distance between two conjugates of β.
//! - Adding an integer to ω changes no ring, and can bring its trace into −d + 1..0. Then
//!   d·k = trace(β) + j·m for some j in 0..d − 1.
//!
//! A base that is no algebraic integer has the rings of the multiple of it that generates its own.

use std::sync::Arc;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;
use toml::Value;

use super::keys::{Keys, text};
use crate::algebra::{Element, IntegralMultiple, Polynomial, Ring};
use crate::input::{Description, InputError, read_ring, roots_in};
use crate::system::{Base, SystemFault};

/// The largest m that is tried. A base may be so large that trying every m would never end.
const MAX_SCALE: f64 = 1000.0;
/// Below this, the sums that give k fit 64 bits.
const MAX_TRACE: u64 = 1 << 60;

enum RingChoice {
    Own,
    Larger,
    /// The larger ring of greatest m, or the base's own if there is none.
    Largest,
    Given(Arc<Ring>),
}

pub struct Rings(Vec<RingChoice>);

/// A base in another ring, or why it could not be worked out there.
type Placed = Result<Base, InputError>;

impl RingChoice {
    fn read(value: Value, root: Option<&str>) -> Result<Self, InputError> {
        let text = text(value)?;
        match text.trim().to_lowercase().as_str() {
            "own" => Ok(Self::Own),
            "larger" => Ok(Self::Larger),
            "largest" => Ok(Self::Largest),
            // Shorter words, such as `Z` and `ZZ`, can be rings.
            word if word.len() > 2 && word.chars().all(char::is_alphabetic) => Err(
                InputError::new("expected own, larger, largest, or a polynomial such as \"x^2+1\""),
            ),
            _ => Ok(Self::Given(read_ring(&text, root)?)),
        }
    }
}

impl Rings {
    /// The flag for a ring replaces the key, and that for a root goes with each ring that is given.
    pub fn read(keys: &mut Keys, flags: &Description) -> Result<Self, InputError> {
        keys.replace("rings", flags.ring.clone());
        let choices = keys.each("rings", |value| {
            RingChoice::read(value, flags.root.as_deref())
        })?;
        Ok(Self(choices.unwrap_or(vec![RingChoice::Own])))
    }

    /// The base in each of the rings. Only one in which it does not lie is left out.
    pub fn place(&self, base: &Base) -> Vec<Placed> {
        let mut placed = Vec::new();
        for choice in &self.0 {
            match choice {
                RingChoice::Own => placed.push(Ok(base.clone())),
                RingChoice::Larger => placed.extend(in_larger_rings(base)),
                RingChoice::Largest => placed.extend(in_largest_ring(base)),
                RingChoice::Given(ring) => placed.extend(in_given_ring(base, ring).transpose()),
            }
        }
        placed
    }
}

/// Of the base's conjugates in this ring that have modulus above 1, the one nearest to it.
fn in_given_ring(base: &Base, ring: &Arc<Ring>) -> Result<Option<Base>, InputError> {
    let value = base.ring().value(base.element());
    let distance = |x: &Element| (ring.value(x) - value).norm();
    let mut conjugates = roots_in(ring, base.minimal_polynomial())?;
    conjugates.sort_by(|x, y| distance(x).total_cmp(&distance(y)));
    for conjugate in conjugates {
        match Base::new(ring.clone(), conjugate) {
            Err(error) if error.fault == SystemFault::InsideUnitCircle => {}
            placed => return Ok(Some(placed?)),
        }
    }
    Ok(None)
}

/// The largest ring that could be made, and after it any larger ones that failed.
fn in_largest_ring(base: &Base) -> Vec<Placed> {
    let mut rings = vec![Ok(base.clone())];
    for placed in in_larger_rings(base) {
        if placed.is_ok() {
            rings.clear();
        }
        rings.push(placed);
    }
    rings
}

/// By rising m.
fn in_larger_rings(base: &Base) -> Vec<Placed> {
    let IntegralMultiple { factor, polynomial } = IntegralMultiple::of(base.minimal_polynomial());
    let f = &polynomial;
    if f.degree() == 1 {
        return Vec::new();
    }
    let trace = match i64::try_from(-f.coefficient(f.degree() - 1)) {
        Ok(trace) if trace.unsigned_abs() < MAX_TRACE => trace,
        _ => return vec![Err(InputError::past_limit("the base is past the limit"))],
    };
    let multiple = base.element().times(&factor);
    let moduli = base.ring().conjugates(&multiple).map(|z| z.norm());
    let diameter = 2.0 * moduli.fold(0.0, f64::max);
    // The half allows for rounding.
    let greatest_scale = (diameter + 0.5).min(MAX_SCALE) as i64;
    let scales = 2..=greatest_scale;
    let substitutions = scales.filter_map(|m| Substitution::with_scale(f, trace, m));
    let value = base.ring().value(&multiple);
    substitutions.map(|it| it.apply(value, &factor)).collect()
}

/// β = mω + k, for an algebraic integer ω.
struct Substitution {
    m: i64,
    k: i64,
    polynomial_of_omega: Polynomial,
}

impl Substitution {
    /// `f` and `trace` are β's.
    fn with_scale(f: &Polynomial, trace: i64, m: i64) -> Option<Self> {
        let degree = f.degree() as i64;
        let sums = (0..degree).map(|j| trace + j * m);
        let mut shifts = sums.filter(|sum| sum % degree == 0).map(|sum| sum / degree);
        shifts.find_map(|k| Self::new(f, m, k))
    }

    /// `None` if ω is no algebraic integer.
    fn new(f: &Polynomial, m: i64, k: i64) -> Option<Self> {
        let divisor = BigInt::from(m).pow(f.degree() as u32);
        let is_divisible = |c: &BigInt| c.is_multiple_of(&divisor);
        // The constant term alone rules out nearly every m and k.
        if !is_divisible(&f.at(k)) {
            return None;
        }
        let line = Polynomial::from_integers(&[k, m]);
        let mut composed = Polynomial::constant(0);
        for c in f.coefficients().iter().rev() {
            composed = composed.times(&line).plus(&Polynomial::constant(c.clone()));
        }
        if !composed.coefficients().iter().all(is_divisible) {
            return None;
        }
        Some(Self {
            m,
            k,
            polynomial_of_omega: composed.map_coefficients(|c| c / &divisor),
        })
    }

    /// The base β/divisor, where β has this value.
    fn apply(self, value: Complex64, divisor: &BigInt) -> Placed {
        let omega = (value - self.k as f64) / self.m as f64;
        let ring = Ring::new(self.polynomial_of_omega, Some(omega))?;
        let beta = ring.reduce(&Polynomial::from_integers(&[self.k, self.m]));
        Ok(Base::new(Arc::new(ring), beta.divided(divisor))?)
    }
}
