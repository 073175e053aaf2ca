//! A proof as every layout shows it.

use hashbrown::HashSet;
use ketupa::proof::{Proof, Rule, Step, Unproved, outline};
use ketupa::{Axiom, AxiomId, Ontology};

/// One step.
pub struct Line<'a> {
    /// Where the expressions of the conclusion are held.
    pub terms: &'a Ontology,
    pub conclusion: &'a Axiom,
    pub rule: &'static str,
    /// Positions of earlier lines, from 0.
    pub premises: &'a [usize],
    pub source: Option<AxiomId>,
}

impl Line<'_> {
    /// `subclass: 1, 4`, with steps counted from 1.
    pub fn reason(&self) -> String {
        let mut text = self.rule.to_owned();
        for (at, premise) in self.premises.iter().enumerate() {
            text += if at == 0 { ": " } else { ", " };
            text += &(premise + 1).to_string();
        }
        text
    }
}

/// The outline of a proof, or else one step from a whole justification to its query.
pub struct Steps<'a> {
    ontology: &'a Ontology,
    query: &'a Axiom,
    justification: &'a [AxiomId],
    proof: Result<Proof, Unproved>,
    steps: Vec<Step>,
}

impl<'a> Steps<'a> {
    pub fn new(
        ontology: &'a Ontology,
        query: &'a Axiom,
        justification: &'a [AxiomId],
        proof: Result<Proof, Unproved>,
    ) -> Self {
        let stated = |&id: &AxiomId| Step::new(ontology[id].clone(), Rule::Stated(id), Vec::new());
        let steps = proof.as_ref().map(outline).unwrap_or_else(|_| {
            let all =
                Step::new(query.clone(), Rule::Definition, (0..justification.len()).collect());
            justification.iter().map(stated).chain([all]).collect()
        });
        Self { ontology, query, justification, proof, steps }
    }

    /// A sentence that says why there is only one step, if that is so.
    pub fn apology(&self) -> Option<String> {
        let reason = self.proof.as_ref().err()?;
        Some(format!("This justification has no step-by-step proof: {reason}."))
    }

    /// Stated axioms and the query are shown as the user wrote them.
    pub fn lines(&self) -> Vec<Line<'_>> {
        let blamed: HashSet<&AxiomId> = self.justification.iter().collect();
        let mut lines = Vec::with_capacity(self.steps.len());
        for (step, number) in self.steps.iter().zip(1..) {
            let mut line = Line {
                terms: self.ontology,
                conclusion: self.query,
                rule: step.rule().name(),
                premises: step.premises(),
                source: None,
            };
            match (step.rule(), &self.proof) {
                (Rule::Stated(axiom), _) => {
                    (line.conclusion, line.source) = (&self.ontology[axiom], Some(axiom));
                    if !blamed.contains(&axiom) {
                        line.rule = "trusted";
                    }
                }
                (_, Err(_)) => line.rule = "entailment",
                (_, Ok(proof)) if number < self.steps.len() => {
                    (line.terms, line.conclusion) = (proof.terms(), step.conclusion());
                }
                _ => {}
            }
            lines.push(line);
        }
        lines
    }
}
