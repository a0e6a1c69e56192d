//! Released results that were wrong, put right before they are compared with today's.

use std::collections::{BTreeSet, HashMap};

use serde_json::Value;

/// The first release called blocks and mere converters `minimal`. Results hold JSON or CSV's texts.
pub fn correct_minimal(released: &mut Value) {
    match released {
        Value::Array(items) => items.iter_mut().for_each(correct_minimal),
        Value::Object(keys) if keys.contains_key("minimal") => {
            let is_in_blocks = keys["block"] != 1 && keys["block"] != "1";
            let is_solved = keys.get("outcome").is_some_and(|it| it == "solved");
            let only_converts = match keys.get("passes") {
                Some(passes) => is_solved && (passes.is_null() || passes == ""),
                // `check` has no passes, so the fixture's name tells.
                None => keys["name"] == "only-converts",
            };
            if is_in_blocks || only_converts {
                match &mut keys["minimal"] {
                    Value::Bool(minimal) => *minimal = false,
                    Value::String(minimal) if minimal == "true" => *minimal = "false".into(),
                    _ => {}
                }
            }
        }
        Value::Object(keys) => keys.values_mut().for_each(correct_minimal),
        _ => {}
    }
}

/// The released lines of a query with `--minimal`, less those that are not minimal after all.
pub fn truly_minimal(released: &str) -> String {
    let is_minimal = |line: &&str| {
        let mut result: Value = serde_json::from_str(line).unwrap();
        correct_minimal(&mut result);
        result["minimal"] == true
    };
    released.split_inclusive('\n').filter(is_minimal).collect()
}

/// A transducer's moves in digits, whatever its symbols. The first release had negative symbols,
/// on which Walnut gives wrong answers.
pub fn moves_of_transducer(text: &str) -> BTreeSet<[String; 4]> {
    let mut legend = HashMap::new();
    let mut moves = BTreeSet::new();
    let mut state = "";
    for line in text.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["#", kind, "digit", symbol, "=", ref digit @ ..] => {
                legend.insert((kind, symbol), digit.concat());
            }
            [number] => state = number,
            [read, "->", target, "/", written] => {
                let digit = |kind, symbol| {
                    legend
                        .get(&(kind, symbol))
                        .cloned()
                        .unwrap_or(symbol.to_string())
                };
                moves.insert([
                    state.into(),
                    digit("input", read),
                    target.into(),
                    digit("output", written),
                ]);
            }
            _ => {}
        }
    }
    assert!(!moves.is_empty());
    moves
}
