//! The best result of one base, as the map and the cards show it.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::bands::band_of;
use crate::export::recorded::system_of;
use crate::export::svg::{Plane, Viewport, polynomial_caption, residue_classes};
use crate::sweep::Record;
use crate::system::{Base, System};

/// The side of a card's picture, as the `viewBox` in page.js has it.
const PICTURE_SIDE: f64 = 1000.0;

/// Stands for the distance below a bound of more than 63 bits. Its size still fits.
const LEAST_DISTANCE: i64 = -i64::MAX;

pub struct BestSystem {
    system: System,
    /// Its alphabet's size less the bound, if it adds.
    pub(super) distance: Option<i64>,
}

impl BestSystem {
    /// `None` if the result has no system.
    pub fn new(record: &Record) -> Option<Self> {
        let system = system_of(record)?;
        let distance = BigInt::from(system.alphabet().len()) - system.base().starting_size();
        let distance = distance.to_i64().unwrap_or(LEAST_DISTANCE);
        Some(Self {
            system,
            distance: record.adds().then_some(distance),
        })
    }

    pub(super) fn base(&self) -> &Base {
        self.system.base()
    }

    /// An index in `BANDS`. Less is better.
    pub(super) fn band(&self) -> usize {
        band_of(self.distance)
    }

    pub(super) fn heading(&self) -> String {
        polynomial_caption(self.base().minimal_polynomial())
    }

    pub(super) fn tooltip(&self) -> String {
        let found = match self.distance {
            Some(_) => format!("{} digits", self.system.alphabet().len()),
            None => "no adder found".into(),
        };
        match self.system.lower_bound() {
            Some(bound) => format!("{}: {found}, bound {bound}", self.heading()),
            None => format!("{}: {found}", self.heading()),
        }
    }

    /// The digits by residue class, for page.js to draw: the origin, the radius of a disc, then x,
    /// y and the class of each digit.
    pub(super) fn picture(&self) -> Vec<i64> {
        let ring = self.system.ring();
        let digits = self.system.alphabet();
        let points = Plane::new(ring).points(digits);
        let viewport = Viewport::around(&points, (0.0, 0.0), PICTURE_SIDE);
        let classes = residue_classes(ring, self.base().element(), digits);

        let rounded = |length: f64| length.round() as i64;
        let (x, y) = viewport.pixel((0.0, 0.0));
        let mut numbers = vec![rounded(x), rounded(y), rounded(viewport.radius)];
        for (point, class) in points.into_iter().zip(classes.numbers) {
            let (x, y) = viewport.pixel(point);
            numbers.extend([rounded(x), rounded(y), class as i64]);
        }
        numbers
    }
}
