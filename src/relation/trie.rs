//! Sets of numbers, and maps from numbers to such sets, that share their parts.
//!
//! Big-endian Patricia trees (Okasaki and Gill, 1998), each node stored once. So equal sets have
//! one number, and a set with one member more costs a logarithm. A set is a map whose values are
//! all empty. Each level of a recursion uses up a bit of a key, so none is deep.

use rustc_hash::FxHashMap;

use crate::base::Result;
use crate::base::interner::Interner;
use crate::base::limits::Budget;

/// A set or a map in one [`Tries`]: one more than the number of its root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Trie(u32);

pub(super) const EMPTY: Trie = Trie(0);

/// A branch, or with no `bit` a leaf, whose key is `prefix` and whose value is `low`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    /// The bits above `bit`, which all keys below this node share.
    prefix: u32,
    /// The highest bit in which those keys differ, as a mask.
    bit: u32,
    /// The keys without that bit.
    low: Trie,
    /// The keys with it.
    high: Trie,
}

impl Node {
    fn is_leaf(self) -> bool {
        self.bit == 0
    }

    /// Whether `key` belongs below this branch.
    fn covers(self, key: u32) -> bool {
        bits_above(self.bit, key) == self.prefix
    }
}

/// The part of `key` above the mask `bit`.
fn bits_above(bit: u32, key: u32) -> u32 {
    key & !(bit | (bit - 1))
}

/// The store of all nodes.
#[derive(Default)]
pub(super) struct Tries {
    nodes: Interner<Node>,
    /// The unions of branches that were worked out, with the lesser operand first.
    unions: FxHashMap<(Trie, Trie), Trie>,
}

impl Tries {
    /// Fails if more is stored than `budget` allows.
    pub fn check_size(&self, budget: &Budget) -> Result<()> {
        let size = self.nodes.len() + self.unions.len();
        budget.afford(size, 20, "parts of weak signatures")
    }

    /// The set of just `member`.
    pub fn singleton(&mut self, member: u32) -> Trie {
        self.entry(member, EMPTY)
    }

    /// The map of just `key`, to `value`.
    pub fn entry(&mut self, key: u32, value: Trie) -> Trie {
        self.add(Node {
            prefix: key,
            bit: 0,
            low: value,
            high: EMPTY,
        })
    }

    pub fn contains(&self, set: Trie, member: u32) -> bool {
        self.get(set, member).is_some()
    }

    /// The value under `key`.
    pub fn get(&self, map: Trie, key: u32) -> Option<Trie> {
        if map == EMPTY {
            return None;
        }

        let mut node = self.root(map);
        while !node.is_leaf() {
            let half = if key & node.bit == 0 {
                node.low
            } else {
                node.high
            };
            node = self.root(half);
        }

        if node.prefix != key {
            return None;
        }
        Some(node.low)
    }

    /// The entries of both. Under a key that both have, their values are united.
    pub fn union(&mut self, first: Trie, second: Trie) -> Trie {
        let lesser = first.min(second);
        let greater = first.max(second);
        if lesser == EMPTY || lesser == greater {
            return greater;
        }

        let wide = self.root(first);
        let narrow = self.root(second);
        if wide.bit < narrow.bit {
            return self.union(second, first);
        }

        // Adding a leaf follows one path, which is not worth remembering.
        let is_remembered = !narrow.is_leaf();
        if is_remembered && let Some(&known) = self.unions.get(&(lesser, greater)) {
            return known;
        }

        let root = if wide.prefix == narrow.prefix && wide.bit == narrow.bit {
            self.unite_halves(wide, narrow)
        } else if wide.bit > narrow.bit && wide.covers(narrow.prefix) {
            self.unite_with_half(wide, narrow.prefix, second)
        } else {
            branch_between(wide.prefix, first, narrow.prefix, second)
        };

        let united = self.add(root);
        if is_remembered {
            self.unions.insert((lesser, greater), united);
        }
        united
    }

    /// The union of two nodes that span the same keys.
    fn unite_halves(&mut self, first: Node, second: Node) -> Node {
        let low = self.union(first.low, second.low);
        let high = self.union(first.high, second.high);
        Node { low, high, ..first }
    }

    /// The union of `branch` and a trie whose keys, which start with `prefix`, fall in one half of
    /// it.
    fn unite_with_half(&mut self, mut branch: Node, prefix: u32, trie: Trie) -> Node {
        if prefix & branch.bit == 0 {
            branch.low = self.union(branch.low, trie);
        } else {
            branch.high = self.union(branch.high, trie);
        }
        branch
    }

    fn root(&self, trie: Trie) -> Node {
        self.nodes[trie.0 - 1]
    }

    fn add(&mut self, node: Node) -> Trie {
        Trie(self.nodes.intern(node) + 1)
    }
}

/// The union of two tries whose prefixes disagree: a branch on the highest bit in which they do.
fn branch_between(first_prefix: u32, first: Trie, second_prefix: u32, second: Trie) -> Node {
    let bit = 1 << (first_prefix ^ second_prefix).ilog2();
    let prefix = bits_above(bit, first_prefix);
    if first_prefix & bit == 0 {
        Node {
            prefix,
            bit,
            low: first,
            high: second,
        }
    } else {
        Node {
            prefix,
            bit,
            low: second,
            high: first,
        }
    }
}
