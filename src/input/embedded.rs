//! The way from exact numbers to elements of a ring, whether given or inferred.

use std::sync::Arc;

use super::complex::spell_complex;
use super::error::{InputError, InputErrorKind, quoted};
use super::field::{Field, Inclusion, Number, Order, PowerBasis};
use super::notation::{DECIMAL_ADVICE, Formula};
use crate::algebra::{Element, Ring};

/// What a formula came to.
pub struct FormulaValues<'a> {
    pub formula: &'a Formula<'a>,
    pub values: Vec<Number>,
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

    /// The smallest ring that holds all the values, and whether it is exactly that rather than a
    /// little larger.
    pub fn smallest(field: &Field, parts: &[FormulaValues]) -> Result<(Self, bool), InputError> {
        let mut order = Order::integers(field);
        for part in parts {
            for (index, value) in part.values.iter().enumerate() {
                let inclusion = order.include(value);
                let inclusion = inclusion.map_err(|error| error.at(part.formula.key))?;
                if let Inclusion::NotAlgebraicInteger { minimal_polynomial } = inclusion {
                    return Err(part.not_algebraic_integer(field, index, &minimal_polynomial));
                }
            }
        }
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

    /// `None` for a number outside the ring.
    pub fn element(&self, field: &Field, x: &Number) -> Result<Option<Element>, InputError> {
        let in_omega = self.powers.express(field, x)?;
        Ok(in_omega.and_then(|f| f.as_element(self.ring.degree())))
    }

    pub fn elements(
        &self,
        field: &Field,
        part: &FormulaValues,
    ) -> Result<Vec<Element>, InputError> {
        let mut elements = Vec::with_capacity(part.values.len());
        for (index, value) in part.values.iter().enumerate() {
            match self.element(field, value) {
                Ok(Some(element)) => elements.push(element),
                Ok(None) => return Err(self.why_outside(field, part, index)),
                Err(error) => return Err(error.at(part.formula.key)),
            }
        }
        Ok(elements)
    }

    fn why_outside(&self, field: &Field, part: &FormulaValues, index: usize) -> InputError {
        let value = &part.values[index];
        let powers = match PowerBasis::of(field, value) {
            Ok(powers) => powers,
            Err(limit) => return limit,
        };
        if powers.minimal_polynomial().as_whole().is_none() {
            return part.not_algebraic_integer(field, index, powers.minimal_polynomial());
        }
        let equals = match self.spell(field, value) {
            Some(spelling) => format!(" is {spelling}, which"),
            None => String::new(),
        };
        let cause = format!(
            "{}{equals} is not in Z[omega] for the root omega = {} of {}; give a larger `ring`, or \
             none",
            part.subject(field, index),
            self.ring.root_spelling(),
            self.ring.polynomial()
        );
        InputError::of_kind(InputErrorKind::OutsideRing, cause).at(part.formula.key)
    }

    /// A number of Q(ω) in terms of omega. That only adds to a message, so it is also `None` where
    /// the limit on work is reached.
    pub fn spell(&self, field: &Field, x: &Number) -> Option<String> {
        let Ok(Some(f)) = self.powers.express(field, x) else {
            return None;
        };
        let numerator = self.ring.reduce(f.numerator()).to_string();
        let is_sum = numerator.contains(' ');
        Some(match f.as_whole() {
            Some(_) => numerator,
            None if is_sum => format!("({numerator})/{}", f.denominator()),
            None => format!("{numerator}/{}", f.denominator()),
        })
    }
}

impl FormulaValues<'_> {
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
