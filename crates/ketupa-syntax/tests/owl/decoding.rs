//! Encodings and IRIs.

use ketupa_syntax::{decode, iri};

const CLEAN: &str = "Ontology(\n\"café\n€\"\n)\n";

#[test]
fn every_way_of_saving_gives_the_clean_text() {
    for text in [CLEAN.to_owned(), CLEAN.replace('\n', "\r\n"), CLEAN.replace('\n', "\r")] {
        let marked = format!("\u{feff}{text}");
        let legacy = text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect();
        let mut forms: Vec<Vec<u8>> = vec![legacy];
        for text in [text, marked] {
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            forms.push(text.into_bytes());
        }
        forms.into_iter().for_each(|bytes| assert_eq!(decode(bytes).unwrap(), CLEAN));
    }
}

#[test]
fn utf8_is_not_copied() {
    let bytes = CLEAN.as_bytes().to_vec();
    let address = bytes.as_ptr();
    let text = decode(bytes).unwrap();
    assert_eq!(text.as_ptr(), address);
}

#[test]
fn an_xml_declaration_is_honoured_and_then_says_utf8() {
    let text = decode(b"<?xml version='1.0' encoding='ISO-8859-7'?><a>\xe1</a>".to_vec());
    assert_eq!(text.unwrap(), "<?xml version='1.0' encoding='UTF-8'?><a>α</a>");
}

#[test]
fn junk_is_refused_with_its_place() {
    let cases: [(&[u8], &str); 4] = [
        (b"ab\ncdefghijk\0", "2:10: found the byte 0x00: the file is not text"),
        (b"\x89PNG\r\n\x1a\n", "2:1: found the byte 0x1a: the file is not text"),
        (b"\xff\xfea\0b", "1:2: invalid UTF-16LE: the file is damaged or cut off"),
        (
            b"\xc3\xa9 \xe9",
            "1:3: invalid UTF-8 among valid UTF-8: the file mixes encodings or is cut off",
        ),
    ];
    for (bytes, message) in cases {
        assert_eq!(decode(bytes.to_vec()).unwrap_err().to_string(), message);
    }
}

#[test]
fn references_resolve_as_in_rfc_3986() {
    let cases = [
        ("g:h", "g:h"),
        ("g", "http://a/b/c/g"),
        ("./g/", "http://a/b/c/g/"),
        ("/g", "http://a/g"),
        ("//g", "http://g"),
        ("?y", "http://a/b/c/d;p?y"),
        ("#s", "http://a/b/c/d;p?q#s"),
        ("", "http://a/b/c/d;p?q"),
        (".", "http://a/b/c/"),
        ("..", "http://a/b/"),
        ("../..", "http://a/"),
        ("../../../g", "http://a/g"),
        ("/./g", "http://a/g"),
        ("..g", "http://a/b/c/..g"),
        ("g/../h", "http://a/b/c/h"),
        ("g?y/../x", "http://a/b/c/g?y/../x"),
    ];
    for (reference, expected) in cases {
        assert_eq!(iri::resolve("http://a/b/c/d;p?q#f", reference), expected);
    }
    assert_eq!(iri::resolve("http://a", "g"), "http://a/g");
    assert_eq!(iri::resolve("file:///a/b", "c"), "file:///a/c");
}
