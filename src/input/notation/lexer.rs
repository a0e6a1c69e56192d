//! From text to tokens.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Fault;
use super::token::{Kind, Token, fold, subscript, superscript, symbol, word};
use crate::input::field::MAX_BITS;

/// A decimal digit is worth a little over three bits.
const MAX_NUMBER_LENGTH: usize = MAX_BITS as usize * 3 / 10;
const MODULES: [&str; 6] = ["math", "cmath", "numpy", "np", "sympy", "sp"];

struct Lexer {
    /// Folded characters, with where each stands in the text.
    chars: Vec<(char, std::ops::Range<usize>)>,
    start: usize,
    next: usize,
    tokens: Vec<Token>,
    has_decimal: bool,
}

/// The tokens, which end with `Kind::End`, and whether a number had a fractional part in decimals.
pub fn tokens(text: &str) -> Result<(Vec<Token>, bool), Fault> {
    let chars = text
        .char_indices()
        .filter_map(|(at, c)| Some((fold(c)?, at..at + c.len_utf8())))
        .collect();
    let mut lexer = Lexer {
        chars,
        start: 0,
        next: 0,
        tokens: Vec::new(),
        has_decimal: false,
    };
    while let Some(c) = lexer.peek(0) {
        lexer.start = lexer.next;
        lexer.token(c)?;
    }
    let end = text.trim_end().len();
    lexer.tokens.push(Token {
        kind: Kind::End,
        span: end..end,
    });
    Ok((lexer.tokens, lexer.has_decimal))
}

impl Lexer {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.chars.get(self.next + ahead).map(|(c, _)| *c)
    }

    fn digit_at(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|c| c.is_ascii_digit())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = text
            .chars()
            .enumerate()
            .all(|(ahead, c)| self.peek(ahead) == Some(c));
        self.next += if found { text.chars().count() } else { 0 };
        found
    }

    fn run(&mut self, convert: impl Fn(char) -> Option<char>) -> String {
        let run: String = self.chars[self.next..]
            .iter()
            .map_while(|(c, _)| convert(*c))
            .collect();
        self.next += run.len();
        run
    }

    fn digits(&mut self) -> String {
        self.run(|c| c.is_ascii_digit().then_some(c))
    }

    fn span(&self) -> std::ops::Range<usize> {
        self.chars[self.start].1.start..self.chars[self.next.max(self.start + 1) - 1].1.end
    }

    fn push(&mut self, kind: Kind) {
        self.tokens.push(Token {
            kind,
            span: self.span(),
        });
    }

    fn fail<T>(&self, cause: impl Into<String>) -> Result<T, Fault> {
        Err(Fault::at(self.span(), cause))
    }

    fn token(&mut self, c: char) -> Result<(), Fault> {
        let pairs = [
            ("**", Kind::Caret),
            ("+/-", Kind::PlusMinus),
            ("+-", Kind::PlusMinus),
            (":=", Kind::Equals),
        ];
        let pairs = pairs.into_iter().chain([
            ("==", Kind::Equals),
            ("···", Kind::Ellipsis),
            ("· · ·", Kind::Ellipsis),
        ]);
        if let Some((_, kind)) = pairs.into_iter().find(|(text, _)| self.eat(text)) {
            self.push(kind);
        } else if c.is_ascii_digit() || (c == '.' && self.digit_at(1)) {
            self.number()?;
        } else if c == '.' {
            self.dots()?;
        } else if c == '\\' || c.is_ascii_alphabetic() {
            self.word()?;
        } else if superscript(c).is_some() {
            self.raised()?;
        } else if subscript(c).is_some() {
            let digits = self.run(subscript);
            self.push(Kind::Underscore);
            self.push(Kind::Number(self.integer(&digits)?.into()));
        } else {
            self.next += 1;
            match symbol(c) {
                Some(kind) => self.push(kind),
                None if c.is_whitespace() => {}
                None if c == '∓' => {
                    return self.fail("`∓` ties two signs together; list the digits one by one");
                }
                None => return self.fail(format!("`{}` has no meaning here", c.escape_debug())),
            }
        }
        Ok(())
    }

    fn integer(&self, digits: &str) -> Result<BigInt, Fault> {
        let fits = digits.len() <= MAX_NUMBER_LENGTH;
        let too_long = || self.fail(format!("a number is past the limit of {MAX_BITS} bits"));
        fits.then(|| digits.parse().ok())
            .flatten()
            .map_or_else(too_long, Ok)
    }

    /// A decimal is read as the fraction that it spells. Sage ends an inexact one with `?`.
    fn number(&mut self) -> Result<(), Fault> {
        let (mut digits, mut scale) = (self.digits(), 0i64);
        let dots_follow =
            self.peek(1) == Some('.') || (self.peek(1) == Some(' ') && self.peek(2) == Some('.'));
        if !dots_follow && self.eat(".") {
            let decimals = self.digits();
            scale -= decimals.len() as i64;
            digits += &decimals;
            self.eat("?");
        }
        let signed = matches!(self.peek(1), Some('+' | '-'));
        if matches!(self.peek(0), Some('e' | 'E')) && self.digit_at(1 + usize::from(signed)) {
            self.next += 1;
            let sign = if self.eat("-") { -1 } else { 1 };
            self.eat("+");
            scale += sign * i64::from(self.digits().parse::<u16>().unwrap_or(u16::MAX));
        }
        let shift = self.integer(&format!("1{}", "0".repeat(scale.unsigned_abs() as usize)))?;
        let digits = self.integer(&digits)?;
        let number = if scale < 0 {
            BigRational::new(digits, shift)
        } else {
            (digits * shift).into()
        };
        self.has_decimal |= !number.is_integer();
        if self.eat("\u{304}") || self.eat("\u{305}") {
            self.push(Kind::Bar);
        }
        self.push(Kind::Number(number));
        Ok(())
    }

    /// Text copied from a PDF has spaces between the dots. One dot may end a sentence.
    fn dots(&mut self) -> Result<(), Fault> {
        let mut count = 0;
        while self.eat(".") || self.eat(" .") || self.eat("\u{2009}.") || self.eat("\u{a0}.") {
            count += 1;
        }
        match count {
            1 if self.chars[self.next..]
                .iter()
                .all(|(c, _)| c.is_whitespace()) => {}
            1 => return self.fail("a lone `.` has no meaning here; a range is written -2..2"),
            2 => self.push(Kind::To),
            _ => self.push(Kind::Ellipsis),
        }
        Ok(())
    }

    fn word(&mut self) -> Result<(), Fault> {
        let is_command = self.eat("\\");
        let letters = self.run(|c| c.is_ascii_alphabetic().then(|| c.to_ascii_lowercase()));
        match letters.as_str() {
            // `\{` is a brace, and `\,` or `\(` is typography.
            "" if self.peek(0).is_some_and(|c| ",;:!()[]\\".contains(c)) => self.next += 1,
            "" => {}
            "sqrt" if is_command => self.push(Kind::LatexRoot),
            "mp" if is_command => {
                return self.fail("`\\mp` ties two signs together; list the digits one by one");
            }
            module if MODULES.contains(&module) && self.eat(".") => {}
            letters => word(letters).into_iter().for_each(|kind| self.push(kind)),
        }
        Ok(())
    }

    /// An exponent, or the index of the radical sign that follows.
    fn raised(&mut self) -> Result<(), Fault> {
        let mut text = self.run(superscript);
        if self.peek(0) == Some('⁄') && self.peek(1).and_then(superscript).is_some() {
            self.next += 1;
            text = format!("{text}/{}", self.run(superscript));
        }
        let follows_operand = self.tokens.last().is_some_and(|token| {
            matches!(
                token.kind,
                Kind::Number(_) | Kind::Name(_) | Kind::Constant(_) | Kind::Close(_)
            )
        });
        if let Ok(index) = text.parse()
            && !follows_operand
            && self.eat("√")
        {
            self.push(Kind::Radical(index));
            return Ok(());
        }
        let (inside, _) = tokens(&format!("^({text})")).map_err(|fault| Fault {
            span: Some(self.span()),
            ..fault
        })?;
        inside
            .into_iter()
            .filter(|token| token.kind != Kind::End)
            .for_each(|token| self.push(token.kind));
        Ok(())
    }
}
