//! The list of all families of alphabets, and one of them with its sizes.

use std::sync::Arc;

use toml::Value;

use super::generator::{Alphabets, BaseInRing, FailedAlphabet, Generator};
use super::{interval, list, representatives, subsets};
use crate::input::InputError;
use crate::sweep::keys::Keys;
use crate::sweep::sizes::Sizes;

type ReadAlphabets = fn(&mut Keys) -> Result<Box<dyn Generator>, InputError>;

const FAMILIES: &[(&str, ReadAlphabets)] = &[
    ("interval", interval::read),
    ("representatives", representatives::read),
    ("symmetric", representatives::read_symmetric),
    ("subsets", subsets::read),
    ("list", list::read),
];

pub struct Family {
    generator: Box<dyn Generator>,
    sizes: Option<Sizes>,
}

impl Family {
    pub fn read(table: Value) -> Result<Self, InputError> {
        let mut keys = Keys::new(table)?;
        let read_family = keys.family(FAMILIES, "interval")?;
        let generator = read_family(&mut keys)?;
        let sizes = Sizes::read(&mut keys)?;
        keys.finish()?;
        Ok(Self { generator, sizes })
    }

    /// The sizes to ask for with this base, and the alphabets that fail with it at any size.
    /// `usual` are the sizes of the whole specification.
    pub fn sizes(&self, base: &BaseInRing, usual: &Sizes) -> (Vec<usize>, Vec<FailedAlphabet>) {
        let survey = self.generator.survey(base);
        let sizes = match (&self.sizes, survey.own_sizes) {
            (Some(given), _) => given.for_base(&base.base),
            (None, Some(own)) => own,
            (None, None) => usual.for_base(&base.base),
        };
        (sizes, survey.failures)
    }

    pub fn alphabets(&self, base: &Arc<BaseInRing>, size: usize) -> Alphabets {
        self.generator.alphabets(base, size)
    }
}
