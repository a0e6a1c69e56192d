//! Exact values of digit strings, with none of the crate's code.

use num_bigint::BigInt;
use rand::Rng;
use serde_json::Value;

pub type Vector = Vec<i64>;

pub struct Numeration {
    ring: Vector,
    base: Vector,
    pub alphabet: Vec<Vector>,
}

/// Reads a digit such as `-2*omega+1`, in a ring of degree at most 2.
pub fn digit(text: &str, degree: usize) -> Vector {
    let mut coordinates = vec![0; degree];
    for term in text
        .replace(' ', "")
        .replace('-', "+-")
        .split('+')
        .filter(|term| !term.is_empty())
    {
        match term
            .strip_suffix("omega")
            .map(|factor| factor.trim_end_matches('*'))
        {
            None => coordinates[0] += term.parse::<i64>().unwrap(),
            Some("") => coordinates[1] += 1,
            Some("-") => coordinates[1] -= 1,
            Some(factor) => coordinates[1] += factor.parse::<i64>().unwrap(),
        }
    }
    coordinates
}

impl Numeration {
    /// The system before blocking.
    pub fn of(certificate: &Value) -> Self {
        let plain = certificate.get("unblocked").unwrap_or(certificate);
        let vector = |value: &Value| serde_json::from_value(value.clone()).unwrap();
        let alphabet = plain["alphabet"]
            .as_array()
            .unwrap()
            .iter()
            .map(vector)
            .collect();
        Self {
            ring: vector(&certificate["ring"]),
            base: vector(&plain["base"]),
            alphabet,
        }
    }

    /// Digits most significant first, and how many lie right of the point.
    pub fn read(&self, text: &str) -> (Vec<Vector>, usize) {
        let digits = text
            .split_whitespace()
            .filter(|word| *word != ".")
            .map(|word| digit(word, self.base.len()));
        (
            digits.collect(),
            text.split_once('.')
                .map_or(0, |(_, fraction)| fraction.split_whitespace().count()),
        )
    }

    pub fn random(&self, random: &mut impl Rng, whole: usize, fraction: usize) -> String {
        // Runs of one digit drive the carries to their extremes.
        let (mut words, mut current) = (Vec::new(), &self.alphabet[0]);
        for _ in 0..whole + fraction {
            if random.random_bool(0.7) {
                current = &self.alphabet[random.random_range(0..self.alphabet.len())];
            }
            words.push(current.get(1).map_or(current[0].to_string(), |c| {
                format!("{c}*omega{:+}", current[0])
            }));
        }
        words.insert(whole, ".".into());
        words.join(" ")
    }

    fn times_base(&self, x: &[BigInt]) -> Vec<BigInt> {
        let mut product = vec![BigInt::ZERO; x.len()];
        for factor in self.base.iter().rev() {
            let top = product.pop().unwrap();
            product.insert(0, BigInt::ZERO);
            (0..x.len()).for_each(|k| product[k] += factor * &x[k] - self.ring[k] * &top);
        }
        product
    }

    /// Whether `sum` is a string over the alphabet with the value of x + y.
    pub fn is_sum(&self, x: &str, y: &str, sum: &str) -> bool {
        let numbers = [(x, -1), (y, -1), (sum, 1)].map(|(text, sign)| (self.read(text), sign));
        let longest = numbers
            .iter()
            .map(|((digits, _), _)| digits.len() as i64)
            .max()
            .unwrap();
        let mut difference = vec![BigInt::ZERO; self.base.len()];
        for position in (-longest..longest).rev() {
            difference = self.times_base(&difference);
            for ((digits, fraction), sign) in &numbers {
                let index = (digits.len() - fraction) as i64 - 1 - position;
                let digit = usize::try_from(index)
                    .ok()
                    .and_then(|index| digits.get(index));
                difference
                    .iter_mut()
                    .zip(digit.into_iter().flatten())
                    .for_each(|(total, c)| *total += sign * c);
            }
        }
        difference.iter().all(|c| *c == BigInt::ZERO)
            && numbers[2]
                .0
                .0
                .iter()
                .all(|digit| self.alphabet.contains(digit))
    }
}
