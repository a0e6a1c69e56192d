//! The messages of proto/paradd.proto, and the numbers on which both ends agree.

#[allow(clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod proto {
    tonic::include_proto!("paradd.v1");
}

use std::time::Duration;

pub use proto::from_worker::Message as WorkerMessage;
pub use proto::to_worker::Message as CoordinatorMessage;

use crate::system::System;

pub const PROTOCOL_HEADER: &str = "paradd-protocol";
pub const PROTOCOL: &str = "1";

/// The release, and a checksum of the source, which tells the builds between releases apart.
pub const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("PARADD_SOURCE"));

pub const CAPABILITIES_HEADER: &str = "paradd-capabilities";
const ANY_QUESTION: &str = "any-question";
/// What this program's workers announce.
pub const CAPABILITIES: &str = ANY_QUESTION;

/// Which jobs a worker can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capability {
    /// Those with a number as anticipation and an expanding algebraic integer as base.
    OneSided,
    AnyQuestion,
}

impl Capability {
    /// From the header of a worker's call. The first release sends none.
    pub fn announced(header: Option<&str>) -> Self {
        let mut words = header.unwrap_or("").split(',');
        if words.any(|word| word.trim() == ANY_QUESTION) {
            Self::AnyQuestion
        } else {
            Self::OneSided
        }
    }

    pub fn needed_for(system: &System) -> Self {
        match system.one_sided_shift() {
            Some(_) => Self::OneSided,
            None => Self::AnyQuestion,
        }
    }
}

/// Bounds what one message can make its reader allocate.
pub const MAX_MESSAGE_BYTES: usize = 64 << 20;

/// Long certificates and leases travel in pieces of this size, so that a slow link still shows
/// signs of life.
pub const PIECE_BYTES: usize = 256 << 10;

/// The most jobs that one worker holds, and so the most that its death sends round again.
pub const MAX_JOBS_HELD: usize = 1024;

/// A lease lasts this many heartbeats. Silence is counted in beats and not read off the clock, so
/// that a process that was itself suspended does not blame the other side.
pub const BEATS_PER_LEASE: u32 = 5;

/// For a connection, and again for its TLS handshake. Workers try again, so it can be short.
pub const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// A job may run twice if its process was suspended, and its certificate must still be packed.
const HANG_FACTOR: f64 = 3.0;
const HANG_MARGIN_SECONDS: f64 = 120.0;

/// Seconds after which a job with this time limit is taken to hang.
pub fn hangs_after(time_limit: f64) -> f64 {
    HANG_FACTOR * time_limit + HANG_MARGIN_SECONDS
}

pub fn authorization_header(token: &str) -> String {
    format!("Bearer {token}")
}
