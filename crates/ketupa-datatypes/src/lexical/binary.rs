//! Binary data.

use super::is_space;

pub(super) fn hex(text: &str) -> Option<Box<[u32]>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    text.as_bytes()
        .chunks(2)
        .map(|pair| Some(digit(&pair[0])? << 4 | digit(pair.get(1)?)?))
        .collect()
}

pub(super) fn base64(text: &str) -> Option<Box<[u32]>> {
    const DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let padded = text.replace(is_space, "");
    let digits = padded.strip_suffix("==").or(padded.strip_suffix('=')).unwrap_or(&padded);
    let (mut bytes, mut held, mut bits) = (Vec::new(), 0, 0);
    for digit in digits.chars() {
        held = held << 6 | DIGITS.find(digit)? as u32;
        bits += 6;
        if bits >= 8 {
            bits -= 8;
            bytes.push(held >> bits);
            held &= (1 << bits) - 1;
        }
    }
    (padded.len().is_multiple_of(4) && held == 0).then(|| bytes.into())
}
