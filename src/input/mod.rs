//! What people type and save, turned into systems.

mod description;
mod plain;

pub use description::{Description, InputError, Job, read_descriptions};
