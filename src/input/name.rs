//! The name of a system that was given none: readable, safe as a file name, and different for
//! different systems. Stores know results by name, so a system's name must never change.

use crate::algebra::{Element, IntegralMultiple};
use crate::search::{Norm, Options};
use crate::system::{Anticipation, Base, BaseKind, System, spell_digits};

/// Leaves room for the other parts within the length of a file name.
const MAX_BASE_CHARS: usize = 60;
/// The hash only has to part systems that agree in all that the name shows.
const HASH_CHARS: usize = 8;

/// A part of a name.
struct NamePart {
    text: String,
    /// Whether the text determines what it stands for.
    shows_all: bool,
}

/// Such as `base10_-6..6`, `base3over2_0..4_any` or `x2+2x+2_5digits_block2_1d+2b_0a1b2c3d`. A
/// hash stands for what the name cannot show.
pub fn default_name(system: &System, options: &Options) -> String {
    let base = base_part(system.base());
    let alphabet = alphabet_part(system.alphabet());
    let mut name = base.text;
    let mut append = |part: &str| name.extend(["_", part]);
    append(&alphabet.text);
    if system.block() > 1 {
        append(&format!("block{}", system.block()));
    }
    match system.anticipation() {
        Anticipation::NONE => {}
        Anticipation::UpTo(positions) => append(&format!("t{positions}")),
        Anticipation::Any => append("any"),
    }
    if let Some(pair) = options.named_method() {
        append(&pair.to_string());
    }
    if options.norm != Norm::Beta {
        append(&options.norm.to_string());
    }
    let has_hidden_keys = system.input().is_some() || options.rule.is_some() || options.seed != 0;
    if has_hidden_keys || !base.shows_all || !alphabet.shows_all {
        append(&fingerprint(system, options).to_hex()[..HASH_CHARS]);
    }
    name
}

fn base_part(base: &Base) -> NamePart {
    let ring = base.ring();
    let polynomial = base.minimal_polynomial();
    let mut part = if polynomial.degree() == 1 {
        NamePart {
            text: format!("base{}", base.element()).replace('/', "over"),
            // The usual ring of integers is that of x − 1.
            shows_all: ring.degree() == 1 && ring.polynomial().coefficient(0) == (-1).into(),
        }
    } else {
        NamePart {
            text: polynomial.to_string().replace([' ', '*', '^'], ""),
            shows_all: is_default_root(base),
        }
    };
    if part.text.len() > MAX_BASE_CHARS {
        part.text.truncate(MAX_BASE_CHARS);
        part.shows_all = false;
    }
    part
}

/// Whether the base is what its polynomial alone would be read as.
fn is_default_root(base: &Base) -> bool {
    let ring = base.ring();
    let x = base.element();
    let is_in_own_ring = if base.is_integral() {
        *x == ring.omega()
    } else {
        x.times(&IntegralMultiple::of(base.minimal_polynomial()).factor) == ring.omega()
    };
    if !is_in_own_ring || base.kind() == BaseKind::ExpandingInteger {
        return is_in_own_ring && ring.root_index() == 0;
    }
    let is_inside = |root| ring.is_outside_unit_circle(x, root) == Some(false);
    ring.roots().take(ring.root_index()).all(is_inside)
}

fn alphabet_part(alphabet: &[Element]) -> NamePart {
    if alphabet.iter().all(|digit| digit.as_integer().is_some()) {
        let text = spell_digits(alphabet);
        let is_interval = text.contains("..");
        if is_interval {
            return NamePart {
                text,
                shows_all: true,
            };
        }
    }
    NamePart {
        text: format!("{}digits", alphabet.len()),
        shows_all: false,
    }
}

fn fingerprint(system: &System, options: &Options) -> blake3::Hash {
    let polynomial = system.ring().polynomial();
    let root = system.ring().root_index();
    let base = system.base().element();
    let rule = match &options.rule {
        Some(rule) => rule.to_string(),
        None => String::new(),
    };
    let seed = options.seed;
    let mut bytes = format!("{polynomial};{root};{base};{rule};{seed}").into_bytes();
    append_set(system.alphabet(), &mut bytes);
    append_set(system.input().unwrap_or(&[]), &mut bytes);
    blake3::hash(&bytes)
}

fn append_set(digits: &[Element], bytes: &mut Vec<u8>) {
    let mut sorted: Vec<&Element> = digits.iter().collect();
    sorted.sort_unstable();
    bytes.extend((sorted.len() as u64).to_le_bytes());
    for digit in sorted {
        digit.append_bytes(bytes);
    }
}
