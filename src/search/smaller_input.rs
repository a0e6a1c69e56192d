//! Smaller input alphabets, for addition in passes (Remark 3.1 of Legerský and Svobodová).
//!
//! A converter for A + D adds if every digit of A is a sum of members of D, and its search is far smaller.

use rustc_hash::FxHashSet;

use crate::algebra::{Element, sums};
use crate::budget::{Meter, Stop};
use crate::certificate::Passes;
use crate::system::{Conversion, MAX_INPUT_DIGITS};

/// The most digits that are tried as steps.
const MAX_STEPS: usize = 16;

/// The conversion from A + D for a small D, or `None` if that would save too little.
pub fn for_passes(conversion: &Conversion, meter: &mut Meter) -> Result<Option<Conversion>, Stop> {
    let alphabet = &conversion.alphabet;
    let mut by_norm: Vec<_> = alphabet
        .iter()
        .map(|digit| (conversion.ring.beta_norm(digit), digit))
        .collect();
    by_norm.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Take each digit that is not the sum of two shorter ones.
    let (mut steps, mut shorter) = (
        vec![conversion.ring.zero()],
        FxHashSet::<&Element>::default(),
    );
    for (_, digit) in by_norm.into_iter().filter(|(_, digit)| !digit.is_zero()) {
        meter.tick(10 * steps.len())?;
        if !steps.iter().any(|step| shorter.contains(&(digit - step))) {
            steps.push(digit.clone());
        }
        if steps.len() > MAX_STEPS {
            return Ok(None);
        }
        shorter.insert(digit);
    }
    let input = sums(alphabet, &steps, ("input digits", MAX_INPUT_DIGITS), meter)?;
    let is_worth_it = 10 * input.len() <= 9 * conversion.input.len()
        && Passes::find(alphabet, &input, meter)?.is_some();
    Ok(is_worth_it.then(|| Conversion {
        input,
        ..conversion.clone()
    }))
}
