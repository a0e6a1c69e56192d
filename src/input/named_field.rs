//! Rings and fields by the names that Sage, PARI and papers give them.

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
        let (variable, text) = split_generator(text.trim().trim_matches('$'));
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
        let (_, name) = label.trim().strip_suffix('>')?.split_once(".<")?;
        Some((Some(variable_in(name)?), rest.trim()))
    };
    split().unwrap_or((None, text))
}

fn variable_in(argument: &str) -> Option<&str> {
    let name = argument.trim().trim_matches(['\'', '"']);
    let is_name = !name.is_empty() && name.bytes().all(|c| c.is_ascii_lowercase());
    is_name.then_some(name)
}
