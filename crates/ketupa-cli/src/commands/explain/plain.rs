//! Text for people: each axiom with its labels, after its file and line.

use std::io::{self, Write};

use hashbrown::HashMap;
use ketupa::{Axiom, AxiomId, Ontology};
use ketupa_syntax::manchester;

use super::answer::{Ending, Printer, Sought};
use crate::text::{counted, place};

pub struct Plain<'a> {
    ontology: &'a Ontology,
    query: String,
    sought: Sought,
    /// The place and the text of each axiom so far.
    spelled: HashMap<AxiomId, (String, String)>,
}

impl<'a> Plain<'a> {
    pub fn new(ontology: &'a Ontology, query: &Axiom, sought: Sought) -> Self {
        Self {
            ontology,
            query: manchester::axiom(ontology, query),
            sought,
            spelled: HashMap::new(),
        }
    }
}

impl Printer for Plain<'_> {
    fn set(&mut self, number: usize, axioms: &[AxiomId], out: &mut dyn Write) -> io::Result<()> {
        if number == 1 {
            writeln!(out, "{}", self.query)?;
        }
        let heading = if self.sought == Sought::Repairs { "Repair" } else { "Justification" };
        writeln!(out, "\n{heading} {number} ({})", counted(axioms.len(), "axiom"))?;
        if axioms.is_empty() {
            writeln!(out, "  It holds by logic, or by trusted axioms alone.")?;
        }
        let (ontology, mut width) = (self.ontology, 0);
        for &axiom in axioms {
            let spell = || (place(ontology, axiom), manchester::axiom(ontology, &ontology[axiom]));
            width = width.max(self.spelled.entry(axiom).or_insert_with(spell).0.chars().count());
        }
        axioms
            .iter()
            .map(|axiom| &self.spelled[axiom])
            .try_for_each(|(place, text)| writeln!(out, "  {place:width$}  {text}"))
    }

    fn end(&mut self, ending: &Ending, out: &mut dyn Write) -> io::Result<()> {
        if ending.count == 0 {
            writeln!(out, "{}", self.query)?;
        }
        let found = counted(ending.count, self.sought.noun());
        let summary = match ending {
            Ending { entailed: None, cut_short: Some(reason), .. } => format!("unknown: {reason}"),
            Ending { entailed: Some(false), .. } => "not entailed".to_owned(),
            Ending { cut_short: Some(reason), .. } => format!("{found}; incomplete: {reason}"),
            Ending { count: 0, .. } => {
                "no repair: it holds by logic, or by trusted axioms alone".to_owned()
            }
            Ending { complete: true, .. } => format!("{found}; there are no others"),
            _ => format!("{found}; there may be more, which --all lists"),
        };
        writeln!(out, "\n{summary}\n")
    }
}
