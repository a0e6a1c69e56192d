//! One character too many in a valid spelling is never passed over.

use std::collections::BTreeSet;

use paradd::Description;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::samples::spellings;

/// Splits the text at a random place.
fn split<'a>(text: &'a str, random: &mut ChaCha8Rng) -> (&'a str, &'a str) {
    let starts = text.char_indices().map(|(at, _)| at);
    let places = Vec::from_iter(starts.chain([text.len()]));
    text.split_at(*places.choose(random).unwrap())
}

/// Whether `docs/systems.md` gives the character a meaning at this place.
fn is_documented(before: &str, stray: char, after: &str) -> bool {
    let is_latex = before.contains(['\\', '$']) || after.contains(['\\', '$']);
    let is_beside_equals = before.trim_end().ends_with('=') || after.trim_start().starts_with('=');
    let mut figures = before.rsplit(|c: char| !c.is_ascii_digit());
    let decimals = figures.next().unwrap();
    let starts_command = |c: char| c.is_alphabetic() || " ,;:!()[]\\".contains(c);
    match stray {
        '~' => is_latex,
        '!' => before.ends_with('\\'),
        '&' => is_beside_equals,
        '?' => !decimals.is_empty() && before.ends_with(&format!(".{decimals}")),
        '$' => before.ends_with('$') || after.starts_with('$'),
        '\\' => after.starts_with(starts_command) || before.ends_with('\\'),
        _ => false,
    }
}

#[test]
fn a_character_with_no_meaning_is_refused() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let valid = Vec::from_iter(spellings().filter(|spelling| spelling.expected.is_ok()));
    let strays = Vec::from_iter("'\"’`$&~\\?!@#%|<>′°§\u{ad}".chars());
    let mut taken = BTreeSet::new();
    for _ in 0..20_000 {
        let mut system = valid.choose(random).unwrap().system.clone();
        let key = match random.random_range(0..3) {
            0 if system.ring.is_some() => &mut system.ring,
            1 => &mut system.base,
            _ => &mut system.alphabet,
        };
        let (before, after) = split(key.as_deref().unwrap(), random);
        let stray = *strays.choose(random).unwrap();
        if is_documented(before, stray, after) {
            continue;
        }
        let damaged = format!("{before}{stray}{after}");
        *key = Some(damaged.clone());
        if system.job().is_ok() {
            taken.insert(damaged);
        }
    }
    assert!(taken.is_empty(), "{taken:#?}");
}

type Digits = BTreeSet<i64>;

/// The documented grammar for integers, written apart from the product's.
struct Grammar<'a>(&'a str);

impl Grammar<'_> {
    fn read(text: &str) -> Option<Digits> {
        let mut grammar = Grammar(text);
        let digits = grammar.list()?;
        grammar.eat(".");
        grammar.0.trim().is_empty().then_some(digits)
    }

    fn eat(&mut self, start: &str) -> bool {
        let rest = self.0.trim_start().strip_prefix(start);
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    fn list(&mut self) -> Option<Digits> {
        let mut digits = Digits::new();
        loop {
            let item = self.sum()?;
            if self.eat("..") || self.eat(",..") {
                self.eat(",");
                let (from, to) = (*item.last()?, *self.sum()?.last()?);
                digits.extend(from..=to);
                if item.len() == 2 {
                    digits.extend(-to..=-from);
                }
            } else {
                digits.extend(item);
            }
            // A list may end with a comma.
            if !self.eat(",") || self.0.is_empty() || self.0.starts_with(')') {
                return Some(digits);
            }
        }
    }

    fn sum(&mut self) -> Option<Digits> {
        let mut sum = self.product()?;
        while self.0.trim_start().starts_with(['+', '-', '±']) {
            sum = combine(&sum, &self.product()?, |x, y| x + y);
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<Digits> {
        let mut product = self.signed()?;
        while self.eat("*") || self.0.trim_start().starts_with('(') {
            product = combine(&product, &self.signed()?, |x, y| x * y);
        }
        Some(product)
    }

    fn signed(&mut self) -> Option<Digits> {
        let signs: [(&str, &[i64]); 4] =
            [("+-", &[1, -1]), ("±", &[1, -1]), ("+", &[1]), ("-", &[-1])];
        if let Some((_, factors)) = signs.into_iter().find(|(sign, _)| self.eat(sign)) {
            let factors = factors.iter().copied().collect();
            return Some(combine(&factors, &self.signed()?, |x, y| x * y));
        }
        let atom = self.atom()?;
        if self.eat("^") || self.eat("**") {
            return Some(combine(&atom, &self.signed()?, |x, y| x.pow(y as u32)));
        }
        Some(atom)
    }

    fn atom(&mut self) -> Option<Digits> {
        if self.eat("(") {
            return self.list().filter(|_| self.eat(")"));
        }
        let text = self.0.trim_start();
        self.0 = text.trim_start_matches(|c: char| c.is_ascii_digit());
        Some([text[..text.len() - self.0.len()].parse().ok()?].into())
    }
}

fn combine(these: &Digits, those: &Digits, with: fn(i64, i64) -> i64) -> Digits {
    let row = |&x| those.iter().map(move |&y| with(x, y));
    these.iter().flat_map(row).collect()
}

fn random_item(random: &mut ChaCha8Rng) -> String {
    let [x, y, z] = [(); 3].map(|()| random.random_range(1..13));
    match random.random_range(0..6) {
        0 => format!("-{x}"),
        1 => format!("±{x}"),
        2 => format!("{x}..{}", x + y),
        3 => format!("{x}*({y} - {z})"),
        4 => format!("{x} + {y}*{z}"),
        _ => x.to_string(),
    }
}

#[test]
fn a_character_of_the_grammar_is_refused_or_read_as_the_grammar_says() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let strays = Vec::from_iter("07+-±*^(), ".chars());
    let mut taken = 0;
    for _ in 0..5000 {
        let valid = format!("{}, 0, {}", random_item(random), random_item(random));
        let (before, after) = split(&valid, random);
        let damaged = format!("{before}{}{after}", strays.choose(random).unwrap());
        // These give decimals or negative powers, and this grammar has no fractions.
        if (before.ends_with('.') && after.starts_with('.')) || damaged.contains("^ -") {
            continue;
        }
        if let Ok(job) = Description::new("2", &damaged).job() {
            let read = Grammar::read(&job.description().alphabet.unwrap());
            assert_eq!(read, Grammar::read(&damaged), "{damaged}");
            taken += 1;
        }
    }
    assert!(taken > 1000, "only {taken} were taken");
}
