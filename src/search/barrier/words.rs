//! Trying one word after another as the word of a barrier.
//!
//! The search goes by levels. Each level tries the single digits with four times the effort of the
//! last. It then tries longer words, with half the effort each time that their number doubles.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bridges::Bridges;
use super::runs::{Run, Word, returning_carries};
use crate::budget::{Meter, Stop};
use crate::search::exact::HardDigitId;
use crate::search::obstruction::Periods;
use crate::search::step_graph::{CarrySet, StepGraph};

/// Past this, the searches for bridges that earlier words began are forgotten.
const MAX_KEPT_BYTES: usize = 32 << 20;

/// How many sets `has_simple_barrier` follows from each run.
const SIMPLE_EFFORT: usize = 4;

pub struct FoundBarrier {
    pub word: Word,
    pub bridges: Vec<Word>,
}

/// Whether a single digit and short bridges make a barrier.
pub fn has_simple_barrier(graph: &Arc<StepGraph>, meter: &mut Meter) -> Result<bool, Stop> {
    meter.scope(|meter| {
        let mut words = WordSearch::new(graph.clone(), meter)?;
        for digit in HardDigitId::all(graph.digit_count()) {
            if words.bridges_for(&[digit], SIMPLE_EFFORT, meter)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    })
}

pub struct WordSearch {
    graph: Arc<StepGraph>,
    zeros: Run,
    from_zeros: Bridges,
    /// Many words leave the same set of carries, and then share the search from it.
    from_runs: FxHashMap<CarrySet, Bridges>,
    bytes_from_runs: usize,
    level: u32,
    /// How many words this level has tried.
    tried: usize,
    longer_words: Periods,
    longest_tried: usize,
}

impl WordSearch {
    pub fn new(graph: Arc<StepGraph>, meter: &mut Meter) -> Result<Self, Stop> {
        let zeros = Run::of_zeros(&graph, meter)?;
        Ok(Self {
            from_zeros: Bridges::from(zeros.leaving.clone()),
            zeros,
            from_runs: FxHashMap::default(),
            bytes_from_runs: 0,
            level: 0,
            tried: 0,
            longer_words: Periods::longer_than_one(graph.digit_count()),
            longest_tried: 0,
            graph,
        })
    }

    pub fn bytes(&self) -> usize {
        self.from_zeros.bytes(&self.graph) + self.bytes_from_runs
    }

    /// The length of the longest word that has been tried.
    pub fn longest_tried(&self) -> usize {
        self.longest_tried
    }

    /// Goes on until it finds a barrier or the meter stops it. There must be two hard digits.
    pub fn find(&mut self, meter: &mut Meter) -> Result<FoundBarrier, Stop> {
        loop {
            let Some(effort) = self.effort() else {
                self.level += 1;
                self.tried = 0;
                self.longer_words = Periods::longer_than_one(self.graph.digit_count());
                continue;
            };
            let word = self.current_word();
            if let Some(bridges) = self.bridges_for(&word, effort, meter)? {
                return Ok(FoundBarrier { word, bridges });
            }
            if word.len() > 1 {
                self.longer_words.advance();
            }
            self.tried += 1;
            self.longest_tried = self.longest_tried.max(word.len());
            if self.bytes_from_runs > MAX_KEPT_BYTES {
                self.from_runs.clear();
                self.bytes_from_runs = 0;
            }
        }
    }

    /// How many sets to follow for the current word. `None` once the level is over.
    fn effort(&self) -> Option<usize> {
        let doublings = match self.tried / self.graph.digit_count() {
            0 => 0,
            multiple => 1 + multiple.ilog2(),
        };
        let bits = (2 * self.level).checked_sub(doublings)?;
        // The first level takes only the empty bridge.
        Some(2_usize.saturating_pow(bits) / 2)
    }

    fn current_word(&self) -> Word {
        if self.tried < self.graph.digit_count() {
            return vec![HardDigitId::new(self.tried)];
        }
        let places = self.longer_words.current().iter();
        places
            .map(|place| HardDigitId::new(place.index()))
            .collect()
    }

    /// The bridges that make this word a barrier, if they are found with this effort.
    fn bridges_for(
        &mut self,
        word: &[HardDigitId],
        effort: usize,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Word>>, Stop> {
        self.from_zeros.extend(&self.graph, effort, meter)?;
        if word == [HardDigitId::ZERO] {
            let bridge = self.from_zeros.missing(&self.zeros.entering, meter)?;
            return Ok(bridge.map(|bridge| vec![bridge]));
        }

        let mut bridges = Vec::new();
        let mut open = returning_carries(&self.graph, word, meter)?;
        // A carry in the middle is the likeliest to cross every bridge, which ends the attempt.
        while let Some(&inside) = open.get(open.len() / 2) {
            let run = Run::new(&self.graph, word, inside, meter)?;
            let Some(bridge) = self.blocked_bridge(&run, effort, meter)? else {
                return Ok(None);
            };
            if !bridges.contains(&bridge) {
                bridges.push(bridge);
            }
            meter.tick(open.len())?;
            open.retain(|&other| !run.is_also_that_of(other));
        }
        Ok(Some(bridges))
    }

    /// A word that cannot be read from zeros into the run, or from the run into zeros or itself.
    fn blocked_bridge(
        &mut self,
        run: &Run,
        effort: usize,
        meter: &mut Meter,
    ) -> Result<Option<Word>, Stop> {
        if let Some(bridge) = self.from_zeros.missing(&run.entering, meter)? {
            return Ok(Some(bridge));
        }
        // The run then reaches all that zeros do, and more.
        if self.zeros.leaving.is_subset(&run.leaving) {
            return Ok(None);
        }

        let graph = &self.graph;
        let from_run = self.from_runs.entry(run.leaving.clone());
        let from_run = from_run.or_insert_with_key(|leaving| {
            let bridges = Bridges::from(leaving.clone());
            self.bytes_from_runs += bridges.bytes(graph);
            bridges
        });
        let bytes_before = from_run.bytes(graph);
        let extended = from_run.extend(graph, effort, meter);
        self.bytes_from_runs += from_run.bytes(graph) - bytes_before;
        extended?;
        match from_run.missing(&self.zeros.entering, meter)? {
            Some(bridge) => Ok(Some(bridge)),
            None => from_run.missing(&run.entering, meter),
        }
    }
}
