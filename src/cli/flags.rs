//! Flags that several commands share.

use std::path::Path;
use std::time::Duration;

use clap::Args;

use super::output::{printable, tell};
use crate::budget::{Budget, DEFAULT_MEMORY_BYTES};
use crate::input::{Description, InputError, Listing};

/// The keys of a system. They override a file, for every system in it.
#[derive(Args, Clone)]
#[command(next_help_heading = "System")]
pub struct SystemFlags {
    /// A label for the result
    #[arg(long, allow_hyphen_values = true)]
    name: Option<String>,
    /// The minimal polynomial of omega, such as 'x^2+x+1' [default: the smallest ring that holds base and digits]
    #[arg(long, allow_hyphen_values = true, value_name = "POLYNOMIAL")]
    ring: Option<String>,
    /// The approximate value of omega, such as -0.5+0.87i; the nearest root is taken
    #[arg(long, allow_hyphen_values = true)]
    root: Option<String>,
    /// The base, such as 10, i-1 or omega-1
    #[arg(long, allow_hyphen_values = true)]
    base: Option<String>,
    /// The digits, such as -2..2 or '0,1,-1,omega'
    #[arg(long, allow_hyphen_values = true, value_name = "DIGITS")]
    alphabet: Option<String>,
    /// The input digits [default: A+A]
    #[arg(long, allow_hyphen_values = true, value_name = "DIGITS")]
    input: Option<String>,
    /// The block length [default: 1]
    #[arg(long, value_name = "K")]
    block: Option<usize>,
    /// How many digits to its left a position may read [default: 0]
    #[arg(long, value_name = "T")]
    anticipation: Option<usize>,
    /// Run just the paper's method, with this Phase 1: 1a to 1e
    #[arg(long, value_name = "METHOD")]
    phase1: Option<String>,
    /// Run just the paper's method, with this Phase 2: 2a to 2e
    #[arg(long, value_name = "METHOD")]
    phase2: Option<String>,
    /// beta (the paper's) or sage (the authors' program's) [default: beta]
    #[arg(long)]
    norm: Option<String>,
    /// Search with this rewriting rule: a monic, expanding multiple of the base's minimal polynomial
    #[arg(long, allow_hyphen_values = true, value_name = "POLYNOMIAL")]
    rule: Option<String>,
    /// The seed for resampling [default: 0]
    #[arg(long)]
    seed: Option<u64>,
    /// Go on to find the least memory, and report the largest memory refuted
    #[arg(long)]
    least_memory: bool,
    /// Text to carry into the result
    #[arg(long, allow_hyphen_values = true)]
    note: Option<String>,
}

impl SystemFlags {
    /// The systems of a file under these flags, or the one that the flags alone describe.
    pub fn listing(self, file: Option<&Path>) -> Result<Listing, InputError> {
        let flags = self.description();
        let Some(path) = file else {
            if flags.base.is_none() && flags.alphabet.is_none() {
                return Err(InputError::new(
                    "give a file or a system, such as --base 10 --alphabet -6..6",
                ));
            }
            flags.job()?;
            return Ok(Listing::from_flags(flags));
        };
        let listing = Listing::read(path, &flags)?;
        listing
            .warnings
            .iter()
            .for_each(|warning| tell(format_args!("warning: {}", printable(warning))));
        Ok(listing)
    }

    pub fn description(self) -> Description {
        Description {
            name: self.name,
            ring: self.ring,
            root: self.root,
            base: self.base,
            alphabet: self.alphabet,
            input: self.input,
            block: self.block,
            anticipation: self.anticipation,
            phase1: self.phase1,
            phase2: self.phase2,
            norm: self.norm,
            rule: self.rule,
            seed: self.seed,
            least_memory: self.least_memory.then_some(true),
            note: self
                .note
                .and_then(|note| serde_json::value::to_raw_value(&note).ok()),
        }
    }
}

/// Seconds for each system where neither a flag nor a specification sets a limit.
const DEFAULT_SECONDS: f64 = 60.0;

#[derive(Args, Clone)]
#[command(next_help_heading = "Limits")]
pub struct LimitFlags {
    /// Seconds for each system; may be a fraction [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = positive, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Megabytes for each system [default: 2048]
    #[arg(long, value_name = "MB", value_parser = positive, allow_negative_numbers = true)]
    memory_limit: Option<f64>,
}

impl LimitFlags {
    /// `file_seconds` is the limit that a sweep specification sets, if any.
    pub fn budget(&self, file_seconds: Option<f64>) -> Budget {
        Budget {
            time: Duration::try_from_secs_f64(
                self.time_limit.or(file_seconds).unwrap_or(DEFAULT_SECONDS),
            )
            .ok(),
            memory_bytes: self.memory_limit.map_or(DEFAULT_MEMORY_BYTES, |megabytes| {
                (megabytes * 1048576.0) as usize
            }),
            ..Budget::default()
        }
    }
}

fn positive(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|&number: &f64| number > 0.0)
        .ok_or_else(|| "expected a number above 0".into())
}
