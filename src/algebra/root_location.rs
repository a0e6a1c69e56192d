//! Exact tests of where the roots of a polynomial lie.
//!
//! **Outside the unit circle**, by Schur and Cohn. Let f have the constant term a and the leading
//! coefficient b, and let f* be f with its coefficients reversed. If |a| ≤ |b|, the product of the
//! roots has modulus at most 1, and the answer is no. Otherwise a·f − b·f* has a lower degree. On
//! the circle |f*| = |f|, so it has f's roots there, and by Rouché's theorem as many as f inside.
//!
//! **On the real line**, by Sturm. Take the chain f, f′, …, in which each is the negated remainder
//! of the two before. For a square-free f, the number of roots in (s, t] is the number of changes
//! of sign along the chain at s, less that at t.
//!
//! **On the unit circle.** There 1/z is the complex conjugate of z, and so a root with it. An
//! irreducible f of degree 2 or more with such a root therefore equals f*, and its degree is even,
//! say 2h. Then f(x) = x^h·g(x + 1/x), and each root of g between −2 and 2 gives two on the circle.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::polynomial::Polynomial;

impl Polynomial {
    /// Whether every root has modulus above 1.
    pub fn is_expanding(&self) -> bool {
        let mut f = self.clone();
        while f.degree() > 0 {
            let constant = f.coefficient(0);
            let leading = f.leading();
            if constant.abs() <= leading.abs() {
                return false;
            }
            let lower = f.scaled(&constant).minus(&f.reversed().scaled(&leading));
            f = lower.primitive();
        }
        !f.is_zero()
    }

    /// How many roots of an irreducible polynomial have modulus 1.
    pub fn roots_on_unit_circle(&self) -> usize {
        if self.degree() == 1 {
            return usize::from(self.coefficient(0).abs() == self.leading().abs());
        }
        if self.degree() % 2 == 1 || *self != self.reversed() {
            return 0;
        }
        let chain = self.in_x_plus_inverse().sturm_chain();
        2 * (sign_changes(&chain, |g| g.at(-2)) - sign_changes(&chain, |g| g.at(2)))
    }

    /// The g with f(x) = x^h·g(x + 1/x), for an f of degree 2h that is its own reverse.
    fn in_x_plus_inverse(&self) -> Polynomial {
        let half = self.degree() / 2;
        let mut g = Polynomial::constant(self.coefficient(half));
        // x^k + x^−k as a polynomial in x + 1/x, for two neighbouring k.
        let mut lower = Polynomial::constant(2);
        let mut current = Polynomial::variable();
        for c in &self.coefficients()[half + 1..] {
            g = g.plus(&current.scaled(c));
            let higher = current.shifted(1).minus(&lower);
            lower = std::mem::replace(&mut current, higher);
        }
        g
    }

    /// Whether a square-free polynomial has a root in (0, ∞).
    pub fn has_positive_root(&self) -> bool {
        let chain = self.sturm_chain();
        sign_changes(&chain, |f| f.coefficient(0)) > sign_changes(&chain, Polynomial::leading)
    }

    pub(super) fn real_root_count(&self) -> usize {
        let chain = self.sturm_chain();
        sign_changes(&chain, sign_far_left) - sign_changes(&chain, Polynomial::leading)
    }

    fn sturm_chain(&self) -> Vec<Polynomial> {
        let mut chain = vec![self.clone()];
        let mut next = self.derivative();
        while !next.is_zero() {
            let remainder = chain[chain.len() - 1].signed_remainder(&next);
            chain.push(next);
            next = remainder.negated();
        }
        chain
    }
}

/// A number with the sign that f has towards −∞.
fn sign_far_left(f: &Polynomial) -> BigInt {
    if f.degree() % 2 == 1 {
        -f.leading()
    } else {
        f.leading()
    }
}

/// Values of 0 are passed over.
fn sign_changes(chain: &[Polynomial], value: impl Fn(&Polynomial) -> BigInt) -> usize {
    let values = chain.iter().map(value).filter(|value| !value.is_zero());
    let signs: Vec<bool> = values.map(|value| value.is_positive()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}
