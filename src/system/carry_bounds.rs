//! What keeps a search's graph of carries finite where the base is no expanding algebraic integer.
//!
//! Only the carries on paths from 0 back to 0 matter, and two things hold for them.
//!
//! - Write the minimal polynomial as (x − β)·H. By Gauss's lemma, a common denominator of H's
//!   coefficients, times one of the digits, is a denominator of every such carry.
//! - The rest of the path gives a carry as Σ (z − w)·β^i over i ≥ 0. Under an embedding that takes
//!   β inside the unit circle, this series keeps the carry in a disc. Under the other embeddings
//!   each step divides by more than 1, so carries stay bounded by themselves.
//!
//! The discs are tighter than the exact box that the verifier of barriers uses, and are widened by
//! far more than floats can err. A fault here can lose a finding, but cannot make one pass.

use std::sync::Arc;

use num_bigint::BigInt;
use num_complex::Complex64;
use rustc_hash::FxHashSet;

use super::conversion::Conversion;
use crate::algebra::{Element, Ring, common_denominator};

/// The share of a number's length that is allowed for rounding, under every embedding.
const TOLERANCE: f64 = 1e-9;
/// Dividing by 1 − |β| magnifies errors, so each radius gets a wider margin.
const WIDENING: f64 = 1.0 + 1e-5;

#[derive(Clone)]
pub struct CarryBounds {
    ring: Arc<Ring>,
    denominator: BigInt,
    region: Region,
}

/// Where a carry may lie, once it is multiplied by the denominator.
#[derive(Clone)]
enum Region {
    /// For each embedding, a disc if it takes the base inside the unit circle.
    Discs(Vec<Option<Disc>>),
    Listed(FxHashSet<Element>),
}

#[derive(Clone, Copy)]
struct Disc {
    centre: Complex64,
    radius: f64,
}

impl CarryBounds {
    pub fn of(conversion: &Conversion) -> Self {
        let ring = &conversion.ring;
        let entering = conversion.entering();
        let digits = conversion.alphabet.iter().chain(&entering);
        let denominator = common_denominator(digits) * denominator_of_cofactor(conversion);

        let discs_around = |digits: &[Element]| {
            let scaled = Vec::from_iter(digits.iter().map(|digit| digit.times(&denominator)));
            Disc::around(&scaled, ring)
        };
        let written = discs_around(&conversion.alphabet);
        let read = discs_around(&entering);
        let mut discs = Vec::new();
        for (embedding, base) in ring.conjugates(&conversion.base).enumerate() {
            let (written, read) = (written[embedding], read[embedding]);
            discs.push((base.norm() < 1.0).then(|| Disc {
                centre: (written.centre - read.centre) / (1.0 - base),
                radius: WIDENING * (written.radius + read.radius) / (1.0 - base.norm()),
            }));
        }
        Self {
            ring: ring.clone(),
            denominator,
            region: Region::Discs(discs),
        }
    }

    /// Allows only these carries, which must lie within the present bounds.
    pub fn narrowed_to(&self, carries: &[Element]) -> Self {
        let scaled = carries.iter().map(|carry| carry.times(&self.denominator));
        Self {
            ring: self.ring.clone(),
            denominator: self.denominator.clone(),
            region: Region::Listed(scaled.collect()),
        }
    }

    /// Its product with any digit, and with any carry that matters, is whole.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// Whether a carry, multiplied by the denominator, is within the bounds.
    pub fn hold(&self, scaled_carry: &Element) -> bool {
        match &self.region {
            Region::Listed(carries) => carries.contains(scaled_carry),
            Region::Discs(discs) => {
                let tolerance = TOLERANCE * self.ring.beta_norm(scaled_carry);
                let is_outside = |(point, disc): (Complex64, &Option<Disc>)| {
                    disc.is_some_and(|disc| (point - disc.centre).norm() > disc.radius + tolerance)
                };
                let points = self.ring.conjugates(scaled_carry);
                !points.zip(discs).any(is_outside)
            }
        }
    }
}

/// Of the minimal polynomial over x − β, whose coefficients come from Horner's rule.
fn denominator_of_cofactor(conversion: &Conversion) -> BigInt {
    let ring = &conversion.ring;
    let times_base = ring.multiplier(&conversion.base);
    let minimal = ring.minimal_polynomial(&conversion.base);
    let mut coefficients = Vec::new();
    let mut value = ring.zero();
    for coefficient in minimal.coefficients().iter().rev() {
        value = &times_base.apply(&value) + &ring.integer(1).times(coefficient);
        coefficients.push(value.clone());
    }
    common_denominator(&coefficients)
}

impl Disc {
    /// For each embedding, a disc that holds the digits. Its centre is their mean.
    fn around(digits: &[Element], ring: &Ring) -> Vec<Self> {
        let sum = digits.iter().fold(ring.zero(), |sum, digit| &sum + digit);
        let at_mean = |total: Complex64| Self {
            centre: total / digits.len() as f64,
            radius: 0.0,
        };
        let mut discs: Vec<_> = ring.conjugates(&sum).map(at_mean).collect();
        for digit in digits {
            let tolerance = TOLERANCE * ring.beta_norm(digit);
            for (disc, point) in discs.iter_mut().zip(ring.conjugates(digit)) {
                disc.radius = disc.radius.max((point - disc.centre).norm() + tolerance);
            }
        }
        discs
    }
}
