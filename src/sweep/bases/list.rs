//! The family of bases as people type them. Those with one minimal polynomial come together.

use rustc_hash::FxHashMap;

use super::group::{Bases, Group, NOT_ALGEBRAIC_INTEGER, REDUCIBLE, in_rings};
use super::kinds::{EXPANDING, Kinds};
use crate::input::{Description, InputError, InputErrorKind, read_base};
use crate::sweep::keys::{Keys, text};
use crate::sweep::rings::Rings;
use crate::system::Base;

/// A base, or the cause for which it is skipped.
type BaseOrSkip = Result<Base, &'static str>;

pub fn read(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    let ring_and_root = ring_and_root(keys, flags)?;
    let kinds = Kinds::read(keys, EXPANDING)?;
    let members = keys.each("values", |value| {
        let keys = Description {
            base: Some(text(value)?),
            ..ring_and_root.clone()
        };
        member(keys, flags, &kinds)
    })?;
    let members = members.ok_or_else(|| keys.missing("values", "values = [\"i-1\", \"2i\"]"))?;
    let rings = Rings::read(keys, flags)?;
    let groups: Vec<Group> = by_minimal_polynomial(members)
        .into_iter()
        .flat_map(|conjugates| in_rings(conjugates, &rings))
        .collect();
    Ok(Box::new(move || Box::new(groups.clone().into_iter())))
}

/// What the bases are written in. The flag for a ring replaces the file's ring and its root.
fn ring_and_root(keys: &mut Keys, flags: &Description) -> Result<Description, InputError> {
    let mut ring = keys.one("ring", text)?;
    let mut root = keys.one("root", text)?;
    if ring.is_some() && flags.ring.is_some() {
        ring.clone_from(&flags.ring);
        root = None;
    }
    Ok(Description {
        ring,
        root: flags.root.clone().or(root),
        ..Description::default()
    })
}

/// A number that is no base is skipped, as in the other families. Any other error is a mistake in
/// the file.
fn member(
    mut keys: Description,
    flags: &Description,
    kinds: &Kinds,
) -> Result<BaseOrSkip, InputError> {
    let error = match read_base(&keys) {
        Ok(base) => return Ok(kinds.select(Ok(base))),
        Err(error) => error,
    };
    let has_ring = keys.ring.is_some();
    // Bases written in ω take the flag's ring if the file has none.
    if !has_ring && flags.ring.is_some() {
        keys.ring.clone_from(&flags.ring);
        if let Ok(base) = read_base(&keys) {
            return Ok(kinds.select(Ok(base)));
        }
    }
    match error.kind() {
        fault @ (InputErrorKind::InsideUnitCircle | InputErrorKind::OnUnitCircle) => {
            Ok(Err(kinds.why_no_base(fault)))
        }
        InputErrorKind::NotAlgebraicInteger | InputErrorKind::Decimal
            if kinds.are_only_expanding() =>
        {
            Ok(Err(NOT_ALGEBRAIC_INTEGER))
        }
        // With a ring given, the reducible polynomial may be the ring's.
        InputErrorKind::Reducible if !has_ring => Ok(Err(REDUCIBLE)),
        _ => Err(error),
    }
}

/// Each group stands where its first member did.
fn by_minimal_polynomial(members: Vec<BaseOrSkip>) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut positions = FxHashMap::default();
    for member in members {
        let base = match member {
            Ok(base) => base,
            Err(cause) => {
                groups.push(Err(cause));
                continue;
            }
        };
        let polynomial = base.minimal_polynomial().clone();
        let position = *positions.entry(polynomial).or_insert(groups.len());
        match groups.get_mut(position) {
            Some(Ok(conjugates)) => conjugates.push(base),
            _ => groups.push(Ok(vec![base])),
        }
    }
    groups
}
