//! Checks `paradd-obstruction/1`: pruning by each word in turn must drop the carry 0.

use super::graph::Graph;
use super::{VerifyError, require};
use crate::budget::Meter;
use crate::system::Conversion;

pub fn check(
    conversion: &Conversion,
    words: &[Vec<u32>],
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let mut graph = Graph::new(conversion, meter)?;
    for word in words {
        graph.alive = graph.basin(word, &graph.settled(word, meter)?, meter)?;
    }
    require(!graph.alive[0], || {
        "the carry 0 survives every word, so nothing is ruled out".into()
    })
}
