//! The name of a system that was given none: readable, safe as a file name, and different for different systems.

use std::fmt::Write;

use crate::algebra::Element;
use crate::search::{Norm, Options};
use crate::system::{System, spell_digits};

const MAX_BASE_CHARS: usize = 60;

/// Such as `base10_-6..6` or `x2+2x+2_5digits_block2_1d+2b_0a1b2c3d`. A hash stands for what the name cannot show.
pub fn default_name(system: &System, options: &Options) -> String {
    let (ring, base) = (system.ring(), system.base());
    let (mut name, mut shows_all) = if base.minimal_polynomial().degree() == 1 {
        (
            format!("base{}", base.element()),
            ring.polynomial().coefficient(0) == (-1).into() && ring.degree() == 1,
        )
    } else {
        let is_omega = base
            .element()
            .small()
            .is_some_and(|c| (0..c.len()).all(|k| c[k] == i64::from(k == 1)));
        (
            base.minimal_polynomial()
                .to_string()
                .replace([' ', '*', '^'], ""),
            is_omega && ring.root_index() == 0,
        )
    };
    shows_all &= name.len() <= MAX_BASE_CHARS;
    name.truncate(MAX_BASE_CHARS);

    let integers = system
        .alphabet()
        .iter()
        .all(|digit| digit.as_integer().is_some());
    let interval = integers
        .then(|| spell_digits(system.alphabet()))
        .filter(|text| text.contains(".."));
    shows_all &= interval.is_some();
    let _ = write!(
        name,
        "_{}",
        interval.unwrap_or_else(|| format!("{}digits", system.alphabet().len()))
    );
    if system.block() > 1 {
        let _ = write!(name, "_block{}", system.block());
    }
    if system.anticipation() > 0 {
        let _ = write!(name, "_t{}", system.anticipation());
    }
    if let Some(pair) = options.named_method() {
        let _ = write!(name, "_{pair}");
    }
    if options.norm != Norm::Beta {
        let _ = write!(name, "_{}", options.norm);
    }
    if !shows_all || system.input().is_some() || options.rule.is_some() || options.seed != 0 {
        let _ = write!(name, "_{}", &fingerprint(system, options).to_hex()[..8]);
    }
    name
}

fn fingerprint(system: &System, options: &Options) -> blake3::Hash {
    let (ring, rule) = (
        system.ring(),
        options
            .rule
            .as_ref()
            .map(ToString::to_string)
            .unwrap_or_default(),
    );
    let base = system.base().element();
    let mut bytes = format!(
        "{};{};{base};{rule};{}",
        ring.polynomial(),
        ring.root_index(),
        options.seed
    )
    .into_bytes();
    for digits in [system.alphabet(), system.input().unwrap_or_default()] {
        let mut digits: Vec<&Element> = digits.iter().collect();
        digits.sort_unstable();
        bytes.extend((digits.len() as u64).to_le_bytes());
        for digit in digits {
            match digit.small() {
                Some(coordinates) => coordinates
                    .iter()
                    .for_each(|c| bytes.extend(c.to_le_bytes())),
                None => bytes.extend(format!("{digit};").bytes()),
            }
        }
    }
    blake3::hash(&bytes)
}
