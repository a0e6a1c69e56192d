//! The carries as points, in coordinates where they are spread equally in every direction and lie
//! about 1 apart.
//!
//! The carries of an integer alphabet lie in a long thin strip, where plain distance would see only
//! one direction. So their coordinates are made uncorrelated, by the method of Gram and Schmidt.

use num_complex::Complex64;

use crate::budget::{Meter, Stop};
use crate::system::CarryTable;

/// A direction in which the carries deviate less than this is rounding error, and is left out.
const LEAST_DEVIATION: f64 = 1e-9;

pub struct CarryPoints {
    /// For each direction that the carries span, the coordinate of each carry.
    pub axes: Vec<Vec<f64>>,
}

impl CarryPoints {
    pub fn new(table: &CarryTable, meter: &mut Meter) -> Result<Self, Stop> {
        let degree = table.carries()[0].degree();
        // Removing each axis's share of the constant one moves the carries' mean to 0.
        let mut axes = vec![vec![1.0; table.carry_count()]];
        for coordinate in 0..degree {
            meter.tick(4 * degree * table.carry_count())?;
            let mut axis = coordinates(table, coordinate, degree);
            for earlier in &axes {
                let overlap = mean_product(&axis, earlier);
                for (x, y) in axis.iter_mut().zip(earlier) {
                    *x -= overlap * y;
                }
            }
            let deviation = mean_product(&axis, &axis).sqrt();
            if deviation > LEAST_DEVIATION {
                axes.push(axis.iter().map(|x| x / deviation).collect());
            }
        }
        axes.remove(0);

        // A row of n points that lie 1 apart has a standard deviation of about n/√12.
        let points_in_a_row = (table.carry_count() as f64).powf(1.0 / axes.len() as f64);
        let scale = points_in_a_row / 12_f64.sqrt();
        for x in axes.iter_mut().flatten() {
            *x *= scale;
        }
        Ok(Self { axes })
    }
}

/// One coordinate of each carry.
fn coordinates(table: &CarryTable, coordinate: usize, degree: usize) -> Vec<f64> {
    let mut unit = vec![Complex64::ZERO; degree];
    unit[coordinate] = Complex64::ONE;
    let carries = table.carries().iter();
    carries.map(|carry| carry.weighted(&unit).re).collect()
}

fn mean_product(left: &[f64], right: &[f64]) -> f64 {
    let products = left.iter().zip(right).map(|(x, y)| x * y);
    products.sum::<f64>() / left.len() as f64
}
