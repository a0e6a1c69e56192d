//! The numbers by which the program of Legerský and Svobodová knows the methods of their paper.

use super::error::InputError;
use super::key_value::whole_number;

const PHASE_1: [(u64, &str); 5] = [(14, "1a"), (12, "1b"), (16, "1c"), (13, "1d"), (15, "1e")];
const PHASE_2: [(u64, &str); 5] = [(9, "2a"), (15, "2b"), (22, "2c"), (23, "2d"), (14, "2e")];

/// The text of `phase1` or `phase2`, with a number replaced by the name that it stands for.
pub fn method_name<'a>(key: &str, text: Option<&'a str>) -> Result<Option<&'a str>, InputError> {
    let mut number: Option<u64> = None;
    let (Ok(()), Some(number)) = (whole_number(&mut number, text.unwrap_or("")), number) else {
        return Ok(text);
    };
    let methods = if key == "phase1" { PHASE_1 } else { PHASE_2 };
    if let Some((_, name)) = methods.iter().find(|(known, _)| *known == number) {
        return Ok(Some(name));
    }
    let known = methods
        .map(|(number, name)| format!("{number} ({name})"))
        .join(", ");
    let cause = format!(
        "the authors' method {number} is an experiment that is not in their paper; those that are \
         have the numbers {known}"
    );
    Err(InputError::new(cause).at(key))
}
