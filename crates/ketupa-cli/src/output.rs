//! Where the result goes.

use std::fs::{self, File};
use std::io::{self, BufWriter, Stdout, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const BUFFER: usize = 1 << 16;

/// Standard output, or a file that appears only once it is whole.
#[derive(Debug)]
pub enum Output {
    Standard(BufWriter<Stdout>),
    /// A device or a named pipe, which cannot be replaced.
    Stream(BufWriter<File>),
    Pending(BufWriter<NamedTempFile>, PathBuf),
}

impl Output {
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Standard(BufWriter::with_capacity(BUFFER, io::stdout())));
        };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let stream = File::options().write(true).open(path)?;
            return Ok(Self::Stream(BufWriter::with_capacity(BUFFER, stream)));
        }
        // A symbolic link stays, and the file that it points to is replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        let create = |path: &Path| File::create_new(path);
        let file = tempfile::Builder::new().prefix(".ketupa-").make_in(folder, create)?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Self::Pending(BufWriter::with_capacity(BUFFER, file), target))
    }

    /// Flushes the result, and puts a file in place.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        if let Self::Pending(file, target) = self {
            file.into_inner()?.persist(target)?;
        }
        Ok(())
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Standard(writer) => writer,
            Self::Stream(writer) => writer,
            Self::Pending(writer, _) => writer,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer().write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}
