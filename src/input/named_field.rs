//! Rings and fields by the names that Sage, PARI and papers give them.

use super::text::without_dollars;

/// What a name comes to, in the forms that `ring` otherwise takes.
pub struct NamedField {
    pub ring: String,
    /// The name of the generator, if `ring` does not show it.
    pub variable: Option<String>,
    /// Whether the whole field is meant, and not just the ring of that generator.
    pub is_field: bool,
}

impl NamedField {
    pub fn read(text: &str) -> Option<Self> {
        let (variable, text) = split_generator(without_dollars(text));
        let (name, arguments) = text.split_once(['(', '['])?;
        let inside = arguments.strip_suffix([')', ']'])?;
        let (first, given_name) = match inside.rsplit_once(',') {
            Some((first, last)) => (first, variable_in(last)),
            None => (inside, None),
        };
        let variable = variable.or(given_name).map(String::from);
        let argument = if given_name.is_some() { first } else { inside };
        let or_named = |default: &str| variable.clone().or(Some(default.into()));
        let (ring, variable, is_field) = match name.trim() {
            "Q" | "QQ" | "ℚ" | r"\mathbb{Q}" | r"\Q" => (format!("Z[{inside}]"), None, true),
            "QuadraticField" => (format!("x^2 - ({argument})"), or_named("a"), true),
            "NumberField" => (argument.into(), variable, true),
            "CyclotomicField" | "CF" => (format!("Z[zeta({argument})]"), variable, false),
            "polcyclo" | "cyclotomic_polynomial" | "Cyclotomic" => {
                (format!("Z[zeta({argument})]"), or_named("x"), false)
            }
            _ => return None,
        };
        Some(Self {
            ring,
            variable,
            is_field,
        })
    }
}

/// Sage's `K.<a> = …`: the name of the generator, and the rest.
fn split_generator(text: &str) -> (Option<&str>, &str) {
    let split = || {
        let (label, rest) = text.split_once('=')?;
        let (field, name) = label.trim().strip_suffix('>')?.split_once(".<")?;
        field.chars().all(char::is_alphanumeric).then_some(())?;
        Some((Some(variable_in(name)?), rest.trim()))
    };
    split().unwrap_or((None, text))
}

fn variable_in(argument: &str) -> Option<&str> {
    let argument = argument.trim();
    let in_quotes = |quote| argument.strip_prefix(quote)?.strip_suffix(quote);
    let name = in_quotes('\'').or(in_quotes('"')).unwrap_or(argument);
    let is_name = !name.is_empty() && name.bytes().all(|c| c.is_ascii_lowercase());
    is_name.then_some(name)
}
