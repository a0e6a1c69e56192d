//! Jobs that wait for an earlier job on their system, since a barrier from that one would answer
//! them too.
//!
//! A job waits once at most. So the jobs of a system that has no barrier still run side by side,
//! after the first.

use std::collections::hash_map::Entry::Vacant;

use rustc_hash::FxHashMap;

use super::messages::OpenJob;
use crate::input::Job;
use crate::store::{SystemKey, takes_barrier};

#[derive(Default)]
pub struct BarrierWaits {
    /// It has an entry for each system on which a job may be finding a barrier.
    waiting: FxHashMap<SystemKey, Vec<OpenJob>>,
    waiting_count: usize,
}

impl BarrierWaits {
    /// Keeps the job if it should wait, and otherwise gives it back.
    pub fn hold(&mut self, open: OpenJob) -> Option<OpenJob> {
        let (job, _) = &open;
        if self.waiting.is_empty() || !takes_barrier(job) {
            return Some(open);
        }
        let Some(others) = self.waiting.get_mut(&SystemKey::of(&job.system)) else {
            return Some(open);
        };
        others.push(open);
        self.waiting_count += 1;
        None
    }

    /// Notes a job that goes to a worker. Gives its system if later jobs are to wait for it.
    pub fn start(&mut self, job: &Job) -> Option<SystemKey> {
        let may_find_barrier = takes_barrier(job) && job.system.one_sided_shift().is_none();
        if !may_find_barrier {
            return None;
        }
        let system = SystemKey::of(&job.system);
        let Vacant(place) = self.waiting.entry(system) else {
            return None;
        };
        place.insert(Vec::new());
        Some(system)
    }

    /// The jobs that have waited for the one that `start` gave this system for.
    pub fn end(&mut self, system: &SystemKey) -> Vec<OpenJob> {
        let released = self.waiting.remove(system).expect("`start` listed it");
        self.waiting_count -= released.len();
        released
    }

    /// Every job that waits, in the order of the plan.
    pub fn release_all(&mut self) -> Vec<OpenJob> {
        let mut released = Vec::with_capacity(self.waiting_count);
        if self.waiting_count > 0 {
            released.extend(self.waiting.values_mut().flat_map(std::mem::take));
            released.sort_by_key(|(_, bookkeeping)| bookkeeping.position);
            self.waiting_count = 0;
        }
        released
    }
}
