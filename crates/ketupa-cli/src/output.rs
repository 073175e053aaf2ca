//! Where the result goes.

use std::fs::{self, File};
use std::io::{self, BufWriter, IntoInnerError, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::{NamedTempFile, TempPath};

use crate::failure::Failure;
use crate::progress::SharedStdout;

const BUFFER: usize = 1 << 16;

/// The temporary files, held here so that a thread that ends the process can delete them.
static UNFINISHED: Mutex<Vec<TempPath>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the temporary files. No output is opened or put in place while the result is held.
pub fn abandon_all() -> impl Sized {
    let mut unfinished = unfinished();
    unfinished.clear();
    unfinished
}

/// Standard output, or a file that appears only once it is whole. A name that ends in `.gz` is gzipped.
#[derive(Debug)]
pub struct Output(BufWriter<Sink>);

#[derive(Debug)]
enum Sink {
    Standard(SharedStdout),
    /// A device or a named pipe, which cannot be replaced.
    Stream(File),
    Plain(Replacement),
    Gzipped(Box<GzEncoder<Replacement>>),
}

impl Output {
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let sink = match path.filter(|path| *path != Path::new("-")) {
            None => Sink::Standard(SharedStdout::new()),
            Some(path) => Sink::open(path).map_err(|error| {
                let cause = match error.kind() {
                    io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
                    kind => kind.to_string(),
                };
                Failure::input(format_args!("cannot write {}: {cause}", path.display()))
            })?,
        };
        Ok(Self(BufWriter::with_capacity(BUFFER, sink)))
    }

    pub fn is_standard(&self) -> bool {
        matches!(self.0.get_ref(), Sink::Standard(_))
    }

    /// The file that the result is to become.
    pub fn target(&self) -> Option<&Path> {
        match self.0.get_ref() {
            Sink::Standard(_) | Sink::Stream(_) => None,
            Sink::Plain(file) => Some(&file.target),
            Sink::Gzipped(encoder) => Some(&encoder.get_ref().target),
        }
    }

    /// Flushes the result, and puts a file in place.
    pub fn commit(self) -> io::Result<()> {
        match self.0.into_inner().map_err(IntoInnerError::into_error)? {
            Sink::Standard(mut stream) => stream.flush(),
            Sink::Stream(_) => Ok(()),
            Sink::Plain(file) => file.commit(),
            Sink::Gzipped(encoder) => encoder.finish()?.commit(),
        }
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            return File::options().write(true).open(path).map(Self::Stream);
        }
        let file = Replacement::new(path)?;
        Ok(if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
            Self::Gzipped(Box::new(GzEncoder::new(file, Compression::default())))
        } else {
            Self::Plain(file)
        })
    }
}

/// The next content of a file.
#[derive(Debug)]
struct Replacement {
    target: PathBuf,
    /// Made at the first write, so that a process that is killed while it reasons leaves nothing.
    temporary: Option<(File, PathBuf)>,
}

impl Replacement {
    fn new(path: &Path) -> io::Result<Self> {
        // A symbolic link stays, and the file that it points to is replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        // A trial finds a folder that cannot be written before the work is done.
        Self { target: target.clone(), temporary: None }.file()?;
        Ok(Self { target, temporary: None })
    }

    fn file(&mut self) -> io::Result<&mut File> {
        let temporary = self.temporary.take().map_or_else(|| self.create(), Ok)?;
        Ok(&mut self.temporary.insert(temporary).0)
    }

    fn create(&self) -> io::Result<(File, PathBuf)> {
        let mut unfinished = unfinished();
        let folder = self.target.parent().unwrap_or(&self.target);
        let made: NamedTempFile = tempfile::Builder::new()
            .prefix(".ketupa-")
            .make_in(folder, |it| File::create_new(it))?;
        if let Ok(metadata) = fs::metadata(&self.target) {
            made.as_file().set_permissions(metadata.permissions())?;
        }
        let (file, path) = made.into_parts();
        let own = path.to_path_buf();
        unfinished.push(path);
        Ok((file, own))
    }

    fn commit(mut self) -> io::Result<()> {
        self.file()?;
        let mut unfinished = unfinished();
        let own = self.temporary.take().map(|(_, path)| path);
        let mut own = unfinished.extract_if(.., |path| Some(&**path) == own.as_deref());
        Ok(own.next().ok_or(io::ErrorKind::NotFound)?.persist(&self.target)?)
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        if let Some((file, own)) = self.temporary.take() {
            drop(file);
            unfinished().retain(|path| **path != *own);
        }
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Standard(stream) => stream.write(bytes),
            Self::Stream(stream) => stream.write(bytes),
            Self::Plain(file) => file.write(bytes),
            Self::Gzipped(encoder) => encoder.write(bytes),
        }
    }

    /// Nobody reads a file before it is in place, and a flush would make gzip's bytes depend on timing.
    fn flush(&mut self) -> io::Result<()> {
        if let Self::Standard(stream) = self { stream.flush() } else { Ok(()) }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
