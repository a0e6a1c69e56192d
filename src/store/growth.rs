//! Combining two results for one job, so that what is known about it only ever grows.

use super::entry::Entry;
use crate::search::Outcome;
use crate::sweep::Record;

pub struct Version {
    pub entry: Entry,
    pub record: Record,
}

pub struct Combined {
    pub version: Version,
    /// Whether the answer, and so the certificate, is the offered one.
    pub has_offered_answer: bool,
    /// Whether it says anything that the known result did not.
    pub is_news: bool,
}

/// The stronger answer, with the greater memory refuted and the budget that was last raised. It has
/// the key, the position and the name of `offered`.
///
/// After a retry, the offered answer also wins a tie, and wins over any `undecided`.
pub fn combine(known: Version, offered: Version, is_retry: bool) -> Combined {
    let strength = |Version { entry, record }: &Version| {
        let is_final = entry.limit.is_none();
        let proof = (entry.has_certificate(), entry.has_barrier);
        (record.merit(), proof, is_final, record.refuted_memory)
    };
    let is_distrusted = is_retry && known.entry.outcome == Outcome::Undecided;
    let has_offered_limit = match (known.entry.limit, offered.entry.limit) {
        _ if is_distrusted => true,
        (Some(spent), Some(limit)) => limit.exceeds(spent),
        (spent, limit) => spent.is_some() && limit.is_none(),
    };
    let has_offered_answer = is_distrusted
        || strength(&offered) > strength(&known)
        || (strength(&offered) == strength(&known) && (has_offered_limit || is_retry));

    let limited = if has_offered_limit { &offered } else { &known };
    let (limit, cut_short_by) = (limited.entry.limit, limited.record.cut_short_by);
    let known_refuted = known.record.refuted_memory;
    let refuted = known_refuted.max(offered.record.refuted_memory);
    let mut version = if has_offered_answer {
        offered
    } else {
        relabelled(known, offered, has_offered_limit)
    };
    version.entry.limit = limit;
    let record = &mut version.record;
    record.cut_short_by = cut_short_by;
    // A verified adder outweighs a refutation, which has no certificate.
    let is_consistent = record.memory.is_none_or(|memory| refuted < Some(memory));
    if is_consistent && matches!(record.outcome, Outcome::Solved | Outcome::Undecided) {
        record.refuted_memory = refuted;
    }
    let refutes_more = record.refuted_memory > known_refuted;
    Combined {
        version,
        has_offered_answer,
        is_news: has_offered_answer || has_offered_limit || refutes_more || is_retry,
    }
}

fn relabelled(known: Version, offered: Version, has_offered_limit: bool) -> Version {
    let mut record = known.record.restated_as(&offered.record);
    // That no more is found within that limit rests on the word of the later worker.
    if has_offered_limit && !known.entry.has_certificate() {
        record.worker = offered.record.worker;
        record.worker_version = offered.record.worker_version;
    }
    let entry = Entry {
        key: offered.entry.key,
        position: offered.entry.position,
        ..known.entry
    };
    Version { entry, record }
}
