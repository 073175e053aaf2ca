//! The logical tags of `[Typedef]` stanzas.

use ketupa_dag::{Axiom, Characteristic, Role};

use super::Reader;
use super::clause::{Clause, Parsed};

impl<'a> Reader<'a> {
    /// Translates a clause, and says so, if it is a logical one.
    pub(super) fn typedef_clause(&mut self, role: Role, mut clause: Clause<'a>) -> Parsed<bool> {
        let axiom = match clause.tag {
            "is_a" => Axiom::SubRoleOf(role, self.role(&clause.id()?)),
            "inverse_of" => Axiom::InverseRoles(role, self.role(&clause.id()?)),
            "equivalent_to" => Axiom::EquivalentRoles([role, self.role(&clause.id()?)].into()),
            "disjoint_from" => Axiom::DisjointRoles([role, self.role(&clause.id()?)].into()),
            "domain" => Axiom::RoleDomain(role, self.class(&clause.id()?)),
            "range" => Axiom::RoleRange(role, self.class(&clause.id()?)),
            "transitive_over" => Axiom::SubChainOf([role, self.role(&clause.id()?)].into(), role),
            "holds_over_chain" | "equivalent_to_chain" => {
                let mut chain = Vec::new();
                while chain.len() < 2 || clause.has_more() {
                    chain.push(self.role(&clause.id()?));
                }
                Axiom::SubChainOf(chain.into(), role)
            }
            tag => match characteristic(tag) {
                Some(characteristic) if clause.boolean()? => Axiom::RoleIs(characteristic, role),
                _ => return Ok(false),
            },
        };
        let mut qualifiers = clause.finish()?;
        if clause.tag == "equivalent_to_chain" {
            qualifiers.push(("IAO:isReversiblePropertyChain", "true".into()));
        }
        self.add_qualified(axiom, &qualifiers);
        Ok(true)
    }
}

fn characteristic(tag: &str) -> Option<Characteristic> {
    Some(match tag {
        "is_transitive" => Characteristic::Transitive,
        "is_reflexive" => Characteristic::Reflexive,
        "is_symmetric" => Characteristic::Symmetric,
        "is_asymmetric" => Characteristic::Asymmetric,
        "is_functional" => Characteristic::Functional,
        "is_inverse_functional" => Characteristic::InverseFunctional,
        _ => return None,
    })
}
