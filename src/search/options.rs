//! What a caller may choose about a search.

use std::fmt;
use std::str::FromStr;

use crate::algebra::Polynomial;

/// Defines an enum that reads and prints as the given names.
macro_rules! named_choices {
    (
        $(#[$doc:meta])*
        $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[$variant_doc])* $variant,)* }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.pad(match self { $(Self::$variant => $text,)* })
            }
        }

        impl FromStr for $name {
            type Err = String;
            fn from_str(text: &str) -> Result<Self, String> {
                let names = [$($text,)*];
                match names.iter().position(|name| name.eq_ignore_ascii_case(text.trim())) {
                    Some(index) => Ok(Self::ALL[index]),
                    None => Err(format!("`{text}` is not one of {}", names.join(", "))),
                }
            }
        }
    };
}

named_choices! {
    /// How Phase 1 grows the set of carries.
    Phase1 {
        /// `1a`: lone candidates, then every candidate of each unmet list.
        A = "1a",
        /// `1b`: lone candidates, then those of least absolute value.
        B = "1b",
        /// `1c`: those of least absolute value.
        C = "1c",
        /// `1d`: lone candidates, then those of least norm.
        D = "1d",
        /// `1e`: those of least norm.
        E = "1e",
    }
}

named_choices! {
    /// Which carry Phase 2 takes next while a list is unmet.
    Phase2 {
        /// `2a`: nearest to the centroid of all unmet lists.
        A = "2a",
        /// `2b`: from the shortest lists, nearest to the centroid of those taken.
        B = "2b",
        /// `2c`: from the shortest lists, of least absolute value.
        C = "2c",
        /// `2d`: from the shortest lists, of least norm.
        D = "2d",
        /// `2e`: in the most lists, nearest to the centroid of those taken.
        E = "2e",
    }
}

named_choices! {
    /// The norm that methods 1d, 1e and 2d use.
    Norm {
        /// `beta`: the paper's β-norm.
        Beta = "beta",
        /// `sage`: the norm that the authors' SageMath program computes.
        Sage = "sage",
    }
}

/// A method for each of the paper's two phases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub phase1: Phase1,
    pub phase2: Phase2,
}

impl Pair {
    /// What runs for a phase whose method is not named.
    pub const DEFAULT: Self = Self {
        phase1: Phase1::D,
        phase2: Phase2::B,
    };
}

impl fmt::Display for Pair {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}+{}", self.phase1, self.phase2)
    }
}

/// How to search. The default tries every technique.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Naming a method for either phase runs just the paper's method, with 1d or 2b for the other
    /// phase.
    pub phase1: Option<Phase1>,
    /// See `phase1`.
    pub phase2: Option<Phase2>,
    /// The norm for methods that use one.
    pub norm: Norm,
    /// The seed for resampling.
    pub seed: u64,
    /// Go on after the first adder, to find the least memory.
    pub least_memory: bool,
    /// Keep a log of the search in the answer.
    pub explain: bool,
    /// Search with this rewriting rule in place of x − β.
    pub(crate) rule: Option<Polynomial>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            phase1: None,
            phase2: None,
            norm: Norm::Beta,
            seed: 0,
            least_memory: false,
            explain: false,
            rule: None,
        }
    }
}

impl Options {
    /// The pair of the paper's methods, if either was named.
    pub(crate) fn named_method(&self) -> Option<Pair> {
        if self.phase1.is_none() && self.phase2.is_none() {
            return None;
        }
        Some(Pair {
            phase1: self.phase1.unwrap_or(Pair::DEFAULT.phase1),
            phase2: self.phase2.unwrap_or(Pair::DEFAULT.phase2),
        })
    }
}
