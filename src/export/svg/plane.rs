//! Where in a plane the elements of a ring are drawn.
//!
//! With a complex ω, that is the complex plane. With a real ω all elements would lie on one line,
//! so a second embedding gives their height.

use super::drawing::Point;
use super::viewport::AxisNames;
use crate::algebra::{Element, Ring};

/// The square of a distance between such coordinates is still a finite float.
const MAX_COORDINATE: f64 = 1e150;

pub struct Plane<'a> {
    ring: &'a Ring,
    /// The embedding whose real part is the height. Without one, the height is the imaginary part.
    second_embedding: Option<usize>,
    pub axis_names: AxisNames,
}

impl<'a> Plane<'a> {
    pub fn new(ring: &'a Ring) -> Self {
        let plane = |second_embedding, across, up| Self {
            ring,
            second_embedding,
            axis_names: AxisNames { across, up },
        };
        if ring.degree() == 1 {
            return plane(None, "value", "");
        }
        if ring.root().im != 0.0 {
            return plane(None, "Re", "Im");
        }
        let roots: Vec<_> = ring.conjugates(&ring.omega()).collect();
        let mut others = (0..roots.len()).filter(|&index| index != ring.root_index());
        let first_real = others.clone().find(|&index| roots[index].im == 0.0);
        match first_real {
            Some(index) => plane(Some(index), "real embedding", "second real embedding"),
            None => plane(others.next(), "real embedding", "Re of a complex embedding"),
        }
    }

    pub fn points(&self, elements: &[Element]) -> Vec<Point> {
        elements.iter().map(|element| self.point(element)).collect()
    }

    fn point(&self, element: &Element) -> Point {
        let value = self.ring.value(element);
        let height = match self.second_embedding {
            Some(index) => {
                let image = self.ring.conjugates(element).nth(index);
                image.expect("it is one of the ring's embeddings").re
            }
            None => value.im,
        };
        (drawable(value.re), drawable(height))
    }
}

/// A value that has overflowed has no place, and is drawn on the axis.
fn drawable(coordinate: f64) -> f64 {
    if coordinate.is_finite() {
        coordinate.clamp(-MAX_COORDINATE, MAX_COORDINATE)
    } else {
        0.0
    }
}
