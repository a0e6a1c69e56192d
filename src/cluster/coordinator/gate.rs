//! Who may call the coordinator. Every call is checked before any of its messages is read.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use tonic::service::Interceptor;
use tonic::{Request, Status};

use super::local_user::user_of;
use super::shared::Shared;
use crate::cluster::protocol::{PROTOCOL, PROTOCOL_HEADER, authorization_header};

/// Later refusals are told only at powers of two, so that a caller that keeps trying cannot fill
/// the log.
const REFUSALS_ALWAYS_TOLD: u64 = 16;

const ONLY_THE_OWNER: &str = "only the store's owner may do that; to let others in, the owner \
    runs the sweep with --secure and gives them its access.json";

#[derive(Clone, Copy)]
pub enum Admission {
    /// With the hash of the header that callers must send. Hashes compare in constant time.
    ByToken(blake3::Hash),
    /// On loopback. The owner of the store may do everything, and so may whoever runs the sweep.
    ByUser {
        owner: u32,
        others_may_work: bool,
        others_may_read: bool,
    },
}

impl Admission {
    pub fn by_token(token: &str) -> Self {
        Self::ByToken(blake3::hash(authorization_header(token).as_bytes()))
    }
}

#[derive(Clone)]
pub struct Gate {
    admission: Admission,
    refusal_count: Arc<AtomicU64>,
    shared: Arc<Shared>,
}

impl Gate {
    pub fn new(admission: Admission, shared: Arc<Shared>) -> Self {
        Self {
            admission,
            refusal_count: Arc::default(),
            shared,
        }
    }

    /// A further check, for the calls that read the store.
    pub fn admit_reader<T>(&self, request: &Request<T>) -> Result<(), Status> {
        match self.admission {
            Admission::ByUser {
                owner,
                others_may_work: true,
                others_may_read: false,
            } if !is_by_owner(request, owner) => {
                Err(self.refuse(request, Status::unauthenticated(ONLY_THE_OWNER)))
            }
            _ => Ok(()),
        }
    }

    fn refusal(&self, request: &Request<()>) -> Option<Status> {
        let header = |name| request.metadata().get(name)?.to_str().ok();
        let given = header("authorization").map(|text| blake3::hash(text.as_bytes()));
        match self.admission {
            Admission::ByToken(wanted) if given != Some(wanted) => {
                let cause = "the token is wrong; copy access.json from the sweep's store";
                return Some(Status::unauthenticated(cause));
            }
            Admission::ByUser {
                owner,
                others_may_work: false,
                ..
            } if !is_by_owner(request, owner) => {
                return Some(Status::unauthenticated(ONLY_THE_OWNER));
            }
            _ => {}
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

    fn refuse<T>(&self, request: &Request<T>, refusal: Status) -> Status {
        let count = self.refusal_count.fetch_add(1, Ordering::Relaxed) + 1;
        if count <= REFUSALS_ALWAYS_TOLD || count.is_power_of_two() {
            let caller = match request.remote_addr() {
                Some(address) => address.to_string(),
                None => "a caller".into(),
            };
            let warning = format!("warning: refused {caller}: {}", refusal.message());
            self.shared.tell_user(warning);
        }
        refusal
    }
}

fn is_by_owner<T>(request: &Request<T>, owner: u32) -> bool {
    let ends = request.remote_addr().zip(request.local_addr());
    let user = ends.and_then(|(caller, server)| user_of(caller, server));
    // SAFETY: the call has no conditions.
    user == Some(owner) || user == Some(unsafe { libc::geteuid() })
}

impl Interceptor for Gate {
    fn call(&mut self, request: Request<()>) -> Result<Request<()>, Status> {
        match self.refusal(&request) {
            Some(refusal) => Err(self.refuse(&request, refusal)),
            None => Ok(request),
        }
    }
}
