//! Consecutive integers that hold 0.

use crate::algebra::Element;
use crate::input::notation::plain;

/// The `size` consecutive integers that hold 0 and are the `rank`-th most central, counted from 0.
/// Of two that are equally central, the higher comes first.
pub fn interval(size: usize, rank: usize, degree: usize) -> Vec<Element> {
    let size = size as i64;
    let rank = rank as i64;
    // The most central interval of an even size leans upwards, so the next one lies below it.
    let is_shifted_up = rank % 2 == size % 2;
    let distance = (rank + 1) / 2;
    let shift = if is_shifted_up { distance } else { -distance };
    let low = -(size - 1) / 2 + shift;
    plain::interval(low..=low + size - 1, degree)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_go_outwards_through_every_shift() {
        for lows in [&[-2, -1, -3, 0, -4][..], &[-1, -2, 0, -3]] {
            for (rank, &low) in lows.iter().enumerate() {
                assert_eq!(interval(lows.len(), rank, 1)[0].as_integer(), Some(low));
            }
        }
    }
}
