//! Addition through a converter with few input digits (Remark 3.1 of Legerský and Svobodová).
//!
//! Call a digit d a step if A + d lies among the input digits. An operand whose digits are each a sum of n steps
//! can be added in n passes.

use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::{Element, Packing};
use crate::budget::{Meter, Stop};

/// The search for sums of steps gives up after this many partial sums.
const MAX_PARTIAL_SUMS: usize = 1 << 20;

/// Every digit of the alphabet as a shortest sum of steps.
#[derive(Clone, Debug)]
pub struct Passes {
    /// For each partial sum, the last step towards it.
    last_step: FxHashMap<Element, Element>,
    count: usize,
}

impl Passes {
    /// `None` where the steps do not reach every digit. Partial sums stay within twice the alphabet's largest
    /// coordinate.
    pub fn find(
        alphabet: &[Element],
        input: &[Element],
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let steps = steps(alphabet, input, meter)?;
        let mut last_step: FxHashMap<_, _> = steps
            .iter()
            .map(|&step| (step.clone(), step.clone()))
            .collect();
        let mut fresh: Vec<Element> = steps.iter().map(|&step| step.clone()).collect();
        let height = |x: &Element| x.big().iter().map(Signed::abs).max().unwrap_or_default();
        let (mut count, mut bound) = (1, None::<BigInt>);
        while !alphabet.iter().all(|digit| last_step.contains_key(digit)) {
            if fresh.is_empty() || last_step.len() > MAX_PARTIAL_SUMS {
                return Ok(None);
            }
            let bound = bound
                .get_or_insert_with(|| alphabet.iter().map(height).max().unwrap_or_default() * 2);
            for partial in std::mem::take(&mut fresh) {
                meter.tick(20 * steps.len())?;
                for &step in &steps {
                    let sum = &partial + step;
                    if !last_step.contains_key(&sum) && height(&sum) <= *bound {
                        last_step.insert(sum.clone(), step.clone());
                        fresh.push(sum);
                    }
                }
            }
            count += 1;
        }
        Ok(Some(Self { last_step, count }))
    }

    /// 1 where the input digits include A+A.
    pub fn count(&self) -> usize {
        self.count
    }

    /// At most `count()` non-zero steps whose sum is this digit of the alphabet.
    pub fn steps_of(&self, digit: &Element) -> Vec<Element> {
        let (mut rest, mut steps) = (digit.clone(), Vec::new());
        while let Some(step) = self.last_step.get(&rest).filter(|_| !rest.is_zero()) {
            rest = &rest - step;
            steps.push(step.clone());
        }
        steps
    }
}

fn steps<'a>(
    alphabet: &'a [Element],
    input: &[Element],
    meter: &mut Meter,
) -> Result<Vec<&'a Element>, Stop> {
    let packing = Packing::new(alphabet.first().map_or(1, Element::degree));
    let words: Vec<_> = alphabet.iter().map(|digit| packing.pack(digit)).collect();
    let input_words: FxHashSet<_> = input
        .iter()
        .filter_map(|digit| packing.pack(digit))
        .collect();
    let input: FxHashSet<_> = input.iter().collect();
    let mut steps = Vec::new();
    for (step, step_word) in alphabet.iter().zip(&words) {
        meter.tick(2 * alphabet.len())?;
        let stays_inside = |(digit, word): (&Element, &Option<u64>)| {
            word.zip(*step_word)
                .is_some_and(|(x, y)| input_words.contains(&x.wrapping_add(y)))
                || input.contains(&(digit + step))
        };
        if alphabet.iter().zip(&words).all(stays_inside) {
            steps.push(step);
        }
    }
    Ok(steps)
}
