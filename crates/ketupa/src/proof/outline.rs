//! The steps of a proof that are worth reading.

use hashbrown::HashSet;
use ketupa_dag::proof::{Proof, Rule, Step};
use ketupa_dag::{Axiom, Concept, Dag};

/// A proof as people see it: without tautologies and mere rewordings, and with a run of subclass or
/// subproperty steps as one. Each conclusion follows from its premises, though no longer in the
/// exact form of its rule, so it is the whole proof that is verified.
pub fn outline(proof: &Proof) -> Vec<Step> {
    let steps = proof.steps();
    let Some(query) = steps.last().map(Step::conclusion) else { return Vec::new() };
    let mut last = steps.len() - 1;
    // Where the query only rewords a derived statement, it takes the place of that statement.
    while let (Rule::Definition, &[only]) = (steps[last].rule(), steps[last].premises())
        && !matches!(steps[only].rule(), Rule::Stated(_))
    {
        last = only;
    }
    let mut premises = without_trivial(&steps[..=last]);
    join_runs(steps, &mut premises);

    let mut is_shown = vec![false; last + 1];
    is_shown[last] = true;
    for at in (0..=last).rev() {
        if is_shown[at] {
            premises[at].iter().for_each(|&premise| is_shown[premise] = true);
        }
    }
    let (mut shown, mut positions) = (Vec::new(), vec![0; last + 1]);
    for at in (0..=last).filter(|&at| is_shown[at]) {
        let own: Vec<usize> = premises[at].iter().map(|&premise| positions[premise]).collect();
        let rule = match steps[at].rule() {
            rule @ (Rule::Stated(_) | Rule::Datatype | Rule::Assumption) => rule,
            _ if own.is_empty() => Rule::Tautology,
            rule => rule,
        };
        let conclusion = match rule {
            _ if at == last => query.clone(),
            Rule::Stated(_) => steps[at].conclusion().clone(),
            _ => as_assertion(proof.terms().dag(), steps[at].conclusion()),
        };
        positions[at] = shown.len();
        shown.push(Step::new(conclusion, rule, own));
    }
    shown
}

/// The premises of each step, where a trivial one gives way to the one step that it rests on.
fn without_trivial(steps: &[Step]) -> Vec<Vec<usize>> {
    let mut stand_ins: Vec<Option<usize>> = Vec::with_capacity(steps.len());
    let mut premises = Vec::with_capacity(steps.len());
    for (at, step) in steps.iter().enumerate() {
        let own = distinct(step.premises().iter().filter_map(|&premise| stand_ins[premise]));
        let is_trivial = match step.rule() {
            Rule::Stated(_) | Rule::Datatype | Rule::Assumption => false,
            _ if own.is_empty() => true,
            Rule::Meaning | Rule::Definition | Rule::Subclass | Rule::Intersection => {
                own.len() == 1
            }
            Rule::Universal => step.premises().len() == 1,
            Rule::Existential => stand_ins[step.premises()[1]].is_none(),
            _ => false,
        };
        stand_ins.push(if is_trivial { own.first().copied() } else { Some(at) });
        premises.push(own);
    }
    premises
}

/// Joins a step with its first premise, if both climb one hierarchy and nothing else needs that.
fn join_runs(steps: &[Step], premises: &mut [Vec<usize>]) {
    let mut uses = vec![0; premises.len()];
    uses[premises.len() - 1] = 1;
    for at in (0..premises.len()).rev() {
        if uses[at] > 0 {
            premises[at].iter().for_each(|&premise| uses[premise] += 1);
        }
    }
    for at in (0..premises.len()).filter(|&at| uses[at] > 0) {
        if let rule @ (Rule::Subclass | Rule::Subproperty) = steps[at].rule()
            && let Some(&first) = premises[at].first()
            && steps[first].rule() == rule
            && uses[first] == 1
        {
            let mut joined = std::mem::take(&mut premises[first]);
            joined.extend(&premises[at][1..]);
            premises[at] = joined;
        }
    }
    premises.iter_mut().for_each(|own| *own = distinct(own.iter().copied()));
}

fn distinct(all: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen = HashSet::new();
    all.filter(|&at| seen.insert(at)).collect()
}

/// `{a} ⊑ C` as people write it.
fn as_assertion(dag: &Dag, axiom: &Axiom) -> Axiom {
    if let Axiom::SubClassOf(sub, sup) = *axiom
        && let Concept::OneOf(members) = &dag[sub]
        && let [a] = members[..]
    {
        return match dag[sup] {
            Concept::HasValue(role, b) => Axiom::RoleAssertion(role, a, b),
            Concept::DataHasValue(property, value) => Axiom::DataAssertion(property, a, value),
            Concept::OneOf(ref all) if all.len() == 1 => Axiom::SameIndividual([a, all[0]].into()),
            _ => Axiom::ClassAssertion(sup, a),
        };
    }
    axiom.clone()
}
