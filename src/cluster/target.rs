//! The coordinator that a worker or a query calls, and what is needed to be let in.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tonic::metadata::{AsciiMetadataValue, MetadataValue};
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint};
use tonic::{Request, Response, Status};

use super::access::{Access, TLS_NAME};
use super::call_error::CallError;
use super::error::{ClusterError, root_cause};
use super::protocol::proto::coordinator_client::CoordinatorClient;
use super::protocol::{
    CONNECT_TIMEOUT, MAX_MESSAGE_BYTES, PROTOCOL, PROTOCOL_HEADER, authorization_header,
};
use crate::input::InputError;

/// Lets the system find a dead link under a call that is waiting.
const TCP_KEEPALIVE: Duration = Duration::from_secs(30);

/// The probe for TLS only improves a message, so it gets little time.
const PROBE_TIMEOUT: Duration = Duration::from_secs(2);
const HTTP2_PREFACE: &[u8] = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
/// The first byte of a TLS record that holds an alert.
const TLS_ALERT: u8 = 21;

pub struct Target {
    /// It goes before the address in the access file.
    given_address: Option<String>,
    access_path: Option<PathBuf>,
    access: Option<Access>,
}

impl Target {
    /// `address` may itself name an access file. `None` if nothing names a coordinator.
    pub fn new(
        address: Option<String>,
        access_path: Option<PathBuf>,
    ) -> Result<Option<Self>, InputError> {
        let mut target = Self {
            given_address: address,
            access_path,
            access: None,
        };
        let names_file = |text: &mut String| text.ends_with(".json") || Path::new(text).is_file();
        if let Some(path) = target.given_address.take_if(names_file) {
            target.access_path = Some(path.into());
        }
        target.access = match &target.access_path {
            Some(path) => Some(Access::read(path)?),
            None => Access::from_environment()?,
        };
        if target.given_address.is_none() && target.access.is_none() {
            return Ok(None);
        }
        target.endpoint()?;
        target.authorization()?;
        Ok(Some(target))
    }

    /// `HOST:PORT`, without the scheme and the slash of a URL.
    pub fn address(&self) -> &str {
        let address = match (&self.given_address, &self.access) {
            (Some(address), _) => address,
            (None, Some(access)) => &access.address,
            (None, None) => unreachable!("`new` makes no target without an address"),
        };
        let without_scheme = match address.split_once("://") {
            Some((_, rest)) => rest,
            None => address,
        };
        without_scheme.trim_end_matches('/')
    }

    /// Arguments that give another `paradd` process the same target.
    pub fn arguments(&self) -> Vec<OsString> {
        let mut arguments = Vec::new();
        if let Some(address) = &self.given_address {
            arguments.extend(["--connect".into(), address.into()]);
        }
        if let Some(path) = &self.access_path {
            arguments.extend(["--access".into(), path.into()]);
        }
        arguments
    }

    /// A coordinator that was started again may have written a new address. While the file cannot
    /// be read, the old one stays.
    pub(super) fn reread(&mut self) {
        if let Some(path) = &self.access_path
            && path.is_file()
            && let Ok(access) = Access::read(path)
        {
            self.access = Some(access);
        }
    }

    fn endpoint(&self) -> Result<Endpoint, InputError> {
        let address = self.address();
        let scheme = match self.access {
            Some(_) => "https",
            None => "http",
        };
        let endpoint = match Endpoint::from_shared(format!("{scheme}://{address}")) {
            Ok(endpoint) if endpoint.uri().port_u16().is_some_and(|port| port > 0) => endpoint,
            _ => {
                let cause = format!("`{address}` is not an address: expected HOST:PORT");
                return Err(InputError::new(cause));
            }
        };
        let endpoint = endpoint
            .connect_timeout(CONNECT_TIMEOUT)
            .tcp_keepalive(Some(TCP_KEEPALIVE));
        let Some(access) = &self.access else {
            return Ok(endpoint);
        };
        let tls = ClientTlsConfig::new()
            .ca_certificate(Certificate::from_pem(&access.certificate))
            .domain_name(TLS_NAME)
            .timeout(CONNECT_TIMEOUT);
        endpoint.tls_config(tls).map_err(|error| {
            InputError::new(root_cause(&error)).at("the access file's certificate cannot be used")
        })
    }

    fn authorization(&self) -> Result<Option<AsciiMetadataValue>, InputError> {
        let Some(access) = &self.access else {
            return Ok(None);
        };
        match authorization_header(&access.token).parse() {
            Ok(header) => Ok(Some(header)),
            Err(_) => Err(InputError::new("the access file's token is damaged")),
        }
    }

    pub(super) async fn connect(&self) -> Result<CoordinatorClient<Channel>, CallError> {
        let endpoint = self.endpoint();
        let endpoint = endpoint.map_err(|error| CallError::Refused(error.to_string()))?;
        let client = CoordinatorClient::new(endpoint.connect().await?);
        Ok(client.max_decoding_message_size(MAX_MESSAGE_BYTES))
    }

    pub(super) fn request<T>(&self, message: T) -> Request<T> {
        let mut request = Request::new(message);
        let headers = request.metadata_mut();
        headers.insert(PROTOCOL_HEADER, MetadataValue::from_static(PROTOCOL));
        // If a file that was read again has a damaged token, the coordinator's refusal says so.
        if let Ok(Some(authorization)) = self.authorization() {
            headers.insert("authorization", authorization);
        }
        request
    }

    /// The reply to a new call, or what its failure means.
    pub(super) async fn accepted<T>(
        &self,
        reply: Result<Response<T>, Status>,
    ) -> Result<T, CallError> {
        let error = match reply {
            Ok(response) => return Ok(response.into_inner()),
            Err(status) => CallError::from(status),
        };
        let may_need_tls = matches!(error, CallError::Unreachable(_)) && self.access.is_none();
        if may_need_tls
            && let Ok(Ok(true)) = tokio::time::timeout(PROBE_TIMEOUT, self.speaks_tls()).await
        {
            let advice =
                "it requires TLS and a token; give --access with access.json from its store";
            return Err(CallError::Refused(advice.into()));
        }
        Err(error)
    }

    /// A TLS server answers plain HTTP/2 with an alert.
    async fn speaks_tls(&self) -> io::Result<bool> {
        let mut stream = TcpStream::connect(self.address()).await?;
        stream.write_all(HTTP2_PREFACE).await?;
        Ok(stream.read_u8().await? == TLS_ALERT)
    }

    /// Adds the address to the failure of a call.
    pub(super) fn error(&self, error: CallError) -> ClusterError {
        let address = self.address().into();
        match error {
            CallError::Refused(cause) => ClusterError::Refused { address, cause },
            CallError::Unreachable(cause) => ClusterError::Unreachable { address, cause },
        }
    }
}
