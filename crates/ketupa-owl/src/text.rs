//! From a path to its text.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::LoadError;

/// The most text that one file may hold, after decompression and entity expansion.
pub(crate) const MAX_TEXT: u64 = 4 << 30;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// Reads a file, or standard input if the path is `-`, and gunzips and decodes it as needed.
///
/// # Errors
/// If the file cannot be read or decoded, or holds more than 4 GiB of text.
pub fn read_text(path: &Path) -> Result<String, LoadError> {
    read_with_warning(path).map(|(text, _)| text)
}

/// Like [`read_text`], and also gives a warning if the encoding is a guess.
///
/// # Errors
/// As for [`read_text`].
pub fn read_with_warning(path: &Path) -> Result<(String, Option<String>), LoadError> {
    let name = name_of(path);
    let limits = Limits { text: MAX_TEXT, unmeasured: 256 << 20 };
    let bytes = limits.read(path).map_err(|error| LoadError::new(&name, describe(&error)))?;
    let located = |error| LoadError::syntax(&name, &error);
    let (text, doubt) = ketupa_syntax::decode_with_doubt(bytes).map_err(located)?;
    Ok((text, doubt.map(|doubt| located(doubt).to_string())))
}

/// The name under which messages cite a path.
pub(crate) fn name_of(path: &Path) -> String {
    path.display().to_string()
}

/// The first bytes of a file's text, for a guess at what it holds.
pub(crate) fn peek(path: &Path) -> io::Result<String> {
    let mut file = File::open(path)?;
    let source: Box<dyn Read> =
        if is_gzip(&mut file)? { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) };
    let mut bytes = Vec::new();
    source.take(1 << 16).read_to_end(&mut bytes)?;
    // Without its zero bytes, the ASCII in UTF-16 reads as ASCII.
    bytes.retain(|&byte| byte != 0);
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file".to_owned(),
        io::ErrorKind::IsADirectory => "this is a directory, not a file".to_owned(),
        io::ErrorKind::UnexpectedEof => "the gzip stream is cut off".to_owned(),
        _ => error.to_string(),
    }
}

fn is_gzip(source: &mut (impl Read + Seek)) -> io::Result<bool> {
    let mut magic = Vec::new();
    source.by_ref().take(2).read_to_end(&mut magic)?;
    source.rewind()?;
    Ok(magic == GZIP_MAGIC)
}

#[derive(Clone, Copy)]
struct Limits {
    text: u64,
    /// How much of a stream is held in memory before its length is known to be within the limit.
    unmeasured: u64,
}

impl Limits {
    fn read(self, path: &Path) -> io::Result<Vec<u8>> {
        if path == Path::new("-") {
            return self.stream(io::stdin().lock());
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() { self.seekable(file, metadata.len()) } else { self.stream(file) }
    }

    /// A pipe cannot be read twice, so a long one waits in a temporary file.
    fn stream(self, mut source: impl Read) -> io::Result<Vec<u8>> {
        let mut head = Vec::new();
        let length = source.by_ref().take(self.unmeasured).read_to_end(&mut head)? as u64;
        if length < self.unmeasured {
            let is_plain = !head.starts_with(&GZIP_MAGIC);
            return if is_plain { Ok(head) } else { self.seekable(Cursor::new(head), length) };
        }
        let mut spool = tempfile::tempfile()?;
        let length =
            io::copy(&mut Cursor::new(head).chain(source).take(self.text + 1), &mut spool)?;
        self.check(length)?;
        spool.rewind()?;
        self.seekable(spool, length)
    }

    fn seekable(self, mut source: impl Read + Seek, length: u64) -> io::Result<Vec<u8>> {
        if !is_gzip(&mut source)? {
            return self.measured(source, length);
        }
        let mut decoder = MultiGzDecoder::new(&mut source);
        let mut bytes = Vec::new();
        let head = decoder.by_ref().take(self.unmeasured).read_to_end(&mut bytes)? as u64;
        if head < self.unmeasured {
            return Ok(bytes);
        }
        drop(bytes);
        let rest = decoder.take(self.text + 1 - head);
        let length =
            head + io::copy(&mut io::BufReader::with_capacity(1 << 18, rest), &mut io::sink())?;
        source.rewind()?;
        self.measured(MultiGzDecoder::new(source), length)
    }

    fn measured(self, source: impl Read, length: u64) -> io::Result<Vec<u8>> {
        self.check(length)?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(usize::try_from(length).unwrap_or(usize::MAX))?;
        // The file may have grown since it was measured.
        self.check(source.take(self.text + 1).read_to_end(&mut bytes)? as u64)?;
        Ok(bytes)
    }

    fn check(self, length: u64) -> io::Result<()> {
        if length > self.text {
            return Err(io::Error::other("the text is longer than the limit of 4 GiB"));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn the_limit_is_exact_on_every_route() {
        let limits = Limits { text: 1000, unmeasured: 100 };
        for length in [0, 1, 99, 100, 101, 1000, 1001, 5000] {
            let text = vec![b'a'; length];
            let expected = (length <= 1000).then_some(&text);
            for stored in [text.clone(), gzip(&text)] {
                assert_eq!(limits.stream(&stored[..]).ok().as_ref(), expected);
                let read = limits.seekable(Cursor::new(&stored), stored.len() as u64);
                assert_eq!(read.ok().as_ref(), expected);
            }
        }
    }

    #[test]
    fn a_cut_gzip_stream_is_an_error() {
        let stored = gzip(b"Ontology()");
        for end in 2..stored.len() {
            assert!(Limits { text: 1000, unmeasured: 100 }.stream(&stored[..end]).is_err());
        }
    }
}
