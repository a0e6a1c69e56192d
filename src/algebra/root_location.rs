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
            let reversed = Polynomial::new(f.coefficients().iter().rev().cloned().collect());
            let lower = f.scaled(&constant).minus(&reversed.scaled(&leading));
            f = lower.primitive();
        }
        !f.is_zero()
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
