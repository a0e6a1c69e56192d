//! The complex value of a number.
//!
//! A number's coefficients can be large and cancel, so a float for θ is not enough. Newton's method
//! first refines θ in fixed point, with more bits than can cancel. Only the result is rounded.

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::arithmetic::Field;
use super::number::Number;
use crate::algebra::{Polynomial, fraction_to_float, to_fixed_point};
use crate::input::error::InputError;

/// Each step doubles the correct bits, so this only guards against a start that is far off.
const MAX_NEWTON_STEPS: usize = 60;
/// The fractional bits before any allowance for cancellation.
const LEAST_PRECISION: u64 = 256;
/// The fractional bits that are taken from a float.
const ENTRY_BITS: u64 = 128;
/// An imaginary part below this share of the real part is an error of the fixed-point arithmetic.
const NEGLIGIBLE: f64 = 1e-40;

/// Complex numbers as integers over 2^bits.
struct FixedPoint {
    bits: u64,
}

impl FixedPoint {
    fn enter(&self, z: Complex64) -> Complex<BigInt> {
        let part = |x| to_fixed_point(x, ENTRY_BITS as i32) << (self.bits - ENTRY_BITS);
        Complex::new(part(z.re), part(z.im))
    }

    /// z/divisor as floats.
    fn leave(&self, z: &Complex<BigInt>, divisor: &BigInt) -> Complex64 {
        let part =
            |x: &BigInt| fraction_to_float(&BigRational::new_raw(x.clone(), divisor << self.bits));
        Complex64::new(part(&z.re), part(&z.im))
    }

    fn evaluate(&self, f: &Polynomial, z: &Complex<BigInt>) -> Complex<BigInt> {
        let mut value = Complex::<BigInt>::zero();
        for c in f.coefficients().iter().rev() {
            let product = value * z;
            let real = (product.re >> self.bits) + (c << self.bits);
            value = Complex::new(real, product.im >> self.bits);
        }
        value
    }

    /// f(z)/f′(z), unless the slope is 0.
    fn newton_step(&self, f: &Polynomial, z: &Complex<BigInt>) -> Option<Complex<BigInt>> {
        let slope = self.evaluate(&f.derivative(), z);
        let denominator = slope.norm_sqr();
        if denominator.is_zero() {
            return None;
        }
        let numerator = self.evaluate(f, z) * slope.conj();
        let divided = |part: BigInt| (part << self.bits) / &denominator;
        Some(Complex::new(divided(numerator.re), divided(numerator.im)))
    }
}

/// Roughly how far z is from the nearest root of f.
pub fn distance_to_root(f: &Polynomial, z: Complex64) -> f64 {
    let fixed = FixedPoint {
        bits: LEAST_PRECISION,
    };
    match fixed.newton_step(f, &fixed.enter(z)) {
        Some(step) => fixed.leave(&step, &BigInt::one()).norm(),
        None => f64::INFINITY,
    }
}

impl Field {
    /// A real number has imaginary part exactly +0, which settles the branch of its roots.
    pub fn value(&self, x: &Number) -> Result<Complex64, InputError> {
        let fixed = self.precision_for(x);
        let mut theta = fixed.enter(self.theta);
        if x.degree() > 0
            && let Some(modulus) = &self.modulus
        {
            self.refine(&mut theta, modulus, &fixed)?;
        }
        let z = fixed.leave(&fixed.evaluate(x.numerator(), &theta), x.denominator());
        if !z.is_finite() {
            return Err(InputError::past_limit(
                "a number is past the limit of 10^308, up to which its roots can be told apart",
            ));
        }
        let is_real = z.im.abs() <= NEGLIGIBLE * z.re.abs();
        Ok(if is_real { z.re.into() } else { z })
    }

    /// Allows a few times over for the size of the coefficients and of the powers of θ.
    fn precision_for(&self, x: &Number) -> FixedPoint {
        let exponent = self.theta.norm().max(2.0).log2();
        let theta_bits = exponent.min(f64::MAX_EXP.into()) as u64 + 1;
        FixedPoint {
            bits: LEAST_PRECISION + 3 * x.bits() + 2 * theta_bits * x.degree() as u64,
        }
    }

    fn refine(
        &self,
        theta: &mut Complex<BigInt>,
        modulus: &Polynomial,
        fixed: &FixedPoint,
    ) -> Result<(), InputError> {
        for _ in 0..MAX_NEWTON_STEPS {
            let as_large_as_theta = Number::integer(&theta.re + &theta.im);
            self.spend(modulus.degree() * 8, &as_large_as_theta)?;
            let Some(step) = fixed.newton_step(modulus, theta) else {
                break;
            };
            *theta -= &step;
            // Three quarters of the bits were right before this step, so all are right after it.
            if step.re.bits().max(step.im.bits()) < fixed.bits / 4 {
                break;
            }
        }
        Ok(())
    }
}
