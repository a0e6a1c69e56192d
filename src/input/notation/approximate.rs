//! The rough value of an expression, which is all that `root` needs.

use std::f64::consts::{E, PI, TAU};

use num_complex::Complex64;

use super::span::SpanError;
use super::token::{Constant, Function};
use super::tree::{Expression, Node};
use crate::algebra::fraction_to_float;

/// An imaginary part below this share of the real part is only rounding.
const NEGLIGIBLE: f64 = 1e-15;

pub fn approximate(expression: &Expression) -> Result<Complex64, SpanError> {
    let not_a_number = || expression.error("expected one number, such as -0.5+0.87i");
    let mut value = node_value(&expression.node)?.ok_or_else(not_a_number)?;
    // A real number gets imaginary part +0, since −0 would turn its square root over.
    if value.im.abs() <= NEGLIGIBLE * value.re.abs() {
        value.im = 0.0;
    }
    if !value.is_finite() {
        return Err(not_a_number());
    }
    Ok(value)
}

/// `None` for what does not stand for one number.
fn node_value(node: &Node) -> Result<Option<Complex64>, SpanError> {
    Ok(Some(match node {
        Node::Number(number) => fraction_to_float(number).into(),
        Node::Constant(Constant::I | Constant::J) => Complex64::i(),
        Node::Constant(Constant::Pi) => PI.into(),
        Node::Constant(Constant::E) => E.into(),
        Node::Negative(x) => -approximate(x)?,
        Node::Sum(terms) => each(terms)?.into_iter().sum(),
        Node::Product(factors) => each(factors)?.into_iter().product(),
        Node::Inverse(x) => approximate(x)?.finv(),
        Node::Power(x, exponent) => approximate(x)?.powc(approximate(exponent)?),
        Node::Radical(x, index) => radical(approximate(x)?, approximate(index)?.re),
        Node::Zeta(order) => (TAU * Complex64::i() / approximate(order)?).exp(),
        Node::Call(function, arguments) => return Ok(call(*function, &each(arguments)?)),
        Node::Name(_) | Node::PlusMinus(_) | Node::List(..) | Node::Union(_) | Node::Without(_) => {
            return Ok(None);
        }
    }))
}

fn each(expressions: &[Expression]) -> Result<Vec<Complex64>, SpanError> {
    expressions.iter().map(approximate).collect()
}

/// An odd root of a negative number is the real one.
fn radical(x: Complex64, index: f64) -> Complex64 {
    if x.im == 0.0 && x.re < 0.0 && index % 2.0 == 1.0 {
        return Complex64::from(-(-x.re).powf(1.0 / index));
    }
    x.powf(1.0 / index)
}

fn call(function: Function, arguments: &[Complex64]) -> Option<Complex64> {
    Some(match (function, arguments) {
        (Function::Exp, [x]) => x.exp(),
        (Function::Cos, [x]) => x.cos(),
        (Function::Sin, [x]) => x.sin(),
        (Function::Root, [x, index]) => x.powc(index.finv()),
        (Function::Pow, [x, exponent]) => x.powc(*exponent),
        (Function::Complex, [real, imaginary]) => real + Complex64::i() * imaginary,
        (Function::Rational, [numerator, denominator]) => numerator / denominator,
        _ => return None,
    })
}
