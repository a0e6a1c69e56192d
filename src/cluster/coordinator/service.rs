//! The coordinator's gRPC routes. Those that read the store do so on threads that may block.

use std::sync::Arc;

use tokio::sync::mpsc::{Sender, channel, unbounded_channel};
use tokio::task::spawn_blocking;
use tokio_stream::wrappers::{ReceiverStream, UnboundedReceiverStream};
use tonic::{Request, Response, Status, Streaming};

use super::gate::Gate;
use super::session;
use super::shared::Shared;
use crate::cluster::protocol::proto::coordinator_server::Coordinator;
use crate::cluster::protocol::{CAPABILITIES_HEADER, Capability, PIECE_BYTES, proto};
use crate::cluster::wire::decode_filter;
use crate::store::{Lookup, StoreStatus};

/// One reply is made while another is sent. A slow caller then holds the query back.
const REPLIES_IN_FLIGHT: usize = 2;

pub struct Service {
    pub shared: Arc<Shared>,
    pub lookup: Lookup,
    pub gate: Gate,
}

#[tonic::async_trait]
impl Coordinator for Service {
    type WorkStream = UnboundedReceiverStream<Result<proto::ToWorker, Status>>;
    type QueryStream = ReceiverStream<Result<proto::QueryReply, Status>>;

    async fn work(
        &self,
        request: Request<Streaming<proto::FromWorker>>,
    ) -> Result<Response<Self::WorkStream>, Status> {
        let header = request.metadata().get(CAPABILITIES_HEADER);
        let capability = Capability::announced(header.and_then(|list| list.to_str().ok()));
        let inbox = request.into_inner();
        let (outbox, outgoing) = unbounded_channel();
        tokio::spawn(session::serve(
            self.shared.clone(),
            capability,
            inbox,
            outbox,
        ));
        Ok(Response::new(outgoing.into()))
    }

    async fn status(
        &self,
        request: Request<proto::StatusRequest>,
    ) -> Result<Response<proto::StatusReply>, Status> {
        self.gate.admit_reader(&request)?;
        let lookup = self.lookup.clone();
        let reading = spawn_blocking(move || StoreStatus::of_open_store(&lookup));
        let status = reading.await.map_err(unreadable)?.map_err(unreadable)?;
        let json = serde_json::to_string(&status).expect("a status can be written as JSON");
        Ok(Response::new(proto::StatusReply { json }))
    }

    async fn query(
        &self,
        request: Request<proto::QueryRequest>,
    ) -> Result<Response<Self::QueryStream>, Status> {
        self.gate.admit_reader(&request)?;
        let lookup = self.lookup.clone();
        let (sender, outgoing) = channel(REPLIES_IN_FLIGHT);
        spawn_blocking(move || {
            let mut replies = QueryReplies::new(sender);
            if let Err(status) = answer_query(request.into_inner(), lookup, &mut replies) {
                replies.send(Err(status));
            }
        });
        Ok(Response::new(outgoing.into()))
    }
}

fn unreadable(error: impl ToString) -> Status {
    Status::data_loss(error.to_string())
}

fn answer_query(
    request: proto::QueryRequest,
    lookup: Lookup,
    replies: &mut QueryReplies,
) -> Result<(), Status> {
    let wants_certificates = request.certificates;
    let filter = decode_filter(request).map_err(|it| Status::invalid_argument(it.to_string()))?;
    let mut selection = lookup.select(&filter).map_err(unreadable)?;
    // A slow caller must not keep sled from being closed.
    drop(lookup);
    replies.warning = selection.damage.warning;
    replies.flush();
    for result in &selection.matches {
        if replies.sender.is_closed() {
            break;
        }
        let fetched = selection
            .reader
            .fetch(result, wants_certificates)
            .map_err(unreadable)?;
        if let Some(packed) = &fetched.packed_certificate {
            replies.push_certificate(packed);
        }
        replies.push_record(fetched.record.to_json());
    }
    replies.flush();
    Ok(())
}

/// Gathers records into replies of about one piece.
struct QueryReplies {
    sender: Sender<Result<proto::QueryReply, Status>>,
    records: Vec<String>,
    bytes: usize,
    warning: Option<String>,
}

impl QueryReplies {
    fn new(sender: Sender<Result<proto::QueryReply, Status>>) -> Self {
        Self {
            sender,
            records: Vec::new(),
            bytes: 0,
            warning: None,
        }
    }

    /// A certificate belongs to the next record to be sent, so the earlier ones go first.
    fn push_certificate(&mut self, packed: &[u8]) {
        self.flush();
        for piece in packed.chunks(PIECE_BYTES) {
            self.send(Ok(proto::QueryReply {
                records: Vec::new(),
                certificate_piece: piece.into(),
                knows_all_filters: true,
                warning: None,
            }));
        }
    }

    fn push_record(&mut self, json: String) {
        if self.bytes > PIECE_BYTES {
            self.flush();
        }
        self.bytes += json.len();
        self.records.push(json);
    }

    fn flush(&mut self) {
        let reply = proto::QueryReply {
            records: std::mem::take(&mut self.records),
            certificate_piece: Vec::new(),
            knows_all_filters: true,
            warning: self.warning.take(),
        };
        self.bytes = 0;
        self.send(Ok(reply));
    }

    fn send(&self, reply: Result<proto::QueryReply, Status>) {
        // A caller may hang up at any time.
        let _ = self.sender.blocking_send(reply);
    }
}
