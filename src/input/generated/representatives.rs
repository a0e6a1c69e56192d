//! Alphabets of a given size that meet every class mod β and mod β−1, as close to a centre as can be.

use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Shape;
use super::cover::{Point, cheapest};
use crate::algebra::{Element, Modulus};
use crate::system::Base;

/// How many times the pool of candidates may double.
const MAX_DOUBLINGS: u32 = 6;

/// The classes of one base, with the candidates found so far for each shape.
pub struct Representatives {
    base: Base,
    moduli: Vec<Modulus>,
    pools: Mutex<Vec<(Shape, bool, Arc<Pool>)>>,
}

/// 0 and then the others by distance. If symmetric, x stands for ±x, and a class for itself and its negative.
struct Pool {
    digits: Vec<Element>,
    costs: Vec<i64>,
    /// For each modulus, the class of each digit, numbered as they appear.
    classes: Vec<Vec<usize>>,
}

impl Representatives {
    pub fn new(base: &Base) -> Self {
        let (ring, beta) = (base.ring(), base.element());
        let moduli = [beta, &(beta - &ring.integer(1))]
            .into_iter()
            .filter_map(|m| Modulus::new(ring, m))
            .collect();
        Self {
            base: base.clone(),
            moduli,
            pools: Mutex::default(),
        }
    }

    /// The fewest digits that can meet all the classes.
    pub fn fewest(&self) -> usize {
        self.moduli
            .iter()
            .map(|modulus| class_count(modulus, false))
            .max()
            .unwrap_or(1)
    }

    /// The digits of least total squared distance. With too few for the classes mod β−1, as blocks allow, only those
    /// mod β are met. `None` if there are too few even for these.
    pub fn alphabet(&self, shape: &Shape, size: usize, symmetric: bool) -> Option<Vec<Element>> {
        let fits = |modulus: &&Modulus| class_count(modulus, false) <= size;
        let picks = if symmetric { size / 2 + 1 } else { size };
        let counts = self
            .moduli
            .iter()
            .take_while(fits)
            .map(|modulus| class_count(modulus, symmetric));
        let counts: Vec<usize> = counts.take_while(|&count| count <= picks).collect();
        let (lefts, rights) = (
            *counts.first().filter(|_| !symmetric || size % 2 == 1)?,
            counts.get(1),
        );
        (0..=MAX_DOUBLINGS).find_map(|doublings| {
            let count = (3 * picks + 8) << doublings;
            let pool = self.pool(shape, symmetric, count)?;
            let right = |k: usize| lefts + rights.map_or(0, |_| pool.classes[1][k]);
            let point = |k| Point {
                cost: pool.costs[k],
                left: pool.classes[0][k],
                right: right(k),
            };
            let points: Vec<Point> = (0..count).map(point).collect();
            let taken = cheapest(&points, lefts, lefts + rights.unwrap_or(&1), picks)?;
            let digits = pool
                .digits
                .iter()
                .zip(taken)
                .filter(|(_, taken)| *taken)
                .map(|(digit, _)| digit);
            let with_negative = |digit: &Element| {
                [
                    Some(digit.clone()),
                    (symmetric && !digit.is_zero()).then(|| -digit),
                ]
            };
            Some(digits.flat_map(with_negative).flatten().collect())
        })
    }

    /// 0 and the elements nearest to the centre, whatever their classes.
    pub fn nearest(&self, shape: &Shape, count: usize) -> Option<Vec<Element>> {
        self.pool(shape, false, count)
            .map(|pool| pool.digits[..count].to_vec())
    }

    fn pool(&self, shape: &Shape, symmetric: bool, count: usize) -> Option<Arc<Pool>> {
        let mut pools = self.pools.lock().ok()?;
        let known = pools
            .iter()
            .position(|(other, signs, _)| other == shape && *signs == symmetric);
        if let Some(pool) = known
            .map(|index| &pools[index].2)
            .filter(|pool| pool.digits.len() >= count)
        {
            return Some(pool.clone());
        }
        // The next sizes will want a few more.
        let nearest = shape.nearest(&self.base, (count + count / 4) << u8::from(symmetric))?;
        let mut seen = FxHashSet::default();
        let points = std::iter::once((0, self.base.ring().zero())).chain(nearest);
        let points = points.filter(|(_, x)| {
            seen.insert(if symmetric {
                (-x).max(x.clone())
            } else {
                x.clone()
            })
        });
        let (costs, digits): (Vec<i64>, Vec<Element>) =
            points.map(|(cost, x)| (cost as i64, x)).unzip();
        let classes = self
            .moduli
            .iter()
            .map(|modulus| number_classes(modulus, &digits, symmetric))
            .collect();
        let pool = Arc::new(Pool {
            digits,
            costs,
            classes,
        });
        known.map(|index| pools.swap_remove(index));
        pools.push((shape.clone(), symmetric, pool.clone()));
        Some(pool)
    }
}

/// A symmetric count is asked for only where the classes are few.
fn class_count(modulus: &Modulus, symmetric: bool) -> usize {
    let count = usize::try_from(modulus.class_count()).unwrap_or(usize::MAX);
    if !symmetric {
        return count;
    }
    (count
        + modulus
            .representatives()
            .filter(|x| modulus.class(&x.scaled(2)).is_zero())
            .count())
        / 2
}

fn number_classes(modulus: &Modulus, digits: &[Element], symmetric: bool) -> Vec<usize> {
    let mut numbers = FxHashMap::default();
    let number = |x: &Element| {
        let class = if symmetric {
            modulus.class(x).min(modulus.class(&-x))
        } else {
            modulus.class(x)
        };
        let next = numbers.len();
        *numbers.entry(class).or_insert(next)
    };
    digits.iter().map(number).collect()
}
