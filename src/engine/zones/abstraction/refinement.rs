//! The coarsest stable partition: all states in a class have the same steps into the same classes.
//!
//! The valuations reached in each control state are cut until that holds. Only guards and their
//! predecessors cut, so the size of the constants does not matter. A round cuts by the classes that
//! have just split, and an atlas finds the pieces that each of those can touch.
//!
//! Runs need one more distinction: whether an action can be put off for ever. It is made once the
//! classes are stable, and refinement goes on from there, so that the coarser quotient stays known.

use std::collections::BTreeMap;
use std::iter::once;
use std::rc::Rc;

use super::partition::{Exit, Origin, Partition, Piece};
use crate::base::Result;
use crate::base::limits::{Budget, Progress};
use crate::engine::zones::control::{ControlGraph, ControlId};
use crate::engine::zones::unfolding::Unfolding;
use crate::engine::zones::zone::Zone;
use crate::lang::timed::DELAY;

/// For each step, the valuations of one control state that have it.
type Splitters = BTreeMap<Exit, Vec<Zone>>;

/// Refines `partition` until it is stable, and tells apart where time can diverge.
pub(super) fn refine(
    graph: &mut Unfolding,
    partition: Partition,
    budget: &Budget,
) -> Result<Partition> {
    let mut refinement = Refinement {
        graph,
        partition,
        budget,
        work: 0,
    };
    refinement.stabilise()?;
    refinement.separate_divergence()?;
    refinement.stabilise()?;
    Ok(refinement.partition)
}

struct Refinement<'r, 'a> {
    graph: &'r mut Unfolding<'a>,
    partition: Partition,
    budget: &'r Budget,
    /// How many steps between zones have been found.
    work: usize,
}

impl Refinement<'_, '_> {
    /// Splits classes, round by round, until they are stable.
    fn stabilise(&mut self) -> Result<()> {
        while !self.partition.is_stable() {
            let mut zones = 0;
            for control in self.partition.controls() {
                self.sign(control)?;
                for piece in self.partition.pieces_of(control) {
                    zones += piece.valuations.zones().len();
                    self.work += piece.signature.len().max(1);
                }
                self.account(zones)?;
            }
            self.partition.split_by_signatures();
        }
        Ok(())
    }

    /// Checks the limits and reports progress, with this many zones seen in the round.
    fn account(&self, zones: usize) -> Result<()> {
        let bounds = zones * self.graph.dimension().pow(2);
        self.budget.afford(bounds, 50, "bounds in zones")?;
        self.budget.afford(self.work, 10, "steps between zones")?;
        self.budget.report(Progress::Exploring {
            states: self.partition.class_count(),
            transitions: self.work,
        })
    }

    /// Cuts the pieces of a control state by the classes that have just split, and gives each its
    /// signature.
    fn sign(&mut self, control: ControlId) -> Result<()> {
        if self.partition.pieces_of(control).is_empty() {
            return Ok(());
        }
        self.cut(control, Origin::Part)?;

        let pieces = self.partition.pieces_of(control);
        if pieces.iter().any(|piece| !piece.signature.is_empty()) {
            self.cut(control, Origin::LargestPart)?;
        }
        Ok(())
    }

    /// Cuts pieces until each has or lacks each step into a class of this origin, and adds the
    /// steps that it has to its signature.
    fn cut(&mut self, control: ControlId, origin: Origin) -> Result<()> {
        let splitters = self.splitters(control, origin)?;
        let mut near: BTreeMap<usize, Vec<(&Exit, Vec<Zone>)>> = BTreeMap::new();
        for (exit, splitter) in &splitters {
            self.budget.poll()?;
            for zone in splitter {
                for index in self.partition.pieces_near(control, zone) {
                    let own = near.entry(index).or_default();
                    match own.last_mut() {
                        Some((last, zones)) if *last == exit => zones.push(zone.clone()),
                        _ => own.push((exit, vec![zone.clone()])),
                    }
                }
            }
        }

        let mut cut_off = Vec::new();
        for (index, splitters) in near {
            self.budget.poll()?;
            let piece = &mut self.partition.pieces[control.index()][index];
            if origin != Origin::LargestPart || !piece.signature.is_empty() {
                cut_off.extend(cut_piece(piece, &splitters));
            }
        }
        self.partition.add_pieces(control, cut_off);
        Ok(())
    }

    /// For each step into a class of this origin, the valuations in `control` that have it.
    fn splitters(&mut self, control: ControlId, origin: Origin) -> Result<Splitters> {
        let mut splitters = Splitters::new();

        let delay = Rc::from(DELAY);
        let is_urgent = self.graph.is_urgent(control);
        for piece in self.partition.pieces_with(control, origin) {
            let sources = splitters.entry(Exit::new(&delay, piece.class)).or_default();
            let zones = piece.valuations.zones().iter().cloned();
            if is_urgent {
                sources.extend(zones);
            } else {
                sources.extend(zones.map(Zone::past));
            }
        }

        for transition in self.graph.transitions(control)?.iter() {
            let Ok(target) = transition.target else {
                continue;
            };
            for piece in self.partition.pieces_with(target, origin) {
                let exit = Exit::new(&transition.action, piece.class);
                let sources = splitters.entry(exit).or_default();
                sources.extend(piece.valuations.before(transition));
            }
        }

        splitters.retain(|_, sources| !sources.is_empty());
        Ok(splitters)
    }

    /// Splits each stable class that has an action and that no delay leaves, by whether time can
    /// diverge.
    fn separate_divergence(&mut self) -> Result<()> {
        for piece in self.partition.pieces.iter_mut().flatten() {
            piece.coarse = piece.class;
        }

        let is_bounded = self.classes_with_bounded_time();
        for control in self.partition.controls() {
            if !self.graph.lets_time_diverge(control) {
                continue;
            }
            for index in 0..self.partition.pieces_of(control).len() {
                let class = self.partition.pieces_of(control)[index].class;
                if is_bounded[class.index()] && self.can_put_off_action(control, index)? {
                    // Any signature parts this piece from the bounded ones, which have none.
                    let piece = &mut self.partition.pieces[control.index()][index];
                    piece.signature.push(Exit::new(&DELAY.into(), class));
                }
            }
        }
        self.partition.split_by_signatures();
        Ok(())
    }

    /// For each class, whether it has a state in which time cannot diverge.
    fn classes_with_bounded_time(&self) -> Vec<bool> {
        let mut is_bounded = vec![false; self.partition.class_count()];
        for control in self.partition.controls() {
            if !self.graph.lets_time_diverge(control) {
                for piece in self.partition.pieces_of(control) {
                    is_bounded[piece.class.index()] = true;
                }
            }
        }
        is_bounded
    }

    /// Whether the piece with this index has an action, and no delay leaves its class.
    fn can_put_off_action(&mut self, control: ControlId, index: usize) -> Result<bool> {
        self.budget.poll()?;
        let piece = &self.partition.pieces_of(control)[index];
        let exits = self.partition.exits(self.graph, control, piece.sample())?;

        let has_action = exits.iter().any(|exit| !exit.is_delay());
        let mut delays = exits.iter().filter(|exit| exit.is_delay());
        Ok(has_action && delays.all(|delay| delay.target == piece.class))
    }
}

/// Cuts a piece by each splitter in turn, and signs its parts. Returns those that were cut off.
fn cut_piece(piece: &mut Piece, splitters: &[(&Exit, Vec<Zone>)]) -> Vec<Piece> {
    let mut parts: Vec<Piece> = Vec::new();
    for (exit, splitter) in splitters {
        // The parts that this adds lie outside the splitter, and need no visit.
        let mut outside = Vec::new();
        for part in once(&mut *piece).chain(&mut parts) {
            if splitter.iter().any(|zone| part.valuations.meets(zone)) {
                outside.extend(split_off(part, splitter));
                part.signature.push(Exit::clone(exit));
            }
        }
        parts.extend(outside);
    }
    parts
}

/// Shrinks the piece to its part inside the splitter, and returns the rest if there is any.
fn split_off(piece: &mut Piece, splitter: &[Zone]) -> Option<Piece> {
    let mut outside = piece.valuations.clone();
    outside.remove(splitter);
    if outside.is_empty() {
        return None;
    }

    piece.valuations = piece.valuations.intersect(splitter).merged();
    Some(Piece {
        valuations: outside,
        signature: piece.signature.clone(),
        ..*piece
    })
}
