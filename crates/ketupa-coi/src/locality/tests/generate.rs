//! Small random ontologies.

use ketupa_dag::{
    Axiom, Bound, Characteristic, Concept, ConceptId, DataRange, DataRangeId, Individual, Literal,
    LiteralId, NameId, Ontology, Place, Role, Rule, RuleAtom, RuleTerm, vocabulary,
};

pub(super) struct Generator {
    state: u64,
    ontology: Ontology,
    names: Vec<NameId>,
}

impl Generator {
    pub(super) fn new(seed: u64) -> Self {
        let mut ontology = Ontology::default();
        let names = (0..26).map(|at| ontology.dag_mut().name(&format!("n{at}"))).collect();
        Self { state: seed, ontology, names }
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % bound
    }

    pub(super) fn signature(&mut self) -> Vec<NameId> {
        (0..self.below(6)).map(|_| self.name(0..24)).collect()
    }

    pub(super) fn ontology(&mut self) -> Ontology {
        let place = Place::new(self.ontology.add_file("generated"), 0);
        for _ in 0..2 + self.below(10) {
            let axiom = self.axiom();
            self.ontology.add(axiom, place);
        }
        self.ontology.clone()
    }

    fn name(&mut self, among: std::ops::Range<usize>) -> NameId {
        let at = among.start + self.below(among.len());
        self.names[at]
    }

    fn some<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Box<[T]> {
        (0..1 + self.below(3)).map(|_| item(self)).collect()
    }

    fn role(&mut self) -> Role {
        match self.below(12) {
            0 => Role::named(vocabulary::TOP_ROLE),
            1 => Role::named(vocabulary::BOTTOM_ROLE),
            2 | 3 => Role::named(self.name(14..20)).inverse(),
            _ => Role::named(self.name(14..20)),
        }
    }

    fn data(&mut self) -> NameId {
        match self.below(10) {
            0 => vocabulary::TOP_DATA_PROPERTY,
            1 => vocabulary::BOTTOM_DATA_PROPERTY,
            _ => self.name(20..24),
        }
    }

    fn individual(&mut self) -> Individual {
        Individual::Named(self.name(24..26))
    }

    fn literal(&mut self) -> LiteralId {
        self.ontology.dag_mut().literal(Literal::string("x"))
    }

    fn range(&mut self) -> DataRangeId {
        let datatype = [vocabulary::LITERAL, vocabulary::STRING][self.below(2)];
        self.ontology.dag_mut().data_range(DataRange::Datatype(datatype))
    }

    fn class(&mut self) -> ConceptId {
        let (bound, count) =
            ([Bound::Min, Bound::Max, Bound::Exact][self.below(3)], self.below(3) as u64);
        let concept = match self.below(32) {
            0 => Concept::Top,
            1 => Concept::Bottom,
            2 => Concept::Not(self.class()),
            3 | 4 => Concept::And(self.some(Self::class)),
            5 => Concept::Or(self.some(Self::class)),
            6 => Concept::OneOf(self.some(Self::individual)),
            7 | 8 => Concept::Some(self.role(), self.class()),
            9 => Concept::All(self.role(), self.class()),
            10 => Concept::HasValue(self.role(), self.individual()),
            11 => Concept::HasSelf(self.role()),
            12 | 13 => Concept::Cardinality(bound, count, self.role(), self.class()),
            14 => Concept::DataSome(self.data(), self.range()),
            15 => Concept::DataAll(self.data(), self.range()),
            16 => Concept::DataHasValue(self.data(), self.literal()),
            17 => Concept::DataCardinality(bound, count, self.data(), self.range()),
            _ => Concept::Class(self.name(0..14)),
        };
        self.ontology.dag_mut().concept(concept)
    }

    fn axiom(&mut self) -> Axiom {
        match self.below(40) {
            0 | 1 => Axiom::EquivalentClasses(self.some(Self::class)),
            2 | 3 => Axiom::DisjointClasses(self.some(Self::class)),
            4 => Axiom::DisjointUnion(self.class(), self.some(Self::class)),
            5 => Axiom::SubRoleOf(self.role(), self.role()),
            6 => Axiom::SubChainOf(self.some(Self::role), self.role()),
            7 => Axiom::EquivalentRoles(self.some(Self::role)),
            8 => Axiom::DisjointRoles(self.some(Self::role)),
            9 => Axiom::InverseRoles(self.role(), self.role()),
            10 => Axiom::RoleDomain(self.role(), self.class()),
            11 => Axiom::RoleRange(self.role(), self.class()),
            12 | 13 => Axiom::RoleIs(Characteristic::ALL[self.below(7)], self.role()),
            14 => Axiom::SubDataPropertyOf(self.data(), self.data()),
            15 => Axiom::EquivalentDataProperties(self.some(Self::data)),
            16 => Axiom::DisjointDataProperties(self.some(Self::data)),
            17 => Axiom::DataPropertyDomain(self.data(), self.class()),
            18 => Axiom::DataPropertyRange(self.data(), self.range()),
            19 => Axiom::FunctionalDataProperty(self.data()),
            20 => Axiom::DatatypeDefinition(self.name(24..26), self.range()),
            21 => Axiom::HasKey(self.class(), self.some(Self::role), self.some(Self::data)),
            22 => Axiom::SameIndividual(self.some(Self::individual)),
            23 => Axiom::DifferentIndividuals(self.some(Self::individual)),
            24 => Axiom::ClassAssertion(self.class(), self.individual()),
            25 => Axiom::RoleAssertion(self.role(), self.individual(), self.individual()),
            26 => Axiom::NegativeRoleAssertion(self.role(), self.individual(), self.individual()),
            27 => Axiom::DataAssertion(self.data(), self.individual(), self.literal()),
            28 => Axiom::NegativeDataAssertion(self.data(), self.individual(), self.literal()),
            29 => {
                let mut atom =
                    || vec![RuleAtom::Class(self.class(), RuleTerm::Variable(self.names[24]))];
                Axiom::Rule(Box::new(Rule::new(atom(), atom())))
            }
            _ => Axiom::SubClassOf(self.class(), self.class()),
        }
    }
}
