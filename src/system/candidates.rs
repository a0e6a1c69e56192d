//! `next(w, c)`, the legal carries out, found through residue classes and kept as indices.

use rustc_hash::FxHashMap;

use super::{CarryTable, Conversion, MAX_CARRIES};
use crate::algebra::{Element, Modulus, Packing};
use crate::budget::{Meter, Stop};

/// Indexes an element that has appeared as a legal carry. The carry 0 has index 0.
pub type CandidateId = u32;
/// Indexes a value of w + c, which decides the list of legal carries.
pub type SumId = u32;

const NOT_EXPANDED: usize = usize::MAX;

/// The part of the carry graph that has been asked for so far. All searches on one system share it.
#[derive(Clone)]
pub struct Candidates {
    modulus: Option<Modulus>,
    /// For each class modulo the base, the quotients of the alphabet's digits in it.
    quotients: FxHashMap<Element, Vec<Element>>,
    packing: Packing,
    entering: Vec<(Element, Option<u64>)>,
    zero_digit: usize,
    elements: Vec<Element>,
    ids: FxHashMap<Element, CandidateId>,
    packed_sums: FxHashMap<u64, SumId>,
    large_sums: FxHashMap<Element, SumId>,
    list_ends: Vec<u32>,
    lists: Vec<CandidateId>,
    row_starts: Vec<usize>,
    rows: Vec<SumId>,
}

impl Candidates {
    pub fn new(conversion: &Conversion) -> Self {
        let modulus = Modulus::new(&conversion.ring, &conversion.base);
        let mut quotients = FxHashMap::<_, Vec<_>>::default();
        for (class, quotient) in conversion
            .alphabet
            .iter()
            .filter_map(|digit| Some(modulus.as_ref()?.split(digit)))
        {
            quotients.entry(class).or_default().push(quotient);
        }
        let packing = Packing::new(conversion.ring.degree());
        let with_word = |digit: Element| {
            let word = packing.pack(&digit);
            (digit, word)
        };
        let zero = conversion.ring.zero();
        Self {
            modulus,
            quotients,
            packing,
            entering: conversion.entering().into_iter().map(with_word).collect(),
            zero_digit: conversion.zero_digit(),
            ids: FxHashMap::from_iter([(zero.clone(), 0)]),
            elements: vec![zero],
            packed_sums: FxHashMap::with_capacity_and_hasher(
                2 * conversion.input.len(),
                Default::default(),
            ),
            large_sums: FxHashMap::default(),
            list_ends: vec![0],
            lists: Vec::new(),
            row_starts: vec![NOT_EXPANDED],
            rows: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.elements.len()
    }

    pub fn element(&self, candidate: CandidateId) -> &Element {
        &self.elements[candidate as usize]
    }

    pub fn sum_count(&self) -> usize {
        self.list_ends.len() - 1
    }

    /// The value w + c for the input digit with this index.
    pub fn sum_of(&self, digit: usize, carry: CandidateId) -> Element {
        &self.entering[digit].0 + self.element(carry)
    }

    pub fn list(&self, sum: SumId) -> &[CandidateId] {
        &self.lists
            [self.list_ends[sum as usize] as usize..self.list_ends[sum as usize + 1] as usize]
    }

    /// The sum for each input digit, after this carry was expanded.
    pub fn row(&self, carry: CandidateId) -> &[SumId] {
        &self.rows[self.row_starts[carry as usize]..][..self.entering.len()]
    }

    /// Works out the legal carries out for this carry in and every input digit.
    pub fn expand(&mut self, carry: CandidateId, meter: &mut Meter) -> Result<(), Stop> {
        if self.row_starts[carry as usize] != NOT_EXPANDED {
            return Ok(());
        }
        // Twice the row, since the vector doubles as it grows.
        meter.reserve(8 * self.entering.len())?;
        meter.tick(self.entering.len())?;
        let start = self.rows.len();
        let carry_word = self.packing.pack(self.element(carry));
        for digit in 0..self.entering.len() {
            let sum = match carry_word
                .zip(self.entering[digit].1)
                .map(|(c, w)| c.wrapping_add(w))
            {
                Some(word) => match self.packed_sums.get(&word) {
                    Some(&sum) => sum,
                    None => {
                        let sum = self.add_list(&self.sum_of(digit, carry), meter)?;
                        self.packed_sums.insert(word, sum);
                        sum
                    }
                },
                None => self.large_sum(self.sum_of(digit, carry), meter)?,
            };
            self.rows.push(sum);
        }
        self.row_starts[carry as usize] = start;
        Ok(())
    }

    fn large_sum(&mut self, value: Element, meter: &mut Meter) -> Result<SumId, Stop> {
        meter.tick(10 * value.degree())?;
        if let Some(&sum) = self.large_sums.get(&value) {
            return Ok(sum);
        }
        meter.reserve(100 + 16 * value.degree())?;
        let sum = self.add_list(&value, meter)?;
        self.large_sums.insert(value, sum);
        Ok(sum)
    }

    fn add_list(&mut self, value: &Element, meter: &mut Meter) -> Result<SumId, Stop> {
        let split = self.modulus.as_ref().map(|modulus| modulus.split(value));
        let partners = split
            .as_ref()
            .and_then(|(class, quotient)| Some((quotient, self.quotients.get(class)?)));
        let length = partners.map_or(0, |(_, partners)| partners.len());
        meter.reserve(48 + 8 * length)?;
        meter.tick(value.degree() * (value.degree() + 4 * length + 4))?;
        if self.elements.len() + length > 8 * MAX_CARRIES
            || self.lists.len() + length > u32::MAX as usize
        {
            return Err(Stop::Size {
                what: "carries",
                limit: MAX_CARRIES,
            });
        }
        if let Some((quotient, partners)) = partners {
            for partner in partners {
                let id = self
                    .ids
                    .entry(quotient - partner)
                    .or_insert_with_key(|element| {
                        self.elements.push(element.clone());
                        self.row_starts.push(NOT_EXPANDED);
                        self.elements.len() as CandidateId - 1
                    });
                self.lists.push(*id);
            }
        }
        self.list_ends.push(self.lists.len() as u32);
        Ok(self.sum_count() as SumId - 1)
    }

    /// The table for Q*, the closure of {0} under `next`. Every parallel algorithm draws its carries from it.
    pub fn closure(&mut self, meter: &mut Meter) -> Result<CarryTable, Stop> {
        let mut expanded = 0;
        while expanded < self.count() {
            if self.count() >= MAX_CARRIES {
                return Err(Stop::Size {
                    what: "carries",
                    limit: MAX_CARRIES,
                });
            }
            self.expand(expanded as CandidateId, meter)?;
            expanded += 1;
        }
        self.table((0..expanded as CandidateId).collect(), meter)
    }

    /// The table for a set of expanded carries that includes 0.
    pub fn table(
        &self,
        mut carries: Vec<CandidateId>,
        meter: &mut Meter,
    ) -> Result<CarryTable, Stop> {
        carries.sort_unstable_by_key(|&carry| self.element(carry));
        let mut renumbered = vec![None; self.count()];
        for (index, &carry) in carries.iter().enumerate() {
            renumbered[carry as usize] = Some(index as u32);
        }
        let elements = carries
            .iter()
            .map(|&carry| self.element(carry).clone())
            .collect();
        let lists = (0..self.sum_count() as SumId).map(|sum| {
            self.list(sum)
                .iter()
                .filter_map(|&q| renumbered[q as usize])
        });
        let rows: Vec<_> = carries.iter().map(|&carry| self.row(carry)).collect();
        CarryTable::new(elements, self.zero_digit, &rows, lists, meter)
    }
}
