//! The keys that say how digits are measured. Every combination of them is one shape.

use std::ops::RangeInclusive;

use toml::Value;

use crate::input::{Body, Frame, InputError, Shape};
use crate::sweep::keys::{Keys, choice, real};

/// Each base keeps a pool of candidates for every shape.
const MAX_SHAPES: usize = 10_000;
/// Within these, squared distances stay far below the greatest cost that a digit can have.
const STRETCHES: RangeInclusive<f64> = 0.01..=100.0;
const COORDINATES: RangeInclusive<f64> = -1000.0..=1000.0;

const BODIES: [(&str, Body); 3] = [
    ("ball", Body::Ball),
    ("box", Body::Box),
    ("diamond", Body::Diamond),
];
const FRAMES: [(&str, Frame); 3] = [
    ("conjugates", Frame::Conjugates),
    ("base", Frame::Base),
    ("coordinates", Frame::Coordinates),
];

/// Coordinates in 1, ω, ω², ….
type Centre = Vec<f64>;

pub fn read_centres(keys: &mut Keys) -> Result<Option<Vec<Centre>>, InputError> {
    let coordinate = |value| real(value, COORDINATES);
    keys.each("centres", |value| match value {
        Value::Array(coordinates) => coordinates.into_iter().map(coordinate).collect(),
        value => Ok(vec![coordinate(value)?]),
    })
}

/// The centre varies slowest, and the body fastest.
pub fn read_shapes(
    keys: &mut Keys,
    centres: Option<Vec<Centre>>,
) -> Result<Vec<Shape>, InputError> {
    let mut shapes = vec![Shape::default()];
    vary(&mut shapes, centres, |shape| &mut shape.centre)?;
    let stretches = keys.each("stretches", |value| real(value, STRETCHES))?;
    vary(&mut shapes, stretches, |shape| &mut shape.stretch)?;
    let frames = keys.each("frames", |value| choice(value, &FRAMES))?;
    vary(&mut shapes, frames, |shape| &mut shape.frame)?;
    let bodies = keys.each("shapes", |value| choice(value, &BODIES))?;
    vary(&mut shapes, bodies, |shape| &mut shape.body)?;
    Ok(shapes)
}

/// Replaces each shape by one for each value of a field, if any values are given.
fn vary<T: Clone>(
    shapes: &mut Vec<Shape>,
    values: Option<Vec<T>>,
    field: fn(&mut Shape) -> &mut T,
) -> Result<(), InputError> {
    let Some(values) = values else { return Ok(()) };
    if shapes.len() * values.len() > MAX_SHAPES {
        let cause = format!("past the limit of {MAX_SHAPES} shapes");
        return Err(InputError::past_limit(cause));
    }
    for shape in std::mem::take(shapes) {
        for value in &values {
            let mut varied = shape.clone();
            *field(&mut varied) = value.clone();
            shapes.push(varied);
        }
    }
    Ok(())
}
