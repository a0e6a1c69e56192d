//! Elements of Q(ω) as vectors: checked machine integers, with big integers and fractions behind
//! them. An element is *whole* if its coordinates are integers, so that it lies in Z[ω].

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use smallvec::SmallVec;

use super::float::{fraction_to_float, to_float};
use super::polynomial::write_terms;

/// Rings of degree up to 4, which are the usual ones, need no allocation.
const INLINE_DEGREE: usize = 4;

type Words = SmallVec<[i64; INLINE_DEGREE]>;

/// Coordinates in 1, ω, ω², …. The order is lexicographic, constant term first.
#[derive(Debug, Eq)]
pub struct Element(Representation);

/// An element has the first of these that can hold it, so equal elements have equal
/// representations.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Representation {
    Small(Words),
    Big(Box<[BigInt]>),
    Fraction(Box<Fraction>),
}

/// In lowest terms, with a denominator above 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Fraction {
    numerators: Vec<BigInt>,
    denominator: BigInt,
}

impl Element {
    pub fn from_small(coordinates: &[i64]) -> Self {
        Self(Representation::Small(Words::from_slice(coordinates)))
    }

    /// The integer n, in a ring of this degree.
    pub fn integer(n: i64, degree: usize) -> Self {
        let mut words = Words::from_elem(0, degree);
        words[0] = n;
        Self(Representation::Small(words))
    }

    pub fn from_big(coordinates: Vec<BigInt>) -> Self {
        match coordinates.iter().map(ToPrimitive::to_i64).collect() {
            Some(words) => Self(Representation::Small(words)),
            None => Self(Representation::Big(coordinates.into())),
        }
    }

    /// The denominator must not be 0.
    pub fn from_fraction(mut numerators: Vec<BigInt>, mut denominator: BigInt) -> Self {
        if !denominator.is_one() {
            // The binary method of `gcd` is slow where one number is far longer than the other.
            let with_numerator = |gcd: BigInt, c: &BigInt| gcd.gcd(&(c % &gcd));
            let gcd = numerators.iter().fold(denominator.abs(), with_numerator);
            let divisor = gcd * denominator.signum();
            for numerator in &mut numerators {
                *numerator /= &divisor;
            }
            denominator /= divisor;
        }
        if denominator.is_one() {
            return Self::from_big(numerators);
        }
        Self(Representation::Fraction(Box::new(Fraction {
            numerators,
            denominator,
        })))
    }

    pub fn from_rationals(coordinates: &[BigRational]) -> Self {
        let denominators = coordinates.iter().map(BigRational::denom);
        let common = denominators.fold(BigInt::one(), |common, d| common.lcm(d));
        let numerator = |c: &BigRational| c.numer() * (&common / c.denom());
        Self::from_fraction(coordinates.iter().map(numerator).collect(), common)
    }

    /// The element with these coordinates, unless one of them overflowed.
    #[inline]
    pub(super) fn checked(
        degree: usize,
        mut coordinate: impl FnMut(usize) -> Option<i64>,
    ) -> Option<Self> {
        // Filling a plain array saves the call that would clear `Words`.
        let mut inline = [0; INLINE_DEGREE];
        let Some(used) = inline.get_mut(..degree) else {
            let words = (0..degree).map(coordinate).collect::<Option<_>>()?;
            return Some(Self(Representation::Small(words)));
        };
        for (i, word) in used.iter_mut().enumerate() {
            *word = coordinate(i)?;
        }
        let words = Words::from_buf_and_len(inline, degree);
        Some(Self(Representation::Small(words)))
    }

    /// The coordinates, if all fit machine integers.
    #[inline]
    pub fn small(&self) -> Option<&[i64]> {
        match &self.0 {
            Representation::Small(words) => Some(words),
            Representation::Big(_) | Representation::Fraction(_) => None,
        }
    }

    pub fn is_whole(&self) -> bool {
        !matches!(self.0, Representation::Fraction(_))
    }

    /// The coordinates of an element that is known to be whole.
    pub fn big(&self) -> Vec<BigInt> {
        assert!(self.is_whole(), "{self} was taken to be whole");
        self.numerators()
    }

    /// The coordinates times their least common denominator.
    pub fn numerators(&self) -> Vec<BigInt> {
        match &self.0 {
            Representation::Small(words) => words.iter().map(|&c| c.into()).collect(),
            Representation::Big(coordinates) => coordinates.to_vec(),
            Representation::Fraction(fraction) => fraction.numerators.clone(),
        }
    }

    /// The least common denominator of the coordinates.
    pub fn denominator(&self) -> BigInt {
        match &self.0 {
            Representation::Small(_) | Representation::Big(_) => BigInt::one(),
            Representation::Fraction(fraction) => fraction.denominator.clone(),
        }
    }

    pub fn rationals(&self) -> Vec<BigRational> {
        let denominator = self.denominator();
        let coordinate = |numerator| BigRational::new(numerator, denominator.clone());
        self.numerators().into_iter().map(coordinate).collect()
    }

    /// The most bits in a numerator or the denominator.
    pub fn bits(&self) -> u64 {
        let bits = self.numerators().into_iter().map(|c| c.bits());
        bits.fold(self.denominator().bits(), u64::max)
    }

    /// The number of coordinates.
    pub fn degree(&self) -> usize {
        match &self.0 {
            Representation::Small(words) => words.len(),
            Representation::Big(coordinates) => coordinates.len(),
            Representation::Fraction(fraction) => fraction.numerators.len(),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.small()
            .is_some_and(|words| words.iter().all(|&c| c == 0))
    }

    /// The value, if it is a rational integer that fits a machine integer.
    pub fn as_integer(&self) -> Option<i64> {
        let (&constant, rest) = self.small()?.split_first()?;
        rest.iter().all(|&c| c == 0).then_some(constant)
    }

    /// The sum of each coordinate times its weight.
    pub fn weighted(&self, weights: &[Complex64]) -> Complex64 {
        match &self.0 {
            Representation::Small(words) => words
                .iter()
                .zip(weights)
                .map(|(&c, weight)| weight * c as f64)
                .sum(),
            Representation::Big(big) => big
                .iter()
                .zip(weights)
                .map(|(c, weight)| weight * to_float(c))
                .sum(),
            Representation::Fraction(_) => self
                .rationals()
                .iter()
                .zip(weights)
                .map(|(c, weight)| weight * fraction_to_float(c))
                .sum(),
        }
    }

    pub fn scaled(&self, factor: i64) -> Self {
        if let Some(x) = self.small()
            && let Some(product) = Self::checked(x.len(), |i| x[i].checked_mul(factor))
        {
            return product;
        }
        self.times(&factor.into())
    }

    pub fn times(&self, factor: &BigInt) -> Self {
        let numerators = self.numerators().into_iter().map(|c| c * factor);
        Self::from_fraction(numerators.collect(), self.denominator())
    }

    /// The divisor must not be 0.
    pub fn divided(&self, divisor: &BigInt) -> Self {
        Self::from_fraction(self.numerators(), self.denominator() * divisor)
    }

    /// Appends bytes to be hashed, which are the same on every machine.
    pub fn append_bytes(&self, bytes: &mut Vec<u8>) {
        match self.small() {
            Some(words) => {
                for word in words {
                    bytes.extend_from_slice(&word.to_le_bytes());
                }
            }
            None => bytes.extend(format!("{self};").bytes()),
        }
    }

    /// One operation on each pair of coordinates: `small` unless it overflows, and then `big`.
    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(BigInt, BigInt) -> BigInt,
    ) -> Self {
        if let (Some(x), Some(y)) = (self.small(), other.small())
            && let Some(result) = Self::checked(x.len(), |i| small(x[i], y[i]))
        {
            return result;
        }
        let (left, right, denominator) = self.over_one_denominator(other);
        let pairs = left.into_iter().zip(right);
        Self::from_fraction(pairs.map(|(x, y)| big(x, y)).collect(), denominator)
    }

    /// The numerators of both over one positive denominator, and that denominator.
    #[cold]
    fn over_one_denominator(&self, other: &Self) -> (Vec<BigInt>, Vec<BigInt>, BigInt) {
        let common = self.denominator().lcm(&other.denominator());
        let numerators = |x: &Self| {
            let factor = &common / x.denominator();
            x.numerators().into_iter().map(|c| c * &factor).collect()
        };
        (numerators(self), numerators(other), common)
    }
}

/// The least positive integer whose product with each of the elements is whole.
pub fn common_denominator<'a>(elements: impl IntoIterator<Item = &'a Element>) -> BigInt {
    let fractions = elements.into_iter().filter(|x| !x.is_whole());
    fractions.fold(BigInt::one(), |common, x| common.lcm(&x.denominator()))
}

// The derived comparison calls `memcmp`, which is slow on so few words.
impl PartialEq for Element {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self.small(), other.small()) {
            (Some(x), Some(y)) => x.len() == y.len() && x.iter().zip(y).all(|(a, b)| a == b),
            _ => self.0 == other.0,
        }
    }
}

impl Hash for Element {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.small() {
            Some(words) => words.iter().for_each(|&word| state.write_i64(word)),
            None => self.0.hash(state),
        }
    }
}

// The derived clone would copy the coordinates one by one.
impl Clone for Element {
    #[inline]
    fn clone(&self) -> Self {
        match &self.0 {
            Representation::Small(words) => Self::from_small(words),
            Representation::Big(coordinates) => Self(Representation::Big(coordinates.clone())),
            Representation::Fraction(fraction) => Self(Representation::Fraction(fraction.clone())),
        }
    }
}

impl Add for &Element {
    type Output = Element;
    fn add(self, other: Self) -> Element {
        self.combine(other, i64::checked_add, |x, y| x + y)
    }
}

impl Sub for &Element {
    type Output = Element;
    fn sub(self, other: Self) -> Element {
        self.combine(other, i64::checked_sub, |x, y| x - y)
    }
}

impl Neg for &Element {
    type Output = Element;
    fn neg(self) -> Element {
        self.scaled(-1)
    }
}

impl Ord for Element {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some(x), Some(y)) => x.cmp(y),
            _ => {
                let (left, right, _) = self.over_one_denominator(other);
                left.cmp(&right)
            }
        }
    }
}

impl PartialOrd for Element {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The plain spelling, such as `-2*omega + 1`, `3/2` or `(omega + 1)/2`.
impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            // The absolute value of `i64::MIN` overflows.
            Representation::Small(words) if !words.contains(&i64::MIN) => {
                write_terms(out, words, "omega")
            }
            Representation::Fraction(fraction) => fraction.fmt(out),
            _ => write_terms(out, &self.numerators(), "omega"),
        }
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_sum = self.numerators.iter().filter(|c| !c.is_zero()).count() > 1;
        let (open, close) = if is_sum { ("(", ")") } else { ("", "") };
        out.write_str(open)?;
        write_terms(out, &self.numerators, "omega")?;
        write!(out, "{close}/{}", self.denominator)
    }
}
