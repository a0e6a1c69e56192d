//! The roots of a polynomial in floating point. They rank candidates and are shown to people, and
//! no claim rests on them.
//!
//! Degrees 1 and 2 have formulas. Above that, Aberth's iteration moves all roots at once, each by
//! Newton's step for f divided by the other roots' factors, so that no two settle on one root.
//! Where roots lie close, rounding in f(z) limits the accuracy, and the iteration goes on with f
//! worked out exactly. Sturm's theorem says how many roots are real.
//!
//! Searches break ties by these values. So any change in the order of the operations here can
//! change which certificate a system gets.

use std::f64::consts::TAU;

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::float::{fraction_to_float, to_fixed_point, to_float};
use super::polynomial::Polynomial;

/// A guard against an iteration that never settles.
const MAX_ITERATIONS: usize = 1000;
/// The iteration ends when no root moves by this share of its modulus, which is near the precision
/// of a float.
const SETTLED: f64 = 1e-14;
/// The relative error that rounding in f(z) may cause in a root.
pub(super) const TOLERATED_ERROR: f64 = 1e-13;
/// Real parts that differ by less than this share of the modulus count as equal. It is well above
/// the tolerated error.
const TIE: f64 = 1e-11;
/// The angle of the first starting point. Points that lie symmetric about the real axis would stay
/// so.
const START_ANGLE: f64 = 0.4;
/// The bits kept of a point at which f is worked out exactly: a few more than a float has.
const POINT_BITS: i32 = 60;
/// Points are taken to be no smaller than 2 to this power, so that 0 has a scale too.
const LEAST_EXPONENT: f64 = -200.0;

impl Polynomial {
    /// The roots, by falling real part and then falling imaginary part. Real roots have imaginary
    /// part exactly 0.
    pub fn roots(&self) -> Vec<Complex64> {
        let leading = self.leading();
        let monic = self.coefficients().iter().map(|c| ratio(c, &leading));
        let c: Vec<f64> = monic.collect();
        let mut roots = match self.degree() {
            0 => Vec::new(),
            // Unlike −x, 0 − x is never −0.
            1 => vec![Complex64::from(0.0 - c[0])],
            2 => {
                let discriminant = ratio(&self.quadratic_discriminant(), &leading.pow(2));
                quadratic_roots(c[1], c[0], discriminant)
            }
            _ => self.roots_by_iteration(&c),
        };
        sort_falling(&mut roots, |root| *root);
        roots
    }

    fn roots_by_iteration(&self, coefficients: &[f64]) -> Vec<Complex64> {
        let mut roots = starting_points(coefficients);
        aberth(&mut roots, |z| logarithmic_derivative(coefficients, z));
        if roots.iter().any(|&z| is_ill_conditioned(coefficients, z)) {
            aberth(&mut roots, |z| self.exact_logarithmic_derivative(z));
        }
        // The real roots are those nearest to the real axis.
        let height = |z: &Complex64| z.im.abs() / z.norm().max(1.0);
        roots.sort_by(|a, b| height(a).total_cmp(&height(b)));
        for root in &mut roots[..self.real_root_count()] {
            root.im = 0.0;
        }
        roots
    }

    /// f′(z)/f(z), rounded only at the end. With z = w/2^shift, both are worked out on Gaussian
    /// integers.
    fn exact_logarithmic_derivative(&self, z: Complex64) -> Complex64 {
        let exponent = z.norm().log2().max(LEAST_EXPONENT) as i32;
        let shift = (POINT_BITS - exponent).max(0);
        let w = Complex::new(to_fixed_point(z.re, shift), to_fixed_point(z.im, shift));
        let mut value = Complex::<BigInt>::zero();
        let mut slope = Complex::<BigInt>::zero();
        for (steps, coefficient) in self.coefficients().iter().rev().enumerate() {
            slope = slope * &w + &value;
            value = value * &w + (coefficient << (steps * shift as usize));
        }
        let numerator = slope * value.conj();
        let denominator = value.norm_sqr();
        if denominator.is_zero() {
            return Complex64::from(f64::INFINITY);
        }
        let divided = |part: BigInt| {
            fraction_to_float(&BigRational::new_raw(part << shift, denominator.clone()))
        };
        Complex64::new(divided(numerator.re), divided(numerator.im))
    }
}

/// Sorts by falling real part, and by falling imaginary part where real parts differ only by
/// rounding.
pub fn sort_falling<T>(items: &mut [T], value: impl Fn(&T) -> Complex64) {
    items.sort_by(|a, b| value(b).re.total_cmp(&value(a).re));
    let are_tied = |a: &T, b: &T| (value(a).re - value(b).re).abs() <= TIE * value(a).norm();
    for run in items.chunk_by_mut(are_tied) {
        run.sort_by(|a, b| value(b).im.total_cmp(&value(a).im));
    }
}

fn ratio(numerator: &BigInt, denominator: &BigInt) -> f64 {
    if denominator.is_one() {
        return to_float(numerator);
    }
    fraction_to_float(&BigRational::new(numerator.clone(), denominator.clone()))
}

/// The roots of x² + px + q.
fn quadratic_roots(p: f64, q: f64, discriminant: f64) -> Vec<Complex64> {
    let half_gap = discriminant.abs().sqrt() / 2.0;
    if discriminant <= 0.0 {
        let upper = Complex64::new(0.0 - p / 2.0, half_gap);
        return vec![upper, upper.conj()];
    }
    // The smaller root comes from the product, since the difference would cancel.
    let larger = -(p / 2.0 + half_gap.copysign(p));
    vec![larger.into(), (q / larger).into()]
}

/// Points on a circle that is about as large as the largest root.
fn starting_points(coefficients: &[f64]) -> Vec<Complex64> {
    let degree = coefficients.len() - 1;
    let mut radius: f64 = 1.0;
    for (power, c) in coefficients[..degree].iter().enumerate() {
        radius = radius.max(c.abs().powf(1.0 / (degree - power) as f64));
    }
    let angles = (0..degree).map(|k| START_ANGLE + TAU * k as f64 / degree as f64);
    let point = |angle| Complex64::from_polar(radius, angle);
    angles.map(point).collect()
}

/// Whether rounding in f(z) can move this root by more than is tolerated.
fn is_ill_conditioned(coefficients: &[f64], root: Complex64) -> bool {
    let mut size_of_terms = 0.0;
    // z·f′(z), by which an error in f(z) is divided to give the relative error in z.
    let mut slope = Complex64::zero();
    for (c, power) in coefficients.iter().zip(0u32..) {
        let term = root.powu(power) * c;
        size_of_terms += term.norm();
        slope += term * f64::from(power);
    }
    let noise = f64::EPSILON * size_of_terms;
    !noise.is_finite() || noise > TOLERATED_ERROR * slope.norm()
}

fn aberth(roots: &mut [Complex64], logarithmic_derivative: impl Fn(Complex64) -> Complex64) {
    for _ in 0..MAX_ITERATIONS {
        let mut largest_move: f64 = 0.0;
        for k in 0..roots.len() {
            let z = roots[k];
            let others = (0..roots.len()).filter(|&j| j != k);
            let of_others: Complex64 = others.map(|j| (z - roots[j]).finv()).sum();
            let step = (logarithmic_derivative(z) - of_others).finv();
            if step.is_finite() {
                roots[k] -= step;
                largest_move = largest_move.max(step.norm() / z.norm());
            }
        }
        if largest_move < SETTLED {
            break;
        }
    }
}

/// f′(z)/f(z). Outside the unit circle it goes through the reversed polynomial at 1/z, which cannot
/// overflow.
fn logarithmic_derivative(coefficients: &[f64], z: Complex64) -> Complex64 {
    if z.norm() <= 1.0 {
        return slope_over_value(coefficients.iter().rev(), z);
    }
    let degree = (coefficients.len() - 1) as f64;
    let inverse = z.finv();
    inverse * (degree - inverse * slope_over_value(coefficients.iter(), inverse))
}

/// By Horner's rule.
fn slope_over_value<'a>(highest_first: impl Iterator<Item = &'a f64>, z: Complex64) -> Complex64 {
    let mut value = Complex64::zero();
    let mut slope = Complex64::zero();
    for c in highest_first {
        slope = slope * z + value;
        value = value * z + c;
    }
    slope.fdiv(value)
}
