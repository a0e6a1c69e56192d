//! The hashes by which a store knows a sweep and a rejected combination again.
//!
//! What they hash is frozen. It is spelled out here, so that a new key of a system changes neither.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use serde_json::value::RawValue;

use crate::input::Description;

const SWEEP_ID_CHARS: usize = 32;
const REJECTED_HASH_CHARS: usize = 12;

/// The keys that a sweep's id covers even when they are not given, in the order that it does.
const FIRST_RELEASE_KEYS: &str = "name ring root base alphabet input block anticipation \
                                  phase1 phase2 norm rule seed least_memory note";

/// A hash of the flags and the file. `None` if the file cannot be read twice, or at all.
pub fn sweep_id(file: &Path, flags: &Description) -> Option<String> {
    if !file.is_file() {
        return None;
    }
    let mut hasher = blake3::Hasher::new();
    hasher.update(flags_json(flags).as_bytes());
    if let Some(extension) = file.extension() {
        hasher.update(extension.as_encoded_bytes());
    }
    hasher.update_reader(File::open(file).ok()?).ok()?;
    Some(hasher.finalize().to_hex()[..SWEEP_ID_CHARS].into())
}

/// The same for the same flags, and empty for none.
pub fn flags_id(flags: &Description) -> String {
    let json = flags_json(flags);
    if json == flags_json(&Description::default()) {
        return String::new();
    }
    blake3::hash(json.as_bytes()).to_hex()[..SWEEP_ID_CHARS].into()
}

/// One JSON object with the first release's keys, and then any later key that is given.
fn flags_json(flags: &Description) -> String {
    let json = serde_json::to_string(flags).expect("a description can be written as JSON");
    let mut values: BTreeMap<&str, &RawValue> =
        serde_json::from_str(&json).expect("a description is written as an object");
    let mut fields = Vec::new();
    for key in FIRST_RELEASE_KEYS.split_whitespace() {
        let value = values.remove(key).expect("no key is ever taken away");
        fields.push(format!("\"{key}\":{value}"));
    }
    for (key, value) in values {
        if value.get() != "null" {
            fields.push(format!("\"{key}\":{value}"));
        }
    }
    format!("{{{}}}", fields.join(","))
}

/// The name of the result for a combination of axes that is no system. Only the keys that make up a
/// system and the note count.
pub fn rejected_name(keys: &Description) -> String {
    let Description {
        ring,
        root,
        base,
        alphabet,
        input,
        block,
        anticipation,
        note,
        ..
    } = keys;
    let note = match note {
        Some(json) => format!("Some(RawValue({json}))"),
        None => "None".into(),
    };
    let text = format!(
        "Description {{ name: None, ring: {ring:?}, root: {root:?}, base: {base:?}, \
         alphabet: {alphabet:?}, input: {input:?}, block: {block:?}, \
         anticipation: {anticipation:?}, phase1: None, phase2: None, norm: None, rule: None, \
         seed: None, least_memory: None, note: {note} }}"
    );
    let hash = blake3::hash(text.as_bytes()).to_hex();
    format!("rejected_{}", &hash[..REJECTED_HASH_CHARS])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::text_as_note;

    // The expected hashes are those that the first release wrote.

    #[test]
    fn a_sweep_keeps_its_id() {
        let scratch = tempfile::tempdir().unwrap();
        let file = scratch.path().join("s.toml");
        let text = r#"input = "1..2"
bases = {family = "list", values = ["2"]}
alphabets = {family = "list", values = ["-1..1"]}
"#;
        std::fs::write(&file, text).unwrap();
        let flags = Description {
            note: Some(text_as_note(r#"a "b""#)),
            seed: Some(3),
            least_memory: Some(true),
            ..Description::default()
        };
        let id = sweep_id(&file, &flags).unwrap();
        assert_eq!(id, "91a079ebd1af5f14e7deb73b534a3156");
    }

    #[test]
    fn a_rejected_combination_keeps_its_name() {
        let keys = Description {
            ring: Some("x - 1".into()),
            root: Some("1.000000+0.000000i".into()),
            input: Some("1..2".into()),
            block: Some(1),
            anticipation: Some(0),
            note: Some(text_as_note(r#"a "b""#)),
            ..Description::new("2", "-1..1")
        };
        assert_eq!(rejected_name(&keys), "rejected_0f8852cfbb99");
    }
}
