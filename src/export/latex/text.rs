//! Users' text in LaTeX, with nothing but the standard fonts, so that it compiles in any document.

use crate::export::escape::shortened;

/// TeX cannot break a table cell across pages.
const MAX_CHARACTERS: usize = 300;

/// Letters that LaTeX builds from accents in every font encoding.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                        ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıĹĺĽľŁłŃńŇňŌōŐőŒœŔŕŘřŚśŞşŠšŢţŤťŪūŮůŰűŸŹźŻżŽž–—‘’“”";

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
                     ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
                     ΦPhi ΨPsi ΩOmega ±pm ×times ·cdot ≤le ≥ge ≠ne ≈approx √surd ∞infty …ldots";

pub fn plain_text(text: &str) -> String {
    let mut escaped = String::new();
    let mut run = 0;
    for c in shortened(text, MAX_CHARACTERS).chars() {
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
            // These would form a ligature, or an argument of the `\\` before.
            '-' | '\'' if escaped.ends_with(c) => escaped.extend(['{', '}', c]),
            '[' | ']' | '*' => escaped.extend(['{', c, '}']),
            '−' => escaped.push_str("$-$"),
            '²' => escaped.push_str("$^2$"),
            '³' => escaped.push_str("$^3$"),
            _ if c.is_whitespace() => escaped.push(' '),
            _ if c.is_ascii_graphic() || ACCENTED.contains(c) => escaped.push(c),
            _ => match GREEK
                .split(' ')
                .find_map(|entry| entry.strip_prefix(c))
                .filter(|_| !c.is_ascii())
            {
                Some(name) => escaped.push_str(&format!("$\\{name}$")),
                None => escaped.push_str(&format!("{{[}}U+{:04X}{{]}}\\allowbreak{{}}", c as u32)),
            },
        }
        run = if c.is_whitespace() || c == '-' {
            0
        } else {
            run + 1
        };
        if run > 0 && run % 24 == 0 {
            escaped.push_str(r"\allowbreak{}");
        }
    }
    escaped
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
