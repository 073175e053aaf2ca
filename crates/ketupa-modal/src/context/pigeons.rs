//! Counting arguments, for which resolution needs exponentially many clauses.
//!
//! A pigeon is a true disjunction. A hole is a set of terms of which binary disjunctions allow at
//! most one. Pigeons that share no term need a hole each, so if no matching gives them one, the
//! disjunctions involved cannot all hold (Hall's theorem).

use std::cmp::Reverse;

use hashbrown::HashMap;
use ketupa_dag::{Budget, Stop};
use ketupa_normalize::modal::Term;

use super::{Context, Value};

/// A true disjunction, and its operands that the request leaves open.
struct Choice {
    disjunction: Term,
    open: Vec<Term>,
}

/// Pairs of terms that cannot both hold.
#[derive(Default)]
struct Exclusions {
    /// For each pair, smaller term first, the disjunction that says so.
    causes: HashMap<(Term, Term), Term>,
    rivals: HashMap<Term, Vec<Term>>,
}

impl Exclusions {
    fn add(&mut self, a: Term, b: Term, cause: Term) {
        self.causes.insert((a.min(b), a.max(b)), cause);
        self.rivals.entry(a).or_default().push(b);
        self.rivals.entry(b).or_default().push(a);
    }

    fn cause(&self, a: Term, b: Term) -> Option<Term> {
        self.causes.get(&(a.min(b), a.max(b))).copied()
    }
}

/// Where a term of a pigeon stands.
struct Seat {
    pigeon: usize,
    hole: Option<usize>,
}

impl Context<'_> {
    /// Leaves a clause in `conflict` if there are more pigeons than holes.
    pub(super) fn count_pigeons(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut choices = self.open_choices();
        let mut exclusions = Exclusions::default();
        for choice in &choices {
            if let [a, b] = choice.open[..] {
                exclusions.add(!a, !b, choice.disjunction);
            }
        }
        // An operand without a rival is a hole of its own, and its pigeon is never short of one.
        choices
            .retain(|choice| choice.open.iter().all(|term| exclusions.rivals.contains_key(term)));
        choices.sort_by_key(|choice| Reverse(choice.open.len()));
        let (mut pigeons, mut seats) = (Vec::new(), HashMap::new());
        for choice in choices {
            if choice.open.iter().all(|term| !seats.contains_key(term)) {
                let seat = |&term| (term, Seat { pigeon: pigeons.len(), hole: None });
                seats.extend(choice.open.iter().map(seat));
                pigeons.push(choice);
            }
        }
        let holes = find_holes(&pigeons, &exclusions, &mut seats, budget)?;
        let holes_of = |pigeon: &Choice| pigeon.open.iter().filter_map(|t| seats[t].hole).collect();
        let options: Vec<Vec<usize>> = pigeons.iter().map(holes_of).collect();
        let Some(is_crowded) = find_crowd(&options, holes.len(), budget)? else { return Ok(()) };

        let crowd = pigeons.iter().zip(&is_crowded).filter(|(_, is_crowded)| **is_crowded);
        let mut causes: Vec<Term> = crowd.map(|(pigeon, _)| pigeon.disjunction).collect();
        for mut hole in holes {
            hole.retain(|term| is_crowded[seats[term].pigeon]);
            for (at, &a) in hole.iter().enumerate() {
                causes.extend(hole[..at].iter().filter_map(|&b| exclusions.cause(a, b)));
            }
        }
        let mut conflict = Vec::new();
        for cause in causes {
            let operands = self.problem.formula.operands(cause).iter().map(|&negated| !negated);
            conflict.push(!cause);
            conflict.extend(operands.filter(|&operand| self.fixed(operand) == Value::False));
        }
        conflict.sort_unstable();
        conflict.dedup();
        self.conflict = conflict;
        Ok(())
    }

    /// The value of a term by the request alone. A conflict that rested on decisions about the
    /// operands would come back after each of them.
    fn fixed(&self, term: Term) -> Value {
        if self.level(term) <= self.base { self.value(term) } else { Value::Open }
    }

    fn open_choices(&self) -> Vec<Choice> {
        let disjunctions = self.trail.iter().filter(|&&term| self.problem.is_disjunction(term));
        let choice = |&disjunction: &Term| {
            let operands = self.problem.formula.operands(disjunction).iter().map(|&term| !term);
            let open: Vec<Term> =
                operands.filter(|&term| self.fixed(term) != Value::False).collect();
            let is_open = open.iter().all(|&term| self.fixed(term) == Value::Open);
            is_open.then_some(Choice { disjunction, open })
        };
        disjunctions.filter_map(choice).collect()
    }
}

/// Greedily divides the pigeons' terms into cliques of rivals, each with one term a pigeon at most.
fn find_holes(
    pigeons: &[Choice],
    exclusions: &Exclusions,
    seats: &mut HashMap<Term, Seat>,
    budget: &Budget,
) -> Result<Vec<Vec<Term>>, Stop> {
    let mut holes: Vec<Vec<Term>> = Vec::new();
    let mut last_hole = vec![None; pigeons.len()];
    for first in pigeons.iter().flat_map(|pigeon| &pigeon.open) {
        if seats[first].hole.is_some() {
            continue;
        }
        budget.check()?;
        let (mut members, hole) = (Vec::new(), Some(holes.len()));
        for &term in [first].into_iter().chain(&exclusions.rivals[first]) {
            if let Some(seat) = seats.get_mut(&term)
                && seat.hole.is_none()
                && last_hole[seat.pigeon] != hole
                && members.iter().all(|&member| exclusions.cause(member, term).is_some())
            {
                (seat.hole, last_hole[seat.pigeon]) = (hole, hole);
                members.push(term);
            }
        }
        holes.push(members);
    }
    Ok(holes)
}

/// Matches pigeons to their holes by augmenting paths. If that fails, it marks pigeons that outnumber
/// the holes open to them.
fn find_crowd(
    options: &[Vec<usize>],
    holes: usize,
    budget: &Budget,
) -> Result<Option<Vec<bool>>, Stop> {
    let mut tenant: Vec<Option<usize>> = vec![None; holes];
    let mut home: Vec<Option<usize>> = vec![None; options.len()];
    // For each hole, the latest search that reached it, and from which pigeon.
    let mut reached: Vec<(Option<usize>, usize)> = vec![(None, 0); holes];
    for homeless in 0..options.len() {
        budget.check()?;
        let (mut queue, mut next, mut vacant) = (vec![homeless], 0, None);
        while let (Some(&pigeon), None) = (queue.get(next), vacant) {
            next += 1;
            for &hole in &options[pigeon] {
                if reached[hole].0 != Some(homeless) {
                    reached[hole] = (Some(homeless), pigeon);
                    match tenant[hole] {
                        Some(tenant) => queue.push(tenant),
                        None => vacant = Some(hole),
                    }
                }
            }
        }
        if vacant.is_none() {
            let mut is_crowded = vec![false; options.len()];
            queue.into_iter().for_each(|pigeon| is_crowded[pigeon] = true);
            return Ok(Some(is_crowded));
        }
        while let Some(hole) = vacant {
            let pigeon = reached[hole].1;
            tenant[hole] = Some(pigeon);
            vacant = home[pigeon].replace(hole);
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_crowd_only_where_no_matching_exists() {
        let crowd = |options: &[Vec<usize>]| find_crowd(options, 4, &Budget::unlimited()).unwrap();
        assert_eq!(crowd(&[vec![0, 1], vec![1, 2], vec![2]]), None);
        let options = [vec![0, 1], vec![2, 3], vec![1], vec![0, 1]];
        assert_eq!(crowd(&options), Some(vec![true, false, true, true]));
    }
}
