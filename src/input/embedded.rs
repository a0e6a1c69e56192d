//! The way from exact numbers to elements of a ring, whether given or inferred.

use std::sync::Arc;

use num_complex::Complex64;

use super::error::quoted;
use super::field::{Field, Number, Order, PowerBasis, Trouble, refuse};
use super::notation::{DECIMAL_ADVICE, Formula};
use crate::algebra::{Element, Ring};

/// What a formula came to.
pub struct Evaluated<'a> {
    pub formula: &'a Formula<'a>,
    pub values: Vec<Number>,
}

/// A ring Z[ω] inside a field.
pub struct Embedded {
    pub ring: Arc<Ring>,
    powers: PowerBasis,
}

impl Embedded {
    /// ω must be an algebraic integer.
    pub fn new(field: &Field, omega: &Number) -> Result<Self, Trouble> {
        let powers = PowerBasis::of(field, omega)?;
        match Ring::new(
            powers.relation().numerator().clone(),
            Some(field.value(omega)?),
        ) {
            Ok(ring) => Ok(Self {
                ring: Arc::new(ring),
                powers,
            }),
            Err(error) => refuse(format!("ring: {error}")),
        }
    }

    /// The ring that the field started from.
    pub fn given(field: &Field, ring: &Arc<Ring>) -> Result<Self, Trouble> {
        let omega = field.omega.clone().unwrap_or_else(Number::variable);
        Ok(Self {
            ring: ring.clone(),
            powers: PowerBasis::of(field, &omega)?,
        })
    }

    /// The smallest ring that holds all the values, and whether it is exactly that rather than a little larger.
    pub fn smallest(field: &Field, parts: &[Evaluated]) -> Result<(Self, bool), Trouble> {
        let mut order = Order::integers(field);
        for part in parts {
            for (index, value) in part.values.iter().enumerate() {
                if let Err(relation) = order
                    .include(value)
                    .map_err(|trouble| keyed(part.formula.key, trouble))?
                {
                    return part.refuse_fraction(field, index, &relation);
                }
            }
        }
        let radicals: Vec<Number> = field.radicals().cloned().collect();
        let Ok(Some((omega, is_exact))) = order.generator(&radicals) else {
            return refuse(
                "ring: found no omega for which Z[omega] holds the base and the digits; give `ring`",
            );
        };
        Ok((
            Self::new(field, &omega).map_err(|trouble| keyed("ring", trouble))?,
            is_exact,
        ))
    }

    /// The values as elements, if they all lie in the ring.
    pub fn try_elements(
        &self,
        field: &Field,
        values: &[Number],
    ) -> Result<Result<Vec<Element>, usize>, Trouble> {
        let mut elements = Vec::with_capacity(values.len());
        for (index, value) in values.iter().enumerate() {
            match self
                .powers
                .express(field, value)?
                .and_then(|f| f.as_element(self.ring.degree()))
            {
                Some(element) => elements.push(element),
                None => return Ok(Err(index)),
            }
        }
        Ok(Ok(elements))
    }

    pub fn elements(&self, field: &Field, part: &Evaluated) -> Result<Vec<Element>, Trouble> {
        let index = match self
            .try_elements(field, &part.values)
            .map_err(|trouble| keyed(part.formula.key, trouble))?
        {
            Ok(elements) => return Ok(elements),
            Err(index) => index,
        };
        let value = &part.values[index];
        let relation = PowerBasis::of(field, value)?.relation().clone();
        if relation.as_whole().is_none() {
            return part.refuse_fraction(field, index, &relation);
        }
        let equals = self
            .spell(field, value)
            .map(|spelling| format!(" is {spelling}, which"))
            .unwrap_or_default();
        refuse(format!(
            "{}{equals} is not in Z[omega] for the root omega = {} of {}; give a larger `ring`, or none",
            part.subject(field, index),
            self.ring.root_spelling(),
            self.ring.polynomial()
        ))
    }

    /// A number of Q(ω) in terms of omega.
    pub fn spell(&self, field: &Field, x: &Number) -> Option<String> {
        let f = self.powers.express(field, x).ok()??;
        let above = Number::whole(f.numerator().clone())
            .as_element(self.ring.degree())?
            .to_string();
        Some(match f.as_whole() {
            Some(_) => above,
            None if above.contains(' ') => format!("({above})/{}", f.denominator()),
            None => format!("{above}/{}", f.denominator()),
        })
    }
}

/// Puts the key before a message that lacks one.
pub fn keyed(key: &str, trouble: Trouble) -> Trouble {
    match trouble {
        Trouble::Refused(cause) if !cause.starts_with(key) => {
            Trouble::Refused(format!("{key}: {cause}"))
        }
        other => other,
    }
}

/// Six decimals at most, as in `-0.5+0.866025i`.
pub fn spell_complex(z: Complex64) -> String {
    let part = |x: f64| {
        if x.abs() < 1e15 {
            ((x * 1e6).round() / 1e6 + 0.0).to_string()
        } else {
            format!("{x:.6e}")
        }
    };
    match (
        part(z.re),
        part(z.im.abs()),
        if z.im < 0.0 { "-" } else { "+" },
    ) {
        (real, imaginary, _) if imaginary == "0" => real,
        (real, imaginary, sign) => format!("{real}{sign}{imaginary}i"),
    }
}

impl Evaluated<'_> {
    fn subject(&self, field: &Field, index: usize) -> String {
        let Formula { key, text, .. } = self.formula;
        match (self.values.len(), field.value(&self.values[index])) {
            (2.., Ok(value)) => format!("{key}: digit {} ({})", index + 1, spell_complex(value)),
            _ => format!("{key}: {}", quoted(text)),
        }
    }

    fn refuse_fraction<T>(
        &self,
        field: &Field,
        index: usize,
        relation: &Number,
    ) -> Result<T, Trouble> {
        let advice = if self.formula.has_decimal {
            format!("; {DECIMAL_ADVICE}")
        } else {
            String::new()
        };
        let (subject, polynomial) = (
            self.subject(field, index),
            quoted(&relation.numerator().to_string()),
        );
        refuse(format!(
            "{subject} is not an algebraic integer: its minimal polynomial {polynomial} is not monic{advice}"
        ))
    }
}
