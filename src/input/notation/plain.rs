//! The plain spelling that results use, read straight into machine integers. Anything else gives `None`, and is left
//! to the grammar, which agrees with this on whatever this takes.

use crate::algebra::{Element, MAX_DEGREE};
use crate::system::MAX_INPUT_DIGITS;

struct Cursor<'a>(&'a [u8]);

impl Cursor<'_> {
    fn skip_spaces(&mut self) {
        while let [b' ', rest @ ..] = self.0 {
            self.0 = rest;
        }
    }

    fn eat(&mut self, text: &[u8]) -> bool {
        self.skip_spaces();
        self.0
            .strip_prefix(text)
            .map(|rest| self.0 = rest)
            .is_some()
    }

    fn at_end(&mut self) -> bool {
        self.skip_spaces();
        self.0.is_empty()
    }

    /// At most 18 digits, which cannot overflow.
    fn natural(&mut self) -> Option<i64> {
        self.skip_spaces();
        let (digits, rest) = self.0.split_at(
            self.0
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count(),
        );
        (1..=18).contains(&digits.len()).then(|| {
            self.0 = rest;
            digits
                .iter()
                .fold(0, |n, digit| 10 * n + i64::from(digit - b'0'))
        })
    }

    /// A coefficient and its power of omega.
    fn term(&mut self) -> Option<(i64, usize)> {
        let factor = self.natural();
        if factor.is_some() && !self.eat(b"*") {
            return Some((factor?, 0));
        }
        self.eat(b"omega").then_some(())?;
        let power = if self.eat(b"^") {
            usize::try_from(self.natural()?)
                .ok()
                .filter(|&power| power > 0)?
        } else {
            1
        };
        Some((factor.unwrap_or(1), power))
    }

    fn element(&mut self, degree: usize) -> Option<Element> {
        let mut coordinates = [0i64; MAX_DEGREE];
        let coordinates = coordinates.get_mut(..degree)?;
        let mut sign = if self.eat(b"-") { -1 } else { 1 };
        loop {
            let (factor, power) = self.term()?;
            let coordinate = coordinates.get_mut(power)?;
            *coordinate = coordinate.checked_add(sign * factor)?;
            sign = match () {
                () if self.eat(b"+") => 1,
                () if self.eat(b"-") => -1,
                () => return Some(Element::from_small(coordinates)),
            };
        }
    }
}

/// A polynomial in `omega` of degree below that of the ring.
pub fn element(text: &str, degree: usize) -> Option<Element> {
    let mut cursor = Cursor(text.as_bytes());
    cursor.element(degree).filter(|_| cursor.at_end())
}

/// Such polynomials with commas between them, or one range of integers.
pub fn digits(text: &str, degree: usize) -> Option<Vec<Element>> {
    let mut cursor = Cursor(text.as_bytes());
    let mut digits = vec![cursor.element(degree)?];
    if cursor.eat(b"..") {
        let (low, high) = (
            digits[0].as_integer()?,
            cursor.element(degree)?.as_integer()?,
        );
        let fits = low <= high && high.abs_diff(low) < MAX_INPUT_DIGITS as u64 && cursor.at_end();
        return fits.then(|| interval(low..=high, degree));
    }
    while digits.len() < MAX_INPUT_DIGITS && cursor.eat(b",") {
        digits.push(cursor.element(degree)?);
    }
    cursor.at_end().then_some(digits)
}

pub fn interval(integers: std::ops::RangeInclusive<i64>, degree: usize) -> Vec<Element> {
    let mut coordinates = vec![0; degree];
    let integer = |n| {
        coordinates[0] = n;
        Element::from_small(&coordinates)
    };
    integers.map(integer).collect()
}
