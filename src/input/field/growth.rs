//! Work in a field that may grow under it.

use crate::input::error::InputError;

/// Why work in a field ended without a result.
#[derive(Debug)]
pub enum Interruption<E = InputError> {
    /// θ has changed, so the numbers made so far are void.
    FieldGrew,
    Failed(E),
}

impl<E> Interruption<E> {
    pub fn map_error<F>(self, map: impl FnOnce(E) -> F) -> Interruption<F> {
        match self {
            Self::FieldGrew => Interruption::FieldGrew,
            Self::Failed(error) => Interruption::Failed(map(error)),
        }
    }
}

impl<E> From<E> for Interruption<E> {
    fn from(error: E) -> Self {
        Self::Failed(error)
    }
}

/// Starts `work` again each time that the field grows. That ends, because the degree at least
/// doubles each time and has a limit.
pub fn repeat_while_field_grows<T>(
    mut work: impl FnMut() -> Result<T, Interruption>,
) -> Result<T, InputError> {
    loop {
        match work() {
            Ok(result) => return Ok(result),
            Err(Interruption::Failed(error)) => return Err(error),
            Err(Interruption::FieldGrew) => {}
        }
    }
}
