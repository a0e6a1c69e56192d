//! The map of quadratic integers. A root of x² + px + q is the cell (p, q) of a grid.

use super::cell_grid::{Axis, CellGrid, LEAST_REACH, NUMBERS_NOTE};
use super::marks::{
    BaseMark, LEGEND_BOTTOM, LEGEND_LABEL, LEGEND_LABEL_LEFT, LEGEND_LEFT, draw_note, empty_map,
    noun_for,
};
use crate::export::svg::{Drawing, WHITE};

/// Where the parabola's key stands.
const KEY_TOP: f64 = LEGEND_BOTTOM;

const CURVE_NOTE: [&str; 2] = ["Bases above this curve are", "complex; the rest are real."];
const BLANK_NOTE: [&str; 3] = [
    "A blank is reducible, has a",
    "root of modulus 1, or was",
    "not tried.",
];

pub fn draw_by_coefficients(marks: &[BaseMark]) -> Drawing {
    let mut drawing = empty_map(marks, &format!("quadratic {}", noun_for(marks)));
    let p_name = "p, for the base with minimal polynomial x² + px + q";
    let grid = CellGrid {
        across: Axis::over(p_name, -LEAST_REACH, marks.iter().map(|mark| mark.point.0)),
        up: Axis::over("q", -LEAST_REACH, marks.iter().map(|mark| mark.point.1)),
    };
    // The parabola runs over the cells, but under their numbers.
    let numbers = grid.draw(&mut drawing, marks);
    draw_parabola(&grid, &mut drawing);
    drawing.overlay(numbers);

    drawing.text((LEGEND_LABEL_LEFT, KEY_TOP + 5.0), LEGEND_LABEL, "p² = 4q");
    let mut baseline = KEY_TOP + 28.0;
    for note in [&CURVE_NOTE[..], &NUMBERS_NOTE, &BLANK_NOTE] {
        baseline = draw_note(&mut drawing, baseline, note);
    }
    drawing
}

/// The parabola p² = 4q, above which the roots are complex, and its key beside the map.
///
/// Its arc from p = a to p = b is the quadratic Bézier curve whose control point is where the
/// two tangents meet, at ((a + b)/2, ab/4).
fn draw_parabola(grid: &CellGrid, drawing: &mut Drawing) {
    let reach = 2.0 * grid.up.high.sqrt();
    let a = grid.across.low.max(-reach);
    let b = grid.across.high.min(reach);
    let in_path = |point| {
        let (x, y) = grid.pixel(point);
        format!("{x:.1} {y:.1}")
    };
    let start = in_path((a, a * a / 4.0));
    let control = in_path(((a + b) / 2.0, a * b / 4.0));
    let end = in_path((b, b * b / 4.0));
    let strokes = format!("M{start}Q{control} {end}M{LEGEND_LEFT} {KEY_TOP}h18");
    let path = format!(r#"d="{strokes}" fill="none" pointer-events="none""#);
    // A pale edge keeps the line visible on dark cells.
    let edge = format!(r#"<path {path} stroke="{WHITE}" stroke-width="3" opacity="0.7"/>"#);
    let line = format!(r##"<path {path} stroke="#d6452b" stroke-width="1.4"/>"##);
    drawing.raw(format_args!("{edge}{line}"));
}
