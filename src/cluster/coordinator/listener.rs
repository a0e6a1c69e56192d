//! The coordinator's socket: open on loopback, and behind TLS and a token anywhere else.

use std::ffi::OsString;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, ToSocketAddrs};
use std::time::Duration;

use tonic::service::interceptor::InterceptedService;
use tonic::transport::server::TcpIncoming;
use tonic::transport::{Identity, Server, ServerTlsConfig};

use super::service::{Gate, Service};
use super::{Phase, Settings};
use crate::cluster::access::Credentials;
use crate::cluster::client::{CONNECT_TIMEOUT, root_cause};
use crate::cluster::proto::coordinator_server::CoordinatorServer;
use crate::cluster::{ClusterError, MAX_MESSAGE_BYTES};
use crate::store::{Folder, Holder};

/// `HOST:PORT`, a host alone for any free port, or a port alone for loopback.
pub fn resolve(settings: &Settings) -> Result<SocketAddr, ClusterError> {
    let text = settings
        .listen
        .as_deref()
        .unwrap_or(if settings.slurm.is_some() {
            "0.0.0.0"
        } else {
            "127.0.0.1"
        });
    let found = match text
        .trim_start_matches(':')
        .parse::<u16>()
        .ok()
        .filter(|_| !text.starts_with("::"))
    {
        Some(port) => ("127.0.0.1", port).to_socket_addrs(),
        None => text
            .to_socket_addrs()
            .or_else(|_| (text.trim_matches(['[', ']']), 0).to_socket_addrs()),
    };
    let address = found
        .ok()
        .and_then(|found| found.min_by_key(SocketAddr::is_ipv6));
    address.ok_or_else(|| {
        ClusterError::BadInput(format!(
            "--listen: `{text}` is not an address such as 0.0.0.0:7878"
        ))
    })
}

pub struct Listener {
    socket: TcpListener,
    pub credentials: Option<Credentials>,
    /// The address for other hosts.
    pub address: String,
    /// How a worker on this host finds the coordinator.
    pub local_arguments: Vec<OsString>,
}

impl Listener {
    pub fn bind(
        wanted: SocketAddr,
        folder: &Folder,
        settings: &Settings,
    ) -> Result<Self, ClusterError> {
        let failed = |error| ClusterError::Failed(format!("cannot listen on {wanted}: {error}"));
        let guarded = settings.secure || !wanted.ip().is_loopback();
        let mut credentials = guarded.then(|| Credentials::load(folder)).transpose()?;
        // Where any port will do, the last run's is best: its workers are still calling it.
        let last_port = credentials
            .as_ref()
            .and_then(|old| old.access.address.rsplit(':').next()?.parse().ok());
        let again = last_port
            .filter(|_| wanted.port() == 0)
            .and_then(|port| TcpListener::bind((wanted.ip(), port)).ok());
        let socket = again
            .map_or_else(|| TcpListener::bind(wanted), Ok)
            .map_err(failed)?;
        let mut local = socket
            .set_nonblocking(true)
            .and_then(|()| socket.local_addr())
            .map_err(failed)?;
        let host = settings
            .advertise
            .clone()
            .or_else(|| local.ip().is_unspecified().then(Holder::host_name));
        let address = host.map_or_else(|| local.to_string(), |host| with_port(&host, local.port()));
        if local.ip().is_unspecified() {
            local.set_ip(if local.is_ipv4() {
                Ipv4Addr::LOCALHOST.into()
            } else {
                Ipv6Addr::LOCALHOST.into()
            });
        }
        let mut local_arguments = vec!["--connect".into(), local.to_string().into()];
        if let Some(credentials) = &mut credentials {
            credentials.publish(folder, address.clone())?;
            local_arguments.extend(["--access".into(), Credentials::access_path(folder).into()]);
        }
        Ok(Self {
            socket,
            credentials,
            address,
            local_arguments,
        })
    }

    /// Serves until the sweep ends. Needs a runtime.
    pub fn serve(self, service: Service) -> Result<tokio::task::JoinHandle<()>, ClusterError> {
        let failed = |error: &dyn std::error::Error| {
            ClusterError::Failed(format!("cannot serve: {}", root_cause(error)))
        };
        raise_file_limit();
        // Pings close the connections of hosts that have vanished. Leases do not rest on them.
        let mut server = Server::builder().http2_keepalive_interval(Some(Duration::from_secs(120)));
        server = server
            .http2_keepalive_timeout(Some(service.shared.lease.max(Duration::from_secs(120))));
        if let Some(Credentials {
            access,
            private_key,
        }) = &self.credentials
        {
            let tls = ServerTlsConfig::new()
                .identity(Identity::from_pem(&access.certificate, private_key));
            server = server
                .tls_config(tls.timeout(CONNECT_TIMEOUT))
                .map_err(|error| failed(&error))?;
        }
        let token = self
            .credentials
            .as_ref()
            .map(|credentials| credentials.access.token.as_str());
        let (gate, mut phase) = (
            Gate::new(token, service.shared.notify.clone()),
            service.shared.phase.subscribe(),
        );
        let routes = CoordinatorServer::new(service).max_decoding_message_size(MAX_MESSAGE_BYTES);
        let socket =
            tokio::net::TcpListener::from_std(self.socket).map_err(|error| failed(&error))?;
        let serving = server
            .add_service(InterceptedService::new(routes, gate))
            .serve_with_incoming_shutdown(
                TcpIncoming::from(socket).with_nodelay(Some(true)),
                async move { drop(phase.wait_for(|&phase| phase != Phase::Running).await) },
            );
        Ok(tokio::spawn(async { drop(serving.await) }))
    }
}

fn with_port(host: &str, port: u16) -> String {
    match host.parse::<Ipv6Addr>() {
        Ok(_) => format!("[{host}]:{port}"),
        Err(_)
            if host
                .rsplit_once(':')
                .is_some_and(|(_, port)| port.parse::<u16>().is_ok()) =>
        {
            host.into()
        }
        Err(_) => format!("{host}:{port}"),
    }
}

/// Each worker takes a descriptor, and the usual soft limit is 1,024.
fn raise_file_limit() {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: both calls get a valid pointer to an initialised `rlimit`.
    unsafe {
        if libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) == 0 {
            limit.rlim_cur = limit.rlim_cur.max(limit.rlim_max.min(1 << 16));
            libc::setrlimit(libc::RLIMIT_NOFILE, &limit);
        }
    }
}
