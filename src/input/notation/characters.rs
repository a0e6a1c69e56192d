//! The many Unicode forms of a character, brought to one.

/// From a full-width form to its ASCII character.
const FULL_WIDTH_OFFSET: u32 = 0xfee0;
/// Unicode's mathematical alphabets repeat these in many styles, each from its first code on.
const FIRST_LATIN: u32 = 0x1d400;
const FIRST_GREEK: u32 = 0x1d6a8;
const FIRST_DIGIT: u32 = 0x1d7ce;
/// One style of Greek has this many characters, among which the small letters have these places.
const GREEK_STYLE_LENGTH: u32 = 58;
const SMALL_GREEK: std::ops::Range<u32> = 26..51;

/// The ordinary form of a character that PDF files and word processors vary. `None` if it is
/// invisible.
pub fn ordinary(c: char) -> Option<char> {
    let code = u32::from(c);
    Some(match c {
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}' | '\u{feff}' => return None,
        // The invisible operators of MathML.
        '\u{2062}' => '*',
        '\u{2063}' => ',',
        '\u{2064}' => '+',
        '\u{2010}'..='\u{2015}' | '−' | '﹣' => '-',
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        'ı' | 'ⅈ' | 'ⅉ' | '𝚤' => 'i',
        'ⅇ' | 'ℯ' => 'e',
        'ℤ' => 'Z',
        '\u{ff01}'..='\u{ff5e}' => nth_from('\0', code - FULL_WIDTH_OFFSET),
        '\u{1d400}'..='\u{1d6a3}' => nth_from('a', (code - FIRST_LATIN) % 26),
        '\u{1d6a8}'..='\u{1d7c9}' => match (code - FIRST_GREEK) % GREEK_STYLE_LENGTH {
            place if SMALL_GREEK.contains(&place) => nth_from('α', place - SMALL_GREEK.start),
            _ => c,
        },
        '\u{1d7ce}'..='\u{1d7ff}' => nth_from('0', (code - FIRST_DIGIT) % 10),
        _ => c,
    })
}

fn nth_from(first: char, n: u32) -> char {
    char::from_u32(u32::from(first) + n).expect("these ranges have no gaps")
}

/// What a raised character stands for.
pub fn superscript(c: char) -> Option<char> {
    let mut pairs = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᐟ⁽⁾".chars().zip("0123456789+-/()".chars());
    let (_, plain) = pairs.find(|(raised, _)| *raised == c)?;
    Some(plain)
}

/// The digit that a lowered one stands for.
pub fn subscript(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub('₀'.into())?, 10)
}
