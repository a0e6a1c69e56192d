//! A grid in which each base is the cell of two integers.

use super::bands::BANDS;
use super::marks::{BOTTOM, BaseMark, LEAST_MARK_SIZE, LEFT, RIGHT, SIDE, TOP, visible_marks};
use crate::export::escape::markup;
use crate::export::svg::{
    AXIS, Drawing, FAINT_INK, GRID, INK, Point, TextStyle, axis_number, tick_step, ticks,
};

/// Each axis goes at least this far, so that a few bases do not get huge cells.
pub const LEAST_REACH: f64 = 4.0;

/// The numbers of more grid lines would crowd each other.
const MAX_GRID_CELLS: f64 = 12.0;

/// The white line that parts two cells.
const CELL_GAP: f64 = 1.2;

/// The font of a cell's number, as a share of the cell, at which two figures fit.
const NUMBER_PER_CELL: f64 = 0.62;
/// A smaller number could not be read, and a larger one would outdo the legend.
const MIN_NUMBER_SIZE: f64 = 7.0;
const MAX_NUMBER_SIZE: f64 = 14.0;

pub const NUMBERS_NOTE: [&str; 2] = ["A number in a cell counts", "the digits past the bound."];

/// The range of one coordinate.
pub struct Axis {
    pub low: f64,
    pub high: f64,
    name: &'static str,
}

impl Axis {
    /// Holds the whole cells of all values, and reaches down to `low` at least.
    pub fn over(name: &'static str, low: f64, values: impl Iterator<Item = f64> + Clone) -> Self {
        Self {
            low: values.clone().fold(low, f64::min) - 0.5,
            high: values.fold(LEAST_REACH, f64::max) + 0.5,
            name,
        }
    }

    fn pixels_per_unit(&self) -> f64 {
        SIDE / (self.high - self.low)
    }

    fn cell_size(&self) -> f64 {
        (self.pixels_per_unit() - CELL_GAP).max(LEAST_MARK_SIZE)
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        let step = tick_step(self.high - self.low, MAX_GRID_CELLS);
        ticks(self.low, self.high, step)
    }
}

pub struct CellGrid {
    pub across: Axis,
    pub up: Axis,
}

impl CellGrid {
    pub fn pixel(&self, (x, y): Point) -> Point {
        (
            LEFT + (x - self.across.low) * self.across.pixels_per_unit(),
            TOP + (self.up.high - y) * self.up.pixels_per_unit(),
        )
    }

    /// Draws the axes and the cells. Gives the numbers of the cells, to be laid over them.
    pub fn draw(&self, drawing: &mut Drawing, marks: &[BaseMark]) -> Drawing {
        self.draw_axes(drawing);
        let mut numbers = Drawing::default();
        for mark in visible_marks(marks, |point| self.pixel(point)) {
            self.draw_cell(drawing, mark);
            self.draw_distance(&mut numbers, mark);
        }
        numbers
    }

    fn draw_axes(&self, drawing: &mut Drawing) {
        let colour = |tick| if tick == 0.0 { AXIS } else { GRID };
        for tick in self.across.ticks() {
            let (x, _) = self.pixel((tick, 0.0));
            let style = TextStyle::centred(13.0, FAINT_INK);
            drawing.line((x, TOP), (x, BOTTOM + 5.0), colour(tick));
            drawing.text((x, BOTTOM + 20.0), style, &axis_number(tick));
        }
        for tick in self.up.ticks() {
            let (_, y) = self.pixel((0.0, tick));
            let style = TextStyle::right(13.0, FAINT_INK);
            drawing.line((LEFT - 5.0, y), (RIGHT, y), colour(tick));
            drawing.text((LEFT - 9.0, y + 4.5), style, &axis_number(tick));
        }
        let style = TextStyle::centred(15.0, INK);
        drawing.text((LEFT + SIDE / 2.0, BOTTOM + 43.0), style, self.across.name);
        drawing.text((LEFT - 48.0, TOP + SIDE / 2.0 + 5.0), style, self.up.name);
    }

    fn draw_cell(&self, drawing: &mut Drawing, mark: BaseMark) {
        let BaseMark { point, index, best } = mark;
        let width = self.across.cell_size();
        let height = self.up.cell_size();
        let x = point.0 - width / 2.0;
        let y = point.1 - height / 2.0;
        let colour = BANDS[best.band()].colour;
        let tooltip = markup(&best.tooltip());
        let shape = format!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#);
        let look = format!(r#"rx="2" fill="{colour}""#);
        drawing.raw(format_args!(
            r#"<rect {shape} {look} data-base="{index}"><title>{tooltip}</title></rect>"#
        ));
    }

    /// The distance from the bound, unless it is 0 or does not fit the cell.
    fn draw_distance(&self, drawing: &mut Drawing, mark: BaseMark) {
        let Some(distance) = mark.best.distance() else {
            return;
        };
        let cell = self.across.cell_size().min(self.up.cell_size());
        let size = (NUMBER_PER_CELL * cell).min(MAX_NUMBER_SIZE);
        if size > MIN_NUMBER_SIZE && (1..=99).contains(&distance.abs()) {
            let ink = BANDS[mark.best.band()].ink;
            drawing.number_on(mark.point, size, ink, &axis_number(distance as f64));
        }
    }
}
