//! The rough value of an expression, which is all that `root` needs.

use std::f64::consts::{E, PI, TAU};

use num_complex::Complex64;
use num_traits::ToPrimitive;

use super::Fault;
use super::token::{Constant, Function};
use super::tree::{Expression, Node};

pub fn approximate(expression: &Expression) -> Result<Complex64, Fault> {
    let unfit = || {
        Fault::at(
            expression.span.clone(),
            "expected one number, such as -0.5+0.87i",
        )
    };
    let i = Complex64::i();
    let value = match &expression.node {
        Node::Number(number) => number.to_f64().unwrap_or(f64::NAN).into(),
        Node::Constant(Constant::I) => i,
        Node::Constant(Constant::Pi) => PI.into(),
        Node::Constant(Constant::E) => E.into(),
        Node::Negative(x) => -approximate(x)?,
        Node::Sum(terms) => terms.iter().map(approximate).sum::<Result<_, _>>()?,
        Node::Product(factors) => factors.iter().map(approximate).product::<Result<_, _>>()?,
        Node::Inverse(x) => approximate(x)?.finv(),
        Node::Power(x, exponent) => approximate(x)?.powc(approximate(exponent)?),
        Node::Radical(x, index) => match (approximate(x)?, approximate(index)?.re) {
            (x, index) if x.im == 0.0 && x.re < 0.0 && index % 2.0 == 1.0 => {
                (-(-x.re).powf(1.0 / index)).into()
            }
            (x, index) => x.powf(1.0 / index),
        },
        Node::Zeta(order) => (TAU * i / approximate(order)?).exp(),
        Node::Call(function, arguments) => {
            match (
                function,
                &arguments
                    .iter()
                    .map(approximate)
                    .collect::<Result<Vec<_>, _>>()?[..],
            ) {
                (Function::Exp, [x]) => x.exp(),
                (Function::Cos, [x]) => x.cos(),
                (Function::Sin, [x]) => x.sin(),
                (Function::Root, [x, index]) => x.powc(index.finv()),
                (Function::Pow, [x, exponent]) => x.powc(*exponent),
                (Function::Complex, [real, imaginary]) => real + i * imaginary,
                (Function::Rational, [above, below]) => above / below,
                _ => return Err(unfit()),
            }
        }
        Node::Name(_) | Node::PlusMinus(_) | Node::List(..) | Node::Union(_) => return Err(unfit()),
    };
    // A real number gets imaginary part +0, since −0 would turn its square root over.
    let value = if value.im.abs() <= 1e-15 * value.re.abs() {
        value.re.into()
    } else {
        value
    };
    if value.is_finite() {
        Ok(value)
    } else {
        Err(unfit())
    }
}
