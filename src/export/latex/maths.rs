//! Polynomials and ring elements as a paper prints them, for maths mode.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::algebra::{Element, Polynomial, Ring};
use crate::export::notation::Typography;

/// Squares of numbers below this are taken out of a root. A larger one that stays inside leaves the
/// value right, so a discriminant of any size needs no factoring.
const TRIAL_DIVISORS: u32 = 1000;

const LATEX: Typography = Typography {
    minus: "-",
    exponent: |power| format!("^{{{power}}}"),
};

pub fn in_x(polynomial: &Polynomial) -> String {
    LATEX.spell(polynomial.coefficients(), "x")
}

pub fn in_omega(element: &Element) -> String {
    in_variable(element, r"\omega")
}

/// The sign of a fraction stands before it.
fn in_variable(element: &Element, omega: &str) -> String {
    let numerator = LATEX.spell(&element.numerators(), omega);
    if element.is_whole() {
        numerator
    } else if numerator.starts_with(LATEX.minus) {
        format!("-{}", in_variable(&-element, omega))
    } else {
        format!(r"\frac{{{numerator}}}{{{}}}", element.denominator())
    }
}

/// Whether the element is a rational number of any size.
pub fn is_rational(element: &Element) -> bool {
    element.numerators()[1..].iter().all(Zero::is_zero)
}

/// The index j + offset.
pub fn position(offset: i64) -> String {
    match offset {
        0 => "j".into(),
        _ => format!("j{offset:+}"),
    }
}

/// The closed form, or `\approx value` where there is none.
pub fn value(ring: &Ring, element: &Element) -> String {
    closed_form(ring, element).unwrap_or_else(|| approximately(ring, element))
}

/// `= closed form`, or `\approx value` where there is none.
pub fn equals_value(ring: &Ring, element: &Element) -> String {
    match closed_form(ring, element) {
        Some(form) => format!("= {form}"),
        None => approximately(ring, element),
    }
}

fn approximately(ring: &Ring, element: &Element) -> String {
    let z = ring.value(element);
    if z.im == 0.0 {
        format!(r"\approx {:.4}", z.re)
    } else {
        format!(r"\approx {:.4} {:+.4}\imath", z.re, z.im)
    }
}

/// The element by radicals, where the ring is quadratic or ω is a real root of an integer.
fn closed_form(ring: &Ring, element: &Element) -> Option<String> {
    if is_rational(element) {
        return Some(in_omega(element));
    }
    match &element.numerators()[..] {
        [constant, linear] => quadratic_form(ring, constant, linear, &element.denominator()),
        _ => Some(in_variable(element, &omega_as_root(ring)?)),
    }
}

/// ω as the positive root of an integer, if it is one.
fn omega_as_root(ring: &Ring) -> Option<String> {
    let degree = ring.degree();
    let coefficients = ring.polynomial().coefficients();
    let is_binomial = coefficients[1..degree].iter().all(Zero::is_zero);
    let is_positive = ring.root().im == 0.0 && ring.root().re > 0.0;
    let radicand = -&coefficients[0];
    (is_binomial && is_positive).then(|| format!(r"\sqrt[{degree}]{{{radicand}}}"))
}

/// (constant + linear·ω)/denominator, where ω = (−p ± √(p² − 4q))/2 is a root of x² + px + q.
fn quadratic_form(
    ring: &Ring,
    constant: &BigInt,
    linear: &BigInt,
    denominator: &BigInt,
) -> Option<String> {
    let p = ring.polynomial().coefficient(1);
    let q = ring.polynomial().coefficient(0);
    let discriminant: BigInt = p.pow(2) - 4 * q;
    let (outside, inside) = split_square(discriminant.abs());
    let radical = match (discriminant.is_negative(), inside.is_one()) {
        (true, true) => r"\imath".into(),
        (true, false) => format!(r"\imath\sqrt{{{inside}}}"),
        (false, false) => format!(r"\sqrt{{{inside}}}"),
        // The polynomial is reducible, which a certificate allows.
        (false, true) => return None,
    };
    // The first of the sorted roots has the plus sign.
    let root_sign = if ring.root_index() == 0 { 1 } else { -1 };
    let factor = BigRational::new(linear * outside * root_sign, 2 * denominator);
    let rational = BigRational::new(2 * constant - linear * p, 2 * denominator);

    let mut text = String::new();
    if factor.is_negative() {
        text += "-";
    }
    if !factor.abs().is_one() {
        text += &size(&factor);
    }
    text += &radical;
    if !rational.is_zero() {
        let is_negative = rational.is_negative();
        text += if is_negative { " - " } else { " + " };
        text += &size(&rational);
    }
    Some(text)
}

/// The absolute value.
fn size(number: &BigRational) -> String {
    in_omega(&Element::from_rationals(&[number.abs()]))
}

/// (a, b) with n = a²·b.
fn split_square(n: BigInt) -> (BigInt, BigInt) {
    let mut outside = BigInt::one();
    let mut inside = n;
    for divisor in 2..TRIAL_DIVISORS {
        let square = divisor * divisor;
        if inside < square.into() {
            break;
        }
        while (&inside % square).is_zero() {
            inside /= square;
            outside *= divisor;
        }
    }
    (outside, inside)
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;

    fn by_radicals(polynomial: &[i64], (re, im): (f64, f64), element: &[i64]) -> Option<String> {
        let root = Complex64::new(re, im);
        let ring = Ring::new(Polynomial::from_integers(polynomial), Some(root)).unwrap();
        closed_form(&ring, &Element::from_small(element))
    }

    #[test]
    fn fractions_are_reduced_and_keep_their_sign_in_front() {
        let ring = Ring::new(Polynomial::from_integers(&[1, 0, 1]), None).unwrap();
        let over = |numerators, n: i64| Element::from_small(numerators).divided(&n.into());
        assert_eq!(value(&ring, &over(&[-3, 0], 2)), r"-\frac{3}{2}");
        assert_eq!(in_omega(&over(&[1, -3], 2)), r"-\frac{3\omega - 1}{2}");
        assert_eq!(value(&ring, &over(&[4, 3], 4)), r"\frac{3}{4}\imath + 1");
    }

    #[test]
    fn bases_read_as_in_the_paper() {
        assert_eq!(
            by_radicals(&[3, -1, 1], (0.5, 1.7), &[-3, -2]).unwrap(),
            r"-\imath\sqrt{11} - 4"
        );
        assert_eq!(
            by_radicals(&[3, -1, 1], (0.5, -1.7), &[-3, -2]).unwrap(),
            r"\imath\sqrt{11} - 4"
        );
        assert_eq!(
            by_radicals(&[16, 9, 1], (-2.4, 0.0), &[0, 1]).unwrap(),
            r"\frac{1}{2}\sqrt{17} - \frac{9}{2}"
        );
        assert_eq!(
            by_radicals(&[4, 0, 1], (0.0, 2.0), &[0, 1]).unwrap(),
            r"2\imath"
        );
        assert_eq!(
            by_radicals(&[-2, 0, 0, 1], (1.3, 0.0), &[0, 1, 0]).unwrap(),
            r"\sqrt[3]{2}"
        );
        assert_eq!(by_radicals(&[-2, 0, 0, 1], (-0.6, 1.1), &[0, 1, 0]), None);
    }
}
