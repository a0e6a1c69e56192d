//! The access file: a coordinator's address, the token that it asks for, and the certificate by which it is known.

use std::io::Read;
use std::path::{Path, PathBuf};

use rand::TryRngCore;
use serde::{Deserialize, Serialize};

use super::ClusterError;
use crate::store::{Folder, write_private};

const FORMAT: &str = "paradd-access/1";

/// The name in every coordinator's certificate. Clients trust that one certificate, under whatever address.
pub const TLS_NAME: &str = "paradd-coordinator";

pub const ACCESS_VARIABLE: &str = "PARADD_ACCESS";

const MAX_FILE_BYTES: u64 = 1 << 16;

#[derive(Clone, Serialize, Deserialize)]
pub struct Access {
    format: String,
    pub address: String,
    pub token: String,
    pub certificate: String,
}

impl Access {
    pub fn read(path: &Path) -> Result<Self, ClusterError> {
        let bad = |why: String| {
            ClusterError::BadInput(format!("the access file {}: {why}", path.display()))
        };
        let mut json = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut json));
        read.map_err(|error| bad(error.to_string()))?;
        Self::parse(&json).map_err(bad)
    }

    /// The variable holds the file's text, for hosts that the file itself cannot reach.
    pub fn from_environment() -> Option<Result<Self, ClusterError>> {
        let json = std::env::var(ACCESS_VARIABLE)
            .ok()
            .filter(|json| !json.is_empty())?;
        Some(
            Self::parse(json.as_bytes())
                .map_err(|why| ClusterError::BadInput(format!("{ACCESS_VARIABLE}: {why}"))),
        )
    }

    fn parse(json: &[u8]) -> Result<Self, String> {
        // The parser's message could quote the token.
        let access = serde_json::from_slice::<Self>(json)
            .ok()
            .filter(|access| access.format == FORMAT);
        access.ok_or_else(|| {
            format!(
                "its text is not in the format {FORMAT}; copy access.json from the sweep's store"
            )
        })
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}

/// An access file with its private key. It outlives a run, so that workers can return after a restart.
pub struct Credentials {
    pub access: Access,
    pub private_key: String,
}

impl Credentials {
    pub fn access_path(folder: &Folder) -> PathBuf {
        folder.file("access.json")
    }

    /// The store's credentials, or new ones if a part of them is missing.
    pub fn load(folder: &Folder) -> Result<Self, ClusterError> {
        let (access_path, key_path) = (Self::access_path(folder), folder.file("access.key"));
        if let (Ok(access), Ok(private_key)) = (
            Access::read(&access_path),
            std::fs::read_to_string(&key_path),
        ) {
            return Ok(Self {
                access,
                private_key,
            });
        }
        let failed = |error: &dyn std::fmt::Display| {
            ClusterError::Failed(format!("cannot make credentials: {error}"))
        };
        let mut secret = [0; 32];
        rand::rngs::OsRng
            .try_fill_bytes(&mut secret)
            .map_err(|error| failed(&error))?;
        let made = rcgen::generate_simple_self_signed([TLS_NAME.into()])
            .map_err(|error| failed(&error))?;
        let (token, private_key) = (
            blake3::Hash::from(secret).to_string(),
            made.signing_key.serialize_pem(),
        );
        // An old access file must never meet the new key.
        let _ = std::fs::remove_file(&access_path);
        write_private(&key_path, private_key.as_bytes())?;
        let access = Access {
            format: FORMAT.into(),
            address: String::new(),
            token,
            certificate: made.cert.pem(),
        };
        Ok(Self {
            access,
            private_key,
        })
    }

    pub fn publish(&mut self, folder: &Folder, address: String) -> Result<(), ClusterError> {
        self.access.address = address;
        Ok(write_private(
            &Self::access_path(folder),
            self.access.to_json().as_bytes(),
        )?)
    }
}
