//! JSON Lines: one for each set, then a closing one.

use std::io::{self, Write};

use hashbrown::HashMap;
use ketupa::{Axiom, AxiomId};
use ketupa_syntax::functional;
use serde_json::{Value, json};

use super::answer::{Ending, Found, Job, Printer};
use super::steps::{Line, Steps};

pub struct Json<'a> {
    job: Job<'a>,
    query: String,
    /// How the line of each set starts.
    opening: String,
    /// Thousands of sets share a few hundred axioms, so each is spelled once.
    spelled: HashMap<AxiomId, String>,
}

impl<'a> Json<'a> {
    pub fn new(job: Job<'a>, query: &Axiom) -> Self {
        let query = functional::axiom(job.ontology().dag(), query);
        let opening = format!("{{\"query\":{},\"{}\":[", json!(query), job.sought.noun());
        Self { job, query, opening, spelled: HashMap::new() }
    }

    fn proof(&self, steps: &Steps<'_>) -> Value {
        let ontology = self.job.ontology();
        let step = |line: &Line<'_>| {
            let conclusion = functional::axiom(line.terms.dag(), line.conclusion);
            let mut step =
                json!({ "conclusion": conclusion, "rule": line.rule, "premises": line.premises });
            if let Some(place) = line.source.map(|axiom| ontology.place(axiom)) {
                step["file"] = json!(ontology.file(place.file()).name);
                step["line"] = json!(place.line());
            }
            step
        };
        let is_stepwise = steps.apology().is_none();
        let mut proof = json!({ "stepwise": is_stepwise });
        if self.job.verifies {
            proof["verified"] = is_stepwise.into();
        }
        proof["steps"] = steps.lines().iter().map(step).collect();
        proof
    }
}

impl Printer for Json<'_> {
    fn set(&mut self, found: &Found<'_>, out: &mut dyn Write) -> io::Result<()> {
        let ontology = self.job.ontology();
        out.write_all(self.opening.as_bytes())?;
        for (at, &axiom) in found.axioms.iter().enumerate() {
            let spelled = self.spelled.entry(axiom).or_insert_with(|| {
                let (place, text) =
                    (ontology.place(axiom), functional::axiom(ontology.dag(), &ontology[axiom]));
                let file = &ontology.file(place.file()).name;
                format!(",{}", json!({ "axiom": text, "file": file, "line": place.line() }))
            });
            out.write_all(&spelled.as_bytes()[usize::from(at == 0)..])?;
        }
        match found.steps {
            Some(steps) => writeln!(out, "],\"proof\":{}}}", self.proof(steps)),
            None => out.write_all(b"]}\n"),
        }
    }

    fn end(&mut self, ending: &Ending, out: &mut dyn Write) -> io::Result<()> {
        let Ending { entailed, count, complete, cut_short, .. } = ending;
        let mut line = json!({ "query": self.query, "entailed": entailed, "count": count, "complete": complete });
        if let Some(reason) = cut_short {
            line["reason"] = json!(reason);
        }
        writeln!(out, "{line}")
    }
}
