//! The paper's Algorithms 1 to 4, written as plainly as possible and with none of the crate's code: vectors,
//! trial division and a table of windows. Tests compare the automaton with it, and benchmarks time it.

use std::collections::{BTreeMap, BTreeSet};

use num_complex::Complex64;

pub type Vector = Vec<i64>;
pub type Set = BTreeSet<Vector>;

pub struct Oracle {
    /// The ring's polynomial, from the constant term up.
    pub ring: Vector,
    pub omega: Complex64,
    pub roots: Vec<Complex64>,
    pub base: Vector,
    pub alphabet: Vec<Vector>,
    pub input: Vec<Vector>,
}

/// Q[window] for each window, most significant digit first. A window that has settled is not extended.
pub struct Table {
    pub sets: BTreeMap<Vec<usize>, Set>,
    pub open: Vec<Vec<usize>>,
}

impl Table {
    pub fn new(carries: Set) -> Self {
        Self {
            sets: BTreeMap::from([(Vec::new(), carries)]),
            open: vec![Vec::new()],
        }
    }

    pub fn get(&self, window: &[usize]) -> &Set {
        self.sets
            .get(window)
            .unwrap_or_else(|| self.get(&window[..window.len() - 1]))
    }
}

fn determinant(columns: &[Vector]) -> i64 {
    let minor = |skipped: usize| -> Vec<Vector> {
        columns
            .iter()
            .enumerate()
            .filter(|&(i, _)| i != skipped)
            .map(|(_, column)| column[1..].to_vec())
            .collect()
    };
    let term = |i: usize| (-1i64).pow(i as u32) * columns[i][0] * determinant(&minor(i));
    if columns.is_empty() {
        1
    } else {
        (0..columns.len()).map(term).sum()
    }
}

fn at(x: &Vector, root: Complex64) -> Complex64 {
    x.iter()
        .rev()
        .fold(Complex64::default(), |value, &c| value * root + c as f64)
}

fn least<'a>(pool: &[&'a Vector], size: impl Fn(&Vector) -> f64) -> Vec<&'a Vector> {
    let smallest = pool.iter().map(|x| size(x)).fold(f64::INFINITY, f64::min);
    pool.iter()
        .copied()
        .filter(|x| size(x) <= smallest + 1e-9)
        .collect()
}

impl Oracle {
    /// x/β by Cramer's rule, if it lies in the ring.
    fn divided(&self, x: &Vector) -> Option<Vector> {
        let mut columns = vec![self.base.clone()];
        for i in 1..x.len() {
            let (last, top) = (&columns[i - 1], columns[i - 1][x.len() - 1]);
            columns.push(
                (0..x.len())
                    .map(|k| if k == 0 { 0 } else { last[k - 1] } - top * self.ring[k])
                    .collect(),
            );
        }
        let norm = determinant(&columns);
        let coordinate = |i: usize| {
            let mut replaced = columns.clone();
            replaced[i] = x.clone();
            Some(determinant(&replaced))
                .filter(|value| value % norm == 0)
                .map(|value| value / norm)
        };
        (0..x.len()).map(coordinate).collect()
    }

    fn candidates(&self, digit: &Vector, carry: &Vector) -> Set {
        let difference = |a: &Vector| (0..a.len()).map(|i| digit[i] + carry[i] - a[i]).collect();
        self.alphabet
            .iter()
            .filter_map(|a| self.divided(&difference(a)))
            .collect()
    }

    fn norm(&self, x: &Vector) -> f64 {
        self.roots
            .iter()
            .map(|&root| at(x, root).norm_sqr())
            .sum::<f64>()
            .sqrt()
    }

    /// `method` is the letter of 1a to 1e. `None` if the alphabet lacks a class.
    pub fn phase1(&self, method: char) -> Option<Set> {
        let mut carries = Set::from([vec![0; self.base.len()]]);
        loop {
            let lists: Vec<_> = self
                .input
                .iter()
                .flat_map(|w| carries.iter().map(|c| self.candidates(w, c)))
                .collect();
            if lists.iter().any(Set::is_empty) {
                return None;
            }
            let before = carries.len();
            if "abd".contains(method) {
                carries.extend(
                    lists
                        .iter()
                        .filter(|list| list.len() == 1)
                        .flatten()
                        .cloned(),
                );
            }
            let unmet: Vec<_> = lists
                .iter()
                .filter(|list| list.is_disjoint(&carries))
                .collect();
            for list in unmet {
                let size = |x: &Vector| match method {
                    'a' => 0.0,
                    'b' | 'c' => at(x, self.omega).norm(),
                    _ => self.norm(x),
                };
                carries.extend(least(&Vec::from_iter(list), size).into_iter().cloned());
            }
            if carries.len() == before {
                return Some(carries);
            }
        }
    }

    fn cover(&self, method: char, digit: &Vector, within: &Set, incoming: &Set) -> Set {
        let mut lists: Vec<Set> = incoming
            .iter()
            .map(|carry| &self.candidates(digit, carry) & within)
            .collect();
        let mut taken: Set = lists
            .iter()
            .filter(|list| list.len() == 1)
            .flatten()
            .cloned()
            .collect();
        let centroid = |xs: &[&Vector]| {
            xs.iter().map(|x| at(x, self.omega)).sum::<Complex64>() / xs.len().max(1) as f64
        };
        loop {
            lists.retain(|list| list.is_disjoint(&taken));
            let Some(shortest) = lists.iter().map(Set::len).min() else {
                break;
            };
            let all: Vec<_> = lists.iter().flatten().collect();
            let pool = match method {
                'a' => all.clone(),
                'e' => least(&all, |x| {
                    -(lists.iter().filter(|list| list.contains(x)).count() as f64)
                }),
                _ => lists
                    .iter()
                    .filter(|list| list.len() == shortest)
                    .flatten()
                    .collect(),
            };
            let centre = match method {
                'a' => centroid(&all),
                'b' | 'e' => centroid(&Vec::from_iter(&taken)),
                _ => Complex64::default(),
            };
            let size = |x: &Vector| {
                if method == 'd' {
                    self.norm(x)
                } else {
                    (at(x, self.omega) - centre).norm()
                }
            };
            taken.extend(least(&pool, size).into_iter().min().cloned());
        }
        if taken == *within {
            taken
        } else {
            self.cover(method, digit, &taken, incoming)
        }
    }

    /// Makes every open window one digit longer, and returns how many of the new ones settle.
    pub fn extend(&self, method: char, table: &mut Table) -> usize {
        let mut settled = 0;
        for stem in std::mem::take(&mut table.open) {
            for digit in 0..self.input.len() {
                let window = [&stem[..], &[digit]].concat();
                let set = self.cover(
                    method,
                    &self.input[window[0]],
                    table.get(&stem),
                    table.get(&window[1..]),
                );
                if set.len() == 1 {
                    settled += 1
                } else {
                    table.open.push(window.clone())
                }
                table.sets.insert(window, set);
            }
        }
        settled
    }
}
