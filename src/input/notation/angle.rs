//! The argument of exp, cos or sin, which must be a rational multiple of π or of πi.
//!
//! π is not algebraic, so it cannot be worked out in a field. An argument is read as a product, in
//! which the factors π and i are counted and the rest are multiplied.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::span::SpanError;
use super::token::Constant;
use super::tree::{Expression, Node};
use crate::input::field::Interruption;

/// factor · π^power_of_pi · i^power_of_i.
pub struct Angle {
    factor: BigRational,
    power_of_pi: i32,
    power_of_i: i32,
}

/// What reading an angle needs from the evaluator.
pub trait Rationals {
    /// The value of an expression, which must be one rational number.
    fn rational(&mut self, expression: &Expression)
    -> Result<BigRational, Interruption<SpanError>>;

    /// Checks a fresh result against the limits.
    fn admit(&self, ratio: &BigRational) -> Result<(), SpanError>;
}

impl Angle {
    fn rational(factor: BigRational) -> Self {
        Self {
            factor,
            power_of_pi: 0,
            power_of_i: 0,
        }
    }

    pub fn read(
        expression: &Expression,
        rationals: &mut impl Rationals,
    ) -> Result<Self, Interruption<SpanError>> {
        let mut angle = Self::rational(BigRational::one());
        match &expression.node {
            Node::Constant(Constant::Pi) => angle.power_of_pi = 1,
            Node::Constant(Constant::I | Constant::J) => angle.power_of_i = 1,
            Node::Negative(x) => {
                angle = Self::read(x, rationals)?;
                angle.factor = -angle.factor;
            }
            Node::Inverse(x) => {
                let divisor = Self::read(x, rationals)?;
                if divisor.factor.is_zero() {
                    return Err(x.error("division by zero").into());
                }
                angle.factor = divisor.factor.recip();
                angle.power_of_pi = -divisor.power_of_pi;
                angle.power_of_i = -divisor.power_of_i;
            }
            Node::Product(factors) => {
                for factor in factors {
                    let factor = Self::read(factor, rationals)?;
                    angle.factor *= factor.factor;
                    angle.power_of_pi += factor.power_of_pi;
                    angle.power_of_i += factor.power_of_i;
                    rationals.admit(&angle.factor)?;
                }
            }
            _ => angle.factor = rationals.rational(expression)?,
        }
        Ok(angle)
    }

    /// The r for which the angle is r·π.
    pub fn multiple_of_pi(self) -> Option<BigRational> {
        match (self.power_of_pi, self.power_of_i.rem_euclid(4)) {
            (1, 0) => Some(self.factor),
            (1, 2) => Some(-self.factor),
            _ => None,
        }
    }

    /// The r for which the angle is r·πi.
    pub fn multiple_of_pi_i(mut self) -> Option<BigRational> {
        self.power_of_i -= 1;
        self.multiple_of_pi()
    }
}
