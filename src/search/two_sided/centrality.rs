//! How central each carry is: the share of all long paths of legal steps that pass through it.
//!
//! Central carries have many ways in and many ways out, so they constrain their neighbours least.
//! This needs no geometry, and so works alike for every base. It only ranks, so floats are enough.

use crate::budget::{Meter, Stop};
use crate::system::{CarryTable, ListId};

/// The paths that are counted have this many steps on each side. Longer ones rank much the same.
const PATH_LENGTH: usize = 12;

/// For each carry, a number that is greater if it is more central.
pub fn centrality(table: &CarryTable, meter: &mut Meter) -> Result<Vec<f64>, Stop> {
    let mut paths_in = vec![1.0; table.carry_count()];
    let mut paths_out = paths_in.clone();
    for _ in 0..PATH_LENGTH {
        paths_in = normalised(lengthen_paths_in(table, &paths_in, meter)?);
        paths_out = normalised(lengthen_paths_out(table, &paths_out, meter)?);
    }
    Ok(paths_in.iter().zip(paths_out).map(|(a, b)| a * b).collect())
}

fn lengthen_paths_in(
    table: &CarryTable,
    paths: &[f64],
    meter: &mut Meter,
) -> Result<Vec<f64>, Stop> {
    let mut into_list = vec![0.0; table.list_count()];
    for digit in table.digit_ids() {
        meter.tick(1 + table.carry_count() / 2)?;
        for (&list, count) in table.lists_of(digit).iter().zip(paths) {
            into_list[list] += count;
        }
    }
    meter.tick(2 * table.list_count())?;
    let mut longer = vec![0.0; paths.len()];
    for (list, count) in ListId::all(table.list_count()).zip(into_list) {
        for &carry_out in table.list(list) {
            longer[carry_out] += count;
        }
    }
    Ok(longer)
}

fn lengthen_paths_out(
    table: &CarryTable,
    paths: &[f64],
    meter: &mut Meter,
) -> Result<Vec<f64>, Stop> {
    meter.tick(2 * table.list_count())?;
    let total = |list| table.list(list).iter().map(|&carry| paths[carry]).sum();
    let out_of_list: Vec<f64> = ListId::all(table.list_count()).map(total).collect();
    let mut longer = vec![0.0; paths.len()];
    for digit in table.digit_ids() {
        meter.tick(1 + table.carry_count() / 2)?;
        for (count, &list) in longer.iter_mut().zip(table.lists_of(digit)) {
            *count += out_of_list[list];
        }
    }
    Ok(longer)
}

/// The sum is not 0, because the digit 0 leads from the carry 0 to itself.
fn normalised(counts: Vec<f64>) -> Vec<f64> {
    let total: f64 = counts.iter().sum();
    counts.into_iter().map(|count| count / total).collect()
}
