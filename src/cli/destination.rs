//! Where an export goes: standard output, or a file that is replaced only once the new one is whole.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::failure::Failure;

/// Puts the file's name into its errors.
struct Named<'a>(&'a Path, &'a File);

impl Write for Named<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1
            .write(bytes)
            .map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", self.0.display())))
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
    let buffered = |sink: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, sink);
        write(&mut out).and_then(|()| Ok(out.flush()?))
    };
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        return buffered(&mut io::stdout().lock());
    };
    let failed =
        |error: io::Error| Failure::Other(format!("cannot write {}: {error}", path.display()));
    // Renaming would replace a device, a pipe or a link, where the user means to write through it.
    if path.metadata().is_ok_and(|old| !old.is_file()) {
        return buffered(&mut Named(path, &File::create(path).map_err(failed)?));
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder).map_err(failed)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let file = builder
        .prefix(".paradd-")
        .tempfile_in(folder)
        .map_err(failed)?;
    buffered(&mut Named(path, file.as_file()))?;
    file.persist(&target)
        .map(drop)
        .map_err(|error| failed(error.error))
}
