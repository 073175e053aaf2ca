//! JSON Lines: one for each set, then a closing one.

use std::io::{self, Write};

use hashbrown::HashMap;
use ketupa::{Axiom, AxiomId, Ontology};
use ketupa_syntax::functional;
use serde_json::json;

use super::answer::{Ending, Printer, Sought};

pub struct Json<'a> {
    ontology: &'a Ontology,
    query: String,
    /// How the line of each set starts.
    opening: String,
    /// Thousands of sets share a few hundred axioms, so each is spelled once.
    spelled: HashMap<AxiomId, String>,
}

impl<'a> Json<'a> {
    pub fn new(ontology: &'a Ontology, query: &Axiom, sought: Sought) -> Self {
        let query = functional::axiom(ontology.dag(), query);
        let opening = format!("{{\"query\":{},\"{}\":[", json!(query), sought.noun());
        Self { ontology, query, opening, spelled: HashMap::new() }
    }
}

impl Printer for Json<'_> {
    fn set(&mut self, _: usize, axioms: &[AxiomId], out: &mut dyn Write) -> io::Result<()> {
        let ontology = self.ontology;
        out.write_all(self.opening.as_bytes())?;
        for (at, &axiom) in axioms.iter().enumerate() {
            let spelled = self.spelled.entry(axiom).or_insert_with(|| {
                let (place, text) =
                    (ontology.place(axiom), functional::axiom(ontology.dag(), &ontology[axiom]));
                let file = &ontology.file(place.file()).name;
                format!(",{}", json!({ "axiom": text, "file": file, "line": place.line() }))
            });
            out.write_all(&spelled.as_bytes()[usize::from(at == 0)..])?;
        }
        out.write_all(b"]}\n")
    }

    fn end(&mut self, ending: &Ending, out: &mut dyn Write) -> io::Result<()> {
        let Ending { entailed, count, complete, cut_short } = ending;
        let mut line = json!({ "query": self.query, "entailed": entailed, "count": count, "complete": complete });
        if let Some(reason) = cut_short {
            line["reason"] = json!(reason.to_string());
        }
        writeln!(out, "{line}")
    }
}
