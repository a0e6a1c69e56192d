//! Where the roots of a polynomial lie: exact tests, and floating-point values for ranking and display.

use std::f64::consts::TAU;

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::Polynomial;

impl Polynomial {
    /// Whether every root has modulus above 1, by the Schur–Cohn test.
    pub fn is_expanding(&self) -> bool {
        let mut f = self.clone();
        while f.degree() > 0 {
            let (constant, leading) = (f.coefficient(0), f.leading());
            if constant.abs() <= leading.abs() {
                return false;
            }
            let reversed = Polynomial::new(f.coefficients().iter().rev().cloned().collect());
            f = f
                .scaled(&constant)
                .minus(&reversed.scaled(&leading))
                .primitive();
        }
        !f.is_zero()
    }

    /// Whether a square-free polynomial has a root in (0, ∞), by Sturm's theorem.
    pub fn has_positive_root(&self) -> bool {
        let chain = self.sturm_chain();
        sign_changes(&chain, |f| f.coefficient(0)) > sign_changes(&chain, Polynomial::leading)
    }

    fn real_root_count(&self) -> usize {
        let chain = self.sturm_chain();
        let far_left = |f: &Polynomial| {
            if f.degree() % 2 == 1 {
                -f.leading()
            } else {
                f.leading()
            }
        };
        sign_changes(&chain, far_left) - sign_changes(&chain, Polynomial::leading)
    }

    fn sturm_chain(&self) -> Vec<Polynomial> {
        let (mut chain, mut next) = (vec![self.clone()], self.derivative());
        while !next.is_zero() {
            let following = chain[chain.len() - 1]
                .signed_remainder(&next)
                .scaled(&BigInt::from(-1));
            chain.push(std::mem::replace(&mut next, following));
        }
        chain
    }

    /// The roots of a monic polynomial, by falling real part and then falling imaginary part.
    /// Real roots have imaginary part exactly 0.
    pub fn roots(&self) -> Vec<Complex64> {
        let c: Vec<f64> = self.coefficients().iter().map(to_float).collect();
        let mut roots = match self.degree() {
            0 => Vec::new(),
            1 => vec![Complex64::from(0.0 - c[0])],
            2 => quadratic_roots(
                c[1],
                c[0],
                to_float(&(self.coefficient(1).pow(2) - 4 * self.coefficient(0))),
            ),
            _ => {
                let mut roots = aberth(circle(&c), |z| logarithmic_derivative(&c, z));
                if roots.iter().any(|&root| is_blurred(&c, root)) {
                    roots = aberth(roots, |z| self.exact_logarithmic_derivative(z));
                }
                roots.sort_by(|a, b| {
                    (a.im.abs() / a.norm().max(1.0)).total_cmp(&(b.im.abs() / b.norm().max(1.0)))
                });
                roots
                    .iter_mut()
                    .take(self.real_root_count())
                    .for_each(|root| root.im = 0.0);
                roots
            }
        };
        sort_falling(&mut roots, |root| *root);
        roots
    }

    /// f′(z)/f(z), rounded only at the end. With z = w/2^shift, both are worked out on Gaussian integers.
    fn exact_logarithmic_derivative(&self, z: Complex64) -> Complex64 {
        let shift = (60 - z.norm().log2().max(-200.0) as i32).max(0);
        let whole = |part: f64| BigInt::from_f64(part * 2f64.powi(shift)).unwrap_or_default();
        let w = Complex::new(whole(z.re), whole(z.im));
        let (mut value, mut slope) = (Complex::<BigInt>::zero(), Complex::<BigInt>::zero());
        for (steps, coefficient) in self.coefficients().iter().rev().enumerate() {
            slope = slope * &w + &value;
            value = value * &w + (coefficient << (steps * shift as usize));
        }
        let (above, below) = (slope * value.conj(), value.norm_sqr());
        if below.is_zero() {
            return Complex64::from(f64::INFINITY);
        }
        let ratio = |part: BigInt| {
            BigRational::new_raw(part << shift, below.clone())
                .to_f64()
                .unwrap_or(f64::NAN)
        };
        Complex64::new(ratio(above.re), ratio(above.im))
    }
}

/// Sorts by falling real part, and by falling imaginary part where real parts differ only by rounding.
pub fn sort_falling<T>(items: &mut [T], value: impl Fn(&T) -> Complex64) {
    items.sort_by(|a, b| value(b).re.total_cmp(&value(a).re));
    let tied = |a: &T, b: &T| (value(a).re - value(b).re).abs() <= 1e-11 * value(a).norm();
    for run in items.chunk_by_mut(tied) {
        run.sort_by(|a, b| value(b).im.total_cmp(&value(a).im));
    }
}

pub(super) fn to_float(n: &BigInt) -> f64 {
    n.to_f64().unwrap_or(f64::NAN)
}

fn sign_changes(chain: &[Polynomial], value: impl Fn(&Polynomial) -> BigInt) -> usize {
    let signs: Vec<bool> = chain
        .iter()
        .map(value)
        .filter(|v| !v.is_zero())
        .map(|v| v.is_positive())
        .collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

fn quadratic_roots(p: f64, q: f64, discriminant: f64) -> Vec<Complex64> {
    let half_gap = discriminant.abs().sqrt() / 2.0;
    if discriminant <= 0.0 {
        return vec![
            Complex64::new(0.0 - p / 2.0, half_gap),
            Complex64::new(0.0 - p / 2.0, -half_gap),
        ];
    }
    // The smaller root comes from the product, since the difference would cancel.
    let larger = -(p / 2.0 + half_gap.copysign(p));
    vec![larger.into(), (q / larger).into()]
}

/// Points on a circle that is about as large as the largest root.
fn circle(coefficients: &[f64]) -> Vec<Complex64> {
    let degree = coefficients.len() - 1;
    let radius = (0..degree)
        .map(|i| coefficients[i].abs().powf(1.0 / (degree - i) as f64))
        .fold(1.0, f64::max);
    let start = |k: usize| Complex64::from_polar(radius, 0.4 + TAU * k as f64 / degree as f64);
    (0..degree).map(start).collect()
}

/// Whether rounding in f(z) can move this root in its thirteenth digit, as it does where roots lie close together.
fn is_blurred(coefficients: &[f64], root: Complex64) -> bool {
    let terms = || {
        coefficients
            .iter()
            .zip(0u32..)
            .map(|(c, power)| (root.powu(power) * c, f64::from(power)))
    };
    let noise = f64::EPSILON * terms().map(|(term, _)| term.norm()).sum::<f64>();
    let slope: Complex64 = terms().map(|(term, power)| term * power).sum();
    !noise.is_finite() || noise > 1e-13 * slope.norm()
}

/// Aberth's simultaneous iteration.
fn aberth(
    mut roots: Vec<Complex64>,
    logarithmic_derivative: impl Fn(Complex64) -> Complex64,
) -> Vec<Complex64> {
    let degree = roots.len();
    for _ in 0..1000 {
        let mut largest_move: f64 = 0.0;
        for k in 0..degree {
            let z = roots[k];
            let repulsion: Complex64 = (0..degree)
                .filter(|&j| j != k)
                .map(|j| (z - roots[j]).finv())
                .sum();
            let step = (logarithmic_derivative(z) - repulsion).finv();
            if step.is_finite() {
                roots[k] -= step;
                largest_move = largest_move.max(step.norm() / z.norm());
            }
        }
        if largest_move < 1e-14 {
            break;
        }
    }
    roots
}

/// f′(z)/f(z). Outside the unit circle it goes through the reversed polynomial, which cannot overflow.
fn logarithmic_derivative(coefficients: &[f64], z: Complex64) -> Complex64 {
    let horner = |highest_first: &mut dyn Iterator<Item = &f64>, z: Complex64| {
        let zero = Complex64::zero();
        let (value, slope) = highest_first.fold((zero, zero), |(value, slope), c| {
            (value * z + c, slope * z + value)
        });
        slope.fdiv(value)
    };
    if z.norm() <= 1.0 {
        return horner(&mut coefficients.iter().rev(), z);
    }
    let inverse = z.finv();
    inverse
        * ((coefficients.len() - 1) as f64 - inverse * horner(&mut coefficients.iter(), inverse))
}
