//! Inverse roles, which often change nothing.
//!
//! By `r ⊑ s⁻`, each `r`-link from `X` brings an `s`-edge back to `X`. That edge matters only as
//! part of a path that some rule `∃p.F ⊑ B` tests for. The rest of such a path leads from `X` to an
//! `F`, so only an `X` that can reach an `F` is put in doubt.

use ketupa_dag::Groups;

use super::builder::Normalizer;
use super::rules::{Meaning, NodeId, RoleId, Rule};

/// The rules that bear on roles, by each role on their left.
struct Uses(Groups<Rule>);

impl Uses {
    fn of(&self, role: RoleId) -> &[Rule] {
        &self.0[role.index()]
    }

    /// The roles of the paths that can contain an edge of this one.
    fn above(&self, role: RoleId) -> Vec<RoleId> {
        let (mut reached, mut next) = (vec![role], 0);
        while let Some(&role) = reached.get(next) {
            next += 1;
            for &rule in self.of(role) {
                if let Rule::SubRole(_, sup) | Rule::Chain(_, _, sup) = rule
                    && !reached.contains(&sup)
                {
                    reached.push(sup);
                }
            }
        }
        reached
    }
}

impl Normalizer<'_> {
    /// Adds the doubt that each `r ⊑ s⁻` brings. All other rules are known by now.
    pub(super) fn finish_inverses(&mut self) {
        let mut reversals = std::mem::take(&mut self.reversals);
        if reversals.is_empty() {
            return;
        }
        reversals.sort_unstable();
        reversals.dedup();
        let uses = self.out.rules.iter().flat_map(|&(rule, _)| {
            let roles = match rule {
                Rule::SubRole(role, _) | Rule::Exists(role, ..) => [Some(role), None],
                Rule::Chain(first, second, _) => [Some(first), Some(second)],
                _ => [None, None],
            };
            roles.into_iter().flatten().map(move |role| (role.index(), rule))
        });
        let uses = Uses(Groups::new(self.ranged.len(), uses));
        for &(forth, back) in &reversals {
            let above = uses.above(back);
            let always_matters = |&role: &RoleId| {
                self.ranged[role.index()].directly
                    || self.out.node(Meaning::Loop(role)).is_some()
                    || uses
                        .of(role)
                        .iter()
                        .any(|rule| matches!(rule, Rule::Exists(_, NodeId::TOP, _)))
            };
            if above.iter().any(always_matters)
                || !only_returns(&uses, &reversals, &above, forth, back)
            {
                self.taint_id(forth);
                continue;
            }
            let rule = Rule::And(
                self.exists(forth, NodeId::TOP),
                self.watched(&uses, &above, back),
                NodeId::DOUBT,
            );
            self.rule(rule, None);
        }
    }

    /// A node that holds wherever an edge of `back` could start to matter on arriving.
    fn watched(&mut self, uses: &Uses, above: &[RoleId], back: RoleId) -> NodeId {
        self.define(Meaning::Watched(back), |this, watched| {
            for &role in above {
                for &rule in uses.of(role) {
                    match rule {
                        Rule::Exists(_, filler, _) => this.rule(Rule::Sub(filler, watched), None),
                        Rule::Chain(first, second, _) if first == role => {
                            this.rule(Rule::Exists(second, watched, watched), None);
                        }
                        _ => {}
                    }
                }
            }
        })
    }
}

/// Whether reversing the new paths once more gives only paths of `forth` that exist anyway.
fn only_returns(
    uses: &Uses,
    reversals: &[(RoleId, RoleId)],
    above: &[RoleId],
    forth: RoleId,
    back: RoleId,
) -> bool {
    let mut again = reversals.iter().filter(|reversal| above.contains(&reversal.0)).peekable();
    let is_mirrored = |rule: &Rule| match *rule {
        Rule::SubRole(_, sup) | Rule::Chain(_, _, sup) if sup == back => {
            *rule == Rule::Chain(back, back, back)
                && uses.of(forth).contains(&Rule::Chain(forth, forth, forth))
        }
        _ => true,
    };
    again.peek().is_none()
        || again.all(|&reversal| reversal == (back, forth))
            && above.iter().flat_map(|&role| uses.of(role)).all(is_mirrored)
}
