//! Where an export goes: standard output, or a file that is replaced once the new one is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::failure::Failure;
use crate::atomic_file::{NewFile, ReadableBy, folder_of};
use crate::store::is_part_of_a_store;

/// The size of a pipe's buffer on Linux.
pub const BUFFER_BYTES: usize = 1 << 16;

/// A file that puts its name into its errors.
struct FileWithName<'a> {
    path: &'a Path,
    file: &'a File,
}

impl Write for FileWithName<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| {
            io::Error::new(error.kind(), format!("{}: {error}", self.path.display()))
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Refuses a destination that is a part of any store, or the command's own input.
pub fn check_destination(
    flag: &str,
    path: Option<&Path>,
    input: Option<&Path>,
) -> Result<(), Failure> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        return Ok(());
    };
    let what = if is_part_of_a_store(path) {
        "a part of the store"
    } else if input.is_some_and(|input| is_same_file(path, input)) {
        "the command's own input"
    } else {
        return Ok(());
    };
    Err(Failure::BadInput(format!(
        "{flag}: {} is {what}",
        path.display()
    )))
}

/// `-` as `input` is the file that standard input comes from.
pub fn is_same_file(path: &Path, input: &Path) -> bool {
    let input = if input == Path::new("-") {
        Path::new("/dev/stdin")
    } else {
        input
    };
    let identity = |path: &Path| {
        let file = path.metadata().ok().filter(|file| file.is_file())?;
        Some((file.dev(), file.ino()))
    };
    identity(path).is_some_and(|file| Some(file) == identity(input))
}

/// No path, or `-`, is standard output.
pub fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        return write_buffered(&mut io::stdout().lock(), write);
    };
    let failed = |error| Failure::cannot_write(path, &error);
    // Renaming would replace a device or a pipe, where the user means to write through it.
    if path.metadata().is_ok_and(|old| !old.is_file()) {
        let file = &File::create(path).map_err(failed)?;
        return write_buffered(&mut FileWithName { path, file }, write);
    }
    // Likewise a link is followed. A file that does not exist yet has no canonical path.
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = folder_of(&target);
    fs::create_dir_all(folder).map_err(failed)?;
    let new = NewFile::create_in(folder, ReadableBy::Anyone).map_err(failed)?;
    new.copy_permissions_of(&target).map_err(failed)?;
    let file = new.file();
    write_buffered(&mut FileWithName { path, file }, write)?;
    // Some file systems tell of a full disk only now.
    file.sync_all().map_err(failed)?;
    new.close().rename_to(&target).map_err(failed)
}

fn write_buffered(
    sink: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, sink);
    write(&mut out)?;
    Ok(out.flush()?)
}
