//! Where an export goes: standard output, or a file that is replaced once the new one is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::failure::Failure;
use crate::atomic_file::{NewFile, ReadableBy, folder_of};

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
    let file = new.file();
    write_buffered(&mut FileWithName { path, file }, write)?;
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
