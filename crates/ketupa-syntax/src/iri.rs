//! IRI references, as in RFC 3986.

/// Whether a reference starts with a scheme, and so needs no base.
#[inline]
pub fn is_absolute(reference: &str) -> bool {
    scheme_end(reference).is_some()
}

#[inline]
fn scheme_end(reference: &str) -> Option<usize> {
    let bytes = reference.as_bytes();
    let in_scheme = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
    let end = bytes.iter().position(|byte| !in_scheme(byte))?;
    (bytes[end] == b':' && bytes[0].is_ascii_alphabetic()).then_some(end + 1)
}

/// The five components, each with its punctuation, and empty if absent.
struct Components<'a> {
    scheme: &'a str,
    authority: &'a str,
    path: &'a str,
    query: &'a str,
    fragment: &'a str,
}

impl<'a> Components<'a> {
    fn of(iri: &'a str) -> Self {
        let cut = |text: &'a str, mark| text.split_at(text.find(mark).unwrap_or(text.len()));
        let (rest, fragment) = cut(iri, '#');
        let (rest, query) = cut(rest, '?');
        let (scheme, rest) = rest.split_at(scheme_end(rest).unwrap_or(0));
        let authority_end = rest.strip_prefix("//").map_or(0, |host| 2 + cut(host, '/').0.len());
        let (authority, path) = rest.split_at(authority_end);
        Self { scheme, authority, path, query, fragment }
    }
}

/// Resolves a reference against a base. An absolute IRI is a name, and is returned as it is.
///
/// ```
/// assert_eq!(ketupa_syntax::iri::resolve("http://a/b/c", "../d#e"), "http://a/d#e");
/// ```
pub fn resolve(base: &str, reference: &str) -> String {
    if is_absolute(reference) {
        return reference.to_owned();
    }
    let (base, own) = (Components::of(base), Components::of(reference));
    let authority = if own.authority.is_empty() { base.authority } else { own.authority };
    let (path, query) = if !own.authority.is_empty() || own.path.starts_with('/') {
        (remove_dot_segments(own.path), own.query)
    } else if own.path.is_empty() {
        (base.path.to_owned(), if own.query.is_empty() { base.query } else { own.query })
    } else {
        let root = if base.authority.is_empty() { "" } else { "/" };
        let folder = base.path.rfind('/').map_or(root, |slash| &base.path[..=slash]);
        (remove_dot_segments(&[folder, own.path].concat()), own.query)
    };
    [base.scheme, authority, &path, query, own.fragment].concat()
}

fn remove_dot_segments(path: &str) -> String {
    let (root, rest) = path.split_at(usize::from(path.starts_with('/')));
    let mut kept = Vec::new();
    let mut segments = rest.split('/').peekable();
    while let Some(segment) = segments.next() {
        if segment == ".." {
            kept.pop();
        }
        if !matches!(segment, "." | "..") {
            kept.push(segment);
        } else if segments.peek().is_none() {
            kept.push("");
        }
    }
    [root, &kept.join("/")].concat()
}
