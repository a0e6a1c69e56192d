//! Why a call to a coordinator failed, and whether trying again could help.

use std::error::Error;
use std::io;

use tonic::{Code, Status};

use super::error::root_cause;
use super::protocol::PROTOCOL;

pub enum CallError {
    /// Trying again would not help.
    Refused(String),
    Unreachable(String),
}

impl CallError {
    pub fn no_answer() -> Self {
        Self::Unreachable("it does not answer".into())
    }
}

/// For a connection that could not be made.
impl From<tonic::transport::Error> for CallError {
    fn from(error: tonic::transport::Error) -> Self {
        let refusal = match tls_error(&error) {
            Some(rustls::Error::InvalidCertificate(_)) => {
                "its TLS certificate is not the one in the access file; \
                 copy access.json from its store"
            }
            Some(rustls::Error::InvalidMessage(_)) => {
                "it does not use TLS; leave the access file out"
            }
            _ => return Self::Unreachable(root_cause(&error)),
        };
        Self::Refused(refusal.into())
    }
}

impl From<Status> for CallError {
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
            _ => Self::Unreachable(match status.source() {
                Some(source) => root_cause(source),
                None => status.message().into(),
            }),
        }
    }
}

/// The failure of a TLS handshake, if that is among the causes of `error`.
fn tls_error<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a rustls::Error> {
    if let Some(found) = error.downcast_ref() {
        return Some(found);
    }
    // The source of an I/O error skips the error that it wraps.
    if let Some(wrapper) = error.downcast_ref::<io::Error>() {
        return tls_error(wrapper.get_ref()?);
    }
    tls_error(error.source()?)
}
