//! The cheapest set of n candidates that meets every class of two partitions.
//!
//! This is a flow of least cost. Classes are nodes, and a candidate is an arc from its class on the
//! left to its class on the right. We start from the n cheapest candidates, and bring in one unmet
//! class at a time along a cheapest chain of exchanges. A chain keeps the size, and takes a
//! candidate only from a class that gains another or has one to spare. As with any augmentation
//! along shortest paths, the set stays the cheapest for the classes that it must meet so far. So no
//! cycle of exchanges gains, and shortest paths exist.

use crate::budget::{Meter, Stop};

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub cost: i64,
    /// Its two classes. Those on the left are numbered first, and then those on the right.
    pub left: usize,
    pub right: usize,
}

#[derive(Clone, Copy)]
pub struct ClassCounts {
    pub left: usize,
    pub right: usize,
}

#[derive(Clone, Copy)]
struct Exchange {
    from: usize,
    to: usize,
    cost: i64,
    /// The candidate that is taken or given up. `None` for an arc to or from a hub.
    candidate: Option<usize>,
}

struct Cover<'a> {
    candidates: &'a [Candidate],
    left_classes: usize,
    is_taken: Vec<bool>,
    /// For each class, how many of the candidates taken lie in it.
    members: Vec<usize>,
}

/// Which candidates to take, or `None` if these do not suffice. The first is always taken, and the
/// others come in order of cost.
pub fn cheapest(
    candidates: &[Candidate],
    classes: ClassCounts,
    size: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<bool>>, Stop> {
    if candidates.len() < size {
        return Ok(None);
    }
    let mut cover = Cover {
        candidates,
        left_classes: classes.left,
        is_taken: vec![false; candidates.len()],
        members: vec![0; classes.left + classes.right],
    };
    for index in 0..size {
        cover.toggle(index);
    }
    while let Some(unmet) = cover.members.iter().position(|&count| count == 0) {
        let Some(chain) = cover.cheapest_chain(unmet, meter)? else {
            return Ok(None);
        };
        for index in chain {
            cover.toggle(index);
        }
    }
    Ok(Some(cover.is_taken))
}

impl Cover<'_> {
    fn toggle(&mut self, index: usize) {
        self.is_taken[index] = !self.is_taken[index];
        for class in [self.candidates[index].left, self.candidates[index].right] {
            if self.is_taken[index] {
                self.members[class] += 1;
            } else {
                self.members[class] -= 1;
            }
        }
    }

    /// Through a hub, one class gives up a spare member and another on the same side gains one.
    /// The two hubs are the nodes after the classes.
    fn left_hub(&self) -> usize {
        self.members.len()
    }

    fn right_hub(&self) -> usize {
        self.members.len() + 1
    }

    /// The candidates to toggle so that this class is met too.
    fn cheapest_chain(&self, unmet: usize, meter: &mut Meter) -> Result<Option<Vec<usize>>, Stop> {
        let exchanges = self.exchanges();
        let nodes = self.right_hub() + 1;
        if unmet < self.left_classes {
            shortest_path(&exchanges, nodes, unmet, self.left_hub(), meter)
        } else {
            shortest_path(&exchanges, nodes, self.right_hub(), unmet, meter)
        }
    }

    fn exchanges(&self) -> Vec<Exchange> {
        let mut exchanges = Vec::with_capacity(self.candidates.len() + 2 * self.members.len());
        for (index, candidate) in self.candidates.iter().enumerate().skip(1) {
            let take = Exchange {
                from: candidate.left,
                to: candidate.right,
                cost: candidate.cost,
                candidate: Some(index),
            };
            let is_taken = self.is_taken[index];
            exchanges.push(if is_taken { take.undone() } else { take });
        }
        for (class, &members) in self.members.iter().enumerate() {
            let gain = if class < self.left_classes {
                Exchange::free(self.left_hub(), class)
            } else {
                Exchange::free(class, self.right_hub())
            };
            exchanges.push(gain);
            if members > 1 {
                exchanges.push(gain.undone());
            }
        }
        exchanges
    }
}

impl Exchange {
    fn free(from: usize, to: usize) -> Self {
        Self {
            from,
            to,
            cost: 0,
            candidate: None,
        }
    }

    fn undone(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            cost: -self.cost,
            candidate: self.candidate,
        }
    }
}

/// The candidates along a shortest path, by Bellman and Ford. `None` if there is none.
fn shortest_path(
    arcs: &[Exchange],
    nodes: usize,
    start: usize,
    end: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<usize>>, Stop> {
    const UNREACHED: i64 = i64::MAX;
    let mut distance = vec![UNREACHED; nodes];
    let mut last_arc: Vec<Option<&Exchange>> = vec![None; nodes];
    distance[start] = 0;
    for _ in 0..nodes {
        meter.tick(arcs.len())?;
        let mut has_improved = false;
        for arc in arcs {
            if distance[arc.from] == UNREACHED {
                continue;
            }
            let through_arc = distance[arc.from].saturating_add(arc.cost);
            if through_arc < distance[arc.to] {
                distance[arc.to] = through_arc;
                last_arc[arc.to] = Some(arc);
                has_improved = true;
            }
        }
        if !has_improved {
            let path = std::iter::successors(last_arc[end], |arc| last_arc[arc.from]);
            let candidates = path.filter_map(|arc| arc.candidate);
            return Ok(last_arc[end].is_some().then(|| candidates.collect()));
        }
    }
    // Only costs so large that their sums saturate can keep the distances from settling.
    Ok(None)
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::budget::Budget;

    const CLASSES: ClassCounts = ClassCounts { left: 3, right: 4 };
    const NODES: usize = CLASSES.left + CLASSES.right;
    const CANDIDATES: usize = 11;

    fn random_candidate(random: &mut ChaCha8Rng) -> Candidate {
        Candidate {
            cost: random.random_range(0..20),
            left: random.random_range(0..CLASSES.left),
            right: random.random_range(CLASSES.left..NODES),
        }
    }

    /// `None` unless the set is a cover of this size that holds the first candidate.
    fn cost(candidates: &[Candidate], is_taken: &[bool], size: usize) -> Option<i64> {
        let indices = (0..CANDIDATES).filter(|&k| is_taken[k]);
        let taken: Vec<_> = indices.map(|k| candidates[k]).collect();
        let is_met = |class| taken.iter().any(|it| it.left == class || it.right == class);
        let is_cover = is_taken[0] && taken.len() == size && (0..NODES).all(is_met);
        is_cover.then(|| taken.iter().map(|it| it.cost).sum())
    }

    #[test]
    fn agrees_with_trying_every_set() {
        let random = &mut ChaCha8Rng::seed_from_u64(1);
        for _ in 0..300 {
            let size = random.random_range(4..7);
            let mut candidates = [(); CANDIDATES].map(|()| random_candidate(random));
            candidates[1..].sort_by_key(|candidate| candidate.cost);
            let cost = |is_taken: &[bool]| cost(&candidates, is_taken, size);
            let subset =
                |bits: u32| std::array::from_fn::<_, CANDIDATES, _>(|k| bits >> k & 1 == 1);
            let least = (0..1 << CANDIDATES).filter_map(|bits| cost(&subset(bits)));
            let found =
                cheapest(&candidates, CLASSES, size, &mut Budget::default().start()).unwrap();
            assert_eq!(found.map(|set| cost(&set).unwrap()), least.min());
        }
    }
}
