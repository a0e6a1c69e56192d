//! One call to the coordinator, from hello to parting.

use std::time::Duration;

use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::Streaming;

use super::bench::Bench;
use super::{Leave, WorkerSettings};
use crate::budget::Budget;
use crate::cluster::client::{CONNECT_TIMEOUT, Trouble};
use crate::cluster::proto::from_worker::Message as Up;
use crate::cluster::proto::to_worker::Message as Down;
use crate::cluster::{BEATS_PER_LEASE, PIECE_BYTES, hung_after, proto, ticks};

/// How often answers are sent, at the least.
const TICK: Duration = Duration::from_millis(100);

/// How long a leaving worker waits for its last answers to arrive.
const FAREWELL: Duration = Duration::from_secs(5);

const LAST_WAIT_TO_JOIN: Duration = Duration::from_secs(1);

pub enum Parting {
    /// The sweep is complete, or the worker was told to leave.
    Done,
    Trouble(Trouble),
}

struct Call {
    up: UnboundedSender<proto::FromWorker>,
    down: Streaming<proto::ToWorker>,
}

/// Also says whether the worker was let in.
pub async fn stay(settings: &WorkerSettings, bench: &Bench, leave: &mut Leave) -> (Parting, bool) {
    let mut joining = std::pin::pin!(tokio::time::timeout(2 * CONNECT_TIMEOUT, join(settings)));
    let joined = tokio::select! {
        joined = &mut joining => joined,
        () = leave.requested() => {
            // A job may be leased already, and hanging up would count against it.
            if let Ok(Ok(Ok((mut call, _)))) = tokio::time::timeout(LAST_WAIT_TO_JOIN, joining).await {
                call.say_goodbye(bench).await;
            }
            return (Parting::Done, false);
        }
    };
    match joined.unwrap_or_else(|_| Err(Trouble::Unreachable("it does not answer".into()))) {
        Ok((mut call, welcome)) => {
            (settings.notify)(&format!(
                "working for the coordinator at {}",
                settings.target.address()
            ));
            (
                call.serve(&welcome, bench, leave)
                    .await
                    .map_or_else(Parting::Trouble, |()| Parting::Done),
                true,
            )
        }
        Err(trouble) => (Parting::Trouble(trouble), false),
    }
}

async fn join(settings: &WorkerSettings) -> Result<(Call, proto::Welcome), Trouble> {
    let (target, (up, outbox)) = (&settings.target, unbounded_channel());
    let _ = up.send(proto::FromWorker {
        message: Some(Up::Hello(proto::Hello {
            name: settings.name.clone(),
        })),
    });
    let mut down = match target
        .connect()
        .await?
        .work(target.request(UnboundedReceiverStream::new(outbox)))
        .await
    {
        Ok(response) => response.into_inner(),
        Err(status) => return Err(target.diagnose(status).await),
    };
    match down.message().await?.and_then(|first| first.message) {
        Some(Down::Welcome(welcome)) => Ok((Call { up, down }, welcome)),
        _ => Err(Trouble::Unreachable("it sent no welcome".into())),
    }
}

impl Call {
    async fn serve(
        &mut self,
        welcome: &proto::Welcome,
        bench: &Bench,
        leave: &mut Leave,
    ) -> Result<(), Trouble> {
        let time = Duration::try_from_secs_f64(welcome.time_limit).ok();
        bench.set_budget(Budget {
            time,
            memory_bytes: welcome.memory_limit as usize,
            ..Budget::default()
        });
        let in_ticks = |seconds: f64| ((seconds / TICK.as_secs_f64()) as u64).max(1);
        let (lease, hung) = (
            in_ticks(welcome.lease_seconds),
            in_ticks(hung_after(welcome.time_limit)),
        );
        let (mut clock, mut unheard, mut unsaid) = (ticks(TICK), 0, 0);
        let (mut running, mut ticks_running) = (None, 0);
        loop {
            tokio::select! {
                message = self.down.message() => {
                    unheard = 0;
                    match message?.ok_or_else(|| Trouble::Unreachable("it ended the call".into()))?.message {
                        Some(Down::Lease(lease)) => bench.add(lease.jobs),
                        Some(Down::Finished(_)) => return Ok(()),
                        _ => {}
                    }
                    continue;
                }
                () = bench.report_due.notified() => {}
                _ = clock.tick() => {
                    (unheard, unsaid) = (unheard + 1, unsaid + 1);
                    if unheard > lease {
                        return Err(Trouble::Unreachable("it fell silent".into()));
                    }
                    let ticket = bench.running_ticket();
                    (ticks_running, running) = (if ticket.is_some() && ticket == running { ticks_running + 1 } else { 0 }, ticket);
                    // A job that ignores its budget would hold its lease for ever, and a thread cannot be stopped.
                    if ticks_running > hung {
                        std::process::abort();
                    }
                }
                () = leave.requested() => {
                    self.say_goodbye(bench).await;
                    return Ok(());
                }
            }
            let report = bench.report();
            if !report.answers.is_empty()
                || !report.handed_back.is_empty()
                || unsaid * u64::from(BEATS_PER_LEASE) >= lease
            {
                unsaid = 0;
                self.send_report(report);
            }
        }
    }

    async fn say_goodbye(&mut self, bench: &Bench) {
        self.send_report(bench.report());
        bench.clear();
        self.send(Up::Goodbye(proto::Empty {}));
        let _ = tokio::time::timeout(FAREWELL, async {
            while let Ok(Some(_)) = self.down.message().await {}
        })
        .await;
    }

    /// Splits the report so that no message is much longer than a piece.
    fn send_report(&self, report: proto::Report) {
        let (mut answers, mut bytes) = (Vec::new(), 0);
        for mut answer in report.answers {
            let length = prost::Message::encoded_len(&answer);
            if bytes + length > PIECE_BYTES && !answers.is_empty() {
                self.send(Up::Report(proto::Report {
                    answers: std::mem::take(&mut answers),
                    ..Default::default()
                }));
                bytes = 0;
            }
            if answer.certificate.len() > PIECE_BYTES {
                let certificate = std::mem::take(&mut answer.certificate);
                certificate
                    .chunks(PIECE_BYTES)
                    .for_each(|piece| self.send(Up::CertificatePiece(piece.to_vec())));
            }
            bytes += length;
            answers.push(answer);
        }
        self.send(Up::Report(proto::Report { answers, ..report }));
    }

    /// A broken call shows on the way down.
    fn send(&self, message: Up) {
        let _ = self.up.send(proto::FromWorker {
            message: Some(message),
        });
    }
}
