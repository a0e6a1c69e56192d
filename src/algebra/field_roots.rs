//! The roots that a polynomial has in the field of a ring, by lattice reduction.
//!
//! Let the ring's polynomial F have degree n, and let x in Q(ω) be a root of a monic g. By
//! Lagrange's formula, F′(ω)·x is the value at ω of y(t) = Σ σ(x)·F(t)/(t − σ(ω)), summed over the
//! embeddings σ. The coefficients of y are algebraic integers in Q, and so integers. Those of each
//! quotient are at most the sum of the sizes of F's, which bounds y.
//!
//! Take a prime p modulo which F has a simple root, and g has only simple roots. Lift these to a
//! power P of p. Mapping ω to F's root a takes x to one of g's roots b, so y(a) = F′(a)·b modulo P.
//! The polynomials that vanish at a modulo P are a lattice, and y is a short vector in a known
//! class of it. For a large P it is the only one, and a reduced basis finds it.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::element::Element;
use super::own_ring::IntegralMultiple;
use super::polynomial::Polynomial;
use super::prime_field::is_prime;
use super::reduced_basis::ReducedBasis;
use super::ring::Ring;
use crate::budget::{Meter, Stop};

/// For each coordinate, P has this many bits more than the bound on y. That is nearly always
/// enough, and otherwise the bits are doubled.
const SPARE_BITS: u64 = 3;
/// The cost of one term of a polynomial modulo a small prime.
const STEPS_PER_TERM: usize = 20;

/// The roots of F and g modulo a prime. They are simple.
struct Residues {
    prime: u64,
    of_omega: u64,
    of_roots: Vec<u64>,
}

impl Ring {
    /// The roots in Q(ω) of a primitive irreducible f with a positive leading coefficient. The ring
    /// must be a domain.
    pub fn roots_in_field(&self, f: &Polynomial, meter: &mut Meter) -> Result<Vec<Element>, Stop> {
        let multiple = IntegralMultiple::of(f);
        let g = &multiple.polynomial;
        let residues = Residues::find(self.polynomial(), g, meter)?;
        if residues.of_roots.is_empty() {
            return Ok(Vec::new());
        }
        let bound = self.bound_on_numerators(g);
        let mut bits = self.degree() as u64 * (bound.bits() + SPARE_BITS);
        let (modulus, omega, lattice) = loop {
            // The reduction takes about this long, so a hopeless case ends before it starts.
            meter.tick((self.degree() * bits as usize).pow(2))?;
            let modulus = residues.power_of_prime(bits);
            let omega = lifted_root(self.polynomial(), residues.of_omega, &modulus);
            let lattice = ReducedBasis::of(self.vanishing_at(&omega, &modulus), meter)?;
            if lattice.separates(&bound) {
                break (modulus, omega, lattice);
            }
            bits *= 2;
        };

        let derivative = self.polynomial().derivative();
        let slope = value_modulo(&derivative, &omega, &modulus);
        let over_derivative = self.inverse(&self.reduce(&derivative));
        let over_derivative = over_derivative.expect("the ring is a domain");
        let mut roots = Vec::new();
        for &residue in &residues.of_roots {
            let mut class = vec![BigInt::zero(); self.degree()];
            class[0] = &slope * lifted_root(g, residue, &modulus);
            let numerator = Element::from_big(lattice.remainder(class));
            let x = self.multiply(&numerator, &over_derivative);
            if self.is_root(g, &x) {
                roots.push(x.divided(&multiple.factor));
            }
        }
        Ok(roots)
    }

    /// At least the Euclidean length of y. No root of g is above twice the greatest k-th root of
    /// the coefficient k places below the leading one.
    fn bound_on_numerators(&self, g: &Polynomial) -> BigInt {
        let falling = g.coefficients().iter().rev().zip(0u32..).skip(1);
        let radicals = falling.map(|(c, k)| c.abs().nth_root(k) + 1u8);
        let root_bound = 2 * radicals.max().unwrap_or_default();
        let coefficients = self.polynomial().coefficients();
        let size: BigInt = coefficients.iter().map(Signed::abs).sum();
        let degree = self.degree();
        root_bound * size * degree * (degree.isqrt() + 1)
    }

    /// A basis of the lattice: P, and t^k − a^k for each further power.
    fn vanishing_at(&self, a: &BigInt, modulus: &BigInt) -> Vec<Vec<BigInt>> {
        let mut basis = vec![vec![BigInt::zero(); self.degree()]; self.degree()];
        basis[0][0] = modulus.clone();
        for (power, vector) in basis.iter_mut().enumerate().skip(1) {
            vector[0] = -a.modpow(&power.into(), modulus);
            vector[power] = 1.into();
        }
        basis
    }

    fn is_root(&self, g: &Polynomial, x: &Element) -> bool {
        let mut value = self.zero();
        for c in g.coefficients().iter().rev() {
            value = &self.multiply(&value, x) + &self.integer(1).times(c);
        }
        value.is_zero()
    }
}

impl Residues {
    /// F has a root modulo infinitely many primes, and only the divisors of the two discriminants
    /// give repeated roots.
    fn find(of_ring: &Polynomial, g: &Polynomial, meter: &mut Meter) -> Result<Self, Stop> {
        let mut prime = 1;
        loop {
            prime += 1;
            if !is_prime(prime) {
                continue;
            }
            meter.tick(prime as usize * of_ring.degree() * STEPS_PER_TERM)?;
            if let Some([of_omega, ..]) = simple_roots(of_ring, prime).as_deref()
                && let Some(of_roots) = simple_roots(g, prime)
            {
                return Ok(Self {
                    prime,
                    of_omega: *of_omega,
                    of_roots,
                });
            }
        }
    }

    /// One with at least this many bits.
    fn power_of_prime(&self, bits: u64) -> BigInt {
        let exponent = bits.div_ceil(self.prime.ilog2().into());
        num_traits::pow(self.prime.into(), exponent as usize)
    }
}

/// The roots of f modulo a prime, unless one is repeated.
fn simple_roots(f: &Polynomial, prime: u64) -> Option<Vec<u64>> {
    let modulus = BigInt::from(prime);
    let f = f.map_coefficients(|c| c % prime);
    let vanishes = |f: &Polynomial, x: u64| value_modulo(f, &x.into(), &modulus).is_zero();
    let roots: Vec<u64> = (0..prime).filter(|&x| vanishes(&f, x)).collect();
    let derivative = f.derivative();
    let has_repeated = roots.iter().any(|&x| vanishes(&derivative, x));
    (!has_repeated).then_some(roots)
}

/// From a simple root modulo a prime to one modulo a power of it. Each of Newton's steps doubles
/// the power for which it is a root.
fn lifted_root(f: &Polynomial, residue: u64, modulus: &BigInt) -> BigInt {
    let derivative = f.derivative();
    let mut root = BigInt::from(residue);
    loop {
        let value = value_modulo(f, &root, modulus);
        if value.is_zero() {
            return root;
        }
        let over_slope = value_modulo(&derivative, &root, modulus).modinv(modulus);
        let step = value * over_slope.expect("the root is simple");
        root = (root - step).mod_floor(modulus);
    }
}

fn value_modulo(f: &Polynomial, x: &BigInt, modulus: &BigInt) -> BigInt {
    let mut value = BigInt::zero();
    for c in f.coefficients().iter().rev() {
        value = (value * x + c).mod_floor(modulus);
    }
    value
}
