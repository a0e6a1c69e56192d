//! The characters in which a formula is shown. Formulas are first written in Unicode.

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Each with its spelling in ASCII and in LaTeX.
const SYMBOLS: [(char, &str, &str); 10] = [
    ('β', "beta", r"\beta "),
    ('ω', "omega", r"\omega "),
    ('±', "+-", r"\pm "),
    ('·', "*", r"\cdot "),
    ('…', "...", r"\ldots "),
    ('≈', "~", r"\approx "),
    ('⌊', "floor(", r"\lfloor "),
    ('⌋', ")", r"\rfloor "),
    ('{', "{", r"\{"),
    ('}', "}", r"\}"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Script {
    #[default]
    Unicode,
    Ascii,
    /// For maths mode.
    Latex,
}

pub fn superscript(number: usize) -> String {
    let raised = |figure: u8| SUPERSCRIPTS[usize::from(figure - b'0')];
    number.to_string().bytes().map(raised).collect()
}

fn lowered(raised: char) -> Option<char> {
    let figure = SUPERSCRIPTS.iter().position(|&it| it == raised)?;
    char::from_digit(figure as u32, 10)
}

impl Script {
    /// In the formula, a root is over the figures after it, and square brackets hold an index.
    pub fn spell(self, formula: &str) -> String {
        if self == Self::Unicode {
            return formula.into();
        }
        let mut text = String::new();
        let mut chars = formula.chars().peekable();
        while let Some(c) = chars.next() {
            let mut run = |figure: fn(char) -> Option<char>| -> String {
                std::iter::from_fn(|| chars.next_if(|&c| figure(c).is_some()).and_then(figure))
                    .collect()
            };
            if c == '√' || c == '∛' {
                let radicand = run(|c| c.is_ascii_digit().then_some(c));
                self.push_root(c, &radicand, &mut text);
            } else if let Some(first) = lowered(c) {
                let rest = run(lowered);
                text += &self.choose(format!("^{first}{rest}"), format!("^{{{first}{rest}}}"));
            } else if self == Self::Latex && c == '.' && chars.next_if_eq(&'.').is_some() {
                text += r", \ldots, ";
            } else {
                self.push_symbol(c, &mut text);
            }
        }
        text
    }

    fn choose<T>(self, ascii: T, latex: T) -> T {
        if self == Self::Latex { latex } else { ascii }
    }

    fn push_root(self, sign: char, radicand: &str, text: &mut String) {
        if self == Self::Ascii && text.ends_with(char::is_alphanumeric) {
            text.push('*');
        }
        let (name, index) = if sign == '√' {
            ("sqrt", "")
        } else {
            ("cbrt", "[3]")
        };
        *text += &self.choose(
            format!("{name}({radicand})"),
            format!(r"\sqrt{index}{{{radicand}}}"),
        );
    }

    fn push_symbol(self, c: char, text: &mut String) {
        match (SYMBOLS.iter().find(|(symbol, ..)| *symbol == c), c) {
            (Some((_, ascii, latex)), _) => *text += self.choose(ascii, latex),
            (None, '[') => *text += self.choose("[", "_{"),
            (None, ']') => *text += self.choose("]", "}"),
            (None, c) => text.push(c),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_is_spelled_in_each_script() {
        let formula = "{0..2}, ±(1+i√13)/2, 2∛4·ω¹², q[j-1]";
        assert_eq!(Script::Unicode.spell(formula), formula);
        assert_eq!(
            Script::Ascii.spell(formula),
            "{0..2}, +-(1+i*sqrt(13))/2, 2*cbrt(4)*omega^12, q[j-1]"
        );
        assert_eq!(
            Script::Latex.spell(formula),
            r"\{0, \ldots, 2\}, \pm (1+i\sqrt{13})/2, 2\sqrt[3]{4}\cdot \omega ^{12}, q_{j-1}"
        );
    }
}
