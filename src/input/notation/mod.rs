//! One grammar for everything that people type, from `i-1` to `\{0, \pm 1, \pm\omega^2\}`.

mod angle;
mod approximate;
mod evaluate;
mod lexer;
mod list;
mod parser;
pub mod plain;
mod token;
mod tree;

use std::ops::Range;

pub use evaluate::{OMEGA_NAMES, Scope};
use num_complex::Complex64;
use unicode_width::UnicodeWidthStr;

use self::parser::Parser;
use self::token::{COMMON_WORDS, GREEK_LETTERS, Kind, Token};
use self::tree::Expression;
use super::InputError;
use super::error::{quoted, suggestion};
use super::field::{Field, Number, Trouble};
use crate::algebra::Polynomial;

/// The longest text in any but the plain spelling.
const MAX_TEXT_BYTES: usize = 1 << 20;
/// How many characters on each side of a fault are shown.
const CONTEXT: usize = 28;

pub const DECIMAL_ADVICE: &str =
    "a decimal is taken as it stands, so write the exact number, such as sqrt(2) or 2^(1/3)";

/// Trouble at a place in the text.
#[derive(Debug)]
struct Fault {
    trouble: Trouble,
    span: Option<Range<usize>>,
}

impl Fault {
    fn at(span: Range<usize>, cause: impl Into<String>) -> Self {
        Self {
            trouble: Trouble::Refused(cause.into()),
            span: Some(span),
        }
    }

    /// The innermost place wins.
    fn within(self, span: &Range<usize>) -> Self {
        Self {
            span: self.span.or_else(|| Some(span.clone())),
            ..self
        }
    }

    /// The cause and its column on the first line, and under it the text with the spot marked.
    fn explain(self, key: &str, text: &str) -> Trouble {
        let Trouble::Refused(cause) = self.trouble else {
            return Trouble::Grown;
        };
        let Some(span) = self.span else {
            return Trouble::Refused(format!("{key}: {cause}"));
        };
        let shown = |part: &str, skip, take| -> String {
            part.chars()
                .skip(skip)
                .take(take)
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect()
        };
        let column = text[..span.start].chars().count();
        let before = shown(text, column.saturating_sub(CONTEXT), column.min(CONTEXT));
        let before = if column > CONTEXT {
            format!("…{before}")
        } else {
            before
        };
        let (spot, from_spot) = (
            shown(&text[span.clone()], 0, CONTEXT),
            shown(text, column, CONTEXT),
        );
        let more = if text[span.start..].chars().nth(CONTEXT).is_some() {
            "…"
        } else {
            ""
        };
        let marks = format!(
            "{}{}",
            " ".repeat(before.width()),
            "^".repeat(spot.width().max(1))
        );
        let excerpt = format!("{before}{from_spot}{more}");
        Trouble::Refused(format!(
            "{key}: {cause} (column {} of `{excerpt}`)\n    {excerpt}\n    {marks}",
            column + 1
        ))
    }
}

impl From<Trouble> for Fault {
    fn from(trouble: Trouble) -> Self {
        Self {
            trouble,
            span: None,
        }
    }
}

/// Runs `work` again each time that the field grows under it.
pub fn settle<T>(mut work: impl FnMut() -> Result<T, Trouble>) -> Result<T, InputError> {
    loop {
        match work() {
            Ok(done) => return Ok(done),
            Err(Trouble::Refused(message)) => return Err(InputError::new(message)),
            Err(Trouble::Grown) => {}
        }
    }
}

/// The parsed value of a key. Its errors start with the key.
pub struct Formula<'a> {
    pub key: &'a str,
    pub text: &'a str,
    /// The distinct names in it, up to a few.
    pub names: Vec<String>,
    pub is_equation: bool,
    pub has_decimal: bool,
    /// For a ring: whether it was written `Z[…]`, so that its values generate it.
    pub is_adjunction: bool,
    expression: Expression,
}

impl<'a> Formula<'a> {
    pub fn parse(key: &'a str, text: &'a str) -> Result<Self, InputError> {
        if text.len() > MAX_TEXT_BYTES {
            return Err(InputError::new(format!(
                "{key}: the text is past the limit of {} MB",
                MAX_TEXT_BYTES >> 20
            )));
        }
        settle(|| Self::from_text(key, text).map_err(|fault| fault.explain(key, text)))
    }

    fn from_text(key: &'a str, text: &'a str) -> Result<Self, Fault> {
        let (mut tokens, has_decimal) = lexer::tokens(text)?;
        drop_label(&mut tokens);
        let is_adjunction = key == "ring" && drop_integers(&mut tokens);
        let mut names = Vec::new();
        for pair in tokens.windows(2) {
            refuse_unknown_function(&pair[0], &pair[1])?;
            if let Kind::Name(name) = &pair[0].kind
                && !(name == "zeta"
                    && matches!(
                        pair[1].kind,
                        Kind::Underscore | Kind::Number(_) | Kind::Open('(')
                    ))
                && !names.contains(name)
                && names.len() < 8
            {
                names.push(name.clone());
            }
        }
        let (expression, is_equation) = Parser::new(tokens).whole()?;
        Ok(Self {
            key,
            text,
            names,
            is_equation,
            has_decimal,
            is_adjunction,
            expression,
        })
    }

    fn explain(&self, mut fault: Fault) -> Trouble {
        if let Trouble::Refused(cause) = &mut fault.trouble
            && self.has_decimal
            && cause.contains("limit")
        {
            *cause += &format!("; {DECIMAL_ADVICE}");
        }
        fault.explain(self.key, self.text)
    }

    fn enter(&self, scope: &mut Scope<'a>) -> Result<(), Fault> {
        scope.text = self.text;
        if self.is_equation && !scope.field.is_polynomials() {
            return Err(Fault::at(
                self.expression.span.clone(),
                "an equation has no meaning here",
            ));
        }
        Ok(())
    }

    pub fn values(&self, scope: &mut Scope<'a>) -> Result<Vec<Number>, Trouble> {
        self.enter(scope)
            .and_then(|()| scope.values(&self.expression))
            .map_err(|fault| self.explain(fault))
    }

    pub fn value(&self, scope: &mut Scope<'a>) -> Result<Number, Trouble> {
        self.enter(scope)
            .and_then(|()| scope.one(&self.expression))
            .map_err(|fault| self.explain(fault))
    }

    pub fn approximate(&self) -> Result<Complex64, InputError> {
        settle(|| approximate::approximate(&self.expression).map_err(|fault| self.explain(fault)))
    }

    /// The polynomial in its one variable. One that starts with −x^n is negated.
    pub fn polynomial(&self) -> Result<Polynomial, InputError> {
        let refused =
            |cause: &str| InputError::new(format!("{}: {} {cause}", self.key, quoted(self.text)));
        if let [first, second, ..] = &self.names[..] {
            return Err(refused(&format!(
                "has two variables, {} and {}",
                quoted(first),
                quoted(second)
            )));
        }
        let variable = self.names.first().map(String::as_str);
        let value = settle(|| self.value(&mut Scope::new(&mut Field::polynomials(), variable)))?;
        let f = value
            .as_whole()
            .ok_or_else(|| refused("must be monic with integer coefficients"))?;
        Ok(if f.leading() == (-1).into() {
            f.scaled(&f.leading())
        } else {
            f.clone()
        })
    }
}

/// Otherwise `polcyclo(3)` would pass for 3 times a variable.
fn refuse_unknown_function(token: &Token, next: &Token) -> Result<(), Fault> {
    match (&token.kind, &next.kind) {
        (Kind::Name(name), Kind::Open('('))
            if name.chars().count() > 1 && !GREEK_LETTERS.contains(&name.as_str()) =>
        {
            let mend = suggestion(name, COMMON_WORDS).unwrap_or("; write its value out".into());
            Err(Fault::at(
                token.span.clone(),
                format!("unknown function {}{mend}", quoted(name)),
            ))
        }
        _ => Ok(()),
    }
}

/// Drops `β =`, `\mathcal{A} =` or `m(x) =`: what stands before an equals sign, if it is a name with no arithmetic.
fn drop_label(tokens: &mut Vec<Token>) {
    let in_label = |token: &&Token| {
        matches!(
            token.kind,
            Kind::Name(_)
                | Kind::Constant(_)
                | Kind::Function(_)
                | Kind::Number(_)
                | Kind::Underscore
        ) || matches!(token.kind, Kind::Open(_) | Kind::Close(_))
    };
    let length = tokens.iter().take_while(in_label).count();
    let first = tokens
        .iter()
        .find(|token| !matches!(token.kind, Kind::Open(_)));
    if tokens[length].kind == Kind::Equals
        && first.is_some_and(|token| matches!(token.kind, Kind::Name(_)))
    {
        tokens.drain(..=length);
    }
}

/// Leaves `[i]` of `Z[i]` and 1 of `Z`, and says so. Of `Z[x]/(f)` it leaves the polynomial.
fn drop_integers(tokens: &mut Vec<Token>) -> bool {
    let braces = usize::from(tokens[0].kind == Kind::Open('{'));
    let names_integers =
        matches!(&tokens[braces].kind, Kind::Name(name) if name == "z" || name == "zz");
    let kinds: Vec<&Kind> = tokens
        .iter()
        .skip(1 + 2 * braces)
        .take(4)
        .map(|token| &token.kind)
        .collect();
    match kinds[..] {
        [
            Kind::Open('['),
            Kind::Name(_),
            Kind::Close('['),
            Kind::Divide,
        ] if names_integers => {
            tokens.drain(..5 + 2 * braces);
            return false;
        }
        [Kind::Open('['), ..] if names_integers => drop(tokens.drain(..=2 * braces)),
        [Kind::End] if names_integers => tokens[braces].kind = Kind::Number(num_traits::One::one()),
        _ => return false,
    }
    true
}
