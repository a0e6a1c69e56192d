//! Numbers and polynomials as a picture shows them, such as `2ω² − 1`.

use num_traits::Zero;

use crate::algebra::{Element, Polynomial};
use crate::export::notation::Typography;

/// A number with more figures would run into its neighbours on an axis.
const LEAST_IN_EXPONENT_FORM: f64 = 1e5;

const MINUS: &str = "−";

const CAPTION: Typography = Typography {
    minus: MINUS,
    exponent: superscript,
};

pub fn element_caption(element: &Element) -> String {
    let numerators = element.numerators();
    let text = CAPTION.spell(&numerators, "ω");
    if element.is_whole() {
        return text;
    }
    match numerators.iter().filter(|c| !c.is_zero()).count() {
        1 => format!("{text}/{}", element.denominator()),
        _ => format!("({text})/{}", element.denominator()),
    }
}

pub fn polynomial_caption(polynomial: &Polynomial) -> String {
    CAPTION.spell(polynomial.coefficients(), "x")
}

pub fn superscript(number: usize) -> String {
    const FIGURES: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let mut text = match number / 10 {
        0 => String::new(),
        tens => superscript(tens),
    };
    text.push(FIGURES[number % 10]);
    text
}

/// A whole number, or a large one rounded.
pub fn axis_number(number: f64) -> String {
    if number.abs() < LEAST_IN_EXPONENT_FORM {
        with_minus_signs(&format!("{number:.0}"))
    } else {
        with_minus_signs(&format!("{number:.1e}"))
    }
}

/// Rust prints a hyphen before a negative number.
pub fn with_minus_signs(number: &str) -> String {
    number.replace('-', MINUS)
}
