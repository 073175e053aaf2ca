//! From data ranges to sets of values.

use std::collections::{BTreeMap, HashMap};
use std::slice;

use ketupa_dag::{Dag, DataRange, DataRangeId, LiteralId, NameId};

use crate::datatype::Datatype;
use crate::error::{enclosed, quoted};
use crate::{Error, Value, ValueSet, facets};

/// The OWL 2 datatypes, and those that an ontology defines. The default defines none.
#[derive(Clone, Debug, Default)]
pub struct DatatypeMap {
    definitions: BTreeMap<NameId, DataRangeId>,
}

fn bad_definition(dag: &Dag, name: NameId, fault: &str) -> Error {
    Error::Definition(format!("the datatype {} {fault}", enclosed(&dag[name])))
}

impl DatatypeMap {
    /// The map with the operands of some `DatatypeDefinition` axioms.
    ///
    /// # Errors
    /// [`Error::Definition`] if a datatype is built in, or defined twice or in a cycle.
    pub fn new(
        dag: &Dag,
        definitions: impl IntoIterator<Item = (NameId, DataRangeId)>,
    ) -> Result<Self, Error> {
        let mut map = Self::default();
        for (name, range) in definitions {
            if Datatype::named(&dag[name]).is_some() {
                return Err(bad_definition(dag, name, "is built in, and cannot be defined"));
            }
            if map.definitions.insert(name, range).is_some_and(|earlier| earlier != range) {
                return Err(bad_definition(dag, name, "has two definitions"));
            }
        }
        map.plan(dag, map.definitions.values().copied())?;
        Ok(map)
    }

    /// The value of a literal, as [`Value::new`] gives it.
    ///
    /// # Errors
    /// [`Error::IllFormed`], also for a literal of a defined datatype, which OWL gives no literals.
    pub fn value(&self, dag: &Dag, literal: LiteralId) -> Result<Value, Error> {
        let literal = &dag[literal];
        if self.definitions.contains_key(&literal.datatype()) {
            let (text, datatype) = (quoted(literal.text()), enclosed(&dag[literal.datatype()]));
            let cause =
                format!("{text} has the defined datatype {datatype}, which has no literals");
            return Err(Error::IllFormed(cause));
        }
        Value::new(dag, literal)
    }

    /// The values of a data range. Nothing is cached, so keep the sets that are used often.
    ///
    /// # Errors
    /// If a literal is ill-formed, a facet is not allowed, or a pattern is too large.
    pub fn values(&self, dag: &Dag, range: DataRangeId) -> Result<ValueSet, Error> {
        let (order, mut uses) = self.plan(dag, [range].into_iter())?;
        let mut sets: HashMap<DataRangeId, ValueSet> = HashMap::new();
        for next in order {
            // An operand's last use takes its set, so a deep range holds few sets at a time.
            let mut take = |operand: &DataRangeId| {
                let left = uses.get_mut(operand)?;
                *left -= 1;
                if *left == 0 { sets.remove(operand) } else { sets.get(operand).cloned() }
            };
            let operands = self.operands(dag, next).iter().filter_map(&mut take).collect();
            sets.insert(next, self.evaluate(dag, next, operands)?);
        }
        Ok(sets.remove(&range).unwrap_or_default())
    }

    fn operands<'a>(&'a self, dag: &'a Dag, range: DataRangeId) -> &'a [DataRangeId] {
        match &dag[range] {
            DataRange::Datatype(name) => self.definitions.get(name).map_or(&[], slice::from_ref),
            DataRange::Not(operand) => slice::from_ref(operand),
            DataRange::And(operands) | DataRange::Or(operands) => operands,
            DataRange::OneOf(_) | DataRange::Restriction(..) => &[],
        }
    }

    /// The ranges at or below `roots`, operands first, and how often each is used.
    fn plan(
        &self,
        dag: &Dag,
        roots: impl Iterator<Item = DataRangeId>,
    ) -> Result<(Vec<DataRangeId>, HashMap<DataRangeId, usize>), Error> {
        let (mut order, mut uses) = (Vec::new(), HashMap::new());
        let mut stack: Vec<_> = roots.map(|root| (root, false)).collect();
        while let Some((range, is_finished)) = stack.pop() {
            // A range that is still open has no uses yet.
            match uses.get_mut(&range) {
                Some(count) if is_finished || *count > 0 => {
                    *count += 1;
                    order.extend(is_finished.then_some(range));
                }
                Some(_) => {
                    let defined = |&(open, is_finished): &(DataRangeId, bool)| match dag[open] {
                        DataRange::Datatype(name) if is_finished => Some(name),
                        _ => None,
                    };
                    let name = stack.iter().rev().find_map(defined);
                    let name = name.expect("only a definition leads back to a range");
                    return Err(bad_definition(dag, name, "is defined in terms of itself"));
                }
                None => {
                    uses.insert(range, 0);
                    stack.push((range, true));
                    stack.extend(self.operands(dag, range).iter().map(|&operand| (operand, false)));
                }
            }
        }
        Ok((order, uses))
    }

    fn evaluate(
        &self,
        dag: &Dag,
        range: DataRangeId,
        mut operands: Vec<ValueSet>,
    ) -> Result<ValueSet, Error> {
        Ok(match &dag[range] {
            DataRange::Datatype(name) => operands.pop().unwrap_or_else(|| {
                Datatype::named(&dag[*name])
                    .map_or_else(|| ValueSet::of_opaque(*name), Datatype::values)
            }),
            DataRange::Not(_) => operands[0].complement()?,
            DataRange::And(_) => {
                reduce(operands, ValueSet::intersection)?.unwrap_or_else(ValueSet::everything)
            }
            DataRange::Or(_) => reduce(operands, ValueSet::union)?.unwrap_or_default(),
            DataRange::OneOf(all) => {
                all.iter().map(|&it| self.value(dag, it)).collect::<Result<_, _>>()?
            }
            DataRange::Restriction(name, facets) => self.restriction(dag, *name, facets)?,
        })
    }

    fn restriction(
        &self,
        dag: &Dag,
        name: NameId,
        facets: &[(NameId, LiteralId)],
    ) -> Result<ValueSet, Error> {
        let Some(datatype) = Datatype::named(&dag[name]) else {
            let iri = enclosed(&dag[name]);
            return Err(if self.definitions.contains_key(&name) {
                Error::Facet(format!("OWL 2 does not allow facets on the defined datatype {iri}"))
            } else {
                Error::Undecided(format!(
                    "{iri} is not an OWL 2 datatype, so its facets have no known meaning"
                ))
            });
        };
        facets.iter().try_fold(datatype.values(), |set, &(facet, value)| {
            set.intersection(&facets::allowed(dag, (name, datatype), facet, &dag[value])?)
        })
    }
}

/// Combines sets in pairs, since adding them one by one to a growing set takes quadratic time.
fn reduce(
    sets: Vec<ValueSet>,
    operation: fn(&ValueSet, &ValueSet) -> Result<ValueSet, Error>,
) -> Result<Option<ValueSet>, Error> {
    let mut queue = std::collections::VecDeque::from(sets);
    while let Some(one) = queue.pop_front() {
        let Some(other) = queue.pop_front() else { return Ok(Some(one)) };
        queue.push_back(operation(&one, &other)?);
    }
    Ok(None)
}
