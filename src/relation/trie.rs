//! Sets of numbers, and maps from numbers to such sets, that share their parts.
//!
//! Big-endian Patricia trees (Okasaki and Gill, 1998), each node stored once. So equal sets have one
//! number, and a set with one member more costs a logarithm.

use rustc_hash::FxHashMap;

use crate::base::interner::Interner;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Trie(u32);

pub(super) const EMPTY: Trie = Trie(0);

/// With no `bit` a leaf: `prefix` is its key and `low` its value.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Node {
    prefix: u32,
    bit: u32,
    low: Trie,
    high: Trie,
}

impl Node {
    fn covers(self, key: u32) -> bool {
        key & !(self.bit | (self.bit - 1)) == self.prefix
    }
}

#[derive(Default)]
pub(super) struct Tries {
    nodes: Interner<Node>,
    unions: FxHashMap<(Trie, Trie), Trie>,
}

impl Tries {
    pub fn size(&self) -> usize {
        self.nodes.len() + self.unions.len()
    }

    fn add(&mut self, node: Node) -> Trie {
        Trie(self.nodes.intern(node) + 1)
    }

    pub fn single(&mut self, key: u32, value: Trie) -> Trie {
        self.add(Node {
            prefix: key,
            low: value,
            ..Node::default()
        })
    }

    /// The value under `key`. In a set that is `EMPTY` for a member, and `None` for any other number.
    pub fn get(&self, mut trie: Trie, key: u32) -> Option<Trie> {
        while trie != EMPTY {
            let node = self.nodes[trie.0 - 1];
            if node.bit == 0 {
                return (node.prefix == key).then_some(node.low);
            }
            trie = if key & node.bit == 0 {
                node.low
            } else {
                node.high
            };
        }
        None
    }

    /// Under a key that both have, their values are united.
    pub fn union(&mut self, first: Trie, second: Trie) -> Trie {
        let key = (first.min(second), first.max(second));
        if key.0 == EMPTY || first == second {
            return key.1;
        }
        let (a, b) = (self.nodes[first.0 - 1], self.nodes[second.0 - 1]);
        if a.bit < b.bit {
            return self.union(second, first);
        }
        if let Some(&known) = self.unions.get(&key).filter(|_| b.bit > 0) {
            return known;
        }
        let node = if (a.prefix, a.bit) == (b.prefix, b.bit) {
            Node {
                low: self.union(a.low, b.low),
                high: self.union(a.high, b.high),
                ..a
            }
        } else if a.bit > b.bit && a.covers(b.prefix) {
            match b.prefix & a.bit {
                0 => Node {
                    low: self.union(a.low, second),
                    ..a
                },
                _ => Node {
                    high: self.union(a.high, second),
                    ..a
                },
            }
        } else {
            let bit = 1 << (a.prefix ^ b.prefix).ilog2();
            let (low, high) = if a.prefix & bit == 0 {
                (first, second)
            } else {
                (second, first)
            };
            Node {
                prefix: a.prefix & !(bit | (bit - 1)),
                bit,
                low,
                high,
            }
        };
        let united = self.add(node);
        if b.bit > 0 {
            self.unions.insert(key, united);
        }
        united
    }
}
