//! Certificates as JSON.

use std::sync::Arc;

use num_bigint::BigInt;
use serde::de::{DeserializeOwned, Error as _};
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

use super::{Blocking, Certificate, Labels, Machine, Proof, Rounding, Step, VerifyError};
use crate::algebra::{Element, Polynomial, Ring};
use crate::system::{Conversion, MAX_SHIFT};

const ADDER: &str = "paradd-adder/1";
const OBSTRUCTION: &str = "paradd-obstruction/1";
const ROUNDING: &str = "paradd-rounding/1";
const ELIMINATION: &str = "paradd-elimination/1";

/// The longest integer, in decimal places. Reading one takes quadratic time.
const MAX_INTEGER_LENGTH: usize = 20_000;

/// Integers of any size, as JSON numbers.
struct Vector(Element);

impl Serialize for Vector {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(small) = self.0.small() {
            return small.serialize(serializer);
        }
        let numbers: Result<Vec<_>, _> = self
            .0
            .big()
            .iter()
            .map(|c| RawValue::from_string(c.to_string()))
            .collect();
        numbers.map_err(S::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Vector {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let integer = |raw: &RawValue| match raw.get() {
            text if text.len() > MAX_INTEGER_LENGTH => Err(D::Error::custom(format!(
                "an integer is past the limit of {MAX_INTEGER_LENGTH} places"
            ))),
            text => text
                .parse::<BigInt>()
                .map_err(|_| D::Error::custom(format!("{text:.40} is not an integer"))),
        };
        let coordinates: Result<_, _> = Vec::<&RawValue>::deserialize(deserializer)?
            .into_iter()
            .map(integer)
            .collect();
        Ok(Self(Element::from_big(coordinates?)))
    }
}

/// The keys of all formats. Labels are free-form, since other programs may use those keys in their own way.
#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "Rows: Deserialize<'de>"))]
struct Document<Rows> {
    format: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<Value>,
    ring: Vector,
    root: Option<Value>,
    base: Vector,
    alphabet: Vec<Vector>,
    input: Vec<Vector>,
    anticipation: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    unblocked: Option<Unblocked>,
    #[serde(skip_serializing_if = "Option::is_none")]
    memory: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    carry: Option<Vec<Vector>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<Rows>,
    #[serde(skip_serializing_if = "Option::is_none")]
    words: Option<Vec<Vec<u32>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formula: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Value>,
}

#[derive(Serialize, Deserialize)]
struct Unblocked {
    block: usize,
    base: Vector,
    alphabet: Vec<Vector>,
}

fn vectors(elements: &[Element]) -> Vec<Vector> {
    elements.iter().cloned().map(Vector).collect()
}

fn elements(vectors: Vec<Vector>) -> Vec<Element> {
    vectors.into_iter().map(|vector| vector.0).collect()
}

fn malformed(why: impl ToString) -> VerifyError {
    VerifyError::Malformed(why.to_string())
}

fn required<T>(value: Option<T>, key: &str) -> Result<T, VerifyError> {
    value.ok_or_else(|| malformed(format!("the key `{key}` is missing")))
}

fn parsed<T: DeserializeOwned>(value: Option<Value>, key: &str) -> Result<T, VerifyError> {
    serde_json::from_value(required(value, key)?)
        .map_err(|error| malformed(format!("{key}: {error}")))
}

impl Certificate {
    /// The name and version of this certificate's format, such as `paradd-adder/1`.
    pub fn format(&self) -> &'static str {
        match self.proof {
            Proof::Adder(_) => ADDER,
            Proof::Obstruction(_) => OBSTRUCTION,
            Proof::Rounding(_) => ROUNDING,
            Proof::Elimination(_) => ELIMINATION,
        }
    }

    /// The certificate as one line of JSON.
    pub fn to_json(&self) -> String {
        let Conversion {
            ring,
            base,
            alphabet,
            input,
            anticipation,
        } = &self.conversion;
        let mut document = Document::<Vec<&[u32]>> {
            format: self.format().into(),
            name: self.labels.name.clone().map(Value::from),
            method: self.labels.method.clone().map(Value::from),
            ring: Vector(Element::from_big(ring.polynomial().coefficients().to_vec())),
            root: Some(ring.root_spelling().into()),
            base: Vector(base.clone()),
            alphabet: vectors(alphabet),
            input: vectors(input),
            anticipation: *anticipation,
            unblocked: self.labels.blocking.as_ref().map(|blocking| Unblocked {
                block: blocking.length,
                base: Vector(blocking.base.clone()),
                alphabet: vectors(&blocking.alphabet),
            }),
            memory: None,
            carry: None,
            next: None,
            words: None,
            formula: None,
            steps: None,
        };
        match &self.proof {
            Proof::Adder(machine) => {
                let states = 0..machine.states() as u32;
                document.memory = Some(machine.memory);
                document.carry = Some(
                    states
                        .clone()
                        .map(|state| Vector(machine.carry(state).clone()))
                        .collect(),
                );
                document.next = Some(states.map(|state| machine.row(state)).collect());
            }
            Proof::Obstruction(words) => document.words = Some(words.clone()),
            Proof::Rounding(formula) => document.formula = serde_json::to_value(formula).ok(),
            Proof::Elimination(steps) => document.steps = serde_json::to_value(steps).ok(),
        }
        // Integers and strings always serialise.
        serde_json::to_string(&document).unwrap_or_default()
    }

    /// Reads a certificate. It proves nothing until [`verify`](Self::verify) has passed.
    pub fn from_json(text: &str) -> Result<Self, VerifyError> {
        let document: Document<Vec<Vec<u32>>> = serde_json::from_str(text).map_err(malformed)?;
        let proof = match document.format.as_str() {
            ADDER => Proof::Adder(machine(
                required(document.memory, "memory")?,
                elements(required(document.carry, "carry")?),
                required(document.next, "next")?,
                document.input.len(),
            )?),
            OBSTRUCTION => Proof::Obstruction(required(document.words, "words")?),
            ROUNDING => Proof::Rounding(parsed::<Rounding>(document.formula, "formula")?),
            ELIMINATION => Proof::Elimination(parsed::<Vec<Step>>(document.steps, "steps")?),
            other => return Err(malformed(format!("the format `{other:.60}` is unknown"))),
        };
        if document.anticipation > MAX_SHIFT {
            return Err(malformed(format!(
                "anticipation: past the limit of {MAX_SHIFT} positions"
            )));
        }
        let polynomial = Polynomial::new(document.ring.0.big());
        if polynomial.coefficients().len() != document.ring.0.degree() {
            return Err(malformed("ring: the last coefficient must be 1"));
        }
        let text = |label: Option<Value>| label.and_then(|value| value.as_str().map(String::from));
        let ring =
            Ring::quotient(polynomial).map_err(|error| malformed(format!("ring: {error}")))?;
        let ring = ring.with_root_near(text(document.root).and_then(|root| root.parse().ok()));
        let conversion = Conversion {
            ring: Arc::new(ring),
            base: document.base.0,
            alphabet: elements(document.alphabet),
            input: elements(document.input),
            anticipation: document.anticipation,
        };
        let blocking = document.unblocked.map(|system| Blocking {
            length: system.block,
            base: system.base.0,
            alphabet: elements(system.alphabet),
        });
        Ok(Self {
            conversion,
            proof,
            labels: Labels {
                name: text(document.name),
                method: text(document.method),
                blocking,
            },
        })
    }
}

fn machine(
    memory: usize,
    carry: Vec<Element>,
    rows: Vec<Vec<u32>>,
    width: usize,
) -> Result<Machine, VerifyError> {
    if carry.len() != rows.len() {
        return Err(malformed(format!(
            "`carry` has {} states, but `next` has {}",
            carry.len(),
            rows.len()
        )));
    }
    if let Some(state) = rows.iter().position(|row| row.len() != width) {
        return Err(malformed(format!(
            "row {state} of `next` needs one entry for each of the {width} input digits"
        )));
    }
    let (carries, shown) = Machine::numbered(carry.into_iter());
    Ok(Machine {
        memory,
        width,
        carries,
        shown,
        next: rows.concat(),
    })
}
