//! `status` and `query` from another host.

use std::time::Duration;

use tokio::runtime::{Builder, Runtime};

use super::client::{Target, Trouble};
use super::{ClusterError, proto, runtime, wire};
use crate::store::{Filter, Status};
use crate::sweep::Record;

/// The longest wait for one reply. The first may follow a pass over a large store.
const REPLY_TIMEOUT: Duration = Duration::from_secs(120);

fn wait<T>(
    runtime: &Runtime,
    target: &Target,
    call: impl Future<Output = Result<T, Trouble>>,
) -> Result<T, ClusterError> {
    let reply = runtime.block_on(async { tokio::time::timeout(REPLY_TIMEOUT, call).await });
    reply
        .unwrap_or_else(|_| Err(Trouble::Unreachable("it does not answer".into())))
        .map_err(|why| target.error(why))
}

async fn accepted<T>(
    target: &Target,
    reply: Result<tonic::Response<T>, tonic::Status>,
) -> Result<T, Trouble> {
    match reply {
        Ok(response) => Ok(response.into_inner()),
        Err(status) => Err(target.diagnose(status).await),
    }
}

fn parse<T: serde::de::DeserializeOwned>(json: &str) -> Result<T, ClusterError> {
    serde_json::from_str(json).map_err(|error| {
        ClusterError::Failed(format!("cannot read the coordinator's reply: {error}"))
    })
}

pub fn remote_status(target: &Target) -> Result<Status, ClusterError> {
    let reply = wait(
        &runtime(&mut Builder::new_current_thread())?,
        target,
        async {
            accepted(
                target,
                target
                    .connect()
                    .await?
                    .status(target.request(proto::StatusRequest {}))
                    .await,
            )
            .await
        },
    )?;
    parse(&reply.json)
}

/// Shows each match to `visit`, with its packed certificate if it has one and `certificates` asks for them.
pub fn remote_query<E: From<ClusterError>>(
    target: &Target,
    filter: Filter,
    certificates: bool,
    mut visit: impl FnMut(Record, Option<Vec<u8>>) -> Result<(), E>,
) -> Result<(), E> {
    let runtime = runtime(&mut Builder::new_current_thread())?;
    let request = target.request(wire::encode_filter(filter, certificates));
    let mut replies = wait(&runtime, target, async {
        accepted(target, target.connect().await?.query(request).await).await
    })?;
    let mut packed = Vec::new();
    while let Some(reply) = wait(&runtime, target, async { Ok(replies.message().await?) })? {
        packed.extend(reply.certificate_piece);
        for json in &reply.records {
            visit(
                parse(json)?,
                Some(std::mem::take(&mut packed)).filter(|packed| !packed.is_empty()),
            )?;
        }
    }
    Ok(())
}
