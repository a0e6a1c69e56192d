//! An element in JSON: the list of its coordinates, as numbers of any size. A coordinate that
//! is no integer is a string, such as `"3/2"`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::algebra::{Element, MAX_DEGREE};

/// The most bits in an integer. Only the coefficients of a barrier's rule come near it.
pub const MAX_INTEGER_BITS: u64 = 1 << 17;

/// So many decimal places hold any such integer. Reading one takes quadratic time.
const MAX_INTEGER_LENGTH: usize = 40_000;

/// The most bits in a coordinate of a base, a digit or a carry, in the formats with fractions.
pub const MAX_ELEMENT_BITS: u64 = 8192;

/// The most bits in a denominator. Arithmetic on fractions takes quadratic time too.
pub const MAX_DENOMINATOR_BITS: u64 = 4096;

pub struct Coordinates(pub Element);

impl Coordinates {
    pub fn of_elements(elements: &[Element]) -> Vec<Self> {
        elements.iter().cloned().map(Self).collect()
    }

    pub fn into_elements(list: Vec<Self>) -> Vec<Element> {
        list.into_iter().map(|coordinates| coordinates.0).collect()
    }
}

impl Serialize for Coordinates {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(small) = self.0.small() {
            return small.serialize(serializer);
        }
        let mut numbers = Vec::new();
        for coordinate in self.0.rationals() {
            let json = if coordinate.is_integer() {
                coordinate.to_string()
            } else {
                format!("\"{coordinate}\"")
            };
            numbers.push(RawValue::from_string(json).map_err(S::Error::custom)?);
        }
        numbers.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Coordinates {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let numbers = Vec::<&RawValue>::deserialize(deserializer)?;
        // Nearly all coordinates fit 64 bits, and those are far quicker to read.
        let small: Result<Vec<i64>, _> = numbers.iter().map(|it| it.get().parse()).collect();
        if let Ok(small) = small {
            return Ok(Self(Element::from_small(&small)));
        }
        let element = read_large(&numbers).map_err(D::Error::custom)?;
        Ok(Self(element))
    }
}

fn read_large(numbers: &[&RawValue]) -> Result<Element, String> {
    let mut fractions = Vec::new();
    let mut common = BigInt::one();
    for number in numbers {
        let (numerator, denominator) = read_coordinate(number.get())?;
        common = common.lcm(&denominator);
        check_denominator(&common)?;
        fractions.push((numerator, denominator));
    }
    if !common.is_one() && fractions.len() > MAX_DEGREE {
        return Err(format!(
            "a list of more than {MAX_DEGREE} numbers must hold only integers"
        ));
    }
    let expanded = |(numerator, denominator)| numerator * (&common / denominator);
    let numerators = fractions.into_iter().map(expanded).collect();
    Ok(Element::from_fraction(numerators, common))
}

/// The numerator and the denominator, as they are written.
fn read_coordinate(json: &str) -> Result<(BigInt, BigInt), String> {
    // Some programs write a slash with a backslash before it.
    let Ok(text) = serde_json::from_str::<String>(json) else {
        return Ok((read_integer(json)?, BigInt::one()));
    };
    let (numerator, denominator) = text.split_once('/').unwrap_or((&text, "1"));
    let denominator = read_integer(denominator)?;
    if !denominator.is_positive() {
        return Err(format!("the denominator of {json:.40} is not positive"));
    }
    check_denominator(&denominator)?;
    Ok((read_integer(numerator)?, denominator))
}

fn check_denominator(denominator: &BigInt) -> Result<(), String> {
    if denominator.bits() > MAX_DENOMINATOR_BITS {
        return Err(format!(
            "a denominator is past the limit of {MAX_DENOMINATOR_BITS} bits"
        ));
    }
    Ok(())
}

fn read_integer(text: &str) -> Result<BigInt, String> {
    if text.len() > MAX_INTEGER_LENGTH {
        return Err(format!(
            "an integer is past the limit of {MAX_INTEGER_LENGTH} places"
        ));
    }
    // `parse` alone would also take `+1` and `1_000`.
    let is_plain = text.bytes().all(|c| c.is_ascii_digit() || c == b'-');
    let integer = text.parse().ok().filter(|_| is_plain);
    integer.ok_or_else(|| format!("{text:.40} is not an integer"))
}
