//! The value sets of the data ranges and literals in a normal form.

use std::borrow::Cow;
use std::collections::BTreeSet;

use hashbrown::HashMap;
use ketupa_dag::{Axiom, AxiomId, ConceptId, Dag, DataRangeId, NameId, Part};
use ketupa_datatypes::{DatatypeMap, Error, Value, ValueSet};
use ketupa_normalize::dl::{DataFiller, DataSet, Fault, Meaning, NormalForm, Violation};

/// Most fillers are the literals of assertions, and a value is much smaller than a set.
enum Values {
    One(Value),
    Many(Box<ValueSet>),
}

pub(crate) struct DataSets {
    fillers: HashMap<DataFiller, Values>,
    definitions: Vec<AxiomId>,
    opaque: BTreeSet<NameId>,
}

fn definitions<'a>(
    axioms: &'a [(AxiomId, &Axiom)],
) -> impl Iterator<Item = (AxiomId, (NameId, DataRangeId))> + 'a {
    axioms.iter().filter_map(|&(id, axiom)| match *axiom {
        Axiom::DatatypeDefinition(name, range) => Some((id, (name, range))),
        _ => None,
    })
}

impl DataSets {
    pub(crate) fn new(
        dag: &Dag,
        axioms: &[(AxiomId, &Axiom)],
        form: &NormalForm,
    ) -> Result<Self, Error> {
        let map = DatatypeMap::new(dag, definitions(axioms).map(|definition| definition.1))?;
        let (mut fillers, mut opaque) = (HashMap::new(), BTreeSet::new());
        for meaning in &form.atoms {
            let (Meaning::DataAtLeast(restriction) | Meaning::DataAtMost(restriction)) = meaning
            else {
                continue;
            };
            let values = match restriction.filler {
                filler if fillers.contains_key(&filler) => continue,
                DataFiller::In(DataSet::Value(literal)) => Values::One(map.value(dag, literal)?),
                DataFiller::In(DataSet::Range(range)) => {
                    Values::Many(map.values(dag, range)?.into())
                }
                DataFiller::Outside(DataSet::Range(range)) => {
                    Values::Many(map.values(dag, range)?.complement()?.into())
                }
                DataFiller::Outside(DataSet::Value(literal)) => Values::Many(
                    ValueSet::from_iter([map.value(dag, literal)?]).complement()?.into(),
                ),
            };
            match &values {
                Values::One(value) => opaque.extend(value.opaque()),
                Values::Many(set) => opaque.extend(set.opaque()),
            }
            fillers.insert(restriction.filler, values);
        }
        Ok(Self {
            fillers,
            definitions: definitions(axioms).map(|definition| definition.0).collect(),
            opaque,
        })
    }

    pub(crate) fn definitions(&self) -> &[AxiomId] {
        &self.definitions
    }

    pub(crate) fn opaque(&self) -> impl Iterator<Item = NameId> {
        self.opaque.iter().copied()
    }

    pub(super) fn set(&self, filler: DataFiller) -> Cow<'_, ValueSet> {
        match &self.fillers[&filler] {
            Values::One(value) => Cow::Owned(ValueSet::from_iter([value.clone()])),
            Values::Many(set) => Cow::Borrowed(set),
        }
    }

    pub(super) fn value(&self, filler: DataFiller) -> Option<&Value> {
        match &self.fillers[&filler] {
            Values::One(value) => Some(value),
            Values::Many(_) => None,
        }
    }
}

fn violation(axiom: Option<AxiomId>, error: &Error) -> Violation {
    let fault =
        if matches!(error, Error::Undecided(_)) { Fault::Unsupported } else { Fault::OutsideDl };
    Violation::new(axiom, fault, error.to_string())
}

/// The axioms and queries with a faulty literal, data range or datatype definition.
pub(crate) fn violations(
    dag: &Dag,
    axioms: &[(AxiomId, &Axiom)],
    queries: &[ConceptId],
) -> Vec<Violation> {
    let mut found = Vec::new();
    let map = DatatypeMap::new(dag, definitions(axioms).map(|definition| definition.1))
        .unwrap_or_else(|_| {
            let (mut accepted, mut map) = (Vec::new(), DatatypeMap::default());
            for (id, definition) in definitions(axioms) {
                match DatatypeMap::new(dag, accepted.iter().copied().chain([definition])) {
                    Ok(larger) => {
                        map = larger;
                        accepted.push(definition);
                    }
                    Err(error) => found.push(violation(Some(id), &error)),
                }
            }
            map
        });
    let mut errors: HashMap<Part, Error> = HashMap::new();
    let mut roots: Vec<Part> = queries.iter().copied().map(Part::Concept).collect();
    let logical = || axioms.iter().filter(|(_, axiom)| axiom.is_logical());
    logical().for_each(|(_, axiom)| axiom.parts(&mut roots));
    let (mut concepts, mut parts) = (Vec::new(), roots.clone());
    dag.walk(roots, |part| {
        concepts.extend(if let Part::Concept(concept) = part { Some(concept) } else { None })
    });
    concepts.sort_unstable();
    concepts.iter().for_each(|&concept| dag.parts(Part::Concept(concept), &mut parts));
    // Only outermost ranges are evaluated, each once.
    let mut seen = hashbrown::HashSet::new();
    for part in parts.drain(..).filter(|&part| seen.insert(part)) {
        let error = match part {
            Part::DataRange(range) => map.values(dag, range).and_then(|set| set.complement()).err(),
            Part::Literal(literal) => map.value(dag, literal).err(),
            _ => None,
        };
        errors.extend(error.map(|error| (part, error)));
    }
    for concept in concepts.into_iter().map(Part::Concept) {
        dag.parts(concept, &mut parts);
        let error = parts.drain(..).find_map(|part| errors.get(&part)).cloned();
        errors.extend(error.map(|error| (concept, error)));
    }
    for &(id, axiom) in logical() {
        axiom.parts(&mut parts);
        found.extend(
            parts
                .drain(..)
                .find_map(|part| errors.get(&part))
                .map(|error| violation(Some(id), error)),
        );
    }
    found.extend(
        queries
            .iter()
            .filter_map(|&query| errors.get(&Part::Concept(query)))
            .map(|e| violation(None, e)),
    );
    found
}
