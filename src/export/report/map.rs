//! The map of bases, coloured by how far the smallest alphabet found lies from the lower bound.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::best_system::BestSystem;
use super::coefficient_map::draw_by_coefficients;
use super::marks::BaseMark;
use super::rational_map::draw_by_fraction;
use super::value_map::draw_by_value;
use crate::export::svg::Drawing;
use crate::system::Base;

/// Up to here a float holds every half of an integer, which the borders of cells need.
const MAX_COEFFICIENT: f64 = 1e15;

const TITLE: &str = "Bases by the distance of their smallest alphabet from the lower bound";

/// Quadratic integers go by their coefficients, and fractions by numerator and denominator. The
/// integers join the fractions if there are any. All others go by their value.
pub fn map_of_bases(bases: &[BestSystem]) -> String {
    let is_fraction = |base: &Base| !base.is_integral() && base.minimal_polynomial().degree() == 1;
    let has_fraction = bases.iter().any(|best| is_fraction(best.base()));
    let mut quadratic = Vec::new();
    let mut rational = Vec::new();
    let mut others = Vec::new();
    for (index, best) in bases.iter().enumerate() {
        let mark_at = |point| BaseMark { point, index, best };
        let base = best.base();
        match base.minimal_polynomial().coefficients() {
            [q, p, _] if base.is_integral() => {
                quadratic.push(mark_at((coordinate(p), coordinate(q))));
            }
            [minus_a, b] if has_fraction => {
                rational.push(mark_at((-coordinate(minus_a), coordinate(b))));
            }
            _ => {
                let value = base.ring().value(base.element());
                // A value that has overflowed has no place on the map.
                if value.is_finite() {
                    others.push(mark_at((value.re, value.im)));
                }
            }
        }
    }

    let mut sheet = Drawing::default();
    if !quadratic.is_empty() {
        sheet.append_below(draw_by_coefficients(&quadratic));
    }
    if !rational.is_empty() {
        sheet.append_below(draw_by_fraction(&rational));
    }
    if quadratic.is_empty() && rational.is_empty() {
        sheet.append_below(draw_by_value(others, ""));
    } else if !others.is_empty() {
        sheet.append_below(draw_by_value(others, "other "));
    }
    sheet.finish(TITLE)
}

fn coordinate(coefficient: &BigInt) -> f64 {
    let float = coefficient.to_f64();
    let float = float.expect("too large an integer becomes infinity");
    float.clamp(-MAX_COEFFICIENT, MAX_COEFFICIENT)
}
