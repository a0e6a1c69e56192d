//! The list of all families of bases.

use toml::Value;

use super::group::Bases;
use super::{elements, list, polynomials};
use crate::input::{Description, InputError};
use crate::sweep::keys::Keys;

type ReadBases = fn(&mut Keys, &Description) -> Result<Bases, InputError>;

const FAMILIES: &[(&str, ReadBases)] = &[
    ("quadratic", polynomials::quadratic),
    ("cubic", polynomials::cubic),
    ("integers", polynomials::integers),
    ("rationals", polynomials::rationals),
    ("roots", polynomials::roots),
    ("elements", elements::read),
    ("list", list::read),
];

/// Of `flags`, the ring and the root count here.
pub fn read(table: Value, flags: &Description) -> Result<Bases, InputError> {
    let mut keys = Keys::new(table)?;
    let read_family = keys.family(FAMILIES, "quadratic")?;
    let bases = read_family(&mut keys, flags)?;
    keys.finish()?;
    Ok(bases)
}
