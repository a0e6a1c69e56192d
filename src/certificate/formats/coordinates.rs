//! An element in JSON: the list of its coordinates, as numbers of any size.

use num_bigint::BigInt;
use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::algebra::Element;

/// The longest integer, in decimal places. Reading one takes quadratic time.
const MAX_INTEGER_LENGTH: usize = 20_000;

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
        for coordinate in self.0.big() {
            numbers.push(RawValue::from_string(coordinate.to_string()).map_err(S::Error::custom)?);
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
        for number in numbers {
            coordinates.push(read_integer(number.get()).map_err(D::Error::custom)?);
        }
        Ok(Self(Element::from_big(coordinates)))
    }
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
