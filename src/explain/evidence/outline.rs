//! Which parts of a formula carry its main line, and which are side conditions.
//!
//! In `nu X. <->tt and [-]X` the line goes on through `[-]X`, since that leads back to `X`.

use crate::formula::system::{Node, NodeId, System};

/// How far from the current state a subformula can look.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    #[default]
    Here,
    /// A bounded number of steps.
    Steps,
    Recursion,
}

/// An operand's claim to carry the line. The greater claim wins, and the first field counts first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Weight {
    /// Whether the operand leads back to its parent.
    leads_back: bool,
    reach: Reach,
}

/// What the line needs to know of each node of a formula.
pub(super) struct Outline {
    reach: Vec<Reach>,
    main_operands: Vec<Option<u32>>,
}

impl Outline {
    /// One pass over the strongly connected blocks of the formula, inner ones first.
    pub fn of(system: &System) -> Outline {
        let count = system.nodes.len();
        let blocks = system.blocks();
        let block_of = blocks.numbering(count);
        let mut reach = vec![Reach::Here; count];
        let mut main_operands = vec![None; count];

        let mut weights = Vec::new();
        for members in blocks.iter() {
            for id in members.iter().copied().map(NodeId) {
                let node = system.node(id);
                weights.clear();
                for child in node.children() {
                    weights.push(Weight {
                        leads_back: block_of[child.index()] == block_of[id.index()],
                        reach: reach[child.index()],
                    });
                }

                let greatest = weights.iter().copied().max().unwrap_or_default();
                main_operands[id.index()] = main_operand(&weights, greatest);
                reach[id.index()] = match node {
                    _ if members.len() > 1 => Reach::Recursion,
                    Node::Modal(..) => greatest.reach.max(Reach::Steps),
                    _ => greatest.reach,
                };
            }
        }

        // Where nothing else decides, an implication goes on with its conclusion.
        for premise in &system.premises {
            if premise.unless.is_some() {
                main_operands[premise.node.index()].get_or_insert(1);
            }
        }
        Outline {
            reach,
            main_operands,
        }
    }

    /// The index of the operand that the line follows when the loser picks.
    #[inline]
    pub fn main_operand(&self, node: NodeId) -> Option<u32> {
        self.main_operands[node.index()]
    }

    /// Whether the node looks beyond the current state.
    pub fn takes_steps(&self, node: NodeId) -> bool {
        self.reach[node.index()] != Reach::Here
    }
}

/// The only operand, or else the only one that leads back, or else the one that looks furthest.
fn main_operand(weights: &[Weight], greatest: Weight) -> Option<u32> {
    if weights.len() == 1 {
        return Some(0);
    }
    if !greatest.leads_back && greatest.reach == Reach::Here {
        return None;
    }

    let mut main = None;
    for (index, &weight) in (0..).zip(weights) {
        if weight == greatest || weight.leads_back {
            if main.is_some() {
                return None;
            }
            main = Some(index);
        }
    }
    main
}
