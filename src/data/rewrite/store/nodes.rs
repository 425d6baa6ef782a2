//! Hash-consed nodes, which any number of threads read and add to.
//!
//! Reading a node, and finding one that exists, takes no lock. Adding one locks a shard of the
//! index. A shard that is full is copied to a larger table, and the old one stays for the threads
//! that are still reading it. They may miss a new node there, so a miss is checked under the lock.

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

use rustc_hash::FxHasher;

use super::head::Head;
use super::value::{POSITION, Value};
use crate::base::{limits, locked};

/// Items that a node holds without an allocation of its own.
const INLINE: usize = 5;
const SHARDS: usize = 16;
/// Slots of a shard's first table. Each further one has twice as many.
const FIRST_TABLE: usize = 64;
const TABLES: usize = 24;
/// Bytes that a node takes with its slots, apart from items that are not inline.
const NODE_BYTES: usize = 56;

enum Node {
    Inline(u8, Head, [Value; INLINE]),
    Boxed(Head, Box<[Value]>),
}

impl Node {
    fn new(head: Head, items: &[Value]) -> Node {
        if items.len() > INLINE {
            return Node::Boxed(head, items.into());
        }
        let mut inline = [Value::NONE; INLINE];
        inline[..items.len()].copy_from_slice(items);
        Node::Inline(items.len() as u8, head, inline)
    }
}

/// An open-addressed table. A slot is 0, or a node's position under four bits of its hash.
type Slots = Box<[AtomicU32]>;

#[derive(Default)]
#[repr(align(64))]
struct Shard {
    current: AtomicUsize,
    tables: [OnceLock<Slots>; TABLES],
    /// How many nodes it has. It lies on a cache line that readers do not need.
    length: Padded<Mutex<usize>>,
}

#[derive(Default)]
#[repr(align(64))]
struct Padded<T>(T);

impl Shard {
    #[inline]
    fn slots(&self) -> &[AtomicU32] {
        let current = self.current.load(Ordering::Acquire);
        self.tables[current].get_or_init(|| empty_slots(FIRST_TABLE))
    }
}

pub(super) struct Nodes {
    nodes: Padded<boxcar::Vec<Node>>,
    shards: Box<[Shard; SHARDS]>,
    full: AtomicBool,
}

impl Nodes {
    /// It starts with the node of [`Value::NONE`], which is not in the index.
    pub fn new() -> Nodes {
        let nodes = boxcar::Vec::new();
        nodes.push(Node::new(Head::None, &[]));
        Nodes {
            nodes: Padded(nodes),
            shards: Box::default(),
            full: AtomicBool::new(false),
        }
    }

    #[inline]
    pub fn get(&self, position: u32) -> (Head, &[Value]) {
        match &self.nodes.0[position as usize] {
            Node::Inline(length, head, items) => (*head, &items[..usize::from(*length)]),
            Node::Boxed(head, items) => (*head, items),
        }
    }

    pub fn is_full(&self) -> bool {
        self.full.load(Ordering::Relaxed)
    }

    /// The handle of a node. If the node is new, its size is added to `bytes`.
    #[inline]
    pub fn intern(&self, head: Head, items: &[Value], bytes: &mut usize) -> Value {
        let hash = hash_of(head, items);
        let shard = &self.shards[(hash >> 60) as usize % SHARDS];
        let position = match self.find(shard.slots(), hash, head, items) {
            Some(position) => position,
            None => {
                *bytes += NODE_BYTES + size_of_val(items);
                self.add(shard, hash, head, items)
            }
        };
        Value::boxed(position, head.flags(items))
    }

    #[inline]
    fn find(&self, slots: &[AtomicU32], hash: u64, head: Head, items: &[Value]) -> Option<u32> {
        let mask = slots.len() - 1;
        let mut at = hash as usize & mask;
        loop {
            let slot = slots[at].load(Ordering::Acquire);
            if slot == 0 {
                return None;
            }
            if slot & !POSITION == tag_of(hash) && self.get(slot & POSITION) == (head, items) {
                return Some(slot & POSITION);
            }
            at = (at + 1) & mask;
        }
    }

    #[inline(never)]
    fn add(&self, shard: &Shard, hash: u64, head: Head, items: &[Value]) -> u32 {
        let mut length = locked(&shard.length.0);
        let slots = shard.slots();
        if let Some(position) = self.find(slots, hash, head, items) {
            return position;
        }

        let position = self.nodes.0.push(Node::new(head, items));
        if position >= limits::STORED_VALUES {
            // Every evaluation fails from here on, long before the positions run out.
            self.full.store(true, Ordering::Relaxed);
            assert!(position <= POSITION as usize, "the store is full");
        }
        place(slots, hash, position as u32);

        *length += 1;
        if *length * 3 > slots.len() * 2 {
            self.grow(shard);
        }
        position as u32
    }

    /// Moves on to a table of twice the size. The caller holds the shard's lock.
    fn grow(&self, shard: &Shard) {
        let old = shard.slots();
        let new = empty_slots(old.len() * 2);
        for slot in old {
            let position = slot.load(Ordering::Relaxed) & POSITION;
            if position != 0 {
                let (head, items) = self.get(position);
                place(&new, hash_of(head, items), position);
            }
        }

        let next = shard.current.load(Ordering::Relaxed) + 1;
        shard.tables[next].get_or_init(|| new);
        shard.current.store(next, Ordering::Release);
    }
}

fn empty_slots(count: usize) -> Slots {
    (0..count).map(|_| AtomicU32::new(0)).collect()
}

fn place(slots: &[AtomicU32], hash: u64, position: u32) {
    let mask = slots.len() - 1;
    let mut at = hash as usize & mask;
    while slots[at].load(Ordering::Relaxed) != 0 {
        at = (at + 1) & mask;
    }
    slots[at].store(tag_of(hash) | position, Ordering::Release);
}

#[inline]
fn hash_of(head: Head, items: &[Value]) -> u64 {
    let mut hasher = FxHasher::default();
    head.hash(&mut hasher);
    for item in items {
        hasher.write_u32(item.bits());
    }

    // The shard, the tag and the slot each take their own bits, so all must be well mixed.
    let mixed = hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ (mixed >> 32)
}

#[inline]
fn tag_of(hash: u64) -> u32 {
    (hash >> 28) as u32 & !POSITION
}

#[cfg(test)]
mod tests {
    use super::*;

    fn intern_tuples(nodes: &Nodes) -> Vec<Value> {
        let mut handles = Vec::new();
        for number in 0..20_000 {
            let items = vec![Value::index(number); 1 + number as usize % 8];
            let handle = nodes.intern(Head::Tuple, &items, &mut 0);
            assert_eq!(nodes.get(handle.position()), (Head::Tuple, &items[..]));
            handles.push(handle);
        }
        handles
    }

    #[test]
    fn threads_agree_on_handles() {
        let nodes = Nodes::new();
        std::thread::scope(|scope| {
            let other = scope.spawn(|| intern_tuples(&nodes));
            assert_eq!(intern_tuples(&nodes), other.join().unwrap());
        });
        assert_eq!(nodes.nodes.0.count(), 20_001);
    }
}
