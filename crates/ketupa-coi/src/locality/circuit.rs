//! A monotone circuit, evaluated in time that depends on the part that fires.

use std::ops::Range;

use hashbrown::HashMap;
use ketupa_dag::dense_id;

dense_id! {
    /// A gate or an input.
    pub(super) Node
}

impl Node {
    pub(super) const NEVER: Self = Self::new(0);
    pub(super) const ALWAYS: Self = Self::new(1);

    pub(super) fn when(holds: bool) -> Self {
        if holds { Self::ALWAYS } else { Self::NEVER }
    }
}

/// How many of a gate's inputs make it fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Need {
    Any,
    Two,
    All,
}

#[derive(Debug)]
struct Gate {
    need: Need,
    inputs: Range<u32>,
}

#[derive(Debug, Default)]
struct Gates {
    gates: Vec<Gate>,
    inputs: Vec<Node>,
}

impl Gates {
    fn inputs(&self, node: Node) -> &[Node] {
        let range = &self.gates[node.index()].inputs;
        &self.inputs[range.start as usize..range.end as usize]
    }
}

/// Builds gates, folding constants away.
pub(super) struct Builder {
    gates: Gates,
    links: Vec<(Node, Node)>,
}

impl Builder {
    pub(super) fn new() -> Self {
        let mut builder = Self { gates: Gates::default(), links: Vec::new() };
        builder.node();
        builder.node();
        builder
    }

    /// A node that fires as an input, or through a [link](Self::link).
    pub(super) fn node(&mut self) -> Node {
        self.gate(Need::Any, self.gates.inputs.len())
    }

    /// Makes a node fire when another does. Links may form cycles.
    pub(super) fn link(&mut self, from: Node, to: Node) {
        self.links.push((from, to));
    }

    /// A gate over the inputs from `first` on.
    fn gate(&mut self, need: Need, first: usize) -> Node {
        let narrow = |at: usize| u32::try_from(at).expect("fewer than 2^32 operands");
        self.gates
            .gates
            .push(Gate { need, inputs: narrow(first)..narrow(self.gates.inputs.len()) });
        Node::new(self.gates.gates.len() - 1)
    }

    pub(super) fn any(&mut self, inputs: impl IntoIterator<Item = Node>) -> Node {
        self.fold(Need::Any, inputs, Node::NEVER, Node::ALWAYS)
    }

    pub(super) fn all(&mut self, inputs: impl IntoIterator<Item = Node>) -> Node {
        self.fold(Need::All, inputs, Node::ALWAYS, Node::NEVER)
    }

    /// An input that is given twice counts twice.
    pub(super) fn two(&mut self, inputs: impl IntoIterator<Item = Node>) -> Node {
        let first = self.gates.inputs.len();
        self.gates.inputs.extend(inputs);
        self.gate(Need::Two, first)
    }

    fn fold(
        &mut self,
        need: Need,
        inputs: impl IntoIterator<Item = Node>,
        neutral: Node,
        decisive: Node,
    ) -> Node {
        let first = self.gates.inputs.len();
        self.gates.inputs.extend(inputs.into_iter().filter(|&input| input != neutral));
        let folded = match self.gates.inputs[first..] {
            [] => neutral,
            [only] => only,
            ref all if all.contains(&decisive) => decisive,
            _ => return self.gate(need, first),
        };
        self.gates.inputs.truncate(first);
        folded
    }

    /// Wires up the gates that some link depends on.
    ///
    /// A conjunction watches only its least used input. A common role is an input of thousands,
    /// and they would otherwise all be visited for every module that has the role.
    pub(super) fn finish(self) -> Circuit {
        let Self { gates, mut links } = self;
        let nodes = || (0..gates.gates.len()).map(Node::new);
        let mut uses = vec![0u32; gates.gates.len()];
        links.iter().for_each(|link| uses[link.0.index()] += 1);
        for node in nodes().rev() {
            if uses[node.index()] > 0 {
                gates.inputs(node).iter().for_each(|input| uses[input.index()] += 1);
            }
        }
        for node in nodes().filter(|node| uses[node.index()] > 0) {
            let inputs = gates.inputs(node).iter().map(|&input| (input, node));
            match gates.gates[node.index()].need {
                Need::All => links.extend(inputs.min_by_key(|link| uses[link.0.index()])),
                Need::Any | Need::Two => links.extend(inputs),
            }
        }
        let mut starts = vec![0; gates.gates.len() + 1];
        links.iter().for_each(|link| starts[link.0.index()] += 1);
        for at in 1..starts.len() {
            starts[at] += starts[at - 1];
        }
        let mut watchers = vec![Node::NEVER; links.len()];
        for (from, to) in links {
            starts[from.index()] -= 1;
            watchers[starts[from.index()]] = to;
        }
        Circuit { gates, starts, watchers }
    }
}

#[derive(Debug)]
pub(super) struct Circuit {
    gates: Gates,
    /// Where each node's watchers start.
    starts: Vec<usize>,
    watchers: Vec<Node>,
}

struct Bits(Vec<u64>);

impl Bits {
    fn has(&self, node: Node) -> bool {
        self.0[node.index() / 64] >> (node.index() % 64) & 1 == 1
    }

    /// Whether the node is new.
    fn insert(&mut self, node: Node) -> bool {
        let is_new = !self.has(node);
        self.0[node.index() / 64] |= 1 << (node.index() % 64);
        is_new
    }
}

impl Circuit {
    /// Calls `visit` once with each node that fires, of the inputs and those that links depend on.
    pub(super) fn run(&self, inputs: impl Iterator<Item = Node>, mut visit: impl FnMut(Node)) {
        let bits = || Bits(vec![0; self.gates.gates.len().div_ceil(64)]);
        let (mut fired, mut has_one_input) = (bits(), bits());
        // For a node, the conjunctions that wait for it, each with its first input still to check.
        let mut waiting: HashMap<Node, Vec<(Node, usize)>> = HashMap::new();
        let mut stack: Vec<Node> =
            inputs.chain([Node::ALWAYS]).filter(|&it| fired.insert(it)).collect();
        while let Some(node) = stack.pop() {
            visit(node);
            let watchers = &self.watchers[self.starts[node.index()]..self.starts[node.index() + 1]];
            let woken = waiting.remove(&node).unwrap_or_default();
            for (gate, from) in watchers.iter().map(|&gate| (gate, 0)).chain(woken) {
                let fires = match self.gates.gates[gate.index()].need {
                    Need::Any => true,
                    Need::Two => !has_one_input.insert(gate),
                    Need::All => {
                        let inputs = self.gates.inputs(gate);
                        let missing = (from..inputs.len()).find(|&at| !fired.has(inputs[at]));
                        missing
                            .map(|at| waiting.entry(inputs[at]).or_default().push((gate, at)))
                            .is_none()
                    }
                };
                if fires && fired.insert(gate) {
                    stack.push(gate);
                }
            }
        }
    }
}
