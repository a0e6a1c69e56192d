//! The windows of a weight table, as a tree that branches on the most significant digit first.

use rustc_hash::FxHashMap;

use crate::id::define_id;
use crate::system::{CarryId, DigitId};

define_id! {
    /// A node of the tree, which stands for the window that leads to it.
    NodeId
}

impl NodeId {
    /// The empty window.
    pub const ROOT: Self = Self::new(0);
}

pub struct WindowTree {
    /// A node comes after its parent.
    nodes: Vec<WindowNode>,
    children: FxHashMap<(NodeId, DigitId), NodeId>,
}

struct WindowNode {
    /// The parent, and the digit that leads here from it. The root has none.
    edge: Option<(NodeId, DigitId)>,
    child_count: u32,
    /// The line of the row that made this node.
    line: u64,
    /// The carry, if the node is a row.
    carry: Option<CarryId>,
}

impl WindowTree {
    pub fn new() -> Self {
        let root = WindowNode {
            edge: None,
            child_count: 0,
            line: 0,
            carry: None,
        };
        Self {
            nodes: vec![root],
            children: FxHashMap::default(),
        }
    }

    /// Adds a row. If its window begins another row's, or begins with another row's, the error is
    /// the node of the shorter one.
    pub fn insert(&mut self, window: &[DigitId], carry: CarryId, line: u64) -> Result<(), NodeId> {
        let known_nodes = self.nodes.len();
        let mut node = NodeId::ROOT;
        for &digit in window {
            if self.carry(node).is_some() {
                return Err(node);
            }
            node = self.make_child(node, digit, line);
        }
        if node.index() < known_nodes {
            return Err(node);
        }
        self.nodes[node].carry = Some(carry);
        Ok(())
    }

    fn make_child(&mut self, parent: NodeId, digit: DigitId, line: u64) -> NodeId {
        *self.children.entry((parent, digit)).or_insert_with(|| {
            self.nodes[parent].child_count += 1;
            self.nodes.push(WindowNode {
                edge: Some((parent, digit)),
                child_count: 0,
                line,
                carry: None,
            });
            NodeId::new(self.nodes.len() - 1)
        })
    }

    pub fn child(&self, node: NodeId, digit: DigitId) -> Option<NodeId> {
        self.children.get(&(node, digit)).copied()
    }

    /// `None` unless the node is a row.
    pub fn carry(&self, node: NodeId) -> Option<CarryId> {
        self.nodes[node].carry
    }

    pub fn line(&self, node: NodeId) -> u64 {
        self.nodes[node].line
    }

    /// Each row's node and carry.
    pub fn rows(&self) -> impl Iterator<Item = (NodeId, CarryId)> {
        NodeId::all(self.nodes.len()).filter_map(|node| Some((node, self.carry(node)?)))
    }

    /// A node that is no row, and a digit for which it has no child. The tree has no other digits.
    pub fn gap(&self, digits: &[DigitId]) -> Option<(NodeId, DigitId)> {
        let lacks_a_child = |&node: &NodeId| {
            self.carry(node).is_none() && (self.nodes[node].child_count as usize) < digits.len()
        };
        let is_missing = |edge: &(NodeId, DigitId)| !self.children.contains_key(edge);
        NodeId::all(self.nodes.len())
            .filter(lacks_a_child)
            .flat_map(|node| digits.iter().map(move |&digit| (node, digit)))
            .find(is_missing)
    }

    /// Follows digits from the root until they end or reach a row.
    pub fn descend(&self, digits: impl Iterator<Item = DigitId>) -> NodeId {
        let mut node = NodeId::ROOT;
        for digit in digits {
            match self.child(node, digit) {
                Some(child) => node = child,
                None => break,
            }
        }
        node
    }

    /// The edges from a node up to the root: each ancestor, with the digit that leads down from it.
    pub fn edges_above(&self, node: NodeId) -> impl Iterator<Item = (NodeId, DigitId)> {
        std::iter::successors(self.nodes[node].edge, |&(above, _)| self.nodes[above].edge)
    }

    /// The digits that lead to a node, most significant first.
    pub fn window(&self, node: NodeId) -> Vec<DigitId> {
        let mut window: Vec<_> = self.edges_above(node).map(|(_, digit)| digit).collect();
        window.reverse();
        window
    }
}
