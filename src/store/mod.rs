//! The store of a sweep's results, and queries over it. docs/clusters.md gives the format.
//!
//! The `journal` is the truth: it only grows, and a result counts once it is synced there. sled
//! keeps an `index` of it by base and job, which is made anew whenever there is a doubt about it.
//! One `writer` at a time holds the `lock`. A `selection` needs the journal alone, so readers take
//! no lock and write nothing.

mod archive;
mod barriers;
mod best;
mod certificates;
mod entry;
mod error;
mod folder;
mod index;
mod journal;
mod key;
mod lock;
mod lookup;
mod merge;
mod packing;
mod progress;
mod reader;
mod selection;
mod status;
mod verification;
mod writer;

pub use archive::{ArchiveError, write_archive};
pub use barriers::takes_barrier;
pub use best::BestPerBase;
pub use entry::{Entry, Limit, NewResult, StoredResult, SweepPosition};
pub use error::StoreError;
pub use folder::{StoreFolder, write_private};
pub use key::{BaseKey, JobKey, ResultKey, SystemKey};
pub use lock::{Lock, LockOwner, host_name};
pub use lookup::{Known, Lookup};
pub use merge::{MergeCounts, MergeWarning, merge};
pub use packing::{MAX_CERTIFICATE_BYTES, pack, unpack};
pub use progress::{SweepProgress, SweepState};
pub use reader::{FetchedResult, ResultReader};
pub use selection::{Filter, Selection};
pub use status::StoreStatus;
pub use verification::{ResultVerifier, verification_budget, verify_result};
pub use writer::Store;
