//! The families of alphabets in a specification. To add one, write a `Generator` in a file of its own and give it a
//! line in `FAMILIES`.

mod interval;
mod list;
mod representatives;
mod shapes;
mod subsets;
mod symmetric;

use std::sync::{Arc, OnceLock};

use toml::Value;

use super::keys::{Keys, Lazy, choice};
use super::sizes::Sizes;
use crate::algebra::Element;
use crate::input::{InputError, Representatives};
use crate::system::Base;

type Reader = fn(&mut Keys) -> Result<Box<dyn Generator>, InputError>;

const FAMILIES: &[(&str, Reader)] = &[
    ("interval", interval::read),
    ("representatives", representatives::read),
    ("symmetric", symmetric::read),
    ("subsets", subsets::read),
    ("list", list::read),
];

pub trait Generator: Send + Sync {
    /// Finitely many alphabets of exactly `size` digits, the same on every call. Repeats are dropped later.
    fn alphabets(&self, ground: &Arc<Ground>, size: usize) -> Lazy<Vec<Element>>;

    /// The sizes of its alphabets, if they are not made to measure.
    fn own_sizes(&self, _ground: &Ground) -> Option<Vec<usize>> {
        None
    }
}

/// A base in one ring, with what its generators share.
pub struct Ground {
    pub base: Base,
    representatives: OnceLock<Representatives>,
}

impl Ground {
    pub fn new(base: Base) -> Self {
        Self {
            base,
            representatives: OnceLock::new(),
        }
    }

    pub fn representatives(&self) -> &Representatives {
        self.representatives
            .get_or_init(|| Representatives::new(&self.base))
    }
}

pub struct Family {
    pub generator: Box<dyn Generator>,
    sizes: Option<Sizes>,
}

impl Family {
    pub fn read(table: Value) -> Result<Self, InputError> {
        let mut keys = Keys::new(table)?;
        let reader = keys.one("family", |value| choice(value, FAMILIES))?;
        let generator =
            reader.ok_or_else(|| keys.missing("family", "family = \"interval\""))?(&mut keys)?;
        let sizes = Sizes::read(&mut keys)?;
        keys.finish().map(|()| Self { generator, sizes })
    }

    /// `usual` are the sizes of the whole specification.
    pub fn sizes(&self, ground: &Ground, usual: &Sizes) -> Vec<usize> {
        let bound = usize::try_from(ground.base.lower_bound()).unwrap_or(usize::MAX);
        match &self.sizes {
            Some(sizes) => sizes.for_bound(bound).collect(),
            None => self
                .generator
                .own_sizes(ground)
                .unwrap_or_else(|| usual.for_bound(bound).collect()),
        }
    }
}
