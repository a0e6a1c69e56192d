//! What the journal and the index hold about a result, besides its record.

use std::cmp::{Ordering, Reverse};

use prost::bytes::{Buf, BufMut};

use super::key::ResultKey;
use super::limit::{Limit, PackedLimit};
use super::tags::Tags;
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

/// The bits of an entry's flags. The first release knows those below `BARRIER`.
const ADDS: u8 = 1;
const MINIMAL: u8 = 2;
const CUT_SHORT: u8 = 4;
const BARRIER: u8 = 8;
const LIMIT_IN_STEPS: u8 = 16;
const WITHDRAWN: u8 = 32;

/// The stored size of a result that has no system. Every alphabet has a digit.
const NO_SIZE: u32 = 0;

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
    /// Such an entry says that the result under its key no longer stands.
    pub(super) is_withdrawn: bool,
}

/// Where a record lies in the journal. Of two results with one key, the one in the later place
/// stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub frame_start: u64,
    pub index_in_frame: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct StoredResult {
    pub entry: Entry,
    pub(super) place: Place,
}

impl StoredResult {
    pub(super) const BYTES: usize = Entry::BYTES + size_of::<u64>() + size_of::<u32>();

    pub(super) fn encode(&self, out: &mut Vec<u8>) {
        self.entry.encode(out);
        out.put_u64_le(self.place.frame_start);
        out.put_u32_le(self.place.index_in_frame);
    }

    /// `None` if the bytes start with no result.
    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let mut place = bytes.get(Entry::BYTES..Self::BYTES)?;
        Some(Self {
            entry: Entry::decode(bytes)?,
            place: Place {
                frame_start: place.get_u64_le(),
                index_in_frame: place.get_u32_le(),
            },
        })
    }
}

/// Keeps the results that stand: the last for each key, unless that withdraws it.
pub(super) fn keep_standing(results: &mut Vec<StoredResult>) {
    results.sort_unstable_by_key(|result| (result.entry.key, Reverse(result.place)));
    results.dedup_by_key(|result| result.entry.key);
    results.retain(|result| !result.entry.is_withdrawn);
}

/// A result that is ready to be written.
#[derive(Clone)]
pub struct NewResult {
    pub entry: Entry,
    /// Whether the user asked for its job to run again, and so prefers it to an equal result.
    pub is_retry: bool,
    /// If it has no certificate: the worker on whose word it rests.
    pub on_word_of: Option<String>,
    pub(super) record_json: Vec<u8>,
    pub(super) tags: Tags,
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
        let result = Self::of_record(entry, record);
        Self {
            packed_certificate,
            fits_first_format: result.fits_first_format && system.one_sided_shift().is_some(),
            ..result
        }
    }

    pub(super) fn of_record(entry: Entry, record: &Record) -> Self {
        let mut record_json = Vec::with_capacity(USUAL_RECORD_BYTES);
        serde_json::to_writer(&mut record_json, record).expect("a record can be written as JSON");
        let has_proof = matches!(record.outcome, Outcome::Solved | Outcome::Impossible);
        let lacks_only_its_alphabet = !record.has_system() && record.outcome != Outcome::Rejected;
        Self {
            entry,
            is_retry: false,
            on_word_of: record.worker.clone().filter(|_| !has_proof),
            record_json,
            tags: Tags::of(
                &record.name,
                record.alphabet.as_deref().filter(|_| record.has_system()),
            ),
            packed_certificate: None,
            fits_first_format: record.anticipation != Anticipation::Any
                && !lacks_only_its_alphabet
                && entry.flags() < BARRIER,
        }
    }

    pub(super) fn record(&self) -> Record {
        serde_json::from_slice(&self.record_json).expect("a record reads back")
    }

    /// The result for keys that are no system.
    pub fn without_system(record: &Record, position: SweepPosition) -> Self {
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
            is_withdrawn: false,
        }
    }

    pub fn has_certificate(&self) -> bool {
        self.certificate.is_some()
    }

    /// Whether this is about a fault in the input, which a later sweep may find mended.
    pub(super) fn is_about_faulty_keys(&self) -> bool {
        self.outcome == Outcome::Rejected || self.alphabet_size.is_none()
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
    pub fn is_worth_retrying(&self, limit: Limit) -> bool {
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

    fn flags(&self) -> u8 {
        let bit_if = |is_set: bool, bit: u8| if is_set { bit } else { 0 };
        let is_in_steps = self.limit.is_some_and(|limit| limit.packed().is_in_steps);
        bit_if(self.adds, ADDS)
            | bit_if(self.minimal, MINIMAL)
            | bit_if(self.limit.is_some(), CUT_SHORT)
            | bit_if(self.has_barrier, BARRIER)
            | bit_if(is_in_steps, LIMIT_IN_STEPS)
            | bit_if(self.is_withdrawn, WITHDRAWN)
    }

    pub(super) fn encode(&self, out: &mut Vec<u8>) {
        let outcome = OUTCOMES.iter().position(|&known| known == self.outcome);
        let limit = self.limit.unwrap_or(Limit::ZERO).packed();
        out.put_slice(&self.key.to_bytes());
        out.put_u32_le(self.position.sweep);
        out.put_u64_le(self.position.item);
        out.put_u32_le(self.position.step);
        out.put_u8(outcome.expect("every outcome has a code") as u8);
        out.put_u8(self.flags());
        out.put_u32_le(self.alphabet_size.unwrap_or(NO_SIZE));
        out.put_f32_le(limit.amount);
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
        let limit = Limit::unpack(&PackedLimit {
            is_in_steps: flags & LIMIT_IN_STEPS != 0,
            amount: bytes.get_f32_le(),
            megabytes: bytes.get_f32_le(),
        });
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
            is_withdrawn: flags & WITHDRAWN != 0,
        })
    }
}
