//! Numbers and digits as people write them: `1+2i`, `(1+√5)/2`, `0, ±1, ±i`. They all read back.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashSet;

use super::digits::as_interval;
use super::script::superscript;
use crate::algebra::{Element, Polynomial, Ring, SquareRoot};

/// Spells the elements of one ring, with no spaces.
pub struct Readable {
    square_root: Option<SquareRoot>,
    /// What each coordinate is multiplied by. The first is empty.
    units: Vec<String>,
}

impl Readable {
    /// By radicals in a quadratic ring and for a real cube root, and otherwise in ω.
    pub fn new(ring: &Ring) -> Self {
        let square_root = SquareRoot::of(ring);
        let cubed = (ring.degree() == 3).then(|| ring.radicand_of_omega());
        let units = match (&square_root, cubed.flatten()) {
            (Some(root), _) => vec![String::new(), spell_square_root(&root.radicand)],
            (None, Some(n)) => vec![String::new(), format!("∛{n}"), format!("∛{}", n.pow(2))],
            (None, None) => (0..ring.degree()).map(|k| power("ω", k)).collect(),
        };
        Self { square_root, units }
    }

    pub fn element(&self, x: &Element) -> String {
        if let Some(integer) = x.as_integer() {
            return integer.to_string();
        }
        let x = match &self.square_root {
            Some(root) => &root.coordinates(x),
            None => x,
        };
        let mut terms = Vec::from_iter(x.numerators().into_iter().zip(&self.units));
        terms.retain(|(coefficient, _)| !coefficient.is_zero());
        // People write `i-1` rather than `-1+i`, and powers from the highest down.
        let starts_with_minus =
            matches!(&terms[..], [(a, _), (b, _)] if a.is_negative() && b.is_positive());
        if starts_with_minus || self.square_root.is_none() {
            terms.reverse();
        }
        let numerator = sum(&terms);
        match (x.is_whole(), terms.len()) {
            (true, _) => numerator,
            (false, 1) => format!("{numerator}/{}", x.denominator()),
            (false, _) => format!("({numerator})/{}", x.denominator()),
        }
    }

    /// An interval, or a list in which each pair of opposite digits is joined by ±.
    pub fn digits(&self, digits: &[Element]) -> String {
        if let Some((low, high)) = as_interval(digits) {
            return format!("{low}..{high}");
        }
        let mut unlisted = FxHashSet::from_iter(digits);
        let mut items = Vec::new();
        let zero_first = digits.iter().filter(|digit| digit.is_zero()).chain(digits);
        for digit in zero_first {
            if !unlisted.remove(digit) {
                continue;
            }
            let spelling = self.element(digit);
            let opposite = -digit;
            items.push(match unlisted.remove(&opposite) {
                true => with_both_signs([spelling, self.element(&opposite)]),
                false => spelling,
            });
        }
        items.join(", ")
    }
}

/// Such as `x²+2x+2`.
pub fn readable_polynomial(polynomial: &Polynomial) -> String {
    let coefficients = polynomial.coefficients().iter().cloned().enumerate().rev();
    let nonzero = coefficients.filter(|(_, coefficient)| !coefficient.is_zero());
    sum(&Vec::from_iter(
        nonzero.map(|(k, coefficient)| (coefficient, power("x", k))),
    ))
}

fn spell_square_root(radicand: &BigInt) -> String {
    match (radicand.is_negative(), radicand.magnitude()) {
        (true, size) if size.is_one() => "i".into(),
        (true, size) => format!("i√{size}"),
        (false, size) => format!("√{size}"),
    }
}

fn power(variable: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => variable.into(),
        _ => format!("{variable}{}", superscript(exponent)),
    }
}

fn sum(terms: &[(BigInt, impl AsRef<str>)]) -> String {
    let mut text = String::new();
    for (coefficient, unit) in terms {
        if coefficient.is_negative() {
            text.push('-');
        } else if !text.is_empty() {
            text.push('+');
        }
        if unit.as_ref().is_empty() || !coefficient.magnitude().is_one() {
            text += &coefficient.magnitude().to_string();
        }
        text += unit.as_ref();
    }
    text
}

/// From the spellings of x and −x.
fn with_both_signs(spellings: [String; 2]) -> String {
    let minus_signs = |spelling: &String| (spelling.matches('-').count(), spelling.clone());
    let plainer = spellings
        .into_iter()
        .min_by_key(minus_signs)
        .expect("there are two");
    let is_bare_sum = plainer.contains(['+', '-']) && !plainer.starts_with('(');
    match is_bare_sum {
        true => format!("±({plainer})"),
        false => format!("±{plainer}"),
    }
}
