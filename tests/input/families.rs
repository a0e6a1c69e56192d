//! The members of each family of bases, rings and alphabets, and what is said of those left out.

use std::collections::BTreeSet;

use super::sweeping::{EISENSTEIN, INTERVALS, families, jobs, plan, swept};
use crate::support::Scratch;

fn with_intervals(bases: &str) -> String {
    format!("{INTERVALS}bases = {{{bases}}}\n")
}

#[track_caller]
fn assert_says(plan: &str, text: &str) {
    assert!(plan.contains(text), "no {text:?} in:\n{plan}");
}

#[test]
fn families_of_bases_have_the_members_they_should() {
    let count = |bases: &str| jobs(&with_intervals(bases));
    let cubics = count("family = 'cubic', p = '-15..15', q = '-15..15', r = '-4..4'");
    let listed = "family = 'list', values = ['i-1', '-i-1', 'x^2+2x+2', '1-i', 'i', '3/2']";
    // ±2, ±2i, ±1±i, ±2±i, ±1±2i and ±2±2i, with conjugates counted once.
    let gaussian = "family = 'elements', ring = 'x^2+1', coordinates = '-2..2'";
    let in_given_ring = "family = 'quadratic', p = 0, q = '2..9', rings = 'x^2+1'";
    for (bases, expected) in [
        ("family = 'quadratic', norm = '2..20'", 741),
        ("family = 'quadratic', p = '-50..50', q = '-20..20'", 741),
        ("family = 'cubic', norm = '2..4'", cubics),
        ("family = 'integers', values = ['-4..4', 3, 10]", 7),
        ("family = 'roots', degree = '2..3', values = '2..9'", 13),
        (gaussian, 11),
        (listed, 2),
        (in_given_ring, 2),
    ] {
        assert_eq!(count(bases), expected, "{bases}");
    }
}

#[test]
fn what_is_no_base_is_counted_under_its_cause() {
    let roots = plan(&with_intervals("family = 'roots', values = '0..4'"));
    assert_says(&roots, "2: bases that are not expanding");
    assert_says(&roots, "1: reducible");

    let listed = "family = 'list', values = [0, 1, 'i', '3/2', '5/2', 'x^2-4']";
    let listed = plan(&with_intervals(listed));
    assert_says(&listed, "3: bases that are not expanding");
    assert_says(&listed, "2: bases that are not algebraic integers");
    assert_says(&listed, "1: reducible");

    let rationals = "family = 'rationals', numerators = '0..3', denominators = '1..2'";
    let rationals = plan(&with_intervals(rationals));
    assert_says(&rationals, "2: numbers of modulus below 1");
    assert_says(&rationals, "1: numbers with a conjugate of modulus 1");
    assert_says(
        &rationals,
        "2: fractions and polynomials with a common factor",
    );

    let elements = "family = 'elements', ring = 'x^2+1', coordinates = '-1..1'";
    let elements = plan(&with_intervals(elements));
    assert_says(&elements, "5: bases that are not expanding");
}

#[test]
fn other_kinds_of_bases_are_taken_on_request() {
    let count = |bases: &str| jobs(&with_intervals(bases));
    let quadratics = "family = 'quadratic', p = '-6..6', q = '-6..6'";
    let of_kinds = |kinds: &str| count(&format!("{quadratics}, kinds = {kinds}"));
    assert_eq!(of_kinds("'expanding'"), count(quadratics));
    let integral = of_kinds("'expanding'") + of_kinds("'non-expanding'");
    assert_eq!(of_kinds("'all'"), integral);
    assert_eq!(of_kinds("['expanding', 'non-expanding']"), integral);
    // x² − ax − b for 1 ≤ b ≤ a, and x² − ax + b for 1 ≤ b ≤ a − 2.
    assert_eq!(of_kinds("'pisot'"), 21 + 10);

    let listed = "family = 'list', values = ['i-1', '3/2', '2x-3', 'x^2+x-1', '(3+4i)/5']";
    let golden = "family = 'elements', ring = 'x^2-x-1', coordinates = '-1..1'";
    for (bases, expected) in [
        (
            "family = 'rationals', numerators = '-5..5', denominators = '2..4'",
            10,
        ),
        (
            "family = 'cubic', p = '-1..0', q = '-1..0', r = -1, kinds = 'pisot'",
            3,
        ),
        // Of 2x² + 1, 2x² + 2 and 2x² + 3, only the last has a base as its root.
        ("family = 'quadratic', leading = 2, p = 0, q = '1..3'", 1),
        (listed, 1),
        (&format!("{listed}, kinds = 'all'"), 3),
        (&format!("{listed}, kinds = 'non-integral'"), 1),
        // ±φ and ±φ², though the greater conjugate of −φ in the range is no base.
        (&format!("{golden}, kinds = 'all'"), 4),
    ] {
        assert_eq!(count(bases), expected, "{bases}");
    }
}

#[test]
fn only_conjugates_that_are_bases_are_run() {
    // Of the roots of x³ − 3x + 1, one lies inside the unit circle.
    let bases = "family = 'cubic', p = 0, q = -3, r = 1, kinds = 'all', conjugates = true";
    let plan = plan(&with_intervals(bases));
    assert!(plan.starts_with("1 job"), "{plan}");
    assert_says(&plan, "1: systems equal to another");
}

#[test]
fn a_base_that_is_not_integral_has_larger_and_given_rings() {
    for (rings, ring_and_base) in [
        ("own", "x^2 - 2*x + 10 omega/2"),
        ("largest", "x^2 + 1 (3*omega + 1)/2"),
        ("x^2+4", "x^2 + 4 (3*omega + 2)/4"),
    ] {
        let bases = format!("family = 'quadratic', leading = 2, p = -2, q = 5, rings = '{rings}'");
        let plan = plan(&with_intervals(&bases));
        let words: Vec<&str> = plan.split_whitespace().collect();
        assert_says(&words.join(" "), ring_and_base);
    }
}

#[test]
fn larger_rings_are_the_orders_above_the_base() {
    let bases = with_intervals("family = 'list', values = 'sqrt(-12)', rings = ['own', 'larger']");
    let results = swept(&Scratch::new(), &format!("{bases}methods = '1d+2b'"));
    let rings = results.column("ring").into_iter();
    let found: BTreeSet<_> = rings.zip(results.column("base")).collect();
    let orders = [
        ("x^2 + 12", "omega"),
        ("x^2 + 3", "2*omega"),
        ("x^2 + x + 1", "4*omega + 2"),
    ];
    let orders = orders.map(|(ring, base)| (ring.to_string(), base.to_string()));
    assert_eq!(found, orders.into());
    assert_eq!(jobs(&bases), 1, "integer digits are alike in every ring");
}

#[test]
fn a_base_of_high_degree_is_found_in_a_given_ring() {
    let bases = "family = 'roots', degree = 7, values = '-4..4', rings = 'x^7-2'";
    let plan = plan(&with_intervals(bases));
    assert!(plan.starts_with("4 jobs"), "{plan}");
    assert_says(&plan, "2: bases outside the rings");
}

#[test]
fn a_conjugate_below_modulus_one_does_not_put_a_base_in_a_ring() {
    // Here omega is not real, and -omega is the only root of the base's polynomial in the ring.
    let bases = "family = 'list', values = 'x^3-x-1', kinds = 'pisot', rings = 'x^3-x+1'";
    let plan = plan(&with_intervals(bases));
    assert_says(&plan, "1: bases outside the rings");
}

#[test]
fn a_ring_past_a_limit_is_not_taken_for_one_without_the_base() {
    let past_limit = "1: rings in which finding a base is past the limit";
    let outside = "1: bases outside the rings";
    let in_rings = |rings: &str| {
        let bases = format!("family = 'list', values = 'x^16-3^150x-3', rings = {rings}");
        plan(&families(
            &format!("{bases}, kinds = 'all'"),
            "family = 'list', values = '0..1'",
        ))
    };
    let alone = in_rings("'x^16-3^150x-3'");
    assert_says(&alone, past_limit);
    assert!(!alone.contains(outside), "{alone}");

    let beside_its_own = in_rings("['own', 'x^16-3^150x-3']");
    assert!(beside_its_own.starts_with("1 job"), "{beside_its_own}");
    assert_says(&beside_its_own, past_limit);

    assert_says(&in_rings("'x^2+1'"), outside);

    for rings in ["larger", "largest"] {
        let huge = format!("family = 'list', values = '2^70+2i', rings = '{rings}'");
        let specification = families(&huge, "family = 'interval', size = 3");
        assert_says(&plan(&specification), past_limit);
    }
}

#[test]
fn typed_digits_outside_the_ring_are_left_out_quietly() {
    let bases = "family = 'list', values = '2i'";
    let list = "family = 'list', values = ['-2..2', '0, ±1, ±i', '0, 1, beta/3']";
    let listed = plan(&families(bases, list));
    assert!(listed.starts_with("1 job\n\n"), "{listed}");

    let pool = plan(&families(bases, "family = 'subsets', pool = '±1, ±i'"));
    assert_says(&pool, "1: bases with no alphabet");
    assert!(!pool.contains("rejected"), "{pool}");
}

#[test]
fn typed_digits_that_fail_with_a_base_are_rejected_once() {
    let two = "family = 'integers', values = 2";
    let huge = "family = 'integers', values = 100000";
    let degree_20 = "family = 'roots', degree = 20, values = 2";
    for (bases, digits, cause) in [
        (two, "0, 1/(beta-2)", "alphabet: division by zero"),
        (two, "0, beta^5000", "alphabet: a number is past the limit"),
        (huge, "smallest", "alphabet: generating one for this base"),
        (degree_20, "0, sqrt(3)", "past the limit of 36"),
    ] {
        let list = format!("family = 'list', values = ['{digits}', '0..2']");
        let pool = format!("family = 'subsets', pool = '{digits}', size = '2..4'");
        for (alphabets, start) in [(list, "1 job"), (pool, "0 jobs")] {
            for goal in ["goal = 'all'", "goal = 'smallest alphabet'"] {
                let plan = plan(&(families(bases, &alphabets) + goal));
                assert!(plan.starts_with(start), "{plan}");
                assert_says(&plan, "1 system would be rejected");
                assert_says(&plan, cause);
                assert!(!plan.contains("no alphabet"), "{plan}");
            }
        }
    }
}

#[test]
fn generated_digits_past_a_limit_are_rejected() {
    // In so high a degree, nearly all of the ball that is searched lies outside the box.
    let bases = "family = 'roots', degree = 12, values = -2";
    let boxes = "family = 'representatives', shapes = ['ball', 'box'], frames = 'coordinates'";
    let specification = families(bases, boxes) + "time_limit = 0.001";
    let results = swept(&Scratch::new(), &specification).lines();
    let (rejected, run): (Vec<_>, _) = results.iter().partition(|it| it["outcome"] == "rejected");
    assert_eq!([rejected.len(), run.len()], [1, 1]);
    assert_eq!(rejected[0]["alphabet"], "3 smallest digits in shape 2");
    assert_says(rejected[0]["reason"].as_str().unwrap(), "past the limit");
}

#[test]
fn representatives_meet_every_class() {
    let specification = "
        methods = '1d+2b'
        time_limit = 0.001
        bases = [
            {family = 'quadratic', norm = 5, rings = 'largest'},
            {family = 'cubic', p = 1, q = 0, r = 3},
        ]
        [alphabets]
        family = 'representatives'
        shapes = ['ball', 'box', 'diamond']
        frames = ['conjugates', 'base', 'coordinates']
        centres = [0, [0.5, 0.5]]
    ";
    let scratch = Scratch::new();
    let names = swept(&scratch, specification).column("name");
    assert!(names.len() > 100);
    assert_eq!(BTreeSet::from_iter(&names).len(), names.len());
    for line in scratch.paradd("check results.jsonl --json").lines() {
        assert_eq!(line["alphabet_size"], line["lower_bound"]);
        for modulus in ["mod_base", "mod_base_minus_one"] {
            assert_eq!(line[modulus]["met"], line[modulus]["classes"], "{line}");
        }
    }
}

#[test]
fn symmetric_representatives_meet_every_class() {
    // All four classes mod 2i are their own negatives, so meeting them takes seven digits.
    let bases = "family = 'list', ring = 'x^2+1', values = '1+2i'";
    let specification = families(bases, "family = 'symmetric', size = 7") + "methods = '1d+2b'";
    let scratch = Scratch::new();
    swept(&scratch, &specification);
    let checked = scratch.paradd("check results.jsonl --json").lines();
    assert_eq!(checked.len(), 1);
    assert_eq!(checked[0]["mod_base_minus_one"]["met"], 4);

    let units = plan(&format!("{EISENSTEIN}alphabets = {{family = 'symmetric'}}"));
    assert_says(&units, "0, omega + 1, -omega - 1, 1, -1, omega, -omega");
}

#[test]
fn a_list_with_a_lone_zero_is_one_set_of_digits() {
    let two = "family = 'integers', values = 2";
    assert_eq!(jobs(&(with_intervals(two) + "input = [0, 1, 2, 3]")), 1);
    for (values, expected) in [("[0, 1, '2']", 1), ("['0..2', [0, 1, -1]]", 2)] {
        let alphabets = format!("family = 'list', values = {values}");
        assert_eq!(jobs(&families(two, &alphabets)), expected, "{values}");
    }
}
