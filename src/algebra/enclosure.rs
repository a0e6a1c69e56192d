//! On which side of the unit circle an element lies, decided exactly.
//!
//! Floats only say which root of the ring's polynomial f is meant. Let f have degree n. As f′/f is
//! the sum of 1/(z − r) over the roots r, the root nearest to z lies within n·|f(z)/f′(z)| of it.
//! An element is a polynomial in that root, and its Taylor series at z bounds how far it varies on
//! this disc. If the bound leaves the side open, Newton's step gives a smaller disc. That holds the
//! same root if it lies in the old one, and the old one holds no other by Rouché's theorem.
//!
//! The first disc is widened by the error of a float. So of two roots that floats cannot tell
//! apart, neither is taken for the other.

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_traits::{Signed, Zero};

use super::element::Element;
use super::float::to_fixed_point;
use super::polynomial::Polynomial;
use super::ring::Ring;
use super::roots::TOLERATED_ERROR;

/// The most fractional bits of a disc. Beyond them, a step in a high degree takes many seconds.
const MAX_PRECISION: usize = 1 << 13;
/// The bits kept of the first centre: a few more than a float has.
const FIRST_PRECISION: usize = 64;
/// Roots are taken to be no smaller than 2 to this power, so that 0 has a scale too.
const LEAST_EXPONENT: f64 = -512.0;

type Gaussian = Complex<BigInt>;

impl Ring {
    /// Whether |x| > 1 if ω is taken to be this one of `roots`. `None` if the modulus is 1, or so
    /// near to 1 that `MAX_PRECISION` bits do not tell, or if it depends on which of two very close
    /// roots is meant.
    pub fn is_outside_unit_circle(&self, x: &Element, root: Complex64) -> Option<bool> {
        let mut disc = Disc::near(self.polynomial(), root)?;
        loop {
            match disc.is_outside_unit_circle(x) {
                Some(answer) => return Some(answer),
                None => disc = disc.refined(self.polynomial())?,
            }
        }
    }
}

/// A disc that holds a root of a polynomial. Lengths are in units of 2^−bits.
struct Disc {
    bits: usize,
    centre: Gaussian,
    radius: BigInt,
    /// Of the polynomial, at the centre.
    series: Vec<Gaussian>,
}

impl Disc {
    fn near(f: &Polynomial, z: Complex64) -> Option<Self> {
        let leading_zeros = -z.norm().log2().clamp(LEAST_EXPONENT, 0.0);
        let bits = FIRST_PRECISION + leading_zeros as usize;
        let fixed = |part| to_fixed_point(part, bits as i32);
        let mut disc = Self::around(f, Complex::new(fixed(z.re), fixed(z.im)), bits)?;
        disc.radius += fixed(TOLERATED_ERROR * z.norm());
        Some(disc)
    }

    /// `None` where f′ is 0.
    fn around(f: &Polynomial, centre: Gaussian, bits: usize) -> Option<Self> {
        let series = taylor_series(f.coefficients(), &centre, bits);
        if series[1].is_zero() {
            return None;
        }
        let radius = f.degree() * modulus_at_most(&series[0]) / modulus_at_least(&series[1]) + 1;
        Some(Self {
            bits,
            centre,
            radius,
            series,
        })
    }

    /// A disc around the same root, with twice the bits. `None` past the limit, and where this one
    /// may hold several roots.
    fn refined(&self, f: &Polynomial) -> Option<Self> {
        let bits = 2 * self.bits;
        if bits > MAX_PRECISION || !self.holds_one_root() {
            return None;
        }
        let in_finer_units = |z: Gaussian| Complex::new(z.re << self.bits, z.im << self.bits);
        let (value, slope) = (&self.series[0], &self.series[1]);
        let step = in_finer_units(value * slope.conj()).unscale(slope.norm_sqr());
        let finer = Self::around(f, in_finer_units(self.centre.clone()) - &step, bits)?;
        let reach = step.norm_sqr().sqrt() + 1 + &finer.radius;
        (reach <= &self.radius << self.bits).then_some(finer)
    }

    /// Whether the linear term outweighs all others on the rim.
    fn holds_one_root(&self) -> bool {
        let others = modulus_at_most(&self.series[0]) + self.bound_on_terms(&self.series, 2);
        modulus_at_least(&self.series[1]) * &self.radius > others
    }

    /// `None` unless x lies on one side for every ω in the disc.
    fn is_outside_unit_circle(&self, x: &Element) -> Option<bool> {
        let series = taylor_series(&x.numerators(), &self.centre, self.bits);
        let one = x.denominator() << (self.bits * (x.degree() - 1));
        let variation = self.bound_on_terms(&series, 1);
        // Rounded down.
        let modulus = series[0].norm_sqr().sqrt();
        if &modulus - &variation > one {
            return Some(true);
        }
        (modulus + variation < one).then_some(false)
    }

    /// At least the modulus, anywhere in the disc, of the sum of the terms from this power up.
    fn bound_on_terms(&self, series: &[Gaussian], first_power: usize) -> BigInt {
        let terms = series.iter().zip(0u32..).skip(first_power);
        let bounds = terms.map(|(c, power)| modulus_at_most(c) * self.radius.pow(power));
        bounds.sum()
    }
}

/// The coefficients in t of f((centre + t)/2^bits), times the power of 2^bits that makes them
/// Gaussian integers.
fn taylor_series(f: &[BigInt], centre: &Gaussian, bits: usize) -> Vec<Gaussian> {
    let degree = f.len() - 1;
    let scaled = |power: usize| Gaussian::from(&f[power] << (bits * (degree - power)));
    let mut series: Vec<_> = (0..=degree).map(scaled).collect();
    for finished in 0..degree {
        for power in (finished..degree).rev() {
            series[power] = &series[power] + &series[power + 1] * centre;
        }
    }
    series
}

fn modulus_at_most(z: &Gaussian) -> BigInt {
    z.re.abs() + z.im.abs()
}

fn modulus_at_least(z: &Gaussian) -> BigInt {
    z.re.abs().max(z.im.abs())
}
