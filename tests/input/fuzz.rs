//! Seeded random input: nothing may panic, and whatever is taken must mean what it says.

use paradd::Description;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::files;
use crate::support::Scratch;

/// `PARADD_FUZZ_SEED` tries other cases.
fn random() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(
        std::env::var("PARADD_FUZZ_SEED").map_or(1, |seed| seed.parse().unwrap()),
    )
}

const PIECES: &str = r"0 1 2 -3 10 99999999999999999999 0.5 1e5 i x omega beta A pi e ω ² ⁻ ₃ √ ± + - * / ^ ** = , ; .. ... . _
    ( ) [ ] { } \ \frac \sqrt \bar \pm sqrt exp cos range root zeta Z ∪ … ½ 𝑖 $ ' : ?";

fn damage(text: &str, random: &mut ChaCha8Rng) -> String {
    let (mut chars, pieces): (Vec<char>, Vec<&str>) =
        (text.chars().collect(), PIECES.split_whitespace().collect());
    for _ in 0..random.random_range(1..3) {
        let start = random.random_range(0..=chars.len());
        let end = chars.len().min(start + random.random_range(0..3));
        chars.splice(
            start..end,
            pieces
                .choose(random)
                .unwrap()
                .chars()
                .take(random.random_range(0..30)),
        );
    }
    chars.into_iter().collect()
}

#[test]
fn damaged_spellings_are_refused_or_read_back_unchanged() {
    let (random, mut taken) = (&mut random(), 0);
    let corpus: Vec<_> = super::notation::corpus()
        .filter(|(_, expected)| !expected.contains("limit"))
        .collect();
    for _ in 0..8000 {
        let mut system = corpus.choose(random).unwrap().0.clone();
        let Description {
            ring,
            root,
            base,
            alphabet,
            input,
            rule,
            ..
        } = &mut system;
        let keys = [
            (ring, "x^2+1"),
            (root, "1+i"),
            (base, ""),
            (alphabet, ""),
            (input, "A+{0,1}"),
            (rule, "x^4+4"),
        ];
        let (key, fallback) = keys.into_iter().nth(random.random_range(0..6)).unwrap();
        *key = Some(damage(key.as_deref().unwrap_or(fallback), random));
        let Ok(job) = system.job() else { continue };
        let json = |system: Description| serde_json::to_string(&system).unwrap();
        let again = job
            .description()
            .job()
            .unwrap_or_else(|error| panic!("{system:?}: {error}"));
        assert_eq!(
            json(again.description()),
            json(job.description()),
            "{system:?}"
        );
        taken += 1;
    }
    assert!(taken > 500, "only {taken} were taken");
}

#[test]
fn the_plain_path_agrees_with_the_grammar() {
    let (random, mut taken) = (&mut random(), 0);
    let pieces = [
        "1", "23", "0", "omega", "*omega", "^2", "^0", " + ", " - ", "-", ", ", "..", " ",
    ];
    for _ in 0..20_000 {
        let digits: String = (0..random.random_range(1..7))
            .map(|_| *pieces.choose(random).unwrap())
            .collect();
        let digits = if random.random() {
            format!("0, {digits}")
        } else {
            digits
        };
        let [plain, braced] = [digits.clone(), format!("{{{digits}}}")].map(|alphabet| {
            let mut system = Description::new("omega", alphabet);
            system.ring = Some("x^3 - 2".into());
            system.job().ok().map(|job| job.description().alphabet)
        });
        assert_eq!(plain, braced, "{digits}");
        taken += usize::from(plain.is_some());
    }
    assert!(taken > 1000);
}

/// An expression in algebraic integers, and its value in floating point.
fn expression(
    random: &mut ChaCha8Rng,
    radicals: &[(&str, (f64, f64))],
    depth: u32,
) -> (String, (f64, f64)) {
    if depth == 0 {
        let (n, (text, value)) = (random.random_range(-3..4), radicals.choose(random).unwrap());
        return if random.random_bool(0.3) {
            (format!("({n})"), (n.into(), 0.0))
        } else {
            (text.to_string(), *value)
        };
    }
    let ((x, (a, b)), (y, (c, d))) = (
        expression(random, radicals, depth - 1),
        expression(random, radicals, depth - 1),
    );
    match random.random_range(0..3) {
        0 => (format!("({x} + {y})"), (a + c, b + d)),
        1 => (format!("({x} - {y})"), (a - c, b - d)),
        _ => (format!("{x}*{y}"), (a * c - b * d, a * d + b * c)),
    }
}

#[test]
fn an_inferred_ring_gives_the_base_its_value() {
    let random = &mut random();
    let radicals = [
        ("i", (0.0, 1.0)),
        ("sqrt(2)", (2f64.sqrt(), 0.0)),
        ("sqrt(-3)", (0.0, 3f64.sqrt())),
        ("sqrt(12)", (12f64.sqrt(), 0.0)),
        ("2^(1/3)", (2f64.cbrt(), 0.0)),
        ("sqrt(1-sqrt(2))", (0.0, (2f64.sqrt() - 1.0).sqrt())),
        ("exp(-2*pi*i/3)", (-0.5, -0.75f64.sqrt())),
    ];
    let cases: Vec<_> = (0..150)
        .map(|_| {
            let chosen: Vec<_> = radicals.choose_multiple(random, 2).copied().collect();
            expression(random, &chosen, 2)
        })
        .collect();
    let lines: String = cases
        .iter()
        .map(|(text, _)| format!("{{\"base\": \"200 + {text}\", \"alphabet\": \"0\"}}\n"))
        .collect();
    let checked = Scratch::new()
        .write("bases.jsonl", lines)
        .paradd("check bases.jsonl --json")
        .lines();
    assert_eq!(checked.len(), cases.len());
    for (line, (text, (re, im))) in checked.iter().zip(&cases) {
        let value = line["conjugates"][0]["value"]
            .as_str()
            .unwrap_or_else(|| panic!("{text}: {line}"));
        let value: num_complex::Complex64 = value.parse().unwrap();
        assert!(
            (value - num_complex::Complex64::new(200.0 + re, *im)).norm() < 1e-2,
            "{text}: {line}"
        );
    }
}

#[test]
fn damaged_files_end_in_results_or_a_message() {
    let (random, scratch) = (&mut random(), Scratch::new());
    let specification = ("spec.toml", super::config("quadratic.toml"));
    for (name, bytes) in files::samples().into_iter().chain([specification]) {
        for _ in 0..60 {
            let mut bytes = bytes.clone();
            for _ in 0..random.random_range(1..4) {
                let at = random.random_range(0..bytes.len());
                match random.random_range(0..8) {
                    0 => bytes.truncate(at + 1),
                    1 => bytes[at] = random.random(),
                    _ => bytes[at] = *b"\"'\n,;=[]{}\\#-0 .".choose(random).unwrap(),
                }
            }
            let command = if name == "spec.toml" {
                "sweep --dry-run --store none"
            } else {
                "check"
            };
            let run = scratch
                .write(name, &bytes)
                .paradd(&format!("{command} {name}"));
            let explained = run.status == 0
                || (run.status == 2 && run.err.contains(&format!("error: {name}: ")));
            assert!(
                explained,
                "{}: {}",
                String::from_utf8_lossy(&bytes),
                run.err
            );
        }
    }
}
