//! One call to the coordinator, from hello to its end, as the worker sees it.

use std::sync::LazyLock;
use std::time::Duration;

use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio::time::timeout;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::Streaming;
use tonic::metadata::MetadataValue;

use super::options::WorkerOptions;
use super::runner::JobRunner;
use crate::budget::Budget;
use crate::cluster::call_error::CallError;
use crate::cluster::protocol::{
    BEATS_PER_LEASE, CAPABILITIES, CAPABILITIES_HEADER, CONNECT_TIMEOUT, CoordinatorMessage,
    PIECE_BYTES, VERSION, WorkerMessage, hangs_after, proto,
};
use crate::cluster::runtime::{random_number, ticks};
use crate::cluster::stop::StopHandle;

/// Answers wait no longer than this to be sent.
const TICK: Duration = Duration::from_millis(100);

/// A worker that is stopped while it joins still waits this long, so that it can say goodbye.
const LAST_WAIT_TO_JOIN: Duration = Duration::from_secs(1);
/// How long a leaving worker waits for its last answers to arrive.
const LAST_WAIT_TO_DELIVER: Duration = Duration::from_secs(5);

/// Tells this process from an earlier one of the same name.
static INSTANCE: LazyLock<u64> = LazyLock::new(random_number);

pub enum SessionError {
    Call(CallError),
    /// A job ignores its budget, and would hold its lease for ever.
    JobHangs,
}

impl<E: Into<CallError>> From<E> for SessionError {
    fn from(error: E) -> Self {
        Self::Call(error.into())
    }
}

fn out_of_reach(cause: &str) -> CallError {
    CallError::Unreachable(cause.into())
}

pub struct WorkerSession<'a> {
    runner: &'a JobRunner,
    outbox: UnboundedSender<proto::FromWorker>,
    inbox: Streaming<proto::ToWorker>,
    welcome: proto::Welcome,
}

impl<'a> WorkerSession<'a> {
    /// `None` if a stop was requested first.
    pub async fn join(
        options: &WorkerOptions,
        runner: &'a JobRunner,
        stop: &StopHandle,
    ) -> Result<Option<Self>, CallError> {
        let joining = timeout(2 * CONNECT_TIMEOUT, Self::say_hello(options, runner));
        let mut joining = std::pin::pin!(joining);
        tokio::select! {
            joined = &mut joining => match joined {
                Ok(session) => Ok(Some(session?)),
                Err(_) => Err(CallError::no_answer()),
            },
            () = stop.requested() => {
                // A job may be leased already, and hanging up would count against it.
                if let Ok(Ok(Ok(session))) = timeout(LAST_WAIT_TO_JOIN, joining).await {
                    session.say_goodbye().await;
                }
                Ok(None)
            }
        }
    }

    async fn say_hello(options: &WorkerOptions, runner: &'a JobRunner) -> Result<Self, CallError> {
        let target = &options.target;
        let (outbox, outgoing) = unbounded_channel();
        let hello = proto::Hello {
            name: options.name.clone(),
            version: VERSION.into(),
            instance: *INSTANCE,
        };
        send(&outbox, WorkerMessage::Hello(hello));
        let mut request = target.request(UnboundedReceiverStream::new(outgoing));
        let capabilities = MetadataValue::from_static(CAPABILITIES);
        request
            .metadata_mut()
            .insert(CAPABILITIES_HEADER, capabilities);
        let reply = target.connect().await?.work(request).await;
        let mut inbox = target.accepted(reply).await?;
        let first = inbox.message().await?.and_then(|first| first.message);
        let Some(CoordinatorMessage::Welcome(welcome)) = first else {
            return Err(out_of_reach("it sent no welcome"));
        };
        Ok(Self {
            runner,
            outbox,
            inbox,
            welcome,
        })
    }

    /// Takes leases and sends reports, until the sweep is complete or a stop is requested.
    pub async fn serve(mut self, stop: &StopHandle) -> Result<(), SessionError> {
        self.runner.set_budget(Budget {
            // An infinite limit is none.
            time: Duration::try_from_secs_f64(self.welcome.time_limit).ok(),
            steps: self.welcome.step_limit,
            memory_bytes: self.welcome.memory_limit as usize,
            ..Budget::default()
        });
        let mut clock = ticks(TICK);
        let mut watchdog = Watchdog::new(&self.welcome);
        loop {
            tokio::select! {
                message = self.inbox.message() => {
                    watchdog.ticks_unheard = 0;
                    match message?.ok_or_else(|| out_of_reach("it ended the call"))?.message {
                        Some(CoordinatorMessage::Lease(lease)) => self.runner.add(lease.jobs),
                        Some(CoordinatorMessage::Finished(_)) => return Ok(()),
                        _ => {}
                    }
                }
                () = self.runner.report_due.notified() => self.report_news(&mut watchdog),
                _ = clock.tick() => {
                    watchdog.tick(self.runner.running_ticket())?;
                    self.report_news(&mut watchdog);
                }
                () = stop.requested() => {
                    self.say_goodbye().await;
                    return Ok(());
                }
            }
        }
    }

    /// An empty report is sent only when a heartbeat is due.
    fn report_news(&self, watchdog: &mut Watchdog) {
        let report = self.runner.take_report();
        let has_news = !report.answers.is_empty() || !report.handed_back.is_empty();
        if has_news || watchdog.is_heartbeat_due() {
            watchdog.ticks_unsaid = 0;
            self.send_report(report);
        }
    }

    async fn say_goodbye(mut self) {
        self.send_report(self.runner.take_report());
        self.runner.clear();
        send(&self.outbox, WorkerMessage::Goodbye(proto::Empty {}));
        // The coordinator ends the call once it has read all this. If it does not, the jobs run
        // again elsewhere.
        let end_of_call = async { while let Ok(Some(_)) = self.inbox.message().await {} };
        let _ = timeout(LAST_WAIT_TO_DELIVER, end_of_call).await;
    }

    /// Splits the report so that no message is much longer than a piece. An answer with a long
    /// certificate is then the first of its message, as the protocol requires.
    fn send_report(&self, mut report: proto::Report) {
        let mut bytes = 0;
        for mut answer in std::mem::take(&mut report.answers) {
            let length = prost::Message::encoded_len(&answer);
            if bytes + length > PIECE_BYTES && !report.answers.is_empty() {
                let part = proto::Report {
                    answers: std::mem::take(&mut report.answers),
                    ..proto::Report::default()
                };
                send(&self.outbox, WorkerMessage::Report(part));
                bytes = 0;
            }
            if answer.certificate.len() > PIECE_BYTES {
                for piece in std::mem::take(&mut answer.certificate).chunks(PIECE_BYTES) {
                    send(&self.outbox, WorkerMessage::CertificatePiece(piece.into()));
                }
            }
            bytes += length;
            report.answers.push(answer);
        }
        send(&self.outbox, WorkerMessage::Report(report));
    }
}

fn send(outbox: &UnboundedSender<proto::FromWorker>, message: WorkerMessage) {
    let message = Some(message);
    // A broken call shows in the inbox.
    let _ = outbox.send(proto::FromWorker { message });
}

/// Counts the ticks since the coordinator spoke, since the worker did, and since the job began.
struct Watchdog {
    ticks_per_lease: u64,
    ticks_to_hang: u64,
    ticks_unheard: u64,
    ticks_unsaid: u64,
    running_ticket: Option<u64>,
    ticks_running: u64,
}

impl Watchdog {
    fn new(welcome: &proto::Welcome) -> Self {
        let in_ticks = |seconds: f64| ((seconds / TICK.as_secs_f64()) as u64).max(1);
        Self {
            ticks_per_lease: in_ticks(welcome.lease_seconds),
            ticks_to_hang: in_ticks(hangs_after(welcome.time_limit)),
            ticks_unheard: 0,
            ticks_unsaid: 0,
            running_ticket: None,
            ticks_running: 0,
        }
    }

    fn tick(&mut self, running_ticket: Option<u64>) -> Result<(), SessionError> {
        self.ticks_unheard += 1;
        self.ticks_unsaid += 1;
        if self.ticks_unheard > self.ticks_per_lease {
            return Err(out_of_reach("it fell silent").into());
        }
        if running_ticket.is_some() && running_ticket == self.running_ticket {
            self.ticks_running += 1;
        } else {
            self.ticks_running = 0;
        }
        self.running_ticket = running_ticket;
        if self.ticks_running > self.ticks_to_hang {
            return Err(SessionError::JobHangs);
        }
        Ok(())
    }

    fn is_heartbeat_due(&self) -> bool {
        self.ticks_unsaid * u64::from(BEATS_PER_LEASE) >= self.ticks_per_lease
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_one_job_that_runs_on_and_on_counts_as_hanging() {
        let mut watchdog = Watchdog::new(&proto::Welcome {
            lease_seconds: f64::INFINITY,
            time_limit: 1.0,
            memory_limit: 0,
            step_limit: None,
        });
        let mut hangs_within = |seconds: u32, ticket| {
            let mut ticks = 0..10 * seconds;
            ticks.any(|_| matches!(watchdog.tick(ticket), Err(SessionError::JobHangs)))
        };
        assert!(!hangs_within(1000, None));
        assert!(!hangs_within(122, Some(1)));
        assert!(!hangs_within(122, Some(2)));
        assert!(hangs_within(2, Some(2)));
    }
}
