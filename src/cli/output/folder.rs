//! The folder that `--out` names, and safe file names in it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use tempfile::TempPath;

use crate::cli::failure::Failure;

/// Leaves room for suffixes within the usual limit of 255 bytes.
const MAX_STEM_BYTES: usize = 220;

/// Writes `NAME.json`. A name that is unsafe as a file name is mended and gets `~HASH`; a name that this run has
/// already used gets `~2`, `~3`, …. Files of earlier runs are replaced.
pub struct CertificateFolder {
    path: PathBuf,
    uses: FxHashMap<String, usize>,
}

/// A certificate that is in the folder but has no name yet. Dropping it removes the file.
pub struct Staged(TempPath);

impl Staged {
    pub fn new(folder: &Path, json: &[u8]) -> Result<Self, Failure> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder
            .prefix(".paradd-")
            .tempfile_in(folder)
            .map_err(|error| failed(folder, &error))?;
        file.as_file_mut()
            .write_all(json)
            .map_err(|error| failed(folder, &error))?;
        Ok(Self(file.into_temp_path()))
    }
}

impl CertificateFolder {
    /// Makes the folder, and fails now rather than after a long search if it takes no files.
    pub fn create(path: &Path) -> Result<Self, Failure> {
        std::fs::create_dir_all(path).map_err(|error| failed(path, &error))?;
        Staged::new(path, b"")?;
        Ok(Self {
            path: path.into(),
            uses: FxHashMap::default(),
        })
    }

    /// Writes a certificate whole or not at all, and gives its path for the `certificate` key.
    pub fn write(&mut self, name: &str, json: &[u8]) -> Result<String, Failure> {
        self.keep(name, Staged::new(&self.path, json)?)
    }

    /// Names a staged certificate. Renaming replaces a link of that name, where writing would follow it.
    pub fn keep(&mut self, name: &str, staged: Staged) -> Result<String, Failure> {
        let stem = self.unused(safe_stem(name));
        let path = self.path.join(stem + ".json");
        staged
            .0
            .persist(&path)
            .map_err(|error| failed(&path, &error.error))?;
        Ok(path.display().to_string())
    }

    fn unused(&mut self, stem: String) -> String {
        let folds_case = cfg!(any(target_os = "macos", windows));
        let uses = self
            .uses
            .entry(if folds_case {
                stem.to_lowercase()
            } else {
                stem.clone()
            })
            .or_default();
        *uses += 1;
        match *uses {
            1 => stem,
            count => self.unused(format!("{stem}~{count}")),
        }
    }
}

fn safe_stem(name: &str) -> String {
    let unsafe_char =
        |c: char| c.is_control() || "/\\".contains(c) || (cfg!(windows) && ":*?\"<>|".contains(c));
    if !name.is_empty()
        && name.len() <= MAX_STEM_BYTES
        && !name.starts_with('.')
        && !name.contains(unsafe_char)
    {
        return name.into();
    }
    let mended = name.replace(unsafe_char, "_");
    let mended = mended.trim_start_matches(['.', '_']);
    format!(
        "{}~{}",
        &mended[..mended.floor_char_boundary(MAX_STEM_BYTES)],
        &blake3::hash(name.as_bytes()).to_hex()[..8]
    )
}

fn failed(path: &Path, error: &io::Error) -> Failure {
    Failure::Other(format!(
        "cannot write certificates to {}: {error}",
        path.display()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_gets_its_own_file_inside_the_folder() {
        let scratch = tempfile::tempdir().unwrap();
        let mut folder = CertificateFolder::create(scratch.path()).ok().unwrap();
        let long = "ω".repeat(300);
        let names = [
            "a", "a", "a~2", "a", "../a", "/a", "a/b", "a_b", "", "..", "a\0", &long, &long,
            "x2+x 1",
        ];
        let paths: Vec<_> = (0..names.len())
            .map(|k| folder.write(names[k], &[k as u8]).ok().unwrap())
            .collect();
        for (k, path) in paths.iter().enumerate() {
            assert_eq!(Path::new(path).parent(), Some(scratch.path()));
            assert_eq!(std::fs::read(path).unwrap(), [k as u8]);
        }
        assert!(
            paths[0].ends_with("/a.json")
                && paths[7].ends_with("/a_b.json")
                && paths[13].ends_with("/x2+x 1.json")
        );
        assert_eq!(
            std::fs::read_dir(scratch.path()).unwrap().count(),
            names.len()
        );
    }
}
