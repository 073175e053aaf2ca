//! Definitions, axioms and assertions.

use std::collections::BTreeMap;

use ketupa_dag::{
    Axiom, Characteristic, ConceptId, Dag, EntityKind, FileId, Individual, Ontology, Place, Role,
};

use super::concept::{class, concept, individual, is_inverse, name, role};
use super::token::{Token, Tokens};
use crate::SyntaxError;

type Result<T = ()> = std::result::Result<T, SyntaxError>;

struct Reader<'a> {
    tokens: Tokens<'a>,
    ontology: &'a mut Ontology,
    /// Where the current statement starts.
    place: Place,
    /// The groups of `define-disjoint-primitive-concept`, each with its first place.
    groups: BTreeMap<String, (Place, Vec<ConceptId>)>,
    distinct: Vec<(Place, Individual)>,
}

pub(super) fn read_all<'a>(tokens: Tokens<'a>, ontology: &'a mut Ontology, file: FileId) -> Result {
    let (groups, distinct) = Default::default();
    let mut reader = Reader { tokens, ontology, place: Place::new(file, 0), groups, distinct };
    while *reader.tokens.peek() != Token::End {
        reader.place = Place::new(file, reader.tokens.line());
        reader.tokens.expect(Token::Open, "'(' and a statement")?;
        reader.statement()?;
        reader.tokens.expect(Token::Close, "')'")?;
    }
    for (place, members) in reader.groups.into_values() {
        let members = without_repeats(members);
        if members.len() > 1 {
            reader.ontology.add(Axiom::DisjointClasses(members), place);
        }
    }
    let distinct = without_repeats(reader.distinct.iter().map(|entry| entry.1).collect());
    if distinct.len() > 1 {
        reader.ontology.add(Axiom::DifferentIndividuals(distinct), reader.distinct[0].0);
    }
    Ok(())
}

/// A definition that is repeated does not make its subject differ from itself.
fn without_repeats<T: Ord>(mut members: Vec<T>) -> Box<[T]> {
    members.sort_unstable();
    members.dedup();
    members.into()
}

fn characteristic(word: &str) -> Option<Characteristic> {
    Some(match word {
        "TRANSITIVE" => Characteristic::Transitive,
        "FUNCTIONAL" | "FEATURE" => Characteristic::Functional,
        "SYMMETRIC" => Characteristic::Symmetric,
        "ASYMMETRIC" => Characteristic::Asymmetric,
        "REFLEXIVE" => Characteristic::Reflexive,
        "IRREFLEXIVE" => Characteristic::Irreflexive,
        _ => return None,
    })
}

impl Reader<'_> {
    fn read<T>(&mut self, item: fn(&mut Tokens, &mut Dag) -> Result<T>) -> Result<T> {
        item(&mut self.tokens, self.ontology.dag_mut())
    }

    /// Two or more items, up to the closing parenthesis.
    fn several<T>(&mut self, item: fn(&mut Tokens, &mut Dag) -> Result<T>) -> Result<Box<[T]>> {
        let mut items = Vec::new();
        while items.len() < 2 || *self.tokens.peek() != Token::Close {
            items.push(self.read(item)?);
        }
        Ok(items.into())
    }

    fn add(&mut self, axiom: Axiom) {
        self.ontology.add(axiom, self.place);
    }

    fn statement(&mut self) -> Result {
        type Handler = fn(&mut Reader) -> Result<Option<Axiom>>;
        if let Some(kind) = characteristic(self.tokens.word()) {
            self.tokens.advance()?;
            return self.read(role).map(|role| self.add(Axiom::RoleIs(kind, role)));
        }
        let handler: Handler = match self.tokens.word() {
            "DEFINE-PRIMITIVE-CONCEPT" => |it| {
                let class = it.declare_class()?;
                it.primitive_definition(class)
            },
            "DEFINE-DISJOINT-PRIMITIVE-CONCEPT" => |it| {
                let class = it.declare_class()?;
                it.join_groups(class)?;
                it.primitive_definition(class)
            },
            "DEFINE-CONCEPT" => |it| {
                Ok(Some(Axiom::EquivalentClasses([it.declare_class()?, it.read(concept)?].into())))
            },
            "IMPLIES" => |it| Ok(Some(Axiom::SubClassOf(it.read(concept)?, it.read(concept)?))),
            "EQUIVALENT" => |it| Ok(Some(Axiom::EquivalentClasses(it.several(concept)?))),
            "DISJOINT" => |it| Ok(Some(Axiom::DisjointClasses(it.several(concept)?))),
            "DEFINE-PRIMITIVE-ROLE" => |it| it.primitive_role().map(|_| None),
            "DEFINE-PRIMITIVE-ATTRIBUTE" => {
                |it| Ok(Some(Axiom::RoleIs(Characteristic::Functional, it.primitive_role()?)))
            }
            "DEFINE-ROLE" => |it| it.defined_role().map(|_| None),
            "DEFINE-ATTRIBUTE" => {
                |it| Ok(Some(Axiom::RoleIs(Characteristic::Functional, it.defined_role()?)))
            }
            "IMPLIES-ROLE" => |it| Ok(Some(Axiom::SubRoleOf(it.read(role)?, it.read(role)?))),
            "ROLES-EQUIVALENT" => |it| Ok(Some(Axiom::EquivalentRoles(it.several(role)?))),
            "DISJOINT-ROLES" => |it| Ok(Some(Axiom::DisjointRoles(it.several(role)?))),
            "INVERSE" => |it| Ok(Some(Axiom::InverseRoles(it.read(role)?, it.read(role)?))),
            "DOMAIN" => |it| Ok(Some(Axiom::RoleDomain(it.read(role)?, it.read(concept)?))),
            "RANGE" => |it| Ok(Some(Axiom::RoleRange(it.read(role)?, it.read(concept)?))),
            "DEFINE-INDIVIDUAL" | "DEFINE-ANONYMOUS-INDIVIDUAL" => |it| {
                Ok(Some(Axiom::Declaration(EntityKind::Individual, it.read(individual)?.name())))
            },
            "DEFINE-DISTINCT-INDIVIDUAL" => |it| {
                let one = it.read(individual)?;
                it.distinct.push((it.place, one));
                Ok(Some(Axiom::Declaration(EntityKind::Individual, one.name())))
            },
            "INSTANCE" => |it| {
                let one = it.read(individual)?;
                Ok(Some(Axiom::ClassAssertion(it.read(concept)?, one)))
            },
            "RELATED" => |it| {
                let (from, to) = (it.read(individual)?, it.read(individual)?);
                Ok(Some(Axiom::RoleAssertion(it.read(role)?, from, to)))
            },
            "EQUAL" | "SAME-AS" => |it| Ok(Some(Axiom::SameIndividual(it.several(individual)?))),
            "DISTINCT" | "DIFFERENT-FROM" | "ALL-DIFFERENT" => {
                |it| Ok(Some(Axiom::DifferentIndividuals(it.several(individual)?)))
            }
            // These only name the knowledge base.
            "IN-TBOX" | "IN-ABOX" | "IN-KNOWLEDGE-BASE" => |it| {
                while matches!(it.tokens.peek(), Token::Symbol(_) | Token::Quoted(_)) {
                    it.tokens.advance()?;
                }
                Ok(None)
            },
            _ => {
                return Err(self
                    .tokens
                    .unexpected("a statement such as define-concept or implies"));
            }
        };
        self.tokens.advance()?;
        handler(self)?.into_iter().for_each(|axiom| self.add(axiom));
        Ok(())
    }

    fn declare_class(&mut self) -> Result<ConceptId> {
        let class = self.read(class)?;
        if let ketupa_dag::Concept::Class(name) = self.ontology.dag()[class] {
            self.add(Axiom::Declaration(EntityKind::Class, name));
        }
        Ok(class)
    }

    fn primitive_definition(&mut self, class: ConceptId) -> Result<Option<Axiom>> {
        if *self.tokens.peek() == Token::Close {
            return Ok(None);
        }
        Ok(Some(Axiom::SubClassOf(class, self.read(concept)?)))
    }

    fn join_groups(&mut self, class: ConceptId) -> Result {
        self.tokens.expect(Token::Open, "'(' and the names of groups")?;
        while !self.tokens.accept(Token::Close)? {
            let (Token::Symbol(group) | Token::Quoted(group)) = self.tokens.peek() else {
                return Err(self.tokens.unexpected("the name of a group"));
            };
            self.groups.entry(group.clone()).or_insert((self.place, Vec::new())).1.push(class);
            self.tokens.advance()?;
        }
        Ok(())
    }

    fn declare_role(&mut self) -> Result<Role> {
        let name = self.read(|tokens, dag| name(tokens, dag, "a role"))?;
        self.add(Axiom::Declaration(EntityKind::Role, name));
        Ok(Role::named(name))
    }

    fn defined_role(&mut self) -> Result<Role> {
        let roles = [self.declare_role()?, self.read(role)?];
        self.add(Axiom::EquivalentRoles(roles.into()));
        Ok(roles[0])
    }

    fn primitive_role(&mut self) -> Result<Role> {
        let defined = self.declare_role()?;
        if matches!(self.tokens.word(), "TOP" | "*TOP*") {
            self.tokens.advance()?;
        } else if *self.tokens.peek() != Token::Close && !self.tokens.word().starts_with(':') {
            self.parents(defined)?;
        }
        while *self.tokens.peek() != Token::Close {
            let option = self.tokens.word().strip_prefix(':').unwrap_or_default().to_owned();
            let kind = characteristic(&option);
            if kind.is_none()
                && !matches!(&*option, "PARENT" | "PARENTS" | "INVERSE" | "DOMAIN" | "RANGE")
            {
                return Err(self
                    .tokens
                    .unexpected("')' or an option such as :parents or :transitive"));
            }
            self.tokens.advance()?;
            let axiom = match (&*option, kind) {
                _ if self.tokens.accept(Token::Symbol("NIL".to_owned()))? => continue,
                (_, Some(kind)) => {
                    self.tokens.expect(Token::Symbol("T".to_owned()), "t or nil")?;
                    Axiom::RoleIs(kind, defined)
                }
                ("INVERSE", _) => Axiom::InverseRoles(defined, self.read(role)?),
                ("DOMAIN", _) => Axiom::RoleDomain(defined, self.read(concept)?),
                ("RANGE", _) => Axiom::RoleRange(defined, self.read(concept)?),
                _ => {
                    self.parents(defined)?;
                    continue;
                }
            };
            self.add(axiom);
        }
        Ok(defined)
    }

    /// One role, or a list of roles, or their conjunction.
    fn parents(&mut self, child: Role) -> Result {
        if !self.tokens.accept(Token::Open)? {
            return self.read(role).map(|parent| self.add(Axiom::SubRoleOf(child, parent)));
        }
        if is_inverse(self.tokens.word()) {
            self.tokens.advance()?;
            let parent = self.read(role)?.inverse();
            self.add(Axiom::SubRoleOf(child, parent));
            return self.tokens.expect(Token::Close, "')'");
        }
        const CONSTRUCTORS: [&str; 6] = [
            "OR",
            "NOT",
            "COMPOSE",
            "RESTRICT",
            "TRANSITIVE-CLOSURE",
            "TRANSITIVE-REFLEXIVE-CLOSURE",
        ];
        if CONSTRUCTORS.contains(&self.tokens.word()) {
            return Err(self.tokens.error("this role constructor is not supported"));
        }
        self.tokens.accept(Token::Symbol("AND".to_owned()))?;
        while !self.tokens.accept(Token::Close)? {
            let parent = self.read(role)?;
            self.add(Axiom::SubRoleOf(child, parent));
        }
        Ok(())
    }
}
