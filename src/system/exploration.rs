//! How the searches on one conversion share its graph of carries.
//!
//! A search borrows the graph for an exploration, which starts at the carry 0. It is charged to the
//! meter for every step that it visits, whether or not an earlier search has worked that step out.
//! So sharing saves time, and yet no answer depends on which search came first.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::carry_bounds::CarryBounds;
use super::carry_graph::{CandidateId, CarryGraph, SumId};
use super::carry_table::{CarryId, CarryTable, ListId};
use super::conversion::Conversion;
use super::digits::DigitId;
use super::limits::MAX_CARRIES;
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::id::set_if_clear;

/// No meter counts the graph between explorations, so one that took more bytes is not kept.
const MAX_KEPT_BYTES: usize = 16 << 20;

/// A search uses only some of the candidates that it meets, so it may meet more than it may use.
const MAX_CANDIDATES: usize = 8 * MAX_CARRIES;

const TOO_MANY_CARRIES: Stop = Stop::Size {
    what: "carries",
    limit: MAX_CARRIES,
};

/// Holds a conversion's graph while no search has it. By default the graph has no bounds.
#[derive(Default)]
pub struct SharedCarryGraph {
    kept: Mutex<Option<Box<CarryGraph>>>,
    bounds: Option<Arc<CarryBounds>>,
}

impl SharedCarryGraph {
    pub fn within(bounds: CarryBounds) -> Self {
        Self {
            kept: Mutex::default(),
            bounds: Some(Arc::new(bounds)),
        }
    }

    /// `conversion` must be the same at every call. If another thread has the graph, this starts a
    /// second one rather than wait.
    pub fn explore(&self, conversion: &Conversion) -> Exploration<'_> {
        let kept = self.slot().take();
        let graph =
            kept.unwrap_or_else(|| Box::new(CarryGraph::new(conversion, self.bounds.clone())));
        Exploration {
            shared: self,
            graph: Some(graph),
            visited: Visited::new(),
        }
    }

    fn slot(&self) -> MutexGuard<'_, Option<Box<CarryGraph>>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One search's view of the graph. Dropping it gives the graph back.
pub struct Exploration<'a> {
    shared: &'a SharedCarryGraph,
    /// `None` only while the exploration is dropped.
    graph: Option<Box<CarryGraph>>,
    visited: Visited,
}

/// The part of the graph that one exploration has been charged for.
struct Visited {
    /// In the order in which they were met.
    candidates: Vec<CandidateId>,
    is_met: Vec<bool>,
    is_expanded: Vec<bool>,
    /// In the order in which they were met, which is also the order of a table's lists.
    sums: Vec<SumId>,
    /// For each sum of the graph, its place in `sums`.
    list_ids: Vec<Option<ListId>>,
    list_entries: usize,
    bytes: usize,
}

impl Exploration<'_> {
    pub fn graph(&self) -> &CarryGraph {
        self.graph.as_ref().expect("it is held until the drop")
    }

    /// The carry 0 and every legal carry out so far, in the order in which they were met.
    pub fn candidates(&self) -> &[CandidateId] {
        &self.visited.candidates
    }

    /// Visits the step from this carry in for every input digit.
    pub fn expand(&mut self, carry_in: CandidateId, meter: &mut Meter) -> Result<(), Stop> {
        let visited = &mut self.visited;
        if visited.is_expanded[carry_in] {
            return Ok(());
        }
        let graph = self.graph.as_mut().expect("it is held until the drop");
        let degree = graph.element(carry_in).degree();
        // Twice the row, since the vector of rows doubles as it grows.
        visited.reserve(2 * size_of::<SumId>() * graph.digit_count(), meter)?;
        meter.tick(graph.digit_count())?;
        let row = graph.row(carry_in);
        meter.tick(10 * degree * graph.count_large_sums(row))?;
        for digit in DigitId::all(graph.digit_count()) {
            let sum = graph.sum(row, digit);
            if !visited.has_met(sum) {
                if graph.is_large(row, digit) {
                    visited.reserve(100 + 16 * degree, meter)?;
                }
                visited.meet(sum, graph, degree, meter)?;
            }
        }
        visited.is_expanded[carry_in] = true;
        Ok(())
    }

    /// The table for Q*, the carries that legal steps reach from 0 within the graph's bounds. Every
    /// parallel algorithm draws its carries from Q*.
    pub fn closure(&mut self, meter: &mut Meter) -> Result<CarryTable, Stop> {
        let mut expanded = 0;
        while let Some(&carry) = self.candidates().get(expanded) {
            if self.candidates().len() >= MAX_CARRIES {
                return Err(TOO_MANY_CARRIES);
            }
            self.expand(carry, meter)?;
            expanded += 1;
        }
        self.table(self.candidates().to_vec(), meter)
    }

    /// The table for a set of expanded candidates that includes 0.
    pub fn table(
        &self,
        mut carries: Vec<CandidateId>,
        meter: &mut Meter,
    ) -> Result<CarryTable, Stop> {
        let graph = self.graph();
        carries.sort_unstable_by_key(|&carry| graph.element(carry));
        let mut carry_ids = vec![None; graph.candidate_count()];
        for (&candidate, id) in carries.iter().zip(CarryId::all(carries.len())) {
            carry_ids[candidate] = Some(id);
        }

        meter.reserve(size_of::<ListId>() * graph.digit_count() * carries.len())?;
        let rows: Vec<&[SumId]> = carries.iter().map(|&carry| graph.sums(carry)).collect();
        let elements: Vec<Element> = carries.iter().map(|&c| graph.carry(c)).collect();
        let mut table =
            CarryTable::without_steps(elements, graph.digit_count(), graph.zero_digit());
        for digit in DigitId::all(graph.digit_count()) {
            meter.tick(rows.len())?;
            let list_id = |row: &&[SumId]| self.visited.list_ids[row[digit]];
            table.push_steps(
                rows.iter()
                    .map(|row| list_id(row).expect("it was expanded")),
            );
        }
        for &sum in &self.visited.sums {
            meter.tick(4)?;
            table.push_list(graph.carries_out(sum).iter().filter_map(|&q| carry_ids[q]));
        }
        Ok(table)
    }
}

impl Drop for Exploration<'_> {
    fn drop(&mut self) {
        let mut slot = self.shared.slot();
        let kept_sums = slot.as_ref().map_or(0, |kept| kept.sum_count());
        let is_worth_keeping =
            self.graph().sum_count() > kept_sums && self.visited.bytes <= MAX_KEPT_BYTES;
        if is_worth_keeping {
            *slot = self.graph.take();
        }
    }
}

impl Visited {
    fn new() -> Self {
        Self {
            candidates: vec![CandidateId::ZERO],
            is_met: vec![true],
            is_expanded: vec![false],
            sums: Vec::new(),
            list_ids: Vec::new(),
            list_entries: 0,
            bytes: 0,
        }
    }

    fn reserve(&mut self, bytes: usize, meter: &mut Meter) -> Result<(), Stop> {
        self.bytes += bytes;
        meter.reserve(bytes)
    }

    #[inline]
    fn has_met(&self, sum: SumId) -> bool {
        matches!(self.list_ids.get(sum.index()), Some(Some(_)))
    }

    /// Pays for the list of a sum, and meets the candidates in it.
    #[inline(never)]
    fn meet(
        &mut self,
        sum: SumId,
        graph: &CarryGraph,
        degree: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let list = graph.carries_out(sum);
        self.reserve(48 + 8 * list.len(), meter)?;
        meter.tick(degree * (degree + 4 * list.len() + 4))?;
        self.list_entries += list.len();
        // A table keeps the bounds of its lists in 32 bits.
        let fits_a_table = self.list_entries <= u32::MAX as usize;
        if self.candidates.len() + list.len() > MAX_CANDIDATES || !fits_a_table {
            return Err(TOO_MANY_CARRIES);
        }

        self.list_ids.resize(graph.sum_count(), None);
        self.list_ids[sum] = Some(ListId::new(self.sums.len()));
        self.sums.push(sum);

        self.is_met.resize(graph.candidate_count(), false);
        self.is_expanded.resize(graph.candidate_count(), false);
        for &candidate in list {
            if set_if_clear(&mut self.is_met[candidate]) {
                self.candidates.push(candidate);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::algebra::{Polynomial, Ring};
    use crate::budget::Budget;

    /// Base i − 1 on the digits −2..2.
    fn penney() -> Conversion {
        let ring = Ring::new(Polynomial::from_integers(&[2, 2, 1]), None).unwrap();
        Conversion {
            base: ring.omega(),
            alphabet: (-2..=2).map(|n| ring.integer(n)).collect(),
            input: (-4..=4).map(|n| ring.integer(n)).collect(),
            anticipation: 0,
            ring: Arc::new(ring),
        }
    }

    /// The carries of Q*, and the steps charged for finding them.
    fn closure(shared: &SharedCarryGraph, steps: u64) -> Result<(Vec<Element>, u64), Stop> {
        Budget::default().start().turn(steps, |meter| {
            let table = shared.explore(&penney()).closure(meter)?;
            Ok((table.carries().to_vec(), steps - meter.steps_left()))
        })
    }

    #[test]
    fn an_exploration_keeps_its_work_and_the_next_is_charged_the_same() {
        let alone = closure(&SharedCarryGraph::default(), 1 << 30).unwrap();

        let shared = SharedCarryGraph::default();
        assert_eq!(closure(&shared, alone.1 / 2), Err(Stop::Turn));
        assert!(shared.explore(&penney()).graph().sum_count() > 0);
        assert_eq!(closure(&shared, 1 << 30).unwrap(), alone);
        let kept = shared.explore(&penney()).graph().candidate_count();
        assert_eq!(kept, alone.0.len());
        assert_eq!(closure(&shared, 1 << 30).unwrap(), alone);
    }
}
