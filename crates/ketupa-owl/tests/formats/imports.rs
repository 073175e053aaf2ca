//! Finding imports, and what their declarations mean for RDF.

use tempfile::TempDir;

use super::*;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

const BASE: &str = "Prefix(:=<http://example.org/>) Ontology(:base Import(:root)
    Declaration(DataProperty(:d)) SubClassOf(:A :B) ClassAssertion(:A _:x))";

fn root() -> String {
    turtle(
        ":root a owl:Ontology ;\nowl:imports :base .\n:d a owl:FunctionalProperty . :A rdfs:subClassOf :B . _:x a :A .",
    )
}

#[track_caller]
fn assert_merged(loader: &Loader, folder: &TempDir, import: &str) {
    let loaded = loader.load(&folder.path().join("root.ttl")).unwrap();
    assert_eq!(loaded.warnings(), [""; 0]);
    let ontology = loaded.ontology();
    assert_eq!(logic(ontology)[..2], ["FunctionalDataProperty(d)", "SubClassOf(A B)"]);
    // What both state belongs to the root, and the two `_:x` are different individuals.
    let files: Vec<_> =
        ontology.logical_axioms().map(|(id, _)| ontology.place(id).file().index()).collect();
    assert_eq!(files, [0, 0, 0, 1]);
    assert_eq!(std::path::Path::new(&ontology.files()[1].name), folder.path().join(import));
    assert_eq!(ontology.files()[1].imports.len(), 1);
}

#[test]
fn a_sibling_is_found_by_its_name_or_its_iri() {
    for name in ["base.ofn", "renamed.owl"] {
        assert_merged(&Loader::new(), &folder(&[("root.ttl", &root()), (name, BASE)]), name);
    }
    let decoy = "Ontology(<urn:decoy>)";
    let both = folder(&[("root.ttl", &root()), ("base.owl", decoy), ("real.owl", BASE)]);
    assert_merged(&Loader::new(), &both, "real.owl");
    let only = folder(&[("root.ttl", &root()), ("base.owl", decoy)]);
    assert!(
        Loader::new().load(&only.path().join("root.ttl")).unwrap().warnings()[0]
            .contains("name alone")
    );
}

#[test]
fn catalogs_map_imports() {
    let catalog = |entry| {
        format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entry}</catalog>")
    };
    let exact = catalog(
        "<group xml:base='my%20lib/'><uri name='http://example.org/base' uri='base'/></group>",
    );
    let rewrite =
        catalog("<rewriteURI uriStartString='http://example.org/' rewritePrefix='my lib/'/>");
    let chained =
        catalog("<nextCatalog catalog='catalog-v001.xml'/><nextCatalog catalog='other.xml'/>");
    for (beside, other) in [(&exact, &exact), (&rewrite, &exact), (&chained, &exact)] {
        let files = [
            ("root.ttl", &*root()),
            ("my lib/base", BASE),
            ("catalog-v001.xml", beside),
            ("other.xml", other),
        ];
        assert_merged(&Loader::new(), &folder(&files), "my lib/base");
    }
    let given = folder(&[("root.ttl", &root()), ("my lib/base", BASE), ("given.xml", &exact)]);
    assert_merged(&Loader::new().catalog(given.path().join("given.xml")), &given, "my lib/base");
}

#[test]
fn a_missing_import_is_an_error_unless_ignored() {
    let folder = folder(&[("root.ttl", &root())]);
    let path = folder.path().join("root.ttl");
    let error = Loader::new().load(&path).unwrap_err();
    assert_eq!((error.file(), error.line()), (path.to_str().unwrap(), Some(3)));
    assert!(error.cause().contains("<http://example.org/base>"));
    assert_eq!(Loader::new().ignore_missing_imports().load(&path).unwrap().warnings().len(), 1);
}

#[test]
fn a_fault_in_an_import_names_that_file() {
    let folder =
        folder(&[("a.obo", "import: b.obo\nontology: a\n"), ("b.obo", "[Term]\nid: B:1\noops\n")]);
    let error = Loader::new().load(&folder.path().join("a.obo")).unwrap_err();
    assert!(error.file().ends_with("b.obo") && error.line() == Some(3), "{error}");
}
