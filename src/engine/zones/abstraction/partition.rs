//! A partition of the reached states of a network into classes.
//!
//! The valuations of each control state are cut into disjoint pieces. A class is a set of pieces,
//! which may belong to many control states. Classes are numbered in the order of their first
//! pieces.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::base::Result;
use crate::base::interner::Interner;
use crate::engine::zones::atlas::Atlas;
use crate::engine::zones::control::{ControlGraph, ControlId};
use crate::engine::zones::federation::Federation;
use crate::engine::zones::unfolding::Unfolding;
use crate::engine::zones::zone::Zone;
use crate::lang::timed::DELAY;

/// A class of the partition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ClassId(u32);

impl ClassId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An action or [`DELAY`], and the class that it leads to.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Exit {
    pub action: Rc<str>,
    pub target: ClassId,
}

impl Exit {
    pub fn new(action: &Rc<str>, target: ClassId) -> Exit {
        Exit {
            action: action.clone(),
            target,
        }
    }

    pub fn is_delay(&self) -> bool {
        &*self.action == DELAY
    }
}

/// Valuations of one control state that lie in one class. Never empty.
pub(super) struct Piece {
    pub valuations: Federation,
    pub class: ClassId,
    /// Its class before divergence was told apart.
    pub coarse: ClassId,
    /// Its steps into the classes that split in the last round.
    pub signature: Vec<Exit>,
}

impl Piece {
    /// One of its zones. Once the classes are stable, that has the steps of the whole class.
    pub fn sample(&self) -> &Zone {
        &self.valuations.zones()[0]
    }
}

/// What became of a class in the last round.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Whole,
    /// The part of a split class with the most zones. It cuts only pieces that some other part has
    /// cut or met.
    LargestPart,
    Part,
}

/// The classes, by their pieces.
pub(super) struct Partition {
    /// For each control state.
    pub pieces: Vec<Vec<Piece>>,
    /// For each class.
    origins: Vec<Origin>,
    /// For each control state the hulls of its pieces, if they have been asked for since the last cut.
    atlases: Vec<OnceCell<Atlas>>,
}

impl Partition {
    /// One class for each set of labels, over the valuations `reached` in each control state.
    pub fn by_labels(graph: &Unfolding, reached: Vec<Federation>) -> Partition {
        let mut label_sets = Interner::default();
        let mut pieces = Vec::new();
        for (control, valuations) in ControlId::all(reached.len()).zip(reached) {
            if valuations.is_empty() {
                pieces.push(Vec::new());
                continue;
            }
            let class = ClassId(label_sets.intern(graph.labels(control)));
            pieces.push(vec![Piece {
                valuations,
                class,
                coarse: class,
                signature: Vec::new(),
            }]);
        }

        Partition {
            atlases: pieces.iter().map(|_| OnceCell::new()).collect(),
            pieces,
            origins: vec![Origin::Part; label_sets.len()],
        }
    }

    pub fn class_count(&self) -> usize {
        self.origins.len()
    }

    /// The control states up to the last that was reached.
    pub fn controls(&self) -> impl Iterator<Item = ControlId> + use<> {
        ControlId::all(self.pieces.len())
    }

    /// The pieces of a control state. It has none if it was not reached.
    pub fn pieces_of(&self, control: ControlId) -> &[Piece] {
        self.pieces.get(control.index()).map_or(&[], Vec::as_slice)
    }

    /// The pieces of a control state whose classes have this origin.
    pub fn pieces_with(&self, control: ControlId, origin: Origin) -> impl Iterator<Item = &Piece> {
        let pieces = self.pieces_of(control).iter();
        pieces.filter(move |piece| self.origins[piece.class.index()] == origin)
    }

    /// Whether the last round split no class.
    pub fn is_stable(&self) -> bool {
        !self.origins.contains(&Origin::Part)
    }

    /// The classes that have a state in `control` and `zone`.
    pub fn classes_meeting(
        &self,
        control: ControlId,
        zone: &Zone,
    ) -> impl Iterator<Item = ClassId> {
        let pieces = self.pieces_of(control);
        let near = self
            .pieces_near(control, zone)
            .into_iter()
            .map(|index| &pieces[index]);
        near.filter(|piece| piece.valuations.meets(zone))
            .map(|piece| piece.class)
    }

    /// The indices of the pieces of `control` that may meet `zone`, in order.
    pub fn pieces_near(&self, control: ControlId, zone: &Zone) -> Vec<usize> {
        let Some(atlas) = self.atlases.get(control.index()) else {
            return Vec::new();
        };
        let hulls = self
            .pieces_of(control)
            .iter()
            .filter_map(|piece| piece.valuations.hull());
        atlas.get_or_init(|| Atlas::of(hulls)).near(zone)
    }

    /// Adds pieces that were cut off others of `control`.
    pub fn add_pieces(&mut self, control: ControlId, pieces: Vec<Piece>) {
        if !pieces.is_empty() {
            self.atlases[control.index()].take();
            self.pieces[control.index()].extend(pieces);
        }
    }

    /// The steps that some state in `control` and `zone` has. The delays come first.
    pub fn exits(
        &self,
        graph: &mut Unfolding,
        control: ControlId,
        zone: &Zone,
    ) -> Result<Vec<Exit>> {
        let mut later = zone.clone();
        if !graph.is_urgent(control) {
            later = later.future();
        }

        let mut exits = Vec::new();
        let delay = Rc::from(DELAY);
        for class in self.classes_meeting(control, &later) {
            exits.push(Exit::new(&delay, class));
        }

        for transition in graph.transitions(control)?.iter() {
            if let Ok(target) = transition.target
                && let Some(image) = transition.image(zone)
            {
                for class in self.classes_meeting(target, &image) {
                    exits.push(Exit::new(&transition.action, class));
                }
            }
        }
        Ok(exits)
    }

    /// Ends a round: pieces stay in one class if they have one signature, which is then cleared.
    pub fn split_by_signatures(&mut self) {
        let mut classes = Interner::default();
        let mut sizes = Vec::new();
        for piece in self.pieces.iter_mut().flatten() {
            let signature = std::mem::take(&mut piece.signature);
            piece.class = ClassId(classes.intern((piece.class, signature)));
            sizes.resize(classes.len(), 0);
            sizes[piece.class.index()] += piece.valuations.zones().len();
        }

        // For each class of the last round, its largest part so far.
        let mut largest: Vec<Option<usize>> = vec![None; self.class_count()];
        self.origins = vec![Origin::Whole; classes.len()];
        for (class, (parent, _)) in classes.values().iter().enumerate() {
            let largest = largest[parent.index()].get_or_insert(class);
            if *largest == class {
                continue;
            }
            self.origins[class] = Origin::Part;
            self.origins[*largest] = Origin::Part;
            if sizes[class] > sizes[*largest] {
                *largest = class;
            }
            self.origins[*largest] = Origin::LargestPart;
        }
    }
}
