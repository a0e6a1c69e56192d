//! The colours that say how far the smallest alphabet found lies from the lower bound, or what is
//! proved of a base that has no adder.

use crate::export::svg::{INK, WHITE};

/// What a base's best result says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// It adds, and this is its alphabet's size less the lower bound.
    Distance(i64),
    /// It adds, on an alphabet to which no bound applies.
    NoBound,
    ImpossibleForAll,
    /// It is impossible with the anticipation asked, but perhaps not with more.
    ImpossibleAsAsked,
    Open,
}

pub struct Band {
    /// For a distance, the greatest in the band.
    standing: Standing,
    pub label: &'static str,
    pub colour: &'static str,
    /// The colour of text on the band's own.
    pub ink: &'static str,
}

/// From best to worst. Lightness rises with the distance, so the order survives grey print and
/// colour blindness. Bases with no adder are grey, and darker the more is proved.
pub const BANDS: [Band; 12] = [
    Band::up_to(-1, "below the bound", "#3b1f6b", WHITE),
    Band::up_to(0, "meets the bound", "#1d4f91", WHITE),
    Band::up_to(1, "1 digit more", "#2384a6", WHITE),
    Band::up_to(2, "2 more", "#3fb0a0", INK),
    Band::up_to(4, "3 or 4 more", "#8ccf88", INK),
    Band::up_to(8, "5 to 8 more", "#cfe070", INK),
    Band::up_to(16, "9 to 16 more", "#f9df5c", INK),
    Band::up_to(i64::MAX, "17 or more", "#fdeeb3", INK),
    Band::new(Standing::NoBound, "adds; no bound", "#e8935a", INK),
    Band::new(
        Standing::ImpossibleForAll,
        "impossible, every t",
        "#2b2d31",
        WHITE,
    ),
    Band::new(
        Standing::ImpossibleAsAsked,
        "impossible, small t",
        "#9398a1",
        INK,
    ),
    Band::new(Standing::Open, "no adder found", "#d5d8dd", INK),
];

impl Band {
    const fn new(
        standing: Standing,
        label: &'static str,
        colour: &'static str,
        ink: &'static str,
    ) -> Self {
        Self {
            standing,
            label,
            colour,
            ink,
        }
    }

    const fn up_to(
        distance: i64,
        label: &'static str,
        colour: &'static str,
        ink: &'static str,
    ) -> Self {
        Self::new(Standing::Distance(distance), label, colour, ink)
    }

    fn reaches(&self, standing: Standing) -> bool {
        match (standing, self.standing) {
            (Standing::Distance(distance), Standing::Distance(greatest)) => distance <= greatest,
            _ => standing == self.standing,
        }
    }

    pub fn is_impossible(&self) -> bool {
        matches!(
            self.standing,
            Standing::ImpossibleForAll | Standing::ImpossibleAsAsked
        )
    }
}

/// An index in `BANDS`.
pub fn band_of(standing: Standing) -> usize {
    let band = BANDS.iter().position(|band| band.reaches(standing));
    band.expect("every standing has a band")
}
