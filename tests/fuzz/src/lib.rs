//! What each fuzz target does with its bytes. No input may panic, hang or exhaust memory, and what
//! is read and then written has to read back.

use ketupa_dag::{AxiomId, Dag, Keep, Ontology};
use ketupa_owl::{Format, LoadError, Loaded, Loader};
use ketupa_syntax::Resolver;

const WRITTEN: [Format; 6] = [
    Format::Functional,
    Format::Manchester,
    Format::OwlXml,
    Format::RdfXml,
    Format::Turtle,
    Format::NTriples,
];

/// Imports are skipped, so that no input makes the fuzzer open a file.
fn load(text: &str, format: Format, keep: Keep) -> Result<Ontology, LoadError> {
    let loader = Loader::new().format(format).keep(keep).skip_imports().ignore_unsupported();
    loader.load_text("/fuzz", text).map(Loaded::into_ontology)
}

fn document(bytes: &[u8], format: Format) {
    let Ok(text) = ketupa_syntax::decode(bytes.to_vec()) else { return };
    // Readers skip annotations by a path of its own.
    _ = load(&text, format, Keep::Logic);
    let Ok(ontology) = load(&text, format, Keep::Everything) else { return };
    let axioms: Vec<AxiomId> = ontology.axioms().map(|entry| entry.0).collect();
    // One format for each input keeps the fuzzer fast.
    let target = WRITTEN[bytes.len() % WRITTEN.len()];
    let mut written = Vec::new();
    if ketupa_owl::write(&mut written, &ontology, &axioms, target).is_err() {
        return;
    }
    let written = String::from_utf8(written).expect("writers give UTF-8");
    let again = load(&written, target, Keep::Everything)
        .unwrap_or_else(|error| panic!("{target} does not read back: {error}\n{written}"));
    if matches!(target, Format::Functional | Format::OwlXml) {
        assert_eq!(again.axiom_count(), axioms.len(), "{written}");
    }
}

/// OWL functional syntax.
pub fn functional(bytes: &[u8]) {
    document(bytes, Format::Functional);
}

/// Manchester syntax.
pub fn manchester(bytes: &[u8]) {
    document(bytes, Format::Manchester);
}

/// OWL/XML.
pub fn owl_xml(bytes: &[u8]) {
    document(bytes, Format::OwlXml);
}

/// RDF/XML.
pub fn rdf_xml(bytes: &[u8]) {
    document(bytes, Format::RdfXml);
}

/// Turtle and N-Triples.
pub fn turtle(bytes: &[u8]) {
    document(bytes, Format::Turtle);
}

/// OBO.
pub fn obo(bytes: &[u8]) {
    document(bytes, Format::Obo);
}

/// KRSS, as a document and as one concept.
pub fn krss(bytes: &[u8]) {
    document(bytes, Format::Krss);
    _ = ketupa_syntax::krss::read_concept(&String::from_utf8_lossy(bytes), &mut Dag::new());
}

/// Modal formulas and LWB suites.
pub fn modal(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    if let Ok(document) = ketupa_syntax::modal::Document::split(&text) {
        document.entries().iter().for_each(|entry| _ = entry.parse(&mut Dag::new()));
    }
}

/// The AXIOM, CLASS and name arguments of the command line.
pub fn query(bytes: &[u8]) {
    const KNOWN: &str = r#"Prefix(:=<http://x/>) Ontology(SubClassOf(:A ObjectHasValue(:r :i))
        DataPropertyDomain(:d :B) SubClassOf(<http://y/B> <http://purl.obolibrary.org/obo/GO_1>)
        AnnotationAssertion(rdfs:label :A "a é"))"#;
    let mut ontology = load(KNOWN, Format::Functional, Keep::Labels).expect("well formed");
    let (resolver, text) = (Resolver::new(), String::from_utf8_lossy(bytes));
    _ = resolver.name(&ontology, &text);
    _ = resolver.class(&mut ontology, &text);
    if let Ok(axiom) = resolver.axiom(&mut ontology, &text) {
        ketupa_syntax::manchester::axiom(&ontology, &axiom);
    }
}

/// Text encodings, and telling the format.
pub fn decode(bytes: &[u8]) {
    if let Ok(text) = ketupa_syntax::decode(bytes.to_vec()) {
        assert!(!text.contains(['\r', '\0']));
        Format::detect(&text);
    }
}

/// SMT-LIB scripts, fed in two pieces as from a terminal. An error does not end a script.
pub fn smtlib(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (first, second) = text.split_at(text.floor_char_boundary(text.len() / 2));
    let mut script = ketupa_smtlib::Script::new();
    let drain = |script: &mut ketupa_smtlib::Script| {
        let ends = (0..=text.len()).any(|_| matches!(script.next_command(), Ok(None)));
        assert!(ends, "more commands than bytes");
    };
    script.feed(first);
    drain(&mut script);
    script.feed(second);
    script.close();
    drain(&mut script);
}

/// Alloy models, as far as their types. Only the built-in modules can be opened.
pub fn alloy(bytes: &[u8]) {
    _ = ketupa_alloy::Model::parse(&String::from_utf8_lossy(bytes));
}
