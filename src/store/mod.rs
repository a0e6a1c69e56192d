//! The store of a sweep's results, and queries over it. docs/store.md gives the format.
//!
//! Results are kept in sled, in the `tables`, and a `selection` is answered from there. A second
//! sled database is the writer's `index` of jobs. The `journal` is the log behind both: a result
//! counts once it is synced there, and the `mark` says how far that is. Whenever there is a doubt
//! about a `database`, readers use the journal, and the next `writer` makes the database anew.
//!
//! After damage, an `inventory` finds what is left, and `repair` writes it to a new journal.

mod alphabets;
mod archive;
mod barriers;
mod best;
mod certificates;
mod check;
mod chunk;
mod damage;
mod database;
mod entry;
mod error;
mod filter;
mod folder;
mod growing_file;
mod growth;
mod index;
mod inventory;
mod job_map;
mod journal;
mod key;
mod limit;
mod lock;
mod lookup;
mod mark;
mod merge;
mod packing;
mod progress;
mod reader;
mod repair;
mod retry;
mod room;
mod selection;
mod status;
mod tables;
mod tags;
mod verification;
mod write_batch;
mod writer;

pub use archive::{ArchiveError, write_archive};
pub use barriers::takes_barrier;
pub use best::BestPerBase;
pub use check::{StoreCheck, check};
pub use damage::Damage;
pub use entry::{Entry, NewResult, StoredResult, SweepPosition};
pub use error::StoreError;
pub use filter::Filter;
pub use folder::{StoreFolder, is_part_of_a_store, write_private};
pub use key::{BaseKey, JobKey, ResultKey, SystemKey};
pub use limit::Limit;
pub use lock::{Lock, host_name};
pub use lookup::{Demands, Known, Lookup};
pub use merge::{MergeCounts, MergeWarning, merge};
pub use packing::{MAX_CERTIFICATE_BYTES, pack, unpack};
pub use progress::{SweepProgress, SweepState};
pub use reader::{FetchedResult, ResultReader};
pub use repair::needs_no_writer;
pub use retry::Retry;
pub use selection::Selection;
pub use status::StoreStatus;
pub use verification::{ResultVerifier, verification_budget, verify_result};
pub use writer::Store;
