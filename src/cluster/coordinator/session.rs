//! One worker's call: its leases, its heartbeats and its end.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tonic::{Code, Status, Streaming};

use super::checker::{Claims, retry};
use super::queue::Task;
use super::{Phase, Shared};
use crate::cluster::proto::from_worker::Message as Up;
use crate::cluster::proto::to_worker::Message as Down;
use crate::cluster::wire::encode_job;
use crate::cluster::{BEATS_PER_LEASE, MAX_MESSAGE_BYTES, PIECE_BYTES, hung_after, proto, ticks};
use crate::store::MAX_CERTIFICATE_BYTES;

/// The most jobs that one worker may hold, whatever it asks for.
const MAX_CAPACITY: usize = 1024;
/// A job's footprint in memory is many times its size in a message.
const LEASE_FOOTPRINT: usize = 16 * PIECE_BYTES;

pub type Outbox = UnboundedSender<Result<proto::ToWorker, Status>>;

enum End {
    /// The worker said goodbye, or the sweep is over.
    Orderly,
    Lost,
    Silent,
    /// It sends heartbeats, but has long neither answered a job nor handed one back.
    Stalled,
    Refused(Status),
}

struct Session {
    shared: Arc<Shared>,
    outbox: Outbox,
    held: BTreeMap<u64, Task>,
    next_ticket: u64,
    capacity: usize,
    /// Heartbeats since the worker last gave a job up or held none.
    beats_holding: u32,
    certificate_start: Vec<u8>,
}

pub async fn serve(shared: Arc<Shared>, mut inbox: Streaming<proto::FromWorker>, outbox: Outbox) {
    let hello = tokio::time::timeout(shared.lease, inbox.message()).await;
    let Ok(Ok(Some(proto::FromWorker {
        message: Some(Up::Hello(hello)),
    }))) = hello
    else {
        let _ = outbox.send(Err(Status::invalid_argument(
            "a worker's first message must be a hello",
        )));
        return;
    };
    let slot = shared.slots.iter().find(|slot| slot.name == hello.name);
    slot.inspect(|slot| slot.joined.store(true, Ordering::Relaxed));
    shared.ever_joined.store(true, Ordering::Relaxed);
    shared.workers.fetch_add(1, Ordering::Relaxed);
    let (held, certificate_start) = Default::default();
    let mut session = Session {
        shared: shared.clone(),
        outbox,
        held,
        next_ticket: 0,
        capacity: 1,
        beats_holding: 0,
        certificate_start,
    };
    let end = session.run(&mut inbox).await;
    shared.workers.fetch_sub(1, Ordering::Relaxed);

    let held: Vec<_> = std::mem::take(&mut session.held).into_values().collect();
    let (failure, status) = match end {
        End::Orderly => return shared.queue.put_back(held),
        End::Lost => ("died or lost its connection".into(), None),
        End::Silent => {
            slot.inspect(|slot| slot.frozen.notify_waiters());
            let failure = format!(
                "was silent for {} s, so its lease expired",
                shared.lease.as_secs_f64()
            );
            (failure, Some(Status::aborted("the lease expired")))
        }
        End::Stalled => (
            "kept a job far past its time limit".into(),
            Some(Status::aborted("the lease expired")),
        ),
        End::Refused(status) => (format!("was refused: {}", status.message()), Some(status)),
    };
    let _ = status.map(|status| session.outbox.send(Err(status)));
    if *shared.phase.borrow() == Phase::Running {
        (shared.notify)(&format!("warning: the worker {:.80} {failure}", hello.name));
        retry(held, &failure, &shared);
    }
}

impl Session {
    async fn run(&mut self, inbox: &mut Streaming<proto::FromWorker>) -> End {
        let shared = self.shared.clone();
        let time_limit = shared
            .budget
            .time
            .map_or(f64::INFINITY, |time| time.as_secs_f64());
        // A sound worker ends itself well before this.
        let longest_hold = 2.0 * hung_after(time_limit);
        self.send(Down::Welcome(proto::Welcome {
            lease_seconds: shared.lease.as_secs_f64(),
            time_limit,
            memory_limit: shared.budget.memory_bytes as u64,
        }));
        let (mut phase, (refuse, mut refusals)) = (shared.phase.subscribe(), unbounded_channel());
        let (mut clock, mut unheard) = (ticks(shared.lease / BEATS_PER_LEASE), 0);
        loop {
            match *phase.borrow_and_update() {
                Phase::Running => {}
                Phase::Stopped => return End::Orderly,
                Phase::Finished => {
                    self.send(Down::Finished(proto::Empty {}));
                    return End::Orderly;
                }
            }
            let hungry = self.top_up();
            tokio::select! {
                biased;
                Some(why) = refusals.recv() => return End::Refused(Status::invalid_argument(why)),
                _ = clock.tick() => {
                    unheard += 1;
                    if unheard > BEATS_PER_LEASE {
                        return End::Silent;
                    }
                    self.beats_holding = if self.held.is_empty() { 0 } else { self.beats_holding.saturating_add(1) };
                    if clock.period().as_secs_f64() * f64::from(self.beats_holding) > longest_hold {
                        return End::Stalled;
                    }
                    self.send(Down::Heartbeat(proto::Empty {}));
                }
                message = inbox.message() => {
                    unheard = 0;
                    if let Err(end) = self.receive(message, &refuse) {
                        return end;
                    }
                }
                () = shared.queue.jobs_arrived.notified(), if hungry => {}
                _ = phase.changed() => {}
            }
        }
    }

    /// Leases jobs until the worker holds enough. Says whether it could take more.
    fn top_up(&mut self) -> bool {
        loop {
            let runs_alone = self
                .held
                .first_key_value()
                .is_some_and(|(_, task)| task.failures > 0);
            if runs_alone || self.held.len() >= self.capacity {
                return false;
            }
            let tasks = self.shared.queue.take(
                self.capacity - self.held.len(),
                LEASE_FOOTPRINT,
                self.held.is_empty(),
            );
            if tasks.is_empty() {
                return true;
            }
            let mut jobs = Vec::with_capacity(tasks.len());
            for task in tasks {
                self.next_ticket += 1;
                jobs.push(encode_job(self.next_ticket, &task.job));
                self.held.insert(self.next_ticket, task);
            }
            self.send(Down::Lease(proto::Lease { jobs }));
        }
    }

    fn receive(
        &mut self,
        message: Result<Option<proto::FromWorker>, Status>,
        refuse: &UnboundedSender<String>,
    ) -> Result<(), End> {
        let oversized = |what: &str, limit: usize| {
            End::Refused(Status::out_of_range(format!(
                "{what} is too large: the limit is {} MiB",
                limit >> 20
            )))
        };
        let message = match message {
            Ok(Some(message)) => message.message,
            Err(status) if status.code() == Code::OutOfRange => {
                return Err(oversized("a message", MAX_MESSAGE_BYTES));
            }
            Ok(None) | Err(_) => return Err(End::Lost),
        };
        match message {
            Some(Up::Report(report)) => self.take_report(report, refuse),
            Some(Up::CertificatePiece(piece))
                if self.certificate_start.len() + piece.len() > MAX_CERTIFICATE_BYTES =>
            {
                return Err(oversized("a certificate", MAX_CERTIFICATE_BYTES));
            }
            Some(Up::CertificatePiece(piece)) => {
                self.beats_holding = 0;
                self.certificate_start.extend(piece);
            }
            Some(Up::Goodbye(_)) => return Err(End::Orderly),
            Some(Up::Hello(_)) | None => {}
        }
        Ok(())
    }

    /// Tickets that the worker does not hold are ignored, so no answer counts twice.
    fn take_report(&mut self, mut report: proto::Report, refuse: &UnboundedSender<String>) {
        if !report.answers.is_empty() || !report.handed_back.is_empty() {
            self.beats_holding = 0;
        }
        if report.capacity > 0 {
            self.capacity = MAX_CAPACITY.min(report.capacity as usize);
        }
        if let Some(first) = report
            .answers
            .first_mut()
            .filter(|_| !self.certificate_start.is_empty())
        {
            self.certificate_start.append(&mut first.certificate);
            first.certificate = std::mem::take(&mut self.certificate_start);
        }
        let answers = report
            .answers
            .into_iter()
            .filter_map(|answer| Some((self.held.remove(&answer.ticket)?, answer)));
        self.shared.check(Claims {
            answers: answers.collect(),
            refuse: refuse.clone(),
        });
        self.shared.queue.put_back(
            report
                .handed_back
                .iter()
                .filter_map(|ticket| self.held.remove(ticket))
                .collect(),
        );
    }

    /// A broken call shows on the way up.
    fn send(&self, message: Down) {
        let _ = self.outbox.send(Ok(proto::ToWorker {
            message: Some(message),
        }));
    }
}
