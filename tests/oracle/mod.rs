//! The paper's Algorithms 1 to 4, written as plainly as possible and with none of the crate's code:
//! vectors, trial division and a table of windows. Tests compare the automaton with it, and
//! benchmarks time it.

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

/// Q[window] for each window, most significant digit first. A settled window is not extended.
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

    /// A window that is not in the table begins with one that has settled.
    pub fn get(&self, window: &[usize]) -> &Set {
        match self.sets.get(window) {
            Some(set) => set,
            None => self.get(&window[..window.len() - 1]),
        }
    }
}

/// By expansion along the first row.
fn determinant(columns: &[Vector]) -> i64 {
    if columns.is_empty() {
        return 1;
    }
    let mut sum = 0;
    for (i, column) in columns.iter().enumerate() {
        let others = columns[..i].iter().chain(&columns[i + 1..]);
        let minor: Vec<Vector> = others.map(|other| other[1..].to_vec()).collect();
        let sign = if i % 2 == 0 { 1 } else { -1 };
        sum += sign * column[0] * determinant(&minor);
    }
    sum
}

fn value_at(x: &Vector, root: Complex64) -> Complex64 {
    let mut value = Complex64::ZERO;
    for &coordinate in x.iter().rev() {
        value = value * root + coordinate as f64;
    }
    value
}

/// The members of least size, with ties.
fn least<'a>(pool: &[&'a Vector], size: impl Fn(&Vector) -> f64) -> Vec<&'a Vector> {
    const TIE: f64 = 1e-9;
    let smallest = pool.iter().map(|x| size(x)).fold(f64::INFINITY, f64::min);
    let members = pool.iter().copied();
    members.filter(|x| size(x) <= smallest + TIE).collect()
}

/// The members of the lists that have just one.
fn lone_candidates(lists: &[Set]) -> Set {
    let lone = lists.iter().filter(|list| list.len() == 1);
    lone.flatten().cloned().collect()
}

impl Oracle {
    fn times_omega(&self, x: &Vector) -> Vector {
        let top = x[x.len() - 1];
        let shifted = [0].iter().chain(x);
        let reduced = shifted.zip(&self.ring).map(|(c, r)| c - top * r);
        reduced.take(x.len()).collect()
    }

    /// x/β by Cramer's rule, if it lies in the ring.
    fn divided(&self, x: &Vector) -> Option<Vector> {
        let mut columns = vec![self.base.clone()];
        for i in 1..x.len() {
            columns.push(self.times_omega(&columns[i - 1]));
        }
        let norm = determinant(&columns);
        let mut quotient = Vec::new();
        for i in 0..x.len() {
            let mut replaced = columns.clone();
            replaced[i] = x.clone();
            let numerator = determinant(&replaced);
            if numerator % norm != 0 {
                return None;
            }
            quotient.push(numerator / norm);
        }
        Some(quotient)
    }

    /// The legal carries out.
    fn candidates(&self, digit: &Vector, carry: &Vector) -> Set {
        let rest = |a: &Vector| (0..a.len()).map(|i| digit[i] + carry[i] - a[i]).collect();
        let rests = self.alphabet.iter().map(rest);
        rests.filter_map(|rest| self.divided(&rest)).collect()
    }

    fn position(&self, x: &Vector) -> Complex64 {
        value_at(x, self.omega)
    }

    fn norm(&self, x: &Vector) -> f64 {
        let squares = self.roots.iter().map(|&root| value_at(x, root).norm_sqr());
        squares.sum::<f64>().sqrt()
    }

    fn centroid(&self, carries: &[&Vector]) -> Complex64 {
        let sum: Complex64 = carries.iter().map(|x| self.position(x)).sum();
        sum / carries.len().max(1) as f64
    }

    /// `method` is the letter of 1a to 1e. `None` if the alphabet lacks a class.
    pub fn phase1(&self, method: char) -> Option<Set> {
        let size = |x: &Vector| match method {
            'a' => 0.0,
            'b' | 'c' => self.position(x).norm(),
            _ => self.norm(x),
        };
        let mut carries = Set::from([vec![0; self.base.len()]]);
        loop {
            let mut lists = Vec::new();
            for digit in &self.input {
                lists.extend(carries.iter().map(|carry| self.candidates(digit, carry)));
            }
            if lists.iter().any(Set::is_empty) {
                return None;
            }
            let size_before = carries.len();
            if "abd".contains(method) {
                carries.extend(lone_candidates(&lists));
            }
            lists.retain(|list| list.is_disjoint(&carries));
            for list in &lists {
                carries.extend(least(&Vec::from_iter(list), size).into_iter().cloned());
            }
            if carries.len() == size_before {
                return Some(carries);
            }
        }
    }

    /// `method` is the letter of 2a to 2e.
    fn pick(&self, method: char, unmet: &[Set], taken: &Set) -> Vector {
        let all: Vec<_> = unmet.iter().flatten().collect();
        let least_length = unmet.iter().map(Set::len).min().unwrap();
        let shortest = unmet.iter().filter(|list| list.len() == least_length);
        let count_lists_with = |x: &Vector| unmet.iter().filter(|list| list.contains(x)).count();
        let pool = match method {
            'a' => all.clone(),
            'e' => least(&all, |x| -(count_lists_with(x) as f64)),
            _ => shortest.flatten().collect(),
        };
        let centre = match method {
            'a' => self.centroid(&all),
            'b' | 'e' => self.centroid(&Vec::from_iter(taken)),
            _ => Complex64::ZERO,
        };
        let size = |x: &Vector| match method {
            'd' => self.norm(x),
            _ => (self.position(x) - centre).norm(),
        };
        least(&pool, size).into_iter().min().unwrap().clone()
    }

    fn cover(&self, method: char, digit: &Vector, within: &Set, incoming: &Set) -> Set {
        let list = |carry| &self.candidates(digit, carry) & within;
        let mut unmet: Vec<Set> = incoming.iter().map(list).collect();
        let mut taken = lone_candidates(&unmet);
        loop {
            unmet.retain(|list| list.is_disjoint(&taken));
            if unmet.is_empty() {
                break;
            }
            taken.insert(self.pick(method, &unmet, &taken));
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
        for shorter in std::mem::take(&mut table.open) {
            for digit in 0..self.input.len() {
                let window = [&shorter[..], &[digit]].concat();
                let within = table.get(&shorter);
                let incoming = table.get(&window[1..]);
                let set = self.cover(method, &self.input[window[0]], within, incoming);
                if set.len() == 1 {
                    settled += 1;
                } else {
                    table.open.push(window.clone());
                }
                table.sets.insert(window, set);
            }
        }
        settled
    }
}
