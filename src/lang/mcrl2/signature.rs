//! Multi-actions without their data. Every operator selects by these.

use rustc_hash::FxHashMap;

use crate::base::interner::Interner;
use crate::data::typed::{ActionId, Sort, Theory};

/// The name of an action, whatever its sorts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NameId(pub u32);

/// A name with the sorts of its arguments. Only actions of the same sorts communicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Channel {
    pub name: NameId,
    /// The same number for the same sorts.
    pub sorts: u32,
    pub arity: usize,
}

/// The channels of a multi-action, in order. `tau` has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SignatureId(u32);

/// The names, channels and signatures of one specification.
pub(super) struct Signatures {
    names: Vec<String>,
    name_ids: FxHashMap<String, NameId>,
    /// For each declared action.
    channels: Vec<Channel>,
    signatures: Interner<Vec<Channel>>,
}

impl Signatures {
    pub fn of(theory: &Theory) -> Signatures {
        let mut names = Interner::default();
        let mut sorts: Interner<&[Sort]> = Interner::default();
        let mut channels = Vec::new();
        for action in &theory.actions {
            channels.push(Channel {
                name: NameId(names.intern(action.name.clone())),
                sorts: sorts.intern(&action.sorts),
                arity: action.sorts.len(),
            });
        }

        let names = names.values().to_vec();
        let name_ids = names.iter().cloned().zip((0..).map(NameId)).collect();
        Signatures {
            names,
            name_ids,
            channels,
            signatures: Interner::default(),
        }
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The name must be declared.
    pub fn name_id(&self, name: &str) -> NameId {
        self.name_ids[name]
    }

    pub fn channel(&self, action: ActionId) -> Channel {
        self.channels[action.index()]
    }

    pub fn intern(&mut self, channels: Vec<Channel>) -> SignatureId {
        debug_assert!(channels.is_sorted());
        SignatureId(self.signatures.intern(channels))
    }

    pub fn channels(&self, signature: SignatureId) -> &[Channel] {
        &self.signatures[signature.0]
    }

    /// The label of successful termination: `Terminate`, with a number if that name is taken.
    pub fn termination(&self) -> String {
        let mut name = String::from("Terminate");
        for number in 1.. {
            if !self.name_ids.contains_key(&name) {
                break;
            }
            name = format!("Terminate{number}");
        }
        name
    }
}
