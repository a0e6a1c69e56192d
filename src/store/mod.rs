//! The store of a sweep's results, and queries over it. docs/clusters.md gives the format.
//!
//! The journal is the truth: it only grows, and a result counts once it is synced there. sled indexes it by base and
//! job, and is rebuilt whenever there is a doubt about it. Readers need the journal alone, so they take no lock and
//! write nothing.

mod archive;
mod best;
mod certificates;
mod claim;
mod entry;
mod error;
mod folder;
mod index;
mod journal;
mod key;
mod packing;
mod progress;
mod results;
mod status;
mod writer;

pub use archive::{export, merge};
pub use best::Standing;
pub use claim::{check_claim, checking_budget};
pub use entry::{Entry, Limit, Order, StoredResult};
pub use error::StoreError;
pub use folder::{Folder, Holder, write_private};
pub use key::{JobKey, Key};
pub use packing::{MAX_CERTIFICATE_BYTES, pack, unpack};
pub use progress::{Progress, State};
pub use results::{Filter, ResultReader, Selection};
pub use status::Status;
pub use writer::{Addition, Known, Lookup, Store};
