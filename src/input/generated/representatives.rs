//! Alphabets of a given size that meet every class mod β and mod β−1, as near a centre as can be.
//!
//! The digits are chosen from a pool of the nearest elements, which doubles until it holds such an
//! alphabet. β and β−1 are coprime, so every pair of classes has members, and a pool that is large
//! enough always does. For a symmetric alphabet the same is done with the pairs ±x.
//!
//! If the base is no algebraic integer, its classes are those of Z[β], which need not hold the
//! ring. They are the integers modulo m(0) and m(1), so then the digits are consecutive integers.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cover::{Candidate, ClassCounts, cheapest};
use super::interval::interval;
use super::lattice::nearest_elements;
use super::shape::Shape;
use crate::algebra::{Element, Modulus};
use crate::budget::{Budget, Meter, Stop};
use crate::input::error::{InputError, InputErrorKind};
use crate::system::Base;

/// The first pool has a few candidates for each digit, and some more for very small alphabets.
/// Changing these can change which alphabet is chosen.
const CANDIDATES_PER_DIGIT: usize = 3;
const SPARE_CANDIDATES: usize = 8;
/// How many times the pool may double, which bounds the time spent on a very thin shape.
const MAX_DOUBLINGS: u32 = 6;

/// The classes of one base, with the candidates found so far for each shape.
pub struct Representatives {
    base: Base,
    /// For each alphabet.
    budget: Budget,
    mod_base: Modulus,
    mod_base_minus_one: Modulus,
    pools: Mutex<Vec<Arc<CandidatePool>>>,
}

/// 0, and then the other elements by distance.
struct CandidatePool {
    shape: Shape,
    /// If so, x stands for ±x, and a class for itself and its negative.
    is_symmetric: bool,
    digits: Vec<Element>,
    costs: Vec<i64>,
    /// The class of each digit. Classes are numbered as they appear.
    mod_base: Vec<usize>,
    mod_base_minus_one: Vec<usize>,
}

pub fn generation_past_limit() -> InputError {
    InputError::past_limit("generating one for this base is past the limit on size").at("alphabet")
}

fn stopped(stop: Stop) -> InputError {
    if matches!(stop, Stop::Size { .. }) {
        return generation_past_limit();
    }
    let cause = format!("{stop} while it was generated");
    InputError::of_kind(InputErrorKind::Stopped(stop), cause).at("alphabet")
}

impl Representatives {
    pub fn new(base: &Base, budget: &Budget) -> Self {
        let ring = base.ring();
        let modulus = |m| Modulus::new(ring, m).expect("a base is neither 0 nor 1");
        Self {
            base: base.clone(),
            budget: budget.clone(),
            mod_base: modulus(base.element()),
            mod_base_minus_one: modulus(&(base.element() - &ring.integer(1))),
            pools: Mutex::default(),
        }
    }

    /// The fewest digits that can meet all the classes.
    pub fn fewest_digits(&self) -> usize {
        if !self.base.is_integral() {
            return self.classes_of_integers(0).max(self.classes_of_integers(1));
        }
        class_count(&self.mod_base).max(class_count(&self.mod_base_minus_one))
    }

    /// How many classes the integers form modulo β − n in Z[β].
    fn classes_of_integers(&self, n: i64) -> usize {
        let value = self.base.minimal_polynomial().at(n);
        usize::try_from(value.magnitude()).unwrap_or(usize::MAX)
    }

    /// The digits of least total squared distance. With too few for the classes mod β−1, as blocks
    /// allow, only those mod β are met. `None` if no alphabet of this size meets even these.
    pub fn alphabet(
        &self,
        shape: &Shape,
        size: usize,
        is_symmetric: bool,
    ) -> Result<Option<Vec<Element>>, InputError> {
        if is_symmetric && size.is_multiple_of(2) {
            return Ok(None);
        }
        if !self.base.is_integral() {
            let meets_classes = size >= self.classes_of_integers(0);
            return Ok(meets_classes.then(|| interval(size, 0, self.base.ring().degree())));
        }
        let choices = if is_symmetric { size / 2 + 1 } else { size };
        let classes_to_meet = |modulus: &Modulus| {
            let count = match class_count(modulus) {
                count if count > size => return None,
                _ if is_symmetric => class_count_up_to_sign(modulus),
                count => count,
            };
            (count <= choices).then_some(count)
        };
        let Some(left) = classes_to_meet(&self.mod_base) else {
            return Ok(None);
        };
        // A single class asks for nothing.
        let right = classes_to_meet(&self.mod_base_minus_one).unwrap_or(1);
        let classes = ClassCounts { left, right };
        let meter = &mut self.budget.start();
        for doublings in 0..=MAX_DOUBLINGS {
            let count = (CANDIDATES_PER_DIGIT * choices + SPARE_CANDIDATES) << doublings;
            let pool = self.pool(shape, is_symmetric, count, meter)?;
            let cover = cheapest(&pool.candidates(count, classes), classes, choices, meter);
            if let Some(is_taken) = cover.map_err(stopped)? {
                return Ok(Some(pool.alphabet(&is_taken)));
            }
        }
        Err(generation_past_limit())
    }

    /// 0 and the elements nearest to the centre, whatever their classes.
    pub fn nearest(&self, shape: &Shape, count: usize) -> Result<Vec<Element>, InputError> {
        let pool = self.pool(shape, false, count, &mut self.budget.start())?;
        Ok(pool.digits[..count].to_vec())
    }

    /// A pool of at least `count` candidates.
    fn pool(
        &self,
        shape: &Shape,
        is_symmetric: bool,
        count: usize,
        meter: &mut Meter,
    ) -> Result<Arc<CandidatePool>, InputError> {
        // The list holds only finished pools, so it is sound after a panic too.
        let mut pools = self.pools.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted =
            |pool: &Arc<CandidatePool>| pool.shape == *shape && pool.is_symmetric == is_symmetric;
        if let Some(pool) = pools.iter().find(|pool| is_wanted(pool))
            && pool.digits.len() >= count
        {
            return Ok(pool.clone());
        }
        // The next sizes will want a few more.
        let pool = self.new_pool(shape, is_symmetric, count + count / 4, meter);
        let pool = Arc::new(pool.map_err(stopped)?);
        pools.retain(|smaller| !is_wanted(smaller));
        pools.push(pool.clone());
        Ok(pool)
    }

    fn new_pool(
        &self,
        shape: &Shape,
        is_symmetric: bool,
        count: usize,
        meter: &mut Meter,
    ) -> Result<CandidatePool, Stop> {
        let elements = if is_symmetric { 2 * count } else { count };
        let nearest = nearest_elements(shape, &self.base, elements, meter)?;
        let mut seen = FxHashSet::default();
        let mut digits = Vec::new();
        let mut costs = Vec::new();
        for (cost, x) in std::iter::once((0, self.base.ring().zero())).chain(nearest) {
            let label = if is_symmetric {
                x.clone().max(-&x)
            } else {
                x.clone()
            };
            if seen.insert(label) {
                digits.push(x);
                costs.push(cost);
            }
        }
        Ok(CandidatePool {
            shape: shape.clone(),
            is_symmetric,
            mod_base: number_classes(&self.mod_base, &digits, is_symmetric),
            mod_base_minus_one: number_classes(&self.mod_base_minus_one, &digits, is_symmetric),
            digits,
            costs,
        })
    }
}

impl CandidatePool {
    fn candidates(&self, count: usize, classes: ClassCounts) -> Vec<Candidate> {
        let candidate = |k: usize| {
            let right = match classes.right {
                1 => 0,
                _ => self.mod_base_minus_one[k],
            };
            Candidate {
                cost: self.costs[k],
                left: self.mod_base[k],
                right: classes.left + right,
            }
        };
        (0..count).map(candidate).collect()
    }

    fn alphabet(&self, is_taken: &[bool]) -> Vec<Element> {
        let mut alphabet = Vec::new();
        for (digit, _) in self.digits.iter().zip(is_taken).filter(|pair| *pair.1) {
            alphabet.push(digit.clone());
            if self.is_symmetric && !digit.is_zero() {
                alphabet.push(-digit);
            }
        }
        alphabet
    }
}

/// A count past a machine integer is as far out of reach as the greatest one.
fn class_count(modulus: &Modulus) -> usize {
    usize::try_from(modulus.class_count()).unwrap_or(usize::MAX)
}

/// Goes through all the classes, so they must be few.
fn class_count_up_to_sign(modulus: &Modulus) -> usize {
    let is_own_negative = |x: &Element| modulus.class(&x.scaled(2)).is_zero();
    let own_negatives = modulus.representatives().filter(is_own_negative).count();
    (class_count(modulus) + own_negatives) / 2
}

fn number_classes(modulus: &Modulus, digits: &[Element], up_to_sign: bool) -> Vec<usize> {
    let mut number_of_class = FxHashMap::default();
    let mut numbers = Vec::with_capacity(digits.len());
    for digit in digits {
        let mut class = modulus.class(digit);
        if up_to_sign {
            class = class.min(modulus.class(&-digit));
        }
        let next = number_of_class.len();
        numbers.push(*number_of_class.entry(class).or_insert(next));
    }
    numbers
}
