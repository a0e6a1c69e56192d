//! The way from exact numbers to elements of a ring, whether given or inferred.

use std::sync::Arc;

use super::complex::spell_complex;
use super::error::{InputError, InputErrorKind, quoted};
use super::field::{Field, Inclusion, Number, Order, PowerBasis};
use super::notation::{DECIMAL_ADVICE, Formula};
use crate::algebra::{Element, Ring};
use crate::system::Base;

/// What a formula came to.
pub struct FormulaValues<'a> {
    pub formula: &'a Formula<'a>,
    pub values: Vec<Number>,
}

/// Which numbers of Q(ω) are taken.
#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    /// Those of Z[ω].
    Ring,
    /// All of them.
    Field,
}

impl Domain {
    /// Where the digits of a base lie.
    pub fn of_digits(base: &Base) -> Self {
        if base.is_integral() {
            Self::Ring
        } else {
            Self::Field
        }
    }

    pub fn holds(self, x: &Element) -> bool {
        self == Self::Field || x.is_whole()
    }
}

/// A ring Z[ω] inside a field.
pub struct EmbeddedRing {
    pub ring: Arc<Ring>,
    powers: PowerBasis,
}

impl EmbeddedRing {
    /// ω must be an algebraic integer.
    pub fn new(field: &Field, omega: &Number) -> Result<Self, InputError> {
        let powers = PowerBasis::of(field, omega)?;
        let polynomial = powers.minimal_polynomial().numerator().clone();
        let ring = Ring::new(polynomial, Some(field.value(omega)?));
        let ring = ring.map_err(|error| InputError::from(error).at("ring"))?;
        Ok(Self {
            ring: Arc::new(ring),
            powers,
        })
    }

    /// The ring that the field started from.
    pub fn given(field: &Field, ring: &Arc<Ring>) -> Result<Self, InputError> {
        let omega = field.omega.as_ref().expect("the field started from a ring");
        Ok(Self {
            ring: ring.clone(),
            powers: PowerBasis::of(field, omega)?,
        })
    }

    /// The smallest ring that holds the algebraic integers among the values and multiples of the
    /// others, and whether it is exactly that rather than a little larger.
    pub fn smallest(
        field: &Field,
        parts: &[FormulaValues],
        domain: Domain,
    ) -> Result<(Self, bool), InputError> {
        let order = smallest_order(field, parts, domain)?;
        let radicals: Vec<Number> = field.radicals().cloned().collect();
        // Whether the candidates or the allowed work ran out, the remedy is the same.
        let Ok(Some(generator)) = order.generator(&radicals) else {
            let cause =
                "found no omega for which Z[omega] holds the base and the digits; give `ring`";
            return Err(InputError::new(cause).at("ring"));
        };
        let embedded = Self::new(field, &generator.omega).map_err(|error| error.or_at("ring"))?;
        Ok((embedded, generator.is_exact))
    }

    /// `None` for a number outside Q(ω).
    pub fn element(&self, field: &Field, x: &Number) -> Result<Option<Element>, InputError> {
        let in_omega = self.powers.express(field, x)?;
        Ok(in_omega.map(|f| f.to_element(self.ring.degree())))
    }

    pub fn elements(
        &self,
        field: &Field,
        part: &FormulaValues,
        domain: Domain,
    ) -> Result<Vec<Element>, InputError> {
        let mut elements = Vec::with_capacity(part.values.len());
        for (index, value) in part.values.iter().enumerate() {
            match self.element(field, value) {
                Ok(Some(element)) if domain.holds(&element) => elements.push(element),
                Ok(_) => return Err(self.why_outside(field, part, index, domain)),
                Err(error) => return Err(error.at(part.formula.key)),
            }
        }
        Ok(elements)
    }

    fn why_outside(
        &self,
        field: &Field,
        part: &FormulaValues,
        index: usize,
        domain: Domain,
    ) -> InputError {
        let value = &part.values[index];
        let powers = match PowerBasis::of(field, value) {
            Ok(powers) => powers,
            Err(limit) => return limit,
        };
        let kind = match (powers.minimal_polynomial().as_whole(), domain) {
            (Some(_), _) => InputErrorKind::OutsideRing,
            (None, Domain::Field) => InputErrorKind::NotAlgebraicInteger,
            (None, Domain::Ring) => {
                return part.not_algebraic_integer(field, index, powers.minimal_polynomial());
            }
        };
        let set = match domain {
            Domain::Ring => "Z[omega]",
            Domain::Field => "Q(omega)",
        };
        let equals = match self.spell(field, value) {
            Some(spelling) => format!(" is {spelling}, which"),
            None => String::new(),
        };
        let cause = format!(
            "{}{equals} is not in {set} for the root omega = {} of {}; give a larger `ring`, or \
             none",
            part.subject(field, index),
            self.ring.root_spelling(),
            self.ring.polynomial()
        );
        InputError::of_kind(kind, cause).at(part.formula.key)
    }

    /// A number of Q(ω) in terms of omega. That only adds to a message, so it is also `None` where
    /// the limit on work is reached.
    pub fn spell(&self, field: &Field, x: &Number) -> Option<String> {
        Some(self.element(field, x).ok()??.to_string())
    }
}

/// The algebraic integers come first, so that the ring grows for another number only if its field
/// must.
fn smallest_order<'a>(
    field: &'a Field,
    parts: &[FormulaValues],
    domain: Domain,
) -> Result<Order<'a>, InputError> {
    let mut order = Order::integers(field);
    let mut others = Vec::new();
    for part in parts {
        let key = part.formula.key;
        for (index, value) in part.values.iter().enumerate() {
            match order.include(value).map_err(|error| error.at(key))? {
                Inclusion::Included => {}
                Inclusion::NotAlgebraicInteger { .. } if domain == Domain::Field => {
                    others.push((key, value));
                }
                Inclusion::NotAlgebraicInteger { minimal_polynomial } => {
                    return Err(part.not_algebraic_integer(field, index, &minimal_polynomial));
                }
            }
        }
    }
    for (key, value) in others {
        order
            .include_multiple(value)
            .map_err(|error| error.at(key))?;
    }
    Ok(order)
}

impl FormulaValues<'_> {
    /// A decimal such as 1.618 is most likely a rounded irrational number. So decimals may spell
    /// algebraic integers, as in −1.5 + 0.5·√−3, but nothing else.
    pub fn refuse_decimal_fractions(&self, field: &Field) -> Result<(), InputError> {
        if !self.formula.has_decimal {
            return Ok(());
        }
        let key = self.formula.key;
        for value in &self.values {
            if field
                .is_algebraic_integer(value)
                .map_err(|error| error.at(key))?
            {
                continue;
            }
            let fraction = match value.as_rational() {
                Some(ratio) => format!("{} if that fraction is meant", quoted(&ratio.to_string())),
                None => "fractions such as 3/2".into(),
            };
            let cause = format!(
                "{} has a decimal, which may be rounded; write the exact number, with radicals \
                 such as sqrt(2) or 2^(1/3), or {fraction}",
                quoted(self.formula.text)
            );
            return Err(InputError::of_kind(InputErrorKind::Decimal, cause).at(key));
        }
        Ok(())
    }

    /// How a message names one of the values: by its place in a list, or else by the whole text.
    fn subject(&self, field: &Field, index: usize) -> String {
        match field.value(&self.values[index]) {
            Ok(value) if self.values.len() > 1 => {
                format!("digit {} ({})", index + 1, spell_complex(value))
            }
            _ => quoted(self.formula.text),
        }
    }

    fn not_algebraic_integer(
        &self,
        field: &Field,
        index: usize,
        minimal_polynomial: &Number,
    ) -> InputError {
        let mut cause = format!(
            "{} is not an algebraic integer: its minimal polynomial {} is not monic",
            self.subject(field, index),
            quoted(&minimal_polynomial.numerator().to_string())
        );
        if self.formula.has_decimal {
            cause += DECIMAL_ADVICE;
        }
        InputError::of_kind(InputErrorKind::NotAlgebraicInteger, cause).at(self.formula.key)
    }
}
