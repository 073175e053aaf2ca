//! Instances, in the names of the model.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use ketupa_dag::relation::{Model, Op, TermId, Terms, Value};

use crate::Bounded;
use crate::syntax::tree::Multiplicity;

/// A relation that prints longer than this gets a line for each first atom.
const LINE: usize = 72;

/// The tuples of a signature, a field or a witness.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    /// Its name. That of a field is `Signature.field`.
    pub name: String,
    /// Each tuple, as the names of its atoms.
    pub tuples: Vec<Vec<String>>,
}

/// An instance or counterexample. It prints as `name = {tuples}` for each relation.
///
/// An atom is named after its most specific signature, as in `Dir$0`, and the atoms of an ordered
/// signature are numbered in order. Private signatures and fields are left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The signatures.
    pub signatures: Vec<Table>,
    /// The fields, and the order of each ordered signature that has children.
    pub fields: Vec<Table>,
    /// The arguments of the predicate that was run, or the values that break the assertion.
    pub witnesses: Vec<Table>,
}

/// The tuples of a constant, or of a tuple or product of constants. Other terms have none.
fn rows(terms: &Terms, model: &Model, term: TermId) -> Option<Vec<Vec<usize>>> {
    fn atoms(value: &Value) -> Vec<usize> {
        match value {
            Value::Tuple(parts) => parts.iter().flat_map(atoms).collect(),
            &Value::Element(atom) => vec![atom],
            _ => Vec::new(),
        }
    }
    match (terms.op(term), terms.operands(term)) {
        (Op::Apply(symbol), []) => Some(match model.value(terms, symbol, &[]) {
            Value::Set(members) => members.iter().map(atoms).collect(),
            element => vec![atoms(&element)],
        }),
        (Op::Singleton | Op::Tuple | Op::Product, parts) => {
            parts.iter().try_fold(vec![Vec::new()], |fronts, &part| {
                let backs = rows(terms, model, part)?;
                let extend =
                    |front: &Vec<_>| backs.iter().map(|back| [&front[..], back].concat()).collect();
                Some(fronts.iter().flat_map::<Vec<_>, _>(extend).collect())
            })
        }
        _ => None,
    }
}

impl Instance {
    pub(crate) fn new(problem: &Bounded, model: &Model) -> Self {
        let (typed, out) = (problem.typed, &problem.translation);
        let rows = |term| rows(&out.terms, model, term).unwrap_or_default();
        let count = problem.universe().1;

        let mut ranks: Vec<_> = (0..count).collect();
        for order in out.orders.iter().rev() {
            let mut next = vec![None; count];
            rows(order.next.term).iter().for_each(|step| next[step[0]] = Some(step[1]));
            let path = std::iter::successors(rows(order.first.term).concat().pop(), |&at| next[at]);
            let path: Vec<_> = path.take(count).collect();
            let places: BTreeSet<_> = path.iter().map(|&atom| ranks[atom]).collect();
            path.into_iter().zip(places).for_each(|(atom, rank)| ranks[atom] = rank);
        }
        let sorted = |term| {
            let mut tuples = rows(term);
            tuples.sort_by_cached_key(|tuple| {
                tuple.iter().map(|&atom| ranks[atom]).collect::<Vec<_>>()
            });
            tuples
        };
        let mut names = vec![String::new(); count - problem.literals.len()];
        names.extend(problem.literals.iter().cloned());
        for (id, sig) in typed.declared_sigs().rev().filter(|(_, sig)| sig.parent().is_some()) {
            let mut atoms = sorted(out.sigs[id.index()].term).concat();
            atoms.retain(|&atom| names[atom].is_empty());
            for (at, atom) in atoms.into_iter().enumerate() {
                let is_one = sig.multiplicity == Multiplicity::One;
                names[atom] = if is_one { sig.name.clone() } else { format!("{}${at}", sig.name) };
            }
        }
        let table = |name: String, term| {
            let spell = |tuple: Vec<usize>| tuple.iter().map(|&atom| names[atom].clone()).collect();
            Table { name, tuples: sorted(term).into_iter().map(spell).collect() }
        };
        let sigs = typed.declared_sigs().filter(|(_, sig)| !sig.private);
        let fields = typed.fields.iter().zip(out.fields.iter().flatten()).filter(|f| !f.0.private);
        let fields =
            fields.map(|(field, value)| (typed.sig(field.sig), &field.name[..], value.term));
        let orders = out.orders.iter().map(|order| (typed.sig(order.sig), "next", order.next.term));
        let orders = orders.filter(|(sig, ..)| !sig.children.is_empty() && !sig.is_enum);
        let mut witnesses: Vec<Table> = Vec::new();
        for (name, value) in &out.witnesses {
            let namesakes =
                out.witnesses[..witnesses.len()].iter().filter(|w| w.0 == *name).count();
            let name = if namesakes == 0 { name.clone() } else { format!("{name}${namesakes}") };
            witnesses.push(table(name, value.term));
        }
        Self {
            signatures: sigs
                .map(|(id, sig)| table(sig.name.clone(), out.sigs[id.index()].term))
                .collect(),
            fields: fields
                .chain(orders)
                .map(|(sig, name, term)| table(format!("{}.{name}", sig.name), term))
                .collect(),
            witnesses,
        }
    }

    /// The instance as a graph in Graphviz's DOT language. An atom's label lists the witnesses and
    /// further signatures that it is in, and an edge's label has the middle of its tuple.
    pub fn to_dot(&self, title: &str) -> String {
        let escape = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"");
        let mut atoms: Vec<(&str, Vec<String>)> = Vec::new();
        let mut places = hashbrown::HashMap::new();
        let mut edges = String::new();
        let witnesses = self.witnesses.iter().map(|table| (table, format!("${}", table.name)));
        let fields =
            self.fields.iter().map(|t| (t, t.name.rsplit('.').next().unwrap_or("").to_owned()));
        let signatures = self.signatures.iter().map(|table| (table, table.name.clone()));
        for (table, name) in signatures.chain(fields).chain(witnesses) {
            for tuple in &table.tuples {
                let [from, to] = [&tuple[0], &tuple[tuple.len() - 1]].map(|atom| {
                    *places.entry(atom).or_insert_with(|| {
                        atoms.push((atom, Vec::new()));
                        atoms.len() - 1
                    })
                });
                let label = match &tuple[..] {
                    [atom] if atom.split('$').next() == Some(&name) => continue,
                    [_] => {
                        atoms[from].1.push(escape(&name));
                        continue;
                    }
                    [_, _] => name.clone(),
                    _ => format!("{name} [{}]", tuple[1..tuple.len() - 1].join(", ")),
                };
                _ = writeln!(edges, "  n{from} -> n{to} [label=\"{}\"];", escape(&label));
            }
        }
        let mut dot = format!("digraph \"{}\" {{\n  node [shape=box];\n", escape(title));
        for (at, (atom, sets)) in atoms.iter().enumerate() {
            let sets =
                if sets.is_empty() { String::new() } else { format!("\\n({})", sets.join(", ")) };
            _ = writeln!(dot, "  n{at} [label=\"{}{sets}\"];", escape(atom));
        }
        dot + &edges + "}\n"
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let declared = self.signatures.iter().chain(&self.fields).map(|table| ("", table));
        for (mark, table) in declared.chain(self.witnesses.iter().map(|table| ("$", table))) {
            let list = |tuples: &[Vec<String>]| {
                tuples.iter().map(|tuple| tuple.join("->")).collect::<Vec<_>>().join(", ")
            };
            let mut all = list(&table.tuples);
            if all.len() > LINE && table.tuples[0].len() > 1 {
                let rows: Vec<_> = table.tuples.chunk_by(|a, b| a[0] == b[0]).map(list).collect();
                all = format!("\n  {}\n", rows.join(",\n  "));
            }
            writeln!(out, "{mark}{} = {{{all}}}", table.name)?;
        }
        Ok(())
    }
}
