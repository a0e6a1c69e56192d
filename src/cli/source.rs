//! Where results are read from: a store's folder, or the coordinator of a running sweep.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::output::tell;
use crate::cluster::{ClusterError, Target};
use crate::store::StoreError;

#[derive(Args)]
#[command(next_help_heading = "Coordinator")]
pub struct TargetFlags {
    /// The coordinator of a running sweep, as HOST:PORT [default: the address in the access file]
    #[arg(long, value_name = "ADDRESS")]
    connect: Option<String>,
    /// access.json from the sweep's store, for a coordinator beyond loopback [default: the text in $PARADD_ACCESS]
    #[arg(long, value_name = "FILE")]
    access: Option<PathBuf>,
}

impl TargetFlags {
    /// `missing` says what to give if the flags name no coordinator.
    pub fn target(self, missing: &str) -> Result<Target, Failure> {
        Target::new(self.connect, self.access)?.ok_or_else(|| Failure::BadInput(missing.into()))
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

pub enum Source {
    Store(PathBuf),
    Coordinator(Box<Target>),
}

impl SourceFlags {
    pub fn source(self) -> Result<Source, Failure> {
        let missing = "give --store DIR, or --connect ADDRESS or --access FILE for a sweep that runs elsewhere";
        self.store.map_or_else(
            || Ok(Source::Coordinator(self.target.target(missing)?.into())),
            |store| Ok(Source::Store(store)),
        )
    }
}

pub fn warn_of_damage(damage: u64) {
    if damage > 0 {
        tell(format!(
            "warning: the journal is damaged in {damage} places, whose results are left out; run the sweep again"
        ));
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Self {
        match error {
            StoreError::Unusable(why) => Self::BadInput(why),
            other => Self::Other(other.to_string()),
        }
    }
}

impl From<ClusterError> for Failure {
    fn from(error: ClusterError) -> Self {
        match error {
            ClusterError::BadInput(why) => Self::BadInput(why),
            ClusterError::Failed(why) => Self::Other(why),
            ClusterError::Store(error) => error.into(),
        }
    }
}
