//! Small systems, random and named.

use std::sync::Arc;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::algebra::{Element, Modulus, Polynomial, Ring};
use crate::budget::{Budget, Meter};
use crate::search::{Answer, Options, solve};
use crate::system::{Base, System};

const SET_UP_STEPS: u64 = 1 << 16;

pub fn unlimited() -> Meter {
    Budget::default().start()
}

/// Limits the length of turns rather than the time, so that a test sees the same answers on any machine.
pub fn within_steps(system: &System, options: &Options, steps: u64) -> Answer {
    unlimited()
        .turn(steps + SET_UP_STEPS, |meter| {
            Ok(crate::search::solve_within(system, options, meter))
        })
        .unwrap()
}

pub fn solved_fully(system: &System, options: &Options) -> Answer {
    solve(system, options, &Budget::default())
}

/// The base x of Z[x]/f, on the integers from `low` to `high`.
pub fn interval_system(polynomial: &[i64], low: i64, high: i64) -> System {
    let ring = Arc::new(Ring::new(Polynomial::from_integers(polynomial), None).unwrap());
    let alphabet = (low..=high).map(|n| ring.integer(n)).collect();
    System::new(
        Base::new(ring.clone(), ring.omega()).unwrap(),
        alphabet,
        None,
        1,
        0,
    )
    .unwrap()
}

pub fn system(
    ring: &[i64],
    base: &[i64],
    alphabet: &[&[i64]],
    block: usize,
    anticipation: usize,
) -> System {
    let ring = Arc::new(Ring::new(Polynomial::from_integers(ring), None).unwrap());
    let alphabet = alphabet
        .iter()
        .map(|digit| Element::from_small(digit))
        .collect();
    System::new(
        Base::new(ring, Element::from_small(base)).unwrap(),
        alphabet,
        None,
        block,
        anticipation,
    )
    .unwrap()
}

/// A base of degree 1 to 3 with a few classes, and an alphabet that mostly holds them all.
pub fn random_system(seed: u64) -> System {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let base = std::iter::repeat_with(|| random_base(random))
        .flatten()
        .next()
        .unwrap();
    let (ring, degree) = (base.ring().clone(), base.ring().degree());
    let modulus = Modulus::new(&ring, base.element()).unwrap();
    let size = usize::try_from(base.lower_bound().max(modulus.class_count())).unwrap()
        + random.random_range(0..3);
    let alphabet = if degree == 3 || random.random_bool(0.4) {
        let low = -(size as i64 / 2) + random.random_range(0..2);
        (low.min(0)..).take(size).map(|n| ring.integer(n)).collect()
    } else {
        let reach = if degree == 1 { 6 } else { 2 };
        let mut pool: Vec<_> = (0..200)
            .map(|_| random_element(degree, reach, random))
            .collect();
        pool.shuffle(random);
        pool.sort_by_key(|x| (ring.beta_norm(x) / 1.5) as i64);
        let mut alphabet = vec![ring.zero()];
        for is_filling in [false, true] {
            for x in &pool {
                let is_new_class = alphabet
                    .iter()
                    .all(|digit| modulus.class(digit) != modulus.class(x));
                if alphabet.len() < size && !alphabet.contains(x) && (is_filling || is_new_class) {
                    alphabet.push(x.clone());
                }
            }
        }
        alphabet
    };
    System::new(
        base,
        alphabet,
        None,
        1,
        usize::from(degree < 3 && random.random_bool(0.1)),
    )
    .unwrap()
}

fn random_element(degree: usize, reach: i64, random: &mut ChaCha8Rng) -> Element {
    Element::from_small(
        &(0..degree)
            .map(|_| random.random_range(-reach..=reach))
            .collect::<Vec<_>>(),
    )
}

fn random_base(random: &mut ChaCha8Rng) -> Option<Base> {
    let degree = [1, 2, 2, 2, 2, 3][random.random_range(0..6)];
    let mut coefficients = random_element(degree, 3, random).big();
    coefficients.push(1.into());
    let near = num_complex::Complex64::new(
        random.random_range(-2.0..2.0),
        random.random_range(-2.0..2.0),
    );
    let ring = Arc::new(Ring::new(Polynomial::new(coefficients), Some(near)).ok()?);
    let element = random_element(degree, if degree == 1 { 4 } else { 2 }, random);
    let base = Base::new(ring.clone(), element).ok()?;
    let expands_well = ring
        .conjugates(base.element())
        .all(|conjugate| conjugate.norm() > 1.4);
    let classes = Modulus::new(&ring, base.element())?.class_count().clone();
    (expands_well && classes <= 6.into() && *base.lower_bound() <= 7.into()).then_some(base)
}
