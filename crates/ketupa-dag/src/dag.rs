//! The store of names and expressions.

use std::ops::Index;

use crate::names::Names;
use crate::table::Table;
use crate::{Concept, ConceptId, DataRange, DataRangeId, Literal, LiteralId, NameId, vocabulary};

/// Interned names, class expressions, data ranges and literals. Index it with an id to read one.
///
/// Equal expressions get one id, whatever the order of their operands, and keep the order in which
/// they were first written. Nothing is simplified. An expression's operands have smaller ids than
/// itself, so a loop over [`Dag::concepts`] visits them bottom-up without recursion.
#[derive(Clone, Debug)]
pub struct Dag {
    names: Names,
    concepts: Table<Concept>,
    class_of_name: Vec<Option<ConceptId>>,
    ranges: Table<DataRange>,
    literals: Table<Literal>,
}

impl Default for Dag {
    fn default() -> Self {
        Self::new()
    }
}

impl Dag {
    /// A store that holds only the [`vocabulary`].
    pub fn new() -> Self {
        let mut dag = Self {
            names: Names::default(),
            concepts: Table::default(),
            class_of_name: vec![Some(ConceptId::TOP), Some(ConceptId::BOTTOM)],
            ranges: Table::default(),
            literals: Table::default(),
        };
        for (namespace, local) in vocabulary::BUILT_IN {
            dag.name(&format!("{namespace}{local}"));
        }
        dag.concept(Concept::Top);
        dag.concept(Concept::Bottom);
        dag.data_range(DataRange::Datatype(vocabulary::LITERAL));
        dag
    }

    /// Interns a name.
    #[inline]
    pub fn name(&mut self, name: &str) -> NameId {
        self.names.intern(name)
    }

    /// Looks a name up without interning it.
    pub fn find_name(&self, name: &str) -> Option<NameId> {
        self.names.find(name)
    }

    /// The number of names. Their ids are below it.
    pub fn name_count(&self) -> usize {
        self.names.len()
    }

    /// Interns the class with this name. `owl:Thing` and `owl:Nothing` give ⊤ and ⊥.
    #[inline]
    pub fn class(&mut self, name: NameId) -> ConceptId {
        if self.class_of_name.len() <= name.index() {
            self.class_of_name.resize(name.index() + 1, None);
        }
        *self.class_of_name[name.index()].get_or_insert_with(|| {
            ConceptId::new(self.concepts.push_unindexed(Concept::Class(name)))
        })
    }

    /// Interns a name and the class that it names.
    pub fn named_class(&mut self, name: &str) -> ConceptId {
        let name = self.name(name);
        self.class(name)
    }

    /// The class with this name, if it has been interned.
    pub fn find_class(&self, name: NameId) -> Option<ConceptId> {
        self.class_of_name.get(name.index()).copied().flatten()
    }

    /// The name of a named class, ⊤ and ⊥ included.
    pub fn class_name(&self, concept: ConceptId) -> Option<NameId> {
        match self[concept] {
            Concept::Top => Some(vocabulary::THING),
            Concept::Bottom => Some(vocabulary::NOTHING),
            Concept::Class(name) => Some(name),
            _ => None,
        }
    }

    /// Interns a class expression.
    pub fn concept(&mut self, concept: Concept) -> ConceptId {
        match concept {
            Concept::Class(name) => self.class(name),
            _ => ConceptId::new(self.concepts.intern(concept)),
        }
    }

    /// Looks a class expression up without interning it.
    pub fn find_concept(&self, concept: &Concept) -> Option<ConceptId> {
        match concept {
            Concept::Class(name) => self.find_class(*name),
            _ => self.concepts.find(concept).map(ConceptId::new),
        }
    }

    /// The number of class expressions. Their ids are below it.
    pub fn concept_count(&self) -> usize {
        self.concepts.values().len()
    }

    /// Every class expression, operands first.
    pub fn concepts(&self) -> impl DoubleEndedIterator<Item = (ConceptId, &Concept)> {
        self.concepts.values().iter().enumerate().map(|(at, node)| (ConceptId::new(at), node))
    }

    /// Interns a data range.
    pub fn data_range(&mut self, range: DataRange) -> DataRangeId {
        DataRangeId::new(self.ranges.intern(range))
    }

    /// The number of data ranges. Their ids are below it.
    pub fn data_range_count(&self) -> usize {
        self.ranges.values().len()
    }

    /// Interns a literal.
    pub fn literal(&mut self, literal: Literal) -> LiteralId {
        LiteralId::new(self.literals.intern(literal))
    }
}

impl Index<NameId> for Dag {
    type Output = str;

    #[inline]
    fn index(&self, id: NameId) -> &str {
        self.names.get(id)
    }
}

impl Index<ConceptId> for Dag {
    type Output = Concept;

    #[inline]
    fn index(&self, id: ConceptId) -> &Concept {
        &self.concepts.values()[id.index()]
    }
}

impl Index<DataRangeId> for Dag {
    type Output = DataRange;

    fn index(&self, id: DataRangeId) -> &DataRange {
        &self.ranges.values()[id.index()]
    }
}

impl Index<LiteralId> for Dag {
    type Output = Literal;

    fn index(&self, id: LiteralId) -> &Literal {
        &self.literals.values()[id.index()]
    }
}
