//! EL classification as Horn clauses: the formulas φ_T and φ_all of Sebastiani and Vescovi.

use std::fmt::Write;

use hashbrown::{HashMap, HashSet};
use ketupa_dag::{AxiomId, Cnf, ConceptId, Inferences, Lit, NameId, Var};
use ketupa_normalize::el::{Fact, Meaning, NodeId, RoleId, Rule, Rules};

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Atom {
    Node(NodeId),
    Some(RoleId, NodeId),
    Axiom(AxiomId),
    Fact(Fact),
}

/// Spells the names in the meaning of a variable.
pub trait Spelling {
    /// A name of a class, role or individual.
    fn name(&self, name: NameId) -> String;
    /// A class expression.
    fn concept(&self, concept: ConceptId) -> String;
    /// An axiom.
    fn axiom(&self, axiom: AxiomId) -> String;
}

/// A Horn formula, with what each variable means.
#[derive(Clone, Debug)]
pub struct Encoding {
    rules: Rules,
    cnf: Cnf,
    atoms: Vec<Atom>,
    variables: HashMap<Atom, Var>,
    written: HashSet<Vec<Lit>>,
}

impl Encoding {
    /// φ_T: one clause for each rule and each derived fact. `C ⊑ D` holds exactly if the formula
    /// with `p[C]` and `¬p[D]` is unsatisfiable.
    pub fn subsumptions(rules: &Rules, facts: &[Fact]) -> Self {
        let mut this = Self::new(rules);
        rules.all().iter().for_each(|&(rule, _)| this.rule(None, rule));
        facts.iter().for_each(|&fact| this.fact(None, fact));
        this
    }

    /// φ_all: each clause of φ_T under a selector, and one clause over selectors for each inference.
    /// Some axioms entail `C ⊑ D` exactly if the formula with their selectors, `p[C]` and `¬p[D]` is
    /// unsatisfiable.
    ///
    /// The rules of an axiom share its selector, which is apart from that of the same subsumption
    /// as a derived fact. `facts` says what each fact of `inferences` means.
    pub fn all(rules: &Rules, facts: &[Option<Fact>], inferences: &Inferences) -> Self {
        let mut this = Self::new(rules);
        rules.all().iter().for_each(|&(rule, axiom)| this.rule(axiom.map(Atom::Axiom), rule));
        facts.iter().flatten().for_each(|&fact| this.fact(Some(Atom::Fact(fact)), fact));
        for step in inferences.steps() {
            let premises = step.premises().iter().filter_map(|premise| facts[premise.index()]);
            let body: Vec<Atom> =
                premises.map(Atom::Fact).chain(step.axiom().map(Atom::Axiom)).collect();
            if let Some(conclusion) = facts[step.conclusion().index()] {
                this.clause(None, &body, Atom::Fact(conclusion));
            }
        }
        this
    }

    fn new(rules: &Rules) -> Self {
        let mut this = Self {
            rules: rules.clone(),
            cnf: Cnf::new(),
            atoms: Vec::new(),
            variables: HashMap::new(),
            written: HashSet::new(),
        };
        for node in (0..rules.node_count()).map(NodeId::new).skip(2) {
            if matches!(rules.meaning(node), Meaning::Class(_)) {
                this.variable(Atom::Node(node));
            }
        }
        this
    }

    /// The clauses.
    pub fn cnf(&self) -> &Cnf {
        &self.cnf
    }

    /// The variable `p[C]` of a named class other than ⊤ and ⊥.
    pub fn class(&self, class: ConceptId) -> Option<Var> {
        self.variables.get(&Atom::Node(self.rules.node(Meaning::Class(class))?)).copied()
    }

    /// The selector of an axiom, if the formula has one.
    pub fn selector(&self, axiom: AxiomId) -> Option<Var> {
        self.variables.get(&Atom::Axiom(axiom)).copied()
    }

    fn rule(&mut self, selector: Option<Atom>, rule: Rule) {
        let node = Atom::Node;
        match rule {
            Rule::Sub(sub, sup) => self.clause(selector, &[node(sub)], node(sup)),
            Rule::And(first, second, sup) => {
                self.clause(selector, &[node(first), node(second)], node(sup))
            }
            Rule::Link(sub, role, filler) => {
                self.clause(selector, &[node(sub)], Atom::Some(role, filler))
            }
            Rule::Exists(role, filler, sup) => {
                self.clause(selector, &[Atom::Some(role, filler)], node(sup))
            }
            Rule::Loop(..) | Rule::SubRole(..) | Rule::Chain(..) => {}
        }
    }

    fn fact(&mut self, selector: Option<Atom>, fact: Fact) {
        match fact {
            // An individual exists, so its being ⊥ contradicts everything.
            Fact::Sub(sub, NodeId::BOTTOM)
                if matches!(self.rules.meaning(sub), Meaning::Individual(_)) =>
            {
                self.rule(selector, Rule::Sub(NodeId::TOP, NodeId::BOTTOM));
            }
            Fact::Sub(sub, sup) => self.rule(selector, Rule::Sub(sub, sup)),
            Fact::Some(sub, role, filler) => self.rule(selector, Rule::Link(sub, role, filler)),
            _ => {}
        }
    }

    /// Adds `selector ∧ body → head`, unless it is trivial or there already. ⊤ and ⊥ are constants.
    fn clause(&mut self, selector: Option<Atom>, body: &[Atom], head: Atom) {
        let (top, bottom) = (Atom::Node(NodeId::TOP), Atom::Node(NodeId::BOTTOM));
        if head == top || body.contains(&head) || body.contains(&bottom) {
            return;
        }
        let conditions = selector.iter().chain(body).filter(|&&atom| atom != top);
        let mut clause: Vec<Lit> = conditions.map(|&atom| self.variable(atom).negative()).collect();
        clause.extend((head != bottom).then(|| self.variable(head).positive()));
        if !self.written.contains(&clause) {
            self.cnf.add(clause.iter().copied());
            self.written.insert(clause);
        }
    }

    fn variable(&mut self, atom: Atom) -> Var {
        *self.variables.entry(atom).or_insert_with(|| {
            self.atoms.push(atom);
            self.cnf.new_var()
        })
    }

    /// What a variable means: `p[…]` for a class, `a[…]` for an axiom's selector, and `s[…]` for
    /// that of a derived fact. A subexpression is named `N` and a number.
    pub fn label(&self, variable: Var, spelling: &dyn Spelling) -> String {
        let role = |role: RoleId| match self.rules.role_name(role) {
            Some(name) => spelling.name(name),
            None => format!("R{}", role.index()),
        };
        let node = |node: NodeId| match self.rules.meaning(node) {
            Meaning::Class(class) => spelling.concept(class),
            Meaning::Individual(individual) => format!("{{{}}}", spelling.name(individual.name())),
            _ => format!("N{}", node.index()),
        };
        match self.atoms[variable.index()] {
            Atom::Node(id) => {
                let mut label = format!("p[{}]", node(id));
                _ = match self.rules.meaning(id) {
                    Meaning::Positive(concept) => write!(label, " ⊑ {}", spelling.concept(concept)),
                    Meaning::Exists(by, filler) => {
                        write!(label, " ⊒ ∃{}.{}", role(by), node(filler))
                    }
                    Meaning::Both(first, second) => {
                        write!(label, " ⊒ {} ⊓ {}", node(first), node(second))
                    }
                    Meaning::Either(first, second) => {
                        write!(label, " ⊒ {} ⊔ {}", node(first), node(second))
                    }
                    Meaning::Range(by) => write!(label, " the range of {}", role(by)),
                    Meaning::Successor(by, of) => {
                        write!(label, " {} in the range of {}", node(of), role(by))
                    }
                    _ => Ok(()),
                };
                label
            }
            Atom::Some(by, filler) => format!("p[∃{}.{}]", role(by), node(filler)),
            Atom::Axiom(axiom) => format!("a[{}]", spelling.axiom(axiom)),
            Atom::Fact(Fact::Sub(sub, sup)) => format!("s[{} ⊑ {}]", node(sub), node(sup)),
            Atom::Fact(Fact::Some(sub, by, filler)) => {
                format!("s[{} ⊑ ∃{}.{}]", node(sub), role(by), node(filler))
            }
            Atom::Fact(Fact::SubRole(sub, sup)) => format!("s[{} ⊑ {}]", role(sub), role(sup)),
            Atom::Fact(fact) => format!("s[{fact:?}]"),
        }
    }
}
