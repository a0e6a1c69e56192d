//! What all maps share: a mark for each base, the square that holds them, and the legend.

use std::collections::BTreeMap;

use super::bands::BANDS;
use super::best_system::BestSystem;
use crate::export::svg::{Drawing, FAINT_INK, INK, Point, TextStyle};

/// The square of the marks. It leaves room for a heading above, and for an axis on the left.
pub const SIDE: f64 = 656.0;
pub const LEFT: f64 = 72.0;
pub const TOP: f64 = 78.0;
pub const RIGHT: f64 = LEFT + SIDE;
pub const BOTTOM: f64 = TOP + SIDE;

/// The columns of the legend: a colour, its label, and how many bases have it.
pub const LEGEND_LEFT: f64 = RIGHT + 28.0;
pub const LEGEND_LABEL_LEFT: f64 = LEGEND_LEFT + 26.0;
const LEGEND_RIGHT: f64 = LEGEND_LEFT + 214.0;

/// Below the legend and its note, even if that has every band.
pub const LEGEND_BOTTOM: f64 = TOP + 456.0;

const NOTE_LINE_HEIGHT: f64 = 18.0;
const IMPOSSIBLE_NOTE: [&str; 4] = [
    "Impossible is said of one",
    "largest alphabet tried, and t",
    "is the anticipation. A small t",
    "is up to the one asked for.",
];

pub const LEGEND_LABEL: TextStyle = TextStyle::left(14.0, INK);

/// A smaller mark could be neither seen nor clicked.
pub const LEAST_MARK_SIZE: f64 = 4.0;

const CAPTION: &str =
    "The smallest alphabet with a verified adder, against the lower bound on its size";

#[derive(Clone, Copy)]
pub struct BaseMark<'a> {
    pub point: Point,
    /// Where the base stands among all, by which map.js finds its card.
    pub index: usize,
    pub best: &'a BestSystem,
}

/// `base` or `bases`.
pub fn noun_for(marks: &[BaseMark]) -> &'static str {
    if marks.len() == 1 { "base" } else { "bases" }
}

/// A map with its heading and its legend, but no marks yet. `kind` says what the marks are.
pub fn empty_map(marks: &[BaseMark], kind: &str) -> Drawing {
    let mut drawing = Drawing::new(LEGEND_RIGHT + 20.0, BOTTOM + 56.0);
    let heading = format!("Parallel addition in {} {kind}", marks.len());
    drawing.heading((LEFT, 36.0), 20.0, &heading);
    drawing.raw(format_args!(r#"<g class="caption">"#));
    drawing.text((LEFT, 58.0), TextStyle::left(14.0, FAINT_INK), CAPTION);
    drawing.raw(format_args!("</g>"));
    draw_legend(&mut drawing, marks);
    drawing
}

/// One line for each band that has a base.
fn draw_legend(drawing: &mut Drawing, marks: &[BaseMark]) {
    let mut counts = [0usize; BANDS.len()];
    for mark in marks {
        counts[mark.best.band()] += 1;
    }
    let faint = |size| TextStyle::right(size, FAINT_INK);
    let mut baseline = TOP + 14.0;
    drawing.heading((LEGEND_LEFT, baseline), 14.0, "Alphabet size");
    drawing.text((LEGEND_RIGHT, baseline), faint(13.0), "bases");
    for (band, count) in BANDS.iter().zip(counts) {
        if count == 0 {
            continue;
        }
        baseline += 26.0;
        drawing.raw(format_args!(
            r#"<rect x="{LEGEND_LEFT}" y="{}" width="17" height="17" rx="2" fill="{}"/>"#,
            baseline - 13.0,
            band.colour
        ));
        drawing.text((LEGEND_LABEL_LEFT, baseline), LEGEND_LABEL, band.label);
        drawing.text((LEGEND_RIGHT, baseline), faint(14.0), &count.to_string());
    }
    if marks
        .iter()
        .any(|mark| BANDS[mark.best.band()].is_impossible())
    {
        draw_note(drawing, baseline + 30.0, &IMPOSSIBLE_NOTE);
    }
}

/// Writes lines under the legend. Gives the baseline for a further note.
pub fn draw_note(drawing: &mut Drawing, mut baseline: f64, lines: &[&str]) -> f64 {
    for line in lines {
        drawing.text(
            (LEGEND_LEFT, baseline),
            TextStyle::left(13.0, FAINT_INK),
            line,
        );
        baseline += NOTE_LINE_HEIGHT;
    }
    baseline + NOTE_LINE_HEIGHT
}

/// The marks to draw, moved to their pixels, row by row. Of those too close to tell apart, only the
/// best is kept.
pub fn visible_marks<'a>(
    marks: &[BaseMark<'a>],
    pixel: impl Fn(Point) -> Point,
) -> Vec<BaseMark<'a>> {
    let mut best_of_spot = BTreeMap::new();
    for &mark in marks {
        let (x, y) = pixel(mark.point);
        let moved = BaseMark {
            point: (x, y),
            ..mark
        };
        let spot = ((y / LEAST_MARK_SIZE) as i64, (x / LEAST_MARK_SIZE) as i64);
        let kept = best_of_spot.entry(spot).or_insert(moved);
        if moved.best.band() < kept.best.band() {
            *kept = moved;
        }
    }
    best_of_spot.into_values().collect()
}
