//! The access file: a coordinator's address, the token that it asks for, and the certificate by
//! which it is known.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rand::TryRngCore;
use serde::{Deserialize, Serialize};

use super::error::ClusterError;
use crate::input::InputError;
use crate::store::{StoreFolder, write_private};

const FORMAT: &str = "paradd-access/1";

/// The name in every coordinator's certificate. Clients trust that one certificate, under whatever
/// address.
pub const TLS_NAME: &str = "paradd-coordinator";

/// Holds the file's text, for hosts that the file itself cannot reach.
pub const ACCESS_VARIABLE: &str = "PARADD_ACCESS";

/// Far more than any access file, so that a wrong path is not read whole.
const MAX_FILE_BYTES: u64 = 1 << 16;

#[derive(Clone, Serialize, Deserialize)]
pub struct Access {
    format: String,
    pub address: String,
    pub token: String,
    pub certificate: String,
}

impl Access {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let json = read_start(path).map_err(InputError::new);
        json.and_then(|json| Self::parse(&json))
            .map_err(|error| error.at(format!("the access file {}", path.display())))
    }

    pub fn from_environment() -> Result<Option<Self>, InputError> {
        match std::env::var(ACCESS_VARIABLE) {
            Ok(json) if !json.is_empty() => match Self::parse(json.as_bytes()) {
                Ok(access) => Ok(Some(access)),
                Err(error) => Err(error.at(ACCESS_VARIABLE)),
            },
            _ => Ok(None),
        }
    }

    fn parse(json: &[u8]) -> Result<Self, InputError> {
        match serde_json::from_slice::<Self>(json) {
            Ok(access) if access.format == FORMAT => Ok(access),
            // The parser's message could quote the token.
            _ => Err(InputError::new(format!(
                "its text is not in the format {FORMAT}; copy access.json from the sweep's store"
            ))),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("text can be written as JSON") + "\n"
    }
}

fn read_start(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let file = File::open(path)?;
    file.take(MAX_FILE_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// An access file with its private key. It outlives a run, so that workers can return after a
/// restart.
pub struct Credentials {
    pub access: Access,
    pub private_key: String,
}

impl Credentials {
    pub fn access_path(folder: &StoreFolder) -> PathBuf {
        folder.file("access.json")
    }

    /// The store's credentials, or new ones if a part of them is missing.
    pub fn load(folder: &StoreFolder) -> Result<Self, ClusterError> {
        let access_path = Self::access_path(folder);
        let key_path = folder.file("access.key");
        if let Ok(access) = Access::read(&access_path)
            && let Ok(private_key) = fs::read_to_string(&key_path)
        {
            return Ok(Self {
                access,
                private_key,
            });
        }
        let credentials = Self::generate()?;
        // An old access file must never meet the new key. One that cannot be removed cannot be
        // replaced either, which `publish` then reports.
        let _ = fs::remove_file(&access_path);
        write_private(&key_path, credentials.private_key.as_bytes())?;
        Ok(credentials)
    }

    fn generate() -> Result<Self, ClusterError> {
        let mut secret = [0; blake3::OUT_LEN];
        rand::rngs::OsRng
            .try_fill_bytes(&mut secret)
            .map_err(|error| ClusterError::Credentials(error.to_string()))?;
        let tls = rcgen::generate_simple_self_signed([TLS_NAME.into()])
            .map_err(|error| ClusterError::Credentials(error.to_string()))?;
        let access = Access {
            format: FORMAT.into(),
            address: String::new(),
            // The type only serves to spell the secret in hexadecimal.
            token: blake3::Hash::from(secret).to_string(),
            certificate: tls.cert.pem(),
        };
        Ok(Self {
            access,
            private_key: tls.signing_key.serialize_pem(),
        })
    }

    /// Writes the access file, with the address of this run.
    pub fn publish(&mut self, folder: &StoreFolder, address: String) -> Result<(), ClusterError> {
        self.access.address = address;
        let json = self.access.to_json();
        write_private(&Self::access_path(folder), json.as_bytes())?;
        Ok(())
    }
}
