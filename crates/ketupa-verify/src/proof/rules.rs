//! One check for each rule, as [`Rule`] states it. `None` and `Some(false)` both reject a step.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::Axiom::{self, *};
use ketupa_dag::proof::{Rule, Values, as_some, is_nominal, unfold};
use ketupa_dag::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_ROLE, TOP_DATA_PROPERTY, TOP_ROLE};
use ketupa_dag::{
    Bound, Characteristic, Concept, ConceptId, Dag, DataRangeId, EntityKind, Individual, LiteralId,
    NameId, Role,
};

use super::is_subset;

const TOP: ConceptId = ConceptId::TOP;
const BOTTOM: ConceptId = ConceptId::BOTTOM;

pub(super) struct Rules<'a> {
    pub(super) dag: Dag,
    pub(super) values: &'a dyn Values,
    /// The axioms that the proof cites.
    pub(super) stated: Vec<&'a Axiom>,
    /// What each axiom unfolds to, as a wide one may be read many times.
    pub(super) meanings: HashMap<&'a Axiom, HashSet<Axiom>>,
}

fn sides(axiom: &Axiom) -> Option<(ConceptId, ConceptId)> {
    if let SubClassOf(sub, sup) = *axiom { Some((sub, sup)) } else { None }
}

impl<'a> Rules<'a> {
    pub(super) fn allow(&mut self, rule: Rule, from: &[&'a Axiom], to: &Axiom) -> Option<bool> {
        let empties = |class| *to == SubClassOf(class, BOTTOM);
        Some(match (rule, from) {
            (Rule::Stated(_), []) => true,
            (Rule::Tautology, []) => self.is_tautology(to)?,
            (Rule::Meaning, [axiom]) => {
                let meaning = || unfold(&mut self.dag, axiom).into_iter().flatten().collect();
                self.meanings.entry(axiom).or_insert_with(meaning).contains(to)
            }
            (Rule::Definition, _) => is_subset(&unfold(&mut self.dag, to)?, from.iter().copied()),
            (Rule::Subclass, [SubClassOf(c, d), SubClassOf(same, e)]) => {
                d == same && *to == SubClassOf(*c, *e)
            }
            (Rule::Intersection, _) => {
                let (c, whole) = sides(to)?;
                let Concept::And(all) = &self.dag[whole] else { return None };
                let needed: Vec<Axiom> = all.iter().map(|&d| SubClassOf(c, d)).collect();
                is_subset(&needed, from.iter().copied())
            }
            (Rule::Existential, [link, SubClassOf(same, e)]) => {
                let (c, r, d) = self.link(link)?;
                d == *same && self.link(to)? == (c, r, *e)
            }
            (Rule::Subproperty, [first, second]) => self.lifts(first, second, to)?,
            (Rule::Chain, [links @ .., SubChainOf(chain, s)]) => {
                self.joins(links, chain, *s, to)?
            }
            (Rule::Transitivity, [links @ .., RoleIs(Characteristic::Transitive, r)]) => {
                self.joins(links, &[*r, *r], *r, to)?
            }
            (Rule::Domain, [link, RoleDomain(role, e)]) => {
                let (c, r, _) = self.link(link)?;
                r == *role && *to == SubClassOf(c, *e)
            }
            (Rule::Range, [first, RoleRange(r, e)]) => self.applies_range(first, *r, *e, to)?,
            (Rule::Universal, [RoleRange(r, e)]) => self.limit(to)? == (TOP, *r, *e),
            (Rule::Universal, [first @ SubClassOf(same, _), second @ SubClassOf(..)]) => {
                let (c, r, e) = self.limit(second)?;
                c == *same && sides(to).is_some() && self.applies_range(first, r, e, to)?
            }
            (Rule::Universal, [first, inclusion]) => {
                let (c, s, e) = self.limit(first)?;
                let chain = match inclusion {
                    SubRoleOf(r, sup) if *sup == s => vec![*r],
                    SubChainOf(chain, sup) if *sup == s => chain.to_vec(),
                    RoleIs(Characteristic::Transitive, r) if *r == s => vec![s, s],
                    _ => return None,
                };
                let only = |rest, &role| self.dag.concept(Concept::All(role, rest));
                *to == SubClassOf(c, chain.iter().rev().fold(e, only))
            }
            (Rule::Loop, [SubClassOf(c, looped)]) => {
                let Concept::HasSelf(r) = self.dag[*looped] else { return None };
                self.link(to)? == (*c, r, *c)
            }
            (Rule::Loop, [loops @ .., SubChainOf(chain, s)]) => {
                let c = sides(to)?.0;
                let mut looped = |&r: &Role| SubClassOf(c, self.dag.concept(Concept::HasSelf(r)));
                let needed: Vec<Axiom> = chain.iter().map(&mut looped).collect();
                *to == looped(s) && needed.iter().eq(loops.iter().copied())
            }
            (Rule::Disjointness, [SubClassOf(c, d), SubClassOf(same, e), DisjointClasses(all)]) => {
                let first = all.iter().position(|class| class == d)?;
                c == same && empties(*c) && first != all.iter().rposition(|class| class == e)?
            }
            (Rule::EmptyFiller, [link, SubClassOf(empty, BOTTOM)]) => {
                let (c, _, d) = self.link(link)?;
                d == *empty && empties(c)
            }
            (Rule::EmptyClass, [SubClassOf(c, BOTTOM)]) => sides(to)?.0 == *c,
            (Rule::Identity, [SubClassOf(a, b)]) => {
                self.are_nominals([*a, *b]) && *to == SubClassOf(*b, *a)
            }
            (Rule::Identity, [way @ .., SubClassOf(d, b)]) if self.inhabits(way) == Some(*d) => {
                self.are_nominals([*b]) && *to == SubClassOf(*b, *d)
            }
            (Rule::Identity, [link, SubClassOf(same, a), own]) => {
                let (c, r, d) = self.link(link)?;
                let looped = self.dag.concept(Concept::HasSelf(r));
                let fits = d == *same && self.are_nominals([*a]) && **own == SubClassOf(c, *a);
                fits && (*to == SubClassOf(c, looped) || *to == SubClassOf(c, d))
            }
            (Rule::Datatype, []) => {
                let (sub, sup) = sides(to)?;
                let (d, v) = self.value(sub)?;
                match self.dag[sup] {
                    Concept::DataHasValue(e, w) => {
                        d == e && self.values.are_equal(&self.dag, v, w)?
                    }
                    Concept::DataSome(e, r) => d == e && self.values.contains(&self.dag, r, v)?,
                    _ => false,
                }
            }
            (Rule::DataRange, [SubClassOf(c, has), DataPropertyRange(property, range)]) => {
                let (d, v) = self.value(*has)?;
                d == *property && empties(*c) && !self.values.contains(&self.dag, *range, v)?
            }
            (
                Rule::Functionality,
                [SubClassOf(c, one), SubClassOf(same, other), FunctionalDataProperty(property)],
            ) => {
                let ((d, v), (e, w)) = (self.value(*one)?, self.value(*other)?);
                let fits = c == same && d == *property && e == *property && empties(*c);
                fits && !self.values.are_equal(&self.dag, v, w)?
            }
            (Rule::Inconsistency, [SubClassOf(c, BOTTOM)]) => *c == TOP || self.are_nominals([*c]),
            (Rule::Generalization, [SubClassOf(sub, sup)]) => self.generalizes(*sub, *sup, to)?,
            (Rule::Assumption, []) => self.are_nominals([sides(to)?.0]),
            (Rule::Generalization, [SubClassOf(x, c), SubClassOf(same, d)]) => {
                let Concept::OneOf(members) = &self.dag[*x] else { return None };
                let [Individual::Named(name)] = members[..] else { return None };
                x == same
                    && *to == SubClassOf(*c, *d)
                    && self.is_free(EntityKind::Individual, name, to)
            }
            _ => false,
        })
    }

    /// The three parts of `C ⊑ ∃r.D`.
    fn link(&mut self, axiom: &Axiom) -> Option<(ConceptId, Role, ConceptId)> {
        let (sub, sup) = sides(axiom)?;
        as_some(&mut self.dag, sup).map(|(role, filler)| (sub, role, filler))
    }

    /// The class that some links lead to from an individual, so that it has members.
    fn inhabits(&mut self, way: &[&Axiom]) -> Option<ConceptId> {
        let start = sides(way.first()?).map(|it| it.0).filter(|&a| self.are_nominals([a]))?;
        way.iter().try_fold(start, |at, link| Some(self.link(link).filter(|it| it.0 == at)?.2))
    }

    /// Whether neither the cited axioms nor a conclusion mention an entity.
    fn is_free(&self, kind: EntityKind, name: NameId, to: &Axiom) -> bool {
        !self.dag.signature(self.stated.iter().copied().chain([to])).contains(&(kind, name))
    }

    /// The three parts of `C ⊑ ∀r.D`.
    fn limit(&self, axiom: &Axiom) -> Option<(ConceptId, Role, ConceptId)> {
        let (sub, sup) = sides(axiom)?;
        if let Concept::All(r, filler) = self.dag[sup] { Some((sub, r, filler)) } else { None }
    }

    fn value(&self, concept: ConceptId) -> Option<(NameId, LiteralId)> {
        if let Concept::DataHasValue(d, v) = self.dag[concept] { Some((d, v)) } else { None }
    }

    fn are_nominals<const N: usize>(&self, all: [ConceptId; N]) -> bool {
        all.into_iter().all(|concept| is_nominal(&self.dag, concept))
    }

    /// The expression itself, and its operands if it is an intersection.
    fn conjuncts(&self, concept: ConceptId) -> Vec<ConceptId> {
        match &self.dag[concept] {
            Concept::And(all) => [&[concept], &all[..]].concat(),
            _ => vec![concept],
        }
    }

    fn is_tautology(&mut self, axiom: &Axiom) -> Option<bool> {
        use Concept::{And, Cardinality, DataCardinality, DataHasValue, DataSome, OneOf, Or};
        let (sub, sup) = match axiom {
            SubRoleOf(r, s) => return Some(r == s || s.name() == TOP_ROLE),
            SubDataPropertyOf(d, e) => return Some(d == e || *e == TOP_DATA_PROPERTY),
            DisjointClasses(all) => {
                return Some(matches!(all[..], [c, not] if self.dag[not] == Concept::Not(c)));
            }
            _ => sides(axiom)?,
        };
        let (sub_link, sup_link) = (as_some(&mut self.dag, sub), as_some(&mut self.dag, sup));
        let dag = &self.dag;
        Some(match (&dag[sub], &dag[sup]) {
            _ if sub == sup || sub == BOTTOM || sup == TOP => true,
            _ if sub_link.is_some_and(|link| link.0.name() == BOTTOM_ROLE) => true,
            (DataSome(BOTTOM_DATA_PROPERTY, _), _) => true,
            (And(all), _) if all.contains(&sup) => true,
            (_, Or(all)) if all.contains(&sub) => true,
            (OneOf(few), OneOf(all)) => few.iter().all(|one| all.contains(one)),
            (&Cardinality(Bound::Min | Bound::Exact, 1.., r, c), _) => sup_link == Some((r, c)),
            (
                DataHasValue(d, _)
                | DataSome(d, _)
                | DataCardinality(Bound::Min | Bound::Exact, 1.., d, _),
                DataSome(e, DataRangeId::TOP),
            ) => d == e,
            _ => false,
        })
    }

    fn lifts(&mut self, first: &Axiom, second: &Axiom, to: &Axiom) -> Option<bool> {
        let (c, lifted) = match (first, second) {
            (SubRoleOf(q, r), SubRoleOf(same, s)) => {
                return Some(r == same && *to == SubRoleOf(*q, *s));
            }
            (SubDataPropertyOf(q, r), SubDataPropertyOf(same, s)) => {
                return Some(r == same && *to == SubDataPropertyOf(*q, *s));
            }
            (&SubClassOf(c, d), _) => match (&self.dag[d], second) {
                (Concept::Some(r, d), SubRoleOf(q, s)) if r == q => (c, Concept::Some(*s, *d)),
                (Concept::HasValue(r, a), SubRoleOf(q, s)) if r == q => {
                    (c, Concept::HasValue(*s, *a))
                }
                (Concept::HasSelf(r), SubRoleOf(q, s)) if r == q => (c, Concept::HasSelf(*s)),
                (Concept::DataSome(r, range), SubDataPropertyOf(q, s)) if r == q => {
                    (c, Concept::DataSome(*s, *range))
                }
                (Concept::DataHasValue(r, v), SubDataPropertyOf(q, s)) if r == q => {
                    (c, Concept::DataHasValue(*s, *v))
                }
                _ => return None,
            },
            _ => return None,
        };
        Some(*to == SubClassOf(c, self.dag.concept(lifted)))
    }

    fn joins(&mut self, links: &[&Axiom], chain: &[Role], sup: Role, to: &Axiom) -> Option<bool> {
        let (mut reached, role, end) = self.link(to)?;
        for (link, &next) in links.iter().zip(chain) {
            reached = self.link(link).filter(|link| (link.0, link.1) == (reached, next))?.2;
        }
        Some(links.len() == chain.len() && role == sup && reached == end)
    }

    fn applies_range(&mut self, first: &Axiom, r: Role, e: ConceptId, to: &Axiom) -> Option<bool> {
        match (first, to) {
            (SubRoleOf(q, s), _) => return Some(*s == r && *to == RoleRange(*q, e)),
            (SubClassOf(c, f), RoleRange(..)) => return Some(*c == e && *to == RoleRange(r, *f)),
            (SubClassOf(c, d), _) if self.dag[*d] == Concept::HasSelf(r) => {
                return Some(*to == SubClassOf(*c, e));
            }
            _ => {}
        }
        let (c, _, d) = self.link(first).filter(|link| link.1 == r)?;
        if self.are_nominals([c, d]) && *to == SubClassOf(d, e) {
            return Some(true);
        }
        let (_, _, both) = self.link(to).filter(|link| (link.0, link.1) == (c, r))?;
        let known = [self.conjuncts(d), vec![e]].concat();
        let is_made_of_known =
            matches!(&self.dag[both], Concept::And(all) if is_subset(&all[..], &known));
        Some(both == e || is_made_of_known)
    }

    /// A class that nothing constrains can pick out the end of any one path.
    fn generalizes(&mut self, sub: ConceptId, sup: ConceptId, to: &Axiom) -> Option<bool> {
        let (chain, role, range) = match to {
            SubRoleOf(r, s) => (std::slice::from_ref(r), *s, None),
            SubChainOf(chain, s) => (&chain[..], *s, None),
            RoleIs(Characteristic::Reflexive, s) => (&[][..], *s, None),
            RoleRange(r, range) => (std::slice::from_ref(r), *r, Some(*range)),
            _ => return None,
        };
        let mut any = sub;
        for &next in chain {
            any = as_some(&mut self.dag, any).filter(|link| link.0 == next)?.1;
        }
        let Concept::Class(name) = self.dag[any] else { return None };
        let end = range.map_or(any, |range| self.dag.concept(Concept::And([any, range].into())));
        Some(
            self.is_free(EntityKind::Class, name, to)
                && as_some(&mut self.dag, sup)? == (role, end),
        )
    }
}
