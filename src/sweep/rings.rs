//! The rings in which a base is tried: its own, or larger ones.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::keys::{Keys, text};
use crate::algebra::{Polynomial, Ring};
use crate::input::{InputError, read_ring, roots_in};
use crate::system::Base;

/// The largest m in β = mω + k that is tried.
const MAX_SCALE: f64 = 1000.0;

enum Choice {
    Own,
    /// Every Z[ω] with β = mω + k and m > 1. For a quadratic base, these are all the larger orders of its field.
    Larger,
    /// That of greatest m, or the base's own if there is none.
    Largest,
    Given(Arc<Ring>),
}

pub struct Rings(Vec<Choice>);

impl Rings {
    /// `root` goes with the rings that are given by a polynomial.
    pub fn read(keys: &mut Keys, root: Option<&str>) -> Result<Self, InputError> {
        let choices = keys.each("rings", |value| {
            let text = text(value)?;
            Ok(match text.trim().to_lowercase().as_str() {
                "own" => Choice::Own,
                "larger" => Choice::Larger,
                "largest" => Choice::Largest,
                word if word.len() > 2 && word.chars().all(char::is_alphabetic) => {
                    return Err(InputError::new(
                        "expected own, larger, largest, or a polynomial such as \"x^2+1\"",
                    ));
                }
                _ => Choice::Given(read_ring(&text, root)?),
            })
        })?;
        Ok(Self(choices.unwrap_or(vec![Choice::Own])))
    }

    pub fn place(&self, base: &Base) -> Vec<Base> {
        let mut placed = Vec::new();
        for choice in &self.0 {
            match choice {
                Choice::Own => placed.push(base.clone()),
                Choice::Larger => placed.extend(larger(base)),
                Choice::Largest => placed.push(larger(base).last().unwrap_or_else(|| base.clone())),
                Choice::Given(ring) => {
                    let roots = roots_in(ring, base.minimal_polynomial()).unwrap_or_default();
                    let distance =
                        |x: &_| (ring.value(x) - base.ring().value(base.element())).norm();
                    let nearest = roots
                        .into_iter()
                        .min_by(|x, y| distance(x).total_cmp(&distance(y)));
                    placed.extend(nearest.and_then(|root| Base::new(ring.clone(), root).ok()));
                }
            }
        }
        placed
    }
}

/// Conjugates of ω differ by algebraic integers, so m is at most the greatest distance between conjugates of β.
fn larger(base: &Base) -> impl Iterator<Item = Base> {
    let (f, ring) = (base.minimal_polynomial(), base.ring());
    let degree = f.degree() as i64;
    let diameter = 2.0
        * ring
            .conjugates(base.element())
            .map(|z| z.norm())
            .fold(0.0, f64::max);
    let trace = i64::try_from(-f.coefficient(f.degree() - 1))
        .ok()
        .filter(|trace| degree > 1 && trace.abs() < 1 << 60);
    let scales =
        (2..=(diameter + 0.5).min(MAX_SCALE) as i64).filter_map(move |m| Some((m, trace?)));
    scales.filter_map(move |(m, trace)| {
        // The trace of ω is an integer, and adding an integer to ω brings it into −degree + 1..0.
        let mut shifts = (0..degree)
            .map(|j| trace + j * m)
            .filter(|sum| sum % degree == 0)
            .map(|sum| sum / degree);
        let (k, g) = shifts.find_map(|k| Some((k, rescaled(f, m, k)?)))?;
        let larger = Ring::new(g, Some((ring.value(base.element()) - k as f64) / m as f64)).ok()?;
        let beta = larger.reduce(&Polynomial::from_integers(&[k, m]));
        Base::new(Arc::new(larger), beta).ok()
    })
}

/// f(mx + k)/m^degree, if its coefficients are integers.
fn rescaled(f: &Polynomial, m: i64, k: i64) -> Option<Polynomial> {
    let divisor = BigInt::from(m).pow(f.degree() as u32);
    f.at(k).is_multiple_of(&divisor).then_some(())?;
    let line = Polynomial::from_integers(&[k, m]);
    let step =
        |value: Polynomial, c: &BigInt| value.times(&line).plus(&Polynomial::new(vec![c.clone()]));
    let composed = f
        .coefficients()
        .iter()
        .rev()
        .fold(Polynomial::new(Vec::new()), step);
    let exact = |c: &BigInt| {
        Some(c.div_rem(&divisor))
            .filter(|(_, rest)| rest.is_zero())
            .map(|(quotient, _)| quotient)
    };
    composed
        .coefficients()
        .iter()
        .map(exact)
        .collect::<Option<_>>()
        .map(Polynomial::new)
}
