//! A random preference among the carries for each digit: their distance from a random centre, with
//! some noise.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::points::CarryPoints;
use crate::budget::{Meter, Stop};
use crate::search::ewm::{Choice, UnmetLists};
use crate::system::{CarryId, CarryTable, DigitId};

/// The common offset is at most half the spacing of the carries, since more would only repeat it.
const MAX_COMMON_OFFSET: f64 = 0.5;
/// The noise is this many times smaller than the spread, so it reorders only near ties.
const SPREAD_PER_NOISE: f32 = 3.0;

pub struct Ranking<'a> {
    table: &'a CarryTable,
    points: &'a CarryPoints,
    /// Every digit's centre is moved by this. Preferences that disagree much almost never converge.
    common_offset: Vec<f64>,
    /// For each digit and carry. Less is better.
    ranks: Vec<f32>,
}

impl<'a> Ranking<'a> {
    /// Every digit must be drawn before the ranking is used.
    pub fn new(
        table: &'a CarryTable,
        points: &'a CarryPoints,
        random: &mut ChaCha8Rng,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let rank_count = table.digit_count() * table.carry_count();
        meter.reserve(size_of::<f32>() * rank_count)?;
        let offset = |_| random.random_range(-MAX_COMMON_OFFSET..MAX_COMMON_OFFSET);
        Ok(Self {
            table,
            points,
            common_offset: points.axes.iter().map(offset).collect(),
            ranks: vec![0.0; rank_count],
        })
    }

    /// Draws a new preference for the digit, about `spread` away from the common one.
    pub fn draw(
        &mut self,
        digit: DigitId,
        spread: f64,
        random: &mut ChaCha8Rng,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let axes = &self.points.axes;
        let count = self.table.carry_count();
        meter.tick(count * (4 + 3 * axes.len()))?;
        let centre = self.draw_centre(digit, spread, random);
        let ranks = &mut self.ranks[digit.index() * count..][..count];
        for (carry, rank) in ranks.iter_mut().enumerate() {
            let differences = axes.iter().zip(&centre).map(|(axis, x)| axis[carry] - x);
            let distance = differences.map(|d| d.powi(2)).sum::<f64>().sqrt();
            let noise = spread as f32 / SPREAD_PER_NOISE * random.random::<f32>();
            *rank = distance as f32 + noise;
        }
        Ok(())
    }

    /// A point near the mean of the digit's legal carries out.
    fn draw_centre(&self, digit: DigitId, spread: f64, random: &mut ChaCha8Rng) -> Vec<f64> {
        let table = self.table;
        let legal = table.carry_ids().flat_map(|c| table.carries_out(digit, c));
        let legal_count = legal.clone().count() as f64;
        let mut centre = Vec::with_capacity(self.common_offset.len());
        for (axis, offset) in self.points.axes.iter().zip(&self.common_offset) {
            let mean = legal.clone().map(|&carry| axis[carry]).sum::<f64>() / legal_count;
            centre.push(mean + offset + random.random_range(-spread..spread));
        }
        centre
    }
}

impl Choice for Ranking<'_> {
    fn pick(&mut self, digit: DigitId, unmet: &UnmetLists, _: &[CarryId]) -> CarryId {
        let ranks = &self.ranks[digit.index() * self.table.carry_count()..];
        let eligible = unmet.members_of_shortest();
        let best = eligible.min_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
        best.expect("every carry in has a legal carry out")
    }
}
