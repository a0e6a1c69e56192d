//! The grammar, on a corpus in which a new case is a line of data.

use paradd::Description;

/// The system, and what follows it on its line.
pub fn corpus() -> impl Iterator<Item = (Description, &'static str)> {
    include_str!("spellings.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(|line| {
            let (typed, expected) = line.split_at(line.find(" => ").or(line.find(" ! ")).unwrap());
            let [ring, base, alphabet] = typed.split('|').map(str::trim).collect::<Vec<_>>()[..]
            else {
                panic!("{line}")
            };
            let (ring, root) = ring.split_once('@').unwrap_or((ring, ""));
            let mut system = Description::new(base, alphabet);
            [system.ring, system.root] =
                [ring, root].map(|text| (!text.is_empty()).then(|| text.into()));
            (system, expected)
        })
}

fn plainly(system: &Description) -> String {
    match system.job().map(|job| job.description()) {
        Ok(read) => format!(
            " => {}",
            [read.ring, read.base, read.alphabet]
                .map(Option::unwrap)
                .join(" | ")
        ),
        Err(error) => format!(" ! {error}"),
    }
}

#[test]
fn each_spelling_reads_as_listed() {
    let wrong = corpus().filter_map(|(system, expected)| {
        let read = plainly(&system);
        let holds = expected
            .strip_prefix(" ! ")
            .map_or(read == expected, |cause| read.contains(cause));
        (!holds).then(|| {
            format!(
                "{:?} on {:?}\n  wanted{expected}\n  got{read}",
                system.base, system.alphabet
            )
        })
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn an_error_points_at_the_spot() {
    let error = Description::new("2", "{0, ±1, ω²?}")
        .job()
        .unwrap_err()
        .to_string();
    assert!(
        error.starts_with("alphabet: ") && error.ends_with("\n    {0, ±1, ω²?}\n              ^"),
        "{error}"
    );
}

#[test]
fn deep_nesting_is_refused_and_long_sums_are_not() {
    for opening in ["(", "-", "sqrt ", "2^", "\\frac", "\\sqrt[", "exp("] {
        assert!(
            plainly(&Description::new(opening.repeat(100_000) + "2", "0")).contains("nesting"),
            "{opening}"
        );
    }
    assert_eq!(
        plainly(&Description::new(
            format!("{}2{}", "(".repeat(64), ")".repeat(64)),
            "0"
        )),
        " => x - 1 | 2 | 0"
    );
    assert_eq!(
        plainly(&Description::new("(1)+".repeat(20_000) + "0", "0")),
        " => x - 1 | 20000 | 0"
    );
}

#[test]
fn limits_sit_above_real_use() {
    let digits = |reach: i32| {
        (-reach..=reach).flat_map(move |a| (-reach..=reach).map(move |b| format!("{a}+({b})i")))
    };
    let mut system = Description::new("20+i", digits(25).collect::<Vec<_>>().join(", "));
    system.input = Some(digits(50).collect::<Vec<_>>().join(", "));
    let read = system.job().unwrap().description();
    assert_eq!(
        [read.alphabet, read.input].map(|list| list.unwrap().split(',').count()),
        [51 * 51, 101 * 101]
    );
}

#[test]
fn a_capital_is_the_alphabet_where_the_ring_is_written_in_a() {
    let mut system = Description::new("2a", "0..2");
    system.ring = Some("a^2+1".into());
    for (input, read) in [
        ("A-A", "-2..2"),
        ("\\mathcal{A} - \\mathcal{A}", "-2..2"),
        ("0, a", "0, omega"),
    ] {
        system.input = Some(input.into());
        assert_eq!(system.job().unwrap().description().input.unwrap(), read);
    }
}

#[test]
fn the_input_may_be_built_from_the_blocks_of_the_alphabet() {
    let mut system = Description::new("3", "0..2");
    (system.input, system.block) = (Some("A + {0, ±1}".into()), Some(2));
    assert_eq!(system.job().unwrap().description().input.unwrap(), "-1..9");
}
