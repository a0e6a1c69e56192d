//! A query's filter as a message.

use super::answer::{decode_outcome, encode_outcome};
use super::job::{decode_anticipation, encode_anticipation};
use crate::cluster::protocol::proto;
use crate::input::{DigitSet, InputError};
use crate::store::Filter;

pub fn encode_filter(filter: Filter, certificates: bool) -> proto::QueryRequest {
    let Filter {
        outcomes,
        minimal,
        best,
        base_polynomial,
        base_spelling,
        sizes,
        name,
        anticipations,
        alphabet,
    } = filter;
    proto::QueryRequest {
        outcomes: outcomes.into_iter().map(encode_outcome).collect(),
        minimal,
        best,
        base_polynomial,
        base_spelling,
        least_size: sizes.as_ref().map(|sizes| *sizes.start()),
        greatest_size: sizes.as_ref().map(|sizes| *sizes.end()),
        name,
        certificates,
        alphabet: alphabet.map(|digits| digits.text),
        anticipations: anticipations.into_iter().map(encode_anticipation).collect(),
    }
}

pub fn decode_filter(request: proto::QueryRequest) -> Result<Filter, InputError> {
    // No range is not the widest range, which would leave out the results that have no size.
    let sizes = match (request.least_size, request.greatest_size) {
        (None, None) => None,
        (least, greatest) => Some(least.unwrap_or(0)..=greatest.unwrap_or(u32::MAX)),
    };
    let outcomes = request.outcomes.into_iter();
    let anticipations = request.anticipations.into_iter();
    Ok(Filter {
        alphabet: request
            .alphabet
            .as_deref()
            .map(DigitSet::read)
            .transpose()?,
        outcomes: outcomes.filter_map(decode_outcome).collect(),
        minimal: request.minimal,
        best: request.best,
        base_polynomial: request.base_polynomial,
        base_spelling: request.base_spelling,
        sizes,
        name: request.name,
        anticipations: anticipations.map(decode_anticipation).collect(),
    })
}
