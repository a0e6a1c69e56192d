//! Compiles the gRPC protocol, and hashes the source for the version that workers report. `protox`
//! stands in for `protoc`, so none need be installed.

use std::path::Path;
use std::{fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=proto");
    let descriptors = protox::compile(["paradd.proto"], ["proto"])?;
    tonic_prost_build::configure().compile_fds(descriptors)?;

    println!("cargo::rerun-if-changed=src");
    let mut hasher = crc32fast::Hasher::new();
    hash_files(Path::new("src"), &mut hasher)?;
    println!("cargo::rustc-env=PARADD_SOURCE={:08x}", hasher.finalize());
    Ok(())
}

fn hash_files(folder: &Path, hasher: &mut crc32fast::Hasher) -> io::Result<()> {
    let paths = fs::read_dir(folder)?.map(|file| Ok(file?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            hash_files(&path, hasher)?;
        } else if path.extension().is_some_and(|it| it == "rs") {
            hasher.update(&fs::read(path)?);
        }
    }
    Ok(())
}
