//! A sweep specification: families of bases and of alphabets, further axes, and a goal.

use toml::{Table, Value};

use super::alphabets::Family;
use super::bases::{self, Bases};
use super::keys::{Keys, choice, real, text, truth};
use super::sizes::Sizes;
use crate::input::{Description, InputError, toml_note};
use crate::search::{Options, Phase1, Phase2};
use crate::system::MAX_SHIFT;

/// The most combinations of the axes other than base and alphabet.
const MAX_COMBINATIONS: usize = 100_000;

type Method = (Option<Phase1>, Option<Phase2>);

pub struct Specification {
    pub bases: Vec<Bases>,
    pub alphabets: Vec<Family>,
    pub sizes: Sizes,
    /// Whether the goal is the smallest alphabet.
    pub rising: bool,
    pub blocks: Vec<usize>,
    pub inputs: Vec<String>,
    pub anticipations: Vec<usize>,
    /// One for each method and seed.
    pub options: Vec<Options>,
    /// The name, which goes before each system's own, and the note.
    pub labels: Description,
    pub time_limit: Option<f64>,
}

impl Specification {
    pub fn read(table: Table, flags: &Description) -> Result<Self, InputError> {
        let mut keys = Keys::new(Value::Table(table))?;
        override_axes(&mut keys, flags);
        // The flag for a base already says which ring it is written in.
        let placing = if flags.base.is_some() {
            Description::default()
        } else {
            flags.clone()
        };
        let bases = keys.each("bases", |table| bases::read(table, &placing))?;
        let bases = bases.ok_or_else(|| {
            keys.missing(
                "bases",
                "[bases] with family = \"quadratic\" and norm = \"2..5\"",
            )
        })?;
        let alphabets = keys.each("alphabets", Family::read)?;
        let alphabets = alphabets
            .ok_or_else(|| keys.missing("alphabets", "[alphabets] with family = \"interval\""))?;
        let goal = keys.one("goal", |value| {
            choice(value, &[("all", false), ("smallest alphabet", true)])
        })?;
        let rising = goal.unwrap_or(false);
        let labels = Description {
            name: keys.one("name", text)?,
            note: keys.take("note").and_then(|note| toml_note(&note)),
            ..Description::default()
        };
        let specification = Self {
            bases,
            alphabets,
            sizes: Sizes::read(&mut keys)?.unwrap_or(if rising {
                Sizes::up_to(2.0, 0)
            } else {
                Sizes::up_to(1.0, 0)
            }),
            rising,
            blocks: keys.axis("block", 1..=MAX_SHIFT as i64)?.unwrap_or(vec![1]),
            inputs: keys
                .digit_sets("input", "input")?
                .unwrap_or(vec!["A+A".into()]),
            anticipations: keys
                .axis("anticipation", 0..=MAX_SHIFT as i64)?
                .unwrap_or(vec![0]),
            options: options(&mut keys, flags)?,
            labels: labels.overridden_by(flags),
            time_limit: keys.one("time_limit", |value| real(value, 1e-6..=1e9))?,
        };
        let Self {
            blocks,
            inputs,
            anticipations,
            options,
            ..
        } = &specification;
        if blocks.len() * inputs.len() * anticipations.len() * options.len() > MAX_COMBINATIONS {
            return Err(InputError::new(format!(
                "the axes are past the limit of {MAX_COMBINATIONS} combinations"
            )));
        }
        keys.finish().map(|()| specification)
    }
}

fn override_axes(keys: &mut Keys, flags: &Description) {
    let list = |entries: &[(&str, &Option<String>)]| -> Table {
        let given = entries
            .iter()
            .filter_map(|(key, text)| Some((key.to_string(), text.as_deref()?.into())));
        given.chain([("family".into(), "list".into())]).collect()
    };
    let base = [
        ("values", &flags.base),
        ("ring", &flags.ring),
        ("root", &flags.root),
    ];
    keys.replace("bases", flags.base.as_ref().map(|_| list(&base)));
    keys.replace(
        "alphabets",
        flags
            .alphabet
            .as_ref()
            .map(|_| list(&[("values", &flags.alphabet)])),
    );
    keys.replace("input", flags.input.clone());
    keys.replace("block", flags.block.map(|block| block.to_string()));
    keys.replace(
        "anticipation",
        flags
            .anticipation
            .map(|anticipation| anticipation.to_string()),
    );
}

fn options(keys: &mut Keys, flags: &Description) -> Result<Vec<Options>, InputError> {
    let shared = Description {
        norm: keys.one("norm", text)?,
        rule: keys.one("rule", text)?,
        least_memory: keys.one("least_memory", truth)?,
        ..Description::default()
    };
    let shared = shared.overridden_by(flags).options()?;
    let seeds = keys
        .axis("seed", 0..=i64::MAX)?
        .filter(|_| flags.seed.is_none());
    let seeds: Vec<u64> = seeds.map_or(vec![shared.seed], |seeds| {
        seeds.into_iter().map(|seed| seed as u64).collect()
    });
    let mut chosen = Vec::<Method>::new();
    for (first, second) in methods(keys)? {
        let method = (shared.phase1.or(first), shared.phase2.or(second));
        chosen.extend((!chosen.contains(&method)).then_some(method));
    }
    let shared = &shared;
    let with_seeds = |(phase1, phase2)| {
        seeds.iter().map(move |&seed| Options {
            phase1,
            phase2,
            seed,
            ..shared.clone()
        })
    };
    Ok(chosen.into_iter().flat_map(with_seeds).collect())
}

/// Those under `methods`, and then every pair from `phase1` and `phase2`.
fn methods(keys: &mut Keys) -> Result<Vec<Method>, InputError> {
    fn phase<T: std::str::FromStr<Err = String>>(text: &str) -> Result<Option<T>, InputError> {
        text.parse().map(Some).map_err(InputError::new)
    }
    let pairs = |first: &[Option<Phase1>], second: &[Option<Phase2>]| -> Vec<Method> {
        first
            .iter()
            .flat_map(|&one| second.iter().map(move |&two| (one, two)))
            .collect()
    };
    let listed = keys.each("methods", |value| {
        let name = text(value)?.to_lowercase();
        match (name.trim(), name.split_once('+')) {
            ("any", _) => Ok(vec![(None, None)]),
            ("paper", _) => Ok(Phase1::ALL
                .iter()
                .flat_map(|&one| Phase2::ALL.iter().map(move |&two| (Some(one), Some(two))))
                .collect()),
            (_, Some((first, second))) => Ok(vec![(phase(first)?, phase(second)?)]),
            _ => Err(InputError::new(
                "expected a pair such as \"1d+2b\", \"paper\" for all 25 pairs, or \"any\"",
            )),
        }
    })?;
    let first = keys.each("phase1", |value| phase(&text(value)?))?;
    let second = keys.each("phase2", |value| phase(&text(value)?))?;
    let mut methods = listed.unwrap_or_default().concat();
    if methods.is_empty() || first.is_some() || second.is_some() {
        let (mut first, mut second) = (first.unwrap_or(vec![None]), second.unwrap_or(vec![None]));
        first.sort_by_key(|phase| phase.map(|phase: Phase1| phase as u8));
        second.sort_by_key(|phase| phase.map(|phase: Phase2| phase as u8));
        first.dedup();
        second.dedup();
        methods.extend(pairs(&first, &second));
    }
    Ok(methods)
}
