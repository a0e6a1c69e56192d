//! A base and digits in any notation, read together, since between them they settle the ring.

use std::sync::Arc;

use super::embedded::{Embedded, Evaluated, keyed};
use super::error::quoted;
use super::field::{Field, Number, Trouble};
use super::notation::{Formula, OMEGA_NAMES, Scope, settle};
use super::ring::{NamedRing, read_root, roots_in};
use super::{Description, InputError};
use crate::algebra::{Element, Ring};

pub struct Typed {
    pub ring: Arc<Ring>,
    pub base: Element,
    /// One list for each formula of digits.
    pub digits: Vec<Vec<Element>>,
    pub remarks: Vec<String>,
}

/// What is known before anything is worked out.
#[derive(Default)]
struct Setting {
    ring: Option<NamedRing>,
    /// Whether the ring gives way to a larger one if the digits need it.
    may_grow: bool,
    /// The base, where it was given by a polynomial.
    base: Option<Element>,
    remarks: Vec<String>,
}

/// `digits` are the alphabet and then the input, as far as they are given.
pub fn read(
    keys: &Description,
    ring: Option<NamedRing>,
    base: &Formula,
    digits: &[Formula],
) -> Result<Typed, InputError> {
    let setting = match ring {
        Some(ring) => in_given_ring(ring, base)?,
        None => without_ring(keys.root.as_deref(), base, digits)?,
    };
    let mut field = setting
        .ring
        .as_ref()
        .map_or_else(Field::rationals, |named| Field::of(&named.ring));
    settle(|| {
        evaluate(
            &mut field,
            &setting,
            (base, digits),
            keys.block.unwrap_or(1),
        )
    })
}

fn in_given_ring(named: NamedRing, base: &Formula) -> Result<Setting, InputError> {
    let in_x = matches!(&base.names[..], [name] if ["x", "t"].contains(&name.as_str()));
    let is_unreduced = |f: &crate::algebra::Polynomial| {
        f.degree() >= named.ring.degree().max(2) && f.coefficient(0) != 0.into()
    };
    let element = match (in_x || base.is_equation).then(|| base.polynomial()) {
        Some(Ok(f)) if f == *named.ring.polynomial() => named.ring.omega(),
        Some(f) if base.is_equation => {
            let f = Ring::new(f?, None)
                .map_err(|error| InputError::new(error).at("base"))?
                .polynomial()
                .clone();
            let root = roots_in(&named.ring, &f)
                .map_err(|error| error.at("base"))?
                .into_iter()
                .next();
            root.ok_or_else(|| {
                InputError::new(format!(
                    "base: {f} has no root in this ring; give another `ring`, or none"
                ))
            })?
        }
        Some(Ok(f)) if is_unreduced(&f) => {
            return Err(InputError::new(format!(
                "base: with a ring given, {} is ambiguous; add `= 0` if it is the minimal polynomial of the base, or \
                 write it in omega if it is the base itself",
                quoted(base.text)
            )));
        }
        _ => {
            return Ok(Setting {
                ring: Some(named),
                ..Setting::default()
            });
        }
    };
    let remarks = vec![format!("the base is a root of {}", quoted(base.text))];
    Ok(Setting {
        ring: Some(named),
        may_grow: false,
        base: Some(element),
        remarks,
    })
}

fn without_ring(
    root: Option<&str>,
    base: &Formula,
    digits: &[Formula],
) -> Result<Setting, InputError> {
    let is_variable = |name: &String| {
        !["omega", "w"].contains(&name.as_str()) && (name.len() == 1 || name == "beta")
    };
    if base.is_equation || matches!(&base.names[..], [name] if is_variable(name)) {
        let named = NamedRing::of_polynomial(base, root)?;
        let remarks = vec![format!("the base is a root of {}", quoted(base.text))];
        return Ok(Setting {
            base: Some(named.ring.omega()),
            ring: Some(named),
            may_grow: true,
            remarks,
        });
    }
    let Some(root) = root else {
        return Ok(Setting::default());
    };
    read_root(Some(root))?;
    let mut names = std::iter::once(base)
        .chain(digits)
        .flat_map(|formula| &formula.names);
    if !names.any(|name| OMEGA_NAMES.contains(&name.as_str())) {
        return Ok(Setting {
            remarks: vec!["`root` is not used, as there is no `ring`".into()],
            ..Setting::default()
        });
    }
    // An exact root says what omega is just as well.
    let exact = Formula::parse("root", root).and_then(|root| NamedRing::generated_by(&root));
    Ok(Setting {
        ring: exact.ok(),
        ..Setting::default()
    })
}

fn evaluate(
    field: &mut Field,
    setting: &Setting,
    (base, digits): (&Formula, &[Formula]),
    block: usize,
) -> Result<Typed, Trouble> {
    let mut scope = Scope::new(
        field,
        setting
            .ring
            .as_ref()
            .and_then(|named| named.variable.as_deref()),
    );
    let beta = match &setting.base {
        Some(element) => scope.field.lift(element)?,
        None => base.value(&mut scope)?,
    };
    scope.base = Some(beta.clone());
    let mut parts = vec![Evaluated {
        formula: base,
        values: vec![beta.clone()],
    }];
    for formula in digits {
        if let [_, alphabet] = &parts[..]
            && formula.names.iter().any(|name| name == "a")
        {
            scope.alphabet = Some(
                blocks(scope.field, &beta, &alphabet.values, block)
                    .map_err(|t| keyed("block", t))?,
            );
        }
        parts.push(Evaluated {
            formula,
            values: formula.values(&mut scope)?,
        });
    }
    let radicals = scope.radicals;

    let mut remarks = setting.remarks.clone();
    let mut given = setting
        .ring
        .as_ref()
        .map(|named| Embedded::given(field, &named.ring))
        .transpose()?;
    let holds_all = |ring: &Embedded| {
        parts
            .iter()
            .all(|part| matches!(ring.try_elements(field, &part.values), Ok(Ok(_))))
    };
    given.take_if(|ring| setting.may_grow && (ring.ring.degree() == 1 || !holds_all(ring)));
    let embedded = match given {
        Some(given) => given,
        None => {
            let (smallest, is_exact) = Embedded::smallest(field, &parts)?;
            remarks.extend(match is_exact {
                true if smallest.ring.degree() == 1 => None,
                true => Some("the ring is the smallest that holds the base and the digits".into()),
                false => Some("the ring is a little larger than the base and the digits need, to be a Z[omega]".into()),
            });
            smallest
        }
    };
    let mut digits = parts
        .iter()
        .map(|part| embedded.elements(field, part))
        .collect::<Result<Vec<_>, _>>()?;
    remarks.extend(
        radicals
            .iter()
            .filter_map(|(text, x)| Some(format!("{text} is {}", embedded.spell(field, x)?))),
    );
    Ok(Typed {
        ring: embedded.ring,
        base: digits.remove(0).remove(0),
        digits,
        remarks,
    })
}

/// The input digits are blocks, so there `A` stands for the values of all strings of `length` digits.
fn blocks(
    field: &Field,
    base: &Number,
    alphabet: &[Number],
    length: usize,
) -> Result<Vec<Number>, Trouble> {
    (1..length.min(crate::system::MAX_SHIFT)).try_fold(alphabet.to_vec(), |shorter, _| {
        let (mut longer, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for start in &shorter {
            let shifted = field.times(start, base)?;
            for digit in alphabet {
                longer.extend(
                    Some(field.admit(shifted.plus(digit))?)
                        .filter(|block| seen.insert(block.clone())),
                );
            }
        }
        Ok(longer)
    })
}
