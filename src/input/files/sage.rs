//! The input files of Legerský and Svobodová's SageMath program. They are read as data and never run: we take the
//! assignments that describe a system and pass over every other statement.

use super::{Listed, Listing};
use crate::input::error::quoted;
use crate::input::{Description, InputError};

const MAX_METHODS: usize = 25;

/// Their variables, in lower case, and our keys.
const VARIABLES: [(&str, &str); 11] = [
    ("name", "name"),
    ("minpol", "ring"),
    ("omegacc", "root"),
    ("base", "base"),
    ("alphabet", "alphabet"),
    ("inputalphabet", "input"),
    ("kblock", "block"),
    ("methods_phase1", "phase1"),
    ("methods_phase2", "phase2"),
    ("method_phase1", "phase1"),
    ("method_phase2", "phase2"),
];

pub fn read(text: &str, flags: &Description) -> Result<Listing, InputError> {
    let mut system = Description {
        norm: Some("sage".into()),
        ..Description::default()
    };
    let mut found = false;
    for Statement { line, text, nested } in statements(text)? {
        let Some((target, value)) = text
            .split_once('=')
            .filter(|(_, value)| !value.starts_with('='))
        else {
            continue;
        };
        // What stands before a colon is a condition or a loop.
        let variable = target.rsplit(':').next().unwrap_or_default().trim();
        let name = variable
            .trim_end_matches(['+', '-', '*', ' '])
            .to_lowercase();
        let Some(&(_, key)) = VARIABLES.iter().find(|(known, _)| *known == name) else {
            continue;
        };
        let set = if nested || target.contains(':') || variable.len() != name.len() {
            Err(computed(&text))
        } else {
            literal(key, value.trim()).and_then(|value| system.set(key, &value))
        };
        set.map_err(|error| error.at(format!("line {line}")))?;
        found = true;
        if key == "alphabet" && system.alphabet.is_none() {
            system.alphabet = Some("smallest".into());
        }
    }
    if !found {
        return Err(InputError::new(
            "found none of the assignments minPol, base and alphabet",
        ));
    }
    let systems = each_pair(system.overridden_by(flags))?;
    Ok(Listing {
        is_one_system: true,
        ..Listing::of(systems)
    })
}

/// One system for each pair of methods. Where there are several, the pair joins the name.
fn each_pair(system: Description) -> Result<Vec<Listed>, InputError> {
    let methods = |list: &Option<String>| {
        let names = list
            .iter()
            .flat_map(|list| list.split(|c: char| !c.is_alphanumeric()));
        let names: Vec<_> = names
            .filter(|name| !["", "None"].contains(name))
            .map(|name| Some(name.into()))
            .collect();
        if names.is_empty() { vec![None] } else { names }
    };
    let (first, second) = (methods(&system.phase1), methods(&system.phase2));
    if first.len().max(second.len()) > MAX_METHODS {
        return Err(InputError::new(format!(
            "a list of methods is past the limit of {MAX_METHODS}"
        )));
    }
    let mut systems = Vec::new();
    for (phase1, phase2) in first
        .iter()
        .flat_map(|one| second.iter().map(move |two| (one.clone(), two.clone())))
    {
        let mut description = Description {
            phase1,
            phase2,
            ..system.clone()
        };
        if let (Some(pair), Some(name)) =
            (description.options()?.named_method(), &mut description.name)
            && first.len() * second.len() > 1
        {
            *name += &format!("-{}-{}", pair.phase1, pair.phase2);
        }
        systems.push(Listed {
            description,
            ..Listed::default()
        });
    }
    Ok(systems)
}

/// The text of a string, or the value as it stands where it is a number, a list or a formula.
fn literal(key: &str, value: &str) -> Result<String, InputError> {
    let string = value.trim_start_matches(['r', 'u', 'R', 'U']);
    let Some(quote) = ["'''", "\"\"\"", "'", "\""]
        .into_iter()
        .find(|quote| string.starts_with(quote))
    else {
        return if key == "name" {
            Err(computed(value))
        } else {
            Ok(if value == "None" { "" } else { value }.into())
        };
    };
    let escaped = format!("\\{quote}");
    match string[quote.len()..].strip_suffix(quote) {
        Some(inside) if !inside.replace(&escaped, "").contains(quote) => {
            Ok(inside.replace(&escaped, quote).trim().into())
        }
        _ => Err(computed(value)),
    }
}

fn computed(code: &str) -> InputError {
    InputError::new(format!(
        "{} is code, and the file is never run; write the value out",
        quoted(code.trim())
    ))
}

#[derive(Default)]
struct Statement {
    line: usize,
    text: String,
    /// Whether it is in the body of a condition, a loop or a function.
    nested: bool,
}

/// Splits by Python's rules: comments go, and strings, brackets and backslashes hold lines together.
fn statements(source: &str) -> Result<Vec<Statement>, InputError> {
    let (mut all, mut current) = (
        Vec::new(),
        Statement {
            line: 1,
            ..Statement::default()
        },
    );
    let (mut rest, mut line, mut depth, mut in_body) = (source, 1, 0usize, false);
    loop {
        let next = rest.chars().next();
        let mut length = next.map_or(0, char::len_utf8);
        match next {
            Some('#') => length = rest.find('\n').unwrap_or(rest.len()),
            Some('\\') if rest.starts_with("\\\n") => length = 2,
            Some('\'' | '"') => {
                length = string_length(rest).ok_or_else(|| {
                    InputError::new(format!("line {line}: a quote is never closed"))
                })?;
                current.text += &rest[..length].replace("\\\n", "");
            }
            None if depth > 0 => {
                return Err(InputError::new(format!(
                    "line {}: a bracket is never closed",
                    current.line
                )));
            }
            None | Some('\n' | ';') if depth == 0 => {
                let text = current.text.trim();
                if !text.is_empty() {
                    current.nested = in_body && current.text.starts_with([' ', '\t']);
                    in_body = current.nested || text.ends_with(':');
                }
                let following = Statement {
                    line: line + usize::from(next == Some('\n')),
                    ..Statement::default()
                };
                all.extend(
                    Some(std::mem::replace(&mut current, following))
                        .filter(|done| done.text.contains('=')),
                );
            }
            Some(c) => {
                depth = (depth + usize::from("([{".contains(c)))
                    .saturating_sub(usize::from(")]}".contains(c)));
                current.text.push(c);
            }
            None => {}
        }
        if next.is_none() {
            return Ok(all);
        }
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
}

/// The length of the string literal that `text` starts with, quotes included.
fn string_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let quote = if bytes.starts_with(&[bytes[0]; 3]) {
        &bytes[..3]
    } else {
        &bytes[..1]
    };
    let mut end = quote.len();
    while !bytes.get(end..)?.starts_with(quote) {
        end += match bytes.get(end)? {
            b'\n' if quote.len() == 1 => return None,
            b'\\' => 2,
            _ => 1,
        };
    }
    Some(end + quote.len())
}
