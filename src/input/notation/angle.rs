//! Roots of unity, as exp, cos and sin of rational multiples of π.

use num_rational::BigRational;
use num_traits::Zero;

use super::Fault;
use super::evaluate::{Scope, Values, ratio};
use super::token::{Constant, Function};
use super::tree::{Expression, Node};
use crate::input::field::{Number, Trouble};

/// factor · π^pi · i^i.
struct Angle {
    factor: BigRational,
    pi: i32,
    i: i32,
}

impl Scope<'_> {
    /// exp(πi·turns).
    pub(super) fn half_turns(&mut self, turns: &BigRational) -> Result<Number, Trouble> {
        self.field.rational_power(
            &Number::integer(-1),
            &(turns - (turns / ratio(2, 1)).floor() * ratio(2, 1)),
        )
    }

    pub(super) fn circular(&mut self, function: Function, argument: &Expression) -> Values {
        let Angle { factor, pi, i } = self.angle(argument)?;
        if pi != 1 || i.rem_euclid(2) != i32::from(function == Function::Exp) {
            let form = if function == Function::Exp {
                "2*pi*i/3"
            } else {
                "2*pi/5"
            };
            let cause = format!(
                "this gives no algebraic number; expected a rational multiple such as {form}"
            );
            return Err(Fault::at(argument.span.clone(), cause));
        }
        let turns = if i.rem_euclid(4) < 2 { factor } else { -factor };
        let turns = if function == Function::Sin {
            turns - ratio(1, 2)
        } else {
            turns
        };
        let point = self.half_turns(&turns)?;
        Ok(vec![match function {
            Function::Exp => point,
            _ => point.plus(&self.half_turns(&-turns)?).scaled(&ratio(1, 2)),
        }])
    }

    fn angle(&mut self, expression: &Expression) -> Result<Angle, Fault> {
        let one = Angle {
            factor: ratio(1, 1),
            pi: 0,
            i: 0,
        };
        match &expression.node {
            Node::Constant(Constant::Pi) => Ok(Angle { pi: 1, ..one }),
            Node::Constant(Constant::I) => Ok(Angle { i: 1, ..one }),
            Node::Negative(x) => self.angle(x).map(|angle| Angle {
                factor: -angle.factor,
                ..angle
            }),
            Node::Inverse(x) => match self.angle(x)? {
                angle if angle.factor.is_zero() => {
                    Err(Fault::at(x.span.clone(), "division by zero"))
                }
                Angle { factor, pi, i } => Ok(Angle {
                    factor: factor.recip(),
                    pi: -pi,
                    i: -i,
                }),
            },
            Node::Product(factors) => factors.iter().try_fold(one, |product, x| {
                let Angle { factor, pi, i } = self.angle(x)?;
                let factor = self
                    .field
                    .admit(Number::rational(&(product.factor * factor)))?
                    .coefficient(0);
                Ok(Angle {
                    factor,
                    pi: product.pi + pi,
                    i: product.i + i,
                })
            }),
            _ => Ok(Angle {
                factor: self.rational(expression)?,
                ..one
            }),
        }
    }
}
