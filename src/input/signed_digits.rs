//! The ways in which people write negative digits side by side: `+0-`, `1(-1)`, `1\bar{1}`, `1T`.

/// A combining bar over a figure makes it negative.
pub const BARS: [char; 2] = ['\u{304}', '\u{305}'];

const LATEX_BARS: [&str; 2] = [r"\bar", r"\overline"];

/// The same number with figures and combining bars in place of signs alone, `T` and LaTeX's bars.
pub fn in_figures(text: &str) -> String {
    let barred_one = format!("1{}", BARS[0]);
    let mut text = text.replace('−', "-");
    if text
        .chars()
        .all(|c| "+-0,.•".contains(c) || c.is_whitespace())
    {
        return text.replace('+', "1").replace('-', &barred_one);
    }
    if !text.contains(|c: char| c.is_alphabetic() && c != 'T') {
        return text.replace('T', &barred_one);
    }
    for command in LATEX_BARS {
        let mut parts = text.split(command);
        let mut barred = parts.next().unwrap_or("").to_string();
        for part in parts {
            match split_figure(part) {
                Some((figure, rest)) => {
                    barred.extend([figure, BARS[0]].into_iter().chain(rest.chars()))
                }
                None => barred.extend([command, part]),
            }
        }
        text = barred;
    }
    text
}

/// The one figure that a LaTeX command takes, and what follows it.
fn split_figure(text: &str) -> Option<(char, &str)> {
    let text = text.trim_start();
    let (argument, rest) = match text.strip_prefix('{') {
        Some(inside) => inside.split_once('}')?,
        None => text.split_at_checked(1)?,
    };
    let figure: char = argument.trim().parse().ok()?;
    figure.is_ascii_digit().then_some((figure, rest))
}

/// For a word of two or more pieces, each of which is figures or stands in round brackets.
pub fn split_at_brackets(word: &str) -> Option<Vec<&str>> {
    let mut pieces = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let length = match rest.starts_with('(') {
            true => length_of_brackets(rest)?,
            false => rest.find('(').unwrap_or(rest.len()),
        };
        let piece = rest.get(..length)?;
        let is_in_figures = |c: char| c.is_ascii_digit() || BARS.contains(&c);
        if !piece.starts_with('(') && !piece.chars().all(is_in_figures) {
            return None;
        }
        pieces.push(piece);
        rest = &rest[length..];
    }
    (pieces.len() > 1).then_some(pieces)
}

fn length_of_brackets(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closing = text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    });
    closing.map(|at| at + 1)
}
