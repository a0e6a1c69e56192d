//! Tells whether a system is equivalent to an earlier one.
//!
//! An adder for (β, A, B) gives one for (σβ, u·σA, u·σB), for any automorphism σ of the ring and
//! any unit u: apply σ to its digits and carries, and multiply them by u. That holds for fractions
//! too, and keeps the anticipation. So each system gets a fingerprint that is the same for all its
//! images, and only the first with that fingerprint runs.
//!
//! A real ring has infinitely many units, so the images cannot be listed. But units and
//! automorphisms keep the size of a digit's norm, and so map the nonzero digits of least norm to
//! those of the image. For each such digit and each σ, we scale the image of the system by the one
//! unit that takes the digit's image to a fixed associate. Equivalent systems give the same finite
//! set of scaled systems, and the least of their hashes is the fingerprint.
//!
//! Equal fingerprints mean equal scaled systems, so no equivalence is ever made up. One that is
//! missed costs only a repeated search.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::{Element, Matrix, Modulus, Polynomial, Ring};
use crate::input::roots_in;
use crate::system::Base;

/// The most fingerprints kept for one size of one base, which take some tens of megabytes. Past it,
/// some equivalent systems are run again.
const MAX_REMEMBERED: usize = 1 << 21;
/// Raising it would take jobs out of specifications that have been run.
const MAX_DEGREE_WITH_AUTOMORPHISMS: usize = 6;
/// Norms are compared as floats, and count as equal up to this ratio.
const SAME_NORM: f64 = 1.0 + 1e-6;
/// Room for the bytes of a usual system, so that hashing one allocates once.
const USUAL_BYTES: usize = 1024;

/// The automorphisms of a ring other than the identity. Where finding them is past a limit there
/// are none, and systems that they would show to be equivalent are all run.
pub fn automorphisms(ring: &Ring) -> Vec<Matrix> {
    if ring.degree() > MAX_DEGREE_WITH_AUTOMORPHISMS {
        return Vec::new();
    }
    let Ok(mut images_of_omega) = roots_in(ring, ring.polynomial()) else {
        return Vec::new();
    };
    images_of_omega.retain(|image| *image != ring.omega());
    let matrix = |image: &Element| {
        let powers = (0..ring.degree()).map(|k| ring.power(image, k).big());
        Matrix::from_columns(&powers.collect::<Vec<_>>())
    };
    images_of_omega.iter().map(matrix).collect()
}

/// The systems met so far for one base, its conjugates included.
pub struct Seen {
    /// Whether the base comes in several forms in one ring. If not, only an automorphism that fixes
    /// it can matter.
    has_conjugates: bool,
    rings: FxHashMap<Polynomial, RingSymmetries>,
    fingerprints: FxHashSet<u128>,
}

impl Seen {
    pub fn new(group: &[Base]) -> Self {
        let polynomials = group.iter().map(|base| base.ring().polynomial());
        let distinct_rings: FxHashSet<_> = polynomials.collect();
        Self {
            has_conjugates: distinct_rings.len() < group.len(),
            rings: FxHashMap::default(),
            fingerprints: FxHashSet::default(),
        }
    }

    /// Alphabets of different sizes are never alike.
    pub fn next_size(&mut self) {
        self.fingerprints.clear();
    }

    /// Whether this very alphabet is new for this form of the base.
    pub fn is_new_alphabet(&mut self, base: &Base, alphabet: &[Element]) -> bool {
        let subject = Fingerprinted::Alphabet {
            ring: self.symmetries(base).number,
            root: base.ring().root_index(),
        };
        self.insert(subject.fingerprint([vec![base.element().clone()], alphabet.to_vec()]))
    }

    /// Whether no system so far is equivalent to this one. `input` is empty for A+A.
    pub fn is_new_system(
        &mut self,
        base: &Base,
        alphabet: &[Element],
        input: &[Element],
        block: usize,
    ) -> bool {
        let digits = SystemDigits {
            alphabet,
            input,
            block,
        };
        let in_ring = self.symmetries(base).fingerprint(base.element(), digits);
        let in_any_ring = integer_fingerprint(digits);
        // Both are remembered, even if the first is known.
        let mut is_new = true;
        for fingerprint in [in_ring, in_any_ring].into_iter().flatten() {
            is_new &= self.insert(fingerprint);
        }
        is_new
    }

    /// Whether the fingerprint is new.
    fn insert(&mut self, fingerprint: u128) -> bool {
        if self.fingerprints.len() == MAX_REMEMBERED {
            return !self.fingerprints.contains(&fingerprint);
        }
        self.fingerprints.insert(fingerprint)
    }

    fn symmetries(&mut self, base: &Base) -> &mut RingSymmetries {
        let ring = base.ring();
        let number = self.rings.len();
        // Only the identity fixes a base of the ring's full degree.
        let may_be_fixed = base.minimal_polynomial().degree() < ring.degree();
        let needs_automorphisms = self.has_conjugates || may_be_fixed;
        let entry = self.rings.entry(ring.polynomial().clone());
        entry.or_insert_with(|| RingSymmetries::new(ring, number, needs_automorphisms))
    }
}

/// What an equivalence acts on, besides the base.
#[derive(Clone, Copy)]
struct SystemDigits<'a> {
    alphabet: &'a [Element],
    input: &'a [Element],
    block: usize,
}

/// The fingerprint up to sign, if all digits are integers. They keep all carries within Z[β], so
/// for them the ring makes no difference.
fn integer_fingerprint(digits: SystemDigits) -> Option<u128> {
    let subject = Fingerprinted::IntegerSystem {
        block: digits.block,
    };
    let with_sign = |sign| {
        let alphabet = integers_times(digits.alphabet, sign)?;
        let input = integers_times(digits.input, sign)?;
        Some(subject.fingerprint([alphabet, input]))
    };
    Some(with_sign(1)?.min(with_sign(-1)?))
}

/// The products as elements of Z, if they are all machine integers.
fn integers_times(digits: &[Element], sign: i64) -> Option<Vec<Element>> {
    let product = |digit: &Element| {
        let n = digit.as_integer()?.checked_mul(sign)?;
        Some(Element::integer(n, 1))
    };
    digits.iter().map(product).collect()
}

struct RingSymmetries {
    /// Tells this ring from the others of the base.
    number: usize,
    /// `None` stands for the identity.
    automorphisms: Vec<Option<Matrix>>,
    associates: Associates,
}

impl RingSymmetries {
    fn new(ring: &Arc<Ring>, number: usize, needs_automorphisms: bool) -> Self {
        let mut maps = Vec::new();
        if needs_automorphisms {
            maps.extend(automorphisms(ring).into_iter().map(Some));
        }
        maps.push(None);
        Self {
            number,
            automorphisms: maps,
            associates: Associates {
                ring: ring.clone(),
                chosen: Vec::new(),
                units: FxHashMap::default(),
            },
        }
    }

    /// `None` if there is no digit to scale by.
    fn fingerprint(&mut self, base: &Element, digits: SystemDigits) -> Option<u128> {
        let subject = Fingerprinted::System {
            ring: self.number,
            block: digits.block,
        };
        let mut fingerprints = Vec::new();
        for digit in digits_of_least_norm(&self.associates.ring, digits.alphabet) {
            for automorphism in &self.automorphisms {
                let image = |x: &Element| match automorphism {
                    Some(matrix) => matrix.apply(x),
                    None => x.clone(),
                };
                let times_unit = self.associates.unit_for(image(digit));
                let scaled = |x: &Element| times_unit.apply(&image(x));
                let alphabet = digits.alphabet.iter().map(scaled).collect();
                let input = digits.input.iter().map(scaled).collect();
                fingerprints.push(subject.fingerprint([vec![image(base)], alphabet, input]));
            }
        }
        fingerprints.into_iter().min()
    }
}

/// Floats are enough to choose them, since a wrong choice can only miss an equivalence.
fn digits_of_least_norm<'a>(ring: &Ring, alphabet: &'a [Element]) -> Vec<&'a Element> {
    let squared_norm = |x| ring.conjugates(x).map(|z| z.norm_sqr()).product::<f64>();
    let nonzero = alphabet.iter().filter(|x| !x.is_zero());
    let mut digits: Vec<(f64, &Element)> = nonzero.map(|x| (squared_norm(x), x)).collect();
    let norms = digits.iter().map(|(norm, _)| *norm);
    let least = norms.fold(f64::INFINITY, f64::min);
    digits.retain(|(norm, _)| *norm <= least * SAME_NORM);
    digits.into_iter().map(|(_, digit)| digit).collect()
}

/// Elements are associates if they differ by a unit. Of each class of them, the first that is met
/// is chosen.
struct Associates {
    ring: Arc<Ring>,
    /// Each with its norm.
    chosen: Vec<(Element, BigInt)>,
    /// The answers of `unit_for` so far.
    units: FxHashMap<Element, Matrix>,
}

impl Associates {
    /// Multiplication by the unit that takes a nonzero digit to its chosen associate. Units keep
    /// denominators, so a fraction goes by its numerator.
    fn unit_for(&mut self, mut digit: Element) -> &Matrix {
        if !digit.is_whole() {
            digit = Element::from_big(digit.numerators());
        }
        self.units.entry(digit).or_insert_with_key(|digit| {
            let modulus = Modulus::new(&self.ring, digit).expect("the ring is a domain");
            // A multiple of the digit that has the same norm is an associate of it.
            for (chosen, norm) in &self.chosen {
                if norm == modulus.class_count()
                    && let (class, quotient) = modulus.split(chosen)
                    && class.is_zero()
                {
                    return self.ring.multiplier(&quotient);
                }
            }
            let norm = modulus.class_count().clone();
            self.chosen.push((digit.clone(), norm));
            self.ring.multiplier(&self.ring.integer(1))
        })
    }
}

/// What a fingerprint is of. It is hashed too, so that all kinds can share one set.
#[derive(Clone, Copy)]
enum Fingerprinted {
    Alphabet { ring: usize, root: usize },
    IntegerSystem { block: usize },
    System { ring: usize, block: usize },
}

impl Fingerprinted {
    fn fingerprint<const N: usize>(self, sets: [Vec<Element>; N]) -> u128 {
        let tags = match self {
            Self::Alphabet { ring, root } => [0, ring, root],
            Self::IntegerSystem { block } => [1, 0, block],
            Self::System { ring, block } => [2, ring, block],
        };
        let mut bytes = Vec::with_capacity(USUAL_BYTES);
        bytes.extend(tags.iter().flat_map(|tag| tag.to_le_bytes()));
        for mut set in sets {
            set.sort_unstable();
            set.dedup();
            bytes.extend(set.len().to_le_bytes());
            for element in set {
                element.append_bytes(&mut bytes);
            }
        }
        let hash = blake3::hash(&bytes);
        let start = hash.as_bytes().first_chunk();
        u128::from_le_bytes(*start.expect("a hash has 32 bytes"))
    }
}
