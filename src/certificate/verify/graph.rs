//! The verifier's own graph of all carries reachable from 0, with those not yet ruled out.

use rustc_hash::FxHashMap;

use super::{VerifyError, require};
use crate::algebra::{Element, Modulus};
use crate::budget::{Meter, Stop};
use crate::system::{Conversion, MAX_CARRIES};

/// Carry 0 has index 0.
pub struct Graph {
    pub digits: usize,
    is_zero_digit: Vec<bool>,
    /// For each carry and digit, an index into `lists`.
    edges: Vec<u32>,
    lists: Vec<Vec<usize>>,
    pub alive: Vec<bool>,
}

impl Graph {
    pub fn new(conversion: &Conversion, meter: &mut Meter) -> Result<Self, VerifyError> {
        let modulus = Modulus::new(&conversion.ring, &conversion.base)
            .ok_or_else(|| VerifyError::Wrong("one cannot divide by the base".into()))?;
        let mut by_class = FxHashMap::<_, Vec<_>>::default();
        for (class, quotient) in conversion.alphabet.iter().map(|digit| modulus.split(digit)) {
            by_class.entry(class).or_default().push(quotient);
        }
        let (entering, degree) = (conversion.entering(), conversion.ring.degree());
        let mut carries = vec![conversion.ring.zero()];
        let mut numbers = FxHashMap::from_iter([(carries[0].clone(), 0)]);
        let (mut list_of_sum, mut lists, mut edges) =
            (FxHashMap::<Element, u32>::default(), Vec::new(), Vec::new());
        while let Some(carry) = carries.get(edges.len() / entering.len()).cloned() {
            if carries.len() >= MAX_CARRIES {
                return Err(Stop::Size {
                    what: "carries",
                    limit: MAX_CARRIES,
                }
                .into());
            }
            // Carries of a base that is not expanding grow without end.
            let size = if carry.small().is_some() {
                degree
            } else {
                carry.big().iter().map(|c| 8 + c.bits() as usize / 8).sum()
            };
            meter.reserve(6 * entering.len())?;
            for digit in &entering {
                meter.tick(2 * size)?;
                let sum = digit + &carry;
                if let Some(&list) = list_of_sum.get(&sum) {
                    edges.push(list);
                    continue;
                }
                let (class, quotient) = modulus.split(&sum);
                let partners = by_class.get(&class).map_or(&[][..], Vec::as_slice);
                meter.reserve(128 + 16 * size + 8 * partners.len())?;
                meter.tick(size * (degree + 4 * partners.len()))?;
                let number = |partner: &Element| {
                    *numbers
                        .entry(&quotient - partner)
                        .or_insert_with_key(|carry| {
                            carries.push(carry.clone());
                            carries.len() - 1
                        })
                };
                lists.push(partners.iter().map(number).collect());
                edges.push(lists.len() as u32 - 1);
                list_of_sum.insert(sum, lists.len() as u32 - 1);
            }
        }
        let is_zero_digit = entering.iter().map(Element::is_zero).collect();
        Ok(Self {
            digits: entering.len(),
            is_zero_digit,
            edges,
            lists,
            alive: vec![true; carries.len()],
        })
    }

    pub fn living(&self) -> impl Iterator<Item = usize> {
        (0..self.alive.len()).filter(|&carry| self.alive[carry])
    }

    /// The legal carries out that are still alive.
    pub fn next(&self, carry: usize, digit: usize) -> impl Iterator<Item = usize> {
        self.lists[self.edges[carry * self.digits + digit] as usize]
            .iter()
            .copied()
            .filter(|&q| self.alive[q])
    }

    /// The carries that can return to themselves after the word; for a word of zeros, at most the carry 0.
    pub fn settled(&self, word: &[u32], meter: &mut Meter) -> Result<Vec<usize>, VerifyError> {
        require(
            !word.is_empty() && word.iter().all(|&digit| (digit as usize) < self.digits),
            || "a word is empty, or names no input digit".into(),
        )?;
        let only_zeros = word.iter().all(|&digit| self.is_zero_digit[digit as usize]);
        let (mut settled, mut reached, mut following) = (Vec::new(), Vec::new(), Vec::new());
        for carry in self.living().filter(|&carry| carry == 0 || !only_zeros) {
            reached.clear();
            reached.push(carry);
            for &digit in word {
                following.clear();
                following.extend(reached.iter().flat_map(|&c| self.next(c, digit as usize)));
                meter.tick(4 + 4 * following.len())?;
                following.sort_unstable();
                following.dedup();
                std::mem::swap(&mut reached, &mut following);
            }
            settled.extend(reached.contains(&carry).then_some(carry));
        }
        Ok(settled)
    }

    /// For each carry, whether it can reach one of `targets` at the end of a word, from every place in the word.
    pub fn basin(
        &self,
        word: &[u32],
        targets: &[usize],
        meter: &mut Meter,
    ) -> Result<Vec<bool>, Stop> {
        meter.scope(|meter| {
            meter.reserve(word.len().saturating_mul(self.alive.len()))?;
            let mut good = vec![vec![false; self.alive.len()]; word.len()];
            targets.iter().for_each(|&carry| good[0][carry] = true);
            let mut growing = true;
            while std::mem::take(&mut growing) {
                for (place, &digit) in word.iter().enumerate().rev() {
                    meter.tick(2 * self.alive.len())?;
                    for carry in self.living() {
                        let following = &good[(place + 1) % word.len()];
                        if !good[place][carry]
                            && self.next(carry, digit as usize).any(|q| following[q])
                        {
                            good[place][carry] = true;
                            growing = true;
                        }
                    }
                }
            }
            Ok((0..self.alive.len())
                .map(|carry| good.iter().all(|place| place[carry]))
                .collect())
        })
    }
}
