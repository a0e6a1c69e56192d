//! An element in JSON: the list of its coordinates, as numbers of any size. A coordinate that
//! is no integer is a string, such as `"3/2"`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Signed;
use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::algebra::Element;

/// The longest integer, in decimal places. Reading one takes quadratic time.
const MAX_INTEGER_LENGTH: usize = 20_000;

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
        let mut coordinates = Vec::new();
        let mut denominator = BigInt::from(1);
        for number in numbers {
            let coordinate = read_coordinate(number.get()).map_err(D::Error::custom)?;
            denominator = denominator.lcm(coordinate.denom());
            check_denominator(&denominator).map_err(D::Error::custom)?;
            coordinates.push(coordinate);
        }
        Ok(Self(Element::from_rationals(&coordinates)))
    }
}

fn read_coordinate(json: &str) -> Result<BigRational, String> {
    let Some(text) = json.strip_prefix('"').and_then(|it| it.strip_suffix('"')) else {
        return read_integer(json).map(BigRational::from);
    };
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let denominator = read_integer(denominator)?;
    if !denominator.is_positive() {
        return Err(format!("the denominator of {json:.40} is not positive"));
    }
    check_denominator(&denominator)?;
    Ok(BigRational::new(read_integer(numerator)?, denominator))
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
    text.parse()
        .map_err(|_| format!("{text:.40} is not an integer"))
}
