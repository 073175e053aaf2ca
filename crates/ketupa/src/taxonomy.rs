//! A hierarchy of classes or properties.

use std::io::{self, Write};

use ketupa_dag::{Dag, EntityKind, Groups, NameId};
use rayon::prelude::*;
use tracing::info_span;

use crate::subsumers::Subsumers;

ketupa_dag::dense_id! {
    /// A set of equivalent classes in a [`Taxonomy`].
    pub GroupId
}

impl GroupId {
    /// The group of ⊤.
    pub const TOP: Self = Self(0);
    /// The group of ⊥: the unsatisfiable classes.
    pub const BOTTOM: Self = Self(1);
}

/// The named classes in groups of equivalent ones, each with the groups directly above it. A
/// hierarchy of properties is the same, with the top and bottom property for ⊤ and ⊥.
///
/// After those of ⊤ and ⊥, groups are numbered in the order of their first members' IRIs.
#[derive(Clone, Debug)]
pub struct Taxonomy {
    members: Groups<NameId>,
    parents: Groups<GroupId>,
    children: Groups<GroupId>,
    group_of: Vec<Option<GroupId>>,
    count: usize,
    kind: EntityKind,
}

impl Taxonomy {
    /// Reduces subsumption to its direct part. `classes` starts with ⊤ and ⊥, and each satisfiable
    /// class has itself and ⊤ among its subsumers.
    pub(crate) fn new(
        dag: &Dag,
        kind: EntityKind,
        classes: &[NameId],
        subsumers: &[Subsumers],
    ) -> Self {
        let _span = info_span!("reduce").entered();
        let mut by_name: Vec<(&str, usize)> =
            (classes.iter().zip(0..)).map(|(&class, at)| (&dag[class], at)).collect();
        by_name[2..].par_sort_unstable();

        // A subsumer with as many subsumers as the class has the same ones, and so is equivalent.
        let sizes: Vec<u32> =
            subsumers.iter().map(|all| all.as_ref().map_or(0, |all| all.len() as u32)).collect();
        let mut groups: Vec<Option<GroupId>> = vec![None; classes.len()];
        let mut leaders = Vec::new();
        for &(_, class) in &by_name {
            match &subsumers[class] {
                None if class == 1 || class == 0 => {
                    groups[class] = Some(GroupId::BOTTOM);
                    leaders.push(class);
                }
                None => groups[class] = Some(GroupId::BOTTOM),
                Some(all) if groups[class].is_none() => {
                    for &other in all.iter().filter(|&&other| sizes[other as usize] == sizes[class])
                    {
                        groups[other as usize] = Some(GroupId::new(leaders.len()));
                    }
                    leaders.push(class);
                }
                Some(_) => {}
            }
        }
        let groups: Vec<GroupId> =
            groups.into_iter().map(|group| group.unwrap_or(GroupId::BOTTOM)).collect();

        let direct = |covered: &mut Vec<usize>, &class: &usize| {
            let mut above = subsumers[class].clone().unwrap_or_default();
            above.retain(|&other| sizes[other as usize] < sizes[class]);
            let mut parents = Vec::new();
            // The candidate with the most subsumers has no other below it.
            while let Some(&parent) = above.iter().max_by_key(|&&other| sizes[other as usize]) {
                parents.push(groups[parent as usize]);
                subsumers[parent as usize]
                    .iter()
                    .flatten()
                    .for_each(|&other| covered[other as usize] = class);
                above.retain(|&other| covered[other as usize] != class);
            }
            parents.sort_unstable();
            parents
        };
        let parents: Vec<Vec<GroupId>> = (leaders.par_iter().with_min_len(leaders.len() / 64))
            .map_init(|| vec![usize::MAX; classes.len()], direct)
            .collect();
        let edges = || {
            let of = parents.iter().enumerate();
            of.flat_map(|(child, parents)| {
                parents.iter().map(move |&parent| (GroupId::new(child), parent))
            })
        };

        let mut group_of = vec![None; dag.name_count()];
        classes
            .iter()
            .zip(&groups)
            .for_each(|(class, &group)| group_of[class.index()] = Some(group));
        // ⊥ leads its group also where ⊤ is in it.
        let order = [1, 0].into_iter().chain(by_name[2..].iter().map(|entry| entry.1));
        Self {
            members: Groups::new(
                leaders.len(),
                order.map(|class| (groups[class].index(), classes[class])),
            ),
            parents: Groups::new(
                leaders.len(),
                edges().map(|(child, parent)| (child.index(), parent)),
            ),
            children: Groups::new(
                leaders.len(),
                edges().map(|(child, parent)| (parent.index(), child)),
            ),
            group_of,
            count: leaders.len(),
            kind,
        }
    }

    /// Whether the ontology has a model. If not, every class is in the group of ⊥.
    pub fn is_consistent(&self) -> bool {
        !self.members(GroupId::TOP).is_empty()
    }

    /// Every group.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = GroupId> + use<> {
        (0..self.count).map(GroupId::new)
    }

    /// The group of a named class.
    pub fn group(&self, class: NameId) -> Option<GroupId> {
        self.group_of.get(class.index()).copied().flatten()
    }

    /// The classes of a group. The first represents it: ⊥, ⊤, or else the one with the least IRI.
    pub fn members(&self, group: GroupId) -> &[NameId] {
        &self.members[group.index()]
    }

    /// The groups directly above one. Those of ⊤ and ⊥ have none.
    pub fn parents(&self, group: GroupId) -> &[GroupId] {
        &self.parents[group.index()]
    }

    /// The groups directly below one, never that of ⊥.
    pub fn children(&self, group: GroupId) -> &[GroupId] {
        &self.children[group.index()]
    }

    /// The unsatisfiable named classes, without ⊥.
    pub fn unsatisfiable(&self) -> &[NameId] {
        &self.members(GroupId::BOTTOM)[1..]
    }

    /// Writes sorted, tab-separated lines: `EquivalentClasses`, a group's first member and each
    /// other one; and `SubClassOf`, a group and each parent other than ⊤. Properties have their own keywords.
    pub fn write_tsv(&self, dag: &Dag, out: &mut dyn Write) -> io::Result<()> {
        let _span = info_span!("write").entered();
        let (equivalent, below) = match self.kind {
            EntityKind::Role => ("EquivalentObjectProperties", "SubObjectPropertyOf"),
            EntityKind::DataProperty => ("EquivalentDataProperties", "SubDataPropertyOf"),
            _ => ("EquivalentClasses", "SubClassOf"),
        };
        let iri = |class: NameId| &dag[class];
        let mut line = |kind: &str, first: &str, second: &str| {
            out.write_all(kind.as_bytes())?;
            for field in [first, second] {
                out.write_all(b"\t")?;
                if field.bytes().fold(false, |any, byte| any | (byte < b' ')) {
                    write!(out, "{}", field.escape_debug())?;
                } else {
                    out.write_all(field.as_bytes())?;
                }
            }
            out.write_all(b"\n")
        };
        let others = self.groups().filter_map(|group| self.members(group).split_first());
        let mut equivalents: Vec<_> = others
            .flat_map(|(&first, others)| others.iter().map(move |&other| (iri(first), iri(other))))
            .collect();
        equivalents.sort_unstable();
        equivalents.into_iter().try_for_each(|(first, other)| line(equivalent, first, other))?;
        for group in self.groups() {
            for &parent in self.parents(group).iter().filter(|&&parent| parent != GroupId::TOP) {
                line(below, iri(self.members(group)[0]), iri(self.members(parent)[0]))?;
            }
        }
        Ok(())
    }
}
