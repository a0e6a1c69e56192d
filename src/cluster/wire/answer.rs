//! An answer as a message.

use std::ops::Range;

use crate::budget::LimitKind;
use crate::cluster::protocol::proto;
use crate::search::{Answer, Outcome};

/// Shuts out what is no time at all, or too large to be rounded to microseconds.
const PLAUSIBLE_SECONDS: Range<f64> = 0.0..1e12;

/// An answer as it travels: its certificate is packed, and apart from it.
pub struct TimedAnswer {
    pub answer: Answer,
    pub seconds: f64,
    pub packed_certificate: Option<Vec<u8>>,
}

pub fn encode_answer(ticket: u64, timed: TimedAnswer) -> proto::Answer {
    let Answer {
        outcome,
        reason,
        method,
        carries,
        memory,
        states,
        rows,
        witness,
        passes,
        refuted_memory,
        limit_reached,
        locality: _,
        certificate: _,
        log: _,
        pair: _,
        cut_short_by,
    } = timed.answer;
    let wide = |figure: Option<usize>| figure.map(|figure| figure as u64);
    proto::Answer {
        ticket,
        outcome: encode_outcome(outcome),
        reason,
        method,
        carries: wide(carries),
        memory: wide(memory),
        states: wide(states),
        passes: wide(passes),
        refuted_memory: wide(refuted_memory),
        rows: rows.map(|items| proto::Texts { items }),
        witness: witness.map(|items| proto::Texts { items }),
        limit_reached,
        cut_short_by: encode_limit_kind(cut_short_by).into(),
        seconds: timed.seconds,
        // Empty for none.
        certificate: timed.packed_certificate.unwrap_or_default(),
    }
}

/// `None` if the message is no answer.
pub fn decode_answer(message: proto::Answer) -> Option<TimedAnswer> {
    if !PLAUSIBLE_SECONDS.contains(&message.seconds) {
        return None;
    }
    let narrow = |figure: Option<u64>| figure.map(|figure| figure as usize);
    let answer = Answer {
        cut_short_by: decode_limit_kind(message.cut_short_by()).filter(|_| message.limit_reached),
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
        locality: None,
        certificate: None,
        log: Vec::new(),
        pair: None,
    };
    Some(TimedAnswer {
        answer,
        seconds: message.seconds,
        packed_certificate: Some(message.certificate).filter(|packed| !packed.is_empty()),
    })
}

fn encode_limit_kind(kind: Option<LimitKind>) -> proto::LimitKind {
    match kind {
        None => proto::LimitKind::Unspecified,
        Some(LimitKind::Time) => proto::LimitKind::Time,
        Some(LimitKind::Steps) => proto::LimitKind::Steps,
        Some(LimitKind::Memory) => proto::LimitKind::Memory,
    }
}

fn decode_limit_kind(code: proto::LimitKind) -> Option<LimitKind> {
    let mut kinds = [LimitKind::Time, LimitKind::Steps, LimitKind::Memory].into_iter();
    kinds.find(|&kind| encode_limit_kind(Some(kind)) == code)
}

pub fn encode_outcome(outcome: Outcome) -> i32 {
    let code = match outcome {
        Outcome::Solved => proto::Outcome::Solved,
        Outcome::Cycle => proto::Outcome::Cycle,
        Outcome::Impossible => proto::Outcome::Impossible,
        Outcome::Undecided => proto::Outcome::Undecided,
        Outcome::Rejected => proto::Outcome::Rejected,
    };
    code.into()
}

pub fn decode_outcome(code: i32) -> Option<Outcome> {
    let mut outcomes = Outcome::ALL.into_iter();
    outcomes.find(|&outcome| encode_outcome(outcome) == code)
}
