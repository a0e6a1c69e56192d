//! The digits in the plane, by residue class modulo the base and modulo the base less one.

use rustc_hash::FxHashMap;

use super::caption::{element_caption, superscript};
use super::drawing::{Drawing, FAINT_INK, Point, TextStyle, WHITE};
use super::plane::Plane;
use super::viewport::Viewport;
use crate::algebra::{Element, Modulus, Ring, common_denominator};
use crate::export::subject::Subject;
use crate::system::Conversion;

/// Dark enough for white numbers. With more classes than colours, the numbers tell them apart.
pub const CLASS_COLOURS: [&str; 12] = [
    "#1f6fb2", "#d9640d", "#1b8a5a", "#b5338a", "#7a5cc6", "#8c6d1f", "#c62f3e", "#0f8b99",
    "#52606d", "#6b8e13", "#26357a", "#7d3b2e",
];

/// The side of each of the two panels. With their margins they are as wide as a series.
const SIDE: f64 = 340.0;

/// A number on a smaller disc could not be read.
const LEAST_NUMBERED_RADIUS: f64 = 5.0;

pub struct ResidueClasses {
    /// For each digit, the number of its class. That of 0 is 0, and the others go by first use.
    pub numbers: Vec<usize>,
    /// How many classes hold a digit.
    used: usize,
    /// `None` modulo 0 or a zero divisor. Each digit is then taken as a class of its own.
    modulus: Option<Modulus>,
}

/// Two digits are in one class if their difference over the divisor is whole. Digits with fractions
/// are first multiplied by their common denominator.
pub fn residue_classes(ring: &Ring, divisor: &Element, digits: &[Element]) -> ResidueClasses {
    let modulus = Modulus::new(ring, divisor);
    let denominator = common_denominator(digits);
    let class_of = |digit: &Element| match &modulus {
        Some(modulus) => modulus.class(&digit.times(&denominator)),
        None => digit.clone(),
    };
    let mut number_of_class = FxHashMap::from_iter([(class_of(&ring.zero()), 0)]);
    let mut numbers = Vec::with_capacity(digits.len());
    for digit in digits {
        let unused = number_of_class.len();
        numbers.push(*number_of_class.entry(class_of(digit)).or_insert(unused));
    }
    ResidueClasses {
        numbers,
        used: number_of_class.len(),
        modulus,
    }
}

pub fn draw_digits(subject: &Subject) -> Drawing {
    let conversion = subject.conversion();
    let (_, _, block) = subject.certificate.unblocked();
    let heading = match block {
        1 => "Digits by residue class mod β".into(),
        _ => format!("Block digits by residue class mod β{}", superscript(block)),
    };
    let mut drawing = Drawing::new(2.0 * SIDE + 160.0, SIDE + 104.0);
    draw_panel(&mut drawing, 66.0, &heading, conversion, &conversion.base);

    let heading = heading + " − 1";
    let base_less_one = &conversion.base - &conversion.ring.integer(1);
    let left = SIDE + 140.0;
    draw_panel(&mut drawing, left, &heading, conversion, &base_less_one);
    drawing
}

fn draw_panel(
    drawing: &mut Drawing,
    left: f64,
    heading: &str,
    conversion: &Conversion,
    divisor: &Element,
) {
    let digits = &conversion.alphabet;
    let classes = residue_classes(&conversion.ring, divisor, digits);
    let all = match &classes.modulus {
        // The classes modulo a fraction are not counted.
        Some(_) if !divisor.is_whole() => String::new(),
        Some(modulus) => format!(" of {}", modulus.class_count()),
        None => " of infinitely many".into(),
    };
    let caption = format!("Classes with a digit: {}{all}", classes.used);
    drawing.heading((left, 24.0), 14.0, heading);
    drawing.text((left, 42.0), TextStyle::left(12.0, FAINT_INK), &caption);

    let plane = Plane::new(&conversion.ring);
    let points = plane.points(digits);
    let viewport = Viewport::around(&points, (left, 54.0), SIDE);
    viewport.draw_labelled_axes(drawing, plane.axis_names);
    for (index, digit) in digits.iter().enumerate() {
        let centre = viewport.pixel(points[index]);
        let class = classes.numbers[index];
        draw_digit(drawing, centre, viewport.radius, digit, class);
    }
}

fn draw_digit(drawing: &mut Drawing, centre: Point, radius: f64, digit: &Element, class: usize) {
    let colour = CLASS_COLOURS[class % CLASS_COLOURS.len()];
    let tooltip = format!("{}: class {class}", element_caption(digit));
    drawing.disc(centre, radius, colour, Some(&tooltip));
    if radius >= LEAST_NUMBERED_RADIUS {
        // Three figures fit the disc only in a smaller font.
        let size = radius * if class < 100 { 1.1 } else { 0.8 };
        drawing.number_on(centre, size, WHITE, &class.to_string());
    }
}
