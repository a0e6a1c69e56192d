//! A square of a drawing that shows a square of the plane, with its axes.

use super::caption::axis_number;
use super::drawing::{AXIS, Drawing, FAINT_INK, GRID, INK, Point, TextStyle};

/// The square shown is this much wider than the points need, so that no disc touches the border.
const MARGIN_FACTOR: f64 = 1.2;

/// A disc's radius as a share of the typical gap. Below one half, neighbours do not touch.
const RADIUS_PER_GAP: f64 = 0.45;

/// How many radii make up the side. Discs must stay visible, and must not hide the axes.
const MOST_RADII_PER_SIDE: f64 = 220.0;
const FEWEST_RADII_PER_SIDE: f64 = 30.0;

/// Finding a point's nearest neighbour looks at all points, so it is done for at most this many.
const GAP_SAMPLES: usize = 100;

/// Points with a smaller squared distance differ only by rounding.
const SAME_POINT: f64 = 1e-18;

/// The numbers of more grid lines would crowd each other.
const MAX_GRID_CELLS: f64 = 9.0;

const TICK_SIZE: f64 = 11.0;
const AXIS_NAME: TextStyle = TextStyle::centred(12.0, INK);

#[derive(Clone, Copy)]
pub struct AxisNames {
    pub across: &'static str,
    /// Empty where heights mean nothing. That axis then gets no grid.
    pub up: &'static str,
}

/// It has one scale on both axes.
pub struct Viewport {
    /// The top left corner and the side, in the drawing.
    corner: Point,
    side: f64,
    /// The centre and the side, in the plane.
    centre: Point,
    span: f64,
    /// Discs of this radius hardly overlap.
    pub radius: f64,
}

impl Viewport {
    /// Shows the points and the origin.
    pub fn around(points: &[Point], corner: Point, side: f64) -> Self {
        let (left, right) = range_with_zero(points.iter().map(|&(x, _)| x));
        let (bottom, top) = range_with_zero(points.iter().map(|&(_, y)| y));
        let span = (right - left).max(top - bottom).max(1.0) * MARGIN_FACTOR;
        let radius = RADIUS_PER_GAP * typical_gap(points) * side / span;
        Self {
            corner,
            side,
            centre: ((left + right) / 2.0, (bottom + top) / 2.0),
            span,
            radius: radius.clamp(side / MOST_RADII_PER_SIDE, side / FEWEST_RADII_PER_SIDE),
        }
    }

    /// Where a point of the plane lies in the drawing.
    pub fn pixel(&self, (x, y): Point) -> Point {
        let (left, top) = self.corner;
        let (centre_x, centre_y) = self.centre;
        let from_border = |from_centre: f64| self.side * (0.5 + from_centre / self.span);
        (
            left + from_border(x - centre_x),
            top + from_border(centre_y - y),
        )
    }

    /// The two axes and the border.
    pub fn draw_axes(&self, drawing: &mut Drawing) {
        let (left, top) = self.corner;
        let side = self.side;
        let (origin_x, origin_y) = self.pixel((0.0, 0.0));
        drawing.line((left, origin_y), (left + side, origin_y), AXIS);
        drawing.line((origin_x, top), (origin_x, top + side), AXIS);
        let shape = format_args!(r#"x="{left}" y="{top}" width="{side}" height="{side}""#);
        drawing.raw(format_args!(
            r#"<rect {shape} fill="none" stroke="{AXIS}"/>"#
        ));
    }

    /// The axes over a grid, with its numbers and these names.
    pub fn draw_labelled_axes(&self, drawing: &mut Drawing, names: AxisNames) {
        self.draw_vertical_lines(drawing);
        if !names.up.is_empty() {
            self.draw_horizontal_lines(drawing);
        }
        self.draw_names(drawing, names);
        self.draw_axes(drawing);
    }

    fn draw_vertical_lines(&self, drawing: &mut Drawing) {
        let (_, top) = self.corner;
        let bottom = top + self.side;
        let style = TextStyle::centred(TICK_SIZE, FAINT_INK);
        for tick in self.ticks_around(self.centre.0) {
            let (x, _) = self.pixel((tick, 0.0));
            drawing.line((x, top), (x, bottom), GRID);
            drawing.text((x, bottom + 15.0), style, &axis_number(tick));
        }
    }

    fn draw_horizontal_lines(&self, drawing: &mut Drawing) {
        let (left, _) = self.corner;
        let style = TextStyle::right(TICK_SIZE, FAINT_INK);
        for tick in self.ticks_around(self.centre.1) {
            let (_, y) = self.pixel((0.0, tick));
            drawing.line((left, y), (left + self.side, y), GRID);
            drawing.text((left - 6.0, y + 4.0), style, &axis_number(tick));
        }
    }

    fn draw_names(&self, drawing: &mut Drawing, names: AxisNames) {
        let (left, top) = self.corner;
        let below = (left + self.side / 2.0, top + self.side + 32.0);
        drawing.text(below, AXIS_NAME, names.across);
        drawing.raw(format_args!(
            r#"<g transform="translate({:.0} {:.0}) rotate(-90)">"#,
            left - 36.0,
            top + self.side / 2.0
        ));
        drawing.text((0.0, 0.0), AXIS_NAME, names.up);
        drawing.raw(format_args!("</g>"));
    }

    fn ticks_around(&self, centre: f64) -> impl Iterator<Item = f64> {
        let step = tick_step(self.span, MAX_GRID_CELLS);
        ticks(centre - self.span / 2.0, centre + self.span / 2.0, step)
    }
}

/// The least and the greatest of the values and 0.
fn range_with_zero(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let least = values.clone().fold(0.0, f64::min);
    let greatest = values.fold(0.0, f64::max);
    (least, greatest)
}

/// The median distance from a point to its nearest neighbour, on a sample.
fn typical_gap(points: &[Point]) -> f64 {
    if points.is_empty() {
        return 1.0;
    }
    let sample = points.iter().step_by(points.len() / GAP_SAMPLES + 1);
    let mut gaps: Vec<_> = sample.map(|&point| nearest_gap(point, points)).collect();
    gaps.sort_by(f64::total_cmp);
    gaps[gaps.len() / 2]
}

/// Infinite if there is no other point.
fn nearest_gap((x, y): Point, points: &[Point]) -> f64 {
    let mut least_square = f64::INFINITY;
    for (other_x, other_y) in points {
        let square = (x - other_x).powi(2) + (y - other_y).powi(2);
        if square > SAME_POINT {
            least_square = least_square.min(square);
        }
    }
    least_square.sqrt()
}

/// A whole step of 1, 2 or 5 times a power of ten that cuts `span` into at most `parts`.
pub fn tick_step(span: f64, parts: f64) -> f64 {
    let power = 10f64.powf((span / parts).log10().floor());
    let short_steps = [power, 2.0 * power, 5.0 * power];
    let enough = short_steps.into_iter().find(|step| step * parts >= span);
    enough.unwrap_or(10.0 * power).max(1.0)
}

/// The multiples of `step` from `low` to `high`.
pub fn ticks(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil() as i64;
    let last = (high / step).floor() as i64;
    (first..=last).map(move |index| index as f64 * step)
}
