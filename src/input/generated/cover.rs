//! The cheapest set of n points that meets every class of two partitions.
//!
//! This is a flow of least cost: classes are nodes, and a point is an edge from its left class to its right one. We
//! start from the n cheapest points, and mend one unmet class at a time along a shortest chain of exchanges.

/// Points come in order of cost.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub cost: i64,
    /// Nodes: left classes are numbered first, then right ones.
    pub left: usize,
    pub right: usize,
}

#[derive(Clone, Copy)]
enum Step {
    /// Take a point, or give it up.
    Flip(usize),
    Free,
}

/// Which points to take, or `None` if these points do not suffice. The first point is always taken.
pub fn cheapest(points: &[Point], lefts: usize, nodes: usize, size: usize) -> Option<Vec<bool>> {
    let mut taken: Vec<bool> = (0..points.len()).map(|index| index < size).collect();
    let mut counts = vec![0; nodes];
    for point in points.get(..size)? {
        counts[point.left] += 1;
        counts[point.right] += 1;
    }
    // Through these hubs, one class gives up a spare point and another on the same side gains one.
    let (left_hub, right_hub) = (nodes, nodes + 1);
    while let Some(unmet) = counts.iter().position(|&count| count == 0) {
        let mut arcs = Vec::with_capacity(points.len() + 2 * nodes);
        for (index, &Point { cost, left, right }) in points.iter().enumerate().skip(1) {
            let (from, to, cost) = if taken[index] {
                (right, left, -cost)
            } else {
                (left, right, cost)
            };
            arcs.push((from, to, cost, Step::Flip(index)));
        }
        for (node, &count) in counts.iter().enumerate() {
            let (from, to) = if node < lefts {
                (left_hub, node)
            } else {
                (node, right_hub)
            };
            arcs.push((from, to, 0, Step::Free));
            arcs.extend((count > 1).then_some((to, from, 0, Step::Free)));
        }
        let (start, end) = if unmet < lefts {
            (unmet, left_hub)
        } else {
            (right_hub, unmet)
        };
        for index in shortest_path(&arcs, nodes + 2, start, end)? {
            taken[index] = !taken[index];
            for node in [points[index].left, points[index].right] {
                counts[node] += if taken[index] { 1 } else { -1 };
            }
        }
    }
    Some(taken)
}

/// The points to flip, by Bellman and Ford. The set is always cheapest for the classes it meets, so no cycle gains.
fn shortest_path(
    arcs: &[(usize, usize, i64, Step)],
    nodes: usize,
    start: usize,
    end: usize,
) -> Option<Vec<usize>> {
    let (mut distance, mut via) = (vec![i64::MAX; nodes], vec![None; nodes]);
    distance[start] = 0;
    for _ in 0..nodes {
        let mut improved = false;
        for &(from, to, cost, step) in arcs {
            if distance[from] != i64::MAX && distance[from].saturating_add(cost) < distance[to] {
                (distance[to], via[to], improved) = (
                    distance[from].saturating_add(cost),
                    Some((from, step)),
                    true,
                );
            }
        }
        if !improved {
            let steps = std::iter::successors(Some(via[end]?), |&(from, _)| via[from]);
            return Some(
                steps
                    .filter_map(|(_, step)| {
                        if let Step::Flip(index) = step {
                            Some(index)
                        } else {
                            None
                        }
                    })
                    .collect(),
            );
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn agrees_with_trying_every_set() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..300 {
            let (lefts, nodes, size) = (3, 7, random.random_range(4..7));
            let mut point = |_| Point {
                cost: random.random_range(0..20),
                left: random.random_range(0..lefts),
                right: random.random_range(lefts..nodes),
            };
            let mut points: Vec<Point> = (0..11).map(&mut point).collect();
            points[1..].sort_by_key(|point| point.cost);
            let cost = |taken: Vec<bool>| {
                let chosen: Vec<_> = points
                    .iter()
                    .zip(&taken)
                    .filter(|(_, taken)| **taken)
                    .map(|(p, _)| p)
                    .collect();
                let meets_all =
                    (0..nodes).all(|node| chosen.iter().any(|p| p.left == node || p.right == node));
                (taken[0] && chosen.len() == size && meets_all)
                    .then(|| chosen.iter().map(|p| p.cost).sum::<i64>())
            };
            let best = (0..1 << 11)
                .filter_map(|set| cost((0..11).map(|k| set >> k & 1 == 1).collect()))
                .min();
            assert_eq!(
                cheapest(&points, lefts, nodes, size).map(|taken| cost(taken).unwrap()),
                best
            );
        }
    }
}
