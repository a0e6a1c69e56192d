//! Tells whether a system is an earlier one in disguise.
//!
//! An adder for (β, A, B) gives one for (σβ, u·σA, u·σB), for any automorphism σ of the ring and any unit u. A real
//! ring has infinitely many units, so we do not list them: we scale a digit of least norm onto a fixed associate.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::{Element, Matrix, Modulus, Polynomial, Ring};
use crate::input::roots_in;
use crate::system::Base;

/// The most fingerprints kept for one size of one base. Past it, some equivalent systems are run again.
const MAX_REMEMBERED: usize = 1 << 21;

/// The automorphisms of a ring other than the identity, where its degree is low enough to find them.
pub fn automorphisms(ring: &Ring) -> Vec<Matrix> {
    let images = roots_in(ring, ring.polynomial())
        .unwrap_or_default()
        .into_iter()
        .filter(|root| *root != ring.omega());
    images
        .map(|root| {
            Matrix::from_columns(
                &(0..ring.degree())
                    .map(|k| ring.power(&root, k).big())
                    .collect::<Vec<_>>(),
            )
        })
        .collect()
}

/// The systems met so far for one base, its conjugates included.
pub struct Seen {
    /// Whether the base comes in several forms. If not, only an automorphism that fixes it can matter.
    has_conjugates: bool,
    rings: FxHashMap<Polynomial, RingFacts>,
    fingerprints: FxHashSet<u128>,
}

struct RingFacts {
    number: usize,
    ring: Arc<Ring>,
    automorphisms: Vec<Matrix>,
    /// One element of each class of associates met, with its norm.
    associates: Vec<(Element, BigInt)>,
    /// For a digit, multiplication by the unit that takes it to its class's element.
    units: FxHashMap<Element, Matrix>,
}

impl Seen {
    pub fn new(group: &[Base]) -> Self {
        let shares_ring = |k: usize| {
            group[..k]
                .iter()
                .any(|other| other.ring().polynomial() == group[k].ring().polynomial())
        };
        Self {
            has_conjugates: (1..group.len()).any(shares_ring),
            rings: Default::default(),
            fingerprints: Default::default(),
        }
    }

    /// Alphabets of different sizes are never alike.
    pub fn next_size(&mut self) {
        self.fingerprints.clear();
    }

    fn insert(&mut self, fingerprint: u128) -> bool {
        match self.fingerprints.len() {
            MAX_REMEMBERED => !self.fingerprints.contains(&fingerprint),
            _ => self.fingerprints.insert(fingerprint),
        }
    }

    /// Whether this very alphabet is new for this form of the base.
    pub fn is_new_alphabet(&mut self, base: &Base, alphabet: &[Element]) -> bool {
        let tags = [0, self.facts(base).number, base.ring().root_index()];
        self.insert(fingerprint(
            &tags,
            [vec![base.element().clone()], alphabet.to_vec(), Vec::new()],
        ))
    }

    /// Whether no system so far is equivalent to this one. `input` is empty for A+A.
    pub fn is_new_system(
        &mut self,
        base: &Base,
        alphabet: &[Element],
        input: &[Element],
        block: usize,
    ) -> bool {
        let in_ring = self
            .facts(base)
            .least_fingerprint(base.element(), alphabet, input, block);
        // Integer digits keep all carries within Z[β], so for them the ring makes no difference.
        let integers = |digits: &[Element], sign: i64| -> Option<Vec<Element>> {
            digits
                .iter()
                .map(|digit| {
                    Some(Element::from_small(&[digit
                        .as_integer()?
                        .checked_mul(sign)?]))
                })
                .collect()
        };
        let signed = |sign| {
            Some(fingerprint(
                &[1, block],
                [
                    Vec::new(),
                    integers(alphabet, sign)?,
                    integers(input, sign)?,
                ],
            ))
        };
        let in_any_ring = signed(1).min(signed(-1));
        [in_ring, in_any_ring]
            .into_iter()
            .flatten()
            .filter(|&fingerprint| !self.insert(fingerprint))
            .count()
            == 0
    }

    fn facts(&mut self, base: &Base) -> &mut RingFacts {
        let (ring, number) = (base.ring(), self.rings.len());
        let matter = self.has_conjugates || base.minimal_polynomial().degree() < ring.degree();
        self.rings
            .entry(ring.polynomial().clone())
            .or_insert_with(|| RingFacts {
                number,
                ring: ring.clone(),
                automorphisms: if matter {
                    automorphisms(ring)
                } else {
                    Vec::new()
                },
                associates: Vec::new(),
                units: FxHashMap::default(),
            })
    }
}

impl RingFacts {
    /// Floats only choose the digits to scale by. A wrong choice could miss an equivalence, but never make one up.
    fn least_fingerprint(
        &mut self,
        base: &Element,
        alphabet: &[Element],
        input: &[Element],
        block: usize,
    ) -> Option<u128> {
        let norm = |x: &Element| {
            self.ring
                .conjugates(x)
                .map(|z| z.norm_sqr())
                .product::<f64>()
        };
        let norms: Vec<(f64, &Element)> = alphabet
            .iter()
            .filter(|x| !x.is_zero())
            .map(|x| (norm(x), x))
            .collect();
        let least = norms
            .iter()
            .map(|(norm, _)| *norm)
            .fold(f64::INFINITY, f64::min);
        let mut fingerprints = Vec::new();
        for (_, pivot) in norms
            .into_iter()
            .filter(|(norm, _)| *norm <= least * (1.0 + 1e-6))
        {
            for k in 0..=self.automorphisms.len() {
                let image = |facts: &Self, x: &Element| {
                    facts
                        .automorphisms
                        .get(k)
                        .map_or_else(|| x.clone(), |s| s.apply(x))
                };
                let pivot = image(self, pivot);
                self.find_unit(&pivot)?;
                let unit = &self.units[&pivot];
                let scaled = |digits: &[Element]| {
                    digits.iter().map(|x| unit.apply(&image(self, x))).collect()
                };
                let sets = [vec![image(self, base)], scaled(alphabet), scaled(input)];
                fingerprints.push(fingerprint(&[2, self.number, block], sets));
            }
        }
        fingerprints.into_iter().min()
    }

    fn find_unit(&mut self, digit: &Element) -> Option<()> {
        if !self.units.contains_key(digit) {
            let modulus = Modulus::new(&self.ring, digit)?;
            let same_norm = self
                .associates
                .iter()
                .filter(|(_, norm)| norm == modulus.class_count());
            let exact = same_norm
                .map(|(x, _)| modulus.split(x))
                .find(|(class, _)| class.is_zero());
            if exact.is_none() {
                self.associates
                    .push((digit.clone(), modulus.class_count().clone()));
            }
            let unit = exact.map_or_else(|| self.ring.integer(1), |(_, quotient)| quotient);
            self.units
                .insert(digit.clone(), self.ring.multiplier(&unit));
        }
        Some(())
    }
}

fn fingerprint(tags: &[usize], sets: [Vec<Element>; 3]) -> u128 {
    let mut bytes = Vec::with_capacity(1024);
    bytes.extend(tags.iter().flat_map(|tag| tag.to_le_bytes()));
    for mut set in sets {
        set.sort_unstable();
        set.dedup();
        bytes.extend(set.len().to_le_bytes());
        for x in set {
            match x.small() {
                Some(coordinates) => coordinates
                    .iter()
                    .for_each(|c| bytes.extend_from_slice(&c.to_le_bytes())),
                None => bytes.extend(format!("{x};").bytes()),
            }
        }
    }
    blake3::hash(&bytes).as_bytes()[..16]
        .iter()
        .fold(0, |sum, &byte| sum << 8 | u128::from(byte))
}
