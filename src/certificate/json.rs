//! Certificates as JSON: the keys that all formats share. Each format adds its own.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use super::content::{Blocking, Certificate, Labels};
use super::error::{VerifyError, malformed};
use super::formats::{Coordinates, Layout, Proof, read_value, required};
use crate::algebra::{Element, Polynomial, Ring};
use crate::system::{Conversion, MAX_SHIFT};

/// Labels may be any JSON, since other programs may use those keys in their own way.
#[derive(Serialize, Deserialize)]
struct SharedKeys {
    format: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<Value>,
    ring: Coordinates,
    root: Option<Value>,
    base: Coordinates,
    alphabet: Vec<Coordinates>,
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<Vec<Coordinates>>,
    /// A format that has no such key ignores it, so a barrier may say `"any"`.
    #[serde(skip_serializing_if = "Option::is_none")]
    anticipation: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unblocked: Option<UnblockedKeys>,
}

#[derive(Serialize, Deserialize)]
struct UnblockedKeys {
    block: usize,
    base: Coordinates,
    alphabet: Vec<Coordinates>,
}

#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    shared: SharedKeys,
    #[serde(flatten)]
    proof: &'a Proof,
}

impl Certificate {
    /// The certificate as one line of JSON.
    pub fn to_json(&self) -> String {
        let document = Document {
            shared: self.shared_keys(),
            proof: &self.proof,
        };
        serde_json::to_string(&document).expect("integers and strings are always JSON")
    }

    /// Reads a certificate. It proves nothing until [`verify`](Self::verify) has passed.
    pub fn from_json(text: &str) -> Result<Self, VerifyError> {
        let keys: SharedKeys = serde_json::from_str(text).map_err(malformed)?;
        let layout = Proof::layout_of(&keys.format)?;
        if layout == Layout::OneSided {
            check_no_text_for_integers(text)?;
        }
        let (input, anticipation) = match layout {
            Layout::OneSided => (
                required(keys.input, "input")?,
                read_value(keys.anticipation, "anticipation")?,
            ),
            Layout::AnyAnticipation => (required(keys.input, "input")?, 0),
            Layout::PerConverter => (Vec::new(), 0),
        };
        let proof = Proof::read(&keys.format, text, input.len())?;
        if anticipation > MAX_SHIFT {
            let cause = format!("anticipation: past the limit of {MAX_SHIFT} positions");
            return Err(malformed(cause));
        }
        let conversion = Conversion {
            ring: Arc::new(read_ring(&keys.ring.0, label_text(keys.root))?),
            base: keys.base.0,
            alphabet: Coordinates::into_elements(keys.alphabet),
            input: match &proof {
                Proof::Converters(converters) => converters.input(),
                _ => Coordinates::into_elements(input),
            },
            anticipation,
        };
        let blocking = keys.unblocked.map(|unblocked| Blocking {
            length: unblocked.block,
            base: unblocked.base.0,
            alphabet: Coordinates::into_elements(unblocked.alphabet),
        });
        let labels = Labels {
            name: label_text(keys.name),
            method: label_text(keys.method),
        };
        Ok(Self {
            conversion,
            proof,
            blocking,
            labels,
        })
    }

    fn shared_keys(&self) -> SharedKeys {
        let conversion = &self.conversion;
        let layout = self.proof.layout();
        let coefficients = conversion.ring.polynomial().coefficients();
        let unblocked = self.blocking.as_ref().map(|blocking| UnblockedKeys {
            block: blocking.length,
            base: Coordinates(blocking.base.clone()),
            alphabet: Coordinates::of_elements(&blocking.alphabet),
        });
        SharedKeys {
            format: self.format().into(),
            name: self.labels.name.clone().map(Value::from),
            method: self.labels.method.clone().map(Value::from),
            ring: Coordinates(Element::from_big(coefficients.to_vec())),
            root: Some(conversion.ring.root_spelling().into()),
            base: Coordinates(conversion.base.clone()),
            alphabet: Coordinates::of_elements(&conversion.alphabet),
            input: (layout != Layout::PerConverter)
                .then(|| Coordinates::of_elements(&conversion.input)),
            anticipation: (layout == Layout::OneSided).then(|| conversion.anticipation.into()),
            unblocked,
        }
    }
}

/// A fraction is written as a string. In the one-sided formats other checkers refuse a string, even
/// if it spells an integer.
fn check_no_text_for_integers(text: &str) -> Result<(), VerifyError> {
    let keys: HashMap<Cow<str>, &RawValue> = serde_json::from_str(text).map_err(malformed)?;
    let of_integers = ["ring", "base", "alphabet", "input", "carry"];
    let holds_text = |key: &&&str| keys.get(**key).is_some_and(|it| it.get().contains('"'));
    match of_integers.iter().find(holds_text) {
        Some(key) => Err(malformed(format!("{key}: this format takes only integers"))),
        None => Ok(()),
    }
}

fn label_text(label: Option<Value>) -> Option<String> {
    match label {
        Some(Value::String(text)) => Some(text),
        _ => None,
    }
}

/// The root is only a label, so one that cannot be read leaves the default.
fn read_ring(coefficients: &Element, root: Option<String>) -> Result<Ring, VerifyError> {
    if !coefficients.is_whole() {
        return Err(malformed("ring: the coefficients must be integers"));
    }
    let polynomial = Polynomial::new(coefficients.big());
    let has_leading_zero = polynomial.coefficients().len() != coefficients.degree();
    if has_leading_zero {
        return Err(malformed("ring: the last coefficient must be 1"));
    }
    let ring = Ring::quotient(polynomial).map_err(|error| malformed(format!("ring: {error}")))?;
    Ok(ring.with_root_near(root.and_then(|root| root.parse().ok())))
}
