//! The tokens of the grammar, and their spellings in Sage, PARI/GP, Python, LaTeX and Unicode.

use std::ops::Range;

use num_rational::BigRational;

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// In bytes of the text as it was typed.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(BigRational),
    /// In lower case, with Greek letters spelled out.
    Name(String),
    Constant(Constant),
    Function(Function),
    /// A radical sign, or a function that is one, with its index.
    Radical(u32),
    /// `\sqrt`, which may have an index in brackets.
    LatexRoot,
    Fraction,
    /// `\bar`, which makes a digit negative.
    Bar,
    Plus,
    Minus,
    PlusMinus,
    Times,
    Divide,
    Caret,
    Underscore,
    Equals,
    Union,
    Comma,
    /// `..` or `:`.
    To,
    Ellipsis,
    Open(char),
    Close(char),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    I,
    Pi,
    E,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Exp,
    Cos,
    Sin,
    Root,
    Pow,
    Complex,
    Rational,
    Range,
    /// A conversion such as `Set(…)` or `QQbar(…)`, which changes nothing for us.
    Same,
}

/// Words that a misspelt one is compared with.
pub const COMMON_WORDS: &[&str] = &[
    "omega", "beta", "sqrt", "cbrt", "range", "exp", "imath", "ldots", "frac",
];

/// The names of several letters that may stand before a bracket, as a factor.
pub const GREEK_LETTERS: &[&str] = &[
    "omega", "beta", "zeta", "alpha", "gamma", "theta", "lambda", "xi", "rho", "tau",
];

/// What a word or a LaTeX command in lower case stands for; `None` if it is only typography.
pub fn word(word: &str) -> Option<Kind> {
    Some(match word {
        "i" | "j" | "imath" | "jmath" => Kind::Constant(Constant::I),
        "pi" => Kind::Constant(Constant::Pi),
        "e" => Kind::Constant(Constant::E),
        "sqrt" => Kind::Radical(2),
        "cbrt" => Kind::Radical(3),
        "exp" => Kind::Function(Function::Exp),
        "cos" => Kind::Function(Function::Cos),
        "sin" => Kind::Function(Function::Sin),
        "root" | "sqrtn" => Kind::Function(Function::Root),
        "pow" => Kind::Function(Function::Pow),
        "complex" => Kind::Function(Function::Complex),
        "rational" | "fraction" => Kind::Function(Function::Rational),
        "range" | "srange" | "xrange" => Kind::Function(Function::Range),
        "set" | "list" | "vec" | "cc" | "cdf" | "rr" | "qqbar" | "aa" | "sr" | "integer" => {
            Kind::Function(Function::Same)
        }
        "frac" | "dfrac" | "tfrac" => Kind::Fraction,
        "bar" | "overline" => Kind::Bar,
        "pm" => Kind::PlusMinus,
        "cdot" | "times" | "ast" => Kind::Times,
        "cup" => Kind::Union,
        "dots" | "ldots" | "cdots" | "dotsc" => Kind::Ellipsis,
        "lbrace" => Kind::Open('{'),
        "rbrace" => Kind::Close('{'),
        "left" | "right" | "big" | "bigl" | "bigr" | "bigg" | "biggl" | "biggr" | "quad"
        | "qquad" | "displaystyle" | "mathrm" | "mathit" | "mathbf" | "mathcal" | "mathbb"
        | "text" | "textrm" | "operatorname" => return None,
        _ => Kind::Name(word.into()),
    })
}

/// What one character stands for, after `fold`.
pub fn symbol(c: char) -> Option<Kind> {
    let ratio = |above: u8, below: u8| Kind::Number(BigRational::new(above.into(), below.into()));
    Some(match c {
        '+' => Kind::Plus,
        '-' => Kind::Minus,
        '±' => Kind::PlusMinus,
        '*' | '×' | '·' | '⋅' | '∙' | '∗' | '•' => Kind::Times,
        '/' | '÷' | '⁄' | '∕' => Kind::Divide,
        '^' | 'ˆ' => Kind::Caret,
        '_' => Kind::Underscore,
        '=' | '≔' => Kind::Equals,
        '∪' => Kind::Union,
        ',' | ';' => Kind::Comma,
        ':' | '‥' => Kind::To,
        '…' | '⋯' => Kind::Ellipsis,
        '(' | '[' | '{' => Kind::Open(c),
        ')' => Kind::Close('('),
        ']' => Kind::Close('['),
        '}' => Kind::Close('{'),
        '√' => Kind::Radical(2),
        '∛' => Kind::Radical(3),
        '∜' => Kind::Radical(4),
        '½' => ratio(1, 2),
        '⅓' => ratio(1, 3),
        '¼' => ratio(1, 4),
        'π' => Kind::Constant(Constant::Pi),
        'ω' | 'Ω' | '⍵' => Kind::Name("omega".into()),
        'β' | 'ϐ' | 'Β' => Kind::Name("beta".into()),
        'ζ' => Kind::Name("zeta".into()),
        'α' => Kind::Name("alpha".into()),
        'θ' => Kind::Name("theta".into()),
        'ρ' => Kind::Name("rho".into()),
        _ if c.is_alphabetic() => Kind::Name(c.to_lowercase().collect()),
        _ => return None,
    })
}

/// The ordinary form of a character that PDF files and word processors vary; `None` if it is invisible.
pub fn fold(c: char) -> Option<char> {
    let code = u32::from(c);
    Some(match c {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}' => return None,
        '\u{2010}'..='\u{2015}' | '−' | '﹣' => '-',
        '$' | '~' | '&' | '\'' | '"' | '‘' | '’' | '“' | '”' => ' ',
        'ı' | 'ⅈ' | 'ⅉ' | '𝚤' => 'i',
        'ⅇ' | 'ℯ' => 'e',
        'ℤ' => 'Z',
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(code - 0xfee0)?,
        // The mathematical alphabets repeat A to Z and a to z, the Greek letters and the digits in many styles.
        '\u{1d400}'..='\u{1d6a3}' => char::from(b'a' + ((code - 0x1d400) % 26) as u8),
        '\u{1d6a8}'..='\u{1d7c9}' if (26..=50).contains(&((code - 0x1d6a8) % 58)) => {
            char::from_u32(u32::from('α') + (code - 0x1d6a8) % 58 - 26)?
        }
        '\u{1d7ce}'..='\u{1d7ff}' => char::from_digit((code - 0x1d7ce) % 10, 10)?,
        _ => c,
    })
}

pub fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᐟ⁽⁾"
        .chars()
        .zip("0123456789+-/()".chars())
        .find_map(|(raised, plain)| (raised == c).then_some(plain))
}

pub fn subscript(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub('₀'.into())?, 10)
}
