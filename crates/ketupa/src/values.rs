//! The datatype map, as EL normalisation asks about it.

use std::cell::RefCell;

use hashbrown::HashMap;
use ketupa_dag::{Dag, DataRangeId, LiteralId};
use ketupa_datatypes::{DatatypeMap, Value, ValueSet};
use ketupa_normalize::el::Values;

/// Answers for the datatypes of OWL 2, and leaves all others open.
pub(crate) struct KnownValues<'a> {
    dag: &'a Dag,
    map: DatatypeMap,
    spellings: RefCell<HashMap<Value, LiteralId>>,
    ranges: RefCell<HashMap<DataRangeId, Option<ValueSet>>>,
}

impl<'a> KnownValues<'a> {
    pub(crate) fn new(dag: &'a Dag) -> Self {
        Self {
            dag,
            map: DatatypeMap::default(),
            spellings: RefCell::default(),
            ranges: RefCell::default(),
        }
    }

    fn value(&self, literal: LiteralId) -> Option<Value> {
        self.map.value(self.dag, literal).ok().filter(|value| value.opaque().is_none())
    }
}

impl Values for KnownValues<'_> {
    fn representative(&self, literal: LiteralId) -> Option<LiteralId> {
        Some(*self.spellings.borrow_mut().entry(self.value(literal)?).or_insert(literal))
    }

    fn contains(&self, range: DataRangeId, literal: LiteralId) -> Option<bool> {
        let known =
            || self.map.values(self.dag, range).ok().filter(|set| set.opaque().next().is_none());
        Some(
            self.ranges
                .borrow_mut()
                .entry(range)
                .or_insert_with(known)
                .as_ref()?
                .contains(&self.value(literal)?),
        )
    }
}
