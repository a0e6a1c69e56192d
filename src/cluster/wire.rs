//! Jobs, answers and filters as protocol messages. Jobs travel as coordinates, so that a worker parses no text.

use std::sync::Arc;

use num_bigint::BigInt;
use num_complex::Complex64;

use super::proto;
use crate::algebra::{Element, Polynomial, Ring};
use crate::input::Job;
use crate::search::{Answer, Options, Outcome};
use crate::store::Filter;
use crate::system::{Base, System};

fn integers(elements: &[Element]) -> proto::Integers {
    let mut small =
        Vec::with_capacity(elements.len() * elements.first().map_or(0, Element::degree));
    if elements.iter().all(|x| {
        x.small()
            .map(|coordinates| small.extend_from_slice(coordinates))
            .is_some()
    }) {
        return proto::Integers {
            small,
            decimal: Vec::new(),
        };
    }
    proto::Integers {
        small: Vec::new(),
        decimal: elements
            .iter()
            .flat_map(Element::big)
            .map(|c| c.to_string())
            .collect(),
    }
}

fn coefficients(polynomial: &Polynomial) -> proto::Integers {
    integers(&[Element::from_big(polynomial.coefficients().to_vec())])
}

impl proto::Integers {
    fn big(&self) -> Result<Vec<BigInt>, String> {
        let decimal = self.decimal.iter().map(|text| {
            text.parse()
                .map_err(|_| format!("`{text:.40}` is no integer"))
        });
        self.small
            .iter()
            .map(|&n| Ok(n.into()))
            .chain(decimal)
            .collect()
    }

    fn elements(&self, degree: usize) -> Result<Vec<Element>, String> {
        if self.decimal.is_empty() {
            return Ok(self
                .small
                .chunks_exact(degree)
                .map(Element::from_small)
                .collect());
        }
        Ok(self
            .big()?
            .chunks_exact(degree)
            .map(|coordinates| Element::from_big(coordinates.to_vec()))
            .collect())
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
    let (system, root) = (&job.system, job.system.ring().root());
    proto::Job {
        ticket,
        ring: Some(coefficients(system.ring().polynomial())),
        root_real: root.re,
        root_imaginary: root.im,
        base: Some(integers(std::slice::from_ref(system.base().element()))),
        alphabet: Some(integers(system.alphabet())),
        input: system.input().map(integers),
        block: system.block() as u32,
        anticipation: system.anticipation() as u32,
        phase1: phase1.map(|method| method.to_string()),
        phase2: phase2.map(|method| method.to_string()),
        norm: norm.to_string(),
        rule: rule.as_ref().map(coefficients),
        seed: *seed,
        least_memory: *least_memory,
    }
}

/// Remembers the last ring and base, which the next job most often shares.
#[derive(Default)]
pub struct JobDecoder {
    last: Option<(proto::Integers, Complex64, Base)>,
}

impl JobDecoder {
    pub fn decode(&mut self, job: proto::Job) -> Result<(System, Options), String> {
        let (polynomial, root) = (
            job.ring.unwrap_or_default(),
            Complex64::new(job.root_real, job.root_imaginary),
        );
        let last = self
            .last
            .take()
            .filter(|last| last.0 == polynomial && last.1 == root)
            .map(|last| last.2);
        let ring = match &last {
            Some(base) => base.ring().clone(),
            // The coordinator has checked that the polynomial is irreducible.
            None => {
                let ring = Ring::quotient(Polynomial::new(polynomial.big()?))
                    .map_err(|error| error.to_string())?;
                Arc::new(ring.with_root_near(Some(root)))
            }
        };
        let degree = ring.degree();
        let element = job
            .base
            .unwrap_or_default()
            .elements(degree)?
            .pop()
            .ok_or("the base is missing")?;
        let base = match last.filter(|base| *base.element() == element) {
            Some(base) => base,
            None => Base::new(ring, element).map_err(|error| error.to_string())?,
        };
        self.last = Some((polynomial, root, base.clone()));
        let alphabet = job.alphabet.unwrap_or_default().elements(degree)?;
        let input = job
            .input
            .map(|digits| digits.elements(degree))
            .transpose()?;
        let system = System::new(
            base,
            alphabet,
            input,
            job.block as usize,
            job.anticipation as usize,
        );
        let options = Options {
            phase1: job.phase1.as_deref().map(str::parse).transpose()?,
            phase2: job.phase2.as_deref().map(str::parse).transpose()?,
            norm: job.norm.parse()?,
            rule: job
                .rule
                .map(|rule| rule.big())
                .transpose()?
                .map(Polynomial::new),
            seed: job.seed,
            least_memory: job.least_memory,
            explain: false,
        };
        Ok((system.map_err(|error| error.to_string())?, options))
    }
}

fn encode_outcome(outcome: Outcome) -> i32 {
    let outcome = match outcome {
        Outcome::Solved => proto::Outcome::Solved,
        Outcome::Cycle => proto::Outcome::Cycle,
        Outcome::Impossible => proto::Outcome::Impossible,
        Outcome::Undecided => proto::Outcome::Undecided,
        Outcome::Rejected => proto::Outcome::Rejected,
    };
    outcome.into()
}

fn decode_outcome(code: i32) -> Option<Outcome> {
    Outcome::ALL
        .into_iter()
        .find(|&outcome| encode_outcome(outcome) == code)
}

pub fn encode_answer(
    ticket: u64,
    answer: Answer,
    seconds: f64,
    packed_certificate: Vec<u8>,
) -> proto::Answer {
    let wide = |figure: Option<usize>| figure.map(|figure| figure as u64);
    proto::Answer {
        ticket,
        outcome: encode_outcome(answer.outcome),
        reason: answer.reason,
        method: answer.method,
        carries: wide(answer.carries),
        memory: wide(answer.memory),
        states: wide(answer.states),
        passes: wide(answer.passes),
        refuted_memory: wide(answer.refuted_memory),
        rows: answer.rows.map(|items| proto::Texts { items }),
        witness: answer.witness.map(|items| proto::Texts { items }),
        limit_reached: answer.limit_reached,
        seconds,
        certificate: packed_certificate,
    }
}

/// The answer, which holds no certificate, and the packed certificate. `None` if the message is no answer.
pub fn decode_answer(message: proto::Answer) -> Option<(Answer, Option<Vec<u8>>)> {
    let narrow = |figure: Option<u64>| figure.map(|figure| figure as usize);
    // Every field is named, so that a new one cannot be left out of the protocol unnoticed.
    let answer = Answer {
        outcome: decode_outcome(message.outcome)?,
        reason: message.reason,
        method: message.method,
        carries: narrow(message.carries),
        memory: narrow(message.memory),
        states: narrow(message.states),
        passes: narrow(message.passes),
        refuted_memory: narrow(message.refuted_memory),
        rows: message.rows.map(|rows| rows.items),
        witness: message.witness.map(|digits| digits.items),
        limit_reached: message.limit_reached,
        certificate: None,
        log: Vec::new(),
        pair: None,
    };
    let certificate = Some(message.certificate).filter(|packed| !packed.is_empty());
    (0.0..1e12)
        .contains(&message.seconds)
        .then_some((answer, certificate))
}

pub fn encode_filter(filter: Filter, certificates: bool) -> proto::QueryRequest {
    let Filter {
        outcomes,
        minimal,
        best,
        base_polynomial,
        base_spelling,
        sizes,
        name,
    } = filter;
    let (least_size, greatest_size) = sizes.map(|sizes| sizes.into_inner()).unzip();
    let outcomes = outcomes.into_iter().map(encode_outcome).collect();
    proto::QueryRequest {
        outcomes,
        minimal,
        best,
        base_polynomial,
        base_spelling,
        least_size,
        greatest_size,
        name,
        certificates,
    }
}

pub fn decode_filter(request: proto::QueryRequest) -> Filter {
    let proto::QueryRequest {
        minimal,
        best,
        base_polynomial,
        base_spelling,
        name,
        ..
    } = request;
    let outcomes = request
        .outcomes
        .into_iter()
        .filter_map(decode_outcome)
        .collect();
    let sizes = Some(request.least_size.unwrap_or(0)..=request.greatest_size.unwrap_or(u32::MAX));
    Filter {
        outcomes,
        minimal,
        best,
        base_polynomial,
        base_spelling,
        sizes,
        name,
    }
}
