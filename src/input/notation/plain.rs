//! The plain spelling that results use, read straight into machine integers. Anything else gives
//! `None` and is left to the grammar, which agrees with this on whatever this takes.

use std::ops::RangeInclusive;

use crate::algebra::{Element, MAX_DEGREE};
use crate::system::MAX_INPUT_DIGITS;

/// A number of this many figures fits an `i64`.
const MAX_FIGURES: usize = 18;

/// The bytes that are still to be read.
struct Scanner<'a>(&'a [u8]);

struct Term {
    coefficient: i64,
    power: usize,
}

impl Scanner<'_> {
    fn skip_spaces(&mut self) {
        while let [b' ', rest @ ..] = self.0 {
            self.0 = rest;
        }
    }

    /// Reads `text` if it comes next.
    fn eat(&mut self, text: &[u8]) -> bool {
        self.skip_spaces();
        let Some(rest) = self.0.strip_prefix(text) else {
            return false;
        };
        self.0 = rest;
        true
    }

    fn at_end(&mut self) -> bool {
        self.skip_spaces();
        self.0.is_empty()
    }

    fn natural(&mut self) -> Option<i64> {
        self.skip_spaces();
        let length = self.0.iter().take_while(|c| c.is_ascii_digit()).count();
        let has_leading_zero = length > 1 && self.0[0] == b'0';
        if !(1..=MAX_FIGURES).contains(&length) || has_leading_zero {
            return None;
        }
        let (figures, rest) = self.0.split_at(length);
        self.0 = rest;
        let append = |n, figure: &u8| 10 * n + i64::from(figure - b'0');
        Some(figures.iter().fold(0, append))
    }

    /// `3`, `omega`, `3*omega` or `3*omega^2`.
    fn term(&mut self) -> Option<Term> {
        let written = self.natural();
        let coefficient = written.unwrap_or(1);
        let is_constant = written.is_some() && !self.eat(b"*");
        let power = if is_constant { 0 } else { self.power()? };
        Some(Term { coefficient, power })
    }

    /// The exponent of `omega` or `omega^2`.
    fn power(&mut self) -> Option<usize> {
        if !self.eat(b"omega") {
            return None;
        }
        if !self.eat(b"^") {
            return Some(1);
        }
        let power = usize::try_from(self.natural()?).ok()?;
        (power > 0).then_some(power)
    }

    /// A sum of terms, or a fraction such as `-3*omega/2` or `(omega + 1)/2`.
    fn element(&mut self, degree: usize) -> Option<Element> {
        let has_brackets = self.eat(b"(");
        let (numerator, terms) = self.sum(degree)?;
        if has_brackets && !self.eat(b")") {
            return None;
        }
        if !self.eat(b"/") {
            return (!has_brackets).then_some(numerator);
        }
        let denominator = self.natural()?;
        let divides_all = has_brackets || terms == 1;
        (divides_all && denominator > 0).then(|| numerator.divided(&denominator.into()))
    }

    /// With the number of its terms.
    fn sum(&mut self, degree: usize) -> Option<(Element, usize)> {
        let mut coordinates = [0i64; MAX_DEGREE];
        let coordinates = &mut coordinates[..degree];
        let mut sign = if self.eat(b"-") { -1 } else { 1 };
        let mut terms = 0;
        let mut has_constant = false;
        loop {
            terms += 1;
            let term = self.term()?;
            // `1 -1` may lack its comma.
            if term.power == 0 && std::mem::replace(&mut has_constant, true) {
                return None;
            }
            let coordinate = coordinates.get_mut(term.power)?;
            *coordinate = coordinate.checked_add(sign * term.coefficient)?;
            if self.eat(b"+") {
                sign = 1;
            } else if self.eat(b"-") {
                sign = -1;
            } else {
                return Some((Element::from_small(coordinates), terms));
            }
        }
    }
}

/// A polynomial in `omega` of degree below that of the ring, perhaps over a denominator.
pub fn element(text: &str, degree: usize) -> Option<Element> {
    let mut scanner = Scanner(text.as_bytes());
    let element = scanner.element(degree)?;
    scanner.at_end().then_some(element)
}

/// Such polynomials with commas between them, or one range of integers.
pub fn digits(text: &str, degree: usize) -> Option<Vec<Element>> {
    let mut scanner = Scanner(text.as_bytes());
    let first = scanner.element(degree)?;
    if scanner.eat(b"..") {
        let low = first.as_integer()?;
        let high = scanner.element(degree)?.as_integer()?;
        let fits = low <= high && high.abs_diff(low) < MAX_INPUT_DIGITS as u64;
        return (fits && scanner.at_end()).then(|| interval(low..=high, degree));
    }
    let mut digits = vec![first];
    while digits.len() < MAX_INPUT_DIGITS && scanner.eat(b",") {
        digits.push(scanner.element(degree)?);
    }
    scanner.at_end().then_some(digits)
}

pub fn interval(integers: RangeInclusive<i64>, degree: usize) -> Vec<Element> {
    integers.map(|n| Element::integer(n, degree)).collect()
}
