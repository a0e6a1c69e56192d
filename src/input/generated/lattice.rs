//! The elements of a ring in order of their distance from a shape's centre.
//!
//! This is Fincke and Pohst's enumeration of the lattice points in a ball. Gram and Schmidt's
//! process writes the squared Euclidean distance as a sum of squares, in which the k-th term
//! depends only on the coordinates from k up. So the coordinates are chosen from the highest down,
//! each within what the terms so far leave of the squared radius. The ball is one that holds the
//! shape's body, and it grows until the body holds enough points.

use super::shape::{Body, Shape};
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::system::Base;

/// The most partial points looked at in one search. In high degrees a box holds very little of the
/// ball around it.
const MAX_VISITS: usize = 4_000_000;
const STEPS_PER_VISIT: usize = 12;
/// Each round makes the volume this many times larger.
const GROWTH: f64 = 1.5;
/// The ball is this much larger than needed, so that rounding loses no point.
const MARGIN: f64 = 1.001;
/// Squared distances are rounded to millionths, so that rounding errors break no ties.
const UNITS: f64 = 1e6;
/// Costs stop here, so that sums of many still fit an `i64`.
const MAX_COST: f64 = 1e17;

/// At least `count` elements nearest to the centre, in order and each with its squared distance in
/// whole units.
pub fn nearest_elements(
    shape: &Shape,
    base: &Base,
    count: usize,
    meter: &mut Meter,
) -> Result<Vec<(i64, Element)>, Stop> {
    let mut search = Enumeration::new(shape, base);
    let degree = search.degree();
    let squared_heights = search.basis.iter().map(|vector| vector.squared_height);
    let mut radius = squared_heights.fold(f64::INFINITY, f64::min).sqrt();
    while search.found.len() < count {
        radius *= GROWTH.powf(1.0 / degree as f64);
        search.found.clear();
        let room = radius * radius * shape.body.squared_circumradius(degree) * MARGIN;
        search.visit(degree, room, radius, meter)?;
    }
    let mut found = search.found;
    // Of two at one distance, the greater comes first.
    found.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| b.1.cmp(&a.1)));
    Ok(found)
}

/// A power of ω.
struct BasisVector {
    position: Vec<f64>,
    /// The part of it that is orthogonal to the lower powers, and the squared length of that.
    orthogonal: Vec<f64>,
    squared_height: f64,
    /// Its coefficient along the orthogonal part of each lower power.
    projections: Vec<f64>,
}

impl BasisVector {
    fn new(position: Vec<f64>, lower: &[Self]) -> Self {
        let projection = |other: &Self| dot(&position, &other.orthogonal) / other.squared_height;
        let projections: Vec<f64> = lower.iter().map(projection).collect();
        let mut orthogonal = position.clone();
        for (axis, rest) in orthogonal.iter_mut().enumerate() {
            let pairs = lower.iter().zip(&projections);
            let parts = pairs.map(|(other, projection)| other.orthogonal[axis] * projection);
            *rest -= parts.sum::<f64>();
        }
        Self {
            squared_height: dot(&orthogonal, &orthogonal),
            position,
            orthogonal,
            projections,
        }
    }
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

struct Enumeration {
    body: Body,
    basis: Vec<BasisVector>,
    /// The coordinates of the centre, and of the point that is being chosen.
    centre: Vec<f64>,
    point: Vec<i64>,
    found: Vec<(i64, Element)>,
    visits_left: usize,
}

impl Enumeration {
    fn new(shape: &Shape, base: &Base) -> Self {
        let degree = base.ring().degree();
        let mut basis = Vec::new();
        for power in 0..degree {
            let position = shape.position_of_power(base, power);
            basis.push(BasisVector::new(position, &basis));
        }
        let mut centre = shape.centre.clone();
        centre.resize(degree, 0.0);
        Self {
            body: shape.body,
            basis,
            centre,
            point: vec![0; degree],
            found: Vec::new(),
            visits_left: MAX_VISITS,
        }
    }

    fn degree(&self) -> usize {
        self.basis.len()
    }

    /// How far coordinate k of the point is from the centre's.
    fn offset(&self, k: usize) -> f64 {
        self.point[k] as f64 - self.centre[k]
    }

    /// Tries every value of the first `open` coordinates that `room`, a squared length, allows.
    fn visit(
        &mut self,
        open: usize,
        room: f64,
        radius: f64,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.visits_left = self.visits_left.checked_sub(1).ok_or(Stop::Size {
            what: "points to look at",
            limit: MAX_VISITS,
        })?;
        meter.tick(STEPS_PER_VISIT)?;
        if open == 0 {
            self.keep_point_within(radius);
            return Ok(());
        }
        let k = open - 1;
        let shifts = (open..self.degree()).map(|j| self.basis[j].projections[k] * self.offset(j));
        let middle = self.centre[k] - shifts.sum::<f64>();
        let squared_height = self.basis[k].squared_height;
        let reach = (room.max(0.0) / squared_height).sqrt();
        let lowest = (middle - reach).ceil() as i64;
        let highest = (middle + reach).floor() as i64;
        for coordinate in lowest..=highest {
            self.point[k] = coordinate;
            let term = squared_height * (coordinate as f64 - middle).powi(2);
            self.visit(k, room - term, radius, meter)?;
        }
        Ok(())
    }

    fn keep_point_within(&mut self, radius: f64) {
        let axes = 0..self.basis[0].position.len();
        let distance = self.body.norm(axes.map(|axis| self.length_along(axis)));
        if distance <= radius {
            let cost = (distance * distance * UNITS).round().min(MAX_COST) as i64;
            self.found.push((cost, Element::from_small(&self.point)));
        }
    }

    /// How far the point is from the centre along one axis.
    fn length_along(&self, axis: usize) -> f64 {
        let terms = (0..self.degree()).map(|k| self.offset(k) * self.basis[k].position[axis]);
        terms.sum::<f64>().abs()
    }
}
