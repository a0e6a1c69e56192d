//! What large numbers cost, in the meter's steps and in bytes. These are rough estimates.

use num_bigint::BigInt;

use crate::algebra::{Element, Ring};

/// Allocating makes even the shortest big integer this many times slower than a machine integer.
const SLOWNESS_OF_ALLOCATING: usize = 8;

/// A product of big integers makes several lists, which take about this long.
const STEPS_TO_ALLOCATE: usize = 100;

/// How many times longer it takes to add elements like the largest of these than small ones.
pub fn slowness<'a>(elements: impl IntoIterator<Item = &'a Element>) -> usize {
    let large = elements.into_iter().filter(|x| x.small().is_none());
    large.map(slowness_of_large).fold(1, usize::max)
}

/// Reducing a fraction takes a step for each bit and each word of its denominator.
fn slowness_of_large(x: &Element) -> usize {
    let denominator_bits = x.denominator().bits();
    let reducing = denominator_bits as usize * words(denominator_bits);
    x.degree() * (SLOWNESS_OF_ALLOCATING + words(x.bits())) + reducing
}

/// The machine words in an entry of the matrix that multiplies by x, at most.
pub fn matrix_words(ring: &Ring, x: &Element) -> usize {
    let coefficients = ring.polynomial().coefficients().iter();
    let ring_bits = coefficients.map(|c| c.bits()).fold(0, u64::max);
    words(x.bits() + ring_bits * (ring.degree() as u64 - 1))
}

/// The steps that it takes to multiply x by the factor.
pub fn product_steps(ring: &Ring, factor: &Element, x: &Element) -> usize {
    let per_entry = 1 + matrix_words(ring, factor) * words(x.bits());
    let allocating = match slowness([factor, x]) {
        1 => 0,
        slowness => STEPS_TO_ALLOCATE + slowness,
    };
    ring.degree().pow(2) * per_entry + allocating
}

/// The memory that a copy of x takes.
pub fn element_bytes(x: &Element) -> usize {
    let coordinate_bytes = match x.small() {
        Some(_) => size_of::<i64>(),
        None => size_of::<BigInt>() + size_of::<u64>() * words(x.bits()),
    };
    size_of::<Element>() + x.degree() * coordinate_bytes
}

fn words(bits: u64) -> usize {
    1 + bits as usize / 64
}
