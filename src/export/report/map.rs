//! The map of bases, coloured by how far the smallest alphabet found lies from the lower bound.

use std::collections::BTreeMap;

use num_traits::ToPrimitive;

use super::BestSystem;
use crate::export::escape::markup;
use crate::export::svg::plot::{
    Drawing, FAINT_INK, Frame, GRID, INK, Point, draw, number, pretty, tick_step,
};

const SIDE: f64 = 656.0;
const CORNER: Point = (72.0, 78.0);
/// Bases closer than this many pixels share a mark, which shows the best of them.
const FINEST: f64 = 4.0;

/// For each band: the greatest distance in it, its label, its colour, and the colour of a number on it. Lightness
/// rises with the distance, so the order survives grey print and colour blindness.
pub const BANDS: [(i64, &str, &str, &str); 9] = [
    (-1, "below the bound", "#3b1f6b", "#fff"),
    (0, "meets the bound", "#1d4f91", "#fff"),
    (1, "1 digit more", "#2384a6", "#fff"),
    (2, "2 more", "#3fb0a0", INK),
    (4, "3 or 4 more", "#8ccf88", INK),
    (8, "5 to 8 more", "#cfe070", INK),
    (16, "9 to 16 more", "#f9df5c", INK),
    (i64::MAX, "17 or more", "#fdeeb3", INK),
    (i64::MAX, "no adder found", "#d5d8dd", INK),
];

pub fn band(distance: Option<i64>) -> usize {
    distance
        .and_then(|distance| BANDS.iter().position(|band| distance <= band.0))
        .unwrap_or(BANDS.len() - 1)
}

type Mark<'a> = (Point, usize, &'a BestSystem);

/// Quadratic bases go by their coefficients, and all others by their value.
pub fn map_of_bases(bases: &[BestSystem]) -> String {
    let (mut quadratic, mut others) = (Vec::new(), Vec::new());
    for (index, best) in bases.iter().enumerate() {
        let base = best.system.base();
        let coefficient = |power| {
            base.minimal_polynomial()
                .coefficient(power)
                .to_f64()
                .unwrap_or(0.0)
                .clamp(-1e15, 1e15)
        };
        let value = base.ring().value(base.element());
        match base.minimal_polynomial().degree() {
            2 => quadratic.push(((coefficient(1), coefficient(0)), index, best)),
            _ if value.is_finite() => others.push(((value.re, value.im), index, best)),
            _ => {}
        }
    }
    let mut sheet = Drawing::new(0.0, 0.0);
    if !quadratic.is_empty() {
        sheet.append_below(coefficient_map(&quadratic));
    }
    if !others.is_empty() || quadratic.is_empty() {
        sheet.append_below(value_map(
            &others,
            if quadratic.is_empty() {
                ""
            } else {
                " of other degrees"
            },
        ));
    }
    sheet.finish("Bases by the distance of their smallest alphabet from the lower bound")
}

/// The heading and the legend.
fn panel(marks: &[Mark], kind: &str) -> Drawing {
    let mut drawing = Drawing::new(CORNER.0 + SIDE + 232.0, CORNER.1 + SIDE + 56.0);
    drawing.heading(
        (CORNER.0, 36.0),
        20.0,
        &format!("Parallel addition in {} {kind}", marks.len()),
    );
    let caption =
        "The smallest alphabet with a verified adder, against the lower bound on its size";
    drawing.text((CORNER.0, 58.0), 14.0, "start", FAINT_INK, caption);
    let (left, mut top) = (CORNER.0 + SIDE + 28.0, CORNER.1 + 14.0);
    drawing.heading((left, top), 14.0, "Alphabet size");
    drawing.text((left + 184.0, top), 13.0, "end", FAINT_INK, "bases");
    for (index, (_, label, colour, _)) in BANDS.iter().enumerate() {
        let count = marks
            .iter()
            .filter(|mark| band(mark.2.distance) == index)
            .count();
        if count > 0 {
            top += 26.0;
            draw!(
                drawing.body,
                r#"<rect x="{left}" y="{}" width="17" height="17" rx="2" fill="{colour}"/>"#,
                top - 13.0
            );
            drawing.text((left + 26.0, top), 14.0, "start", INK, label);
            drawing.text(
                (left + 184.0, top),
                14.0,
                "end",
                FAINT_INK,
                &count.to_string(),
            );
        }
    }
    drawing
}

/// One mark for each spot of the picture, at its pixel.
fn thinned<'a>(marks: &[Mark<'a>], at: impl Fn(Point) -> Point) -> impl Iterator<Item = Mark<'a>> {
    let mut spots = BTreeMap::<(i64, i64), Mark>::new();
    for &(point, index, best) in marks {
        let pixel = at(point);
        let spot = spots
            .entry(((pixel.1 / FINEST) as i64, (pixel.0 / FINEST) as i64))
            .or_insert((pixel, index, best));
        if band(best.distance) < band(spot.2.distance) {
            *spot = (pixel, index, best);
        }
    }
    spots.into_values()
}

fn tip(best: &BestSystem) -> String {
    let (base, size) = (best.system.base(), best.system.alphabet().len());
    let found = if best.distance.is_some() {
        format!("{size} digits")
    } else {
        "no adder found".into()
    };
    format!(
        "{}: {found}, bound {}",
        pretty(base.minimal_polynomial()),
        base.lower_bound()
    )
}

/// One axis of the grid of coefficients.
struct Axis {
    low: f64,
    high: f64,
}

impl Axis {
    /// Holds all values and 0, with half a cell to spare.
    fn over(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values.fold((-4f64, 4f64), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        Self {
            low: low - 0.5,
            high: high + 0.5,
        }
    }

    fn cell(&self) -> f64 {
        SIDE / (self.high - self.low)
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        let step = tick_step(self.high - self.low, 12.0);
        ((self.low / step).ceil() as i64..=(self.high / step).floor() as i64)
            .map(move |index| index as f64 * step)
    }
}

fn coefficient_map(marks: &[Mark]) -> Drawing {
    let mut drawing = panel(
        marks,
        if marks.len() == 1 {
            "quadratic base"
        } else {
            "quadratic bases"
        },
    );
    let (across, up) = (
        Axis::over(marks.iter().map(|mark| mark.0.0)),
        Axis::over(marks.iter().map(|mark| mark.0.1)),
    );
    let at = |(p, q): Point| {
        (
            CORNER.0 + (p - across.low) * across.cell(),
            CORNER.1 + (up.high - q) * up.cell(),
        )
    };
    let ((left, top), right, bottom) = (CORNER, CORNER.0 + SIDE, CORNER.1 + SIDE);
    for p in across.ticks() {
        let x = at((p, 0.0)).0;
        drawing.line(
            (x, top),
            (x, bottom + 5.0),
            if p == 0.0 { "#b8c0c9" } else { GRID },
        );
        drawing.text((x, bottom + 20.0), 13.0, "middle", FAINT_INK, &number(p));
    }
    for q in up.ticks() {
        let y = at((0.0, q)).1;
        drawing.line(
            (left - 5.0, y),
            (right, y),
            if q == 0.0 { "#b8c0c9" } else { GRID },
        );
        drawing.text((left - 9.0, y + 4.5), 13.0, "end", FAINT_INK, &number(q));
    }
    drawing.text(
        (left + SIDE / 2.0, bottom + 43.0),
        15.0,
        "middle",
        INK,
        "p, for the base with minimal polynomial x² + px + q",
    );
    drawing.text(
        (left - 48.0, top + SIDE / 2.0 + 5.0),
        15.0,
        "middle",
        INK,
        "q",
    );
    let [width, height] = [across.cell(), up.cell()].map(|cell| (cell - 1.2).max(FINEST));
    let mut numbers = Drawing::new(0.0, 0.0);
    for ((x, y), index, best) in thinned(marks, at) {
        let (_, _, colour, ink) = BANDS[band(best.distance)];
        let shape = format!(
            r#"x="{:.1}" y="{:.1}" width="{width:.1}" height="{height:.1}""#,
            x - width / 2.0,
            y - height / 2.0
        );
        let tip = markup(&tip(best));
        draw!(
            drawing.body,
            r#"<rect {shape} rx="2" fill="{colour}" data-base="{index}"><title>{tip}</title></rect>"#
        );
        let size = (0.62 * width.min(height)).min(14.0);
        if let Some(distance) = best
            .distance
            .filter(|distance| *distance != 0 && distance.abs() < 100 && size > 7.0)
        {
            numbers.text(
                (x, y + 0.36 * size),
                size,
                "middle",
                ink,
                &number(distance as f64),
            );
        }
    }
    // Above the parabola p² = 4q the roots are complex.
    let reach = 2.0 * up.high.sqrt();
    let (from, to) = (across.low.max(-reach), across.high.min(reach));
    let [start, control, end] = [
        (from, from * from),
        ((from + to) / 2.0, from * to),
        (to, to * to),
    ]
    .map(|(p, square)| {
        let (x, y) = at((p, square / 4.0));
        format!("{x:.1} {y:.1}")
    });
    let (key_left, key_top) = (right + 28.0, top + 290.0);
    let path = format!(
        r#"d="M{start}Q{control} {end}M{key_left} {key_top}h18" fill="none" pointer-events="none""#
    );
    draw!(
        drawing.body,
        r##"<path {path} stroke="#fff" stroke-width="3" opacity="0.7"/><path {path} stroke="#d6452b" stroke-width="1.4"/>"##
    );
    drawing.body += &numbers.body;
    drawing.text(
        (key_left + 26.0, key_top + 5.0),
        14.0,
        "start",
        INK,
        "p² = 4q",
    );
    let notes = [
        "Bases above this curve are",
        "complex; the rest are real.",
        "",
        "A number in a cell counts",
        "the digits past the bound.",
        "",
        "A blank is reducible, not",
        "expanding, or not tried.",
    ];
    for (line, note) in (0..).zip(notes).filter(|(_, note)| !note.is_empty()) {
        drawing.text(
            (key_left, key_top + 28.0 + 18.0 * f64::from(line)),
            13.0,
            "start",
            FAINT_INK,
            note,
        );
    }
    drawing
}

fn value_map<'a>(marks: &[Mark<'a>], qualifier: &str) -> Drawing {
    let mut drawing = panel(
        marks,
        &format!("base{}{qualifier}", if marks.len() == 1 { "" } else { "s" }),
    );
    // On the real line, roots of different degrees would hide each other.
    let all_real = marks.iter().all(|mark| mark.0.1 == 0.0);
    let by_degree = |&((x, _), index, best): &Mark<'a>| {
        (
            (x, best.system.base().minimal_polynomial().degree() as f64),
            index,
            best,
        )
    };
    let marks = &if all_real {
        marks.iter().map(by_degree).collect()
    } else {
        marks.to_vec()
    };
    let frame = Frame::around(
        &marks.iter().map(|mark| mark.0).collect::<Vec<_>>(),
        CORNER,
        SIDE,
    );
    frame.draw_axes(
        &mut drawing,
        Some(if all_real {
            ["β", "degree"]
        } else {
            ["Re β", "Im β"]
        }),
    );
    for (pixel, index, best) in thinned(marks, |point| frame.at(point)) {
        let attributes = format!(r#" stroke="{FAINT_INK}" stroke-width="0.5" data-base="{index}""#);
        drawing.dot(
            pixel,
            frame.radius.clamp(4.0, 9.0),
            BANDS[band(best.distance)].2,
            &tip(best),
            &attributes,
        );
    }
    drawing
}
