//! The map of rational bases. The base a/b in lowest terms is the cell (a, b) of a grid.

use super::cell_grid::{Axis, CellGrid, LEAST_REACH, NUMBERS_NOTE};
use super::marks::{BaseMark, LEGEND_BOTTOM, draw_note, empty_map, noun_for};
use crate::export::svg::Drawing;

const LEAST_DENOMINATOR: f64 = 1.0;

const BLANK_NOTE: [&str; 3] = [
    "A blank is not in lowest",
    "terms, has modulus 1 or less,",
    "or was not tried.",
];

pub fn draw_by_fraction(marks: &[BaseMark]) -> Drawing {
    let mut drawing = empty_map(marks, &format!("rational {}", noun_for(marks)));
    let numerators = marks.iter().map(|mark| mark.point.0);
    let denominators = marks.iter().map(|mark| mark.point.1);
    let grid = CellGrid {
        across: Axis::over("a, for the base a/b", -LEAST_REACH, numerators),
        up: Axis::over("b", LEAST_DENOMINATOR, denominators),
    };
    let numbers = grid.draw(&mut drawing, marks);
    drawing.overlay(numbers);

    let baseline = draw_note(&mut drawing, LEGEND_BOTTOM, &NUMBERS_NOTE);
    draw_note(&mut drawing, baseline, &BLANK_NOTE);
    drawing
}
