//! Smallest representatives with A = −A, so that an adder also subtracts. Only odd sizes have them.

use std::sync::Arc;

use super::shapes::Shapes;
use super::{Generator, Ground};
use crate::algebra::Element;
use crate::input::InputError;
use crate::sweep::keys::{Keys, Lazy};

struct Symmetric(Shapes);

pub fn read(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    Ok(Box::new(Symmetric(Shapes::read(keys, false)?)))
}

impl Generator for Symmetric {
    fn alphabets(&self, ground: &Arc<Ground>, size: usize) -> Lazy<Vec<Element>> {
        self.0.representatives(ground, size, true)
    }
}
