//! The map of bases by their values in the complex plane.

use super::bands::BANDS;
use super::marks::{
    BaseMark, LEAST_MARK_SIZE, LEFT, SIDE, TOP, empty_map, noun_for, visible_marks,
};
use crate::export::svg::{AxisNames, Drawing, FAINT_INK, Viewport};

/// Where there are few bases, larger discs would blur their values.
const MAX_RADIUS: f64 = 9.0;

const COMPLEX_AXES: AxisNames = AxisNames {
    across: "Re β",
    up: "Im β",
};

const REAL_AXES: AxisNames = AxisNames {
    across: "β",
    up: "degree",
};

/// `qualifier` stands before the word `bases` in the heading.
pub fn draw_by_value(mut marks: Vec<BaseMark>, qualifier: &str) -> Drawing {
    let mut drawing = empty_map(&marks, &format!("{qualifier}{}", noun_for(&marks)));
    let mut axes = COMPLEX_AXES;
    // On the real line, roots of different degrees would hide each other.
    if marks.iter().all(|mark| mark.point.1 == 0.0) {
        axes = REAL_AXES;
        for mark in &mut marks {
            mark.point.1 = mark.best.base().minimal_polynomial().degree() as f64;
        }
    }
    let points: Vec<_> = marks.iter().map(|mark| mark.point).collect();
    let viewport = Viewport::around(&points, (LEFT, TOP), SIDE);
    viewport.draw_labelled_axes(&mut drawing, axes);

    let radius = viewport.radius.clamp(LEAST_MARK_SIZE, MAX_RADIUS);
    for BaseMark { point, index, best } in visible_marks(&marks, |point| viewport.pixel(point)) {
        let colour = BANDS[best.band()].colour;
        let attributes = format!(r#" stroke="{FAINT_INK}" stroke-width="0.5" data-base="{index}""#);
        drawing.disc_with(point, radius, colour, Some(&best.tooltip()), &attributes);
    }
    drawing
}
