//! What there is to say about how a description was read.

/// How a description was read, where the plain spelling does not show it.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// Such as what `i` is in terms of omega.
    pub remarks: Vec<String>,
    /// Warnings about readings that may not be what was meant.
    pub guesses: Vec<String>,
    /// The base and the alphabet as they were typed, where that is not the plain spelling.
    pub typed_base: Option<String>,
    pub typed_alphabet: Option<String>,
    /// How the alphabet was made, if the description left that to us.
    pub generated: Option<String>,
}
