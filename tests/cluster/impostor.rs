//! A worker that the test speaks for, message by message.

use std::time::Duration;

use tokio::runtime::Runtime;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Request, Status, Streaming};

pub use self::proto::from_worker::Message as Up;
use self::proto::to_worker::Message as Down;

#[allow(clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod proto {
    tonic::include_proto!("paradd.v1");
}

/// A certificate as it travels.
pub fn packed(json: &str) -> Vec<u8> {
    [vec![1], lz4_flex::compress_prepend_size(json.as_bytes())].concat()
}

pub struct Impostor {
    up: UnboundedSender<proto::FromWorker>,
    down: Streaming<proto::ToWorker>,
    runtime: Runtime,
}

impl Impostor {
    pub fn join(address: &str, protocol: &str) -> Result<Self, Status> {
        let (runtime, (up, outbox)) = (Runtime::new().unwrap(), unbounded_channel());
        up.send(proto::FromWorker {
            message: Some(Up::Hello(proto::Hello {
                name: "impostor".into(),
            })),
        })
        .unwrap();
        let mut request = Request::new(UnboundedReceiverStream::new(outbox));
        request
            .metadata_mut()
            .insert("paradd-protocol", protocol.parse().unwrap());
        let down = runtime.block_on(async {
            let client =
                proto::coordinator_client::CoordinatorClient::connect(format!("http://{address}"))
                    .await;
            client.unwrap().work(request).await
        })?;
        Ok(Self {
            up,
            down: down.into_inner(),
            runtime,
        })
    }

    /// Joins and waits for one job.
    pub fn holding_a_job(address: &str) -> (Self, u64) {
        let mut impostor = Self::join(address, "1").unwrap();
        loop {
            if let Down::Lease(lease) = impostor.receive().unwrap() {
                return (impostor, lease.jobs[0].ticket);
            }
        }
    }

    pub fn send(&self, message: Up) {
        self.up
            .send(proto::FromWorker {
                message: Some(message),
            })
            .unwrap();
    }

    pub fn answer(&self, answer: proto::Answer) {
        self.send(Up::Report(proto::Report {
            answers: vec![answer],
            ..Default::default()
        }));
    }

    /// Waits for the coordinator to end the call.
    pub fn refusal(mut self) -> Status {
        loop {
            if let Err(status) = self.receive() {
                return status;
            }
        }
    }

    fn receive(&mut self) -> Result<Down, Status> {
        let next =
            async { tokio::time::timeout(Duration::from_secs(120), self.down.message()).await };
        Ok(self
            .runtime
            .block_on(next)
            .unwrap()?
            .expect("the call ended in good order")
            .message
            .unwrap())
    }
}
