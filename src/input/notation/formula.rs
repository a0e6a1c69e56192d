//! The parsed value of a key, and the ways to read it: as numbers, roughly, or as a polynomial.

use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::approximate::approximate;
use super::evaluate::{Evaluated, Evaluator, Names};
use super::guesses::{guesses, has_lone_j};
use super::lexer::{Lexed, lex};
use super::parser::parse;
use super::span::SpanError;
use super::token::{COMMON_WORDS, Constant, Function, GREEK_LETTERS, Token, TokenKind};
use super::tree::Expression;
use crate::algebra::Polynomial;
use crate::input::error::{InputError, InputErrorKind, quoted, suggestion};
use crate::input::field::{Field, Interruption, Number, repeat_while_field_grows};

/// The longest text in any but the plain spelling. A token takes many times the room of its text.
const MAX_TEXT_BYTES: usize = 1 << 20;
/// More distinct names than have a meaning. Each new name is compared with all that are kept.
const MAX_NAMES: usize = 8;

pub const DECIMAL_ADVICE: &str =
    "; a decimal is taken as it stands, so write the exact number, such as sqrt(2) or 2^(1/3)";

/// Its errors have the key as their place.
pub struct Formula<'a> {
    pub key: &'a str,
    pub text: &'a str,
    /// The first few distinct names in it.
    pub names: Vec<String>,
    pub is_equation: bool,
    pub has_decimal: bool,
    /// For a ring: whether it was written `Z[…]`, so that its values generate it.
    pub is_adjunction: bool,
    /// The text of the polynomial in its first `Mod(…, polynomial)`.
    pub modulus: Option<&'a str>,
    guesses: Vec<String>,
    has_lone_j: bool,
    expression: Expression,
}

impl<'a> Formula<'a> {
    pub fn parse(key: &'a str, text: &'a str) -> Result<Self, InputError> {
        if text.len() > MAX_TEXT_BYTES {
            let cause = format!("the text is past the limit of {} MB", MAX_TEXT_BYTES >> 20);
            return Err(InputError::past_limit(cause).at(key));
        }
        Self::from_text(key, text).map_err(|error| error.shown_in(text).at(key))
    }

    fn from_text(key: &'a str, text: &'a str) -> Result<Self, SpanError> {
        let Lexed {
            mut tokens,
            has_decimal,
        } = lex(text)?;
        drop_label(&mut tokens);
        let is_adjunction = key == "ring" && drop_integers(&mut tokens);
        if key == "ring" && !is_adjunction {
            for token in tokens
                .iter_mut()
                .filter(|it| it.kind == TokenKind::Constant(Constant::J))
            {
                token.kind = TokenKind::Name("j".into());
            }
        }
        let names = names(&tokens)?;
        let modulus = modulus(text, &tokens);
        let guesses = guesses(key, text, &tokens);
        let has_lone_j = has_lone_j(&tokens);
        let whole = parse(tokens)?;
        Ok(Self {
            key,
            text,
            names,
            is_equation: whole.is_equation,
            has_decimal,
            is_adjunction,
            modulus,
            guesses,
            has_lone_j,
            expression: whole.expression,
        })
    }

    /// The name, if the text has exactly one.
    pub fn only_name(&self) -> Option<&str> {
        match &self.names[..] {
            [name] => Some(name),
            _ => None,
        }
    }

    /// The first name that no one would give to a variable.
    pub fn strange_name(&self) -> Option<&str> {
        let mut names = self.names.iter().map(String::as_str);
        names.find(|name| !is_usual_variable(name))
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }

    pub fn values(&self, evaluator: &mut Evaluator<'a>) -> Result<Vec<Number>, Interruption> {
        self.evaluate(evaluator, Evaluator::values)
    }

    pub fn value(&self, evaluator: &mut Evaluator<'a>) -> Result<Number, Interruption> {
        self.evaluate(evaluator, Evaluator::one_value)
    }

    fn evaluate<T>(
        &self,
        evaluator: &mut Evaluator<'a>,
        evaluate: fn(&mut Evaluator<'a>, &Expression) -> Evaluated<T>,
    ) -> Result<T, Interruption> {
        if self.is_equation && !evaluator.field.is_polynomials() {
            let error = self.expression.error("an equation has no meaning here");
            return Err(self.explained(error).into());
        }
        evaluator.text = self.text;
        let earlier = std::mem::replace(&mut evaluator.guesses, self.guesses.clone());
        let value = evaluate(evaluator, &self.expression);
        let mut guesses = std::mem::replace(&mut evaluator.guesses, earlier);
        guesses.extend(self.guesses_about_names(evaluator.names.variable));
        guesses.dedup();
        evaluator.guesses.extend(self.with_place(guesses));
        value.map_err(|interruption| interruption.map_error(|error| self.explained(error)))
    }

    /// The warnings that need neither a ring nor a value.
    pub fn guesses_in_spelling(&self) -> Vec<String> {
        self.with_place([self.guesses.clone(), self.guesses_about_names(None)].concat())
    }

    fn with_place(&self, guesses: Vec<String>) -> Vec<String> {
        let with_place = |guess| format!("{}: {}: {guess}", self.key, quoted(self.text));
        guesses.into_iter().map(with_place).collect()
    }

    /// `variable` is that of the ring.
    fn guesses_about_names(&self, variable: Option<&str>) -> Vec<String> {
        let is_borrowed =
            |name: &&str| variable.is_some_and(|own| own != *name) && self.has_name(name);
        let borrowed = ["x", "t"].into_iter().filter(is_borrowed);
        let mut guesses = Vec::from_iter(borrowed.map(|name| format!("`{name}` is read as omega")));
        if self.has_lone_j && variable != Some("j") {
            guesses.push("`j` is read as i; for a cube root of 1, write zeta3".into());
        }
        guesses
    }

    pub fn approximate(&self) -> Result<Complex64, InputError> {
        approximate(&self.expression).map_err(|error| self.explained(error))
    }

    /// The polynomial in its one variable. One that starts with −x^n is negated.
    pub fn polynomial(&self) -> Result<Polynomial, InputError> {
        match self.rational_polynomial()?.as_whole() {
            Some(f) if f.negated().is_monic() => Ok(f.negated()),
            Some(f) => Ok(f.clone()),
            None => Err(self.error_about_text("must be monic with integer coefficients")),
        }
    }

    /// The primitive polynomial with the same roots and a positive leading coefficient.
    pub fn primitive_polynomial(&self) -> Result<Polynomial, InputError> {
        let typed = self.rational_polynomial()?;
        let f = typed.numerator();
        if f.degree() == 0 {
            return Ok(f.clone());
        }
        Ok(f.primitive().scaled(&f.leading().signum()))
    }

    /// The polynomial in its one variable, as it stands.
    pub fn rational_polynomial(&self) -> Result<Number, InputError> {
        if let [first, second, ..] = &self.names[..] {
            let cause = format!(
                "has two variables, {} and {}",
                quoted(first),
                quoted(second)
            );
            return Err(self.error_about_text(&cause));
        }
        repeat_while_field_grows(|| {
            let names = Names {
                variable: self.only_name(),
                ..Names::default()
            };
            self.value(&mut Evaluator::new(&mut Field::polynomials(), names))
        })
    }

    fn error_about_text(&self, predicate: &str) -> InputError {
        InputError::new(format!("{} {predicate}", quoted(self.text))).at(self.key)
    }

    fn explained(&self, mut failure: SpanError) -> InputError {
        // A decimal is a fraction with a large denominator, and so the likely cause of a limit.
        if self.has_decimal && failure.error.kind() == InputErrorKind::PastLimit {
            failure.error = failure.error.followed_by(DECIMAL_ADVICE);
        }
        failure.shown_in(self.text).at(self.key)
    }
}

fn is_usual_variable(name: &str) -> bool {
    name.chars().count() == 1 || GREEK_LETTERS.contains(&name)
}

/// The first few distinct names. A name that is used as a function is an error, since otherwise
/// `polcyclo(3)` would pass for 3 times a variable.
fn names(tokens: &[Token]) -> Result<Vec<String>, SpanError> {
    let mut names = Vec::new();
    for (token, next) in tokens.iter().zip(&tokens[1..]) {
        let TokenKind::Name(name) = &token.kind else {
            continue;
        };
        if next.kind == TokenKind::Open('(') && !is_usual_variable(name) {
            let help = suggestion(name, COMMON_WORDS).unwrap_or("; write its value out".into());
            let cause = format!("unknown function {}{help}", quoted(name));
            return Err(SpanError::new(&token.span, cause));
        }
        let is_root_of_unity = name == "zeta" && next.kind.starts_index();
        if !is_root_of_unity && !names.contains(name) && names.len() < MAX_NAMES {
            names.push(name.clone());
        }
    }
    Ok(names)
}

fn modulus<'a>(text: &'a str, tokens: &[Token]) -> Option<&'a str> {
    let call = tokens
        .iter()
        .position(|it| it.kind == TokenKind::Function(Function::Mod))?;
    let mut depth = 0;
    let mut start = None;
    for token in &tokens[call + 1..] {
        match token.kind {
            TokenKind::Open(_) => depth += 1,
            TokenKind::Comma if depth == 1 => start = Some(token.span.end),
            TokenKind::Close(_) if depth <= 1 => return text.get(start?..token.span.start),
            TokenKind::Close(_) => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Drops `β =`, `\mathcal{A} =` or `m(x) =`: what stands before an equals sign, if it is a name
/// with no arithmetic.
fn drop_label(tokens: &mut Vec<Token>) {
    use TokenKind::{Close, Constant, Equals, Function, Name, Number, Open, Underscore};
    let may_be_in_label = |kind: &&TokenKind| {
        matches!(
            kind,
            Name(_) | Constant(_) | Function(_) | Number(_) | Underscore | Open(_) | Close(_)
        )
    };
    let kinds = || tokens.iter().map(|token| &token.kind);
    let length = kinds().take_while(may_be_in_label).count();
    let first = kinds().find(|kind| !matches!(kind, Open(_)));
    // A PDF flattens x² = 4 to `x2 = 4`, so a number counts only as an index.
    let is_factor = |pair: &[Token]| matches!((&pair[0].kind, &pair[1].kind), (Name(_), Number(_)));
    let has_factor = tokens[..length].windows(2).any(is_factor);
    if tokens[length].kind == Equals && matches!(first, Some(Name(_))) && !has_factor {
        tokens.drain(..=length);
    }
}

/// Leaves `[i]` of `Z[i]` and 1 of `Z`, and says whether it did. Of `Z[x]/(f)` it leaves the
/// polynomial.
fn drop_integers(tokens: &mut Vec<Token>) -> bool {
    use TokenKind::{Close, Divide, End, Name, Number, Open};
    // `\mathbb{Z}` leaves its braces around the name.
    let braces = usize::from(tokens[0].kind == Open('{'));
    if !matches!(&tokens[braces].kind, Name(name) if name == "z" || name == "zz") {
        return false;
    }
    let length = 1 + 2 * braces;
    let following = tokens.iter().skip(length).take(4);
    let following: Vec<&TokenKind> = following.map(|token| &token.kind).collect();
    match following[..] {
        [Open('['), Name(_), Close('['), Divide] => {
            tokens.drain(..length + 4);
            false
        }
        [Open('['), ..] => {
            tokens.drain(..length);
            true
        }
        [End] => {
            tokens[braces].kind = Number(BigRational::one());
            true
        }
        _ => false,
    }
}
