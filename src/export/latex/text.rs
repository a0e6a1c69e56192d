//! Users' text in LaTeX. It needs only the standard fonts, so that it compiles in any document.

use crate::export::escape::shortened;

/// TeX cannot break a table cell across pages.
const MAX_CHARACTERS: usize = 300;

/// A longer word may break, since it would overflow a narrow column.
const MAX_UNBROKEN: usize = 24;

const OPTIONAL_BREAK: &str = r"\allowbreak{}";

/// Letters that LaTeX builds from accents in every font encoding.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                        ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıĹĺĽľŁłŃńŇňŌōŐőŒœŔŕŘřŚśŞşŠšŢţŤťŪūŮůŰűŸŹźŻżŽž–—‘’“”";

/// Characters that maths mode has a command for.
#[rustfmt::skip]
const MATHS_COMMANDS: &[(char, &str)] = &[
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"),
    ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"),
    ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
    ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
    ('±', "pm"), ('×', "times"), ('·', "cdot"), ('≤', "le"), ('≥', "ge"), ('≠', "ne"),
    ('≈', "approx"), ('√', "surd"), ('∞', "infty"), ('…', "ldots"),
];

pub fn plain_text(text: &str) -> String {
    let mut escaped = String::new();
    let mut word_length = 0;
    for c in shortened(text, MAX_CHARACTERS).chars() {
        push_escaped(&mut escaped, c);
        if c.is_whitespace() || c == '-' {
            word_length = 0;
            continue;
        }
        word_length += 1;
        if word_length % MAX_UNBROKEN == 0 {
            escaped.push_str(OPTIONAL_BREAK);
        }
    }
    escaped
}

fn push_escaped(escaped: &mut String, c: char) {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', c]),
        '\\' => escaped.push_str(r"\textbackslash{}"),
        '^' => escaped.push_str(r"\textasciicircum{}"),
        '~' => escaped.push_str(r"\textasciitilde{}"),
        '<' => escaped.push_str(r"\textless{}"),
        '>' => escaped.push_str(r"\textgreater{}"),
        '|' => escaped.push_str(r"\textbar{}"),
        '"' => escaped.push_str(r"\texttt{\char34}"),
        '`' => escaped.push_str(r"\`{}"),
        // Two of these would form a ligature.
        '-' | '\'' if escaped.ends_with(c) => escaped.extend(['{', '}', c]),
        // These could be taken for an argument of a `\\` before them.
        '[' | ']' | '*' => escaped.extend(['{', c, '}']),
        '−' => escaped.push_str("$-$"),
        '²' => escaped.push_str("$^2$"),
        '³' => escaped.push_str("$^3$"),
        _ if c.is_whitespace() => escaped.push(' '),
        _ if c.is_ascii_graphic() || ACCENTED.contains(c) => escaped.push(c),
        _ => escaped.push_str(&command_or_code(c)),
    }
}

/// For a character that the text fonts lack.
fn command_or_code(c: char) -> String {
    match MATHS_COMMANDS.iter().find(|(known, _)| *known == c) {
        Some((_, command)) => format!(r"$\{command}$"),
        None => format!("{{[}}U+{:04X}{{]}}{OPTIONAL_BREAK}", u32::from(c)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_and_special_signs_become_text() {
        assert_eq!(
            plain_text(r"\input{a_b} 5% -- ω"),
            r"\textbackslash{}input\{a\_b\} 5\% -{}- $\omega$"
        );
        assert_eq!(
            plain_text("[Legerský\n\n数"),
            r"{[}Legerský  {[}U+6570{]}\allowbreak{}"
        );
    }
}
