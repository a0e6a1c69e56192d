//! The map of bases, coloured by how far the smallest alphabet found lies from the lower bound.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::best_system::BestSystem;
use super::coefficient_map::draw_by_coefficients;
use super::marks::BaseMark;
use super::value_map::draw_by_value;
use crate::export::svg::Drawing;

/// Up to here a float holds every half of an integer, which the borders of cells need.
const MAX_COEFFICIENT: f64 = 1e15;

const TITLE: &str = "Bases by the distance of their smallest alphabet from the lower bound";

/// Quadratic bases go by their coefficients, and all others by their value.
pub fn map_of_bases(bases: &[BestSystem]) -> String {
    let mut quadratic = Vec::new();
    let mut others = Vec::new();
    for (index, best) in bases.iter().enumerate() {
        let mark_at = |point| BaseMark { point, index, best };
        let base = best.base();
        if let [q, p, _] = base.minimal_polynomial().coefficients() {
            quadratic.push(mark_at((coordinate(p), coordinate(q))));
            continue;
        }
        let value = base.ring().value(base.element());
        // A value that has overflowed has no place on the map.
        if value.is_finite() {
            others.push(mark_at((value.re, value.im)));
        }
    }

    let mut sheet = Drawing::default();
    if quadratic.is_empty() {
        sheet.append_below(draw_by_value(others, ""));
    } else {
        sheet.append_below(draw_by_coefficients(&quadratic));
        if !others.is_empty() {
            sheet.append_below(draw_by_value(others, " of other degrees"));
        }
    }
    sheet.finish(TITLE)
}

fn coordinate(coefficient: &BigInt) -> f64 {
    let float = coefficient.to_f64();
    let float = float.expect("too large an integer becomes infinity");
    float.clamp(-MAX_COEFFICIENT, MAX_COEFFICIENT)
}
