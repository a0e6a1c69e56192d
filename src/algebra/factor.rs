//! Factoring monic polynomials over Z, by Zassenhaus's method.
//!
//! The square-free part f is factored modulo a small prime p, and Hensel's lemma lifts those
//! factors to a power of p. A factor over Z is congruent to the product of some of the lifted ones.
//! By Mignotte's bound, its coefficients are at most 2^degree times the sum of the sizes of f's. So
//! once the power of p is past twice that, the factor is that product with its coefficients taken
//! nearest to 0. Subsets are tried by rising size, so each factor found is irreducible.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::polynomial::Polynomial;
use super::prime_field::PrimeField;

impl Polynomial {
    /// The distinct monic irreducible factors of a monic polynomial, lowest degree first.
    pub fn factors(&self) -> Vec<Polynomial> {
        // A sweep asks mostly about quadratics, for which the discriminant decides.
        if self.degree() == 2 && !is_square(&self.quadratic_discriminant()) {
            return vec![self.clone()];
        }
        let square_free = self.square_free();
        if square_free.degree() < 2 {
            return vec![square_free];
        }
        let mut factors = LiftedFactors::of(&square_free).recombine(square_free);
        factors.sort_by_key(|factor| (factor.degree(), factor.clone()));
        factors
    }
}

fn is_square(n: &BigInt) -> bool {
    !n.is_negative() && n.sqrt().pow(2) == *n
}

/// The factors of a polynomial modulo a power of a prime.
struct LiftedFactors {
    factors: Vec<Polynomial>,
    modulus: BigInt,
}

impl LiftedFactors {
    /// Lifts by one power of the prime at a time. If f − ∏g is e times the modulus, then adding the
    /// modulus times (e·(f/g)⁻¹ mod g) to each factor g cancels e modulo the prime.
    fn of(f: &Polynomial) -> Self {
        let field = PrimeField::keeping_square_free(f);
        let small_factors = field.factors(f);
        let inverse_of_cofactor = |g| field.inverse(&field.quotient(f, g), g);
        let inverses: Vec<_> = small_factors.iter().map(inverse_of_cofactor).collect();
        let size: BigInt = f.coefficients().iter().map(Signed::abs).sum();
        let bound = size << (f.degree() + 1);

        let mut factors = small_factors.clone();
        let mut modulus = field.prime().clone();
        while modulus <= bound {
            let difference = f.minus(&Polynomial::product(&factors));
            let error = field.reduce(&difference.map_coefficients(|c| c / &modulus));
            for (k, factor) in factors.iter_mut().enumerate() {
                let correction = field.remainder(&error.times(&inverses[k]), &small_factors[k]);
                *factor = factor.plus(&correction.scaled(&modulus));
            }
            modulus *= field.prime();
        }
        Self { factors, modulus }
    }

    /// The factors over Z of the polynomial that was lifted.
    fn recombine(mut self, mut rest: Polynomial) -> Vec<Polynomial> {
        let mut found = Vec::new();
        let mut size = 1;
        // If the rest splits, one part takes at most half of the lifted factors.
        while 2 * size <= self.factors.len() {
            let mut chosen = Vec::new();
            let Some(factor) = self.find_divisor(&rest, size, &mut chosen) else {
                size += 1;
                continue;
            };
            rest = rest.quotient(&factor);
            found.push(factor);
            for &index in chosen.iter().rev() {
                self.factors.remove(index);
            }
        }
        found.push(rest);
        found
    }

    /// Extends `chosen`, in rising order, to `size` factors whose product divides `target` over Z.
    fn find_divisor(
        &self,
        target: &Polynomial,
        size: usize,
        chosen: &mut Vec<usize>,
    ) -> Option<Polynomial> {
        if chosen.len() == size {
            return self.product_if_divisor(target, chosen);
        }
        let first = chosen.last().map_or(0, |last| last + 1);
        for index in first..self.factors.len() {
            chosen.push(index);
            if let Some(divisor) = self.find_divisor(target, size, chosen) {
                return Some(divisor);
            }
            chosen.pop();
        }
        None
    }

    fn product_if_divisor(&self, target: &Polynomial, chosen: &[usize]) -> Option<Polynomial> {
        let half: BigInt = &self.modulus / 2;
        let nearest_to_zero = |c: &BigInt| (c + &half).mod_floor(&self.modulus) - &half;
        let factors = || chosen.iter().map(|&index| &self.factors[index]);
        // The constant term rules out nearly every subset, and costs one product of integers.
        let constant = nearest_to_zero(&factors().map(|g| g.coefficient(0)).product());
        if !constant.is_zero() && !target.coefficient(0).is_multiple_of(&constant) {
            return None;
        }
        let product = Polynomial::product(factors()).map_coefficients(nearest_to_zero);
        target.remainder(&product).is_zero().then_some(product)
    }
}
