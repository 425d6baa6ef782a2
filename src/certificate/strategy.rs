//! Checks a strategy in the model-checking game: every play that follows it is won.

use rustc_hash::FxHashMap;

use super::{Flaw, Strategy};
use crate::base::graph::Components;
use crate::base::interner::Interner;
use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::lts::{Lts, StateId};

pub(crate) fn verify(lts: &Lts, system: &System, proof: &Strategy) -> Result<(), Flaw> {
    let winner = Player::winner(proof.truth);
    let chosen: FxHashMap<_, _> = proof
        .moves
        .iter()
        .map(|&[a, s, b, t]| ((NodeId(a), StateId(s)), (NodeId(b), StateId(t))))
        .collect();
    let at = |(node, state): (NodeId, StateId)| {
        format!(
            "at `{}` in {}",
            system.describe(node, lts),
            lts.state_phrase(state)
        )
    };
    let mut positions = Interner::default();
    for &state in lts
        .initial
        .iter()
        .filter(|state| proof.truth || state.0 == proof.start)
    {
        positions.intern((system.root, state));
    }
    if positions.len() == 0 {
        return Err(format!(
            "the proof starts in state {}, which is not initial",
            proof.start
        ));
    }
    let mut plays: Vec<Vec<u32>> = Vec::new();
    while let Some(&position @ (node, state)) = positions.values().get(plays.len()) {
        let (mover, mut moves): (Player, Vec<_>) = match system.node(node) {
            Node::Junction(mode, operands) => (
                Player::choosing(*mode),
                operands.iter().map(|&operand| (operand, state)).collect(),
            ),
            Node::Fixpoint { body, .. } => (winner, vec![(*body, state)]),
            Node::Modal(mode, labels, body) if lts.is_explored(state) => (
                Player::choosing(*mode),
                lts.steps(state)
                    .filter(|step| labels.contains(step.label()))
                    .map(|step| (*body, step.state()))
                    .collect(),
            ),
            Node::Proposition(index, holds) => (
                Player::winner(lts.propositions[*index].states.contains(state) != *holds),
                Vec::new(),
            ),
            Node::Modal(..) | Node::Unknown => {
                return Err(format!(
                    "{} the proof goes beyond what it explored",
                    at(position)
                ));
            }
        };
        if mover == winner {
            if let Some(choice) = chosen.get(&position) {
                moves.retain(|next| next == choice);
                moves.dedup();
            }
            if moves.len() != 1 {
                return Err(format!(
                    "{} the proof needs a move, and gives none that the model has",
                    at(position)
                ));
            }
        }
        plays.push(
            moves
                .into_iter()
                .map(|next| positions.intern(next))
                .collect(),
        );
    }
    // In each component the outermost fixpoints must favour the winner. Without them, the rest is checked again.
    let fixpoint = |number: u32| match system.node(positions[number].0) {
        Node::Fixpoint { sign, rank, .. } => Some((*rank, sign.favours())),
        _ => None,
    };
    let (mut parts, mut marks, mut inside) = (
        vec![Vec::from_iter(0..plays.len() as u32)],
        vec![0; plays.len()],
        vec![false; plays.len()],
    );
    while let Some(part) = parts.pop() {
        part.iter()
            .for_each(|&number| inside[number as usize] = true);
        let onward = |number: u32| {
            plays[number as usize]
                .iter()
                .copied()
                .filter(|&next| inside[next as usize])
        };
        for cycle in Components::with_marks(&mut marks, part.iter().copied(), onward).iter() {
            if cycle.len() == 1 && !plays[cycle[0] as usize].contains(&cycle[0]) {
                continue;
            }
            let outermost = cycle
                .iter()
                .filter_map(|&number| fixpoint(number))
                .map(|(rank, _)| rank)
                .min()
                .ok_or("a cycle has no fixpoint")?;
            if let Some(&bad) = cycle
                .iter()
                .find(|&&number| fixpoint(number) == Some((outermost, winner.opponent())))
            {
                return Err(format!(
                    "{} a play can loop for ever, through a fixpoint of the wrong kind",
                    at(positions[bad])
                ));
            }
            parts.push(
                cycle
                    .iter()
                    .copied()
                    .filter(|&number| fixpoint(number) != Some((outermost, winner)))
                    .collect(),
            );
        }
        part.iter()
            .for_each(|&number| inside[number as usize] = false);
    }
    Ok(())
}
