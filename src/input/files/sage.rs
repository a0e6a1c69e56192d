//! The input files of Legerský and Svobodová's SageMath program. They are read as data and never
//! run: we take the assignments that describe a system and pass over every other statement.

use super::listing::{Listed, Listing};
use super::python::{PythonStatement, statements_with_equals};
use crate::input::description::Description;
use crate::input::error::{InputError, quoted};

/// Several times the methods that a phase has. It keeps the number of pairs small.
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
    let mut has_assignment = false;
    for statement in statements_with_equals(text)? {
        let in_line = |error: InputError| error.at_line(statement.line);
        let Some((key, value)) = assignment(&statement).map_err(in_line)? else {
            continue;
        };
        system.set(key, &value).map_err(in_line)?;
        has_assignment = true;
        // Their program generates an alphabet that is left empty.
        if key == "alphabet" && system.alphabet.is_none() {
            system.alphabet = Some("smallest".into());
        }
    }
    if !has_assignment {
        let cause = "found none of the assignments minPol, base and alphabet";
        return Err(InputError::new(cause));
    }
    let runs = each_pair_of_methods(&system.overridden_by(flags))?;
    Ok(Listing::of_one_system(runs))
}

/// Our key and its text, if the statement assigns to one of their variables.
fn assignment(statement: &PythonStatement) -> Result<Option<(&'static str, String)>, InputError> {
    let Some((target, value)) = statement.text.split_once('=') else {
        return Ok(None);
    };
    let is_comparison = value.starts_with('=');
    if is_comparison {
        return Ok(None);
    }
    // What stands before a colon is a condition or a loop.
    let after_colon = target.rsplit_once(':').map(|(_, variable)| variable);
    let variable = after_colon.unwrap_or(target).trim();
    let name = variable.trim_end_matches(['+', '-', '*', ' ']);
    let lower_case = name.to_lowercase();
    let Some(&(_, key)) = VARIABLES.iter().find(|(known, _)| *known == lower_case) else {
        return Ok(None);
    };
    let has_operator = name != variable;
    if statement.is_nested || after_colon.is_some() || has_operator {
        return Err(not_a_literal(&statement.text));
    }
    Ok(Some((key, literal(key, value.trim())?)))
}

/// The text of a string, or the value as it stands where it is a number, a list or a formula.
fn literal(key: &str, value: &str) -> Result<String, InputError> {
    let string = value.trim_start_matches(['r', 'u', 'R', 'U']);
    let mut quotes = ["'''", "\"\"\"", "'", "\""].into_iter();
    match quotes.find(|quote| string.starts_with(quote)) {
        Some(quote) => string_contents(string, quote).ok_or_else(|| not_a_literal(value)),
        None if key == "name" => Err(not_a_literal(value)),
        None if value == "None" => Ok(String::new()),
        None => Ok(value.into()),
    }
}

/// `None` if there is more than one string, as in `'2' + 'i'`.
fn string_contents(string: &str, quote: &str) -> Option<String> {
    let inside = string.strip_prefix(quote)?.strip_suffix(quote)?;
    let escaped = format!("\\{quote}");
    if inside.replace(&escaped, "").contains(quote) {
        return None;
    }
    Some(inside.replace(&escaped, quote).trim().into())
}

fn not_a_literal(code: &str) -> InputError {
    InputError::new(format!(
        "{} is code, and the file is never run; write the value out",
        quoted(code.trim())
    ))
}

/// The system once for each pair of methods. Where there are several, the pair joins the name.
fn each_pair_of_methods(system: &Description) -> Result<Vec<Listed>, InputError> {
    let first = methods(system.phase1.as_deref())?;
    let second = methods(system.phase2.as_deref())?;
    let has_several = first.len() * second.len() > 1;
    let mut runs = Vec::new();
    for phase1 in &first {
        for phase2 in &second {
            let mut run = Description {
                phase1: phase1.map(String::from),
                phase2: phase2.map(String::from),
                ..system.clone()
            };
            if let Some(pair) = run.options()?.named_method()
                && let Some(name) = &mut run.name
                && has_several
            {
                *name += &format!("-{}-{}", pair.phase1, pair.phase2);
            }
            runs.push(Listed::alone(run));
        }
    }
    Ok(runs)
}

/// The names in a list such as `['1b', '1d']`, or a lone `None` if there is no name.
fn methods(list: Option<&str>) -> Result<Vec<Option<&str>>, InputError> {
    let words = list.unwrap_or("").split(|c: char| !c.is_alphanumeric());
    let names = words.filter(|word| !word.is_empty() && *word != "None");
    let names: Vec<_> = names.map(Some).collect();
    if names.len() > MAX_METHODS {
        let cause = format!("a list of methods is past the limit of {MAX_METHODS}");
        return Err(InputError::past_limit(cause));
    }
    Ok(if names.is_empty() { vec![None] } else { names })
}
