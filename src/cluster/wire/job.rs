//! A job as a message. It travels as coordinates, so that a worker parses no formulas.

use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_rational::BigRational;

use crate::algebra::{Element, Polynomial, Ring};
use crate::cluster::protocol::proto;
use crate::input::{InputError, Job};
use crate::search::Options;
use crate::system::{Anticipation, Base, System};

/// Stands for `any`. It is past the limit on anticipation, so a worker that knows only numbers
/// refuses it.
const ANY_ON_WIRE: u32 = u32::MAX;

/// A number that does not fit is past the limit too, so the nearest one that fits will do.
pub fn encode_anticipation(anticipation: Anticipation) -> u32 {
    match anticipation {
        Anticipation::UpTo(positions) => positions.min(ANY_ON_WIRE as usize - 1) as u32,
        Anticipation::Any => ANY_ON_WIRE,
    }
}

pub fn decode_anticipation(code: u32) -> Anticipation {
    match code {
        ANY_ON_WIRE => Anticipation::Any,
        positions => Anticipation::UpTo(positions as usize),
    }
}

pub fn encode_job(ticket: u64, job: &Job) -> proto::Job {
    let Options {
        phase1,
        phase2,
        norm,
        seed,
        least_memory,
        rule,
        explain: _,
    } = &job.options;
    let system = &job.system;
    let root = system.ring().root();
    let base = std::slice::from_ref(system.base().element());
    proto::Job {
        ticket,
        ring: Some(encode_polynomial(system.ring().polynomial())),
        root_real: root.re,
        root_imaginary: root.im,
        base: Some(encode_elements(base)),
        alphabet: Some(encode_elements(system.alphabet())),
        input: system.input().map(encode_elements),
        block: system.block() as u32,
        anticipation: encode_anticipation(system.anticipation()),
        phase1: phase1.map(|method| method.to_string()),
        phase2: phase2.map(|method| method.to_string()),
        norm: norm.to_string(),
        rule: rule.as_ref().map(encode_polynomial),
        seed: *seed,
        least_memory: *least_memory,
    }
}

fn encode_polynomial(polynomial: &Polynomial) -> proto::Integers {
    encode_elements(&[Element::from_big(polynomial.coefficients().to_vec())])
}

fn encode_elements(elements: &[Element]) -> proto::Integers {
    let mut integers = proto::Integers::default();
    match small_coordinates(elements) {
        Some(small) => integers.small = small,
        None => {
            let coordinates = elements.iter().flat_map(Element::rationals);
            integers.decimal = coordinates.map(|c| c.to_string()).collect();
        }
    }
    integers
}

/// `None` if some coordinate is a fraction or passes 64 bits.
fn small_coordinates(elements: &[Element]) -> Option<Vec<i64>> {
    let degree = elements.first().map_or(0, Element::degree);
    let mut coordinates = Vec::with_capacity(elements.len() * degree);
    for element in elements {
        coordinates.extend_from_slice(element.small()?);
    }
    Some(coordinates)
}

/// Remembers the last ring and base, which the next job most often shares.
#[derive(Default)]
pub struct JobDecoder {
    last: Option<(RingMessage, Base)>,
}

#[derive(PartialEq)]
struct RingMessage {
    polynomial: proto::Integers,
    root: Complex64,
}

impl JobDecoder {
    /// In Protocol Buffers an absent list is an empty one, which the checks of a system refuse.
    pub fn decode(&mut self, job: proto::Job) -> Result<(System, Options), InputError> {
        let options = decode_options(&job)?;
        let ring = RingMessage {
            polynomial: job.ring.unwrap_or_default(),
            root: Complex64::new(job.root_real, job.root_imaginary),
        };
        let base = self.decode_base(ring, &job.base.unwrap_or_default())?;
        let degree = base.ring().degree();
        let alphabet = decode_elements(&job.alphabet.unwrap_or_default(), degree)?;
        let input = match &job.input {
            Some(digits) => Some(decode_elements(digits, degree)?),
            None => None,
        };
        let block = job.block as usize;
        let anticipation = decode_anticipation(job.anticipation);
        let system = System::new(base, alphabet, input, block, anticipation)?;
        Ok((system, options))
    }

    fn decode_base(
        &mut self,
        ring_message: RingMessage,
        coordinates: &proto::Integers,
    ) -> Result<Base, InputError> {
        let last_in_ring = match self.last.take() {
            Some((last_ring, last_base)) if last_ring == ring_message => Some(last_base),
            _ => None,
        };
        let ring = match &last_in_ring {
            Some(base) => base.ring().clone(),
            None => Arc::new(decode_ring(&ring_message)?),
        };
        let element = decode_elements(coordinates, ring.degree())?.pop();
        let element = element.ok_or_else(|| InputError::new("the base is missing"))?;
        let base = match last_in_ring {
            Some(base) if *base.element() == element => base,
            _ => Base::new(ring, element).map_err(InputError::new)?,
        };
        self.last = Some((ring_message, base.clone()));
        Ok(base)
    }
}

/// The coordinator has checked that the polynomial is irreducible.
fn decode_ring(message: &RingMessage) -> Result<Ring, InputError> {
    let polynomial = Polynomial::new(decode_numbers(&message.polynomial, "integer")?);
    let ring = Ring::quotient(polynomial).map_err(InputError::new)?;
    Ok(ring.with_root_near(Some(message.root)))
}

fn decode_options(job: &proto::Job) -> Result<Options, InputError> {
    Ok(Options {
        phase1: job.phase1.as_deref().map(decode_choice).transpose()?,
        phase2: job.phase2.as_deref().map(decode_choice).transpose()?,
        norm: decode_choice(&job.norm)?,
        rule: match &job.rule {
            Some(rule) => Some(Polynomial::new(decode_numbers(rule, "integer")?)),
            None => None,
        },
        seed: job.seed,
        least_memory: job.least_memory,
        explain: false,
    })
}

fn decode_choice<T: FromStr<Err = String>>(name: &str) -> Result<T, InputError> {
    name.parse().map_err(InputError::new)
}

/// `kind` names a `T` in errors.
fn decode_numbers<T: From<BigInt> + FromStr>(
    numbers: &proto::Integers,
    kind: &str,
) -> Result<Vec<T>, InputError> {
    let small = numbers.small.iter();
    let mut decoded: Vec<T> = small.map(|&n| BigInt::from(n).into()).collect();
    for text in &numbers.decimal {
        let unreadable = |_| InputError::new(format!("`{text:.40}` is no {kind}"));
        decoded.push(text.parse().map_err(unreadable)?);
    }
    Ok(decoded)
}

fn decode_elements(integers: &proto::Integers, degree: usize) -> Result<Vec<Element>, InputError> {
    if integers.decimal.is_empty() {
        let elements = integers.small.chunks_exact(degree);
        return Ok(elements.map(Element::from_small).collect());
    }
    let coordinates: Vec<BigRational> = decode_numbers(integers, "rational number")?;
    let elements = coordinates.chunks_exact(degree);
    Ok(elements.map(Element::from_rationals).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Description, KEYS};
    use crate::store::ResultKey;

    /// The keys that only label a result. Workers never see them.
    const LABELS: [&str; 2] = ["name", "note"];

    /// For each other key, a value that changes the system of `job_with`.
    const CHANGES: [(&str, &str); 13] = [
        ("ring", "x^2+2"),
        ("root", "-1i"),
        ("base", "-omega-1"),
        ("alphabet", "0..2"),
        ("input", "-1..2"),
        ("block", "2"),
        ("anticipation", "1"),
        ("phase1", "1b"),
        ("phase2", "2c"),
        ("norm", "sage"),
        ("rule", "x^4+4"),
        ("seed", "1"),
        ("least_memory", "true"),
    ];

    fn job_with(key: &str, value: &str) -> Job {
        let mut description = Description::new("omega-1", "-1..1");
        description.ring = Some("x^2+1".into());
        description.set(key, value).unwrap();
        description.job().unwrap()
    }

    /// The message and the job's hash each list the keys by hand. One that either left out would
    /// get the answer to another question.
    #[test]
    fn every_key_reaches_the_worker_and_changes_the_jobs_hash() {
        let plain = ResultKey::of_job(&job_with("name", "plain")).job;
        for key in KEYS.iter().filter(|key| !LABELS.contains(key)) {
            let change = CHANGES.iter().find(|(changed, _)| changed == key);
            let (_, value) = change.unwrap_or_else(|| panic!("`{key}` needs a line in CHANGES"));
            let sent = job_with(key, value);
            assert_ne!(ResultKey::of_job(&sent).job, plain, "{key}");
            assert_arrives_whole(&sent);
        }
    }

    #[track_caller]
    fn assert_arrives_whole(sent: &Job) {
        let (system, options) = JobDecoder::default().decode(encode_job(0, sent)).unwrap();
        let received = Job::new(None, system, options, None);
        let json = |job: &Job| serde_json::to_string(&job.description()).unwrap();
        assert_eq!(json(&received), json(sent));
    }

    #[test]
    fn every_kind_of_base_and_any_anticipation_reach_the_worker() {
        assert_arrives_whole(&job_with("anticipation", "any"));
        for (base, alphabet) in [
            ("(1+sqrt(5))/2", "-1..1"),
            ("(-1-sqrt(5))/2", "-1..1"),
            ("-3/2", "0, 1/2, -1, 2^70/3"),
            ("(1+3i)/2", "0, 1, i/2"),
        ] {
            assert_arrives_whole(&Description::new(base, alphabet).job().unwrap());
        }
    }

    #[test]
    fn a_denominator_of_zero_is_refused() {
        let mut message = encode_job(0, &Description::new("3/2", "-2..2").job().unwrap());
        message.base.as_mut().unwrap().decimal = vec!["3/0".into()];
        let error = JobDecoder::default().decode(message).unwrap_err();
        assert!(error.sentence().contains("`3/0` is no rational number"));
    }
}
