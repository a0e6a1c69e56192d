//! A worker that the test speaks for, message by message.

use tokio::runtime::Runtime;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Request, Status, Streaming};

use self::proto::coordinator_client::CoordinatorClient;
pub use self::proto::from_worker::Message as WorkerMessage;
use self::proto::to_worker::Message as CoordinatorMessage;
use crate::support::PATIENCE;

#[allow(clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod proto {
    tonic::include_proto!("paradd.v1");
}

/// The first byte of a certificate that is packed as compressed JSON.
pub const PACKED_AS_JSON: u8 = 1;

/// A certificate as it travels.
pub fn packed(json: &str) -> Vec<u8> {
    let compressed = lz4_flex::compress_prepend_size(json.as_bytes());
    [vec![PACKED_AS_JSON], compressed].concat()
}

pub struct ScriptedWorker {
    outbox: UnboundedSender<proto::FromWorker>,
    inbox: Streaming<proto::ToWorker>,
    runtime: Runtime,
}

impl ScriptedWorker {
    /// It announces no capability, as a worker of the first release.
    pub fn join(address: &str, protocol: &str) -> Result<Self, Status> {
        Self::join_with(address, "scripted", &[("paradd-protocol", protocol)])
    }

    pub fn join_as(address: &str, name: &str) -> Self {
        Self::join_with(address, name, &[("paradd-protocol", "1")]).unwrap()
    }

    pub fn join_for_any_question(address: &str) -> Self {
        let capabilities = ("paradd-capabilities", "unheard-of, any-question");
        Self::join_with(
            address,
            "scripted",
            &[("paradd-protocol", "1"), capabilities],
        )
        .unwrap()
    }

    fn join_with(
        address: &str,
        name: &str,
        headers: &[(&'static str, &str)],
    ) -> Result<Self, Status> {
        let runtime = Runtime::new().unwrap();
        let (outbox, outgoing) = unbounded_channel();
        let mut request = Request::new(UnboundedReceiverStream::new(outgoing));
        for &(name, value) in headers {
            request.metadata_mut().insert(name, value.parse().unwrap());
        }
        let response = runtime.block_on(async {
            let client = CoordinatorClient::connect(format!("http://{address}")).await;
            client.unwrap().work(request).await
        })?;
        let worker = Self {
            outbox,
            inbox: response.into_inner(),
            runtime,
        };
        let name = name.into();
        worker.send(WorkerMessage::Hello(proto::Hello {
            name,
            ..Default::default()
        }));
        Ok(worker)
    }

    /// Joins and waits for one job. Also gives that job's ticket.
    pub fn holding_a_job(address: &str) -> (Self, u64) {
        let mut worker = Self::join(address, "1").unwrap();
        let ticket = worker.next_job().ticket;
        (worker, ticket)
    }

    /// Waits for a lease. It has one job, since this worker asks for no more.
    pub fn next_job(&mut self) -> proto::Job {
        loop {
            if let CoordinatorMessage::Lease(mut lease) = self.receive_and_beat() {
                return lease.jobs.remove(0);
            }
        }
    }

    /// Asserts that the next messages are this many heartbeats.
    pub fn stays_idle_for(&mut self, heartbeats: usize) {
        for _ in 0..heartbeats {
            let message = self.receive_and_beat();
            assert!(
                matches!(message, CoordinatorMessage::Heartbeat(_)),
                "{message:?}"
            );
        }
    }

    fn receive_and_beat(&mut self) -> CoordinatorMessage {
        let message = self.receive().unwrap();
        if let CoordinatorMessage::Heartbeat(_) = message {
            self.send(WorkerMessage::Report(proto::Report::default()));
        }
        message
    }

    pub fn send(&self, message: WorkerMessage) {
        let message = Some(message);
        // If the coordinator has ended the call, the next `receive` says why.
        let _ = self.outbox.send(proto::FromWorker { message });
    }

    pub fn answer(&self, ticket: u64, answer: proto::Answer) {
        self.send(WorkerMessage::Report(proto::Report {
            answers: vec![proto::Answer { ticket, ..answer }],
            ..Default::default()
        }));
    }

    /// Gives this answer for every job, until the coordinator ends the call.
    pub fn answer_until_refused(mut self, answer: &proto::Answer) -> Status {
        loop {
            match self.receive() {
                Ok(CoordinatorMessage::Lease(lease)) => {
                    self.answer(lease.jobs[0].ticket, answer.clone());
                }
                Ok(_) => self.send(WorkerMessage::Report(proto::Report::default())),
                Err(status) => return status,
            }
        }
    }

    /// Waits for the coordinator to end the call.
    pub fn refusal(mut self) -> Status {
        loop {
            if let Err(status) = self.receive() {
                return status;
            }
        }
    }

    fn receive(&mut self) -> Result<CoordinatorMessage, Status> {
        let next = async { tokio::time::timeout(PATIENCE, self.inbox.message()).await };
        let next = self
            .runtime
            .block_on(next)
            .expect("the coordinator hangs")?;
        Ok(next.expect("the call has ended").message.unwrap())
    }
}
