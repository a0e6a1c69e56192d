//! Workers that answer at once without searching, to measure a coordinator: `simulated_workers ADDRESS COUNT`.
//!
//! Every answer is `undecided`, so point them only at a scratch store.

use std::error::Error;

use tokio::sync::mpsc::unbounded_channel;
use tokio::task::JoinSet;
use tokio_stream::wrappers::UnboundedReceiverStream;

use self::proto::coordinator_client::CoordinatorClient;
use self::proto::from_worker::Message as Up;
use self::proto::to_worker::Message as Down;

#[allow(clippy::large_enum_variant, clippy::enum_variant_names)]
mod proto {
    tonic::include_proto!("paradd.v1");
}

type Outcome = Result<(), Box<dyn Error + Send + Sync>>;

/// What a real worker asks for when its jobs take 2 ms.
const CAPACITY: u32 = 50;

async fn simulate(address: String, number: usize) -> Outcome {
    let (up, outbox) = unbounded_channel();
    let send = |message| {
        up.send(proto::FromWorker {
            message: Some(message),
        })
    };
    send(Up::Hello(proto::Hello {
        name: format!("simulated-{number}"),
    }))?;
    let mut request = tonic::Request::new(UnboundedReceiverStream::new(outbox));
    request
        .metadata_mut()
        .insert("paradd-protocol", "1".parse()?);
    let mut down = CoordinatorClient::connect(format!("http://{address}"))
        .await?
        .work(request)
        .await?
        .into_inner();
    while let Some(message) = down.message().await? {
        let jobs = match message.message {
            Some(Down::Finished(_)) => break,
            Some(Down::Lease(lease)) => lease.jobs,
            _ => Vec::new(),
        };
        let answer = |job: proto::Job| proto::Answer {
            ticket: job.ticket,
            outcome: proto::Outcome::Undecided.into(),
            reason: Some("a simulated worker answered without searching".into()),
            ..Default::default()
        };
        let answers = jobs.into_iter().map(answer).collect();
        // If the call has ended, the way down says how.
        let _ = send(Up::Report(proto::Report {
            answers,
            capacity: CAPACITY,
            ..Default::default()
        }));
    }
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Outcome {
    let [_, address, count] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: simulated_workers ADDRESS COUNT".into());
    };
    let workers: JoinSet<_> = (0..count.parse()?)
        .map(|number| simulate(address.clone(), number))
        .collect();
    workers.join_all().await.into_iter().collect()
}
