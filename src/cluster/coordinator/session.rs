//! One worker's call, as the coordinator sees it: the jobs that it holds, its heartbeats and its
//! end.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tonic::{Code, Status, Streaming};

use super::failures::retry_or_give_up;
use super::messages::{PendingJob, UncheckedAnswers};
use super::roster::Worker;
use super::shared::Shared;
use crate::cluster::protocol::{
    BEATS_PER_LEASE, Capability, CoordinatorMessage, MAX_JOBS_HELD, MAX_MESSAGE_BYTES,
    WorkerMessage, hangs_after, proto,
};
use crate::cluster::runtime::ticks;
use crate::cluster::wire::encode_job;
use crate::store::{MAX_CERTIFICATE_BYTES, SweepState};

/// A sound worker ends itself when a job hangs. It is given this many times as long to do so.
/// Without a time limit no job counts as hanging.
const STALL_FACTOR: f64 = 2.0;

type Inbox = Streaming<proto::FromWorker>;
type Outbox = UnboundedSender<Result<proto::ToWorker, Status>>;

enum SessionEnd {
    /// The worker said goodbye, or the sweep is over.
    Orderly,
    Lost,
    Silent,
    /// It sends heartbeats, but has long neither answered a job nor handed one back.
    Stalled,
    Refused(Status),
    /// With the cause.
    WrongAnswer(String),
}

/// Serves a worker from its hello to the return of its jobs.
pub async fn serve(shared: Arc<Shared>, capability: Capability, mut inbox: Inbox, outbox: Outbox) {
    let Some(hello) = await_hello(&mut inbox, &shared).await else {
        // A caller that says nothing in time gets the same reply.
        let cause = "a worker's first message must be a hello";
        send(&outbox, Err(Status::invalid_argument(cause)));
        return;
    };
    if shared.budget.steps.is_some() && capability == Capability::OneSided {
        let cause = "this sweep has a limit on steps, which an older paradd cannot keep to";
        send(&outbox, Err(Status::failed_precondition(cause)));
        return;
    }
    let local = shared.local_workers.iter().find(|it| it.name == hello.name);
    let worker = Arc::new(Worker::new(&hello, local.is_some()));
    if let Some(local) = local {
        local.note_joined();
    }
    shared.worker_joins(capability);
    let (refuse, refusals) = unbounded_channel();
    let mut session = Session::new(&shared, worker, capability, outbox, refuse);
    let end = session.run(&mut inbox, refusals).await;
    shared.worker_leaves(capability);
    // A local worker that is silent is killed and replaced. One that is still heard ends itself.
    if let (Some(local), SessionEnd::Silent) = (local, &end) {
        local.note_frozen();
    }
    session.return_jobs(end);
}

async fn await_hello(inbox: &mut Inbox, shared: &Shared) -> Option<proto::Hello> {
    let Ok(Ok(Some(first))) = tokio::time::timeout(shared.lease, inbox.message()).await else {
        return None;
    };
    match first.message? {
        WorkerMessage::Hello(hello) => Some(hello),
        _ => None,
    }
}

struct Session<'a> {
    shared: &'a Shared,
    worker: Arc<Worker>,
    capability: Capability,
    outbox: Outbox,
    /// Goes with each report, so that a checker can end this session.
    refuse: UnboundedSender<String>,
    /// The jobs that the worker holds, by ticket.
    held: BTreeMap<u64, PendingJob>,
    last_ticket: u64,
    /// How many jobs the worker would like to hold.
    capacity: usize,
    /// Heartbeats since the worker's last message.
    beats_unheard: u32,
    /// Heartbeats since the worker last answered a job, handed one back, or held none.
    beats_holding: u32,
    /// The pieces so far of the next answer's certificate.
    certificate_start: Vec<u8>,
}

impl<'a> Session<'a> {
    fn new(
        shared: &'a Shared,
        worker: Arc<Worker>,
        capability: Capability,
        outbox: Outbox,
        refuse: UnboundedSender<String>,
    ) -> Self {
        Self {
            shared,
            worker,
            capability,
            outbox,
            refuse,
            held: BTreeMap::new(),
            last_ticket: 0,
            capacity: 1,
            beats_unheard: 0,
            beats_holding: 0,
            certificate_start: Vec::new(),
        }
    }

    async fn run(
        &mut self,
        inbox: &mut Inbox,
        mut refusals: UnboundedReceiver<String>,
    ) -> SessionEnd {
        let shared = self.shared;
        self.send(CoordinatorMessage::Welcome(proto::Welcome {
            lease_seconds: shared.lease.as_secs_f64(),
            time_limit: self.time_limit(),
            memory_limit: shared.budget.memory_bytes as u64,
            step_limit: shared.budget.steps,
        }));
        let jobs_arrived = shared.queue.jobs_arrived(self.capability);
        let mut state = shared.state.subscribe();
        let mut heartbeats = ticks(shared.lease / BEATS_PER_LEASE);
        while *state.borrow_and_update() == SweepState::Running {
            self.lease_jobs();
            let step = tokio::select! {
                biased;
                Some(cause) = refusals.recv() => Err(SessionEnd::WrongAnswer(cause)),
                _ = heartbeats.tick() => self.beat(),
                message = inbox.message() => self.receive(message),
                () = jobs_arrived.notified(), if self.has_room() => Ok(()),
                _ = state.changed() => Ok(()),
            };
            if let Err(end) = step {
                return end;
            }
        }
        if *state.borrow() == SweepState::Finished {
            self.send(CoordinatorMessage::Finished(proto::Empty {}));
        }
        SessionEnd::Orderly
    }

    /// In seconds for each job.
    fn time_limit(&self) -> f64 {
        match self.shared.budget.time {
            Some(time) => time.as_secs_f64(),
            None => f64::INFINITY,
        }
    }

    fn beat(&mut self) -> Result<(), SessionEnd> {
        self.beats_unheard += 1;
        if self.beats_unheard > BEATS_PER_LEASE {
            return Err(SessionEnd::Silent);
        }
        if self.held.is_empty() {
            self.beats_holding = 0;
        } else {
            self.beats_holding = self.beats_holding.saturating_add(1);
        }
        let beat_seconds = (self.shared.lease / BEATS_PER_LEASE).as_secs_f64();
        let seconds_holding = beat_seconds * f64::from(self.beats_holding);
        if seconds_holding > STALL_FACTOR * hangs_after(self.time_limit()) {
            return Err(SessionEnd::Stalled);
        }
        self.send(CoordinatorMessage::Heartbeat(proto::Empty {}));
        Ok(())
    }

    /// A job on which a worker has failed before is leased only to an idle one, and stays alone.
    fn has_room(&self) -> bool {
        // So if the worker holds such a job, it is the first and only one.
        let first = self.held.first_key_value();
        let holds_suspect = first.is_some_and(|(_, job)| job.is_suspect());
        !holds_suspect && self.held.len() < self.capacity
    }

    /// Goes on until the worker holds enough, or the queue has nothing for it.
    fn lease_jobs(&mut self) {
        while self.has_room() {
            let room = self.capacity - self.held.len();
            let is_idle = self.held.is_empty();
            let taken = self.shared.queue.take(self.capability, room, is_idle);
            if taken.is_empty() {
                return;
            }
            let mut jobs = Vec::with_capacity(taken.len());
            let now = Instant::now();
            for mut pending in taken {
                pending.leased = now;
                self.last_ticket += 1;
                jobs.push(encode_job(self.last_ticket, &pending.job));
                self.held.insert(self.last_ticket, pending);
            }
            self.send(CoordinatorMessage::Lease(proto::Lease { jobs }));
        }
    }

    /// Any message shows that the worker is alive; its heartbeat is an empty report. Here and in
    /// `beat`, `Err` ends the session, whether or not something went wrong.
    fn receive(
        &mut self,
        message: Result<Option<proto::FromWorker>, Status>,
    ) -> Result<(), SessionEnd> {
        self.beats_unheard = 0;
        let message = match message {
            Ok(Some(envelope)) => envelope.message,
            Err(status) if status.code() == Code::OutOfRange => {
                return Err(too_large("a message", MAX_MESSAGE_BYTES));
            }
            Ok(None) | Err(_) => return Err(SessionEnd::Lost),
        };
        match message {
            Some(WorkerMessage::Report(report)) => self.take_report(report),
            Some(WorkerMessage::CertificatePiece(piece)) => self.take_piece(piece)?,
            Some(WorkerMessage::Goodbye(_)) => return Err(SessionEnd::Orderly),
            Some(WorkerMessage::Hello(_)) | None => {}
        }
        Ok(())
    }

    fn take_piece(&mut self, piece: Vec<u8>) -> Result<(), SessionEnd> {
        if self.certificate_start.len() + piece.len() > MAX_CERTIFICATE_BYTES {
            return Err(too_large("a certificate", MAX_CERTIFICATE_BYTES));
        }
        self.beats_holding = 0;
        self.certificate_start.extend(piece);
        Ok(())
    }

    /// Tickets that the worker does not hold are ignored, so no answer counts twice.
    fn take_report(&mut self, mut report: proto::Report) {
        if !report.answers.is_empty() || !report.handed_back.is_empty() {
            self.beats_holding = 0;
        }
        // 0 stands for no change.
        if report.capacity > 0 {
            self.capacity = MAX_JOBS_HELD.min(report.capacity as usize);
        }
        if !self.certificate_start.is_empty()
            && let Some(first) = report.answers.first_mut()
        {
            self.certificate_start.append(&mut first.certificate);
            first.certificate = std::mem::take(&mut self.certificate_start);
        }

        let mut answers = Vec::with_capacity(report.answers.len());
        for answer in report.answers {
            if let Some(job) = self.held.remove(&answer.ticket) {
                answers.push((job, answer));
            }
        }
        self.shared.send_to_checker(UncheckedAnswers {
            answers,
            worker: self.worker.clone(),
            refuse: self.refuse.clone(),
        });

        let mut handed_back = Vec::new();
        for ticket in &report.handed_back {
            handed_back.extend(self.held.remove(ticket));
        }
        self.shared.queue.put_back(handed_back);
    }

    /// If a job may have caused the end, it counts against each job that the worker held.
    fn return_jobs(self, end: SessionEnd) {
        let name = &self.worker.id.name;
        let shared = self.shared;
        let held = self.held.into_values().collect();
        let expired = || Some(Status::aborted("the lease expired"));
        let (failure, status) = match end {
            SessionEnd::Orderly => return shared.queue.put_back(held),
            SessionEnd::WrongAnswer(cause) => {
                shared.tell_user(format!("warning: the worker {name} was refused: {cause}"));
                send(&self.outbox, Err(Status::invalid_argument(cause)));
                return shared.queue.put_back(held);
            }
            SessionEnd::Lost => ("died or lost its connection".into(), None),
            SessionEnd::Silent => {
                let seconds = shared.lease.as_secs_f64();
                let failure = format!("was silent for {seconds} s, so its lease expired");
                (failure, expired())
            }
            SessionEnd::Stalled => ("kept a job far past its time limit".into(), expired()),
            SessionEnd::Refused(status) => {
                (format!("was refused: {}", status.message()), Some(status))
            }
        };
        if let Some(status) = status {
            send(&self.outbox, Err(status));
        }
        if *shared.state.borrow() == SweepState::Running {
            shared.tell_user(format!("warning: the worker {name} {failure}"));
            retry_or_give_up(held, &self.worker, &failure, shared);
        }
    }

    fn send(&self, message: CoordinatorMessage) {
        let message = Some(message);
        send(&self.outbox, Ok(proto::ToWorker { message }));
    }
}

fn send(outbox: &Outbox, reply: Result<proto::ToWorker, Status>) {
    // A broken call shows in the inbox.
    let _ = outbox.send(reply);
}

fn too_large(what: &str, max_bytes: usize) -> SessionEnd {
    let cause = format!("{what} is too large: the limit is {} MiB", max_bytes >> 20);
    SessionEnd::Refused(Status::out_of_range(cause))
}
