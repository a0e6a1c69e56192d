//! The ring Z[x]/f for a monic f, with one root ω of f singled out.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::Zero;

use super::{Element, Matrix, Polynomial};

/// The highest degree of a ring.
pub const MAX_DEGREE: usize = 32;

/// The most bits in a coefficient of a ring's polynomial.
const MAX_COEFFICIENT_BITS: u64 = 256;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RingError {
    #[error("{0} is constant: the polynomial must have degree 1 or more")]
    Constant(Polynomial),
    #[error("{0} is not monic, so its roots need not be algebraic integers")]
    NotMonic(Polynomial),
    #[error("{polynomial} is reducible: it has the factor {factor}")]
    Reducible {
        polynomial: Polynomial,
        factor: Polynomial,
    },
    #[error("degree {0} is past the limit of {MAX_DEGREE}")]
    Degree(usize),
    #[error("a coefficient is past the limit of {MAX_COEFFICIENT_BITS} bits")]
    Coefficient,
}

#[derive(Clone, Debug)]
pub struct Ring {
    polynomial: Polynomial,
    /// Which of the sorted roots is ω.
    root_index: usize,
    /// For each root, its powers 1, ω, ω², ….
    embeddings: OnceLock<Vec<(Complex64, Vec<Complex64>)>>,
}

impl Ring {
    /// Z[ω] for the root of an irreducible polynomial that is nearest to `near`; by default the root of greatest
    /// real part, then greatest imaginary part.
    pub fn new(polynomial: Polynomial, near: Option<Complex64>) -> Result<Self, RingError> {
        let ring = Self::quotient(polynomial)?;
        match ring
            .polynomial
            .factors()
            .into_iter()
            .find(|factor| *factor != ring.polynomial)
        {
            Some(factor) => Err(RingError::Reducible {
                polynomial: ring.polynomial,
                factor,
            }),
            None => Ok(ring.with_root_near(near)),
        }
    }

    /// Z[x]/f for any monic f. It need not be a domain.
    pub fn quotient(polynomial: Polynomial) -> Result<Self, RingError> {
        match polynomial.degree() {
            0 => Err(RingError::Constant(polynomial)),
            degree if degree > MAX_DEGREE => Err(RingError::Degree(degree)),
            _ if polynomial
                .coefficients()
                .iter()
                .any(|c| c.bits() > MAX_COEFFICIENT_BITS) =>
            {
                Err(RingError::Coefficient)
            }
            _ if !polynomial.is_monic() => Err(RingError::NotMonic(polynomial)),
            _ => Ok(Self {
                polynomial,
                root_index: 0,
                embeddings: OnceLock::new(),
            }),
        }
    }

    /// Z itself, with ω = 1.
    pub fn integers() -> Self {
        Self {
            polynomial: Polynomial::from_integers(&[-1, 1]),
            root_index: 0,
            embeddings: OnceLock::new(),
        }
    }

    pub fn with_root_near(mut self, near: Option<Complex64>) -> Self {
        if let Some(near) = near {
            let distance = |&index: &usize| (self.embeddings()[index].0 - near).norm();
            self.root_index = (0..self.degree())
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .unwrap_or(0);
        }
        self
    }

    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    pub fn degree(&self) -> usize {
        self.polynomial.degree()
    }

    pub fn root_index(&self) -> usize {
        self.root_index
    }

    /// The value of ω.
    pub fn root(&self) -> Complex64 {
        self.embeddings()[self.root_index].0
    }

    /// ω as `-0.500000+0.866025i`, with more decimals where six would not tell it from another root.
    pub fn root_spelling(&self) -> String {
        let root = self.root();
        let others = self
            .embeddings()
            .iter()
            .enumerate()
            .filter(|(index, _)| *index != self.root_index);
        let gap = others
            .map(|(_, (other, _))| (other - root).norm())
            .fold(1.0, f64::min);
        let decimals = (1.0 - gap.log10()).ceil().clamp(6.0, 100.0) as usize;
        let tidy = |part: f64| {
            if part.abs() < 0.5 * 0.1f64.powi(decimals as i32) {
                0.0
            } else {
                part
            }
        };
        format!("{:.decimals$}{:+.decimals$}i", tidy(root.re), tidy(root.im))
    }

    fn embeddings(&self) -> &[(Complex64, Vec<Complex64>)] {
        let powers = |root: Complex64| {
            (
                root,
                (0..self.degree())
                    .map(|power| root.powu(power as u32))
                    .collect(),
            )
        };
        self.embeddings
            .get_or_init(|| self.polynomial.roots().into_iter().map(powers).collect())
    }

    /// x as a complex number.
    pub fn value(&self, x: &Element) -> Complex64 {
        x.weighted(&self.embeddings()[self.root_index].1)
    }

    /// The images of x under all embeddings, in the order of the sorted roots.
    pub fn conjugates<'a>(&'a self, x: &'a Element) -> impl Iterator<Item = Complex64> + 'a {
        self.embeddings()
            .iter()
            .map(|(_, powers)| x.weighted(powers))
    }

    /// The paper's β-norm: the root of the sum of |σ(x)|² over all embeddings σ.
    pub fn beta_norm(&self, x: &Element) -> f64 {
        self.conjugates(x)
            .map(|conjugate| conjugate.norm_sqr())
            .sum::<f64>()
            .sqrt()
    }

    pub fn integer(&self, n: i64) -> Element {
        Element::checked(self.degree(), |i| Some(if i == 0 { n } else { 0 }))
            .unwrap_or_else(|| Element::from_small(&[n]))
    }

    pub fn zero(&self) -> Element {
        self.integer(0)
    }

    pub fn omega(&self) -> Element {
        self.reduce(&Polynomial::from_integers(&[0, 1]))
    }

    /// The element f(ω).
    pub fn reduce(&self, f: &Polynomial) -> Element {
        let mut coordinates = f.divide(&self.polynomial).1.coefficients().to_vec();
        coordinates.resize(self.degree(), BigInt::zero());
        Element::from_big(coordinates)
    }

    /// Multiplication by x as a matrix: the fast way to multiply many elements by one.
    pub fn multiplier(&self, x: &Element) -> Matrix {
        let times_omega = |column: &Vec<BigInt>| {
            let (top, relation) = (&column[self.degree() - 1], self.polynomial.coefficients());
            let shifted = std::iter::once(BigInt::zero()).chain(column.iter().cloned());
            Some(
                shifted
                    .zip(&relation[..self.degree()])
                    .map(|(c, r)| c - top * r)
                    .collect(),
            )
        };
        Matrix::from_columns(
            &std::iter::successors(Some(x.big()), times_omega)
                .take(self.degree())
                .collect::<Vec<_>>(),
        )
    }

    pub fn multiply(&self, x: &Element, y: &Element) -> Element {
        self.reduce(&Polynomial::new(x.big()).times(&Polynomial::new(y.big())))
    }

    pub fn power(&self, x: &Element, exponent: usize) -> Element {
        let multiplier = self.multiplier(x);
        (0..exponent).fold(self.integer(1), |power, _| multiplier.apply(&power))
    }

    /// The minimal polynomial of x, where the ring is a domain.
    pub fn minimal_polynomial(&self, x: &Element) -> Polynomial {
        self.multiplier(x).characteristic().0.square_free()
    }
}
