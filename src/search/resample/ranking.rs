//! A random order of the carries for each digit: distance from a random centre, plus noise.

use num_complex::Complex64;
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::budget::{Meter, Stop};
use crate::search::ewm::choice::{Choice, Lists};
use crate::system::{CarryId, CarryTable, DigitId};

/// The carries as points, after a linear map that makes their cloud round and its spacing about 1. Carries of integer
/// alphabets lie in a long thin strip, where plain distance would see only one direction.
pub struct Cloud {
    /// One vector of coordinates for each direction that the carries span.
    axes: Vec<Vec<f64>>,
}

impl Cloud {
    pub fn new(table: &CarryTable, meter: &mut Meter) -> Result<Self, Stop> {
        let (count, degree) = (table.carry_count() as f64, table.carries()[0].degree());
        let mean_product =
            |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>() / count;
        let mut axes = vec![vec![1.0; table.carry_count()]];
        for coordinate in 0..degree {
            meter.tick(4 * degree * table.carry_count())?;
            let unit: Vec<_> = (0..degree)
                .map(|i| Complex64::from(f64::from(i == coordinate)))
                .collect();
            let mut axis: Vec<_> = table
                .carries()
                .iter()
                .map(|carry| carry.weighted(&unit).re)
                .collect();
            for earlier in &axes {
                let overlap = mean_product(&axis, earlier);
                axis.iter_mut()
                    .zip(earlier)
                    .for_each(|(x, y)| *x -= overlap * y);
            }
            let deviation = mean_product(&axis, &axis).sqrt();
            if deviation > 1e-9 {
                axes.push(axis.iter().map(|x| x / deviation).collect());
            }
        }
        axes.remove(0);
        // A uniform row of n points has a standard deviation of n/√12.
        let scale = count.powf(1.0 / axes.len() as f64) / 12f64.sqrt();
        axes.iter_mut().flatten().for_each(|x| *x *= scale);
        Ok(Self { axes })
    }
}

pub struct Ranking<'a> {
    table: &'a CarryTable,
    cloud: &'a Cloud,
    /// All digits lean the same way. Orders that disagree much almost never converge.
    lean: Vec<f64>,
    /// For each digit and carry; less is better.
    ranks: Vec<f32>,
}

impl<'a> Ranking<'a> {
    pub fn new(
        table: &'a CarryTable,
        cloud: &'a Cloud,
        random: &mut ChaCha8Rng,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        meter.reserve(4 * table.digit_count() * table.carry_count())?;
        let lean = cloud
            .axes
            .iter()
            .map(|_| random.random_range(-0.5..0.5))
            .collect();
        Ok(Self {
            table,
            cloud,
            lean,
            ranks: vec![0.0; table.digit_count() * table.carry_count()],
        })
    }

    /// Draws a new order for the digit, about `spread` away from the common one.
    pub fn draw(
        &mut self,
        digit: DigitId,
        spread: f64,
        random: &mut ChaCha8Rng,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (table, count) = (self.table, self.table.carry_count());
        meter.tick(count * (4 + 3 * self.lean.len()))?;
        let legal = || {
            (0..count as CarryId)
                .flat_map(|carry| table.next(digit, carry))
                .map(|&q| q as usize)
        };
        let total = legal().count() as f64;
        let mut centre_on = |(axis, lean): (&Vec<f64>, &f64)| {
            legal().map(|q| axis[q]).sum::<f64>() / total
                + lean
                + random.random_range(-spread..spread)
        };
        let centre: Vec<_> = self
            .cloud
            .axes
            .iter()
            .zip(&self.lean)
            .map(&mut centre_on)
            .collect();
        for (carry, rank) in self.ranks[digit as usize * count..][..count]
            .iter_mut()
            .enumerate()
        {
            let square: f64 = self
                .cloud
                .axes
                .iter()
                .zip(&centre)
                .map(|(axis, centre)| (axis[carry] - centre).powi(2))
                .sum();
            *rank = square.sqrt() as f32 + spread as f32 / 3.0 * random.random::<f32>();
        }
        Ok(())
    }
}

impl Choice for Ranking<'_> {
    fn pick(&mut self, digit: DigitId, unmet: &Lists, _: &[CarryId]) -> CarryId {
        let ranks = &self.ranks[digit as usize * self.table.carry_count()..];
        unmet
            .shortest()
            .min_by(|&a, &b| ranks[a as usize].total_cmp(&ranks[b as usize]))
            .unwrap_or(0)
    }
}
