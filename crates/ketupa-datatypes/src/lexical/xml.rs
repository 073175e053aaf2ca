//! Exclusive canonical XML with comments, which decides whether two XML literals are one.
//!
//! OWL admits only the canonical form. RDF parsers hand over what the file has, so any
//! well-formed content is accepted and put into that form.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::is_space;

/// For each prefix, its namespaces from the outermost element inwards.
#[derive(Default)]
struct Bindings<'a>(HashMap<&'a str, Vec<String>>);

impl<'a> Bindings<'a> {
    fn get(&self, prefix: &str) -> Option<&str> {
        let implicit = match prefix {
            "" => Some(""),
            "xml" => Some("http://www.w3.org/XML/1998/namespace"),
            _ => None,
        };
        self.0.get(prefix).and_then(|all| all.last()).map(String::as_str).or(implicit)
    }

    fn bind(&mut self, prefix: &'a str, namespace: String) {
        self.0.entry(prefix).or_default().push(namespace);
    }

    fn unbind(&mut self, prefixes: &[&str]) {
        for &prefix in prefixes {
            self.0.get_mut(prefix).and_then(Vec::pop);
        }
    }
}

/// An open element, with the prefixes that it binds in the input and in the output.
struct Element<'a> {
    name: &'a str,
    declared: Vec<&'a str>,
    rendered: Vec<&'a str>,
}

#[derive(Default)]
struct Canonicaliser<'a> {
    rest: &'a str,
    out: String,
    open: Vec<Element<'a>>,
    declared: Bindings<'a>,
    rendered: Bindings<'a>,
}

pub(super) fn canonical(text: &str) -> Option<String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut it = Canonicaliser { rest: &text, ..Canonicaliser::default() };
    while !it.rest.is_empty() {
        it.node()?;
    }
    it.open.is_empty().then_some(it.out)
}

impl<'a> Canonicaliser<'a> {
    fn eat(&mut self, mark: &str) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn until(&mut self, mark: &str) -> Option<&'a str> {
        let before;
        (before, self.rest) = self.rest.split_once(mark)?;
        Some(before)
    }

    /// A name and the white space after it.
    fn name(&mut self) -> Option<&'a str> {
        let end = self.rest.find(|c| is_space(c) || "<>/=&\"'".contains(c))?;
        let (name, rest) = self.rest.split_at(end);
        self.rest = rest.trim_start_matches(is_space);
        (!name.is_empty()).then_some(name)
    }

    fn node(&mut self) -> Option<()> {
        if self.eat("<!--") {
            let comment = self.until("-->")?;
            self.out.extend(["<!--", comment, "-->"]);
        } else if self.eat("<![CDATA[") {
            let text = self.until("]]>")?;
            escape(&mut self.out, text, "&<>\r");
        } else if self.eat("<?") {
            let whole = self.until("?>")?;
            let (target, data) = whole.split_once(is_space).unwrap_or((whole, ""));
            let data = data.trim_start_matches(is_space);
            self.out.extend(["<?", target, if data.is_empty() { "" } else { " " }, data, "?>"]);
        } else if self.eat("</") {
            let name = self.name()?;
            (self.eat(">") && self.close()? == name).then_some(())?;
        } else if self.eat("<") {
            self.start_tag()?;
        } else {
            let text;
            (text, self.rest) = self.rest.split_at(self.rest.find('<').unwrap_or(self.rest.len()));
            escape(&mut self.out, &expand_references(text)?, "&<>\r");
        }
        Some(())
    }

    fn start_tag(&mut self) -> Option<()> {
        let mut element =
            Element { name: self.name()?, declared: Vec::new(), rendered: Vec::new() };
        let mut attributes = Vec::new();
        while !self.rest.starts_with(['/', '>']) {
            let (name, value) = self.attribute()?;
            match name.strip_prefix("xmlns:").or((name == "xmlns").then_some("")) {
                Some(prefix) => {
                    self.declared.bind(prefix, value);
                    element.declared.push(prefix);
                }
                None => attributes.push((name, value)),
            }
        }
        let mut used = BTreeSet::from([element.name.split_once(':').map_or("", |name| name.0)]);
        let mut sorted = BTreeMap::new();
        for (name, value) in &attributes {
            let key = match name.split_once(':') {
                Some((prefix, local)) => {
                    used.insert(prefix);
                    (self.declared.get(prefix)?, local)
                }
                None => ("", *name),
            };
            sorted.insert(key, (name, value)).is_none().then_some(())?;
        }
        self.out.extend(["<", element.name]);
        for prefix in used {
            let namespace = self.declared.get(prefix)?;
            if self.rendered.get(prefix) != Some(namespace) {
                let name = ["xmlns", if prefix.is_empty() { "" } else { ":" }, prefix].concat();
                push_attribute(&mut self.out, &name, namespace);
                self.rendered.bind(prefix, namespace.to_owned());
                element.rendered.push(prefix);
            }
        }
        sorted.values().for_each(|(name, value)| push_attribute(&mut self.out, name, value));
        self.out.push('>');
        self.open.push(element);
        if self.eat("/>") { self.close().map(drop) } else { self.eat(">").then_some(()) }
    }

    fn attribute(&mut self) -> Option<(&'a str, String)> {
        let name = self.name()?;
        self.rest = self.rest.strip_prefix('=')?.trim_start_matches(is_space);
        let quote = ["\"", "'"].into_iter().find(|quote| self.eat(quote))?;
        let value = self.until(quote).filter(|value| !value.contains('<'))?;
        self.rest = self.rest.trim_start_matches(is_space);
        Some((name, expand_references(&value.replace(is_space, " "))?))
    }

    fn close(&mut self) -> Option<&'a str> {
        let element = self.open.pop()?;
        self.declared.unbind(&element.declared);
        self.rendered.unbind(&element.rendered);
        self.out.extend(["</", element.name, ">"]);
        Some(element.name)
    }
}

fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    escape(out, value, "&<\"\t\n\r");
    out.push('"');
}

fn escape(out: &mut String, text: &str, special: &str) {
    for character in text.chars() {
        if special.contains(character) {
            out.push_str(&format!("&#{};", u32::from(character)));
        } else {
            out.push(character);
        }
    }
}

fn expand_references(text: &str) -> Option<String> {
    let mut pieces = text.split('&');
    let mut expanded = pieces.next()?.to_owned();
    for piece in pieces {
        let (reference, rest) = piece.split_once(';')?;
        expanded.push(match reference {
            "amp" => '&',
            "lt" => '<',
            "gt" => '>',
            "quot" => '"',
            "apos" => '\'',
            _ => {
                let number = reference.strip_prefix('#')?;
                let (digits, radix) =
                    number.strip_prefix('x').map_or((number, 10), |hex| (hex, 16));
                char::from_u32(u32::from_str_radix(digits, radix).ok()?)?
            }
        });
        expanded.push_str(rest);
    }
    Some(expanded)
}
