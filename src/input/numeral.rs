//! Numbers as strings of digits: reading them, writing them so that they read back, and adding them.

use rustc_hash::FxHashMap;

use super::error::quoted;
use super::{InputError, parse_element};
use crate::algebra::{Element, Ring};
use crate::certificate::Numeral;
use crate::system::{DigitId, digit_ids, spell_digits};

/// The paper writes the point as a bullet.
const POINTS: [char; 2] = ['.', '•'];
/// A combining bar over a figure makes it negative.
const BARS: [char; 2] = ['\u{304}', '\u{305}'];

const NOT_ONE_DIGIT: &str =
    "is not one digit; put commas between all digits, or spaces between all";

/// A digit without spaces, since spaces separate digits.
pub fn spell_digit(digit: &Element) -> String {
    digit.to_string().replace(' ', "")
}

/// Most significant digit first, such as `1 0 -omega+1 . 1`.
pub fn spell_numeral(x: &Numeral, digits: &[Element]) -> String {
    let spellings: Vec<_> = digits.iter().map(spell_digit).collect();
    let mut text = String::new();
    for (position, &digit) in x.digits.iter().enumerate().rev() {
        text.extend([
            if position + 1 == x.fraction { ". " } else { "" },
            &spellings[digit],
            " ",
        ]);
    }
    text.pop();
    text
}

/// Reads digits separated by commas or by spaces, or figures side by side, with at most one point.
/// `set` names `digits` in errors.
pub fn parse_numeral(
    text: &str,
    ring: &Ring,
    digits: &[Element],
    set: &str,
) -> Result<Numeral, InputError> {
    let text = without_brackets(text.trim()).replace('−', "-");
    let (whole, fraction) = text.split_once(POINTS).unwrap_or((&text, ""));
    if fraction.contains(POINTS) {
        return Err(InputError::new("there is more than one fraction point"));
    }
    let side_by_side = !text.contains([',', ' ', '\t']);
    let mut reader = Reader {
        ring,
        digits,
        set,
        side_by_side,
        numbers: digit_ids(digits),
        known: FxHashMap::default(),
    };
    let (mut read, mut whole_length) = (Vec::new(), None);
    for part in [whole, fraction] {
        for word in words(part, text.contains(',')) {
            reader
                .read(word, &mut read)
                .map_err(|error| error.at(format_args!("digit {}", read.len() + 1)))?;
        }
        whole_length.get_or_insert(read.len());
    }
    if read.is_empty() {
        return Err(InputError::new("there is no digit"));
    }
    read.reverse();
    Ok(Numeral {
        fraction: read.len() - whole_length.unwrap_or(0),
        digits: read,
    })
}

/// The inside of a list as Python, Sage or a paper brackets it.
fn without_brackets(text: &str) -> &str {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let list = inside(('[', ']'))
        .or(inside(('{', '}')))
        .or_else(|| inside(('(', ')')).filter(|inside: &&str| !inside.contains(['(', ')'])));
    list.map_or(text, str::trim)
}

/// Where there are commas, they separate digits. Otherwise spaces do, but not in brackets or around a lone sign.
fn words(text: &str, commas: bool) -> Box<dyn Iterator<Item = &str> + '_> {
    let mut rest = text.trim();
    if commas {
        let lines = rest
            .lines()
            .map(|line| line.trim().trim_matches(','))
            .filter(|line| !line.is_empty());
        return Box::new(lines.flat_map(|line| line.split(',')).map(str::trim));
    }
    Box::new(std::iter::from_fn(move || {
        let (mut depth, mut last) = (0i64, ' ');
        let ends = |&(at, c): &(usize, char)| {
            depth += i64::from(c == '(') - i64::from(c == ')');
            let before = if c.is_whitespace() && last.is_whitespace() {
                return false;
            } else {
                std::mem::replace(&mut last, c)
            };
            c.is_whitespace()
                && depth <= 0
                && !"+-*/^".contains(before)
                && !starts_with_operator(rest[at..].trim_start())
        };
        let (word, after) = rest.split_at(
            rest.char_indices()
                .find(ends)
                .map_or(rest.len(), |(at, _)| at),
        );
        rest = after.trim_start();
        (!word.is_empty()).then_some(word)
    }))
}

fn starts_with_operator(text: &str) -> bool {
    text.starts_with(['*', '/', '^']) || text.starts_with("+ ") || text.starts_with("- ")
}

struct Reader<'a> {
    ring: &'a Ring,
    digits: &'a [Element],
    set: &'a str,
    side_by_side: bool,
    numbers: FxHashMap<&'a Element, DigitId>,
    /// Long operands repeat a few spellings.
    known: FxHashMap<&'a str, DigitId>,
}

impl<'a> Reader<'a> {
    fn read(&mut self, word: &'a str, read: &mut Vec<DigitId>) -> Result<(), InputError> {
        if let Some(&digit) = self.known.get(word) {
            read.push(digit);
            return Ok(());
        }
        if word.is_empty() {
            return Err(InputError::new("there is nothing between two commas"));
        }
        let element = match figures(word) {
            None => self.read_expression(word)?,
            Some(figures) => match word.parse().map(|n| self.ring.integer(n)) {
                Ok(n)
                    if !self.side_by_side
                        || (self.numbers.contains_key(&n) && n.to_string() == word) =>
                {
                    n
                }
                _ if figures.len() == 1 => self.ring.integer(figures[0]),
                _ => return self.read_figures(word, &figures, read),
            },
        };
        let digit = self.number(&element)?;
        self.known.insert(word, digit);
        read.push(digit);
        Ok(())
    }

    /// Refuses what would read as one digit, but was more likely meant as several: `1 -1` between commas, or `1i`.
    fn read_expression(&self, word: &str) -> Result<Element, InputError> {
        let is_run = word
            .strip_prefix(['0', '1'])
            .is_some_and(|rest| rest != "j" && rest.starts_with(char::is_alphabetic));
        if words(word, false).nth(1).is_some() || (self.side_by_side && is_run) {
            return Err(InputError::new(format!("{} {NOT_ONE_DIGIT}", quoted(word))));
        }
        parse_element(word, self.ring).map_err(|error| error.without_places())
    }

    fn read_figures(
        &self,
        word: &str,
        figures: &[i64],
        read: &mut Vec<DigitId>,
    ) -> Result<(), InputError> {
        let unclear = |why: &str| InputError::new(format!("{} {why}", quoted(word)));
        if !self.side_by_side {
            return Err(unclear(NOT_ONE_DIGIT));
        }
        if word.starts_with('-') && !word[1..].contains('-') {
            return Err(unclear(
                "may mean a negative number or a negative first digit; separate the digits, as in -1,2",
            ));
        }
        if let Some(digit) = self
            .digits
            .iter()
            .filter_map(Element::as_integer)
            .find(|n| n.unsigned_abs() > 9)
        {
            return Err(unclear(&format!(
                "is ambiguous, since {digit} is a digit; separate the digits with commas"
            )));
        }
        figures.iter().try_for_each(|&figure| {
            self.number(&self.ring.integer(figure))
                .map(|digit| read.push(digit))
        })
    }

    fn number(&self, digit: &Element) -> Result<DigitId, InputError> {
        self.numbers.get(digit).copied().ok_or_else(|| {
            let digit = quoted(&digit.to_string());
            InputError::new(format!(
                "{digit} is not in {}, {}",
                self.set,
                quoted(&spell_digits(self.digits))
            ))
        })
    }
}

/// A word of nothing but figures, each with a minus before it or a bar over it if it is negative.
fn figures(word: &str) -> Option<Vec<i64>> {
    let (mut chars, mut figures) = (word.chars().peekable(), Vec::new());
    while chars.peek().is_some() {
        let minus = chars.next_if_eq(&'-').is_some();
        let figure = i64::from(chars.next()?.to_digit(10)?);
        let bar = chars.next_if(|c| BARS.contains(c)).is_some();
        figures.push(if minus != bar { -figure } else { figure });
    }
    Some(figures)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn respelled(text: &str, highest: i64) -> Result<String, String> {
        let ring = Ring::new(crate::algebra::Polynomial::from_integers(&[1, 0, 1]), None).unwrap();
        let digits: Vec<_> = (-2..=highest)
            .map(|n| ring.integer(n))
            .chain([Element::from_small(&[1, 1])])
            .collect();
        parse_numeral(text, &ring, &digits, "A")
            .map(|x| spell_numeral(&x, &digits))
            .map_err(|error| error.to_string())
    }

    #[test]
    fn every_spelling_of_a_number_reads_alike() {
        for text in [
            "1 -1 0 . 2",
            "1,-1,0.2",
            "1, −1, 0, •, 2",
            "[1, -1, 0 . 2]",
            "1-10.2",
            "11\u{304}0.2",
            "1,\n-1\n0.2\n",
        ] {
            assert_eq!(respelled(text, 2).unwrap(), "1 -1 0 . 2", "{text}");
        }
        for text in [
            "omega+1 -1",
            "omega + 1  -1",
            "(1 +omega) (-1)",
            "1 + omega, -1",
        ] {
            assert_eq!(respelled(text, 2).unwrap(), "omega+1 -1", "{text}");
        }
        assert_eq!(respelled("12", 12).unwrap(), "12");
        assert_eq!(respelled("01.", 9).unwrap(), "0 1");
    }

    #[test]
    fn what_is_unclear_is_refused_with_its_cause() {
        for (text, highest, cause) in [
            ("1 3 0", 2, "digit 2: `3` is not in A"),
            ("1013", 2, "digit 4: `3` is not in A"),
            ("1 12", 2, "`12` is not in A"),
            ("1 1-1", 2, "not one digit"),
            ("1 -1, 0", 2, "not one digit"),
            ("1i", 2, "not one digit"),
            ("-12", 2, "negative number"),
            ("121", 12, "10 is a digit"),
            ("11", 10, "10 is a digit"),
            ("1,,1", 2, "between two commas"),
            ("1.1.1", 2, "more than one"),
            (" . ", 2, "no digit"),
        ] {
            assert!(
                respelled(text, highest).unwrap_err().contains(cause),
                "{text}"
            );
        }
    }
}
