//! Keeps a bug in the work on one job from ending the work on all the others.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// A broken invariant, with the message of its panic.
#[derive(Debug, thiserror::Error)]
#[error("an internal check failed, which is a bug in paradd; please report it: {0}")]
pub struct Bug(String);

/// Runs `work`, and turns a panic into an error. The caller must not go on using anything that
/// `work` may have left half changed.
pub fn catch_bug<T>(work: impl FnOnce() -> T) -> Result<T, Bug> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let literal = panic.downcast_ref::<&str>().copied();
        let message = formatted.or(literal).unwrap_or("it left no message");
        // A reason is one line, and `assert_eq!` writes three.
        Bug(message.replace('\n', " "))
    })
}
