//! The colours that say how far the smallest alphabet found lies from the lower bound.

use crate::export::svg::{INK, WHITE};

pub struct Band {
    /// The greatest distance in the band. `None` is the band of bases with no adder.
    greatest_distance: Option<i64>,
    pub label: &'static str,
    pub colour: &'static str,
    /// The colour of text on the band's own.
    pub ink: &'static str,
}

/// From best to worst. Lightness rises with the distance, so the order survives grey print and
/// colour blindness.
pub const BANDS: [Band; 9] = [
    Band::new(Some(-1), "below the bound", "#3b1f6b", WHITE),
    Band::new(Some(0), "meets the bound", "#1d4f91", WHITE),
    Band::new(Some(1), "1 digit more", "#2384a6", WHITE),
    Band::new(Some(2), "2 more", "#3fb0a0", INK),
    Band::new(Some(4), "3 or 4 more", "#8ccf88", INK),
    Band::new(Some(8), "5 to 8 more", "#cfe070", INK),
    Band::new(Some(16), "9 to 16 more", "#f9df5c", INK),
    Band::new(Some(i64::MAX), "17 or more", "#fdeeb3", INK),
    Band::new(None, "no adder found", "#d5d8dd", INK),
];

impl Band {
    const fn new(
        greatest_distance: Option<i64>,
        label: &'static str,
        colour: &'static str,
        ink: &'static str,
    ) -> Self {
        Self {
            greatest_distance,
            label,
            colour,
            ink,
        }
    }

    fn reaches(&self, distance: Option<i64>) -> bool {
        match (distance, self.greatest_distance) {
            (Some(distance), Some(greatest)) => distance <= greatest,
            (None, None) => true,
            (Some(_), None) | (None, Some(_)) => false,
        }
    }
}

/// The index in `BANDS` for a distance from the bound, or for no adder.
pub fn band_of(distance: Option<i64>) -> usize {
    let band = BANDS.iter().position(|band| band.reaches(distance));
    band.expect("the last two bands take all that is left")
}
