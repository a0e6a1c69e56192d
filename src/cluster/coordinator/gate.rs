//! Who may call the coordinator. Every call is checked before any of its messages is read.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use tonic::service::Interceptor;
use tonic::{Request, Status};

use super::shared::Shared;
use crate::cluster::protocol::{PROTOCOL, PROTOCOL_HEADER, authorization_header};

/// Later refusals are told only at powers of two, so that a caller that keeps trying cannot fill
/// the log.
const REFUSALS_ALWAYS_TOLD: u64 = 16;

#[derive(Clone)]
pub struct AccessCheck {
    /// The hash of the header that callers must send. Hashes compare in constant time.
    authorization: Option<blake3::Hash>,
    refusal_count: Arc<AtomicU64>,
    shared: Arc<Shared>,
}

impl AccessCheck {
    pub fn new(token: Option<&str>, shared: Arc<Shared>) -> Self {
        let header = token.map(authorization_header);
        Self {
            authorization: header.map(|header| blake3::hash(header.as_bytes())),
            refusal_count: Arc::default(),
            shared,
        }
    }

    fn refusal(&self, request: &Request<()>) -> Option<Status> {
        let header = |name| request.metadata().get(name)?.to_str().ok();
        let given = header("authorization").map(|text| blake3::hash(text.as_bytes()));
        if self.authorization.is_some() && given != self.authorization {
            let cause = "the token is wrong; copy access.json from the sweep's store";
            return Some(Status::unauthenticated(cause));
        }
        let protocol = header(PROTOCOL_HEADER).unwrap_or("unknown");
        if protocol == PROTOCOL {
            return None;
        }
        let release = env!("CARGO_PKG_VERSION");
        Some(Status::failed_precondition(format!(
            "the caller speaks protocol version {protocol:.20}, and the coordinator \
             (paradd {release}) version {PROTOCOL}; install the same paradd on both"
        )))
    }
}

impl Interceptor for AccessCheck {
    fn call(&mut self, request: Request<()>) -> Result<Request<()>, Status> {
        let Some(refusal) = self.refusal(&request) else {
            return Ok(request);
        };
        let count = self.refusal_count.fetch_add(1, Ordering::Relaxed) + 1;
        if count <= REFUSALS_ALWAYS_TOLD || count.is_power_of_two() {
            let caller = match request.remote_addr() {
                Some(address) => address.to_string(),
                None => "a caller".into(),
            };
            let warning = format!("warning: refused {caller}: {}", refusal.message());
            self.shared.tell_user(warning);
        }
        Err(refusal)
    }
}
