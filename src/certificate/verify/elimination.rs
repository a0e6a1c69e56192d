//! Checks `paradd-elimination/1`: the steps must rule out a carry that every algorithm would have to use.

use super::graph::Graph;
use super::{VerifyError, require};
use crate::budget::{Meter, Stop};
use crate::certificate::Step;
use crate::system::Conversion;

pub fn check(
    conversion: &Conversion,
    steps: &[Step],
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let mut graph = Graph::new(conversion, meter)?;
    for step in steps {
        // After a contradiction nothing is alive, and later steps are only checked for their form.
        let used = forced(&graph, meter)?.unwrap_or_else(|| {
            graph.alive.fill(false);
            Vec::new()
        });
        graph.alive = match step {
            Step::Word(word) => in_common_basin(&graph, word, &used, meter)?,
            Step::Merge => meter.scope(|meter| merging_with(&graph, &used, meter))?,
        };
    }
    require(forced(&graph, meter)?.is_none(), || {
        "the steps leave every carry that must be used, so nothing is ruled out".into()
    })
}

/// The carry 0 and what follows from it without any choice. `None` if one of them is dead or has no way on.
fn forced(graph: &Graph, meter: &mut Meter) -> Result<Option<Vec<usize>>, Stop> {
    if !graph.alive[0] {
        return Ok(None);
    }
    let (mut used, mut is_used, mut done) = (vec![0], vec![false; graph.alive.len()], 0);
    is_used[0] = true;
    while let Some(&carry) = used.get(done) {
        meter.tick(3 * graph.digits)?;
        for digit in 0..graph.digits {
            let mut options = graph.next(carry, digit);
            let Some(first) = options.next() else {
                return Ok(None);
            };
            if options.all(|other| other == first) && !std::mem::replace(&mut is_used[first], true)
            {
                used.push(first);
            }
        }
        done += 1;
    }
    Ok(Some(used))
}

fn in_common_basin(
    graph: &Graph,
    word: &[u32],
    used: &[usize],
    meter: &mut Meter,
) -> Result<Vec<bool>, VerifyError> {
    let mut kept = vec![false; graph.alive.len()];
    for settled in graph.settled(word, meter)? {
        let basin = graph.basin(word, &[settled], meter)?;
        if used.iter().all(|&carry| basin[carry]) {
            kept.iter_mut()
                .zip(basin)
                .for_each(|(kept, is_inside)| *kept |= is_inside);
        }
    }
    Ok(kept)
}

/// For each carry, whether it can be forced to merge with every carry in use.
fn merging_with(graph: &Graph, used: &[usize], meter: &mut Meter) -> Result<Vec<bool>, Stop> {
    let living: Vec<_> = graph.living().collect();
    let mut place = vec![0; graph.alive.len()];
    living
        .iter()
        .enumerate()
        .for_each(|(index, &carry)| place[carry] = index);
    meter.reserve(2 * living.len() * living.len())?;
    // For each pair, how many digits in a row lead it to a pair that is known to merge. All digits: it merges.
    let mut answered: Vec<Vec<u32>> = (0..living.len()).map(|index| vec![0; index]).collect();
    let merges = |answered: &[Vec<u32>], a: usize, b: usize| {
        a == b || answered[place[a.max(b)]][place[a.min(b)]] as usize == graph.digits
    };
    let mut growing = true;
    while std::mem::take(&mut growing) {
        for (i, &a) in living.iter().enumerate() {
            for (j, &b) in living[..i].iter().enumerate() {
                let from = answered[i][j] as usize;
                let has_answer = |&w: &usize| {
                    graph
                        .next(a, w)
                        .any(|p| graph.next(b, w).any(|q| merges(&answered, p, q)))
                };
                let more = (from..graph.digits).take_while(has_answer).count();
                meter.tick(1 + 6 * more)?;
                answered[i][j] += more as u32;
                growing |= more > 0;
            }
        }
    }
    let is_kept = |carry: usize| {
        graph.alive[carry] && used.iter().all(|&other| merges(&answered, carry, other))
    };
    Ok((0..graph.alive.len()).map(is_kept).collect())
}
