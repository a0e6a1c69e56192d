//! The bases whose smallest alphabet is being sought.
//!
//! A search opens all jobs of one size, and waits for them. It goes on to the next size unless one
//! of them has an adder, so also if some are undecided. Hence the order in which answers come never
//! changes which jobs are run.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::sweep::{PlannedJob, SizeLevel, SizeLevels};

#[derive(Default)]
pub struct SizeSearches {
    /// By the number of their item in the plan.
    under_way: FxHashMap<u64, SizeSearch>,
    /// Those that can go on without waiting for a result.
    ready: VecDeque<u64>,
}

struct SizeSearch {
    larger_sizes: SizeLevels,
    /// The jobs of the present size that are not yet open. `None` once they all have been opened.
    present_size: Option<SizeLevel>,
    jobs_opened: u32,
    open_jobs: usize,
    has_adder: bool,
    needed_worker: bool,
}

/// What a search does next.
pub enum Move {
    /// `step` counts the jobs of the item from 1.
    Opens {
        job: PlannedJob,
        item: u64,
        step: u32,
    },
    /// It waits, or moves up a size.
    OpensNothing,
    Ends {
        needed_worker: bool,
    },
}

impl SizeSearches {
    pub fn is_empty(&self) -> bool {
        self.under_way.is_empty()
    }

    pub fn start(&mut self, item: u64, sizes: SizeLevels) {
        let search = SizeSearch {
            larger_sizes: sizes,
            present_size: None,
            jobs_opened: 0,
            open_jobs: 0,
            has_adder: false,
            needed_worker: false,
        };
        self.under_way.insert(item, search);
        self.ready.push_back(item);
    }

    /// That of the first search that is ready, if one is.
    pub fn next_move(&mut self) -> Option<Move> {
        let item = *self.ready.front()?;
        let search = self.under_way.get_mut(&item);
        let search = search.expect("a search is ready only while it is under way");
        if let Some(job) = search.present_size.as_mut().and_then(Iterator::next) {
            search.jobs_opened = search.jobs_opened.saturating_add(1);
            search.open_jobs += 1;
            let step = search.jobs_opened;
            return Some(Move::Opens { job, item, step });
        }
        search.present_size = None;
        if search.open_jobs > 0 {
            // Closing the last of them makes the search ready again.
            self.ready.pop_front();
            return Some(Move::OpensNothing);
        }
        if !search.has_adder
            && let Some(size) = search.larger_sizes.next()
        {
            search.present_size = Some(size);
            return Some(Move::OpensNothing);
        }
        let needed_worker = search.needed_worker;
        self.under_way.remove(&item);
        self.ready.pop_front();
        Some(Move::Ends { needed_worker })
    }

    pub fn close_job(&mut self, item: u64, adds: bool, needed_worker: bool) {
        let search = self.under_way.get_mut(&item);
        let search = search.expect("a search ends only when none of its jobs is open");
        search.open_jobs -= 1;
        search.has_adder |= adds;
        search.needed_worker |= needed_worker;
        let was_waiting = search.present_size.is_none();
        if was_waiting && search.open_jobs == 0 {
            self.ready.push_back(item);
        }
    }
}
