//! A series of small panels, each of which shows some of the same carries.

use super::caption::element_caption;
use super::drawing::{Drawing, FAINT_INK, INK, Point, TextStyle};
use super::plane::Plane;
use super::viewport::Viewport;
use crate::algebra::{Element, Ring};
use crate::export::error::ExportError;
use crate::export::escape::shortened;
use crate::system::CarryId;

/// Four panels, with their gaps and the margins, fill the width.
const WIDTH: f64 = 840.0;
const COLUMNS: usize = 4;
const SIDE: f64 = 180.0;
const GAP: f64 = 26.0;
/// A panel with its two lines of caption.
const PANEL_HEIGHT: f64 = SIDE + 50.0;

/// A longer caption would run into the next panel's.
const MAX_CAPTION_LENGTH: usize = 32;

/// The most discs in one series. More would make a file that viewers cannot open.
const MAX_DISCS: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    /// Pale, and with no tooltip.
    Faded,
    /// Blue.
    Normal,
    /// Orange.
    Highlighted,
}

impl Emphasis {
    fn colour(self) -> &'static str {
        match self {
            Self::Faded => "#d5dae0",
            Self::Normal => "#1f6fb2",
            Self::Highlighted => "#e8710a",
        }
    }
}

pub struct Panel {
    pub title: String,
    pub subtitle: String,
    /// In the order of drawing.
    pub discs: Vec<(CarryId, Emphasis)>,
}

pub struct Series<'a> {
    pub heading: &'a str,
    pub legend: &'a str,
    pub ring: &'a Ring,
    pub carries: &'a [Element],
}

pub fn is_drawable(panel_count: usize, carry_count: usize) -> bool {
    panel_count * carry_count <= MAX_DISCS
}

impl Series<'_> {
    pub fn draw(
        &self,
        panels: impl ExactSizeIterator<Item = Panel>,
    ) -> Result<Drawing, ExportError> {
        if !is_drawable(panels.len(), self.carries.len()) {
            return Err(ExportError::Unsuitable(format!(
                "the picture \"{}\" has {} panels of {} carries, \
                 and the limit is {MAX_DISCS} discs",
                self.heading,
                panels.len(),
                self.carries.len()
            )));
        }
        let points = Plane::new(self.ring).points(self.carries);
        let viewport = Viewport::around(&points, (0.0, 0.0), SIDE);
        let tooltips: Vec<_> = self.carries.iter().map(element_caption).collect();

        let mut drawing = Drawing::new(WIDTH, 0.0);
        drawing.heading((20.0, 24.0), 14.0, self.heading);
        drawing.text((20.0, 42.0), TextStyle::left(12.0, FAINT_INK), self.legend);
        for (index, panel) in panels.enumerate() {
            let left = 20.0 + (index % COLUMNS) as f64 * (SIDE + GAP);
            let top = 54.0 + (index / COLUMNS) as f64 * PANEL_HEIGHT;
            drawing.place((left, top), panel.draw(&viewport, &points, &tooltips));
        }
        Ok(drawing)
    }
}

impl Panel {
    fn draw(&self, viewport: &Viewport, points: &[Point], tooltips: &[String]) -> Drawing {
        let mut drawing = Drawing::new(SIDE, PANEL_HEIGHT);
        viewport.draw_axes(&mut drawing);
        for &(carry, emphasis) in &self.discs {
            let centre = viewport.pixel(points[carry]);
            let tooltip = (emphasis != Emphasis::Faded).then_some(tooltips[carry].as_str());
            drawing.disc(centre, viewport.radius, emphasis.colour(), tooltip);
        }
        for (text, drop, colour) in [(&self.title, 16.0, INK), (&self.subtitle, 32.0, FAINT_INK)] {
            let style = TextStyle::centred(12.0, colour);
            let text = shortened(text, MAX_CAPTION_LENGTH);
            drawing.text((SIDE / 2.0, SIDE + drop), style, &text);
        }
        drawing
    }
}
