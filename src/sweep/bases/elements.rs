//! The family of the elements of one ring whose coordinates lie in a range. Conjugates come
//! together, at the place of the greatest of them.

use std::sync::Arc;

use num_traits::Signed;

use super::group::{Bases, Group, OTHER_NORM};
use super::kinds::{EXPANDING, Kinds};
use crate::algebra::{Element, Matrix, Ring};
use crate::input::{Description, InputError, read_ring};
use crate::sweep::keys::{Integers, Keys, text};
use crate::sweep::symmetry::automorphisms;
use crate::system::Base;

struct Elements {
    ring: Arc<Ring>,
    automorphisms: Vec<Matrix>,
    coordinates: Integers,
    norms: Option<Integers>,
    kinds: Kinds,
}

pub fn read(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    keys.replace("ring", flags.ring.clone());
    keys.replace("root", flags.root.clone());
    let ring = keys.one("ring", text)?;
    let ring = ring.ok_or_else(|| keys.missing("ring", "ring = \"x^2+1\""))?;
    let ring = read_ring(&ring, keys.one("root", text)?.as_deref())?;
    let Some(coordinates) = keys.integers("coordinates")? else {
        return Err(keys.missing("coordinates", "coordinates = \"-3..3\""));
    };
    let family = Arc::new(Elements {
        norms: keys.integers("norm")?,
        kinds: Kinds::read(keys, EXPANDING)?,
        automorphisms: automorphisms(&ring),
        ring,
        coordinates,
    });
    Ok(Box::new(move || {
        let family = family.clone();
        let axes = vec![family.coordinates.clone(); family.ring.degree()];
        let group = move |point: Vec<i64>| family.group(Element::from_small(&point));
        Box::new(Integers::tuples(axes).filter_map(group))
    }))
}

impl Elements {
    /// `None` if the element is in the group of a greater conjugate.
    fn group(&self, element: Element) -> Option<Group> {
        let base = match self.base(element) {
            Ok(base) => base,
            Err(cause) => return Some(Err(cause)),
        };
        if !self.has_wanted_norm(&base) {
            return Some(Err(OTHER_NORM));
        }
        let conjugates = self.conjugates_in_range(base.element()).into_iter();
        let mut bases = conjugates.flat_map(|x| self.base(x)).peekable();
        let is_greatest = bases.peek()?.element() == base.element();
        is_greatest.then(|| Ok(bases.collect()))
    }

    fn base(&self, element: Element) -> Result<Base, &'static str> {
        self.kinds.select(Base::new(self.ring.clone(), element))
    }

    fn has_wanted_norm(&self, base: &Base) -> bool {
        let Some(norms) = &self.norms else {
            return true;
        };
        let norm = base.minimal_polynomial().coefficient(0).abs();
        i64::try_from(norm).is_ok_and(|norm| norms.contains(norm))
    }

    /// Greatest first. The element itself is one of them.
    fn conjugates_in_range(&self, element: &Element) -> Vec<Element> {
        let images = self.automorphisms.iter().map(|map| map.apply(element));
        let mut conjugates: Vec<Element> = images.filter(|x| self.is_in_range(x)).collect();
        conjugates.push(element.clone());
        conjugates.sort_unstable_by(|x, y| y.cmp(x));
        conjugates.dedup();
        conjugates
    }

    fn is_in_range(&self, x: &Element) -> bool {
        match x.small() {
            Some(coordinates) => coordinates.iter().all(|&c| self.coordinates.contains(c)),
            None => false,
        }
    }
}
