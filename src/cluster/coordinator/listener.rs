//! The coordinator's socket: plain on loopback, and behind TLS and a token anywhere else.

use std::ffi::OsString;
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, ToSocketAddrs};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tokio::task::JoinHandle;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::server::TcpIncoming;
use tonic::transport::{Identity, Server, ServerTlsConfig};

use super::gate::{Admission, Gate};
use super::local_user::can_tell_users;
use super::options::SweepOptions;
use super::service::Service;
use super::shared::Shared;
use crate::cluster::access::{Access, Credentials};
use crate::cluster::error::{ClusterError, root_cause};
use crate::cluster::protocol::proto::coordinator_server::CoordinatorServer;
use crate::cluster::protocol::{CONNECT_TIMEOUT, MAX_MESSAGE_BYTES};
use crate::input::InputError;
use crate::store::{Lookup, StoreFolder, SweepState, host_name};

/// Pings close the connections of hosts that have vanished. Leases do not rest on them, so they can
/// be rare.
const PING_PERIOD: Duration = Duration::from_secs(120);

/// Each worker takes a descriptor, and the usual soft limit is 1,024.
const WANTED_OPEN_FILES: libc::rlim_t = 1 << 16;

/// Asks the system for any free port.
const ANY_PORT: u16 = 0;

/// The address that the options ask for: `HOST:PORT`, a host alone for any free port, or a port
/// alone for loopback.
pub fn wanted_address(options: &SweepOptions) -> Result<SocketAddr, InputError> {
    let text = match &options.listen {
        Some(text) => text,
        None if options.slurm.is_some() => "0.0.0.0",
        None => "127.0.0.1",
    };
    // `::1` is a host, and not the port 1.
    if !text.starts_with("::")
        && let Ok(port) = text.trim_start_matches(':').parse()
    {
        return Ok(SocketAddr::new(Ipv4Addr::LOCALHOST.into(), port));
    }
    let as_host = || (text.trim_matches(['[', ']']), ANY_PORT).to_socket_addrs();
    if let Ok(found) = text.to_socket_addrs().or_else(|_| as_host())
        && let Some(address) = found.min_by_key(SocketAddr::is_ipv6)
    {
        return Ok(address);
    }
    let cause = format!("`{text}` is not an address such as 0.0.0.0:7878");
    Err(InputError::new(cause).at("--listen"))
}

/// How workers reach the coordinator.
#[derive(Clone)]
pub struct Contact {
    /// For other hosts.
    pub address: String,
    /// For this host.
    local_address: SocketAddr,
    /// The access file and its path, if callers need it.
    pub access: Option<(Access, PathBuf)>,
}

impl Contact {
    /// The flags for a worker on this host.
    pub fn local_flags(&self) -> Vec<OsString> {
        let mut flags = vec!["--connect".into(), self.local_address.to_string().into()];
        if let Some((_, path)) = &self.access {
            flags.extend(["--access".into(), path.into()]);
        }
        flags
    }

    /// Tells the user how to start a worker.
    pub fn invitation(&self) -> String {
        let address = &self.address;
        let flag = match &self.access {
            Some((_, path)) => format!("--access {}", path.display()),
            None => format!("--connect {address}"),
        };
        format!("listening on {address}; workers join with: paradd worker {flag}")
    }
}

pub struct Listener {
    socket: TcpListener,
    credentials: Option<Credentials>,
    admission: Admission,
    pub contact: Contact,
}

impl Listener {
    /// Also writes the access file, if callers will need one.
    pub fn bind(
        wanted: SocketAddr,
        last_address: Option<&str>,
        folder: &StoreFolder,
        options: &SweepOptions,
    ) -> Result<Self, ClusterError> {
        let mut credentials = None;
        let is_for_owner = options.listen.is_none();
        if options.secure || !wanted.ip().is_loopback() || (is_for_owner && !can_tell_users()) {
            credentials = Some(Credentials::load(folder)?);
        }
        let failed = |cause| ClusterError::Listen {
            address: wanted,
            cause,
        };
        let published = credentials.as_ref().map(|it| it.access.address.as_str());
        let socket =
            bind_socket(wanted, published.into_iter().chain(last_address)).map_err(failed)?;
        socket.set_nonblocking(true).map_err(failed)?;
        let bound = socket.local_addr().map_err(failed)?;
        let mut contact = Contact {
            address: address_for_others(bound, options.advertise.as_deref()),
            local_address: address_for_this_host(bound),
            access: None,
        };
        if let Some(credentials) = &mut credentials {
            credentials.publish(folder, contact.address.clone())?;
            contact.access = Some((credentials.access.clone(), Credentials::access_path(folder)));
        }
        let admission = match &credentials {
            Some(credentials) => Admission::by_token(&credentials.access.token),
            None => Admission::ByUser {
                owner: folder.owner()?,
                others_may_work: !is_for_owner,
                others_may_read: !is_for_owner && folder.is_public(),
            },
        };
        Ok(Self {
            socket,
            credentials,
            admission,
            contact,
        })
    }

    /// Starts a task that serves until the sweep ends. Needs a runtime.
    pub fn serve(
        self,
        shared: Arc<Shared>,
        lookup: Lookup,
    ) -> Result<JoinHandle<()>, ClusterError> {
        raise_open_file_limit();
        let mut server = Server::builder()
            .http2_keepalive_interval(Some(PING_PERIOD))
            .http2_keepalive_timeout(Some(shared.lease.max(PING_PERIOD)));
        if let Some(credentials) = &self.credentials {
            let access = &credentials.access;
            let tls = ServerTlsConfig::new()
                .identity(Identity::from_pem(
                    &access.certificate,
                    &credentials.private_key,
                ))
                .timeout(CONNECT_TIMEOUT);
            server = server.tls_config(tls).map_err(cannot_serve)?;
        }
        let service = Service {
            shared: shared.clone(),
            lookup,
            gate: Gate::new(self.admission, shared.clone()),
        };
        let gate = service.gate.clone();
        let routes = CoordinatorServer::new(service).max_decoding_message_size(MAX_MESSAGE_BYTES);
        let routes = InterceptedService::new(routes, gate);
        let socket = tokio::net::TcpListener::from_std(self.socket).map_err(cannot_serve)?;
        let incoming = TcpIncoming::from(socket).with_nodelay(Some(true));
        let sweep_ends = async move {
            let mut state = shared.state.subscribe();
            let end = state.wait_for(|&state| state != SweepState::Running).await;
            end.expect("`shared` holds the sender");
        };
        let router = server.add_service(routes);
        Ok(tokio::spawn(async {
            // tonic keeps a connection's errors to that connection, and has no others here.
            let _ = router
                .serve_with_incoming_shutdown(incoming, sweep_ends)
                .await;
        }))
    }
}

fn cannot_serve(error: impl std::error::Error) -> ClusterError {
    ClusterError::Serve(root_cause(&error))
}

/// Where any port will do, the last run's is best: its workers are still calling it.
fn bind_socket<'a>(
    wanted: SocketAddr,
    last_addresses: impl Iterator<Item = &'a str>,
) -> io::Result<TcpListener> {
    let mut last_ports = last_addresses.filter_map(port_of);
    if wanted.port() == ANY_PORT
        && let Some(socket) =
            last_ports.find_map(|port| TcpListener::bind((wanted.ip(), port)).ok())
    {
        return Ok(socket);
    }
    TcpListener::bind(wanted)
}

fn port_of(address: &str) -> Option<u16> {
    let (_, port) = address.rsplit_once(':')?;
    port.parse().ok()
}

fn address_for_others(bound: SocketAddr, advertised_host: Option<&str>) -> String {
    let host = match advertised_host {
        Some(host) => host.into(),
        None if bound.ip().is_unspecified() => host_name(),
        None => return bound.to_string(),
    };
    if host.parse::<Ipv6Addr>().is_ok() {
        format!("[{host}]:{}", bound.port())
    } else if port_of(&host).is_some() {
        host
    } else {
        format!("{host}:{}", bound.port())
    }
}

fn address_for_this_host(mut bound: SocketAddr) -> SocketAddr {
    if bound.ip().is_unspecified() {
        bound.set_ip(match bound.ip() {
            IpAddr::V4(_) => Ipv4Addr::LOCALHOST.into(),
            IpAddr::V6(_) => Ipv6Addr::LOCALHOST.into(),
        });
    }
    bound
}

/// If this fails, the sweep still runs, with fewer workers.
fn raise_open_file_limit() {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: both calls get a valid pointer to an initialised `rlimit`.
    unsafe {
        if libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) == 0 {
            limit.rlim_cur = limit.rlim_cur.max(limit.rlim_max.min(WANTED_OPEN_FILES));
            libc::setrlimit(libc::RLIMIT_NOFILE, &limit);
        }
    }
}
