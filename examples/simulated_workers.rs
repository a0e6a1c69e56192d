//! Workers that answer at once without searching, to measure a coordinator:
//! `simulated_workers ADDRESS COUNT`.
//!
//! Every answer is `undecided`, so point them only at a scratch store.

use std::error::Error;

use tokio::sync::mpsc::unbounded_channel;
use tokio::task::JoinSet;
use tokio_stream::wrappers::UnboundedReceiverStream;

use self::proto::coordinator_client::CoordinatorClient;
use self::proto::from_worker::Message as WorkerMessage;
use self::proto::to_worker::Message as CoordinatorMessage;

#[allow(clippy::large_enum_variant, clippy::enum_variant_names)]
mod proto {
    tonic::include_proto!("paradd.v1");
}

type AnyError = Box<dyn Error + Send + Sync>;

/// What a real worker asks for when its jobs take 2 ms.
const CAPACITY: u32 = 50;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), AnyError> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, address, count] = &arguments[..] else {
        return Err("usage: simulated_workers ADDRESS COUNT".into());
    };
    let mut workers = JoinSet::new();
    for number in 0..count.parse()? {
        workers.spawn(simulate(address.clone(), number));
    }
    workers.join_all().await.into_iter().collect()
}

async fn simulate(address: String, number: usize) -> Result<(), AnyError> {
    let (outbox, outgoing) = unbounded_channel();
    let send = |message| {
        let message = Some(message);
        // If the call has ended, the inbox says how.
        let _ = outbox.send(proto::FromWorker { message });
    };
    let name = format!("simulated-{number}");
    send(WorkerMessage::Hello(proto::Hello {
        name,
        ..Default::default()
    }));
    let mut request = tonic::Request::new(UnboundedReceiverStream::new(outgoing));
    let headers = request.metadata_mut();
    headers.insert("paradd-protocol", "1".parse()?);
    let mut client = CoordinatorClient::connect(format!("http://{address}")).await?;
    let mut inbox = client.work(request).await?.into_inner();
    while let Some(envelope) = inbox.message().await? {
        // A report with no answers is a heartbeat.
        let jobs = match envelope.message {
            Some(CoordinatorMessage::Finished(_)) => break,
            Some(CoordinatorMessage::Lease(lease)) => lease.jobs,
            _ => Vec::new(),
        };
        send(WorkerMessage::Report(proto::Report {
            answers: jobs.iter().map(undecided).collect(),
            handed_back: Vec::new(),
            capacity: CAPACITY,
        }));
    }
    Ok(())
}

fn undecided(job: &proto::Job) -> proto::Answer {
    proto::Answer {
        ticket: job.ticket,
        outcome: proto::Outcome::Undecided.into(),
        reason: Some("a simulated worker answered without searching".into()),
        ..Default::default()
    }
}
