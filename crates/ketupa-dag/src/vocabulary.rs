//! Namespaces, and the names that every [`Dag`](crate::Dag) holds from the start.

use crate::NameId;

/// The OWL namespace.
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
/// The RDF namespace.
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// The RDF Schema namespace.
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
/// The XML Schema namespace.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
/// The namespace of OBO identifiers.
pub const OBO: &str = "http://purl.obolibrary.org/obo/";

/// `owl:Thing`.
pub const THING: NameId = NameId::new(0);
/// `owl:Nothing`.
pub const NOTHING: NameId = NameId::new(1);
/// `owl:topObjectProperty`.
pub const TOP_ROLE: NameId = NameId::new(2);
/// `owl:bottomObjectProperty`.
pub const BOTTOM_ROLE: NameId = NameId::new(3);
/// `owl:topDataProperty`.
pub const TOP_DATA_PROPERTY: NameId = NameId::new(4);
/// `owl:bottomDataProperty`.
pub const BOTTOM_DATA_PROPERTY: NameId = NameId::new(5);
/// `rdfs:Literal`.
pub const LITERAL: NameId = NameId::new(6);
/// `rdfs:label`.
pub const LABEL: NameId = NameId::new(7);
/// `xsd:string`.
pub const STRING: NameId = NameId::new(8);
/// `rdf:PlainLiteral`, the datatype of literals with a language tag.
pub const PLAIN_LITERAL: NameId = NameId::new(9);

/// The names above, in the order of their ids.
pub(crate) const BUILT_IN: [(&str, &str); 10] = [
    (OWL, "Thing"),
    (OWL, "Nothing"),
    (OWL, "topObjectProperty"),
    (OWL, "bottomObjectProperty"),
    (OWL, "topDataProperty"),
    (OWL, "bottomDataProperty"),
    (RDFS, "Literal"),
    (RDFS, "label"),
    (XSD, "string"),
    (RDF, "PlainLiteral"),
];
