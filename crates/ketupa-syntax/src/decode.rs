//! From bytes, as people save them, to text.

use std::ops::Range;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::SyntaxError;

/// Decodes a file into text whose lines end in `\n`. UTF-8 is not copied.
///
/// The encoding is the first that applies of: a byte-order mark, UTF-16 by its zero bytes, an XML
/// declaration, UTF-8, and Windows-1252 (which includes Latin-1). An XML declaration in the result
/// says `UTF-8`, so that an XML parser does not decode the text again.
///
/// # Errors
/// If the bytes are binary, break their encoding, or mix UTF-8 with another encoding.
pub fn decode(bytes: Vec<u8>) -> Result<String, SyntaxError> {
    decode_with_doubt(bytes).map(|(text, _)| text)
}

/// Like [`decode`]. If Windows-1252 was only a guess, it also gives a remark that says so, placed at
/// the first character that depends on the guess.
///
/// # Errors
/// As for [`decode`].
pub fn decode_with_doubt(mut bytes: Vec<u8>) -> Result<(String, Option<SyntaxError>), SyntaxError> {
    let mut is_guess = false;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(SyntaxError::new(1, 1, "the file is UTF-32; save it as UTF-8"));
    }
    let mut text = match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) if encoding == UTF_8 => {
            bytes.drain(..mark);
            String::from_utf8(bytes).or_else(|error| transcode(error.as_bytes(), UTF_8))?
        }
        Some((encoding, mark)) => transcode(&bytes[mark..], encoding)?,
        None => match utf16_by_zeros(&bytes).or_else(|| declared_encoding(&bytes)) {
            Some(encoding) => transcode(&bytes, encoding)?,
            None => String::from_utf8(bytes).or_else(|error| {
                is_guess = true;
                guess(error.as_bytes())
            })?,
        },
    };
    if memchr::memchr2(0, b'\r', text.as_bytes()).is_some() {
        text = unify_line_ends(&text);
        if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
            return Err(binary(&text, offset));
        }
    }
    if let Some(label) = encoding_label(text.as_bytes())
        && !text[label.clone()].eq_ignore_ascii_case("utf-8")
    {
        text.replace_range(label, "UTF-8");
    }
    let first = is_guess.then(|| text.char_indices().find(|entry| !entry.1.is_ascii())).flatten();
    let doubt = first.map(|(offset, found)| {
        let cause = format!(
            "the file is not UTF-8, so it is read as Windows-1252, with {found:?} here; \
             if that is wrong, save it as UTF-8"
        );
        SyntaxError::at(&text, offset, cause)
    });
    Ok((text, doubt))
}

fn binary(text: &str, offset: usize) -> SyntaxError {
    let byte = text.as_bytes()[offset];
    SyntaxError::at(text, offset, format!("found the byte 0x{byte:02x}: the file is not text"))
}

/// Every syntax here starts with mostly ASCII, of which UTF-16 has a zero in every other byte.
fn utf16_by_zeros(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.chunks_exact(2).take(256);
    let zeros = |half: usize| units().filter(|unit| unit[half] == 0).count();
    let mostly =
        |half: usize| zeros(half) * 3 > units().count() && zeros(half) > 4 * zeros(1 - half);
    mostly(1).then_some(UTF_16LE).or(mostly(0).then_some(UTF_16BE))
}

/// Where an XML declaration names its encoding.
fn encoding_label(bytes: &[u8]) -> Option<Range<usize>> {
    let head = &bytes[..bytes.len().min(256)];
    let declaration = &head[..memchr::memchr(b'>', head)?];
    if !declaration.starts_with(b"<?xml") {
        return None;
    }
    let after = |from: usize| Some(from + memchr::memchr2(b'"', b'\'', &declaration[from..])?);
    let start = after(memchr::memmem::find(declaration, b"encoding")?)? + 1;
    Some(start..after(start)?)
}

/// A declaration that is readable as ASCII is not UTF-16, whatever it says. One that says UTF-8
/// is left to [`guess`], since editors change the encoding and not the declaration.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let label = &bytes[encoding_label(bytes)?];
    let says_ascii = label.to_ascii_lowercase().ends_with(b"ascii");
    Encoding::for_label_no_replacement(label)
        .filter(|encoding| ![UTF_8, UTF_16LE, UTF_16BE].contains(encoding) && !says_ascii)
}

/// Decodes bytes that state no encoding and are not valid UTF-8.
fn guess(bytes: &[u8]) -> Result<String, SyntaxError> {
    let text = transcode(bytes, WINDOWS_1252)?;
    let is_junk = |byte: u8| byte < b' ' && !byte.is_ascii_whitespace();
    if let Some(offset) = text.bytes().position(is_junk) {
        return Err(binary(&text, offset));
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        invalid += chunk.invalid().len();
    }
    // Windows-1252 text spells a UTF-8 sequence only by rare accident.
    if valid * 20 < invalid {
        return Ok(text);
    }
    let before = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let cause = "invalid UTF-8 among valid UTF-8: the file mixes encodings or is cut off";
    Err(SyntaxError::at(before, before.len(), cause))
}

fn transcode(mut bytes: &[u8], encoding: &'static Encoding) -> Result<String, SyntaxError> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(bytes.len() + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                let cause = format!("invalid {}: the file is damaged or cut off", encoding.name());
                return Err(SyntaxError::at(&text, text.len(), cause));
            }
        }
    }
}

fn unify_line_ends(text: &str) -> String {
    let mut clean = String::with_capacity(text.len());
    let mut from = 0;
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        clean.push_str(&text[from..at]);
        from = at + 1;
        if !text[from..].starts_with('\n') {
            clean.push('\n');
        }
    }
    clean + &text[from..]
}
