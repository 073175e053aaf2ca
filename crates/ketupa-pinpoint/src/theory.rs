//! What the searches ask about sets of axioms.

use ketupa_dag::{Budget, Stop};

/// An axiom, by its position among the candidates.
pub(crate) type Member = u32;

/// A monotone property of sets of axioms: that they entail the goal.
pub(crate) trait Theory {
    /// The number of candidates.
    fn size(&self) -> usize;

    /// If the members entail the goal, some of them that do, by preference the earlier ones.
    fn core(&mut self, members: &[Member], budget: &Budget) -> Result<Option<Vec<Member>>, Stop>;

    /// A justification among the members, if they entail the goal.
    fn justification(
        &mut self,
        members: &[Member],
        budget: &Budget,
    ) -> Result<Option<Vec<Member>>, Stop> {
        self.core(members, budget)?.map(|core| minimize(self, core, budget)).transpose()
    }

    /// Examines one model of the All-SMT search. Returns a part of it that does not entail the goal,
    /// if one turns up, and adds to `found` the justifications that do. It gives at least one of the two.
    fn examine(
        &mut self,
        model: Vec<Member>,
        found: &mut Vec<Vec<Member>>,
        budget: &Budget,
    ) -> Result<Option<Vec<Member>>, Stop> {
        let justification = self.justification(&model, budget)?;
        Ok(justification.map_or(Some(model), |justification| {
            found.push(justification);
            None
        }))
    }

    /// False only if no justification within `members` and `extra` contains `extra`.
    fn can_matter(&mut self, _members: &[Member], _extra: Member) -> bool {
        true
    }
}

/// Shrinks a set that entails the goal until it is minimal, dropping members from its end.
///
/// Each success narrows the set to the new core and doubles the number dropped at once, and each
/// failure halves it. So a tight core costs one test a member, and a loose one a logarithmic number
/// for each member that stays.
pub(crate) fn minimize(
    theory: &mut (impl Theory + ?Sized),
    mut members: Vec<Member>,
    budget: &Budget,
) -> Result<Vec<Member>, Stop> {
    let mut needed = 0;
    let mut stride = if members.len() > 64 { members.len() / 2 } else { 1 };
    while needed < members.len() {
        stride = stride.min(members.len() - needed);
        let kept = members.len() - stride;
        if let Some(mut core) = theory.core(&members[..kept], budget)? {
            // A needed member is in every core, so it keeps its place.
            core.sort_unstable();
            members.retain(|member| core.binary_search(member).is_ok());
            stride *= 2;
        } else if stride == 1 {
            members[needed..].rotate_right(1);
            needed += 1;
        } else {
            stride /= 2;
        }
    }
    Ok(members)
}
