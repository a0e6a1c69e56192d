//! Texts, lines and discs as SVG elements.

use std::fmt::{self, Write};

use crate::export::escape::markup;

/// x and y.
pub type Point = (f64, f64);

pub const INK: &str = "#1f2933";
pub const FAINT_INK: &str = "#616e7c";
pub const AXIS: &str = "#b8c0c9";
pub const GRID: &str = "#e4e7eb";
pub const WHITE: &str = "#fff";

/// The middle of a figure lies about this share of the font size above its baseline.
const FIGURE_MIDDLE: f64 = 0.36;

/// How a text looks, and which of its points stands at the given place.
#[derive(Clone, Copy)]
pub struct TextStyle {
    anchor: &'static str,
    size: f64,
    colour: &'static str,
}

impl TextStyle {
    pub const fn left(size: f64, colour: &'static str) -> Self {
        Self::anchored("start", size, colour)
    }

    pub const fn centred(size: f64, colour: &'static str) -> Self {
        Self::anchored("middle", size, colour)
    }

    pub const fn right(size: f64, colour: &'static str) -> Self {
        Self::anchored("end", size, colour)
    }

    const fn anchored(anchor: &'static str, size: f64, colour: &'static str) -> Self {
        Self {
            anchor,
            size,
            colour,
        }
    }
}

/// Drawn elements that fill a rectangle from the origin. Later ones cover earlier ones.
#[derive(Default)]
pub struct Drawing {
    width: f64,
    height: f64,
    body: String,
}

impl Drawing {
    pub fn new(width: f64, height: f64) -> Self {
        Self {
            width,
            height,
            body: String::new(),
        }
    }

    /// Adds a line of SVG as it is.
    pub fn raw(&mut self, svg: fmt::Arguments) {
        writeln!(self.body, "{svg}").expect("a string takes any text");
    }

    pub fn text(&mut self, (x, y): Point, style: TextStyle, text: &str) {
        let TextStyle {
            anchor,
            size,
            colour,
        } = style;
        let place = format_args!(r#"x="{x:.1}" y="{y:.1}""#);
        let look = format_args!(r#"font-size="{size:.1}" text-anchor="{anchor}" fill="{colour}""#);
        self.raw(format_args!("<text {place} {look}>{}</text>", markup(text)));
    }

    /// A number in the middle of a disc or a cell.
    pub fn number_on(&mut self, (x, y): Point, size: f64, colour: &'static str, number: &str) {
        let baseline = y + FIGURE_MIDDLE * size;
        self.text((x, baseline), TextStyle::centred(size, colour), number);
    }

    pub fn heading(&mut self, (x, y): Point, size: f64, text: &str) {
        let place = format_args!(r#"x="{x}" y="{y}""#);
        let look = format_args!(r#"font-size="{size}" font-weight="600" fill="{INK}""#);
        self.raw(format_args!("<text {place} {look}>{}</text>", markup(text)));
    }

    pub fn line(&mut self, (x1, y1): Point, (x2, y2): Point, colour: &str) {
        self.raw(format_args!(
            r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}"/>"#
        ));
    }

    pub fn disc(&mut self, centre: Point, radius: f64, colour: &str, tooltip: Option<&str>) {
        self.disc_with(centre, radius, colour, tooltip, "");
    }

    /// `attributes` go into the disc's tag as they are, and start with a space.
    pub fn disc_with(
        &mut self,
        (x, y): Point,
        radius: f64,
        colour: &str,
        tooltip: Option<&str>,
        attributes: &str,
    ) {
        let shape = format_args!(r#"cx="{x:.1}" cy="{y:.1}" r="{radius:.1}""#);
        let tag = format_args!(r#"circle {shape} fill="{colour}"{attributes}"#);
        match tooltip.map(markup) {
            Some(tooltip) => self.raw(format_args!("<{tag}><title>{tooltip}</title></circle>")),
            None => self.raw(format_args!("<{tag}/>")),
        }
    }

    /// Puts `part` in with its corner at (x, y), and grows to hold it.
    pub fn place(&mut self, (x, y): Point, part: Drawing) {
        self.raw(format_args!(r#"<g transform="translate({x:.0} {y:.0})">"#));
        self.raw(format_args!("{}</g>", part.body));
        self.width = self.width.max(x + part.width);
        self.height = self.height.max(y + part.height);
    }

    pub fn append_below(&mut self, part: Drawing) {
        self.place((0.0, self.height), part);
    }

    /// Covers this drawing with one that has the same origin.
    pub fn overlay(&mut self, layer: Drawing) {
        self.body += &layer.body;
    }

    /// The `svg` element, which serves as a file and inside HTML.
    pub fn finish(self, title: &str) -> String {
        let Self {
            width,
            height,
            body,
        } = self;
        let title = markup(title);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" \
             width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
             font-family=\"Helvetica, Arial, sans-serif\"><title>{title}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"{WHITE}\"/>\n\
             {body}</svg>\n"
        )
    }
}
