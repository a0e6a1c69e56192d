//! The coordinator's gRPC routes, and who may call them.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use tokio::sync::mpsc::{Sender, channel, unbounded_channel};
use tokio_stream::wrappers::{ReceiverStream, UnboundedReceiverStream};
use tonic::service::Interceptor;
use tonic::{Request, Response, Status, Streaming};

use super::{Shared, session};
use crate::cluster::proto::coordinator_server::Coordinator;
use crate::cluster::wire::decode_filter;
use crate::cluster::{Notify, PIECE_BYTES, PROTOCOL, PROTOCOL_HEADER, proto};
use crate::store::{self, Lookup, Selection, StoreError};

/// Checks every call before any of its messages is read.
#[derive(Clone)]
pub struct Gate {
    /// Hashes compare in constant time.
    authorization: Option<blake3::Hash>,
    refusals: Arc<AtomicU64>,
    notify: Notify,
}

impl Gate {
    pub fn new(token: Option<&str>, notify: Notify) -> Self {
        let authorization = token.map(|token| blake3::hash(format!("Bearer {token}").as_bytes()));
        Self {
            authorization,
            refusals: Arc::default(),
            notify,
        }
    }
}

impl Interceptor for Gate {
    fn call(&mut self, request: Request<()>) -> Result<Request<()>, Status> {
        let header = |name| {
            request
                .metadata()
                .get(name)
                .and_then(|value| value.to_str().ok())
        };
        let given = blake3::hash(header("authorization").unwrap_or_default().as_bytes());
        let refusal = match header(PROTOCOL_HEADER).unwrap_or("unknown") {
            _ if self.authorization.is_some_and(|expected| expected != given) => {
                Status::unauthenticated(
                    "the token is wrong; copy access.json from the sweep's store",
                )
            }
            PROTOCOL => return Ok(request),
            other => Status::failed_precondition(format!(
                "the caller speaks protocol version {other:.20}, and the coordinator (paradd {}) version {PROTOCOL}; \
                 install the same paradd on both",
                env!("CARGO_PKG_VERSION")
            )),
        };
        // A caller that keeps trying must not fill the log.
        let count = self.refusals.fetch_add(1, Ordering::Relaxed) + 1;
        if count <= 16 || count.is_power_of_two() {
            let caller = request
                .remote_addr()
                .map_or_else(|| "a caller".into(), |address| address.to_string());
            (self.notify)(&format!("warning: refused {caller}: {}", refusal.message()));
        }
        Err(refusal)
    }
}

pub struct Service {
    pub shared: Arc<Shared>,
    pub lookup: Lookup,
}

type Replies = Sender<Result<proto::QueryReply, Status>>;

fn unreadable(error: impl ToString) -> Status {
    Status::data_loss(error.to_string())
}

#[tonic::async_trait]
impl Coordinator for Service {
    type WorkStream = UnboundedReceiverStream<Result<proto::ToWorker, Status>>;
    type QueryStream = ReceiverStream<Result<proto::QueryReply, Status>>;

    async fn work(
        &self,
        request: Request<Streaming<proto::FromWorker>>,
    ) -> Result<Response<Self::WorkStream>, Status> {
        let (outbox, stream) = unbounded_channel();
        tokio::spawn(session::serve(
            self.shared.clone(),
            request.into_inner(),
            outbox,
        ));
        Ok(Response::new(stream.into()))
    }

    async fn status(
        &self,
        _: Request<proto::StatusRequest>,
    ) -> Result<Response<proto::StatusReply>, Status> {
        let folder = self.lookup.folder.clone();
        let status = tokio::task::spawn_blocking(move || store::Status::read(folder.path())).await;
        let json = serde_json::to_string(&status.map_err(unreadable)?.map_err(unreadable)?)
            .map_err(unreadable)?;
        Ok(Response::new(proto::StatusReply { json }))
    }

    async fn query(
        &self,
        request: Request<proto::QueryRequest>,
    ) -> Result<Response<Self::QueryStream>, Status> {
        let (request, lookup, (replies, stream)) =
            (request.into_inner(), self.lookup.clone(), channel(2));
        tokio::task::spawn_blocking(move || {
            let certificates = request.certificates;
            let results = lookup.query(&decode_filter(request));
            drop(lookup);
            if let Err(error) =
                results.and_then(|results| send_results(results, certificates, &replies))
            {
                let _ = replies.blocking_send(Err(unreadable(error)));
            }
        });
        Ok(Response::new(stream.into()))
    }
}

fn send_results(
    mut results: Selection,
    certificates: bool,
    replies: &Replies,
) -> Result<(), StoreError> {
    let send = |records, certificate_piece| {
        let _ = replies.blocking_send(Ok(proto::QueryReply {
            records,
            certificate_piece,
        }));
    };
    let (mut records, mut bytes) = (Vec::new(), 0);
    for result in results.matches.iter().take_while(|_| !replies.is_closed()) {
        let packed = if certificates {
            results.reader.packed_certificate(result)?
        } else {
            None
        };
        if packed.is_some() || bytes > PIECE_BYTES {
            send(std::mem::take(&mut records), Vec::new());
            bytes = 0;
        }
        packed
            .unwrap_or_default()
            .chunks(PIECE_BYTES)
            .for_each(|piece| send(Vec::new(), piece.to_vec()));
        let json = serde_json::to_string(&results.reader.record(result)?).unwrap_or_default();
        bytes += json.len();
        records.push(json);
    }
    send(records, Vec::new());
    Ok(())
}
