//! Factoring monic polynomials over Z by Zassenhaus's method: factor modulo a small prime, lift the factors past
//! Mignotte's bound, and try their products.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Polynomial;

impl Polynomial {
    /// The distinct monic irreducible factors of a monic polynomial, lowest degree first.
    pub fn factors(&self) -> Vec<Polynomial> {
        if self.degree() == 2
            && !is_square(&(self.coefficient(1).pow(2u8) - 4 * self.coefficient(0)))
        {
            return vec![self.clone()];
        }
        let polynomial = self.square_free();
        if polynomial.degree() < 2 {
            return vec![polynomial];
        }
        let field = Field::keeping_square_free(&polynomial);
        let (lifted, modulus) = lift(&polynomial, &field, field.factors(&polynomial));
        let mut factors = recombine(polynomial, lifted, &modulus);
        factors.sort_by_key(|factor| (factor.degree(), factor.clone()));
        factors
    }
}

fn is_square(n: &BigInt) -> bool {
    !n.is_negative() && n.sqrt().pow(2u8) == *n
}

/// Polynomials modulo an odd prime.
struct Field {
    prime: BigInt,
}

impl Field {
    fn keeping_square_free(polynomial: &Polynomial) -> Self {
        let mut candidate = 3u64;
        loop {
            let field = Self {
                prime: candidate.into(),
            };
            let is_prime =
                (2..=candidate.isqrt()).all(|divisor| !candidate.is_multiple_of(divisor));
            if is_prime && field.gcd(polynomial, &polynomial.derivative()).degree() == 0 {
                return field;
            }
            candidate += 2;
        }
    }

    fn reduce(&self, f: &Polynomial) -> Polynomial {
        Polynomial::new(
            f.coefficients()
                .iter()
                .map(|c| c.mod_floor(&self.prime))
                .collect(),
        )
    }

    fn remainder(&self, f: &Polynomial, monic: &Polynomial) -> Polynomial {
        self.reduce(&f.divide(monic).1)
    }

    fn quotient(&self, f: &Polynomial, monic: &Polynomial) -> Polynomial {
        self.reduce(&f.divide(monic).0)
    }

    fn gcd(&self, monic: &Polynomial, other: &Polynomial) -> Polynomial {
        let (mut common, mut rest) = (self.reduce(monic), self.reduce(other));
        while !rest.is_zero() {
            let divisor =
                self.reduce(&rest.scaled(&rest.leading().modpow(&(&self.prime - 2), &self.prime)));
            rest = self.remainder(&common, &divisor);
            common = divisor;
        }
        common
    }

    fn power(&self, f: &Polynomial, exponent: &BigInt, monic: &Polynomial) -> Polynomial {
        (0..exponent.bits())
            .rev()
            .fold(Polynomial::from_integers(&[1]), |power, bit| {
                let square = self.remainder(&power.times(&power), monic);
                if exponent.bit(bit) {
                    self.remainder(&square.times(f), monic)
                } else {
                    square
                }
            })
    }

    /// Splits by degree first, then within each degree as Cantor and Zassenhaus do.
    fn factors(&self, square_free: &Polynomial) -> Vec<Polynomial> {
        let x = Polynomial::from_integers(&[0, 1]);
        let (mut rest, mut frobenius, mut factors) =
            (self.reduce(square_free), x.clone(), Vec::new());
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let mut degree = 1;
        while 2 * degree <= rest.degree() {
            frobenius = self.power(&frobenius, &self.prime, &rest);
            let part = self.gcd(&rest, &frobenius.minus(&x));
            rest = self.quotient(&rest, &part);
            self.split(part, degree, &mut random, &mut factors);
            degree += 1;
        }
        factors.extend((rest.degree() > 0).then_some(rest));
        factors
    }

    fn split(
        &self,
        product: Polynomial,
        degree: usize,
        random: &mut ChaCha8Rng,
        factors: &mut Vec<Polynomial>,
    ) {
        if product.degree() <= degree {
            return factors.extend((product.degree() > 0).then_some(product));
        }
        let half_order = (Pow::pow(&self.prime, degree) - 1) / 2;
        loop {
            let probe = Polynomial::new(
                (0..product.degree())
                    .map(|_| random.random::<u32>().into())
                    .collect(),
            );
            let character = self.power(&probe, &half_order, &product);
            let part = self.gcd(&product, &character.minus(&Polynomial::from_integers(&[1])));
            if (1..product.degree()).contains(&part.degree()) {
                self.split(self.quotient(&product, &part), degree, random, factors);
                return self.split(part, degree, random, factors);
            }
        }
    }
}

fn product<'a>(factors: impl Iterator<Item = &'a Polynomial>) -> Polynomial {
    factors.fold(Polynomial::from_integers(&[1]), |product, factor| {
        product.times(factor)
    })
}

/// Hensel lifting, one power of the prime at a time.
fn lift(
    polynomial: &Polynomial,
    field: &Field,
    factors: Vec<Polynomial>,
) -> (Vec<Polynomial>, BigInt) {
    let bound = polynomial
        .coefficients()
        .iter()
        .map(Signed::abs)
        .sum::<BigInt>()
        << (polynomial.degree() + 1);
    let inverse_of_cofactor = |factor: &Polynomial| {
        field.power(
            &field.quotient(polynomial, factor),
            &(Pow::pow(&field.prime, factor.degree()) - 2),
            factor,
        )
    };
    let inverses: Vec<_> = factors.iter().map(inverse_of_cofactor).collect();
    let (mut lifted, mut modulus) = (factors.clone(), field.prime.clone());
    while modulus <= bound {
        let error = polynomial.minus(&product(lifted.iter()));
        let error = field.reduce(&Polynomial::new(
            error.coefficients().iter().map(|c| c / &modulus).collect(),
        ));
        for ((lifted, factor), inverse) in lifted.iter_mut().zip(&factors).zip(&inverses) {
            *lifted = lifted.plus(
                &field
                    .remainder(&error.times(inverse), factor)
                    .scaled(&modulus),
            );
        }
        modulus *= &field.prime;
    }
    (lifted, modulus)
}

fn recombine(
    mut rest: Polynomial,
    mut lifted: Vec<Polynomial>,
    modulus: &BigInt,
) -> Vec<Polynomial> {
    let (mut factors, mut size) = (Vec::new(), 1);
    while 2 * size <= lifted.len() {
        let mut chosen = Vec::new();
        match true_factor(&rest, &lifted, modulus, size, &mut chosen) {
            Some(factor) => {
                rest = rest.divide(&factor).0;
                factors.push(factor);
                for &index in chosen.iter().rev() {
                    lifted.remove(index);
                }
            }
            None => size += 1,
        }
    }
    factors.push(rest);
    factors
}

/// Extends `chosen` to `size` lifted factors whose product divides `target` over Z.
fn true_factor(
    target: &Polynomial,
    lifted: &[Polynomial],
    modulus: &BigInt,
    size: usize,
    chosen: &mut Vec<usize>,
) -> Option<Polynomial> {
    if chosen.len() == size {
        let half: BigInt = modulus / 2;
        let centred = |c: &BigInt| (c + &half).mod_floor(modulus) - &half;
        // The constant term rules out nearly every subset, and costs one product of integers.
        let constant = centred(
            &chosen
                .iter()
                .fold(BigInt::one(), |c, &i| c * lifted[i].coefficient(0)),
        );
        if !constant.is_zero() && !target.coefficient(0).is_multiple_of(&constant) {
            return None;
        }
        let candidate = product(chosen.iter().map(|&i| &lifted[i]));
        let candidate = Polynomial::new(candidate.coefficients().iter().map(centred).collect());
        return target.divide(&candidate).1.is_zero().then_some(candidate);
    }
    (chosen.last().map_or(0, |last| last + 1)..lifted.len()).find_map(|index| {
        chosen.push(index);
        let found = true_factor(target, lifted, modulus, size, chosen);
        if found.is_none() {
            chosen.pop();
        }
        found
    })
}
