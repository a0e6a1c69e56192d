//! What the journal and the index hold about a result, besides its record.

use std::cmp::Ordering;

use prost::bytes::{Buf, BufMut};
use serde::{Deserialize, Serialize};

use super::key::ResultKey;
use crate::budget::Budget;
use crate::search::{Outcome, SizeMerit};
use crate::sweep::Record;
use crate::system::{Anticipation, System};

/// Stored codes are positions in this list.
const OUTCOMES: [Outcome; 5] = [
    Outcome::Solved,
    Outcome::Cycle,
    Outcome::Impossible,
    Outcome::Undecided,
    Outcome::Rejected,
];

/// The bits of an entry's flags.
const ADDS: u8 = 1;
const MINIMAL: u8 = 2;
const CUT_SHORT: u8 = 4;
const BARRIER: u8 = 8;

/// The stored size of a result that has no system. Every alphabet has a digit.
const NO_SIZE: u32 = 0;

const BYTES_PER_MEGABYTE: f32 = 1_048_576.0;

/// Room for most records, so that writing one allocates once.
const USUAL_RECORD_BYTES: usize = 1024;

/// A result's position in its sweep. Queries list results in this order, which timing does not
/// touch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SweepPosition {
    pub sweep: u32,
    /// Counts the items of the sweep's plan.
    pub item: u64,
    /// Counts the jobs of an item that has several.
    pub step: u32,
}

/// A budget, as stored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limit {
    seconds: f32,
    megabytes: f32,
}

impl Limit {
    /// Every budget exceeds it.
    pub(super) const ZERO: Self = Self {
        seconds: 0.0,
        megabytes: 0.0,
    };

    pub fn of(budget: &Budget) -> Self {
        Self {
            seconds: budget.time.map_or(f32::MAX, |time| time.as_secs_f32()),
            megabytes: budget.memory_bytes as f32 / BYTES_PER_MEGABYTE,
        }
    }

    pub fn exceeds(self, other: Self) -> bool {
        self.seconds > other.seconds || self.megabytes > other.megabytes
    }
}

/// Enough of a result to resume a sweep and to answer most filters, without reading its record.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    pub key: ResultKey,
    pub position: SweepPosition,
    pub outcome: Outcome,
    /// What [`Record::adds`] said.
    pub adds: bool,
    pub minimal: bool,
    /// What [`Record::has_barrier`] said.
    pub has_barrier: bool,
    /// `None` for keys that are no system.
    pub alphabet_size: Option<u32>,
    /// The budget, if it cut the search short.
    pub limit: Option<Limit>,
    /// Where the certificate starts in the file of certificates.
    pub(super) certificate: Option<u64>,
}

/// An entry, and where its record lies in the journal.
#[derive(Clone, Copy, Debug)]
pub struct StoredResult {
    pub entry: Entry,
    pub(super) frame_start: u64,
    pub(super) index_in_frame: u32,
}

/// A result that is ready to be written.
pub struct NewResult {
    pub entry: Entry,
    pub(super) record_json: Vec<u8>,
    pub(super) packed_certificate: Option<Vec<u8>>,
    /// Whether a program that knows only the first format of stores reads it rightly.
    pub(super) fits_first_format: bool,
}

impl NewResult {
    /// The caller has verified the certificate. An entry that was copied from the store needs none.
    pub fn new(
        system: &System,
        entry: Entry,
        record: &Record,
        packed_certificate: Option<Vec<u8>>,
    ) -> Self {
        Self {
            packed_certificate,
            fits_first_format: system.one_sided_shift().is_some() && !entry.has_barrier,
            ..Self::of_record(entry, record)
        }
    }

    fn of_record(entry: Entry, record: &Record) -> Self {
        let mut record_json = Vec::with_capacity(USUAL_RECORD_BYTES);
        serde_json::to_writer(&mut record_json, record).expect("a record can be written as JSON");
        Self {
            entry,
            record_json,
            packed_certificate: None,
            fits_first_format: record.anticipation != Anticipation::Any,
        }
    }

    /// The result for keys that are no system.
    pub fn rejected(record: &Record, position: SweepPosition) -> Self {
        let entry = Entry::new(ResultKey::of_rejected(record), position, record, None);
        Self::of_record(entry, record)
    }

    pub fn bytes(&self) -> usize {
        self.record_json.len() + self.packed_certificate.as_ref().map_or(0, Vec::len)
    }
}

impl Entry {
    pub(super) const BYTES: usize = 70;

    pub fn new(
        key: ResultKey,
        position: SweepPosition,
        record: &Record,
        limit: Option<Limit>,
    ) -> Self {
        // An archive may give a rejected line any size, though it has no system.
        let alphabet_size = record.alphabet_size.filter(|_| record.has_system());
        let narrow = |size| u32::try_from(size).expect("the limit on digits is below 2³²");
        Self {
            key,
            position,
            outcome: record.outcome,
            adds: record.adds(),
            minimal: record.minimal == Some(true),
            has_barrier: record.has_barrier(),
            alphabet_size: alphabet_size.map(narrow),
            limit,
            certificate: None,
        }
    }

    /// Queries list results by this. The key decides where a lost note let two share a position.
    pub(super) fn listing_order(&self) -> (SweepPosition, ResultKey) {
        (self.position, self.key)
    }

    /// As much of the result's merit as its entry shows. `None` if there is no system to rank.
    pub(super) fn size_merit(&self) -> Option<SizeMerit> {
        Some(SizeMerit::new(self.alphabet_size? as usize, self.adds))
    }

    /// Whether a run under `limit` could find out more.
    pub(super) fn is_worth_retrying(&self, limit: Limit) -> bool {
        self.limit.is_some_and(|spent| limit.exceeds(spent))
    }

    /// Whether this result for a job says more than `other`: by the ordering of answers, then by
    /// having a certificate, then by having been cut short later or not at all.
    pub(super) fn improves_on(&self, other: &Self) -> bool {
        let rank = |entry: &Self| (entry.size_merit(), entry.certificate.is_some());
        match (rank(self).cmp(&rank(other)), self.limit) {
            (Ordering::Greater, _) => true,
            (Ordering::Less, _) => false,
            (Ordering::Equal, Some(limit)) => other.is_worth_retrying(limit),
            (Ordering::Equal, None) => other.limit.is_some(),
        }
    }

    pub(super) fn encode(&self, out: &mut Vec<u8>) {
        let outcome = OUTCOMES.iter().position(|&known| known == self.outcome);
        let bit_if = |is_set: bool, bit: u8| if is_set { bit } else { 0 };
        let flags = bit_if(self.adds, ADDS)
            | bit_if(self.minimal, MINIMAL)
            | bit_if(self.limit.is_some(), CUT_SHORT)
            | bit_if(self.has_barrier, BARRIER);
        let limit = self.limit.unwrap_or(Limit::ZERO);
        out.put_slice(&self.key.to_bytes());
        out.put_u32_le(self.position.sweep);
        out.put_u64_le(self.position.item);
        out.put_u32_le(self.position.step);
        out.put_u8(outcome.expect("every outcome has a code") as u8);
        out.put_u8(flags);
        out.put_u32_le(self.alphabet_size.unwrap_or(NO_SIZE));
        out.put_f32_le(limit.seconds);
        out.put_f32_le(limit.megabytes);
        // The offset plus 1, or 0 for none.
        out.put_u64_le(self.certificate.map_or(0, |start| start + 1));
    }

    /// `None` if the bytes are no entry.
    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let (key, mut bytes) = ResultKey::split_from(bytes.get(..Self::BYTES)?)?;
        let position = SweepPosition {
            sweep: bytes.get_u32_le(),
            item: bytes.get_u64_le(),
            step: bytes.get_u32_le(),
        };
        let outcome = *OUTCOMES.get(usize::from(bytes.get_u8()))?;
        let flags = bytes.get_u8();
        let size = bytes.get_u32_le();
        let limit = Limit {
            seconds: bytes.get_f32_le(),
            megabytes: bytes.get_f32_le(),
        };
        Some(Self {
            key,
            position,
            outcome,
            adds: flags & ADDS != 0,
            minimal: flags & MINIMAL != 0,
            has_barrier: flags & BARRIER != 0,
            alphabet_size: (size != NO_SIZE).then_some(size),
            limit: (flags & CUT_SHORT != 0).then_some(limit),
            certificate: bytes.get_u64_le().checked_sub(1),
        })
    }
}
