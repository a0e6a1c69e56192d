//! The complex value of a number. Coefficients can be large and cancel, so θ is refined in fixed point first.

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::{Field, Number, Trouble, refuse};
use crate::algebra::Polynomial;

const NEWTON_STEPS: usize = 60;

/// Complex numbers as integers over 2^bits.
struct Fixed {
    bits: u64,
}

impl Fixed {
    fn enter(&self, z: Complex64) -> Complex<BigInt> {
        let part =
            |x: f64| BigInt::from_f64(x * 2f64.powi(128)).unwrap_or_default() << (self.bits - 128);
        Complex::new(part(z.re), part(z.im))
    }

    fn leave(&self, z: &Complex<BigInt>, divisor: &BigInt) -> Complex64 {
        let part = |x: &BigInt| {
            BigRational::new_raw(x.clone(), divisor << self.bits)
                .to_f64()
                .unwrap_or(f64::NAN)
        };
        Complex64::new(part(&z.re), part(&z.im))
    }

    fn at(&self, f: &Polynomial, z: &Complex<BigInt>) -> Complex<BigInt> {
        f.coefficients()
            .iter()
            .rev()
            .fold(Complex::zero(), |value, c| {
                let product = value * z;
                Complex::new(
                    (product.re >> self.bits) + (c << self.bits),
                    product.im >> self.bits,
                )
            })
    }

    /// f(z)/f′(z).
    fn newton_step(&self, f: &Polynomial, z: &Complex<BigInt>) -> Option<Complex<BigInt>> {
        let slope = self.at(&f.derivative(), z);
        let (step, size) = (self.at(f, z) * slope.conj(), slope.norm_sqr());
        (!size.is_zero()).then(|| {
            Complex::new(
                (step.re << self.bits) / &size,
                (step.im << self.bits) / &size,
            )
        })
    }
}

/// Roughly how far z is from the nearest root of f.
pub fn distance_to_root(f: &Polynomial, z: Complex64) -> f64 {
    let fixed = Fixed { bits: 256 };
    fixed
        .newton_step(f, &fixed.enter(z))
        .map_or(f64::INFINITY, |step| fixed.leave(&step, &1.into()).norm())
}

impl Field {
    /// A real number has imaginary part exactly +0, which settles the branch of its roots.
    pub fn value(&self, x: &Number) -> Result<Complex64, Trouble> {
        let reach = self.theta.norm().max(2.0).log2().min(1024.0) as u64 + 1;
        let fixed = Fixed {
            bits: 256 + 3 * x.bits() + 2 * reach * x.degree() as u64,
        };
        let mut theta = fixed.enter(self.theta);
        if let Some(modulus) = self.modulus.as_ref().filter(|_| x.degree() > 0) {
            for _ in 0..NEWTON_STEPS {
                self.spend(
                    modulus.degree() * 8,
                    &Number::integer(theta.re.clone() + &theta.im),
                )?;
                let Some(step) = fixed.newton_step(modulus, &theta) else {
                    break;
                };
                theta -= &step;
                if step.re.bits().max(step.im.bits()) < fixed.bits / 4 {
                    break;
                }
            }
        }
        let z = fixed.leave(&fixed.at(x.numerator(), &theta), x.denominator());
        if !z.is_finite() {
            return refuse(
                "a number is past the limit of 10^308, up to which its roots can be told apart",
            );
        }
        Ok(if z.im.abs() <= 1e-40 * z.re.abs() {
            z.re.into()
        } else {
            z
        })
    }
}
