//! The congruence closure of the equations in an assignment, and the lemmas that justify it.

use hashbrown::{HashMap, HashSet};
use ketupa_dag::Lit;

use super::ground::{Ground, Node, Row};
use crate::logic::FunctionId;

/// Why two neighbours in the proof forest are equal.
#[derive(Clone, Copy, PartialEq)]
enum Link {
    Equation,
    Congruence,
}

pub(super) struct Classes {
    /// The lightest term of each term's class.
    pub(super) leaders: Vec<Node>,
    /// For each term that is not a root of the proof forest, its parent.
    forest: Vec<Option<(Node, Link)>>,
    justified: HashSet<(Node, Node)>,
    transferred: HashSet<Lit>,
}

impl Classes {
    pub(super) fn new(ground: &Ground) -> Self {
        let mut roots: Vec<Node> = ground.nodes().collect();
        let mut forest = vec![None; roots.len()];
        let true_ones = ground.equations.iter().filter(|equation| ground.value(equation.2));
        let mut pending: Vec<_> = true_ones.map(|&(a, b, _)| (a, b, Link::Equation)).collect();
        if pending.is_empty() {
            return Self {
                leaders: roots,
                forest,
                justified: HashSet::new(),
                transferred: HashSet::new(),
            };
        }

        let mut members: Vec<Row> = ground.nodes().map(|node| Row::from_slice(&[node])).collect();
        let mut users = vec![Row::new(); roots.len()];
        let mut signatures: HashMap<(Option<FunctionId>, Row), Node> = HashMap::new();
        for node in ground.nodes().filter(|&node| !ground.term(node).arguments.is_empty()) {
            let term = ground.term(node);
            term.arguments.iter().for_each(|argument| users[argument.index()].push(node));
            signatures.insert((term.function, term.arguments.clone()), node);
        }
        let mut next = 0;
        while let Some(&(mut small, mut large, link)) = pending.get(next) {
            next += 1;
            if members[roots[small.index()].index()].len()
                > members[roots[large.index()].index()].len()
            {
                (small, large) = (large, small);
            }
            let (from, to) = (roots[small.index()], roots[large.index()]);
            if from == to {
                continue;
            }
            // Reversing the path to its root makes `small` a root, which can then be given a parent.
            let mut step = Some((small, (large, link)));
            while let Some((node, edge)) = step {
                step = forest[node.index()].replace(edge).map(|(up, link)| (up, (node, link)));
            }
            for member in std::mem::take(&mut members[from.index()]) {
                roots[member.index()] = to;
                members[to.index()].push(member);
            }
            for user in std::mem::take(&mut users[from.index()]) {
                let term = ground.term(user);
                let arguments = term.arguments.iter().map(|argument| roots[argument.index()]);
                let twin = *signatures.entry((term.function, arguments.collect())).or_insert(user);
                pending.extend((twin != user).then_some((user, twin, Link::Congruence)));
                users[to.index()].push(user);
            }
        }
        let mut leaders = roots;
        for class in &members {
            let lightest = class.iter().min_by_key(|&&node| (ground.term(node).weight, node));
            class.iter().for_each(|node| leaders[node.index()] = *lightest.unwrap_or(node));
        }
        Self { leaders, forest, justified: HashSet::new(), transferred: HashSet::new() }
    }

    /// A term that is newer than the closure leads itself.
    pub(super) fn leader(&self, node: Node) -> Node {
        self.leaders.get(node.index()).copied().unwrap_or(node)
    }

    /// Adds lemmas against each false equation between terms of one class.
    pub(super) fn refute_disequations(&mut self, ground: &mut Ground) {
        for index in 0..ground.equations.len() {
            let (a, b, lit) = ground.equations[index];
            if self.leader(a) == self.leader(b) && !ground.value(lit) {
                self.justify(ground, a, b);
            }
        }
    }

    /// Adds the lemma that a true atom implies the same atom at equal arguments.
    pub(super) fn transfer(&mut self, ground: &mut Ground, atom: usize, to: &[Node], lit: Lit) {
        if !self.transferred.insert(lit) {
            return;
        }
        let from = ground.atoms[atom].arguments.clone();
        let mut lemma = vec![!ground.atoms[atom].lit, lit];
        lemma.extend(from.iter().zip(to).map(|(&a, &b)| !self.justify(ground, a, b)));
        ground.add(lemma);
    }

    /// The equation between two terms of one class, with lemmas by which the assignment implies it.
    ///
    /// Each step of a path gets an equation of its own. A lemma over a whole path would have to be
    /// learnt again for every other path, and there can be exponentially many.
    pub(super) fn justify(&mut self, ground: &mut Ground, a: Node, b: Node) -> Lit {
        let mut goals = vec![(a, b)];
        while let Some((a, b)) = goals.pop() {
            let (start, end) = (a.min(b), a.max(b));
            let goal = ground.equal(start, end);
            if ground.value(goal) || self.justified.contains(&(start, end)) {
                continue;
            }
            for (from, to, link) in self.path(start, end) {
                let step = ground.equal(from, to);
                let is_new =
                    |this: &mut Self, a: Node, b: Node| this.justified.insert((a.min(b), a.max(b)));
                if link == Link::Congruence && !ground.value(step) && is_new(self, from, to) {
                    let [left, right] = [from, to].map(|node| ground.term(node).arguments.clone());
                    let pairs = left.into_iter().zip(right);
                    let lemma: Vec<_> = pairs.clone().map(|(a, b)| !ground.equal(a, b)).collect();
                    ground.add(lemma.into_iter().chain([step]));
                    goals.extend(pairs);
                }
                let [before, after] = [from, to].map(|node| ground.equal(start, node));
                if from != start && !ground.value(after) && is_new(self, start, to) {
                    ground.add([!before, !step, after]);
                }
            }
        }
        ground.equal(a, b)
    }

    /// The edges of the forest from one term to another of its tree.
    fn path(&self, start: Node, end: Node) -> Vec<(Node, Node, Link)> {
        let [mut up, mut down] = [start, end].map(|mut node| {
            let mut edges = Vec::new();
            while let Some((parent, link)) = self.forest[node.index()] {
                edges.push((node, parent, link));
                node = parent;
            }
            edges
        });
        while !up.is_empty() && up.last() == down.last() {
            up.pop();
            down.pop();
        }
        up.extend(down.into_iter().rev().map(|(child, parent, link)| (parent, child, link)));
        up
    }
}
