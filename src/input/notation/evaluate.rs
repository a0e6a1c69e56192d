//! The exact values of an expression.

use num_rational::BigRational;
use rustc_hash::FxHashSet;

use super::Fault;
use super::token::{COMMON_WORDS, Constant, Function};
use super::tree::{Expression, Node};
use crate::input::error::{quoted, suggestion};
use crate::input::field::{Field, Number, Trouble, refuse};
use crate::system::MAX_INPUT_DIGITS;

/// Names for ω that need no introduction. The variable of the ring's polynomial is one too.
pub const OMEGA_NAMES: [&str; 4] = ["omega", "w", "x", "t"];

/// How many radicals are kept for the remarks.
const MAX_RADICALS_SHOWN: usize = 4;

/// The field that an expression is read in, and the meaning of its names.
pub struct Scope<'a> {
    pub field: &'a mut Field,
    pub variable: Option<&'a str>,
    /// What `beta` stands for.
    pub base: Option<Number>,
    /// What `A` stands for.
    pub alphabet: Option<Vec<Number>>,
    /// The first few radicals met, as they were typed.
    pub radicals: Vec<(String, Number)>,
    pub(super) text: &'a str,
}

pub(super) type Values = Result<Vec<Number>, Fault>;

pub(super) fn ratio(above: i64, below: i64) -> BigRational {
    BigRational::new(above.into(), below.into())
}

pub(super) fn check_count(count: usize) -> Result<(), Trouble> {
    if count > MAX_INPUT_DIGITS {
        refuse(format!("past the limit of {MAX_INPUT_DIGITS} digits"))
    } else {
        Ok(())
    }
}

impl<'a> Scope<'a> {
    pub fn new(field: &'a mut Field, variable: Option<&'a str>) -> Self {
        Self {
            field,
            variable,
            base: None,
            alphabet: None,
            radicals: Vec::new(),
            text: "",
        }
    }

    pub(super) fn values(&mut self, expression: &Expression) -> Values {
        let values = self.node(expression).and_then(|values| {
            check_count(values.len())?;
            values
                .iter()
                .try_for_each(|value| self.field.spend(1, value))?;
            Ok(values)
        });
        let values = values.map_err(|fault| fault.within(&expression.span))?;
        if let [value] = &values[..] {
            self.remember(expression, value);
        }
        Ok(values)
    }

    pub(super) fn one(&mut self, expression: &Expression) -> Result<Number, Fault> {
        let values = <[Number; 1]>::try_from(self.values(expression)?).map(|[value]| value);
        values.map_err(|all| {
            Fault::at(
                expression.span.clone(),
                format!("expected one number, not {}", all.len()),
            )
        })
    }

    pub(super) fn rational(&mut self, expression: &Expression) -> Result<BigRational, Fault> {
        self.one(expression)?
            .as_rational()
            .ok_or_else(|| Fault::at(expression.span.clone(), "expected a rational number"))
    }

    fn remember(&mut self, expression: &Expression, value: &Number) {
        let is_radical = match &expression.node {
            Node::Power(_, exponent) => {
                !matches!(exponent.node, Node::Number(ref n) if n.is_integer())
            }
            node => matches!(
                node,
                Node::Constant(_) | Node::Radical(..) | Node::Zeta(_) | Node::Call(..)
            ),
        };
        let is_new = || self.radicals.iter().all(|(_, known)| known != value);
        if is_radical && value.degree() > 0 && self.radicals.len() < MAX_RADICALS_SHOWN && is_new()
        {
            self.radicals
                .push((quoted(&self.text[expression.span.clone()]), value.clone()));
        }
    }

    fn node(&mut self, expression: &Expression) -> Values {
        Ok(match &expression.node {
            Node::Number(number) => vec![self.field.admit(Number::rational(number))?],
            Node::Name(name) => self.name(name, &self.text[expression.span.clone()])?,
            Node::Constant(Constant::I) => vec![self.half_turns(&ratio(1, 2))?],
            Node::Constant(_) => refuse(
                "pi and e are not algebraic; they may stand only in forms like exp(2*pi*i/3)",
            )?,
            Node::Negative(x) => self.values(x)?.iter().map(Number::negated).collect(),
            Node::PlusMinus(x) => self
                .values(x)?
                .into_iter()
                .flat_map(|x| [x.clone(), x.negated()])
                .collect(),
            Node::Sum(terms) => self.combine(terms, |field, x, y| field.admit(x.plus(y)))?,
            Node::Product(factors) => self.combine(factors, Field::times)?,
            Node::Inverse(x) => self.each(x, |field, x| field.inverse(x))?,
            Node::Power(e, angle) if matches!(e.node, Node::Constant(Constant::E)) => {
                self.circular(Function::Exp, angle)?
            }
            Node::Power(x, exponent) => self.power(x, exponent, false)?,
            Node::Radical(x, index) => self.radical(x, index)?,
            Node::Zeta(order) => {
                let turn = self.reciprocal(order)?;
                vec![self.half_turns(&(turn * ratio(2, 1)))?]
            }
            Node::Call(function, arguments) => self.call(*function, arguments)?,
            Node::List(items, bracket) => self.list(items, *bracket)?,
            Node::Union(lists) => lists
                .iter()
                .try_fold(Vec::new(), |mut all, list| -> Values {
                    all.extend(self.values(list)?);
                    Ok(check_count(all.len()).map(|()| all)?)
                })?,
        })
    }

    /// Letter case counts only where ω is called `a`: then the capital is the alphabet.
    fn name(&self, name: &str, typed: &str) -> Result<Vec<Number>, Trouble> {
        let is_omega = self.variable == Some(name) || OMEGA_NAMES.contains(&name);
        match (name, &self.alphabet, &self.field.omega, &self.base) {
            ("a", Some(alphabet), ..)
                if self.variable != Some("a") || typed.contains(char::is_uppercase) =>
            {
                Ok(alphabet.clone())
            }
            (_, _, Some(omega), _) if is_omega => Ok(vec![omega.clone()]),
            _ if is_omega => refuse(format!(
                "`{name}` needs a ring: give its minimal polynomial, as in --ring 'x^2+x+1'"
            )),
            ("beta", _, _, Some(base)) => Ok(vec![base.clone()]),
            _ => {
                let known = "; the names are i, omega, beta and sqrt, with `*` between two of them";
                refuse(format!(
                    "unknown name {}{}",
                    quoted(name),
                    suggestion(name, COMMON_WORDS).unwrap_or(known.into())
                ))
            }
        }
    }

    /// Every way to take one value from each operand.
    fn combine(
        &mut self,
        operands: &[Expression],
        join: fn(&Field, &Number, &Number) -> Result<Number, Trouble>,
    ) -> Values {
        if let Some(list) = operands.iter().find(|operand| operand.is_python_list()) {
            let cause = "arithmetic on a list in square brackets is ambiguous; write {…} + {…} for all sums, or \
                         one list with commas";
            return Err(Fault::at(list.span.clone(), cause));
        }
        let mut all = self.values(&operands[0])?;
        for operand in &operands[1..] {
            let (values, mut seen) = (self.values(operand)?, FxHashSet::default());
            for x in std::mem::take(&mut all) {
                for y in &values {
                    all.extend(
                        Some(join(self.field, &x, y)?).filter(|result| seen.insert(result.clone())),
                    );
                }
                check_count(all.len())?;
            }
        }
        Ok(all)
    }

    fn each(
        &mut self,
        x: &Expression,
        map: impl Fn(&mut Field, &Number) -> Result<Number, Trouble>,
    ) -> Values {
        self.values(x)?
            .iter()
            .map(|x| Ok(map(self.field, x)?))
            .collect()
    }

    fn reciprocal(&mut self, index: &Expression) -> Result<BigRational, Fault> {
        let reciprocal = Some(self.rational(index)?)
            .filter(|n| n.is_integer() && *n >= ratio(1, 1))
            .map(|n| n.recip());
        reciprocal
            .ok_or_else(|| Fault::at(index.span.clone(), "expected a whole number of 1 or more"))
    }

    fn power(&mut self, x: &Expression, exponent: &Expression, is_root: bool) -> Values {
        let exponent = if is_root {
            self.reciprocal(exponent)?
        } else {
            self.rational(exponent)?
        };
        self.each(x, |field, x| field.rational_power(x, &exponent))
    }

    fn radical(&mut self, x: &Expression, index: &Expression) -> Values {
        let exponent = self.reciprocal(index)?;
        self.each(x, |field, x| {
            let takes_real_root =
                exponent.denom().bit(0) && field.value(x).map(|z| z.im == 0.0 && z.re < 0.0)?;
            if takes_real_root {
                return field
                    .rational_power(&x.negated(), &exponent)
                    .map(|root| root.negated());
            }
            field.rational_power(x, &exponent)
        })
    }

    fn call(&mut self, function: Function, arguments: &[Expression]) -> Values {
        match (function, arguments) {
            (Function::Range, _) => self.python_range(arguments),
            (Function::Pow | Function::Root, [x, n]) => {
                self.power(x, n, function == Function::Root)
            }
            (Function::Rational, [above, below]) => {
                let (above, below) = (self.one(above)?, self.one(below)?);
                Ok(vec![
                    self.field.times(&above, &self.field.inverse(&below)?)?,
                ])
            }
            (Function::Complex, [real, imaginary]) => {
                let (real, imaginary, i) = (
                    self.one(real)?,
                    self.one(imaginary)?,
                    self.half_turns(&ratio(1, 2))?,
                );
                Ok(vec![real.plus(&self.field.times(&imaginary, &i)?)])
            }
            _ => self.circular(function, &arguments[0]),
        }
    }
}
