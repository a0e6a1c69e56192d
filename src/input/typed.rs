//! A base and digits in any notation, read together, since between them they settle the ring.

use std::sync::Arc;

use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::description::Description;
use super::embedded::{EmbeddedRing, FormulaValues};
use super::error::{InputError, quoted};
use super::field::{Field, Interruption, Number, repeat_while_field_grows};
use super::notation::{Evaluator, Formula, Names, OMEGA_NAMES};
use super::ring::{NamedRing, read_root, roots_in};
use crate::algebra::{Element, Polynomial, Ring};
use crate::system::MAX_SHIFT;

pub struct Typed {
    pub ring: Arc<Ring>,
    pub base: Element,
    /// One list for each formula of digits.
    pub digits: Vec<Vec<Element>>,
    pub remarks: Vec<String>,
}

/// What is known before any digit is worked out.
#[derive(Default)]
struct Premises {
    ring: Option<NamedRing>,
    /// Whether the ring gives way to a larger one if the digits need it.
    may_grow: bool,
    /// The base, where it was given by a polynomial.
    base: Option<Element>,
    remarks: Vec<String>,
}

/// The exact values of all the formulas, in one field.
struct Evaluation<'a> {
    /// The base, and then each list of digits.
    parts: Vec<FormulaValues<'a>>,
    radicals: Vec<(String, Number)>,
}

/// `digits` are the alphabet and then the input, as far as they are given.
pub fn read(
    keys: &Description,
    ring: Option<NamedRing>,
    base: &Formula,
    digits: &[Formula],
) -> Result<Typed, InputError> {
    let premises = match ring {
        Some(ring) => Premises::in_given_ring(ring, base)?,
        None => Premises::without_ring(keys.root.as_deref(), base, digits)?,
    };
    let mut field = match &premises.ring {
        Some(named) => Field::of(&named.ring),
        None => Field::rationals(),
    };
    let block = keys.block.unwrap_or(1);
    let Evaluation { parts, radicals } =
        repeat_while_field_grows(|| premises.evaluate(&mut field, base, digits, block))?;

    let mut remarks = premises.remarks.clone();
    let embedded = match premises.ring_that_stays(&field, &parts)? {
        Some(given) => given,
        None => smallest_ring(&field, &parts, &mut remarks)?,
    };
    let base = embedded.elements(&field, &parts[0])?.remove(0);
    let digits = parts[1..]
        .iter()
        .map(|part| embedded.elements(&field, part));
    let digits = digits.collect::<Result<_, _>>()?;
    for (text, value) in radicals {
        if let Some(spelling) = embedded.spell(&field, &value) {
            remarks.push(format!("{text} is {spelling}"));
        }
    }
    Ok(Typed {
        ring: embedded.ring,
        base,
        digits,
        remarks,
    })
}

impl Premises {
    fn in_ring(ring: NamedRing) -> Self {
        Self {
            ring: Some(ring),
            ..Self::default()
        }
    }

    fn with_base_as_root(ring: NamedRing, root: Element, polynomial: &Formula) -> Self {
        Self {
            base: Some(root),
            remarks: vec![format!("the base is a root of {}", quoted(polynomial.text))],
            ..Self::in_ring(ring)
        }
    }

    /// The base is a root if it is an equation or the ring's own polynomial. Any other polynomial
    /// in x or t is a value in ω, unless it is of so high a degree that it may be meant as either.
    fn in_given_ring(named: NamedRing, base: &Formula) -> Result<Self, InputError> {
        let ring = named.ring.clone();
        if base.is_equation {
            let root = first_root(&ring, base.polynomial()?).map_err(|error| error.at("base"))?;
            return Ok(Self::with_base_as_root(named, root, base));
        }
        if matches!(base.only_name(), Some("x" | "t"))
            && let Ok(f) = base.polynomial()
        {
            if f == *ring.polynomial() {
                return Ok(Self::with_base_as_root(named, ring.omega(), base));
            }
            if f.degree() >= ring.degree().max(2) && !f.coefficient(0).is_zero() {
                let cause = format!(
                    "with a ring given, {} is ambiguous; add `= 0` if it is the minimal polynomial \
                     of the base, or write it in omega if it is the base itself",
                    quoted(base.text)
                );
                return Err(InputError::new(cause).at("base"));
            }
        }
        Ok(Self::in_ring(named))
    }

    /// A base with a variable is its own minimal polynomial.
    fn without_ring(
        root: Option<&str>,
        base: &Formula,
        digits: &[Formula],
    ) -> Result<Self, InputError> {
        let is_variable = |name: &str| name == "beta" || (name.len() == 1 && name != "w");
        if base.is_equation || base.only_name().is_some_and(is_variable) {
            let named = NamedRing::of_polynomial(base, root)?;
            let omega = named.ring.omega();
            return Ok(Self {
                may_grow: true,
                ..Self::with_base_as_root(named, omega, base)
            });
        }
        let Some(root) = root else {
            return Ok(Self::default());
        };
        read_root(Some(root))?;
        let names_omega = |formula: &Formula| OMEGA_NAMES.iter().any(|name| formula.has_name(name));
        if !names_omega(base) && !digits.iter().any(names_omega) {
            return Ok(Self {
                remarks: vec!["`root` is not used, as there is no `ring`".into()],
                ..Self::default()
            });
        }
        // An exact root says what ω is just as well. With a rough one, the first use of ω fails and
        // asks for a ring.
        match Formula::parse("root", root).and_then(|root| NamedRing::generated_by(&root)) {
            Ok(named) => Ok(Self::in_ring(named)),
            Err(_) => Ok(Self::default()),
        }
    }

    fn evaluate<'a>(
        &self,
        field: &mut Field,
        base: &'a Formula,
        digits: &'a [Formula],
        block: usize,
    ) -> Result<Evaluation<'a>, Interruption> {
        let names = Names {
            variable: self.ring.as_ref().and_then(|ring| ring.variable.as_deref()),
            ..Names::default()
        };
        let mut evaluator = Evaluator::new(field, names);
        let beta = match &self.base {
            Some(element) => evaluator.field.lift(element)?,
            None => base.value(&mut evaluator)?,
        };
        evaluator.names.base = Some(beta.clone());
        let mut parts = vec![FormulaValues {
            formula: base,
            values: vec![beta.clone()],
        }];
        for formula in digits {
            // The input digits are blocks, so there `A` stands for the blocks of the alphabet.
            if let [_, alphabet] = &parts[..]
                && formula.has_name("a")
            {
                let blocks = block_values(evaluator.field, &beta, &alphabet.values, block);
                evaluator.names.alphabet = Some(blocks.map_err(|error| error.at("block"))?);
            }
            let values = formula.values(&mut evaluator)?;
            parts.push(FormulaValues { formula, values });
        }
        Ok(Evaluation {
            parts,
            radicals: evaluator.radicals,
        })
    }

    /// The ring of the premises, unless there is none or it gives way to the smallest.
    fn ring_that_stays(
        &self,
        field: &Field,
        parts: &[FormulaValues],
    ) -> Result<Option<EmbeddedRing>, InputError> {
        let Some(named) = &self.ring else {
            return Ok(None);
        };
        let embedded = EmbeddedRing::given(field, &named.ring)?;
        if !self.may_grow {
            return Ok(Some(embedded));
        }
        // If the limit on work is reached here, the search for the smallest ring reports it.
        let holds = |value: &Number| matches!(embedded.element(field, value), Ok(Some(_)));
        let mut values = parts.iter().flat_map(|part| &part.values);
        let stays = named.ring.degree() > 1 && values.all(holds);
        Ok(stays.then_some(embedded))
    }
}

/// ω if f is the ring's polynomial, and otherwise f's root in the ring of greatest real part.
fn first_root(ring: &Ring, f: Polynomial) -> Result<Element, InputError> {
    if f == *ring.polynomial() {
        return Ok(ring.omega());
    }
    // Only the polynomial of some ring is a minimal polynomial.
    let own_ring = Ring::new(f, None)?;
    let f = own_ring.polynomial();
    roots_in(ring, f)?.into_iter().next().ok_or_else(|| {
        InputError::new(format!(
            "{f} has no root in this ring; give another `ring`, or none"
        ))
    })
}

fn smallest_ring(
    field: &Field,
    parts: &[FormulaValues],
    remarks: &mut Vec<String>,
) -> Result<EmbeddedRing, InputError> {
    let (smallest, is_exact) = EmbeddedRing::smallest(field, parts)?;
    if !is_exact {
        let remark =
            "the ring is a little larger than the base and the digits need, to be a Z[omega]";
        remarks.push(remark.into());
    } else if smallest.ring.degree() > 1 {
        remarks.push("the ring is the smallest that holds the base and the digits".into());
    }
    Ok(smallest)
}

/// The values of all strings of `length` digits, each once.
fn block_values(
    field: &Field,
    base: &Number,
    alphabet: &[Number],
    length: usize,
) -> Result<Vec<Number>, InputError> {
    let mut blocks = alphabet.to_vec();
    // A longer block is refused when the system is made.
    for _ in 1..length.min(MAX_SHIFT) {
        let mut seen = FxHashSet::default();
        for shorter in std::mem::take(&mut blocks) {
            let shifted = field.times(&shorter, base)?;
            for digit in alphabet {
                let block = field.admit(shifted.plus(digit))?;
                if seen.insert(block.clone()) {
                    blocks.push(block);
                }
            }
        }
    }
    Ok(blocks)
}
