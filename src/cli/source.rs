//! The flags that say where results are: in a store's folder, or with a running coordinator.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::output::{printable, tell};
use crate::cluster::Target;
use crate::library::ResultSource;

#[derive(Args)]
#[command(next_help_heading = "Coordinator")]
pub struct TargetFlags {
    /// The coordinator of a running sweep, as HOST:PORT [default: the address in the access file]
    #[arg(long, value_name = "ADDRESS")]
    connect: Option<String>,
    /// access.json from the sweep's store, for a coordinator beyond loopback [default: the text in
    /// $PARADD_ACCESS]
    #[arg(long, value_name = "FILE")]
    access: Option<PathBuf>,
}

impl TargetFlags {
    /// `advice` says what to give if the flags name no coordinator.
    pub fn target(self, advice: &str) -> Result<Target, Failure> {
        Target::new(self.connect, self.access)?.ok_or_else(|| Failure::BadInput(advice.into()))
    }
}

#[derive(Args)]
pub struct SourceFlags {
    /// The folder that `paradd sweep` wrote or is writing
    #[arg(long, value_name = "DIR", conflicts_with_all = ["connect", "access"])]
    store: Option<PathBuf>,
    #[command(flatten)]
    target: TargetFlags,
}

impl SourceFlags {
    pub fn source(self) -> Result<ResultSource, Failure> {
        if let Some(store) = self.store {
            return Ok(ResultSource::Store(store));
        }
        let advice = "give --store DIR, or --connect ADDRESS or --access FILE for a sweep that \
                      runs elsewhere";
        let target = self.target.target(advice)?;
        Ok(ResultSource::Coordinator(Box::new(target)))
    }
}

pub fn warn_of_damage(warning: Option<&str>) {
    if let Some(warning) = warning {
        tell(format_args!("warning: {}", printable(warning)));
    }
}
