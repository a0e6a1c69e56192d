//! Sets of carries by number. Each operation on them is worked out once, and then looked up.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::queue::SizeClass;
use super::subgraphs::RankedGraph;
use crate::budget::{Meter, Stop};
use crate::id::define_id;
use crate::search::exact::HardDigitId;
use crate::search::step_graph::{CarrySet, Direction, StepGraph};
use crate::system::CarryId;

define_id! {
    /// A set of carries that some window may still have.
    DomainId
}

impl DomainId {
    pub const EMPTY: Self = Self::new(0);
    pub const ALL: Self = Self::new(1);
    /// Marks a set that has not been worked out.
    pub const UNKNOWN: Self = Self::new(u32::MAX as usize);
}

/// The bounds on the number of remembered intersections, as powers of two. More than this would
/// not fit the processor's cache.
const INTERSECTION_BITS: std::ops::RangeInclusive<u32> = 6..=18;

pub struct Domains {
    graph: Arc<RankedGraph>,
    digit_count: usize,
    sets: IndexSet<CarrySet, FxBuildHasher>,
    size_classes: Vec<SizeClass>,
    /// For each set, its most central carry alone.
    most_central: Vec<DomainId>,
    /// For each set, direction and digit, the neighbours of its members.
    images: Vec<DomainId>,
    /// Recent pairs of sets with their intersection, each in the place that its hash gives.
    intersections: Vec<[DomainId; 3]>,
    hash_shift: u32,
    /// The result of an operation, before it has a number.
    result: CarrySet,
    /// What has been spent since the meter was last told.
    unpaid_steps: usize,
    unpaid_bytes: usize,
}

impl Domains {
    pub fn new(graph: Arc<RankedGraph>, window_count: usize) -> Self {
        let bits = window_count.ilog2();
        let bits = bits.clamp(*INTERSECTION_BITS.start(), *INTERSECTION_BITS.end());
        let mut domains = Self {
            digit_count: graph.steps.digit_count(),
            sets: IndexSet::default(),
            size_classes: Vec::new(),
            most_central: Vec::new(),
            images: Vec::new(),
            intersections: vec![[DomainId::EMPTY; 3]; 1 << bits],
            hash_shift: u64::BITS - bits,
            result: graph.steps.empty_set(),
            unpaid_steps: 0,
            unpaid_bytes: size_of::<[DomainId; 3]>() << bits,
            graph,
        };
        domains.number_result();
        domains.result.insert_range(..);
        domains.number_result();
        domains
    }

    pub fn graph(&self) -> &StepGraph {
        &self.graph.steps
    }

    pub fn bytes(&self) -> usize {
        self.sets.len() * self.bytes_per_domain() + size_of_val(&self.intersections[..])
    }

    /// The images count twice, since their vector doubles as it grows.
    fn bytes_per_domain(&self) -> usize {
        self.graph.steps.bytes_per_set() + 64 + 2 * 2 * size_of::<DomainId>() * self.digit_count
    }

    /// Charges the meter for these steps, and for the operations since the last call.
    #[inline]
    pub fn pay(&mut self, steps: usize, meter: &mut Meter) -> Result<(), Stop> {
        if self.unpaid_bytes > 0 {
            meter.reserve(std::mem::take(&mut self.unpaid_bytes))?;
        }
        meter.tick(steps + std::mem::take(&mut self.unpaid_steps))
    }

    /// Whether it has two carries or more.
    #[inline]
    pub fn has_choice(&self, domain: DomainId) -> bool {
        self.size_class(domain).is_two_or_more()
    }

    #[inline]
    pub fn size_class(&self, domain: DomainId) -> SizeClass {
        self.size_classes[domain]
    }

    pub fn first_carry(&self, domain: DomainId) -> Option<CarryId> {
        self.sets[domain.index()].minimum().map(CarryId::new)
    }

    /// The window of one repeated digit is its own neighbour, so that digit must keep its carry.
    /// For zeros that carry is 0, since a sum has only finitely many digits other than 0.
    pub fn inside_a_run_of(&mut self, digit: HardDigitId) -> DomainId {
        let steps = &self.graph.steps;
        let is_kept = |&carry: &CarryId| match digit {
            HardDigitId::ZERO => carry == steps.table().zero_carry(),
            _ => steps
                .neighbours(Direction::Forward, digit, carry)
                .contains(&carry),
        };
        self.unpaid_steps += steps.carry_count();
        self.result.clear();
        self.result.extend(
            steps
                .table()
                .carry_ids()
                .filter(is_kept)
                .map(CarryId::index),
        );
        self.number_result()
    }

    #[inline]
    pub fn most_central(&mut self, domain: DomainId) -> DomainId {
        if self.most_central[domain] == DomainId::UNKNOWN {
            let centrality = &self.graph.centrality;
            let carries = self.sets[domain.index()].ones();
            let best = carries.max_by(|&a, &b| centrality[a].total_cmp(&centrality[b]));
            self.unpaid_steps += 20;
            self.result.clear();
            self.result.extend(best);
            self.most_central[domain] = self.number_result();
        }
        self.most_central[domain]
    }

    #[inline]
    pub fn image(&mut self, direction: Direction, digit: HardDigitId, of: DomainId) -> DomainId {
        let row = 2 * of.index() + usize::from(direction == Direction::Backward);
        let place = row * self.digit_count + digit.index();
        if self.images[place] == DomainId::UNKNOWN {
            self.images[place] = self.new_image(direction, digit, of);
        }
        self.images[place]
    }

    #[inline(never)]
    fn new_image(&mut self, direction: Direction, digit: HardDigitId, of: DomainId) -> DomainId {
        let set = &self.sets[of.index()];
        self.unpaid_steps += self
            .graph
            .steps
            .follow(direction, digit, set, &mut self.result);
        self.number_result()
    }

    #[inline]
    pub fn intersection(&mut self, left: DomainId, right: DomainId) -> DomainId {
        if left == right || right == DomainId::ALL {
            return left;
        }
        if left == DomainId::ALL {
            return right;
        }
        let pair = (left.index() as u64) << 32 | right.index() as u64;
        // Multiplying by 2⁶⁴ over the golden ratio spreads the pairs over the highest bits.
        let place = (pair.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.hash_shift) as usize;
        if let [known_left, known_right, both] = self.intersections[place]
            && (known_left, known_right) == (left, right)
        {
            return both;
        }
        let both = self.new_intersection(left, right);
        self.intersections[place] = [left, right, both];
        both
    }

    #[inline(never)]
    fn new_intersection(&mut self, left: DomainId, right: DomainId) -> DomainId {
        self.unpaid_steps += 4 * self.graph.steps.steps_per_set();
        let left_set = &self.sets[left.index()];
        let right_set = &self.sets[right.index()];
        if left_set.is_subset(right_set) {
            return left;
        }
        if right_set.is_subset(left_set) {
            return right;
        }
        self.result.clone_from(left_set);
        self.result.intersect_with(right_set);
        self.number_result()
    }

    pub fn difference(&mut self, left: DomainId, right: DomainId) -> DomainId {
        self.result.clone_from(&self.sets[left.index()]);
        self.result.difference_with(&self.sets[right.index()]);
        self.number_result()
    }

    fn number_result(&mut self) -> DomainId {
        self.unpaid_steps += 10 + 3 * self.graph.steps.steps_per_set();
        if let Some(number) = self.sets.get_index_of(&self.result) {
            return DomainId::new(number);
        }
        self.unpaid_steps += 30;
        self.unpaid_bytes += self.bytes_per_domain();
        self.sets.insert(self.result.clone());
        self.size_classes
            .push(SizeClass::of(self.result.count_ones(..)));
        self.most_central.push(DomainId::UNKNOWN);
        let image_count = self.images.len() + 2 * self.digit_count;
        self.images.resize(image_count, DomainId::UNKNOWN);
        DomainId::new(self.sets.len() - 1)
    }
}
