//! Calling a coordinator.

use std::error::Error;
use std::path::PathBuf;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tonic::metadata::{AsciiMetadataValue, MetadataValue};
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint};
use tonic::{Code, Request, Status};

use super::access::{Access, TLS_NAME};
use super::proto::coordinator_client::CoordinatorClient;
use super::{ClusterError, MAX_MESSAGE_BYTES, PROTOCOL, PROTOCOL_HEADER};

pub const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// Why a call failed.
pub enum Trouble {
    /// Trying again would not help.
    Refused(String),
    Unreachable(String),
}

/// A coordinator, and what is needed to be let in.
pub struct Target {
    given_address: Option<String>,
    access_path: Option<PathBuf>,
    access: Option<Access>,
}

impl Target {
    /// `address` goes before the one in the access file, and may itself name an access file. `None` if there is neither.
    pub fn new(
        address: Option<String>,
        access_path: Option<PathBuf>,
    ) -> Result<Option<Self>, ClusterError> {
        let (given_address, access_path) = match address {
            Some(path) if path.ends_with(".json") || std::path::Path::new(&path).is_file() => {
                (None, Some(path.into()))
            }
            address => (address, access_path),
        };
        let access = access_path
            .as_deref()
            .map(Access::read)
            .or_else(Access::from_environment)
            .transpose()?;
        if given_address.is_none() && access.is_none() {
            return Ok(None);
        }
        let target = Self {
            given_address,
            access_path,
            access,
        };
        target
            .endpoint()
            .and(target.authorization())
            .map_err(ClusterError::BadInput)?;
        Ok(Some(target))
    }

    pub fn address(&self) -> &str {
        let address = self
            .given_address
            .as_ref()
            .or(self.access.as_ref().map(|access| &access.address));
        let address = address.map_or("", String::as_str);
        address
            .split_once("://")
            .map_or(address, |(_, rest)| rest)
            .trim_end_matches('/')
    }

    /// Arguments that give another `paradd` process the same target.
    pub fn arguments(&self) -> Vec<std::ffi::OsString> {
        let address = self
            .given_address
            .iter()
            .flat_map(|address| ["--connect".into(), address.into()]);
        address
            .chain(
                self.access_path
                    .iter()
                    .flat_map(|path| ["--access".into(), path.into()]),
            )
            .collect()
    }

    /// A coordinator that was started again may have written a new address.
    pub fn reread(&mut self) {
        if let Some(Ok(access)) = self
            .access_path
            .as_deref()
            .filter(|path| path.is_file())
            .map(Access::read)
        {
            self.access = Some(access);
        }
    }

    fn endpoint(&self) -> Result<Endpoint, String> {
        let (address, scheme) = (
            self.address(),
            if self.access.is_some() {
                "https"
            } else {
                "http"
            },
        );
        let endpoint = Endpoint::from_shared(format!("{scheme}://{address}")).ok();
        let endpoint =
            endpoint.filter(|endpoint| endpoint.uri().port_u16().is_some_and(|port| port > 0));
        let endpoint =
            endpoint.ok_or_else(|| format!("`{address}` is not an address: expected HOST:PORT"))?;
        let endpoint = endpoint
            .connect_timeout(CONNECT_TIMEOUT)
            .tcp_keepalive(Some(Duration::from_secs(30)));
        let Some(access) = &self.access else {
            return Ok(endpoint);
        };
        let tls = ClientTlsConfig::new().ca_certificate(Certificate::from_pem(&access.certificate));
        let endpoint = endpoint.tls_config(tls.domain_name(TLS_NAME).timeout(CONNECT_TIMEOUT));
        endpoint.map_err(|error| {
            format!(
                "the access file's certificate cannot be used: {}",
                root_cause(&error)
            )
        })
    }

    fn authorization(&self) -> Result<Option<AsciiMetadataValue>, String> {
        let header = self
            .access
            .as_ref()
            .map(|access| format!("Bearer {}", access.token).parse());
        header
            .transpose()
            .map_err(|_| "the access file's token is damaged".into())
    }

    pub(super) async fn connect(&self) -> Result<CoordinatorClient<Channel>, Trouble> {
        match self.endpoint().map_err(Trouble::Refused)?.connect().await {
            Ok(channel) => Ok(CoordinatorClient::new(channel).max_decoding_message_size(MAX_MESSAGE_BYTES)),
            Err(error) => Err(match root_cause(&error) {
                cause if cause.contains("invalid peer certificate") => Trouble::Refused(
                    "its TLS certificate is not the one in the access file; copy access.json from its store".into(),
                ),
                cause if cause.contains("corrupt message") => {
                    Trouble::Refused("it does not use TLS; leave the access file out".into())
                }
                cause => Trouble::Unreachable(cause),
            }),
        }
    }

    pub(super) fn request<T>(&self, message: T) -> Request<T> {
        let mut request = Request::new(message);
        request
            .metadata_mut()
            .insert(PROTOCOL_HEADER, MetadataValue::from_static(PROTOCOL));
        if let Ok(Some(authorization)) = self.authorization() {
            request
                .metadata_mut()
                .insert("authorization", authorization);
        }
        request
    }

    /// What the failure of a new call means.
    pub(super) async fn diagnose(&self, status: Status) -> Trouble {
        let trouble = Trouble::from(status);
        if matches!(trouble, Trouble::Unreachable(_))
            && self.access.is_none()
            && tokio::time::timeout(Duration::from_secs(2), self.answers_with_tls())
                .await
                .is_ok_and(|tls| tls.is_some())
        {
            return Trouble::Refused(
                "it requires TLS and a token; give --access with access.json from its store".into(),
            );
        }
        trouble
    }

    /// A TLS server answers plain HTTP/2 with an alert record.
    async fn answers_with_tls(&self) -> Option<()> {
        const ALERT: u8 = 21;
        let mut stream = tokio::net::TcpStream::connect(self.address()).await.ok()?;
        stream
            .write_all(b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n")
            .await
            .ok()?;
        (stream.read_u8().await.ok()? == ALERT).then_some(())
    }

    pub(super) fn error(&self, trouble: Trouble) -> ClusterError {
        ClusterError::Failed(match trouble {
            Trouble::Refused(why) => {
                format!("refused by the coordinator at {}: {why}", self.address())
            }
            Trouble::Unreachable(why) => {
                format!("cannot reach the coordinator at {}: {why}", self.address())
            }
        })
    }
}

impl From<Status> for Trouble {
    fn from(status: Status) -> Self {
        match status.code() {
            Code::Unimplemented => {
                Self::Refused(format!("it does not speak protocol {PROTOCOL} of paradd"))
            }
            Code::Unauthenticated
            | Code::FailedPrecondition
            | Code::InvalidArgument
            | Code::OutOfRange
            | Code::DataLoss => Self::Refused(status.message().into()),
            _ => Self::Unreachable(
                status
                    .source()
                    .map_or_else(|| status.message().into(), root_cause),
            ),
        }
    }
}

pub fn root_cause(error: &dyn Error) -> String {
    error.source().map_or_else(|| error.to_string(), root_cause)
}
