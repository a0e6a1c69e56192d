//! The ways in which a specification's systems are searched: each of its methods with each seed.

use std::str::FromStr;

use toml::Value;

use super::keys::{Keys, text, truth};
use crate::input::{Description, InputError};
use crate::search::{Options, Phase1, Phase2};

/// A named method for either phase or both. With neither, every technique is tried.
#[derive(Clone, Copy, PartialEq)]
struct MethodChoice {
    phase1: Option<Phase1>,
    phase2: Option<Phase2>,
}

/// `flags` override the keys.
pub fn read_options(keys: &mut Keys, flags: &Description) -> Result<Vec<Options>, InputError> {
    let in_file = Description {
        norm: keys.one("norm", text)?,
        rule: keys.one("rule", text)?,
        least_memory: keys.one("least_memory", truth)?,
        ..Description::default()
    };
    let common = in_file.overridden_by(flags).options()?;
    let seeds = match keys.axis("seed", 0..=i64::MAX)? {
        Some(seeds) if flags.seed.is_none() => seeds.into_iter().map(|seed| seed as u64).collect(),
        _ => vec![common.seed],
    };
    let mut methods = Vec::new();
    for method in read_methods(keys)? {
        let overridden = MethodChoice {
            phase1: common.phase1.or(method.phase1),
            phase2: common.phase2.or(method.phase2),
        };
        if !methods.contains(&overridden) {
            methods.push(overridden);
        }
    }
    let mut options = Vec::new();
    for MethodChoice { phase1, phase2 } in methods {
        options.extend(seeds.iter().map(|&seed| Options {
            phase1,
            phase2,
            seed,
            ..common.clone()
        }));
    }
    Ok(options)
}

/// Those under `methods`, and then every pair from `phase1` and `phase2`.
fn read_methods(keys: &mut Keys) -> Result<Vec<MethodChoice>, InputError> {
    let mut methods = match keys.each("methods", methods_named)? {
        Some(lists) => lists.concat(),
        None => Vec::new(),
    };
    let phase1 = keys.each("phase1", |value| phase(&text(value)?))?;
    let phase2 = keys.each("phase2", |value| phase(&text(value)?))?;
    if methods.is_empty() || phase1.is_some() || phase2.is_some() {
        let phase1 = in_usual_order(phase1.as_deref(), Phase1::ALL);
        let phase2 = in_usual_order(phase2.as_deref(), Phase2::ALL);
        methods.extend(all_pairs(&phase1, &phase2));
    }
    Ok(methods)
}

/// What one entry of `methods` stands for.
fn methods_named(value: Value) -> Result<Vec<MethodChoice>, InputError> {
    let name = text(value)?.to_lowercase();
    if let Some((first, second)) = name.split_once('+') {
        return Ok(all_pairs(&[Some(phase(first)?)], &[Some(phase(second)?)]));
    }
    match name.trim() {
        "any" => Ok(all_pairs(&[None], &[None])),
        "paper" => {
            let phase1: Vec<_> = Phase1::ALL.iter().copied().map(Some).collect();
            let phase2: Vec<_> = Phase2::ALL.iter().copied().map(Some).collect();
            Ok(all_pairs(&phase1, &phase2))
        }
        _ => Err(InputError::new(
            "expected a pair such as \"1d+2b\", \"paper\" for all 25 pairs, or \"any\"",
        )),
    }
}

fn phase<T: FromStr<Err = String>>(name: &str) -> Result<T, InputError> {
    name.parse().map_err(InputError::new)
}

/// The methods that are listed for a phase, each once. If the key is absent, that is no method.
fn in_usual_order<T: Copy + PartialEq>(listed: Option<&[T]>, all: &[T]) -> Vec<Option<T>> {
    let Some(listed) = listed else {
        return vec![None];
    };
    let chosen = all.iter().filter(|method| listed.contains(method));
    chosen.copied().map(Some).collect()
}

fn all_pairs(firsts: &[Option<Phase1>], seconds: &[Option<Phase2>]) -> Vec<MethodChoice> {
    let mut pairs = Vec::new();
    for &phase1 in firsts {
        for &phase2 in seconds {
            pairs.push(MethodChoice { phase1, phase2 });
        }
    }
    pairs
}
