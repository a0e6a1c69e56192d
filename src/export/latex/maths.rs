//! Polynomials and ring elements as a paper prints them, for maths mode.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::algebra::{Element, Polynomial, Ring, SquareRoot};
use crate::export::notation::Typography;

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
    if let Some(root) = SquareRoot::of(ring) {
        return Some(quadratic_form(&root, element));
    }
    let (degree, radicand) = (ring.degree(), ring.radicand_of_omega()?);
    Some(in_variable(
        element,
        &format!(r"\sqrt[{degree}]{{{radicand}}}"),
    ))
}

fn quadratic_form(root: &SquareRoot, element: &Element) -> String {
    let inside = root.radicand.abs();
    let radical = match (root.radicand.is_negative(), inside.is_one()) {
        (true, true) => r"\imath".into(),
        (true, false) => format!(r"\imath\sqrt{{{inside}}}"),
        (false, _) => format!(r"\sqrt{{{inside}}}"),
    };
    let coordinates = root.coordinates(element).rationals();
    let (rational, factor) = (&coordinates[0], &coordinates[1]);

    let mut text = String::new();
    if factor.is_negative() {
        text += "-";
    }
    if !factor.abs().is_one() {
        text += &size(factor);
    }
    text += &radical;
    if !rational.is_zero() {
        let is_negative = rational.is_negative();
        text += if is_negative { " - " } else { " + " };
        text += &size(rational);
    }
    text
}

/// The absolute value.
fn size(number: &BigRational) -> String {
    in_omega(&Element::from_rationals(&[number.abs()]))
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
