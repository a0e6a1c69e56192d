//! Polynomials modulo an odd prime p, and their factors.
//!
//! x^(p^d) − x is the product of the monic irreducible polynomials whose degree divides d. So for
//! d = 1, 2, … in turn, its common divisor with what is left of a square-free f is the product of
//! f's factors of degree d. Cantor and Zassenhaus split such a product: for a random g, the power
//! g^((p^d − 1)/2) is 1 modulo about half of the factors. Chance decides only how long that takes.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Pow;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::polynomial::Polynomial;

pub struct PrimeField {
    prime: BigInt,
}

impl PrimeField {
    /// The least odd prime modulo which a monic square-free polynomial stays square-free. Only the
    /// divisors of its discriminant fail.
    pub fn keeping_square_free(f: &Polynomial) -> Self {
        let derivative = f.derivative();
        let primes = (3u64..).step_by(2).filter(|&n| is_prime(n));
        primes
            .map(|p| Self { prime: p.into() })
            .find(|field| field.gcd(f, &derivative).degree() == 0)
            .expect("the discriminant has finitely many divisors")
    }

    pub fn prime(&self) -> &BigInt {
        &self.prime
    }

    pub fn reduce(&self, f: &Polynomial) -> Polynomial {
        f.map_coefficients(|c| c.mod_floor(&self.prime))
    }

    pub fn remainder(&self, f: &Polynomial, monic: &Polynomial) -> Polynomial {
        self.reduce(&f.remainder(monic))
    }

    pub fn quotient(&self, f: &Polynomial, monic: &Polynomial) -> Polynomial {
        self.reduce(&f.quotient(monic))
    }

    /// The inverse of f modulo an irreducible polynomial. The remainders are a field of q elements,
    /// in which the inverse is the power q − 2.
    pub fn inverse(&self, f: &Polynomial, irreducible: &Polynomial) -> Polynomial {
        let field_size = Pow::pow(&self.prime, irreducible.degree());
        self.power(f, &(field_size - 2), irreducible)
    }

    fn made_monic(&self, f: &Polynomial) -> Polynomial {
        let inverse = f.leading().modpow(&(&self.prime - 2), &self.prime);
        self.reduce(&f.scaled(&inverse))
    }

    fn gcd(&self, monic: &Polynomial, other: &Polynomial) -> Polynomial {
        let mut common = self.reduce(monic);
        let mut rest = self.reduce(other);
        while !rest.is_zero() {
            let divisor = self.made_monic(&rest);
            rest = self.remainder(&common, &divisor);
            common = divisor;
        }
        common
    }

    /// f^exponent modulo `monic`.
    fn power(&self, f: &Polynomial, exponent: &BigInt, monic: &Polynomial) -> Polynomial {
        let mut power = Polynomial::constant(1);
        for bit in (0..exponent.bits()).rev() {
            power = self.remainder(&power.times(&power), monic);
            if exponent.bit(bit) {
                power = self.remainder(&power.times(f), monic);
            }
        }
        power
    }

    /// The monic irreducible factors of a monic polynomial that is square-free modulo the prime.
    pub fn factors(&self, square_free: &Polynomial) -> Vec<Polynomial> {
        let x = Polynomial::variable();
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let mut factors = Vec::new();
        let mut rest = self.reduce(square_free);
        // x^(p^degree), modulo the rest.
        let mut frobenius = x.clone();
        let mut degree = 1;
        while 2 * degree <= rest.degree() {
            frobenius = self.power(&frobenius, &self.prime, &rest);
            let part = self.gcd(&rest, &frobenius.minus(&x));
            if part.degree() > 0 {
                rest = self.quotient(&rest, &part);
                self.split(part, degree, &mut random, &mut factors);
            }
            degree += 1;
        }
        // The rest has no factor of up to half its degree.
        if rest.degree() > 0 {
            factors.push(rest);
        }
        factors
    }

    /// Adds the factors of a product of irreducible polynomials that all have this degree.
    fn split(
        &self,
        product: Polynomial,
        degree: usize,
        random: &mut ChaCha8Rng,
        factors: &mut Vec<Polynomial>,
    ) {
        if product.degree() == degree {
            factors.push(product);
            return;
        }
        let half_order = (Pow::pow(&self.prime, degree) - 1) / 2;
        let part = loop {
            let coefficients = (0..product.degree()).map(|_| random.random::<u32>().into());
            let probe = Polynomial::new(coefficients.collect());
            let character = self.power(&probe, &half_order, &product);
            let part = self.gcd(&product, &character.minus(&Polynomial::constant(1)));
            if (1..product.degree()).contains(&part.degree()) {
                break part;
            }
        };
        self.split(self.quotient(&product, &part), degree, random, factors);
        self.split(part, degree, random, factors);
    }
}

pub(super) fn is_prime(n: u64) -> bool {
    (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}
