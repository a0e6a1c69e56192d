//! The smallest digits that meet every class mod β and mod β−1, for each shape and centre.

use std::sync::Arc;

use super::shapes::Shapes;
use super::{Generator, Ground};
use crate::algebra::Element;
use crate::input::InputError;
use crate::sweep::keys::{Keys, Lazy};

struct Smallest(Shapes);

pub fn read(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    Ok(Box::new(Smallest(Shapes::read(keys, true)?)))
}

impl Generator for Smallest {
    fn alphabets(&self, ground: &Arc<Ground>, size: usize) -> Lazy<Vec<Element>> {
        self.0.representatives(ground, size, false)
    }
}
