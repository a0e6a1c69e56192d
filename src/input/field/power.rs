//! Whole powers, including the inverse.

use num_traits::Zero;

use super::arithmetic::Field;
use super::basis::PowerBasis;
use super::number::Number;
use crate::algebra::Polynomial;
use crate::input::error::InputError;

impl Field {
    pub fn inverse(&self, x: &Number) -> Result<Number, InputError> {
        if x.is_zero() {
            return Err(InputError::new("division by zero"));
        }
        if let Some(ratio) = x.as_rational() {
            return Ok(Number::rational(&ratio.recip()));
        }
        if self.is_polynomials() {
            let cause = "a polynomial cannot divide by its variable";
            return Err(InputError::new(cause));
        }
        self.admit(self.irrational_inverse(x)?)
    }

    /// If m(x) = 0 and m(t) = m(0) + t·q(t), then 1/x = −q(x)/m(0).
    fn irrational_inverse(&self, x: &Number) -> Result<Number, InputError> {
        let powers = PowerBasis::of(self, x)?;
        let m = powers.minimal_polynomial().numerator();
        if m.coefficient(0).is_zero() {
            return Err(InputError::new("division by a divisor of zero"));
        }
        let q = Polynomial::new(m.coefficients()[1..].to_vec());
        self.substitute(&Number::new(q, -m.coefficient(0)), x)
    }

    pub(super) fn power(&self, x: &Number, exponent: i64) -> Result<Number, InputError> {
        let factor = if exponent < 0 {
            self.inverse(x)?
        } else {
            x.clone()
        };
        let exponent = exponent.unsigned_abs();
        let mut power = Number::integer(1);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.times(&power, &power)?;
            if (exponent >> bit) & 1 == 1 {
                power = self.times(&power, &factor)?;
            }
        }
        Ok(power)
    }
}
