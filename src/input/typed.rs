//! A base and digits in any notation, read together, since between them they settle the ring.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::description::Description;
use super::embedded::{Domain, EmbeddedRing, FormulaValues};
use super::error::{InputError, quoted};
use super::field::{Field, Interruption, Number, repeat_while_field_grows};
use super::notation::{Evaluator, Formula, Names, OMEGA_NAMES};
use super::polynomial_base::{root_in_given_ring, root_in_own_ring};
use super::ring::{NamedRing, read_root};
use crate::algebra::{Element, Ring};
use crate::system::MAX_SHIFT;

pub struct Typed {
    pub ring: Arc<Ring>,
    pub base: Element,
    /// One list for each formula of digits.
    pub digits: Vec<Vec<Element>>,
    pub remarks: Vec<String>,
    /// Warnings about readings that may not be what was meant.
    pub guesses: Vec<String>,
}

/// What is known before any digit is worked out.
#[derive(Default)]
struct Premises {
    ring: Option<NamedRing>,
    /// Whether the ring is that of the base's polynomial. Then the variable stands for the base,
    /// and the ring gives way to a larger one if the digits need it.
    is_own_ring: bool,
    /// The base, where it was given by a polynomial.
    base: Option<Element>,
    remarks: Vec<String>,
}

/// The exact values of all the formulas, in one field.
struct Evaluation<'a> {
    /// The base, and then each list of digits.
    parts: Vec<FormulaValues<'a>>,
    radicals: Vec<(String, Number)>,
    guesses: Vec<String>,
}

/// `digits` are the alphabet and then the input, as far as they are given.
pub fn read(
    keys: &Description,
    ring: Option<NamedRing>,
    base: &Formula,
    digits: &[Formula],
) -> Result<Typed, InputError> {
    let of_modulus = || {
        std::iter::once(base)
            .chain(digits)
            .find_map(|it| it.modulus)
    };
    let ring = match ring {
        None => of_modulus()
            .map(|text| NamedRing::read(text, keys.root.as_deref()))
            .transpose()?,
        given => given,
    };
    let premises = match ring {
        Some(ring) => Premises::in_given_ring(ring, keys.root.is_some(), base)?,
        None => Premises::without_ring(keys.root.as_deref(), base, digits)?,
    };
    let mut field = match &premises.ring {
        Some(named) => Field::of(&named.ring),
        None => Field::rationals(),
    };
    let block = keys.block.unwrap_or(1);
    let Evaluation {
        parts,
        radicals,
        guesses,
    } = repeat_while_field_grows(|| premises.evaluate(&mut field, base, digits, block))?;

    let domain = domain_of(&field, &parts)?;
    let mut remarks = premises.remarks.clone();
    let embedded = match premises.ring_that_stays(&field, &parts)? {
        Some(given) => given,
        None => smallest_ring(&field, &parts, domain, &mut remarks)?,
    };
    let base = embedded.elements(&field, &parts[0], domain)?.remove(0);
    let digits = parts[1..]
        .iter()
        .map(|part| embedded.elements(&field, part, domain));
    let digits = digits.collect::<Result<_, _>>()?;
    for (text, value) in radicals {
        if let Some(spelling) = embedded.spell(&field, &value) {
            remarks.push(format!("{text} is {spelling}"));
        }
    }
    let about_ring = premises.ring.into_iter().flat_map(|named| named.guesses);
    Ok(Typed {
        guesses: about_ring.chain(guesses).collect(),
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

    fn in_given_ring(named: NamedRing, has_root: bool, base: &Formula) -> Result<Self, InputError> {
        Ok(match root_in_given_ring(base, &named.ring, has_root)? {
            Some(root) => Self::with_base_as_root(named, root, base),
            None => Self::in_ring(named),
        })
    }

    /// A base with a variable is its own minimal polynomial.
    fn without_ring(
        root: Option<&str>,
        base: &Formula,
        digits: &[Formula],
    ) -> Result<Self, InputError> {
        let is_variable = |name: &str| name == "beta" || (name.len() == 1 && name != "w");
        if base.is_equation || base.only_name().is_some_and(is_variable) {
            let (named, element) = root_in_own_ring(base, root)?;
            return Ok(Self {
                is_own_ring: true,
                ..Self::with_base_as_root(named, element, base)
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
            omega_is_base: self.is_own_ring,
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
            guesses: evaluator.guesses,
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
        if named.is_field {
            // A number outside the field is refused when it is put in the ring given.
            let mut values = parts.iter().flat_map(|part| &part.values);
            let in_field = |x: &Number| embedded.element(field, x).ok().flatten();
            let needs_larger = values.clone().all(|x| in_field(x).is_some())
                && values.any(|x| in_field(x).is_some_and(|x| !x.is_whole()));
            return Ok((!needs_larger).then_some(embedded));
        }
        if !self.is_own_ring {
            return Ok(Some(embedded));
        }
        // If the limit on work is reached here, the search for the smallest ring reports it.
        let holds = |x: &Number| matches!(embedded.element(field, x), Ok(Some(x)) if x.is_whole());
        let mut digits = parts[1..].iter().flat_map(|part| &part.values);
        let stays = named.ring.degree() > 1 && digits.all(holds);
        Ok(stays.then_some(embedded))
    }
}

/// Fractions are taken only with a base that is no algebraic integer.
fn domain_of(field: &Field, parts: &[FormulaValues]) -> Result<Domain, InputError> {
    let is_integral = field.is_algebraic_integer(&parts[0].values[0]);
    if is_integral.map_err(|error| error.at("base"))? {
        return Ok(Domain::Ring);
    }
    for part in parts {
        part.refuse_decimal_fractions(field)?;
    }
    Ok(Domain::Field)
}

fn smallest_ring(
    field: &Field,
    parts: &[FormulaValues],
    domain: Domain,
    remarks: &mut Vec<String>,
) -> Result<EmbeddedRing, InputError> {
    let (smallest, is_exact) = EmbeddedRing::smallest(field, parts, domain)?;
    let remark = match (is_exact, domain) {
        _ if smallest.ring.degree() == 1 => return Ok(smallest),
        (_, Domain::Field) => "the ring holds integer multiples of the base and the digits",
        (true, Domain::Ring) => "the ring is the smallest that holds the base and the digits",
        (false, Domain::Ring) => {
            "the ring is a little larger than the base and the digits need, to be a Z[omega]"
        }
    };
    remarks.push(remark.into());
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
