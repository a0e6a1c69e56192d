//! Readings that are documented, but that may not be what was meant.

use super::token::{Constant, Token, TokenKind};

/// A warning for each, about a formula with these tokens for this key.
pub fn guesses(key: &str, text: &str, tokens: &[Token]) -> Vec<String> {
    use TokenKind::{Close, Comma, End, Minus, Name, Number, Open, To};
    let kinds: Vec<&TokenKind> = tokens.iter().map(|token| &token.kind).collect();
    let are_digits = matches!(key, "alphabet" | "input");
    let mut guesses = Vec::new();

    let is_capital_t = |it: &Token| matches!(it.kind, Name(_)) && &text[it.span.clone()] == "T";
    if are_digits && tokens.iter().any(is_capital_t) {
        guesses.push("`T` is read as omega; for the digit -1, write -1");
    }
    let unsigned = || kinds.iter().filter(|kind| ***kind != Minus).copied();
    if are_digits
        && let [Open('['), Number(low), Comma, Number(high), Close('['), End] =
            unsigned().take(7).collect::<Vec<_>>()[..]
        && (low + high) > num_traits::one()
    {
        guesses.push("this is read as two digits; for an interval, write 0..2 and not [0, 2]");
    }
    let is_minus_set = |pair: &[&TokenKind]| matches!(pair, [Close('{'), Minus, Open('{')]);
    if are_digits
        && kinds.windows(3).any(is_minus_set)
        && kinds.iter().any(|it| matches!(it, Comma | To))
    {
        guesses.push("`-` between sets gives all differences; to take digits out, write A \\ {1}");
    }
    guesses.into_iter().map(String::from).collect()
}

/// Whether there is a `j` that is not the end of a number such as Python's `1j`.
pub fn has_lone_j(tokens: &[Token]) -> bool {
    let is_lone_j = |(at, token): (usize, &Token)| {
        let is_number_before = |before: &Token| {
            matches!(before.kind, TokenKind::Number(_)) && before.span.end == token.span.start
        };
        token.kind == TokenKind::Constant(Constant::J)
            && !tokens[..at].last().is_some_and(is_number_before)
    };
    tokens.iter().enumerate().any(is_lone_j)
}
