//! The lattice and the box that hold every carry, whatever the anticipation.
//!
//! Let the rule P be a primitive integer polynomial with P(β) = 0, and write P = (x − β)·R. As
//! series in the position, the carries q of a conversion satisfy (x − β)·q = z − w. So
//! P·q = R·(z − w), coordinate by coordinate.
//!
//! - By Gauss's lemma, a common denominator of the right side is one of q too.
//! - Let one coefficient of P exceed the sum of the others by a margin. Where a coordinate of q is
//!   largest, that coefficient cannot be cancelled. So the margin times that coordinate is at most
//!   the largest that the right side can be.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use crate::algebra::{Element, MAX_RULE_DEGREE, Matrix, Polynomial, common_denominator};
use crate::budget::{Meter, Stop};
use crate::certificate::error::{VerifyError, require};
use crate::certificate::formats::MAX_DENOMINATOR_BITS;
use crate::system::Conversion;

/// The coefficients of R are about as large as those of a true rule. With a false rule they grow
/// without end, so the division stops here.
const MAX_COEFFICIENT_BITS: u64 = 1 << 17;

pub struct CarryBounds {
    /// Its product with any digit, and with any carry of a conversion, is whole.
    pub denominator: BigInt,
    /// For each coordinate, the largest absolute value that it has in such a product with a carry.
    limits: Vec<BigInt>,
}

impl CarryBounds {
    pub fn new(
        conversion: &Conversion,
        rule: &Polynomial,
        meter: &mut Meter,
    ) -> Result<Self, VerifyError> {
        let margin = margin(rule)?;
        let digit_denominator = denominator_of_digits(conversion)?;
        let whole = conversion.scaled(&digit_denominator);
        let quotient = over_x_minus_base(rule, conversion, meter)?;
        let denominator = check_size(common_denominator(&quotient))?;

        let mut limits = vec![BigInt::ZERO; conversion.ring.degree()];
        for coefficient in &quotient {
            let multiplier = conversion.ring.multiplier(&coefficient.times(&denominator));
            let written = Extremes::of(&whole.alphabet, &multiplier, meter)?;
            let read = Extremes::of(&whole.input, &multiplier, meter)?;
            for (i, limit) in limits.iter_mut().enumerate() {
                *limit += (&written.high[i] - &read.low[i]).max(&read.high[i] - &written.low[i]);
            }
        }
        Ok(Self {
            denominator: denominator * digit_denominator,
            limits: limits.into_iter().map(|limit| limit / &margin).collect(),
        })
    }

    /// Whether a carry, multiplied by the denominator, lies in the box.
    pub fn holds(&self, scaled_carry: &Element) -> bool {
        let mut coordinates = scaled_carry.big().into_iter().zip(&self.limits);
        coordinates.all(|(coordinate, limit)| coordinate.abs() <= *limit)
    }
}

/// By how much the largest coefficient exceeds the sum of the others.
fn margin(rule: &Polynomial) -> Result<BigInt, VerifyError> {
    require(
        rule.degree() <= MAX_RULE_DEGREE,
        format_args!("the rule's degree is past the limit of {MAX_RULE_DEGREE}"),
    )?;
    let sizes = rule.coefficients().iter().map(Signed::abs);
    let largest = sizes.clone().max().unwrap_or_default();
    let margin: BigInt = 2 * largest - sizes.sum::<BigInt>();
    require(
        margin.is_positive(),
        "no coefficient of the rule exceeds the sum of the others",
    )?;
    require(
        rule.content().is_one(),
        "the rule's coefficients have a common divisor",
    )?;
    Ok(margin)
}

/// The coefficients of R, from the highest down, by Horner's rule.
fn over_x_minus_base(
    rule: &Polynomial,
    conversion: &Conversion,
    meter: &mut Meter,
) -> Result<Vec<Element>, VerifyError> {
    const NO_ROOT: &str = "the base is not a root of the rule";
    let ring = &conversion.ring;
    let times_base = ring.multiplier(&conversion.base);
    let mut quotient = Vec::new();
    let mut value = ring.zero();
    for coefficient in rule.coefficients().iter().rev() {
        value = &times_base.apply(&value) + &ring.integer(1).times(coefficient);
        let is_in_reach = value.bits() <= MAX_COEFFICIENT_BITS
            && value.denominator().bits() <= MAX_DENOMINATOR_BITS;
        require(
            is_in_reach,
            format_args!("{NO_ROOT}, or their numbers are past the limit"),
        )?;
        meter.reserve(ring.degree() * (value.bits() as usize / 8 + 32))?;
        meter.check()?;
        quotient.push(value.clone());
    }
    require(value.is_zero(), NO_ROOT)?;
    quotient.pop();
    Ok(quotient)
}

fn denominator_of_digits(conversion: &Conversion) -> Result<BigInt, VerifyError> {
    let mut denominator = BigInt::one();
    for digit in conversion.alphabet.iter().chain(&conversion.input) {
        if !digit.is_whole() {
            denominator = check_size(denominator.lcm(&digit.denominator()))?;
        }
    }
    Ok(denominator)
}

fn check_size(denominator: BigInt) -> Result<BigInt, VerifyError> {
    require(
        denominator.bits() <= MAX_DENOMINATOR_BITS,
        format_args!("a common denominator is past the limit of {MAX_DENOMINATOR_BITS} bits"),
    )?;
    Ok(denominator)
}

/// The least and the greatest value of each coordinate.
struct Extremes {
    low: Vec<BigInt>,
    high: Vec<BigInt>,
}

impl Extremes {
    /// Over the products with whole digits, among which is 0.
    fn of(digits: &[Element], multiplier: &Matrix, meter: &mut Meter) -> Result<Self, Stop> {
        let degree = digits[0].degree();
        let mut low = vec![BigInt::ZERO; degree];
        let mut high = low.clone();
        for digit in digits {
            let product = multiplier.apply(digit);
            meter.tick(degree * degree * (8 + product.bits() as usize / 16))?;
            for (i, coordinate) in product.big().into_iter().enumerate() {
                if coordinate < low[i] {
                    low[i] = coordinate;
                } else if coordinate > high[i] {
                    high[i] = coordinate;
                }
            }
        }
        Ok(Self { low, high })
    }
}
