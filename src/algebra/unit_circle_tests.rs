//! Where roots and elements lie relative to the unit circle: against floats where those can tell,
//! and otherwise against numbers that are built to lie on one side, and against PARI/GP.

use num_bigint::BigInt;
use num_complex::Complex64;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::element::Element;
use super::polynomial::Polynomial;
use super::ring::Ring;
use super::tests::assert_true_in_pari;

/// With coefficients this small, a root that floats put so near to the circle lies on it.
const ROUNDING: f64 = 1e-9;

/// Irreducible polynomials, each with a ring and its root there. Half are their own reverse.
fn sample_roots(count: usize) -> impl Iterator<Item = (Polynomial, Ring, Element)> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let draws = (0..).map(move |index: usize| {
        let lower_terms = (0..=index % 7).map(|_| random.random_range(-4..=4));
        let mut coefficients: Vec<i64> = lower_terms.collect();
        coefficients.push(random.random_range(1..=4));
        let f = Polynomial::from_integers(&coefficients);
        match random.random() {
            true => f.plus(&f.reversed()).primitive(),
            false => f.primitive(),
        }
    });
    let with_root = |f: Polynomial| {
        let (ring, root) = Ring::of_root(&f, None).ok()?;
        Some((f, ring, root))
    };
    let positive = draws.filter(|f| f.leading() > BigInt::ZERO);
    positive.filter_map(with_root).take(count)
}

#[test]
fn exact_answers_agree_with_floats() {
    let mut with_roots_on_circle = 0;
    for (f, ring, root) in sample_roots(600) {
        assert_eq!(ring.minimal_polynomial(&root), f);
        let conjugates: Vec<_> = ring.conjugates(&root).collect();
        for (z, conjugate) in f.roots().iter().zip(&conjugates) {
            assert!((z - conjugate).norm() < ROUNDING, "{f}");
        }
        let on_circle = conjugates
            .iter()
            .filter(|z| (z.norm() - 1.0).abs() < ROUNDING);
        assert_eq!(f.roots_on_unit_circle(), on_circle.count(), "{f}");
        if f.roots_on_unit_circle() > 0 {
            with_roots_on_circle += 1;
            continue;
        }
        for (omega, z) in ring.roots().zip(&conjugates) {
            let is_outside = ring.is_outside_unit_circle(&root, omega);
            assert_eq!(is_outside, Some(z.norm() > 1.0), "{f} at {z}");
        }
        let first_base = conjugates.iter().position(|z| z.norm() > 1.0);
        assert_eq!(ring.root_index(), first_base.unwrap_or(0), "{f}");
    }
    assert!(with_roots_on_circle > 100, "{with_roots_on_circle}");
}

/// x·(1 + sign/2^bits).
fn nudged(x: &Element, sign: i64, bits: usize) -> Element {
    x + &x.scaled(sign).divided(&(BigInt::from(1) << bits))
}

#[test]
fn a_point_of_the_circle_is_told_from_its_nearest_neighbours() {
    let mut points = 0;
    for (index, (f, ring, root)) in sample_roots(150).enumerate() {
        let is_on_circle = |(_, z): &(_, Complex64)| (z.norm() - 1.0).abs() < ROUNDING;
        for (omega, _) in ring
            .roots()
            .zip(ring.conjugates(&root))
            .filter(is_on_circle)
        {
            for sign in [-1, 1] {
                let x = nudged(&root, sign, 60 + 3 * index);
                assert_eq!(
                    ring.is_outside_unit_circle(&x, omega),
                    Some(sign > 0),
                    "{f}"
                );
            }
            points += 1;
        }
    }
    assert!(points > 50, "{points}");
}

#[test]
fn a_point_of_the_circle_itself_ends_at_the_limit() {
    let salem = Polynomial::from_integers(&[1, -1, -1, -1, 1]);
    let ring = Ring::new(salem, Some(Complex64::i())).unwrap();
    assert_eq!(
        ring.is_outside_unit_circle(&ring.omega(), ring.root()),
        None
    );
}

#[test]
fn roots_that_floats_cannot_tell_apart_are_not_taken_for_each_other() {
    // The roots of (10^17·(x − 1) − 3)² − 11 lie on both sides of 1.
    let scale = 10i64.pow(17);
    let line = Polynomial::from_integers(&[-scale - 3, scale]);
    let f = line.times(&line).minus(&Polynomial::constant(11));
    let (ring, root) = Ring::of_root(&f.primitive(), None).unwrap();
    for omega in ring.roots() {
        assert_eq!(ring.is_outside_unit_circle(&root, omega), None);
    }
}

#[test]
#[ignore = "needs gp (PARI/GP)"]
fn sides_of_the_circle_agree_with_pari() {
    let mut lines = Vec::new();
    for (index, (f, ring, root)) in sample_roots(300).enumerate() {
        let on_circle = "#[z | z <- Vec(polroots(f)), abs(abs(z) - 1) < 1e-100]";
        let count = f.roots_on_unit_circle();
        lines.push(format!("f = {f}; print({on_circle} == {count});"));
        if root.is_zero() {
            continue;
        }
        // Its side depends on the sign of the real part of each conjugate, far below rounding.
        let x = &ring.integer(1) + &root.divided(&(BigInt::from(1) << index));
        if ring.minimal_polynomial(&x).roots_on_unit_circle() > 0 {
            continue;
        }
        let value = x.to_string().replace("omega", "w");
        for omega in ring.roots() {
            let is_outside = u8::from(ring.is_outside_unit_circle(&x, omega).unwrap());
            let roots = format!("Vec(polroots({}))", ring.polynomial());
            let distance = format!("z -> abs(z - ({}) - ({})*I)", omega.re, omega.im);
            let nearest = format!("vecsort({roots}, {distance})[1]");
            lines.push(format!(
                "w = {nearest}; print((abs({value}) > 1) == {is_outside});"
            ));
        }
    }
    assert_true_in_pari(&lines);
}
