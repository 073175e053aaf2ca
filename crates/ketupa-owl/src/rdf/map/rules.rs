//! SWRL rules.

use ketupa_dag::{Axiom, Rule, RuleAtom, RuleTerm};

use super::{Mapped, Mapper, Term, Word};

impl Mapper<'_> {
    pub(super) fn rule(&mut self, node: Term) -> Mapped<Axiom> {
        let mut atoms = |verb| match self.optional(node, verb)? {
            Some(list) => self.list(list, Self::atom).map(Vec::from),
            None => Ok(Vec::new()),
        };
        Ok(Axiom::Rule(Box::new(Rule::new(atoms(Word::Body)?, atoms(Word::Head)?))))
    }

    fn atom(&mut self, node: Term) -> Mapped<RuleAtom> {
        let graph = self.graph;
        let types = graph.about(node).filter(|(_, triple)| graph.verb(triple) == Word::Type);
        let class =
            types.map(|(_, triple)| graph.word(triple.object)).find(|class| class.is_atom());
        let Some(class) = class else { return self.expected("an atom of a rule", node) };
        if class == Word::BuiltinAtom {
            let arguments = self.required(node, Word::Arguments)?;
            return Ok(RuleAtom::BuiltIn(
                self.part(node, Word::Builtin, Self::name)?,
                self.list(arguments, Self::argument)?,
            ));
        }
        let first = self.part(node, Word::Argument1, Self::argument)?;
        let second = |mapper: &mut Self| mapper.part(node, Word::Argument2, Self::argument);
        Ok(match class {
            Word::ClassAtom => {
                RuleAtom::Class(self.part(node, Word::ClassPredicate, Self::class)?, first)
            }
            Word::DataRangeAtom => {
                RuleAtom::DataRange(self.part(node, Word::AtomDataRange, Self::range)?, first)
            }
            Word::IndividualPropertyAtom => RuleAtom::Role(
                self.part(node, Word::PropertyPredicate, Self::role)?,
                first,
                second(self)?,
            ),
            Word::DatavaluedPropertyAtom => RuleAtom::DataProperty(
                self.part(node, Word::PropertyPredicate, Self::name)?,
                first,
                second(self)?,
            ),
            Word::SameIndividualAtom => RuleAtom::Same(first, second(self)?),
            _ => RuleAtom::Different(first, second(self)?),
        })
    }

    fn argument(&mut self, term: Term) -> Mapped<RuleTerm> {
        match term {
            Term::Iri(name) if self.kinds.is_variable(term) => Ok(RuleTerm::Variable(name)),
            Term::Literal(_) => self.literal(term).map(RuleTerm::Literal),
            _ => self.individual(term).map(RuleTerm::Individual),
        }
    }
}
