//! Ways to measure a digit, and the ring's elements in order of that measure.

use std::f64::consts::SQRT_2;

use crate::algebra::Element;
use crate::system::Base;

/// The most lattice points looked at in one search. In high degrees a box holds very little of the ball around it.
const MAX_VISITS: usize = 4_000_000;

/// Measures are compared in these units, so that rounding breaks no ties.
const UNITS: f64 = 1e6;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Body {
    #[default]
    Ball,
    Box,
    Diamond,
}

/// The real axes along which an element is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Frame {
    /// Its real conjugates, and the real and imaginary parts of the others. The ball is then that of the β-norm.
    #[default]
    Conjugates,
    /// The same, each conjugate divided by that of the base.
    Base,
    /// Its coordinates in 1, ω, ω², ….
    Coordinates,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub body: Body,
    pub frame: Frame,
    /// How many times longer the body is along the first axis.
    pub stretch: f64,
    /// In coordinates; missing ones are 0.
    pub centre: Vec<f64>,
}

impl Default for Shape {
    fn default() -> Self {
        Self {
            body: Body::default(),
            frame: Frame::default(),
            stretch: 1.0,
            centre: Vec::new(),
        }
    }
}

impl Shape {
    /// At least `count` elements nearest to the centre, in order and with their squared distances.
    pub fn nearest(&self, base: &Base, count: usize) -> Option<Vec<(u64, Element)>> {
        let mut search = Search::new(self, base);
        let degree = search.axes.len() as f64;
        let mut radius = search
            .heights
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min)
            .sqrt();
        while search.found.len() < count {
            radius *= 1.5f64.powf(1.0 / degree);
            search.found.clear();
            let around = if self.body == Body::Box { degree } else { 1.0 };
            search.descend(search.axes.len(), radius * radius * around * 1.001, radius)?;
        }
        search
            .found
            .sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| b.1.cmp(&a.1)));
        Some(search.found)
    }

    fn axes(&self, base: &Base, x: &Element) -> Vec<f64> {
        let ring = base.ring();
        let mut axes = Vec::new();
        if self.frame == Frame::Coordinates {
            axes.extend(x.small().unwrap_or_default().iter().map(|&c| c as f64));
        } else {
            let omega = ring.omega();
            for ((x, beta), root) in ring
                .conjugates(x)
                .zip(ring.conjugates(base.element()))
                .zip(ring.conjugates(&omega))
            {
                let x = if self.frame == Frame::Base {
                    x / beta * ring.value(base.element()).norm()
                } else {
                    x
                };
                if root.im > 0.0 {
                    axes.extend([x.re * SQRT_2, x.im * SQRT_2]);
                } else if root.im == 0.0 {
                    axes.push(x.re);
                }
            }
        }
        axes.iter_mut()
            .take(1)
            .for_each(|first| *first /= self.stretch);
        axes
    }
}

/// Fincke and Pohst's enumeration of the lattice points in a ball.
struct Search {
    body: Body,
    /// For each power of ω: its axes, its squared height over the lower powers, and its slant along each of theirs.
    axes: Vec<Vec<f64>>,
    heights: Vec<f64>,
    slants: Vec<Vec<f64>>,
    centre: Vec<f64>,
    point: Vec<i64>,
    found: Vec<(u64, Element)>,
    visits_left: usize,
}

impl Search {
    fn new(shape: &Shape, base: &Base) -> Self {
        let degree = base.ring().degree();
        let power =
            |k| Element::from_small(&(0..degree).map(|j| i64::from(j == k)).collect::<Vec<_>>());
        let axes: Vec<Vec<f64>> = (0..degree).map(|k| shape.axes(base, &power(k))).collect();
        let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
        let (mut upright, mut slants) = (Vec::<Vec<f64>>::new(), Vec::new());
        for vector in &axes {
            let slant: Vec<f64> = upright
                .iter()
                .map(|lower| dot(vector, lower) / dot(lower, lower))
                .collect();
            let rest = |j: usize| {
                vector[j]
                    - upright
                        .iter()
                        .zip(&slant)
                        .map(|(lower, s)| lower[j] * s)
                        .sum::<f64>()
            };
            upright.push((0..vector.len()).map(rest).collect());
            slants.push(slant);
        }
        let heights = upright.iter().map(|vector| dot(vector, vector)).collect();
        let centre = (0..degree)
            .map(|k| shape.centre.get(k).copied().unwrap_or(0.0))
            .collect();
        let (point, found) = (vec![0; degree], Vec::new());
        Self {
            body: shape.body,
            axes,
            heights,
            slants,
            centre,
            point,
            found,
            visits_left: MAX_VISITS,
        }
    }

    fn offset(&self, k: usize) -> f64 {
        self.point[k] as f64 - self.centre[k]
    }

    /// Tries every value of the coordinates below `level` that `room`, a squared length, allows.
    fn descend(&mut self, level: usize, room: f64, radius: f64) -> Option<()> {
        self.visits_left = self.visits_left.checked_sub(1)?;
        let Some(k) = level.checked_sub(1) else {
            let along = |j: usize| {
                (0..self.axes.len())
                    .map(|k| self.offset(k) * self.axes[k][j])
                    .sum::<f64>()
                    .abs()
            };
            let lengths = (0..self.axes[0].len()).map(along);
            let distance = match self.body {
                Body::Ball => lengths.map(|length| length * length).sum::<f64>().sqrt(),
                Body::Box => lengths.fold(0.0, f64::max),
                Body::Diamond => lengths.sum(),
            };
            if distance <= radius {
                self.found.push((
                    (distance * distance * UNITS).round().min(1e17) as u64,
                    Element::from_small(&self.point),
                ));
            }
            return Some(());
        };
        let middle = self.centre[k]
            - (level..self.axes.len())
                .map(|j| self.slants[j][k] * self.offset(j))
                .sum::<f64>();
        let reach = (room.max(0.0) / self.heights[k]).sqrt();
        for coordinate in (middle - reach).ceil() as i64..=(middle + reach).floor() as i64 {
            self.point[k] = coordinate;
            self.descend(
                k,
                room - self.heights[k] * (coordinate as f64 - middle).powi(2),
                radius,
            )?;
        }
        Some(())
    }
}
