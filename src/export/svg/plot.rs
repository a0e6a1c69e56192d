//! Panels with axes, and the sheet that holds them.

use std::fmt::Write;

use crate::algebra::{Element, Ring};
use crate::export::escape::markup;

pub type Point = (f64, f64);

pub const INK: &str = "#1f2933";
pub const FAINT_INK: &str = "#616e7c";
pub const GRID: &str = "#e4e7eb";

/// Appends a line to a `String`, which cannot fail.
macro_rules! draw {
    ($svg:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        let _ = writeln!($svg, $($format)*);
    }};
}
pub(crate) use draw;

/// Drawn elements that fill a rectangle from the origin.
pub struct Drawing {
    pub width: f64,
    pub height: f64,
    pub body: String,
}

impl Drawing {
    pub fn new(width: f64, height: f64) -> Self {
        Self {
            width,
            height,
            body: String::new(),
        }
    }

    /// `anchor` is `start`, `middle` or `end`.
    pub fn text(&mut self, (x, y): Point, size: f64, anchor: &str, colour: &str, text: &str) {
        let place =
            format!(r#"x="{x:.1}" y="{y:.1}" font-size="{size:.1}" text-anchor="{anchor}""#);
        draw!(
            self.body,
            r#"<text {place} fill="{colour}">{}</text>"#,
            markup(text)
        );
    }

    pub fn heading(&mut self, (x, y): Point, size: f64, text: &str) {
        draw!(
            self.body,
            r#"<text x="{x}" y="{y}" font-size="{size}" font-weight="600" fill="{INK}">{}</text>"#,
            markup(text)
        );
    }

    pub fn line(&mut self, (x1, y1): Point, (x2, y2): Point, colour: &str) {
        draw!(
            self.body,
            r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}"/>"#
        );
    }

    /// A disc with a tooltip. `attributes` go into its tag as they are.
    pub fn dot(&mut self, (x, y): Point, radius: f64, colour: &str, tip: &str, attributes: &str) {
        let disc =
            format!(r#"cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}"{attributes}"#);
        match tip {
            "" => draw!(self.body, "<circle {disc}/>"),
            _ => draw!(
                self.body,
                "<circle {disc}><title>{}</title></circle>",
                markup(tip)
            ),
        }
    }

    /// Puts `part` in with its corner at (x, y), and grows to hold it.
    pub fn place(&mut self, (x, y): Point, part: Drawing) {
        draw!(
            self.body,
            "<g transform=\"translate({x:.0} {y:.0})\">\n{}</g>",
            part.body
        );
        (self.width, self.height) = (
            self.width.max(x + part.width),
            self.height.max(y + part.height),
        );
    }

    pub fn append_below(&mut self, part: Drawing) {
        self.place((0.0, self.height), part);
    }

    /// The `svg` element, which serves as a file and inside HTML.
    pub fn finish(self, title: &str) -> String {
        let Self {
            width,
            height,
            body,
        } = self;
        let mut svg = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" "#);
        let _ = write!(
            svg,
            r#"width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" "#
        );
        draw!(
            svg,
            r#"font-family="Helvetica, Arial, sans-serif"><title>{}</title>"#,
            markup(title)
        );
        draw!(
            svg,
            "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>"
        );
        svg
    }
}

/// Where a ring's elements are drawn.
pub struct Plane<'a> {
    ring: &'a Ring,
    /// The embedding that gives the height, where ω is real and has conjugates.
    second: Option<usize>,
    pub axes: [&'static str; 2],
}

impl<'a> Plane<'a> {
    pub fn new(ring: &'a Ring) -> Self {
        if ring.degree() == 1 || ring.root().im != 0.0 {
            return Self {
                ring,
                second: None,
                axes: if ring.degree() == 1 {
                    ["value", ""]
                } else {
                    ["Re", "Im"]
                },
            };
        }
        let omega = ring.omega();
        let others = ring
            .conjugates(&omega)
            .enumerate()
            .filter(|(index, _)| *index != ring.root_index());
        let (second, is_complex) = others
            .map(|(index, z)| (index, z.im != 0.0))
            .min_by_key(|other| other.1)
            .unzip();
        let height = if is_complex == Some(true) {
            "Re of a complex embedding"
        } else {
            "second real embedding"
        };
        Self {
            ring,
            second,
            axes: ["real embedding", height],
        }
    }

    pub fn point(&self, x: &Element) -> Point {
        let z = self.ring.value(x);
        let height = self
            .second
            .and_then(|second| self.ring.conjugates(x).nth(second))
            .map_or(z.im, |other| other.re);
        let finite = |c: f64| {
            if c.is_finite() {
                c.clamp(-1e150, 1e150)
            } else {
                0.0
            }
        };
        (finite(z.re), finite(height))
    }
}

/// A square of the plane around some points, at one scale on both axes.
pub struct Frame {
    corner: Point,
    side: f64,
    centre: Point,
    span: f64,
    /// Discs of this radius hardly overlap.
    pub radius: f64,
}

impl Frame {
    pub fn around(points: &[Point], corner: Point, side: f64) -> Self {
        let range = |coordinate: fn(&Point) -> f64| {
            let (low, high) = points
                .iter()
                .map(coordinate)
                .fold((0f64, 0f64), |(a, b), c| (a.min(c), b.max(c)));
            ((low + high) / 2.0, high - low)
        };
        let ((x, width), (y, height)) = (range(|point| point.0), range(|point| point.1));
        let span = width.max(height).max(1.0) * 1.2;
        let radius = (0.45 * typical_gap(points) * side / span).clamp(side / 220.0, side / 30.0);
        Self {
            corner,
            side,
            centre: (x, y),
            span,
            radius,
        }
    }

    pub fn at(&self, (x, y): Point) -> Point {
        let share = |offset: f64| self.side * (0.5 + offset / self.span);
        (
            self.corner.0 + share(x - self.centre.0),
            self.corner.1 + share(self.centre.1 - y),
        )
    }

    /// The border and the two axes; with `names`, also a grid, its numbers and those names.
    pub fn draw_axes(&self, drawing: &mut Drawing, names: Option<[&str; 2]>) {
        let ((left, top), side) = (self.corner, self.side);
        let (right, bottom, origin) = (left + side, top + side, self.at((0.0, 0.0)));
        if let Some([across, up]) = names {
            for tick in ticks(self.centre.0, self.span) {
                let x = self.at((tick, 0.0)).0;
                drawing.line((x, top), (x, bottom), GRID);
                drawing.text((x, bottom + 15.0), 11.0, "middle", FAINT_INK, &number(tick));
            }
            for tick in ticks(self.centre.1, self.span).filter(|_| !up.is_empty()) {
                let y = self.at((0.0, tick)).1;
                drawing.line((left, y), (right, y), GRID);
                drawing.text((left - 6.0, y + 4.0), 11.0, "end", FAINT_INK, &number(tick));
            }
            drawing.text(
                (left + side / 2.0, bottom + 32.0),
                12.0,
                "middle",
                INK,
                across,
            );
            draw!(
                drawing.body,
                r#"<g transform="translate({:.0} {:.0}) rotate(-90)">"#,
                left - 36.0,
                top + side / 2.0
            );
            drawing.text((0.0, 0.0), 12.0, "middle", INK, up);
            draw!(drawing.body, "</g>");
        }
        drawing.line((left, origin.1), (right, origin.1), "#b8c0c9");
        drawing.line((origin.0, top), (origin.0, bottom), "#b8c0c9");
        draw!(
            drawing.body,
            r##"<rect x="{left}" y="{top}" width="{side}" height="{side}" fill="none" stroke="#b8c0c9"/>"##
        );
    }
}

/// The median distance from a point to its nearest neighbour, on a sample.
fn typical_gap(points: &[Point]) -> f64 {
    let gap = |a: &Point| {
        let squares = points
            .iter()
            .map(|b| (a.0 - b.0).powi(2) + (a.1 - b.1).powi(2));
        squares
            .filter(|&square| square > 1e-18)
            .fold(f64::INFINITY, f64::min)
            .sqrt()
    };
    let mut gaps: Vec<f64> = points
        .iter()
        .step_by(points.len() / 100 + 1)
        .map(gap)
        .collect();
    gaps.sort_by(f64::total_cmp);
    gaps.get(gaps.len() / 2).copied().unwrap_or(1.0)
}

/// A step of 1, 2 or 5 times a power of ten that cuts `span` into at most `parts`.
pub fn tick_step(span: f64, parts: f64) -> f64 {
    let power = 10f64.powf((span / parts).log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|step| step * parts >= span)
        .unwrap_or(10.0 * power)
        .max(1.0)
}

fn ticks(centre: f64, span: f64) -> impl Iterator<Item = f64> {
    let step = tick_step(span, 9.0);
    let (first, last) = (
        ((centre - span / 2.0) / step).ceil(),
        ((centre + span / 2.0) / step).floor(),
    );
    (first as i64..=last as i64).map(move |index| index as f64 * step)
}

pub fn number(x: f64) -> String {
    if x.abs() < 1e5 {
        format!("{x:.0}")
    } else {
        format!("{x:.1e}")
    }
    .replace('-', "−")
}

/// A plain spelling as a caption shows it: `2ω² − 1`.
pub fn pretty(plain: &impl ToString) -> String {
    let mut in_power = false;
    let text = plain
        .to_string()
        .replace("omega", "ω")
        .replace('*', "")
        .replace('-', "−");
    let raise = |c: char| {
        in_power = c == '^' || (in_power && c.is_ascii_digit());
        if in_power {
            "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(c.to_digit(10)? as usize)
        } else {
            Some(c)
        }
    };
    text.chars().filter_map(raise).collect()
}
