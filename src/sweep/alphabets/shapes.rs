//! The keys that say how digits are measured. Every combination of them is one shape.

use std::sync::Arc;

use toml::Value;

use super::Ground;
use crate::algebra::Element;
use crate::input::{Body, Frame, InputError, Shape};
use crate::sweep::keys::{Keys, Lazy, choice, real};

const MAX_SHAPES: usize = 10_000;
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

pub struct Shapes(Arc<[Shape]>);

impl Shapes {
    pub fn read(keys: &mut Keys, with_centres: bool) -> Result<Self, InputError> {
        let mut shapes = vec![Shape::default()];
        let centres = if with_centres {
            keys.each("centres", centre)?
        } else {
            None
        };
        vary(&mut shapes, centres, |shape, centre| shape.centre = centre)?;
        vary(
            &mut shapes,
            keys.each("stretches", |value| real(value, 0.01..=100.0))?,
            |shape, x| shape.stretch = x,
        )?;
        vary(
            &mut shapes,
            keys.each("frames", |value| choice(value, &FRAMES))?,
            |shape, frame| shape.frame = frame,
        )?;
        vary(
            &mut shapes,
            keys.each("shapes", |value| choice(value, &BODIES))?,
            |shape, body| shape.body = body,
        )?;
        Ok(Self(shapes.into()))
    }

    /// For each shape, the smallest digits that meet all classes.
    pub fn representatives(
        &self,
        ground: &Arc<Ground>,
        size: usize,
        symmetric: bool,
    ) -> Lazy<Vec<Element>> {
        let (shapes, ground) = (self.0.clone(), ground.clone());
        Box::new((0..shapes.len()).filter_map(move |k| {
            ground
                .representatives()
                .alphabet(&shapes[k], size, symmetric)
                .ok()
                .flatten()
        }))
    }
}

fn vary<T: Clone>(
    shapes: &mut Vec<Shape>,
    values: Option<Vec<T>>,
    set: fn(&mut Shape, T),
) -> Result<(), InputError> {
    let Some(values) = values else { return Ok(()) };
    if shapes.len() * values.len() > MAX_SHAPES {
        return Err(InputError::new(format!(
            "past the limit of {MAX_SHAPES} shapes"
        )));
    }
    for shape in std::mem::take(shapes) {
        for value in &values {
            let mut varied = shape.clone();
            set(&mut varied, value.clone());
            shapes.push(varied);
        }
    }
    Ok(())
}

fn centre(value: Value) -> Result<Vec<f64>, InputError> {
    let coordinates = if let Value::Array(coordinates) = value {
        coordinates
    } else {
        vec![value]
    };
    coordinates
        .into_iter()
        .map(|coordinate| real(coordinate, -1000.0..=1000.0))
        .collect()
}
