//! Ring elements as integer vectors: checked machine integers, with big integers behind them.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

use super::float::to_float;
use super::polynomial::write_terms;

/// Rings of degree up to 4, which are the usual ones, need no allocation.
type Words = SmallVec<[i64; 4]>;

/// Coordinates in 1, ω, ω², …. The order is lexicographic, constant term first.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Element(Representation);

/// `Big` is used only where `Small` cannot hold the value, so equal elements have equal
/// representations.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Representation {
    Small(Words),
    Big(Box<[BigInt]>),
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

    /// The element with these coordinates, unless one of them overflowed.
    #[inline]
    pub(super) fn checked(
        degree: usize,
        mut coordinate: impl FnMut(usize) -> Option<i64>,
    ) -> Option<Self> {
        let mut words = Words::from_elem(0, degree);
        for (i, word) in words.iter_mut().enumerate() {
            *word = coordinate(i)?;
        }
        Some(Self(Representation::Small(words)))
    }

    /// The coordinates, if all fit machine integers.
    #[inline]
    pub fn small(&self) -> Option<&[i64]> {
        match &self.0 {
            Representation::Small(words) => Some(words),
            Representation::Big(_) => None,
        }
    }

    pub fn big(&self) -> Vec<BigInt> {
        match &self.0 {
            Representation::Small(words) => words.iter().map(|&c| c.into()).collect(),
            Representation::Big(coordinates) => coordinates.to_vec(),
        }
    }

    /// The number of coordinates.
    pub fn degree(&self) -> usize {
        match &self.0 {
            Representation::Small(words) => words.len(),
            Representation::Big(coordinates) => coordinates.len(),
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
        }
    }

    pub fn scaled(&self, factor: i64) -> Self {
        if let Some(x) = self.small()
            && let Some(product) = Self::checked(x.len(), |i| x[i].checked_mul(factor))
        {
            return product;
        }
        Self::from_big(self.big().into_iter().map(|c| c * factor).collect())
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
        let pairs = self.big().into_iter().zip(other.big());
        Self::from_big(pairs.map(|(x, y)| big(x, y)).collect())
    }
}

// The derived clone would copy the coordinates one by one.
impl Clone for Element {
    #[inline]
    fn clone(&self) -> Self {
        match &self.0 {
            Representation::Small(words) => Self::from_small(words),
            Representation::Big(coordinates) => Self(Representation::Big(coordinates.clone())),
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
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Element {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The plain spelling, such as `-2*omega + 1`.
impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.small() {
            // The absolute value of `i64::MIN` overflows.
            Some(words) if !words.contains(&i64::MIN) => write_terms(out, words, "omega"),
            _ => write_terms(out, &self.big(), "omega"),
        }
    }
}
