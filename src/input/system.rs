//! From the keys of a description to a checked system: straight for the plain spelling, and else by the grammar.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::embedded::spell_complex;
use super::error::quoted;
use super::field::Field;
use super::generated::Request;
use super::notation::{Formula, OMEGA_NAMES, Scope, plain, settle};
use super::ring::{NamedRing, elements_in, read_root};
use super::typed::{self, Typed};
use super::{Description, InputError, Reading};
use crate::algebra::{Element, Ring, sums};
use crate::budget::Budget;
use crate::search::is_searchable;
use crate::system::{Base, MAX_INPUT_DIGITS, System, blocks};

const CACHE_ENTRIES: usize = 4096;
const MAX_CACHED_TEXT: usize = 1024;

/// By the text of `ring`, `root` and `base`.
type Cache<T> = RefCell<FxHashMap<[Option<String>; 3], T>>;

thread_local! {
    // Lists and sweeps name the same ring and base again and again, and checking them costs more than all the digits.
    static RINGS: Cache<NamedRing> = Cache::default();
    static BASES: Cache<Option<Base>> = Cache::default();
}

fn cached<T: Clone>(
    cache: &Cache<T>,
    key: [Option<String>; 3],
    make: impl FnOnce() -> Result<T, InputError>,
) -> Result<T, InputError> {
    if let Some(known) = cache.borrow().get(&key) {
        return Ok(known.clone());
    }
    let (made, mut cache) = (make()?, cache.borrow_mut());
    if cache.len() == CACHE_ENTRIES {
        cache.clear();
    }
    if key
        .iter()
        .flatten()
        .all(|text| text.len() <= MAX_CACHED_TEXT)
    {
        cache.insert(key, made.clone());
    }
    Ok(made)
}

pub fn read(keys: &Description) -> Result<(System, Reading), InputError> {
    let alphabet = required("alphabet", &keys.alphabet, "--alphabet -2..2").or_else(|error| {
        // Of two missing keys, the base comes first.
        required("base", &keys.base, "--base i-1").and(Err(error))
    })?;
    let input = keys.input.as_deref().filter(|text| !is_default_input(text));
    let block = keys.block.unwrap_or(1);
    let mut reading = Reading::default();
    let (base, alphabet, input) = if let Some(request) = Request::named(alphabet) {
        let base = read_base(keys)?;
        let digits = request.alphabet(&base)?;
        reading.generated = Some(request.account(digits.len()));
        let input = input
            .map(|text| input_digits(text, &base, &digits, block))
            .transpose()?
            .flatten();
        (base, digits, input)
    } else if let Some(parts) = read_plain(keys, alphabet, input)? {
        parts
    } else {
        let formula = |(key, text): (_, Option<_>)| text.map(|text| Formula::parse(key, text));
        let formulas = [("alphabet", Some(alphabet)), ("input", input)]
            .into_iter()
            .filter_map(formula);
        let (
            base,
            Typed {
                digits, remarks, ..
            },
        ) = read_typed(keys, formulas)?;
        reading.remarks = remarks;
        let mut digits = digits.into_iter();
        (base, digits.next().unwrap_or_default(), digits.next())
    };
    let system = System::new(base, alphabet, input, block, keys.anticipation.unwrap_or(0));
    Ok((system.map_err(InputError::new)?, reading))
}

/// The base alone, in the ring given or else in the smallest.
pub fn read_base(keys: &Description) -> Result<Base, InputError> {
    read_typed(keys, std::iter::empty()).map(|(base, _)| base)
}

fn required<'a>(key: &str, text: &'a Option<String>, example: &str) -> Result<&'a str, InputError> {
    let text = text.as_deref().filter(|text| !text.trim().is_empty());
    text.ok_or_else(|| {
        InputError::new(format!(
            "{key}: missing; give it in the file, or as in {example}"
        ))
    })
}

fn is_default_input(text: &str) -> bool {
    let letters = || {
        text.chars()
            .filter(|c| !c.is_whitespace())
            .map(|c| c.to_ascii_uppercase())
    };
    letters().eq("A+A".chars()) || letters().next().is_none() || letters().eq("[]".chars())
}

fn given_ring(keys: &Description) -> Result<Option<NamedRing>, InputError> {
    let read = |text: &str| {
        let key = [keys.ring.clone(), keys.root.clone(), None];
        RINGS.with(|rings| cached(rings, key, || NamedRing::read(text, keys.root.as_deref())))
    };
    keys.ring.as_deref().map(read).transpose()
}

type Parts = (Base, Vec<Element>, Option<Vec<Element>>);

fn read_plain(
    keys: &Description,
    alphabet: &str,
    input: Option<&str>,
) -> Result<Option<Parts>, InputError> {
    let text = required("base", &keys.base, "--base i-1")?;
    let read_base = || {
        read_root(keys.root.as_deref().filter(|_| keys.ring.is_none()))?;
        let ring = given_ring(keys)?.map_or_else(|| Arc::new(Ring::integers()), |named| named.ring);
        // Without a ring, digits that are not plain may yet need a larger one; then this base goes unused.
        plain::element(text, ring.degree())
            .map(|base| checked_base(ring, base, text))
            .transpose()
    };
    let key = [keys.ring.clone(), keys.root.clone(), keys.base.clone()];
    Ok(BASES
        .with(|bases| cached(bases, key, read_base))?
        .and_then(|base| {
            let degree = base.ring().degree();
            let input = input.map_or(Some(None), |text| plain::digits(text, degree).map(Some))?;
            Some((base, plain::digits(alphabet, degree)?, input))
        }))
}

fn read_typed<'a>(
    keys: &Description,
    digits: impl Iterator<Item = Result<Formula<'a>, InputError>>,
) -> Result<(Base, Typed), InputError> {
    let (ring, text) = (
        given_ring(keys)?,
        required("base", &keys.base, "--base i-1")?,
    );
    let typed = typed::read(
        keys,
        ring,
        &Formula::parse("base", text)?,
        &digits.collect::<Result<Vec<_>, _>>()?,
    )?;
    Ok((
        checked_base(typed.ring.clone(), typed.base.clone(), text)?,
        typed,
    ))
}

/// Gives the mathematical reason in the user's own spelling.
fn checked_base(ring: Arc<Ring>, element: Element, text: &str) -> Result<Base, InputError> {
    let base = Base::new(ring, element).map_err(InputError::new)?;
    if is_searchable(base.kind()) {
        return Ok(base);
    }
    let ring = base.ring();
    let conjugates = ring.conjugates(base.element());
    let smallest = conjugates.min_by(|a, b| a.norm().total_cmp(&b.norm()));
    let smallest = smallest.expect("a ring has degree 1 or more");
    let is_itself = ring.value(base.element()).norm() <= smallest.norm() * (1.0 + 1e-12);
    let culprit = if is_itself {
        "it".into()
    } else {
        format!("its conjugate {}", spell_complex(smallest))
    };
    Err(InputError::new(format!(
        "base: {} is not expanding: {culprit} has modulus {}, and every root of its minimal \
         polynomial {} must have modulus above 1",
        quoted(text),
        spell_complex(smallest.norm().into()),
        base.minimal_polynomial()
    )))
}

/// Digits in the ring of a base, for which `beta` stands. An alphabet may be a word that asks for a generated one.
pub fn digits_for(key: &str, text: &str, base: &Base) -> Result<Vec<Element>, InputError> {
    if let Some(request) = Request::named(text).filter(|_| key == "alphabet") {
        return request.alphabet(base);
    }
    let typed = || {
        elements_in(
            base.ring(),
            &Formula::parse(key, text)?,
            Some(base.element()),
            None,
        )
    };
    plain::digits(text, base.ring().degree()).map_or_else(typed, Ok)
}

/// The input digits for an alphabet, for whose blocks `A` stands. `None` is A+A.
pub fn input_digits(
    text: &str,
    base: &Base,
    alphabet: &[Element],
    block: usize,
) -> Result<Option<Vec<Element>>, InputError> {
    if is_default_input(text) {
        return Ok(None);
    }
    let (ring, meter) = (base.ring(), &mut Budget::default().start());
    let limit = |stop| InputError::new(stop).at("input");
    let blocks = blocks(
        ring,
        base.element(),
        alphabet,
        block.min(crate::system::MAX_SHIFT),
        meter,
    )
    .map_err(limit)?;
    // A sweep asks for A + D with every alphabet, so this form skips the exact arithmetic where it can.
    let braced = text
        .strip_prefix('A')
        .and_then(|rest| rest.trim().strip_prefix('+')?.trim().strip_prefix('{'));
    let steps = braced
        .and_then(|rest| rest.strip_suffix('}'))
        .filter(|inside| !inside.contains(['{', '}', 'A']));
    match steps.and_then(|steps| digits_for("input", steps, base).ok()) {
        Some(steps) => {
            sums(&blocks, &steps, ("input digits", MAX_INPUT_DIGITS), meter).map_err(limit)
        }
        None => elements_in(
            ring,
            &Formula::parse("input", text)?,
            Some(base.element()),
            Some(&blocks),
        ),
    }
    .map(Some)
}

/// Checks the grammar of a key's value, without a ring to read it in, and gives the names in it.
pub fn check_syntax(key: &str, text: &str) -> Result<Vec<String>, InputError> {
    if plain::digits(text, crate::algebra::MAX_DEGREE).is_some()
        || (key == "input" && is_default_input(text))
    {
        return Ok(Vec::new());
    }
    Formula::parse(key, text).map(|formula| formula.names)
}

/// Checks digits that are meant for many rings, as far as that goes without one.
pub fn check_digits(key: &str, text: &str) -> Result<(), InputError> {
    let is_known = |name: &String| {
        OMEGA_NAMES.contains(&name.as_str()) || name == "beta" || (name == "a" && key == "input")
    };
    if key == "alphabet" && Request::named(text).is_some() {
        return Ok(());
    }
    let names = check_syntax(key, text)?;
    // Working them out finds what is wrong in every ring: unknown names, empty ranges, limits.
    if names.is_empty() && !text.contains("omega") && !is_default_input(text)
        || !names.iter().all(is_known)
    {
        let (formula, mut field) = (Formula::parse(key, text)?, Field::of(&Ring::integers()));
        settle(|| {
            let mut scope = Scope::new(&mut field, None);
            scope.alphabet = (key == "input").then(Vec::new);
            formula.values(&mut scope)
        })?;
    }
    Ok(())
}
