//! What the journal and the index hold about a result, besides its record.

use prost::bytes::{Buf, BufMut};
use serde::{Deserialize, Serialize};

use super::key::{JobKey, Key};
use crate::budget::Budget;
use crate::search::Outcome;
use crate::sweep::Record;

/// A result's position in its sweep. Queries list results in this order, which timing does not touch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    pub sweep: u32,
    pub ladder: u64,
    pub step: u32,
}

/// A budget, as stored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limit {
    pub seconds: f32,
    pub megabytes: f32,
}

impl Limit {
    pub fn of(budget: &Budget) -> Self {
        let seconds = budget.time.map_or(f32::MAX, |time| time.as_secs_f32());
        Self {
            seconds,
            megabytes: budget.memory_bytes as f32 / 1048576.0,
        }
    }

    pub fn exceeds(self, other: Self) -> bool {
        self.seconds > other.seconds || self.megabytes > other.megabytes
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    pub key: Key,
    pub order: Order,
    pub outcome: Outcome,
    /// Solved, by a converter whose input digits suffice to add.
    pub adds: bool,
    pub minimal: bool,
    pub alphabet_size: u32,
    /// The budget, if it cut the search short.
    pub limit: Option<Limit>,
    /// Where the certificate starts in the file of certificates.
    pub(super) certificate: Option<u64>,
}

/// An entry, and where its record lies in the journal.
#[derive(Clone, Copy, Debug)]
pub struct StoredResult {
    pub entry: Entry,
    pub(super) frame: u64,
    pub(super) position: u32,
}

/// Stored codes are positions in this list.
const OUTCOMES: [Outcome; 5] = [
    Outcome::Solved,
    Outcome::Cycle,
    Outcome::Impossible,
    Outcome::Undecided,
    Outcome::Rejected,
];

impl Entry {
    pub(super) const BYTES: usize = 70;

    pub fn new(key: Key, order: Order, record: &Record, limit: Option<Limit>) -> Self {
        Self {
            key,
            order,
            outcome: record.outcome,
            adds: record.outcome == Outcome::Solved && record.passes.is_some(),
            minimal: record.minimal == Some(true),
            alphabet_size: record.alphabet_size.unwrap_or(0) as u32,
            limit,
            certificate: None,
        }
    }

    /// Whether a run under `limit` could find out more.
    pub fn is_worth_retrying(&self, limit: Limit) -> bool {
        self.limit.is_some_and(|spent| limit.exceeds(spent))
    }

    /// Whether this result for a job says more than `other`. A certificate is never given up for less.
    pub(super) fn improves_on(&self, other: &Self) -> bool {
        match (self.certificate.is_some(), other.certificate.is_some()) {
            (true, false) => true,
            (false, true) => false,
            _ => self.limit.map_or(other.limit.is_some(), |limit| {
                other.is_worth_retrying(limit)
            }),
        }
    }

    pub(super) fn encode(&self, out: &mut Vec<u8>) {
        out.put_slice(&self.key.job.base);
        out.put_slice(&self.key.job.content);
        out.put_slice(&self.key.label);
        out.put_u32_le(self.order.sweep);
        out.put_u64_le(self.order.ladder);
        out.put_u32_le(self.order.step);
        out.put_u8(
            OUTCOMES
                .iter()
                .take_while(|&&outcome| outcome != self.outcome)
                .count() as u8,
        );
        out.put_u8(
            u8::from(self.adds) | u8::from(self.minimal) << 1 | u8::from(self.limit.is_some()) << 2,
        );
        out.put_u32_le(self.alphabet_size);
        out.put_f32_le(self.limit.map_or(0.0, |limit| limit.seconds));
        out.put_f32_le(self.limit.map_or(0.0, |limit| limit.megabytes));
        out.put_u64_le(self.certificate.map_or(0, |start| start + 1));
    }

    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let (&base, bytes) = bytes.get(..Self::BYTES)?.split_first_chunk()?;
        let (&content, bytes) = bytes.split_first_chunk()?;
        let (&label, mut bytes) = bytes.split_first_chunk()?;
        let order = Order {
            sweep: bytes.get_u32_le(),
            ladder: bytes.get_u64_le(),
            step: bytes.get_u32_le(),
        };
        let (outcome, flags) = (*OUTCOMES.get(bytes.get_u8() as usize)?, bytes.get_u8());
        let alphabet_size = bytes.get_u32_le();
        let limit = Limit {
            seconds: bytes.get_f32_le(),
            megabytes: bytes.get_f32_le(),
        };
        Some(Self {
            key: Key {
                job: JobKey { base, content },
                label,
            },
            order,
            outcome,
            adds: flags & 1 != 0,
            minimal: flags & 2 != 0,
            alphabet_size,
            limit: (flags & 4 != 0).then_some(limit),
            certificate: bytes.get_u64_le().checked_sub(1),
        })
    }
}
