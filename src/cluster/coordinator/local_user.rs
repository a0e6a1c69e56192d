//! Which user of this host is at the other end of a connection, by Linux's tables of sockets.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::net::{IpAddr, SocketAddr};

/// A caller may reach an IPv4 address through an IPv6 socket.
const SOCKET_TABLES: [&str; 2] = ["/proc/net/tcp", "/proc/net/tcp6"];
/// A socket that is closing has no user any more, and is listed as root's.
const ESTABLISHED: &str = "01";
/// A pass over a table can miss a line while other sockets come and go.
const PASSES: usize = 3;

pub fn can_tell_users() -> bool {
    File::open(SOCKET_TABLES[0]).is_ok()
}

/// The id of the user whose socket at `caller` is connected to `server`.
pub fn user_of(caller: SocketAddr, server: SocketAddr) -> Option<u32> {
    let ends = [caller, server].map(canonical);
    let find_in = |path: &&str| {
        let mut lines = BufReader::new(File::open(path).ok()?)
            .lines()
            .map_while(Result::ok);
        lines.find_map(|line| user_on_line(&line, ends))
    };
    (0..PASSES).find_map(|_| SOCKET_TABLES.iter().find_map(find_in))
}

fn user_on_line(line: &str, ends: [SocketAddr; 2]) -> Option<u32> {
    let fields: Vec<&str> = line.split_whitespace().collect();
    let [_, local, remote, state, _, _, _, user, _, inode, ..] = fields[..] else {
        return None;
    };
    let is_open = state == ESTABLISHED && inode != "0";
    (is_open && [address(local)?, address(remote)?] == ends).then(|| user.parse().ok())?
}

/// `ADDRESS:PORT` in hexadecimal. The address is in words of 32 bits, each in the host's order.
fn address(text: &str) -> Option<SocketAddr> {
    let (words, port) = text.split_once(':')?;
    let mut bytes = Vec::new();
    for word in words.as_bytes().chunks(8) {
        let word = u32::from_str_radix(str::from_utf8(word).ok()?, 16).ok()?;
        bytes.extend(word.to_ne_bytes());
    }
    let host = match <[u8; 4]>::try_from(&bytes[..]) {
        Ok(bytes) => IpAddr::from(bytes),
        Err(_) => IpAddr::from(<[u8; 16]>::try_from(bytes).ok()?),
    };
    Some(canonical(SocketAddr::new(
        host,
        u16::from_str_radix(port, 16).ok()?,
    )))
}

fn canonical(address: SocketAddr) -> SocketAddr {
    SocketAddr::new(address.ip().to_canonical(), address.port())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::net::{TcpListener, TcpStream};

    use super::*;

    #[test]
    fn an_open_connection_has_its_user_and_a_closed_one_has_none() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = listener.local_addr().unwrap();
        let stream = TcpStream::connect(server).unwrap();
        let (_accepted, caller) = listener.accept().unwrap();
        // SAFETY: the call has no conditions.
        assert_eq!(user_of(caller, server), Some(unsafe { libc::geteuid() }));
        stream.shutdown(std::net::Shutdown::Both).unwrap();
        assert_eq!(user_of(caller, server), None);
    }
}
