//! The ring Z[x]/f for a monic f, with one root ω of f singled out.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::Zero;

use super::element::Element;
use super::matrix::Matrix;
use super::polynomial::Polynomial;

/// The highest degree of a ring. With the next limit, it keeps factoring quick.
pub const MAX_DEGREE: usize = 32;

/// The most bits in a coefficient of a ring's polynomial. Its roots then fit a float.
const MAX_COEFFICIENT_BITS: u64 = 256;

/// The decimals in the spelling of a root. Results are written with the fewest unless two roots lie
/// close, and the most is reached where two roots round to one float.
const FEWEST_DECIMALS: f64 = 6.0;
const MOST_DECIMALS: f64 = 100.0;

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
    #[error(
        "its ring is that of {0} times the root, whose polynomial has a coefficient past the limit \
         of {MAX_COEFFICIENT_BITS} bits"
    )]
    CoefficientOfMultiple(BigInt),
}

#[derive(Clone, Debug)]
pub struct Ring {
    polynomial: Polynomial,
    /// Which of the sorted roots is ω.
    root_index: usize,
    /// Every result of a sweep has it, so it is worked out once.
    root_spelling: OnceLock<String>,
    /// One for each of the sorted roots. They are found when first asked for.
    embeddings: OnceLock<Vec<Embedding>>,
}

/// The map into C that takes ω to one root.
#[derive(Clone, Debug)]
struct Embedding {
    root: Complex64,
    /// The images of 1, ω, ω², ….
    powers: Vec<Complex64>,
}

/// Whether the degree and the coefficients are within the limits of a ring.
pub(super) fn check_size(polynomial: &Polynomial) -> Result<(), RingError> {
    let degree = polynomial.degree();
    if degree == 0 {
        return Err(RingError::Constant(polynomial.clone()));
    }
    if degree > MAX_DEGREE {
        return Err(RingError::Degree(degree));
    }
    let is_too_large = |c: &BigInt| c.bits() > MAX_COEFFICIENT_BITS;
    if polynomial.coefficients().iter().any(is_too_large) {
        return Err(RingError::Coefficient);
    }
    Ok(())
}

impl Ring {
    /// Z[ω] for the root of an irreducible polynomial that is nearest to `near`. By default it is
    /// the root of greatest real part, then greatest imaginary part.
    pub fn new(polynomial: Polynomial, near: Option<Complex64>) -> Result<Self, RingError> {
        let ring = Self::quotient(polynomial)?;
        let mut factors = ring.polynomial.factors().into_iter();
        match factors.find(|factor| *factor != ring.polynomial) {
            Some(factor) => Err(RingError::Reducible {
                polynomial: ring.polynomial,
                factor,
            }),
            None => Ok(ring.with_root_near(near)),
        }
    }

    /// Z[x]/f for any monic f. It need not be a domain.
    pub fn quotient(polynomial: Polynomial) -> Result<Self, RingError> {
        check_size(&polynomial)?;
        if !polynomial.is_monic() {
            return Err(RingError::NotMonic(polynomial));
        }
        Ok(Self {
            polynomial,
            root_index: 0,
            root_spelling: OnceLock::new(),
            embeddings: OnceLock::new(),
        })
    }

    /// Z itself, with ω = 1.
    pub fn integers() -> Self {
        Self::quotient(Polynomial::from_integers(&[-1, 1])).expect("x - 1 is monic")
    }

    pub fn with_root_near(mut self, near: Option<Complex64>) -> Self {
        if let Some(near) = near {
            let distance = |index: usize| (self.embeddings()[index].root - near).norm();
            let nearest = (0..self.degree()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            self.root_index = nearest.expect("a ring has degree 1 or more");
            self.root_spelling.take();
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
        self.embeddings()[self.root_index].root
    }

    /// The values that ω could have, in their sorted order.
    pub fn roots(&self) -> impl Iterator<Item = Complex64> {
        self.embeddings().iter().map(|embedding| embedding.root)
    }

    /// ω as `-0.500000+0.866025i`, with more decimals where six would not tell it from another
    /// root.
    pub fn root_spelling(&self) -> String {
        self.root_spelling.get_or_init(|| self.spell_root()).clone()
    }

    fn spell_root(&self) -> String {
        let root = self.root();
        let mut gap: f64 = 1.0;
        for (index, other) in self.embeddings().iter().enumerate() {
            if index != self.root_index {
                gap = gap.min((other.root - root).norm());
            }
        }
        let decimals = (1.0 - gap.log10()).ceil();
        let decimals = decimals.clamp(FEWEST_DECIMALS, MOST_DECIMALS) as usize;
        // A part that rounds to 0 must not be written as −0.
        let half_unit = 0.5 * 0.1f64.powi(decimals as i32);
        let tidy = |part: f64| if part.abs() < half_unit { 0.0 } else { part };
        format!("{:.decimals$}{:+.decimals$}i", tidy(root.re), tidy(root.im))
    }

    fn embeddings(&self) -> &[Embedding] {
        self.embeddings.get_or_init(|| {
            let roots = self.polynomial.roots().into_iter();
            roots.map(|root| self.embedding(root)).collect()
        })
    }

    fn embedding(&self, root: Complex64) -> Embedding {
        let exponents = 0..self.degree() as u32;
        let powers = exponents.map(|exponent| root.powu(exponent)).collect();
        Embedding { root, powers }
    }

    /// x as a complex number.
    pub fn value(&self, x: &Element) -> Complex64 {
        x.weighted(&self.embeddings()[self.root_index].powers)
    }

    /// The images of x under all embeddings, in the order of the sorted roots.
    pub fn conjugates<'a>(&'a self, x: &'a Element) -> impl Iterator<Item = Complex64> + 'a {
        let embeddings = self.embeddings().iter();
        embeddings.map(|embedding| x.weighted(&embedding.powers))
    }

    /// The paper's β-norm: the root of the sum of |σ(x)|² over all embeddings σ.
    pub fn beta_norm(&self, x: &Element) -> f64 {
        let squares = self.conjugates(x).map(|conjugate| conjugate.norm_sqr());
        squares.sum::<f64>().sqrt()
    }

    pub fn integer(&self, n: i64) -> Element {
        Element::integer(n, self.degree())
    }

    pub fn zero(&self) -> Element {
        self.integer(0)
    }

    pub fn omega(&self) -> Element {
        self.reduce(&Polynomial::variable())
    }

    /// The element f(ω).
    pub fn reduce(&self, f: &Polynomial) -> Element {
        let mut coordinates = f.remainder(&self.polynomial).coefficients().to_vec();
        coordinates.resize(self.degree(), BigInt::zero());
        Element::from_big(coordinates)
    }

    /// Multiplication by x as a matrix: the fast way to multiply many elements by one. Its columns
    /// are x, xω, xω², ….
    pub fn multiplier(&self, x: &Element) -> Matrix {
        let mut columns = vec![x.numerators()];
        for previous in 0..self.degree() - 1 {
            columns.push(self.times_omega(&columns[previous]));
        }
        Matrix::from_columns(&columns).over(x.denominator())
    }

    /// Each coordinate moves up one place, and f(ω) = 0 rewrites the one that leaves the top.
    fn times_omega(&self, coordinates: &[BigInt]) -> Vec<BigInt> {
        let top = &coordinates[self.degree() - 1];
        let lower_terms = &self.polynomial.coefficients()[..self.degree()];
        let moved_up = std::iter::once(&BigInt::ZERO).chain(coordinates);
        let pairs = moved_up.zip(lower_terms);
        pairs.map(|(c, term)| c - top * term).collect()
    }

    pub fn multiply(&self, x: &Element, y: &Element) -> Element {
        let product = Polynomial::new(x.numerators()).times(&Polynomial::new(y.numerators()));
        let denominator = x.denominator() * y.denominator();
        self.reduce(&product).divided(&denominator)
    }

    /// 1/x, unless x is zero or a zero divisor.
    pub fn inverse(&self, x: &Element) -> Option<Element> {
        let (characteristic, cofactor) = self.multiplier(x).characteristic();
        let divisor = -characteristic.coefficient(0);
        let first_column = cofactor.apply(&self.integer(1));
        (!divisor.is_zero()).then(|| first_column.times(&x.denominator()).divided(&divisor))
    }

    pub fn power(&self, x: &Element, exponent: usize) -> Element {
        let times_x = self.multiplier(x);
        let mut power = self.integer(1);
        for _ in 0..exponent {
            power = times_x.apply(&power);
        }
        power
    }

    /// The primitive minimal polynomial of x, with a positive leading coefficient. The ring must be
    /// a domain, so that the characteristic polynomial of multiplication by x is a power of it.
    pub fn minimal_polynomial(&self, x: &Element) -> Polynomial {
        let (characteristic, _) = self.multiplier(x).characteristic();
        let of_numerator = characteristic.square_free();
        if x.is_whole() {
            return of_numerator;
        }
        of_numerator.at_multiple(&x.denominator()).primitive()
    }
}
