//! Small random ontologies over all of OWL 2 DL. Each draws its own subset of the constructs, so
//! that every combination gets some that are dense in it.

use fastrand::Rng;

pub const CLASSES: [&str; 4] = ["A", "B", "C", "D"];
pub const INDIVIDUALS: [&str; 3] = ["a", "b", "c"];

pub struct Generator {
    random: Rng,
    inverses: bool,
    nominals: bool,
    counting: bool,
    chains: bool,
    loops: bool,
    data: bool,
    assertions: bool,
    /// Ties the classes into cycles of number restrictions, where merging and infinite models arise.
    is_tangled: bool,
    /// Of `:r`, `:s` and `:f`, which are simple. `:t` and `:u` need not be.
    roles: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut chance = |percent| random.u8(..100) < percent;
        let [inverses, nominals, counting, chains, loops, data, assertions] =
            [70, 50, 75, 35, 25, 25, 60].map(&mut chance);
        let roles = random.usize(1..=3);
        Self {
            random,
            inverses,
            nominals,
            counting,
            chains,
            loops,
            data,
            assertions,
            is_tangled: seed % 2 == 1,
            roles,
        }
    }

    /// Keeps to SHQ without individuals.
    pub fn shq(seed: u64) -> Self {
        Self {
            inverses: false,
            nominals: false,
            loops: false,
            data: false,
            assertions: false,
            chains: false,
            ..Self::new(seed)
        }
    }

    fn pick(&mut self, names: &[&str]) -> String {
        format!(":{}", names[self.random.usize(..names.len())])
    }

    fn directed(&mut self, name: String) -> String {
        if self.inverses && self.random.u8(..3) == 0 {
            format!("ObjectInverseOf({name})")
        } else {
            name
        }
    }

    fn simple(&mut self) -> String {
        let name = self.pick(&["r", "s", "f"][..self.roles]);
        self.directed(name)
    }

    fn role(&mut self) -> String {
        match self.random.u8(..30) {
            0 if self.chains && self.nominals => "owl:topObjectProperty".to_owned(),
            1..=3 => self.directed(":t".to_owned()),
            4..=14 if self.chains => {
                let name = self.pick(&["t", "u"]);
                self.directed(name)
            }
            _ => self.simple(),
        }
    }

    fn individual(&mut self) -> String {
        self.pick(&INDIVIDUALS)
    }

    fn property(&mut self) -> String {
        self.pick(&["p", "q"])
    }

    fn value(&mut self) -> String {
        let values = ["\"1\"^^xsd:integer", "\"2\"^^xsd:integer", "\"true\"^^xsd:boolean"];
        values[self.random.usize(..3)].to_owned()
    }

    fn range(&mut self) -> String {
        match self.random.u8(..7) {
            0 => "xsd:boolean".to_owned(),
            1 => "xsd:integer".to_owned(),
            2 => "rdfs:Literal".to_owned(),
            3 => format!("DataOneOf({} {})", self.value(), self.value()),
            4 => format!("DataComplementOf({})", self.range()),
            5 => format!("DataUnionOf(xsd:boolean DataOneOf({}))", self.value()),
            _ => "DatatypeRestriction(xsd:integer xsd:minInclusive \"1\"^^xsd:integer \
                  xsd:maxInclusive \"3\"^^xsd:integer)"
                .to_owned(),
        }
    }

    fn cardinality(&mut self) -> (&'static str, u8) {
        let bounds = [
            ("Min", 2),
            ("Min", 2),
            ("Min", 3),
            ("Max", 1),
            ("Max", 1),
            ("Max", 1),
            ("Max", 2),
            ("Exact", 1),
            ("Exact", 2),
            ("Max", 0),
        ];
        bounds[self.random.usize(..bounds.len())]
    }

    fn concept(&mut self, depth: u8) -> String {
        let inner = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 12 } else { 34 }) {
            0 => "owl:Thing".to_owned(),
            1 | 2 if self.nominals => format!("ObjectOneOf({})", self.individual()),
            3 if self.loops => format!("ObjectHasSelf({})", self.simple()),
            4 | 5 => format!("ObjectComplementOf({})", self.pick(&CLASSES)),
            1..12 => self.pick(&CLASSES),
            12 => format!("ObjectComplementOf({})", self.concept(inner)),
            13..16 => {
                format!("ObjectIntersectionOf({} {})", self.concept(inner), self.concept(depth))
            }
            16 | 17 => format!("ObjectUnionOf({} {})", self.concept(inner), self.concept(inner)),
            18..22 => format!("ObjectAllValuesFrom({} {})", self.role(), self.concept(inner)),
            22..28 if self.counting => {
                let ((bound, count), role) = (self.cardinality(), self.simple());
                let filler = if self.random.u8(..3) == 0 {
                    "owl:Thing".to_owned()
                } else {
                    self.concept(inner)
                };
                format!("Object{bound}Cardinality({count} {role} {filler})")
            }
            28 if self.nominals => format!("ObjectHasValue({} {})", self.role(), self.individual()),
            29 | 30 if self.data => self.data_restriction(),
            _ => format!("ObjectSomeValuesFrom({} {})", self.role(), self.concept(inner)),
        }
    }

    fn data_restriction(&mut self) -> String {
        let ((bound, count), property) = (self.cardinality(), self.property());
        match self.random.u8(..5) {
            0 => format!("DataSomeValuesFrom({property} {})", self.range()),
            1 => format!("DataAllValuesFrom({property} {})", self.range()),
            2 => format!("DataHasValue({property} {})", self.value()),
            _ => format!("Data{bound}Cardinality({count} {property} {})", self.range()),
        }
    }

    fn role_axiom(&mut self) -> String {
        match self.random.u8(..16) {
            0 | 1 if self.counting => format!("FunctionalObjectProperty({})", self.simple()),
            2 if self.inverses => {
                format!("SymmetricObjectProperty({})", self.pick(&["r", "s", "t"]))
            }
            3 if self.loops => format!("ReflexiveObjectProperty({})", self.pick(&["r", "s", "t"])),
            4 if self.loops => format!("IrreflexiveObjectProperty({})", self.simple()),
            5 if self.loops => format!("AsymmetricObjectProperty({})", self.simple()),
            6 if self.loops => {
                format!("DisjointObjectProperties(:r {})", self.directed(":s".to_owned()))
            }
            7..11 if self.chains => {
                let (simple, other) = (self.simple(), self.simple());
                let chains = [
                    (":t", &*simple, ":t"),
                    (&simple, ":t", ":t"),
                    (&simple, &other, ":t"),
                    (":t", &simple, ":u"),
                    (":u", ":t", ":u"),
                ];
                let (first, second, sup) = chains[self.random.usize(..chains.len())];
                format!("SubObjectPropertyOf(ObjectPropertyChain({first} {second}) {sup})")
            }
            11 => "TransitiveObjectProperty(:t)".to_owned(),
            12 => format!("ObjectPropertyDomain({} {})", self.role(), self.concept(1)),
            13 => format!("ObjectPropertyRange({} {})", self.role(), self.concept(1)),
            _ => format!("SubObjectPropertyOf({} {})", self.simple(), self.role()),
        }
    }

    fn assertion(&mut self) -> String {
        let (one, other) = (self.individual(), self.individual());
        match self.random.u8(..16) {
            0 if one != other => format!("SameIndividual({one} {other})"),
            1 | 2 if one != other => format!("DifferentIndividuals({one} {other})"),
            3 => format!("NegativeObjectPropertyAssertion({} {one} {other})", self.role()),
            4 => format!("HasKey({} ({}) ())", self.concept(0), self.simple()),
            5..10 => format!("ObjectPropertyAssertion({} {one} {other})", self.role()),
            _ => format!("ClassAssertion({} {one})", self.concept(2)),
        }
    }

    fn data_axiom(&mut self) -> String {
        let (property, who) = (self.property(), self.individual());
        match self.random.u8(..12) {
            0 => format!("FunctionalDataProperty({property})"),
            1 => "SubDataPropertyOf(:p :q)".to_owned(),
            2 => "DisjointDataProperties(:p :q)".to_owned(),
            3 => format!("DataPropertyDomain({property} {})", self.concept(1)),
            4 => format!("DataPropertyRange({property} {})", self.range()),
            5 => format!("NegativeDataPropertyAssertion({property} {who} {})", self.value()),
            6 => format!("HasKey({} () ({property}))", self.concept(0)),
            7 => format!("ClassAssertion({} {who})", self.data_restriction()),
            8 | 9 => format!("DataPropertyAssertion({property} {who} {})", self.value()),
            _ => format!("SubClassOf({} {})", self.pick(&CLASSES), self.data_restriction()),
        }
    }

    fn tangle(&mut self) -> String {
        let (class, role, filler) = (self.pick(&CLASSES), self.simple(), self.concept(0));
        let (bound, count) = self.cardinality();
        match self.random.u8(..12) {
            0..4 => format!("SubClassOf({class} ObjectSomeValuesFrom({role} {filler}))"),
            4 => format!("SubClassOf({class} ObjectAllValuesFrom({role} {filler}))"),
            5 if self.nominals => format!("SubClassOf({class} ObjectHasValue({role} :a))"),
            6 if self.nominals => {
                format!("ClassAssertion(ObjectMaxCardinality({} {role}) :a)", count + 1)
            }
            7 => format!("SubClassOf({} ObjectMaxCardinality(1 {role}))", self.concept(0)),
            8 => format!("SubObjectPropertyOf({role} {})", self.simple()),
            _ => format!("SubClassOf({class} Object{bound}Cardinality({count} {role} {filler}))"),
        }
    }

    fn axiom(&mut self) -> String {
        if self.is_tangled && self.random.u8(..3) > 0 {
            return self.tangle();
        }
        match self.random.u8(..24) {
            0..5 => self.role_axiom(),
            5..10 if self.assertions => self.assertion(),
            10..14 if self.data => self.data_axiom(),
            14 => "DisjointClasses(:A :B)".to_owned(),
            15 | 16 => format!("EquivalentClasses({} {})", self.pick(&CLASSES), self.concept(2)),
            17..20 => format!("SubClassOf({} {})", self.concept(1), self.concept(2)),
            _ => format!("SubClassOf({} {})", self.pick(&CLASSES), self.concept(2)),
        }
    }

    /// The axioms of one ontology, with declarations.
    pub fn axioms(&mut self) -> String {
        let declared = [
            ("Class", &CLASSES[..]),
            ("ObjectProperty", &["r", "s", "f", "t", "u"]),
            ("DataProperty", &["p", "q"]),
            ("NamedIndividual", &INDIVIDUALS),
        ];
        let declare = |(kind, names): &(&str, &[&str])| -> String {
            names.iter().map(|name| format!("Declaration({kind}(:{name})) ")).collect()
        };
        let mut lines = vec![declared.iter().map(declare).collect::<String>()];
        lines.extend(
            (0..self.random.usize(3..14) + 5 * usize::from(self.is_tangled)).map(|_| self.axiom()),
        );
        lines.join("\n")
    }
}
