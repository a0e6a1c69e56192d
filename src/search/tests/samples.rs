//! Small systems, random and named.

use std::sync::Arc;

use num_complex::Complex64;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::algebra::{Element, Modulus, Polynomial, Ring};
use crate::budget::{Budget, Meter, Stop};
use crate::search::problem::Problem;
use crate::search::solve::solve_within;
use crate::search::{Answer, Options, solve};
use crate::system::{Anticipation, Base, System};

/// What a search may spend before its first turn.
const SET_UP_STEPS: u64 = 1 << 16;

pub fn unlimited() -> Meter {
    Budget::default().start()
}

/// Limits the length of turns rather than the time, so that a test sees the same answers on any
/// computer.
pub fn within_steps(system: &System, options: &Options, steps: u64) -> Answer {
    let search = |meter: &mut Meter| Ok::<_, Stop>(solve_within(system, options, meter));
    unlimited().turn(steps + SET_UP_STEPS, search).unwrap()
}

pub fn solved_fully(system: &System, options: &Options) -> Answer {
    solve(system, options, &Budget::default())
}

pub fn problem_of(system: &System) -> Arc<Problem> {
    Problem::asked(system, system.conversion(&mut unlimited()).unwrap())
}

fn ring_of(polynomial: &[i64]) -> Arc<Ring> {
    Arc::new(Ring::new(Polynomial::from_integers(polynomial), None).unwrap())
}

/// The base x of Z[x]/f, on the integers from `low` to `high`.
pub fn interval_system(polynomial: &[i64], low: i64, high: i64) -> System {
    let ring = ring_of(polynomial);
    let alphabet = (low..=high).map(|n| ring.integer(n)).collect();
    let base = Base::new(ring.clone(), ring.omega()).unwrap();
    System::new(base, alphabet, None, 1, Anticipation::NONE).unwrap()
}

pub fn system(ring: &[i64], base: &[i64], alphabet: &[&[i64]]) -> System {
    let base = Base::new(ring_of(ring), Element::from_small(base)).unwrap();
    let alphabet = alphabet.iter().map(|digit| Element::from_small(digit));
    System::new(base, alphabet.collect(), None, 1, Anticipation::NONE).unwrap()
}

pub fn with_anticipation(system: &System, anticipation: usize) -> System {
    let alphabet = system.alphabet().to_vec();
    let anticipation = Anticipation::from_number(anticipation);
    System::new(system.base().clone(), alphabet, None, 1, anticipation).unwrap()
}

/// The root of greatest modulus. `None` if the polynomial is reducible, or that root is no base.
fn largest_root(polynomial: &[i64]) -> Option<Base> {
    // The leading coefficient times the root is an algebraic integer, and generates the ring.
    let (&leading, lower) = polynomial.split_last()?;
    let scaled = |(power, c): (usize, &i64)| c * leading.pow((lower.len() - 1 - power) as u32);
    let monic = Vec::from_iter(lower.iter().enumerate().map(scaled).chain([1]));
    let ring = Ring::new(Polynomial::from_integers(&monic), None).ok()?;
    let largest = ring.roots().max_by(|a, b| a.norm().total_cmp(&b.norm()));
    let ring = Arc::new(ring.with_root_near(largest));
    Base::new(ring.clone(), ring.omega().divided(&leading.into())).ok()
}

/// The polynomial's largest root on the integers from `low` to `high`, with any anticipation.
pub fn two_sided_system(polynomial: &[i64], low: i64, high: i64) -> System {
    let base = largest_root(polynomial).unwrap();
    let alphabet = (low..=high).map(|n| base.ring().integer(n)).collect();
    System::new(base, alphabet, None, 1, Anticipation::Any).unwrap()
}

/// A small base of any kind, with any anticipation, and about as many digits as an adder needs.
pub fn random_two_sided_system(seed: u64) -> System {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let base = loop {
        let degree = [1, 1, 2, 2, 2, 2, 2, 3][random.random_range(0..8)];
        let reach = [5, 3, 1][degree - 1];
        let mut polynomial =
            Vec::from_iter((0..degree).map(|_| random.random_range(-reach..=reach)));
        polynomial.push([1, 1, 1, 2][random.random_range(0..4)]);
        if let Some(base) = largest_root(&polynomial) {
            break base;
        }
    };
    let ring = base.ring();
    let enough = i64::try_from(base.rounding_size()).unwrap();
    let size = (enough + random.random_range(-2..=1)).max(2);
    let low = (-(size / 2) + random.random_range(0..=size / 2)).min(0);
    let mut alphabet = Vec::from_iter((low..low + size).map(|n| ring.integer(n)));
    let other = random_element(ring.degree(), 1, random);
    if random.random_bool(0.2) && !alphabet.contains(&other) {
        alphabet.push(other);
    }
    let block = 1 + usize::from(size <= 3 && ring.degree() < 3 && random.random_bool(0.2));
    System::new(base, alphabet, None, block, Anticipation::Any).unwrap()
}

/// A base of degree 1 to 3 with a few classes, and an alphabet that mostly holds them all.
pub fn random_system(seed: u64) -> System {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let base = loop {
        if let Some(base) = random_base(random) {
            break base;
        }
    };
    let ring = base.ring();
    let modulus = Modulus::new(ring, base.element()).unwrap();
    let least_size =
        usize::try_from(base.starting_size().max(modulus.class_count().clone())).unwrap();
    let size = least_size + random.random_range(0..3);
    let alphabet = if ring.degree() == 3 || random.random_bool(0.4) {
        let low = -(size as i64 / 2) + random.random_range(0..2);
        (low.min(0)..).take(size).map(|n| ring.integer(n)).collect()
    } else {
        random_small_digits(ring, &modulus, size, random)
    };
    let anticipation = usize::from(ring.degree() < 3 && random.random_bool(0.1));
    System::new(
        base,
        alphabet,
        None,
        1,
        Anticipation::from_number(anticipation),
    )
    .unwrap()
}

/// One short digit for each class first, and then more short digits up to the size.
fn random_small_digits(
    ring: &Ring,
    modulus: &Modulus,
    size: usize,
    random: &mut ChaCha8Rng,
) -> Vec<Element> {
    let reach = if ring.degree() == 1 { 6 } else { 2 };
    let draw = |_| random_element(ring.degree(), reach, random);
    let mut pool: Vec<_> = (0..200).map(draw).collect();
    pool.shuffle(random);
    pool.sort_by_key(|x| (ring.beta_norm(x) / 1.5) as i64);

    let mut alphabet = vec![ring.zero()];
    for takes_any_class in [false, true] {
        for x in &pool {
            let is_new_class = alphabet
                .iter()
                .all(|a| modulus.class(a) != modulus.class(x));
            let is_wanted = !alphabet.contains(x) && (takes_any_class || is_new_class);
            if is_wanted && alphabet.len() < size {
                alphabet.push(x.clone());
            }
        }
    }
    alphabet
}

fn random_element(degree: usize, reach: i64, random: &mut ChaCha8Rng) -> Element {
    let coordinate = |_| random.random_range(-reach..=reach);
    Element::from_small(&(0..degree).map(coordinate).collect::<Vec<_>>())
}

/// `None` unless the draw expands well and needs few digits, so that searches on it are quick.
fn random_base(random: &mut ChaCha8Rng) -> Option<Base> {
    let degree = [1, 2, 2, 2, 2, 3][random.random_range(0..6)];
    let mut coefficients = random_element(degree, 3, random).big();
    coefficients.push(1.into());
    let real = random.random_range(-2.0..2.0);
    let imaginary = random.random_range(-2.0..2.0);
    let root = Complex64::new(real, imaginary);
    let ring = Arc::new(Ring::new(Polynomial::new(coefficients), Some(root)).ok()?);
    let element = random_element(degree, if degree == 1 { 4 } else { 2 }, random);
    let base = Base::new(ring.clone(), element).ok()?;
    let expands_well = ring.conjugates(base.element()).all(|z| z.norm() > 1.4);
    let classes = Modulus::new(&ring, base.element())?.class_count().clone();
    (expands_well && classes <= 6.into() && base.starting_size() <= 7.into()).then_some(base)
}
