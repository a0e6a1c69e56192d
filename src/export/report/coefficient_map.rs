//! The map of quadratic bases. A root of x² + px + q is the cell (p, q) of a grid.

use super::bands::BANDS;
use super::marks::{
    BOTTOM, BaseMark, LEAST_MARK_SIZE, LEFT, LEGEND_LABEL, LEGEND_LABEL_LEFT, LEGEND_LEFT, RIGHT,
    SIDE, TOP, empty_map, noun_for, visible_marks,
};
use crate::export::escape::markup;
use crate::export::svg::{
    AXIS, Drawing, FAINT_INK, GRID, INK, Point, TextStyle, WHITE, axis_number, range_with_zero,
    tick_step, ticks,
};

/// Each axis goes at least this far from 0, so that a few bases do not get huge cells.
const LEAST_REACH: f64 = 4.0;

/// The numbers of more grid lines would crowd each other.
const MAX_GRID_CELLS: f64 = 12.0;

/// The white line that parts two cells.
const CELL_GAP: f64 = 1.2;

/// The font of a cell's number, as a share of the cell, at which two figures fit.
const NUMBER_PER_CELL: f64 = 0.62;
/// A smaller number could not be read, and a larger one would outdo the legend.
const MIN_NUMBER_SIZE: f64 = 7.0;
const MAX_NUMBER_SIZE: f64 = 14.0;

/// The parabola's key stands below the legend, even if that has every band.
const KEY_TOP: f64 = TOP + 290.0;

const NOTES: [&str; 8] = [
    "Bases above this curve are",
    "complex; the rest are real.",
    "",
    "A number in a cell counts",
    "the digits past the bound.",
    "",
    "A blank is reducible, not",
    "expanding, or not tried.",
];

pub fn draw_by_coefficients(marks: &[BaseMark]) -> Drawing {
    let mut drawing = empty_map(marks, &format!("quadratic {}", noun_for(marks)));
    let grid = CoefficientGrid {
        p: Axis::over(marks.iter().map(|mark| mark.point.0)),
        q: Axis::over(marks.iter().map(|mark| mark.point.1)),
    };
    grid.draw_axes(&mut drawing);
    // The parabola runs over the cells, but under their numbers.
    let mut numbers = Drawing::default();
    for mark in visible_marks(marks, |point| grid.pixel(point)) {
        grid.draw_cell(&mut drawing, mark);
        grid.draw_distance(&mut numbers, mark);
    }
    grid.draw_parabola(&mut drawing);
    drawing.overlay(numbers);
    draw_notes(&mut drawing);
    drawing
}

/// The range of one coefficient.
struct Axis {
    low: f64,
    high: f64,
}

impl Axis {
    /// Holds the whole cells of all values.
    fn over(values: impl Iterator<Item = f64> + Clone) -> Self {
        let (least, greatest) = range_with_zero(values);
        Self {
            low: least.min(-LEAST_REACH) - 0.5,
            high: greatest.max(LEAST_REACH) + 0.5,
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

struct CoefficientGrid {
    p: Axis,
    q: Axis,
}

impl CoefficientGrid {
    fn pixel(&self, (p, q): Point) -> Point {
        (
            LEFT + (p - self.p.low) * self.p.pixels_per_unit(),
            TOP + (self.q.high - q) * self.q.pixels_per_unit(),
        )
    }

    fn draw_axes(&self, drawing: &mut Drawing) {
        let colour = |tick| if tick == 0.0 { AXIS } else { GRID };
        for p in self.p.ticks() {
            let (x, _) = self.pixel((p, 0.0));
            let style = TextStyle::centred(13.0, FAINT_INK);
            drawing.line((x, TOP), (x, BOTTOM + 5.0), colour(p));
            drawing.text((x, BOTTOM + 20.0), style, &axis_number(p));
        }
        for q in self.q.ticks() {
            let (_, y) = self.pixel((0.0, q));
            let style = TextStyle::right(13.0, FAINT_INK);
            drawing.line((LEFT - 5.0, y), (RIGHT, y), colour(q));
            drawing.text((LEFT - 9.0, y + 4.5), style, &axis_number(q));
        }
        let style = TextStyle::centred(15.0, INK);
        let p_name = "p, for the base with minimal polynomial x² + px + q";
        drawing.text((LEFT + SIDE / 2.0, BOTTOM + 43.0), style, p_name);
        drawing.text((LEFT - 48.0, TOP + SIDE / 2.0 + 5.0), style, "q");
    }

    fn draw_cell(&self, drawing: &mut Drawing, mark: BaseMark) {
        let BaseMark { point, index, best } = mark;
        let width = self.p.cell_size();
        let height = self.q.cell_size();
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
        let Some(distance) = mark.best.distance else {
            return;
        };
        let cell = self.p.cell_size().min(self.q.cell_size());
        let size = (NUMBER_PER_CELL * cell).min(MAX_NUMBER_SIZE);
        if size > MIN_NUMBER_SIZE && (1..=99).contains(&distance.abs()) {
            let ink = BANDS[mark.best.band()].ink;
            drawing.number_on(mark.point, size, ink, &axis_number(distance as f64));
        }
    }

    /// The parabola p² = 4q, above which the roots are complex, and its key beside the map.
    ///
    /// Its arc from p = a to p = b is the quadratic Bézier curve whose control point is where the
    /// two tangents meet, at ((a + b)/2, ab/4).
    fn draw_parabola(&self, drawing: &mut Drawing) {
        let reach = 2.0 * self.q.high.sqrt();
        let a = self.p.low.max(-reach);
        let b = self.p.high.min(reach);
        let in_path = |point| {
            let (x, y) = self.pixel(point);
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
}

fn draw_notes(drawing: &mut Drawing) {
    drawing.text((LEGEND_LABEL_LEFT, KEY_TOP + 5.0), LEGEND_LABEL, "p² = 4q");
    let style = TextStyle::left(13.0, FAINT_INK);
    let mut baseline = KEY_TOP + 28.0;
    for line in NOTES {
        if !line.is_empty() {
            drawing.text((LEGEND_LEFT, baseline), style, line);
        }
        baseline += 18.0;
    }
}
