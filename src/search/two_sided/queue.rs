//! The limits that have shrunk since they last narrowed their windows, the smallest first.
//!
//! Small sets are the nearest to a contradiction, so most splits are refuted after a look at few of
//! their windows.

use std::collections::VecDeque;

use crate::id::define_id;

define_id! {
    /// A stem with one of the two directions.
    LimitId
}

/// The sizes of sets, coarsely: each class is about √2 times the last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SizeClass(u8);

impl SizeClass {
    const COUNT: usize = 64;
    const NOT_QUEUED: Self = Self(u8::MAX);

    pub fn of(size: usize) -> Self {
        let class = (size as u64).pow(2).checked_ilog2().unwrap_or(0);
        Self(class as u8)
    }

    pub fn is_two_or_more(self) -> bool {
        self.0 > 0
    }
}

pub struct LimitQueue {
    by_class: Vec<VecDeque<LimitId>>,
    /// A bit for each class whose queue is not empty.
    occupied: u64,
    /// For each limit, the class in which it waits. Its entries in other classes are out of date.
    classes: Vec<SizeClass>,
}

impl LimitQueue {
    /// A limit may wait in several classes, and their queues double as they grow.
    pub const BYTES_PER_LIMIT: usize = 1 + 4 * size_of::<LimitId>();

    pub fn new(limit_count: usize) -> Self {
        Self {
            by_class: vec![VecDeque::new(); SizeClass::COUNT],
            occupied: 0,
            classes: vec![SizeClass::NOT_QUEUED; limit_count],
        }
    }

    #[inline]
    pub fn push(&mut self, limit: LimitId, class: SizeClass) {
        if class < self.classes[limit] {
            self.classes[limit] = class;
            self.by_class[usize::from(class.0)].push_back(limit);
            self.occupied |= 1 << class.0;
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<LimitId> {
        while self.occupied != 0 {
            let class = SizeClass(self.occupied.trailing_zeros() as u8);
            match self.by_class[usize::from(class.0)].pop_front() {
                None => self.occupied &= !(1 << class.0),
                Some(limit) if self.classes[limit] == class => {
                    self.classes[limit] = SizeClass::NOT_QUEUED;
                    return Some(limit);
                }
                Some(_) => {}
            }
        }
        None
    }

    pub fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}
