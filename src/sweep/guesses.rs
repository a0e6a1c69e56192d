//! Warnings about how the formulas of a specification are read.

use toml::{Table, Value};

use crate::input::{
    Description, guesses_about_base, guesses_about_digits, guesses_about_ring, normal_key,
};

/// A formula that cannot be read gives none, since reading the specification refuses it.
pub fn guesses(specification: &Table, flags: &Description) -> Vec<String> {
    let mut guesses = Vec::new();
    let alphabets = tables(specification, "alphabets").flat_map(|it| texts(it, "values"));
    for text in alphabets.chain(flags.alphabet.as_deref()) {
        guesses.extend(guesses_about_digits("alphabet", text));
    }
    for text in texts(specification, "input").chain(flags.input.as_deref()) {
        guesses.extend(guesses_about_digits("input", text));
    }
    guesses.extend(guesses_about_base(flags));
    for family in tables(specification, "bases") {
        let first = |key| texts(family, key).next().map(String::from);
        for base in texts(family, "values") {
            let keys = Description {
                base: Some(base.into()),
                ring: first("ring"),
                root: first("root"),
                ..Description::default()
            };
            guesses.extend(guesses_about_base(&keys));
        }
        let rings = texts(family, "ring").chain(texts(family, "rings"));
        for ring in rings.chain(flags.ring.as_deref()) {
            let keys = Description {
                ring: Some(ring.into()),
                ..Description::default()
            };
            guesses.extend(guesses_about_ring(&keys).unwrap_or_default());
        }
    }
    guesses
}

/// The one value of a key, or the several in its list.
fn values<'a>(table: &'a Table, key: &'a str) -> impl Iterator<Item = &'a Value> {
    let given = table
        .iter()
        .filter(move |(name, _)| normal_key(name) == key);
    given.flat_map(|(_, value)| match value {
        Value::Array(values) => &values[..],
        value => std::slice::from_ref(value),
    })
}

fn tables<'a>(table: &'a Table, key: &'a str) -> impl Iterator<Item = &'a Table> {
    values(table, key).filter_map(Value::as_table)
}

fn texts<'a>(table: &'a Table, key: &'a str) -> impl Iterator<Item = &'a str> {
    values(table, key).filter_map(Value::as_str)
}
