//! From text to tokens.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::characters::{ordinary, subscript, superscript};
use super::printed::with_commas;
use super::span::{Span, SpanError};
use super::token::{Function, Token, TokenKind, symbol, word};
use super::typography::{Placed, blank_out};
use crate::input::error::InputError;
use crate::input::field::MAX_BITS;

/// A decimal figure is worth a little over three bits.
const MAX_FIGURES: usize = MAX_BITS as usize * 3 / 10;
/// Python's modules, whose names are dropped from `math.sqrt` and the like.
const MODULES: [&str; 7] = ["math", "cmath", "numpy", "np", "sympy", "sp", "pd"];
/// NumPy prints its numbers as `int64(1)` and the like.
const NUMPY_TYPES: [&str; 4] = ["int", "uint", "float", "complex"];
/// The symbols of more than one character.
const LONG_SYMBOLS: [(&str, TokenKind); 7] = [
    ("**", TokenKind::Caret),
    ("+/-", TokenKind::PlusMinus),
    ("+-", TokenKind::PlusMinus),
    (":=", TokenKind::Equals),
    ("==", TokenKind::Equals),
    ("···", TokenKind::Ellipsis),
    ("· · ·", TokenKind::Ellipsis),
];
/// Text copied from a PDF has spaces between its dots.
const DOTS: [&str; 4] = [".", " .", "\u{2009}.", "\u{a0}."];
/// Combining characters that put a bar over a figure.
const BARS: [&str; 2] = ["\u{304}", "\u{305}"];

pub struct Lexed {
    /// They end with `TokenKind::End`.
    pub tokens: Vec<Token>,
    /// Whether a number had a fractional part in decimals.
    pub has_decimal: bool,
}

struct Lexer {
    chars: Vec<Placed>,
    /// Where in `chars` the current token starts, and where reading goes on.
    start: usize,
    next: usize,
    lexed: Lexed,
}

pub fn lex(text: &str) -> Result<Lexed, SpanError> {
    let visible = |(at, c): (usize, char)| Some((ordinary(c)?, at..at + c.len_utf8()));
    let mut chars = Vec::from_iter(with_commas(text).char_indices().filter_map(visible));
    blank_out(&mut chars)?;
    let mut lexer = Lexer {
        chars,
        start: 0,
        next: 0,
        lexed: Lexed {
            tokens: Vec::new(),
            has_decimal: false,
        },
    };
    while let Some(c) = lexer.peek(0) {
        lexer.start = lexer.next;
        lexer.token(c)?;
    }
    let end = text.trim_end().len();
    lexer.lexed.tokens.push(Token {
        kind: TokenKind::End,
        span: end..end,
    });
    Ok(lexer.lexed)
}

impl Lexer {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.chars.get(self.next + ahead).map(|(c, _)| *c)
    }

    fn is_figure_at(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|c| c.is_ascii_digit())
    }

    fn comes_at(&self, ahead: usize, text: &str) -> bool {
        let mut expected = text.chars().zip(ahead..);
        expected.all(|(c, ahead)| self.peek(ahead) == Some(c))
    }

    /// Reads `text` if it comes next.
    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.comes_at(0, text);
        if is_next {
            self.next += text.chars().count();
        }
        is_next
    }

    fn eat_one_of(&mut self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.eat(text))
    }

    /// Reads characters as long as `to_ascii` takes them.
    fn run(&mut self, to_ascii: impl Fn(char) -> Option<char>) -> String {
        let rest = self.chars[self.next..].iter();
        let run: String = rest.map_while(|(c, _)| to_ascii(*c)).collect();
        self.next += run.len();
        run
    }

    fn figures(&mut self) -> String {
        self.run(|c| c.is_ascii_digit().then_some(c))
    }

    /// That of the current token, which has at least one character.
    fn span(&self) -> Span {
        let (_, first) = &self.chars[self.start];
        let (_, last) = &self.chars[self.next.max(self.start + 1) - 1];
        first.start..last.end
    }

    fn push(&mut self, kind: TokenKind) {
        let span = self.span();
        self.lexed.tokens.push(Token { kind, span });
    }

    fn error(&self, cause: &str) -> SpanError {
        SpanError::new(&self.span(), cause)
    }

    /// Reads what starts with `c`.
    fn token(&mut self, c: char) -> Result<(), SpanError> {
        for (text, kind) in LONG_SYMBOLS {
            if self.eat(text) {
                self.push(kind);
                return Ok(());
            }
        }
        match c {
            '0'..='9' => self.number(),
            '.' if self.is_figure_at(1) => self.number(),
            '.' => self.dots(),
            '\\' | 'a'..='z' | 'A'..='Z' => self.word(),
            _ if superscript(c).is_some() => self.raised(),
            _ if subscript(c).is_some() => self.lowered(),
            _ => self.symbol(c),
        }
    }

    fn symbol(&mut self, c: char) -> Result<(), SpanError> {
        self.next += 1;
        match symbol(c) {
            Some(kind) => self.push(kind),
            None if c.is_whitespace() => {}
            None if c == '∓' => return Err(self.tied_signs("∓")),
            None => return Err(self.error(&format!("`{}` has no meaning here", c.escape_debug()))),
        }
        Ok(())
    }

    fn tied_signs(&self, spelling: &str) -> SpanError {
        self.error(&format!(
            "`{spelling}` ties two signs together; list the digits one by one"
        ))
    }

    fn integer(&self, figures: &str) -> Result<BigInt, SpanError> {
        if figures.len() <= MAX_FIGURES
            && let Ok(n) = figures.parse()
        {
            return Ok(n);
        }
        let cause = format!("a number is past the limit of {MAX_BITS} bits");
        Err(SpanError::from(InputError::past_limit(cause)).within(&self.span()))
    }

    /// A decimal is read as the fraction that it spells.
    fn number(&mut self) -> Result<(), SpanError> {
        let mut figures = self.figures();
        self.refuse_thousands(&figures)?;
        let decimals = self.decimals();
        figures += &decimals;
        let exponent = self.exponent() - decimals.len() as i64;
        let zeros = "0".repeat(exponent.unsigned_abs() as usize);
        let power_of_ten = self.integer(&format!("1{zeros}"))?;
        let significand = self.integer(&figures)?;
        let number = if exponent < 0 {
            BigRational::new(significand, power_of_ten)
        } else {
            BigRational::from(significand * power_of_ten)
        };
        self.lexed.has_decimal |= !number.is_integer();
        if self.eat_one_of(&BARS) {
            self.push(TokenKind::Bar);
        }
        self.push(TokenKind::Number(number));
        Ok(())
    }

    /// A digit never starts with 0, so `1,000` is one number or a mistake.
    fn refuse_thousands(&self, figures: &str) -> Result<(), SpanError> {
        let follows_comma = matches!(self.chars[..self.start], [.., ('0'..='9', _), (',', _)]);
        if follows_comma && figures.len() > 1 && figures.starts_with('0') {
            return Err(self.error("a comma separates digits; write a long number without one"));
        }
        Ok(())
    }

    /// The figures after a point, if there is one and it is not the first of several dots.
    fn decimals(&mut self) -> String {
        let more_dots_follow = self.comes_at(1, ".") || self.comes_at(1, " .");
        if more_dots_follow || !self.eat(".") {
            return String::new();
        }
        let decimals = self.figures();
        // Sage ends an inexact number so.
        if !decimals.is_empty() {
            self.eat("?");
        }
        decimals
    }

    /// The power of ten in `e-5` or the like, and 0 if none is written.
    fn exponent(&mut self) -> i64 {
        let has_sign = matches!(self.peek(1), Some('+' | '-'));
        let has_figures = self.is_figure_at(1 + usize::from(has_sign));
        if !has_figures || !self.eat_one_of(&["e", "E"]) {
            return 0;
        }
        let sign = if self.eat("-") { -1 } else { 1 };
        self.eat("+");
        // Any larger exponent is as far past the limit on figures.
        let size = self.figures().parse().unwrap_or(u16::MAX);
        sign * i64::from(size)
    }

    fn dots(&mut self) -> Result<(), SpanError> {
        let mut count = 0;
        while self.eat_one_of(&DOTS) {
            count += 1;
        }
        let is_last = || {
            self.chars[self.next..]
                .iter()
                .all(|(c, _)| c.is_whitespace())
        };
        match count {
            // One dot may end a sentence.
            1 if is_last() => {}
            1 => return Err(self.error("a lone `.` has no meaning here; a range is written -2..2")),
            2 => self.push(TokenKind::To),
            _ => self.push(TokenKind::Ellipsis),
        }
        Ok(())
    }

    /// A word or a LaTeX command.
    fn word(&mut self) -> Result<(), SpanError> {
        let is_command = self.eat("\\");
        let typed = self.run(|c| c.is_ascii_alphabetic().then_some(c));
        match typed.to_ascii_lowercase().as_str() {
            // GAP's root of unity.
            "e" if typed == "E" && self.comes_at(0, "(") => {
                self.push(TokenKind::Name("zeta".into()))
            }
            "range" if self.comes_at(0, "[") => {
                if typed != "Range" {
                    return Err(self.error("write range(0, 3) or Range[0, 2]; their ends differ"));
                }
                self.push(TokenKind::Function(Function::ClosedRange));
            }
            name if NUMPY_TYPES.contains(&name) && self.is_figure_at(0) => {
                self.figures();
                if !self.comes_at(0, "(") {
                    return Err(self.error("expected a number in brackets after this type"));
                }
                self.push(TokenKind::Function(Function::Identity));
            }
            "sqrt" if is_command => self.push(TokenKind::LatexRoot),
            "mp" if is_command => return Err(self.tied_signs("\\mp")),
            module if MODULES.contains(&module) && self.comes_at(0, ".") => self.next += 1,
            letters => {
                if let Some(kind) = word(letters) {
                    self.push(kind);
                }
            }
        }
        Ok(())
    }

    /// An index in lowered figures.
    fn lowered(&mut self) -> Result<(), SpanError> {
        let figures = self.run(subscript);
        let index = self.integer(&figures)?;
        self.push(TokenKind::Underscore);
        self.push(TokenKind::Number(index.into()));
        Ok(())
    }

    /// An exponent, or the index of the radical sign that follows.
    fn raised(&mut self) -> Result<(), SpanError> {
        let mut text = self.run(superscript);
        if self.peek(1).and_then(superscript).is_some() && self.eat("⁄") {
            text = format!("{text}/{}", self.run(superscript));
        }
        let last = self.lexed.tokens.last();
        let follows_operand = last.is_some_and(|token| token.kind.ends_operand());
        if let Ok(index) = text.parse()
            && !follows_operand
            && self.eat("√")
        {
            self.push(TokenKind::Radical(index));
            return Ok(());
        }
        // All tokens of the exponent, and any error in it, get the span of the raised text.
        let exponent = lex(&format!("^({text})")).map_err(|inner| SpanError {
            span: Some(self.span()),
            ..inner
        })?;
        for token in exponent.tokens {
            if token.kind != TokenKind::End {
                self.push(token.kind);
            }
        }
        Ok(())
    }
}
