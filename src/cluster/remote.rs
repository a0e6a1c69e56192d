//! `status` and `query` from another host.

use std::time::Duration;

use serde::de::DeserializeOwned;
use tokio::runtime::Runtime;
use tonic::Streaming;

use super::call_error::CallError;
use super::error::ClusterError;
use super::protocol::proto;
use super::runtime::runtime_on_this_thread;
use super::target::Target;
use super::wire::encode_filter;
use crate::store::{FetchedResult, Filter, StoreStatus};

/// The longest wait for one reply. The first may follow a pass over a large store.
const REPLY_TIMEOUT: Duration = Duration::from_secs(120);

pub fn remote_status(target: &Target) -> Result<StoreStatus, ClusterError> {
    let call = async {
        let request = target.request(proto::StatusRequest {});
        let reply = target.connect().await?.status(request).await;
        target.accepted(reply).await
    };
    let reply = wait(&runtime_on_this_thread()?, target, call)?;
    parse(&reply.json)
}

/// The matches of a query, as a coordinator sends them.
pub struct RemoteResults {
    target: Target,
    replies: Streaming<proto::QueryReply>,
    /// What is left of the last reply.
    records: std::vec::IntoIter<String>,
    /// The pieces so far of the next record's certificate.
    packed_certificate: Vec<u8>,
    /// Whether the query has a filter that the first release would pass over.
    has_later_filter: bool,
    /// About results that the store has lost.
    pub warning: Option<String>,
    runtime: Runtime,
}

impl RemoteResults {
    pub fn query(target: Target, filter: Filter, certificates: bool) -> Result<Self, ClusterError> {
        let runtime = runtime_on_this_thread()?;
        let has_later_filter = !filter.anticipations.is_empty() || filter.alphabet.is_some();
        let call = async {
            let request = target.request(encode_filter(filter, certificates));
            let reply = target.connect().await?.query(request).await;
            target.accepted(reply).await
        };
        let mut results = Self {
            replies: wait(&runtime, &target, call)?,
            target,
            records: Vec::new().into_iter(),
            packed_certificate: Vec::new(),
            has_later_filter,
            warning: None,
            runtime,
        };
        // The first reply has the warning.
        results.take_reply()?;
        Ok(results)
    }

    pub fn next_result(&mut self) -> Result<Option<FetchedResult>, ClusterError> {
        loop {
            if let Some(json) = self.records.next() {
                let packed = std::mem::take(&mut self.packed_certificate);
                return Ok(Some(FetchedResult {
                    record: parse(&json)?,
                    packed_certificate: (!packed.is_empty()).then_some(packed),
                }));
            }
            if !self.take_reply()? {
                return Ok(None);
            }
        }
    }

    /// Says whether there was one.
    fn take_reply(&mut self) -> Result<bool, ClusterError> {
        let next_reply = async { Ok(self.replies.message().await?) };
        let Some(reply) = wait(&self.runtime, &self.target, next_reply)? else {
            return Ok(false);
        };
        if self.has_later_filter && !reply.knows_all_filters {
            return Err(ClusterError::UnknownFilter);
        }
        self.warning = self.warning.take().or(reply.warning);
        self.packed_certificate.extend(reply.certificate_piece);
        self.records = reply.records.into_iter();
        Ok(true)
    }
}

fn wait<T>(
    runtime: &Runtime,
    target: &Target,
    call: impl Future<Output = Result<T, CallError>>,
) -> Result<T, ClusterError> {
    // The timer can only be made inside the runtime.
    match runtime.block_on(async { tokio::time::timeout(REPLY_TIMEOUT, call).await }) {
        Ok(Ok(reply)) => Ok(reply),
        Ok(Err(error)) => Err(target.error(error)),
        Err(_) => Err(target.error(CallError::no_answer())),
    }
}

fn parse<T: DeserializeOwned>(json: &str) -> Result<T, ClusterError> {
    serde_json::from_str(json).map_err(ClusterError::Reply)
}
