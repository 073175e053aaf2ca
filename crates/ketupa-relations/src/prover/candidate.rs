//! The structure that an assignment describes: its elements are the classes of equal terms, and each
//! predicate holds just where a true atom says so.

use std::cell::OnceCell;

use hashbrown::HashMap;
use ketupa_dag::relation::SortId;

use super::arithmetic::Values;
use super::congruence::Classes;
use super::ground::{Ground, Node, Row};
use crate::logic::{FunctionId, PredicateId};

/// The rows at which a predicate holds, in ascending order.
#[derive(Default)]
pub(super) struct Table {
    /// Each row with the position of a true atom that it comes from.
    pub(super) rows: Vec<(Row, usize)>,
    /// For each column, the positions of the rows in the order of that column.
    orders: Vec<OnceCell<Vec<u32>>>,
}

impl Table {
    /// The position of a true atom that gives this row.
    pub(super) fn source(&self, row: &[Node]) -> Option<usize> {
        let found = self.rows.binary_search_by(|entry| entry.0.as_slice().cmp(row));
        found.ok().map(|position| self.rows[position].1)
    }

    pub(super) fn starting_with(&self, prefix: &[Node]) -> &[(Row, usize)] {
        let rest = &self.rows[self.rows.partition_point(|entry| entry.0.as_slice() < prefix)..];
        &rest[..rest.partition_point(|entry| entry.0.starts_with(prefix))]
    }

    /// The positions of all rows.
    pub(super) fn positions(&self) -> &[u32] {
        if self.rows.is_empty() { &[] } else { self.order(0) }
    }

    /// The positions of the rows that have an element in a column.
    pub(super) fn positions_with(&self, column: usize, element: Node) -> &[u32] {
        if self.rows.is_empty() {
            return &[];
        }
        let (order, cell) = (self.order(column), |row: &u32| self.rows[*row as usize].0[column]);
        let rest = &order[order.partition_point(|row| cell(row) < element)..];
        &rest[..rest.partition_point(|row| cell(row) == element)]
    }

    fn order(&self, column: usize) -> &[u32] {
        self.orders[column].get_or_init(|| {
            let mut order: Vec<u32> = (0..self.rows.len() as u32).collect();
            order.sort_by_key(|&row| self.rows[row as usize].0[column]);
            order
        })
    }
}

pub(super) struct Candidate {
    /// For each term, the term that stands for its element.
    elements: Vec<Node>,
    domains: HashMap<SortId, Vec<Node>>,
    tables: Vec<Table>,
    functions: HashMap<(FunctionId, Row), Node>,
    values: Values,
    by_value: HashMap<i128, Node>,
}

impl Candidate {
    pub(super) fn new(ground: &Ground, classes: &Classes, values: Values) -> Self {
        // Of the classes with one value at most one is shared, and that one has the atoms.
        let mut by_value = HashMap::new();
        for node in ground.nodes().filter(|&node| ground.term(node).sort == SortId::INT) {
            let leader = classes.leader(node);
            let known = by_value.entry(values[&leader]).or_insert(leader);
            if ground.term(node).is_shared {
                *known = leader;
            }
        }
        let element = |&leader: &Node| values.get(&leader).map_or(leader, |value| by_value[value]);
        let elements: Vec<Node> = classes.leaders.iter().map(element).collect();
        let row_of =
            |arguments: &Row| arguments.iter().map(|node| elements[node.index()]).collect();

        let mut domains: HashMap<SortId, Vec<Node>> = HashMap::new();
        let mut functions = HashMap::new();
        for (node, term) in ground.nodes().zip(&ground.terms) {
            if elements[node.index()] == node {
                domains.entry(term.sort).or_default().push(node);
            }
            if let Some(function) = term.function
                && ground.meaning(node) != crate::logic::Meaning::Witness
            {
                functions.insert((function, row_of(&term.arguments)), elements[node.index()]);
            }
        }
        let mut tables: Vec<Table> = Vec::new();
        tables.resize_with(ground.logic.predicate_count(), Table::default);
        for (position, atom) in ground.atoms.iter().enumerate() {
            if ground.value(atom.lit) {
                tables[atom.predicate.index()].rows.push((row_of(&atom.arguments), position));
            }
        }
        for table in &mut tables {
            table.rows.sort_unstable();
            table.rows.dedup_by(|later, earlier| later.0 == earlier.0);
            table
                .orders
                .resize_with(table.rows.first().map_or(0, |row| row.0.len()), OnceCell::new);
        }
        Self { elements, domains, tables, functions, values, by_value }
    }

    /// Adds a lemma for each false atom that is equal to a true one.
    pub(super) fn refute_false_atoms(&self, ground: &mut Ground, classes: &mut Classes) {
        if self.domains.values().map(Vec::len).sum::<usize>() == self.elements.len() {
            return;
        }
        for position in 0..ground.atoms.len() {
            let atom = &ground.atoms[position];
            if !ground.value(atom.lit)
                && let Some(source) = self.table(atom.predicate).source(&self.row(&atom.arguments))
            {
                let (arguments, lit) = (atom.arguments.clone(), atom.lit);
                classes.transfer(ground, source, &arguments, lit);
            }
        }
    }

    /// A term that is newer than the candidate stands for itself.
    pub(super) fn element(&self, node: Node) -> Node {
        self.elements.get(node.index()).copied().unwrap_or(node)
    }

    pub(super) fn row(&self, nodes: &[Node]) -> Row {
        nodes.iter().map(|&node| self.element(node)).collect()
    }

    /// The terms that were there when the candidate was made.
    pub(super) fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.elements.len()).map(Node::new)
    }

    pub(super) fn domain(&self, sort: SortId) -> &[Node] {
        self.domains.get(&sort).map_or(&[], Vec::as_slice)
    }

    pub(super) fn table(&self, predicate: PredicateId) -> &Table {
        &self.tables[predicate.index()]
    }

    pub(super) fn apply(&self, function: FunctionId, arguments: Row) -> Option<Node> {
        self.functions.get(&(function, arguments)).copied()
    }

    /// The value of an element that is an integer.
    pub(super) fn value(&self, element: Node) -> Option<i128> {
        self.values.get(&element).copied()
    }

    pub(super) fn with_value(&self, value: i128) -> Option<Node> {
        self.by_value.get(&value).copied()
    }
}
