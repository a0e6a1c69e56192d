//! Phase 1: find a finite set Q of carries, such that every input digit and every carry in from Q
//! have a legal carry out in Q.
//!
//! Q starts as {0}. Each round lists the legal carries out for the carries that the last round
//! added. A list is *met* if it has a member in Q, and from each unmet list the method adds its
//! shortest members. A round that adds nothing ends the phase. That happens in the end, because the
//! base is expanding: a long enough carry in has only shorter carries out.
//!
//! The paper leaves open in which order the lists are taken. We judge every list against Q as it
//! stood before any of them was served, so the order of the digits never matters.

use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::id::set_if_clear;
use crate::search::geometry::{Geometry, TIE};
use crate::search::options::Phase1;
use crate::system::{CandidateId, CarryTable, DigitId, Exploration, MAX_CARRIES, SumId};

pub enum Phase1Ending {
    /// The carries in the order in which they were added, and #Q after each round.
    Closed {
        carries: Vec<CandidateId>,
        sizes: Vec<usize>,
    },
    /// No digit of the alphabet is congruent to this sum w + c, so it has no legal carry out.
    MissingClass(Element),
}

/// The table for the method's set Q, or `None` if the alphabet lacks a residue class.
pub fn phase1_table(
    exploration: &mut Exploration,
    method: Phase1,
    geometry: &Geometry,
    meter: &mut Meter,
) -> Result<Option<CarryTable>, Stop> {
    match run_phase1(exploration, method, geometry, meter)? {
        Phase1Ending::Closed { carries, .. } => exploration.table(carries, meter).map(Some),
        Phase1Ending::MissingClass(_) => Ok(None),
    }
}

pub fn run_phase1(
    exploration: &mut Exploration,
    method: Phase1,
    geometry: &Geometry,
    meter: &mut Meter,
) -> Result<Phase1Ending, Stop> {
    let mut set = GrowingSet::new();
    let mut lengths = Lengths::new(method, geometry);
    let mut is_listed = Vec::new();
    let mut sizes = Vec::new();
    let mut expanded = 0;
    while expanded < set.carries.len() {
        // The lists of earlier rounds are met already, so only new sums matter.
        let mut new_sums = Vec::new();
        for &carry_in in &set.carries[expanded..] {
            exploration.expand(carry_in, meter)?;
            let graph = exploration.graph();
            is_listed.resize(graph.sum_count(), false);
            for (digit, &sum) in DigitId::all(graph.digit_count()).zip(graph.sums(carry_in)) {
                if !set_if_clear(&mut is_listed[sum]) {
                    continue;
                }
                if graph.carries_out(sum).is_empty() {
                    return Ok(Phase1Ending::MissingClass(graph.sum_value(digit, carry_in)));
                }
                new_sums.push(sum);
            }
            meter.tick(graph.digit_count())?;
        }
        expanded = set.carries.len();

        lengths.measure_new_candidates(exploration, meter)?;
        set.meet_lists(&new_sums, exploration, method, &lengths);
        if set.carries.len() > MAX_CARRIES {
            return Err(Stop::Size {
                what: "carries",
                limit: MAX_CARRIES,
            });
        }
        sizes.push(set.carries.len());
    }
    Ok(Phase1Ending::Closed {
        carries: set.carries,
        sizes,
    })
}

/// The set Q so far.
struct GrowingSet {
    carries: Vec<CandidateId>,
    is_member: Vec<bool>,
}

impl GrowingSet {
    fn new() -> Self {
        Self {
            carries: vec![CandidateId::ZERO],
            is_member: vec![true],
        }
    }

    fn add(&mut self, carry: CandidateId) {
        if set_if_clear(&mut self.is_member[carry]) {
            self.carries.push(carry);
        }
    }

    /// Adds carries until the list of each of these sums has a member in the set.
    fn meet_lists(
        &mut self,
        sums: &[SumId],
        exploration: &Exploration,
        method: Phase1,
        lengths: &Lengths,
    ) {
        let graph = exploration.graph();
        self.is_member.resize(graph.candidate_count(), false);
        let lists = sums.iter().map(|&sum| graph.carries_out(sum));

        let takes_lone_candidates_first = matches!(method, Phase1::A | Phase1::B | Phase1::D);
        if takes_lone_candidates_first {
            for list in lists.clone() {
                if let [lone] = list {
                    self.add(*lone);
                }
            }
        }

        let is_unmet = |list: &&[CandidateId]| !list.iter().any(|&carry| self.is_member[carry]);
        let unmet: Vec<_> = lists.filter(is_unmet).collect();
        for list in unmet {
            let least = list
                .iter()
                .map(|&q| lengths.of(q))
                .fold(f64::INFINITY, f64::min);
            for &carry in list {
                // A length that overflowed is not longer than any, so every list is met.
                let is_longer = lengths.of(carry) > least + TIE;
                if !is_longer {
                    self.add(carry);
                }
            }
        }
    }
}

/// The length of each candidate, as the method measures it.
struct Lengths<'a> {
    method: Phase1,
    geometry: &'a Geometry<'a>,
    by_candidate: Vec<f64>,
    /// How many of the exploration's candidates have been measured.
    measured: usize,
}

impl<'a> Lengths<'a> {
    fn new(method: Phase1, geometry: &'a Geometry) -> Self {
        Self {
            method,
            geometry,
            by_candidate: Vec::new(),
            measured: 0,
        }
    }

    fn of(&self, candidate: CandidateId) -> f64 {
        self.by_candidate[candidate]
    }

    fn measure_new_candidates(
        &mut self,
        exploration: &Exploration,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let graph = exploration.graph();
        let new_candidates = &exploration.candidates()[self.measured..];
        meter.tick(10 * new_candidates.len())?;
        self.by_candidate.resize(graph.candidate_count(), f64::NAN);
        for &candidate in new_candidates {
            let element = graph.element(candidate);
            self.by_candidate[candidate] = match self.method {
                // Method 1a takes every member of a list, so all are equally long.
                Phase1::A => 0.0,
                Phase1::B | Phase1::C => self.geometry.position(element).norm(),
                Phase1::D | Phase1::E => self.geometry.norm(element),
            };
        }
        self.measured += new_candidates.len();
        Ok(())
    }
}
