//! Systems for sweeps to run.

use serde_json::{Value, json};

pub fn system(name: &str, base: &str, alphabet: &str) -> Value {
    json!({"name": name, "base": base, "alphabet": alphabet, "phase1": "1d"})
}

/// Quick systems with all the outcomes of the paper's method.
pub fn quick_systems(count: usize) -> Vec<Value> {
    let bases = (2..).flat_map(|size: i32| [size, -size]);
    let alphabets = |base: i32| {
        (-1..=2).flat_map(move |extra| (0..=base.abs() + extra).map(move |low| (low, extra)))
    };
    let all = bases.flat_map(|base| {
        alphabets(base).map(move |(low, extra)| (base, -low, base.abs() + extra - low))
    });
    let one = |(base, low, high)| {
        system(
            &format!("b{base}_{low}_{high}"),
            &format!("{base}"),
            &format!("{low}..{high}"),
        )
    };
    all.take(count).map(one).collect()
}

/// It runs until its time limit.
pub fn endless_system() -> Value {
    json!({"name": "endless", "ring": "x^11 - 2", "base": "omega", "alphabet": "0..2", "phase1": "1d"})
}
