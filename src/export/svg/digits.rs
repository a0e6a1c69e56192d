//! The digits in the plane, by residue class modulo the base and modulo the base less one.

use rustc_hash::FxHashMap;

use super::plot::{Drawing, FAINT_INK, Frame, Plane, pretty};
use crate::algebra::{Element, Modulus, Ring};
use crate::export::Subject;

/// Dark enough for white numbers. With more classes than colours, the numbers tell them apart.
pub const CLASS_COLOURS: [&str; 12] = [
    "#1f6fb2", "#d9640d", "#1b8a5a", "#b5338a", "#7a5cc6", "#8c6d1f", "#c62f3e", "#0f8b99",
    "#52606d", "#6b8e13", "#26357a", "#7d3b2e",
];

const SIDE: f64 = 340.0;

/// A number for each digit's class, 0 for that of 0; and how many classes the digits meet.
pub fn classes(ring: &Ring, modulus: Option<&Modulus>, digits: &[Element]) -> (Vec<usize>, usize) {
    let class =
        |digit: &Element| modulus.map_or_else(|| digit.clone(), |modulus| modulus.class(digit));
    let mut numbers = FxHashMap::from_iter([(class(&ring.zero()), 0)]);
    let number = |digit| {
        let fresh = numbers.len();
        *numbers.entry(class(digit)).or_insert(fresh)
    };
    (digits.iter().map(number).collect(), numbers.len())
}

pub fn draw(subject: &Subject) -> Drawing {
    let conversion = subject.conversion();
    let (ring, digits) = (&conversion.ring, &conversion.alphabet);
    let (noun, base) = match subject.certificate.unblocked().2 {
        1 => ("Digits", "β".into()),
        block => ("Block digits", pretty(&format!("β^{block}"))),
    };
    let plane = Plane::new(ring);
    let points: Vec<_> = digits.iter().map(|digit| plane.point(digit)).collect();
    let mut drawing = Drawing::new(2.0 * SIDE + 160.0, SIDE + 104.0);
    let moduli = [
        (base.clone(), conversion.base.clone()),
        (base + " − 1", &conversion.base - &ring.integer(1)),
    ];
    for ((name, element), left) in moduli.into_iter().zip([66.0, SIDE + 140.0]) {
        let modulus = Modulus::new(ring, &element);
        let (numbers, met) = classes(ring, modulus.as_ref(), digits);
        let all = modulus.map_or("infinitely many".into(), |modulus| {
            modulus.class_count().to_string()
        });
        drawing.heading(
            (left, 24.0),
            14.0,
            &format!("{noun} by residue class mod {name}"),
        );
        drawing.text(
            (left, 42.0),
            12.0,
            "start",
            FAINT_INK,
            &format!("Classes with a digit: {met} of {all}"),
        );
        let frame = Frame::around(&points, (left, 54.0), SIDE);
        frame.draw_axes(&mut drawing, Some(plane.axes));
        for ((digit, &point), class) in digits.iter().zip(&points).zip(numbers) {
            let ((x, y), colour) = (frame.at(point), CLASS_COLOURS[class % CLASS_COLOURS.len()]);
            drawing.dot(
                (x, y),
                frame.radius,
                colour,
                &format!("{}: class {class}", pretty(digit)),
                "",
            );
            if frame.radius >= 5.0 {
                let size = frame.radius * if class < 100 { 1.1 } else { 0.8 };
                drawing.text(
                    (x, y + 0.36 * size),
                    size,
                    "middle",
                    "#fff",
                    &class.to_string(),
                );
            }
        }
    }
    drawing
}
