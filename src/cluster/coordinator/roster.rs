//! Who a worker is, and which workers have been caught giving a wrong answer.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard};

use crate::cluster::protocol::proto;
use crate::cluster::runtime::locked;

/// Both go into every result of the worker.
const MAX_LABEL_CHARS: usize = 80;

/// One process. A worker of the first release gives no instance, and so is known by its name alone.
#[derive(Clone, PartialEq, Eq)]
pub struct WorkerId {
    pub name: String,
    instance: u64,
}

pub struct Worker {
    pub id: WorkerId,
    pub version: Option<String>,
    /// Whether this coordinator started it, as a process on this host.
    pub is_local: bool,
    unproved_answers: AtomicU64,
}

impl Worker {
    pub fn new(hello: &proto::Hello, is_local: bool) -> Self {
        let label = |text: &str| format!("{text:.MAX_LABEL_CHARS$}");
        Self {
            id: WorkerId {
                name: label(&hello.name),
                instance: hello.instance,
            },
            version: Some(label(&hello.version)).filter(|version| !version.is_empty()),
            is_local,
            unproved_answers: AtomicU64::new(0),
        }
    }

    /// Gives the number of those before it, in this session.
    pub fn count_unproved_answer(&self) -> u64 {
        self.unproved_answers.fetch_add(1, Ordering::Relaxed)
    }
}

#[derive(Default)]
pub struct Roster(Mutex<Standing>);

#[derive(Default)]
struct Standing {
    /// Names, in the order in which they were caught.
    caught: Vec<String>,
    /// For how many of them the recorder has withdrawn the results.
    dealt_with: usize,
    open_audits: usize,
    results_withdrawn: u64,
}

impl Roster {
    fn standing(&self) -> MutexGuard<'_, Standing> {
        locked(&self.0)
    }

    /// Says whether that is news.
    pub fn catch(&self, name: &str) -> bool {
        let caught = &mut self.standing().caught;
        let is_news = !caught.iter().any(|known| known == name);
        if is_news {
            caught.push(name.into());
        }
        is_news
    }

    pub fn is_caught(&self, name: &str) -> bool {
        self.standing().caught.iter().any(|known| known == name)
    }

    /// The first worker whose results are still to be withdrawn.
    pub fn next_to_deal_with(&self) -> Option<String> {
        let standing = self.standing();
        standing.caught.get(standing.dealt_with).cloned()
    }

    pub fn note_dealt_with(&self) {
        self.standing().dealt_with += 1;
    }

    pub fn note_withdrawn(&self, results: u64) {
        self.standing().results_withdrawn += results;
    }

    /// Says whether there was room for another.
    pub fn open_audit(&self, max_open: usize) -> bool {
        let open_audits = &mut self.standing().open_audits;
        let has_room = *open_audits < max_open;
        *open_audits += usize::from(has_room);
        has_room
    }

    /// Says whether that was the last.
    pub fn close_audit(&self) -> bool {
        let open_audits = &mut self.standing().open_audits;
        *open_audits -= 1;
        *open_audits == 0
    }

    /// How many results this run has withdrawn. `None` while that may still grow.
    pub fn settled_withdrawals(&self) -> Option<u64> {
        let standing = self.standing();
        let is_settled = standing.open_audits == 0 && standing.dealt_with == standing.caught.len();
        is_settled.then_some(standing.results_withdrawn)
    }
}
