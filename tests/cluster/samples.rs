//! Systems for sweeps to run.

use serde_json::{Value, json};

use crate::support::Scratch;

pub fn system(name: &str, base: &str, alphabet: &str) -> Value {
    json!({"name": name, "base": base, "alphabet": alphabet, "phase1": "1d"})
}

pub fn with_key(mut system: Value, key: &str, value: impl Into<Value>) -> Value {
    system[key] = value.into();
    system
}

/// Quick systems with all the outcomes of the paper's method: the bases 2, −2, 3, −3, …, each on
/// every interval around 0 of |β| to |β| + 3 digits.
pub fn quick_systems(count: usize) -> Vec<Value> {
    let bases = (2..).flat_map(|size| [size, -size]);
    bases.flat_map(on_intervals).take(count).collect()
}

fn on_intervals(base: i32) -> Vec<Value> {
    let mut systems = Vec::new();
    for width in base.abs() - 1..=base.abs() + 2 {
        for low in (-width..=0).rev() {
            let high = low + width;
            let name = format!("b{base}_{low}_{high}");
            systems.push(system(&name, &base.to_string(), &format!("{low}..{high}")));
        }
    }
    systems
}

/// What an undisturbed `solve` answers for the quick systems.
pub fn quick_answers(count: usize) -> Vec<Value> {
    Scratch::with_list(&quick_systems(count)).solved("list.jsonl")
}

/// It runs until its time limit.
pub fn endless_system() -> Value {
    let mut endless = system("endless", "omega", "0..2");
    endless["ring"] = "x^11 - 2".into();
    endless
}

/// Quick systems, with the endless one at this index.
pub fn quick_systems_and_endless(count: usize, index: usize) -> Vec<Value> {
    let mut systems = quick_systems(count);
    systems.insert(index, endless_system());
    systems
}

/// A store `s` of 120 results that three runs have filled, so that its journal has several frames.
pub fn filled_store() -> Scratch {
    let scratch = Scratch::new();
    for count in [40, 80, 120] {
        scratch.write_list("list.jsonl", &quick_systems(count));
        scratch.run("sweep list.jsonl --store s --workers 1");
    }
    scratch
}

/// A job that runs again is listed later than before.
pub fn sorted(mut results: Vec<Value>) -> Vec<Value> {
    results.sort_by_key(ToString::to_string);
    results
}
