//! Choosing the kind of sets that is fastest for a table.
//!
//! Up to 256 carries, a set is a few words of bits. Beyond that nearly all sets are sparse.

/// Evaluates `$body` with `$sets` bound to the chosen `Sets`. It is a macro because the body is
/// compiled once for each kind.
macro_rules! with_sets {
    ($table:expr, $meter:expr, |$sets:ident| $body:expr) => {{
        use $crate::search::ewm::{BitSets, SparseSets};
        match $table.carry_count() {
            ..=64 => BitSets::<1>::new($table, $meter).and_then(|$sets| $body),
            65..=128 => BitSets::<2>::new($table, $meter).and_then(|$sets| $body),
            129..=256 => BitSets::<4>::new($table, $meter).and_then(|$sets| $body),
            _ => SparseSets::new($table, $meter).and_then(|$sets| $body),
        }
    }};
}
pub(crate) use with_sets;
