//! The grammar, on a corpus in which a new case is a line of data.

use paradd::Description;

use super::samples::{Spelling, spellings};

/// `ring | base | alphabet` in the plain spelling, or the message.
fn read(system: &Description) -> Result<String, String> {
    let job = system.job().map_err(|error| error.to_string())?;
    let plain = job.description();
    let keys = [plain.ring, plain.base, plain.alphabet];
    Ok(keys.map(Option::unwrap).join(" | "))
}

fn read_base(base: String) -> Result<String, String> {
    read(&Description::new(base, "0"))
}

fn read_input(mut system: Description, input: &str) -> String {
    system.input = Some(input.into());
    system.job().unwrap().description().input.unwrap()
}

#[test]
fn each_spelling_reads_as_listed() {
    let mut wrong = Vec::new();
    for Spelling { system, expected } in spellings() {
        let found = read(&system);
        let is_right = match (&found, expected) {
            (Ok(found), Ok(expected)) => found == expected,
            (Err(message), Err(cause)) => message.contains(cause),
            _ => false,
        };
        if !is_right {
            wrong.push(format!(
                "{system:?}\n  wanted {expected:?}\n  got {found:?}"
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn an_error_points_at_the_spot() {
    let message = read(&Description::new("2", "{0, ±1, ω²?}")).unwrap_err();
    assert!(message.starts_with("alphabet: "), "{message}");
    let marked = "\n    {0, ±1, ω²?}\n              ^";
    assert!(message.ends_with(marked), "{message}");
}

#[test]
fn a_pandas_series_is_read_without_its_index() {
    let series = "0   -1\n1    0\n2    5\nName: digit, dtype: int64";
    let system = Description::new("2", series);
    assert_eq!(read(&system).unwrap(), "x - 1 | 2 | -1, 0, 5");
}

#[test]
fn deep_nesting_is_refused_and_long_sums_are_not() {
    for opening in ["(", "-", "sqrt ", "2^", "\\frac", "\\sqrt[", "exp("] {
        let message = read_base(opening.repeat(100_000) + "2").unwrap_err();
        assert!(message.contains("nesting"), "{opening}");
    }
    let deepest = format!("{}2{}", "(".repeat(64), ")".repeat(64));
    assert_eq!(read_base(deepest).unwrap(), "x - 1 | 2 | 0");
    let long_sum = "(1)+".repeat(20_000) + "0";
    assert_eq!(read_base(long_sum).unwrap(), "x - 1 | 20000 | 0");
}

/// The Gaussian integers with both parts up to `reach` in size.
fn square(reach: i32) -> String {
    let mut digits = Vec::new();
    for a in -reach..=reach {
        digits.extend((-reach..=reach).map(|b| format!("{a}+({b})i")));
    }
    digits.join(", ")
}

#[test]
fn limits_sit_above_real_use() {
    let mut system = Description::new("20+i", square(25));
    system.input = Some(square(50));
    let plain = system.job().unwrap().description();
    assert_eq!(plain.alphabet.unwrap().split(',').count(), 51 * 51);
    assert_eq!(plain.input.unwrap().split(',').count(), 101 * 101);
}

#[test]
fn a_capital_is_the_alphabet_where_the_ring_is_written_in_a() {
    let mut system = Description::new("2a", "0..2");
    system.ring = Some("a^2+1".into());
    for (input, expected) in [
        ("A-A", "-2..2"),
        ("\\mathcal{A} - \\mathcal{A}", "-2..2"),
        ("0, a", "0, omega"),
    ] {
        assert_eq!(read_input(system.clone(), input), expected);
    }
}

#[test]
fn the_input_may_be_built_from_the_blocks_of_the_alphabet() {
    let mut system = Description::new("3", "0..2");
    system.block = Some(2);
    assert_eq!(read_input(system, "A + {0, ±1}"), "-1..9");
}
