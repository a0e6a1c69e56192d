//! The flags that choose among a store's results.

use std::ops::RangeInclusive;

use clap::Args;

use super::failure::Failure;
use crate::input::Description;
use crate::search::Outcome;
use crate::store::Filter;

#[derive(Args)]
#[command(next_help_heading = "Filters")]
pub struct FilterFlags {
    /// solved, cycle, impossible, undecided or rejected; several may be joined by commas
    #[arg(long, value_name = "OUTCOME", value_delimiter = ',', value_parser = outcome)]
    outcome: Vec<Outcome>,
    /// Only alphabets that are no larger than the paper's lower bound
    #[arg(long)]
    minimal: bool,
    /// One row a base: its smallest solved alphabet, or the largest tried if none is solved
    #[arg(long)]
    best: bool,
    /// A base, such as i-1, or its minimal polynomial; its conjugates match too
    #[arg(long, allow_hyphen_values = true)]
    base: Option<String>,
    /// The minimal polynomial of the omega in --base. Without it, a base with omega matches by its spelling
    #[arg(
        long,
        allow_hyphen_values = true,
        value_name = "POLYNOMIAL",
        requires = "base"
    )]
    ring: Option<String>,
    /// The number of digits: 5, 5..7, ..7 or 5..
    #[arg(long, visible_alias = "alphabet-size", value_name = "N", value_parser = sizes)]
    size: Option<RangeInclusive<u32>>,
    /// The system's exact name
    #[arg(long, allow_hyphen_values = true)]
    name: Option<String>,
}

impl FilterFlags {
    pub fn filter(self) -> Result<Filter, Failure> {
        let Self {
            outcome: outcomes,
            minimal,
            best,
            base,
            ring,
            size: sizes,
            name,
        } = self;
        let mut filter = Filter {
            outcomes,
            minimal,
            best,
            sizes,
            name,
            ..Filter::default()
        };
        match base.map(|base| base.replace('ω', "omega")) {
            Some(base) if ring.is_none() && base.contains("omega") => {
                filter.base_spelling = Some(base)
            }
            Some(base) => {
                let job = Description {
                    base: Some(base),
                    ring,
                    alphabet: Some("0, 1".into()),
                    ..Description::default()
                }
                .job()?;
                filter.base_polynomial = Some(job.system.base().minimal_polynomial().to_string());
            }
            None => {}
        }
        Ok(filter)
    }
}

fn outcome(text: &str) -> Result<Outcome, String> {
    let found = Outcome::ALL
        .into_iter()
        .find(|outcome| outcome.to_string().eq_ignore_ascii_case(text.trim()));
    found.ok_or_else(|| {
        format!(
            "expected one of {}",
            Outcome::ALL.map(|outcome| outcome.to_string()).join(", ")
        )
    })
}

fn sizes(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let end = |text: &str, open: u32| {
        if text.is_empty() {
            Some(open)
        } else {
            text.parse().ok()
        }
    };
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let sizes = end(low.trim(), 0)
        .zip(end(high.trim(), u32::MAX))
        .map(|(low, high)| low..=high);
    sizes
        .filter(|sizes| !sizes.is_empty())
        .ok_or("expected a number, or a range such as 5..7")
}
