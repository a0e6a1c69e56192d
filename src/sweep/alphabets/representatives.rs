//! For each shape, the smallest digits that meet every class mod β and mod β−1.
//!
//! The family `symmetric` asks for A = −A as well, so that an adder also subtracts. Only odd sizes
//! have such alphabets, and their centre is 0.

use std::sync::Arc;

use super::generator::{Alphabets, BaseInRing, FailedAlphabet, Generator};
use super::shapes::{read_centres, read_shapes};
use crate::input::{InputError, Shape};
use crate::sweep::keys::Keys;

struct SmallestDigits {
    shapes: Arc<[Shape]>,
    is_symmetric: bool,
}

pub fn read(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    let centres = read_centres(keys)?;
    Ok(Box::new(SmallestDigits {
        shapes: read_shapes(keys, centres)?.into(),
        is_symmetric: false,
    }))
}

pub fn read_symmetric(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    Ok(Box::new(SmallestDigits {
        shapes: read_shapes(keys, None)?.into(),
        is_symmetric: true,
    }))
}

impl Generator for SmallestDigits {
    fn alphabets(&self, base: &Arc<BaseInRing>, size: usize) -> Alphabets {
        let base = base.clone();
        let shapes = self.shapes.clone();
        let is_symmetric = self.is_symmetric;
        let kind = if is_symmetric {
            "symmetric"
        } else {
            "smallest"
        };
        Box::new((0..shapes.len()).filter_map(move |index| {
            let representatives = base.representatives();
            match representatives.alphabet(&shapes[index], size, is_symmetric) {
                Ok(Some(alphabet)) => Some(Ok(alphabet)),
                Ok(None) => None,
                Err(error) => {
                    let label = format!("{size} {kind} digits in shape {}", index + 1);
                    Some(Err(FailedAlphabet { label, error }))
                }
            }
        }))
    }
}
