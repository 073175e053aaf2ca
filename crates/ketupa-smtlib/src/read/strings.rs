//! String literals.

use std::fmt::Write;

/// The one spelling, quotes included, that a literal shares with all those of the same value.
pub(super) fn canonical(literal: &str) -> String {
    let mut rest = &literal[1..literal.len() - 1];
    let mut spelled = String::from('"');
    while let Some(first) = rest.chars().next() {
        let plain = (u32::from(first), if first == '"' { 2 } else { first.len_utf8() });
        let (code, length) = escape(rest).unwrap_or(plain);
        rest = &rest[length..];
        match char::from_u32(code) {
            Some('"') => spelled.push_str("\"\""),
            Some(printable @ ' '..='~') if printable != '\\' => spelled.push(printable),
            _ => _ = write!(spelled, "\\u{{{code:x}}}"),
        }
    }
    spelled + "\""
}

/// The code point and the length of `\ud₃d₂d₁d₀` or `\u{d…}` at the start of a text.
fn escape(text: &str) -> Option<(u32, usize)> {
    let rest = text.strip_prefix("\\u")?;
    let (digits, length) = match rest.strip_prefix('{') {
        Some(braced) => {
            let end = braced.bytes().take(6).position(|byte| byte == b'}')?;
            (&braced[..end], end + 4)
        }
        None => (rest.get(..4)?, 6),
    };
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    (code <= 0x2ffff).then_some((code, length))
}

#[cfg(test)]
mod tests {
    use super::canonical;

    #[test]
    fn equal_strings_are_spelled_alike() {
        assert_eq!(canonical(r#""\u0041\u{42}""C""#), r#""AB""C""#);
        assert_eq!(canonical(r#""é\u{zz}""#), r#""\u{e9}\u{5c}u{zz}""#);
    }
}
