//! Exact values of digit strings, with none of the crate's code.

use num_rational::Rational64;
use num_traits::Zero;
use rand::Rng;
use serde_json::Value;

/// Coordinates in 1 and ω, or in 1 alone. The samples have no ring of higher degree.
pub type Vector = Vec<Rational64>;

/// How often a random digit is drawn anew. Runs of one digit drive the carries to their extremes.
const CHANCE_OF_NEW_DIGIT: f64 = 0.7;

pub struct Numeration {
    /// The minimal polynomial of ω, from the constant term up.
    ring: Vector,
    base: Vector,
    alphabet: Vec<Vector>,
}

pub struct Number {
    /// Most significant first.
    pub digits: Vec<Vector>,
    /// How many digits lie right of the point.
    fraction: usize,
}

/// Reads a digit such as `-2*omega+1` or `3/2`.
pub fn read_digit(text: &str, degree: usize) -> Vector {
    let mut coordinates = vec![Rational64::ZERO; degree];
    let sum = text.replace([' ', '*'], "").replace('-', "+-");
    for term in sum.split('+').filter(|term| !term.is_empty()) {
        match term.strip_suffix("omega") {
            None => coordinates[0] += term.parse::<Rational64>().unwrap(),
            Some("") => coordinates[1] += 1,
            Some("-") => coordinates[1] -= 1,
            Some(factor) => coordinates[1] += factor.parse::<Rational64>().unwrap(),
        }
    }
    coordinates
}

fn spell_digit(digit: &[Rational64]) -> String {
    match digit {
        [rational] => rational.to_string(),
        [constant, factor] => format!("{factor}*omega{constant:+}"),
        _ => panic!("{digit:?} has too many coordinates"),
    }
}

fn read_vector(coordinates: &Value) -> Vector {
    let read = |number: &Value| number.to_string().trim_matches('"').parse().unwrap();
    coordinates.as_array().unwrap().iter().map(read).collect()
}

impl Numeration {
    /// The system before blocking.
    pub fn of(certificate: &Value) -> Self {
        let unblocked = certificate.get("unblocked").unwrap_or(certificate);
        Self {
            ring: read_vector(&certificate["ring"]),
            base: read_vector(&unblocked["base"]),
            alphabet: unblocked["alphabet"]
                .as_array()
                .unwrap()
                .iter()
                .map(read_vector)
                .collect(),
        }
    }

    fn degree(&self) -> usize {
        self.base.len()
    }

    /// Reads digits and a point that are separated by spaces.
    pub fn read(&self, text: &str) -> Number {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let words = whole.split_whitespace().chain(fraction.split_whitespace());
        Number {
            digits: words.map(|word| read_digit(word, self.degree())).collect(),
            fraction: fraction.split_whitespace().count(),
        }
    }

    /// A number with so many digits left and right of the point.
    pub fn random(&self, random: &mut impl Rng, whole: usize, fraction: usize) -> String {
        let mut words = Vec::new();
        let mut digit = &self.alphabet[0];
        for _ in 0..whole + fraction {
            if random.random_bool(CHANCE_OF_NEW_DIGIT) {
                digit = &self.alphabet[random.random_range(0..self.alphabet.len())];
            }
            words.push(spell_digit(digit));
        }
        words.insert(whole, ".".into());
        words.join(" ")
    }

    /// Whether `sum` is a string over the alphabet with the value of x + y.
    pub fn is_sum(&self, x: &str, y: &str, sum: &str) -> bool {
        let [x, y, sum] = [x, y, sum].map(|text| self.read(text));
        let longest = x.digits.len().max(y.digits.len()).max(sum.digits.len()) as i64;
        // Horner's rule on sum − x − y, which stays small while the sum is right. A wrong sum
        // may overflow, which fails a test too.
        let mut difference = vec![Rational64::ZERO; self.degree()];
        for position in (-longest..longest).rev() {
            difference = self.times_base(&difference);
            for (number, sign) in [(&sum, 1), (&x, -1), (&y, -1)] {
                let Some(digit) = number.digit_at(position) else {
                    continue;
                };
                for (total, coordinate) in difference.iter_mut().zip(digit) {
                    *total += coordinate * sign;
                }
            }
        }
        let has_the_value = difference.iter().all(Zero::is_zero);
        has_the_value && sum.digits.iter().all(|digit| self.alphabet.contains(digit))
    }

    /// Horner's rule on the coordinates of the base. Each step multiplies by ω, and reduces.
    fn times_base(&self, x: &[Rational64]) -> Vector {
        let mut product = vec![Rational64::ZERO; x.len()];
        for factor in self.base.iter().rev() {
            let overflow = product.pop().unwrap();
            product.insert(0, Rational64::ZERO);
            for (power, coordinate) in product.iter_mut().enumerate() {
                *coordinate += factor * x[power] - self.ring[power] * overflow;
            }
        }
        product
    }
}

impl Number {
    /// Position 0 is just left of the point.
    fn digit_at(&self, position: i64) -> Option<&Vector> {
        let whole = (self.digits.len() - self.fraction) as i64;
        let index = usize::try_from(whole - 1 - position).ok()?;
        self.digits.get(index)
    }
}
