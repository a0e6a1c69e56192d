//! The best result of one base, as the map and the cards show it.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::bands::{Standing, band_of};
use crate::algebra::{Element, Ring};
use crate::export::recorded::system_of;
use crate::export::svg::{Plane, Viewport, polynomial_caption, residue_classes};
use crate::sweep::Record;
use crate::system::{Base, System};

/// The side of a card's picture, as the `viewBox` in page.js has it.
const PICTURE_SIDE: f64 = 1000.0;

/// Stands for the distance below a bound of more than 63 bits. Its size still fits.
const LEAST_DISTANCE: i64 = -i64::MAX;

/// Stands in a picture for the class of a digit, where classes are not worked out.
const NO_CLASS: i64 = -1;

pub struct BestSystem {
    system: System,
    standing: Standing,
    /// What [`Record::scope_in_words`] said.
    scope: Option<String>,
}

impl BestSystem {
    /// `None` if the result has no system.
    pub fn new(record: &Record) -> Option<Self> {
        let system = system_of(record)?;
        Some(Self {
            standing: standing_of(record, &system),
            scope: record.scope_in_words(),
            system,
        })
    }

    /// Its alphabet's size less the bound, if it adds and a bound applies.
    pub(super) fn distance(&self) -> Option<i64> {
        match self.standing {
            Standing::Distance(distance) => Some(distance),
            _ => None,
        }
    }

    pub(super) fn base(&self) -> &Base {
        self.system.base()
    }

    /// An index in `BANDS`. Less is better.
    pub(super) fn band(&self) -> usize {
        band_of(self.standing)
    }

    pub(super) fn heading(&self) -> String {
        polynomial_caption(self.base().minimal_polynomial())
    }

    pub(super) fn tooltip(&self) -> String {
        let size = self.system.alphabet().len();
        let found = match (self.standing, &self.scope) {
            (Standing::Distance(_) | Standing::NoBound, _) => format!("{size} digits"),
            (_, Some(scope)) => {
                format!("no adder found; one alphabet of {size} digits is impossible {scope}")
            }
            (_, None) => "no adder found".into(),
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
        let classes = class_numbers(&self.system);

        let rounded = |length: f64| length.round() as i64;
        let (x, y) = viewport.pixel((0.0, 0.0));
        let mut numbers = vec![rounded(x), rounded(y), rounded(viewport.radius)];
        for (index, point) in points.into_iter().enumerate() {
            let class = classes.as_ref().map_or(NO_CLASS, |all| all[index] as i64);
            let (x, y) = viewport.pixel(point);
            numbers.extend([rounded(x), rounded(y), class]);
        }
        numbers
    }
}

fn standing_of(record: &Record, system: &System) -> Standing {
    if record.has_barrier() {
        return Standing::ImpossibleForAll;
    }
    if record.leaves_wider_question() {
        return Standing::ImpossibleAsAsked;
    }
    if !record.adds() {
        return Standing::Open;
    }
    let Some(bound) = system.lower_bound() else {
        return Standing::NoBound;
    };
    let distance = BigInt::from(system.alphabet().len()) - bound;
    Standing::Distance(distance.to_i64().unwrap_or(LEAST_DISTANCE))
}

/// The number of each digit's class modulo the base. For a base that is no algebraic integer, it is
/// worked out only for integer digits.
fn class_numbers(system: &System) -> Option<Vec<usize>> {
    let base = system.base();
    let digits = system.alphabet();
    if base.is_integral() {
        return Some(residue_classes(system.ring(), base.element(), digits).numbers);
    }
    // Z[β] is Z[x]/m, so modulo β it is the integers modulo m(0).
    let integers = Ring::integers();
    let modulus = Element::from_big(vec![base.minimal_polynomial().at(0)]);
    let in_integers = |digit: &Element| Some(integers.integer(digit.as_integer()?));
    let digits: Vec<Element> = digits.iter().map(in_integers).collect::<Option<_>>()?;
    Some(residue_classes(&integers, &modulus, &digits).numbers)
}
