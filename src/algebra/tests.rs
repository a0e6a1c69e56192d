//! The exact tests against PARI/GP, and the fast paths against big integers.

use std::collections::HashSet;
use std::io::Write;
use std::process::Command;

use num_bigint::BigInt;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Element, Modulus, Polynomial, Ring, sums};
use crate::budget::Budget;

fn random_monic(degree: usize, random: &mut ChaCha8Rng) -> Polynomial {
    let reach = [1, 3, 20, 1_000_000][random.random_range(0..4)];
    let mut coefficients: Vec<i64> = (0..degree)
        .map(|_| random.random_range(-reach..=reach))
        .chain([1])
        .collect();
    coefficients[0] *= [1, 1, 5][random.random_range(0..3)];
    Polynomial::from_integers(&coefficients)
}

fn random_element(degree: usize, bits: u32, random: &mut ChaCha8Rng) -> Element {
    Element::from_big(
        (0..degree)
            .map(|_| BigInt::from(random.random::<i128>() >> (128 - bits)))
            .collect(),
    )
}

fn sample_polynomials() -> Vec<Polynomial> {
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    // The first two split modulo every prime; the next have roots on or near the unit circle; the last is
    // (x − 1000)^5 − 2, whose roots huddle together.
    let awkward: [&[i64]; 7] = [
        &[576, 0, -960, 0, 352, 0, -40, 0, 1],
        &[1, 0, 0, 0, 1],
        &[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1],
        &[2, 2, 3, 1, 1],
        &[-1_000_001, 999_999, 1],
        &[-2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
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
    for index in 0..400 {
        let first = random_monic(1 + index % 14, random);
        samples.push(if index % 3 == 0 {
            first.times(&random_monic(1 + index % 5, random))
        } else {
            first
        });
    }
    samples
}

#[test]
#[ignore = "needs gp (PARI/GP)"]
fn exact_answers_agree_with_pari() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let mut script = tempfile::NamedTempFile::new().unwrap();
    writeln!(script, "default(realprecision, 200); say(what, holds) = print(what, if(holds, \" ok\", \" DIFFERS\"));")
        .unwrap();
    let mut count = 0;
    let mut claim = |what: &str, f: &Polynomial, holds: String| {
        count += 1;
        // GP has a function named omega.
        let holds = holds.replace("omega", "w");
        writeln!(
            script,
            "f = {f}; w = Mod(x, f); say(\"{what} of {f}\", {holds});"
        )
        .unwrap();
    };
    for f in sample_polynomials() {
        let factors = f
            .factors()
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(", ");
        claim(
            "factors",
            &f,
            format!("Set(factor(f)[, 1]) == Set([{factors}])"),
        );
        claim(
            "expansion",
            &f,
            format!(
                "(vecmin(abs(polroots(f))) > 1 + 1e-60) == {}",
                u8::from(f.is_expanding())
            ),
        );
        let Ok(ring) = Ring::new(f.clone(), None) else {
            continue;
        };
        claim(
            "positive root",
            &f,
            format!(
                "(polsturm(f, [0, +oo]) > (f == x)) == {}",
                u8::from(f.has_positive_root())
            ),
        );
        let roots = f
            .roots()
            .iter()
            .map(|z| format!("{} + ({})*I", z.re, z.im))
            .collect::<Vec<_>>()
            .join(", ");
        claim(
            "roots",
            &f,
            format!(
                "vecmax([vecmin([abs(z - r) | z <- [{roots}]]) / (1 + abs(r)) | r <- Vec(polroots(f))]) < 1e-11"
            ),
        );
        let (x, y) = (
            random_element(f.degree(), 4, random),
            random_element(f.degree(), 70, random),
        );
        claim(
            "product",
            &f,
            format!("({x}) * ({y}) == {}", ring.multiplier(&x).apply(&y)),
        );
        if f.degree() <= 12 {
            claim(
                "minimal polynomial",
                &f,
                format!(
                    "minpoly({x} + 0 * omega) == {}",
                    ring.minimal_polynomial(&x)
                ),
            );
            let classes =
                Modulus::new(&ring, &x).map_or(0.into(), |modulus| modulus.class_count().clone());
            claim(
                "classes",
                &f,
                format!("abs(norm({x} + 0 * omega)) == {classes}"),
            );
        }
    }
    let output = Command::new("gp")
        .args(["-q", "-f", "-s", "200000000"])
        .stdin(script.reopen().unwrap())
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert_eq!(
        text.lines()
            .filter(|line| !line.ends_with(" ok"))
            .collect::<Vec<_>>(),
        [""; 0]
    );
    assert_eq!(
        text.lines().count(),
        count,
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[test]
fn factors_multiply_back() {
    for f in sample_polynomials() {
        let product = f
            .factors()
            .iter()
            .fold(Polynomial::from_integers(&[1]), |product, factor| {
                product.times(factor)
            });
        assert_eq!(product, f.square_free());
    }
    assert_eq!(
        Polynomial::from_integers(&[4, 0, 0, 0, 1]).factors().len(),
        2
    );
}

#[test]
fn division_is_exact_on_both_sides_of_64_bits() {
    let random = &mut ChaCha8Rng::seed_from_u64(2);
    for round in 0..2000 {
        let ring = Ring::quotient(random_monic(1 + round % 4, random)).unwrap();
        let mut element = |bits: &[u32]| {
            random_element(
                ring.degree(),
                bits[random.random_range(0..bits.len())],
                random,
            )
        };
        let (m, quotient, rest) = (
            element(&[3, 31, 64]),
            element(&[3, 32, 63, 64, 65]),
            element(&[3, 63, 64, 100]),
        );
        let Some(modulus) = Modulus::new(&ring, &m) else {
            continue;
        };
        let product = ring.multiplier(&m).apply(&quotient);
        assert_eq!(
            product,
            ring.reduce(&Polynomial::new(m.big()).times(&Polynomial::new(quotient.big())))
        );
        let (large, small) = (modulus.split(&(&product + &rest)), modulus.split(&rest));
        assert_eq!((large.0, &large.1 - &small.1), (small.0, quotient));
    }
}

#[test]
fn representatives_meet_every_class_once() {
    let random = &mut ChaCha8Rng::seed_from_u64(3);
    for round in 0..300 {
        let ring = Ring::quotient(random_monic(1 + round % 4, random)).unwrap();
        let modulus = Modulus::new(&ring, &random_element(ring.degree(), 3, random));
        let Some(modulus) = modulus.filter(|modulus| *modulus.class_count() < 2000.into()) else {
            continue;
        };
        let classes: HashSet<_> = modulus
            .representatives()
            .map(|x| modulus.class(&x))
            .collect();
        assert_eq!(BigInt::from(classes.len()), *modulus.class_count());
    }
}

#[test]
fn packed_sums_lose_nothing_at_any_size() {
    let random = &mut ChaCha8Rng::seed_from_u64(4);
    for (degree, bits) in [
        (1, 61),
        (1, 64),
        (2, 31),
        (2, 33),
        (3, 20),
        (12, 3),
        (12, 5),
        (32, 1),
        (32, 2),
    ] {
        let set: Vec<_> = (0..40)
            .map(|_| random_element(degree, bits, random))
            .collect();
        let expected: HashSet<_> = set
            .iter()
            .flat_map(|x| set.iter().map(move |y| x + y))
            .collect();
        let found = sums(
            &set,
            &set,
            ("sums", usize::MAX),
            &mut Budget::default().start(),
        )
        .unwrap();
        assert_eq!(HashSet::from_iter(found), expected);
    }
}
