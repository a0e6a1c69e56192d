//! The exact tests against PARI/GP, and the fast paths against big integers.

use std::collections::{BTreeSet, HashSet};
use std::io::Write;
use std::process::Command;

use num_bigint::BigInt;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::element::Element;
use super::polynomial::Polynomial;
use super::residue::Modulus;
use super::ring::Ring;
use super::sums::sums;
use crate::budget::Budget;

fn one_of<T: Copy>(choices: &[T], random: &mut ChaCha8Rng) -> T {
    *choices.choose(random).unwrap()
}

fn random_monic(degree: usize, random: &mut ChaCha8Rng) -> Polynomial {
    let reach = one_of(&[1, 3, 20, 1_000_000], random);
    let lower_terms = (0..degree).map(|_| random.random_range(-reach..=reach));
    let mut coefficients: Vec<i64> = lower_terms.chain([1]).collect();
    // A large constant term makes some of them expanding.
    coefficients[0] *= one_of(&[1, 1, 5], random);
    Polynomial::from_integers(&coefficients)
}

fn random_element(degree: usize, bits: u32, random: &mut ChaCha8Rng) -> Element {
    let coordinates = (0..degree).map(|_| BigInt::from(random.random::<i128>() >> (128 - bits)));
    Element::from_big(coordinates.collect())
}

fn sample_polynomials() -> Vec<Polynomial> {
    let awkward: [&[i64]; 7] = [
        // These split modulo every prime.
        &[576, 0, -960, 0, 352, 0, -40, 0, 1],
        &[1, 0, 0, 0, 1],
        // These have roots on or near the unit circle.
        &[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1],
        &[2, 2, 3, 1, 1],
        &[-1_000_001, 999_999, 1],
        &[-2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
        // (x − 1000)⁵ − 2, whose roots lie close together.
        &[
            -1_000_000_000_000_002,
            5_000_000_000_000,
            -10_000_000_000,
            10_000_000,
            -5000,
            1,
        ],
    ];
    let mut samples = awkward.map(Polynomial::from_integers).to_vec();
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    for index in 0..400 {
        let mut f = random_monic(1 + index % 14, random);
        if index % 3 == 0 {
            f = f.times(&random_monic(1 + index % 5, random));
        }
        samples.push(f);
    }
    samples
}

fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(", ")
}

/// Our answers about f, as conditions that GP should find true.
fn conditions(f: &Polynomial, random: &mut ChaCha8Rng) -> Vec<String> {
    let factors = listed(f.factors());
    let expands = u8::from(f.is_expanding());
    let mut conditions = vec![
        format!("Set(factor(f)[, 1]) == Set([{factors}])"),
        format!("(vecmin(abs(polroots(f))) > 1 + 1e-60) == {expands}"),
    ];
    let Ok(ring) = Ring::new(f.clone(), None) else {
        return conditions;
    };
    let has_positive_root = u8::from(f.has_positive_root());
    let roots = listed(f.roots().iter().map(|z| format!("{} + ({})*I", z.re, z.im)));
    let error = format!("vecmin([abs(z - r) | z <- [{roots}]]) / (1 + abs(r))");
    let x = random_element(f.degree(), 4, random);
    let y = random_element(f.degree(), 70, random);
    conditions.extend([
        format!("(polsturm(f, [0, +oo]) > (f == x)) == {has_positive_root}"),
        format!("vecmax([{error} | r <- Vec(polroots(f))]) < 1e-11"),
        format!("({x}) * ({y}) == {}", ring.multiplier(&x).apply(&y)),
    ]);
    if f.degree() <= 12 {
        let minimal = ring.minimal_polynomial(&x);
        let classes = match Modulus::new(&ring, &x) {
            Some(modulus) => modulus.class_count().clone(),
            None => BigInt::ZERO,
        };
        conditions.push(format!("minpoly({x} + 0 * omega) == {minimal}"));
        if f.degree() <= 8 {
            conditions.push(roots_agree(&ring, &minimal));
        }
        conditions.push(format!("abs(norm({x} + 0 * omega)) == {classes}"));
    }
    conditions
}

fn roots_in_field(ring: &Ring, f: &Polynomial) -> Vec<Element> {
    let meter = &mut Budget::default().start();
    ring.roots_in_field(f, meter).unwrap()
}

/// Ours are roots by construction, so it is enough that GP counts as many.
fn roots_agree(ring: &Ring, g: &Polynomial) -> String {
    let count = roots_in_field(ring, g).len();
    format!("#nfroots(subst(f, x, y), {g}) == {count}")
}

#[test]
fn an_element_is_among_the_roots_of_its_minimal_polynomial() {
    let random = &mut ChaCha8Rng::seed_from_u64(6);
    // Each with the number of its automorphisms.
    let rings: [(&[i64], usize); 5] = [
        (&[576, 0, -960, 0, 352, 0, -40, 0, 1], 8),
        (&[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1], 10),
        (&[-2, 0, 0, 0, 0, 0, 0, 0, 1], 2),
        (&[-1, -1, 0, 0, 0, 0, 0, 1], 1),
        (&[3, 1], 1),
    ];
    for (polynomial, automorphisms) in rings {
        let ring = Ring::new(Polynomial::from_integers(polynomial), None).unwrap();
        for denominator in 1..5 {
            let x = random_element(ring.degree(), 4, random).divided(&denominator.into());
            let f = ring.minimal_polynomial(&x);
            let roots = roots_in_field(&ring, &f);
            assert!(roots.contains(&x), "{x}");
            assert_eq!(roots.len(), automorphisms, "{x}");
            assert!(roots.iter().all(|root| ring.minimal_polynomial(root) == f));
        }
    }
}

#[test]
#[ignore = "needs gp (PARI/GP)"]
fn exact_answers_agree_with_pari() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let mut lines = Vec::new();
    for f in sample_polynomials() {
        for condition in conditions(&f, random) {
            // GP has a function named omega.
            let condition = condition.replace("omega", "w");
            lines.push(format!("f = {f}; w = Mod(x, f); print({condition});"));
        }
    }
    assert_true_in_pari(&lines);
}

/// Each line must print 1.
pub(super) fn assert_true_in_pari(lines: &[String]) {
    let mut script = tempfile::NamedTempFile::new().unwrap();
    writeln!(script, "default(realprecision, 200);\n{}", lines.join("\n")).unwrap();
    let output = Command::new("gp")
        .args(["-q", "-f", "-s", "200000000"])
        .stdin(script.reopen().unwrap())
        .output()
        .unwrap();
    let answers = String::from_utf8(output.stdout).unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(answers.lines().count(), lines.len(), "{errors}");
    for (answer, line) in answers.lines().zip(lines) {
        assert_eq!(answer, "1", "{line}");
    }
}

#[test]
fn factors_multiply_back() {
    for f in sample_polynomials() {
        assert_eq!(Polynomial::product(&f.factors()), f.square_free());
    }
}

#[test]
fn factors_are_those_that_were_multiplied() {
    // The last two are irreducible, though they split modulo every prime.
    let irreducible: [&[i64]; 6] = [
        &[-7, 1],
        &[2, -2, 1],
        &[2, 2, 1],
        &[-2, 0, 0, 1],
        &[1, 0, 0, 0, 1],
        &[576, 0, -960, 0, 352, 0, -40, 0, 1],
    ];
    let irreducible = irreducible.map(Polynomial::from_integers);
    for subset in 1..1 << irreducible.len() {
        let indices = (0..irreducible.len()).filter(|k| subset >> k & 1 == 1);
        let chosen: Vec<_> = indices.map(|k| irreducible[k].clone()).collect();
        let with_a_square = Polynomial::product(&chosen).times(&chosen[0]);
        assert_eq!(with_a_square.factors(), chosen);
    }
}

/// Fails if a modulus is refused for anything but a zero divisor, or granted for one.
fn modulus_unless_zero_divisor(ring: &Ring, m: &Element) -> Option<Modulus> {
    let as_polynomial = Polynomial::new(m.big());
    let divides_m = |factor: &Polynomial| as_polynomial.remainder(factor).is_zero();
    let is_zero_divisor = ring.polynomial().factors().iter().any(divides_m);
    let modulus = Modulus::new(ring, m);
    assert_eq!(modulus.is_none(), is_zero_divisor, "{m} in {ring:?}");
    modulus
}

#[test]
fn division_is_exact_on_both_sides_of_64_bits() {
    let random = &mut ChaCha8Rng::seed_from_u64(2);
    let mut divisions = 0;
    for round in 0..2000 {
        let ring = Ring::quotient(random_monic(1 + round % 4, random)).unwrap();
        let mut element = |bits| random_element(ring.degree(), one_of(bits, random), random);
        let m = element(&[3, 31, 64]);
        let quotient = element(&[3, 32, 63, 64, 65]);
        let rest = element(&[3, 63, 64, 100]);
        let product = ring.multiplier(&m).apply(&quotient);
        assert_eq!(product, ring.multiply(&m, &quotient));

        let Some(modulus) = modulus_unless_zero_divisor(&ring, &m) else {
            continue;
        };
        let (class, with_product) = modulus.split(&(&product + &rest));
        let (class_of_rest, without_product) = modulus.split(&rest);
        assert_eq!(class, class_of_rest);
        assert_eq!(&with_product - &without_product, quotient);
        divisions += 1;
    }
    assert!((1900..2000).contains(&divisions), "{divisions}");
}

#[test]
fn representatives_meet_every_class_once() {
    let random = &mut ChaCha8Rng::seed_from_u64(3);
    let mut checked = 0;
    for round in 0..300 {
        let ring = Ring::quotient(random_monic(1 + round % 4, random)).unwrap();
        let m = random_element(ring.degree(), 3, random);
        if let Some(modulus) = modulus_unless_zero_divisor(&ring, &m)
            && *modulus.class_count() < 2000.into()
        {
            let members = modulus.representatives();
            let classes: HashSet<_> = members.map(|x| modulus.class(&x)).collect();
            assert_eq!(BigInt::from(classes.len()), *modulus.class_count());
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn sums_of_fractions_lose_nothing() {
    let random = &mut ChaCha8Rng::seed_from_u64(5);
    // The last are too large to be put over one denominator.
    for denominators in [[1, 2, 6], [3, 5, 7], [2, 1 << 40, (1 << 40) + 1i64]] {
        let fraction =
            |_| random_element(2, 3, random).divided(&one_of(&denominators, random).into());
        let set: Vec<_> = (0..40).map(fraction).collect();
        let pairs = set.iter().flat_map(|x| set.iter().map(move |y| x + y));
        let expected = Vec::from_iter(BTreeSet::from_iter(pairs));
        let meter = &mut Budget::default().start();
        assert_eq!(
            sums(&set, &set, ("sums", usize::MAX), meter).unwrap(),
            expected
        );
    }
}

#[test]
fn packed_sums_lose_nothing_at_any_size() {
    let random = &mut ChaCha8Rng::seed_from_u64(4);
    // For each degree, sizes in bits around the most that can be packed.
    let sizes: [(usize, &[u32]); 5] = [
        (1, &[61, 64]),
        (2, &[31, 33]),
        (3, &[20]),
        (12, &[3, 5]),
        (32, &[1, 2]),
    ];
    for (degree, sizes) in sizes {
        for &bits in sizes {
            let elements = (0..40).map(|_| random_element(degree, bits, random));
            let set: Vec<_> = elements.collect();
            let mut expected = HashSet::new();
            for x in &set {
                expected.extend(set.iter().map(|y| x + y));
            }
            let meter = &mut Budget::default().start();
            let found = sums(&set, &set, ("sums", usize::MAX), meter).unwrap();
            assert_eq!(HashSet::from_iter(found), expected);
        }
    }
}
