//! The time-abstract system: a state for each stable class, with `delay` for any delay.

use super::partition::{Partition, Piece};
use super::refinement::refine;
use super::runs::{self, Class};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::engine::zones::control::{ControlGraph, ControlId};
use crate::engine::zones::federation::Federation;
use crate::engine::zones::search::{Extrapolation, Search};
use crate::engine::zones::unfolding::Unfolding;
use crate::engine::zones::zone::Zone;
use crate::lang::timed::Automata;
use crate::lang::timed::clocks::Constraint;
use crate::lts::{Holders, Lts, LtsBuilder, Proposition};

/// How many zones a tight search may find before it is given up.
const TIGHT_ZONES: usize = 5000;

impl Automata {
    /// The reachable part of the time-abstract system, with its timing.
    pub fn time_abstract(&self, budget: &Budget) -> Result<Lts> {
        self.quotient(TIGHT_ZONES, budget)
    }

    /// The same, with another value for [`TIGHT_ZONES`].
    pub(in crate::engine::zones) fn quotient(
        &self,
        tight_zones: usize,
        budget: &Budget,
    ) -> Result<Lts> {
        let mut graph = Unfolding::new(self)?;
        let initial = graph.initial()?;

        let reached = reached(&mut graph, &initial, tight_zones, budget)?;
        let by_labels = Partition::by_labels(&graph, reached);
        let partition = refine(&mut graph, by_labels, budget)?;

        let representatives = representatives(&partition);
        let whole = build(&mut graph, &partition, &representatives, &initial, budget)?;

        // Extrapolation may have added classes that no run reaches.
        let mut lts = whole.reachable_part();
        let mut classes = Vec::new();
        for state in whole.reachable().iter() {
            let Representative { control, piece } = representatives[state.index()];
            classes.push(Class {
                coarse: piece.coarse,
                diverges: graph.lets_time_diverge(control),
            });
        }
        lts.timing = Some(runs::timing(&lts, &classes, !self.labels_deadlock));
        add_absent_labels(&mut lts, self);
        Ok(lts)
    }
}

/// For each control state, valuations that include the reachable ones.
///
/// Valuations that no run reaches can need most of the cuts. A tight search, by maximal bounds,
/// adds none that do. But it can be exponentially larger than one by lower and upper bounds, so it
/// is given up after `tight_zones`.
fn reached(
    graph: &mut Unfolding,
    initial: &[ControlId],
    tight_zones: usize,
    budget: &Budget,
) -> Result<Vec<Federation>> {
    let mut search = Search::new(Extrapolation::Maximal);
    let mut zones = 0;
    let given_up = search.find(
        graph,
        initial,
        |_, _| {
            zones += 1;
            zones > tight_zones
        },
        budget,
    );

    // The wider search may stay within a limit that the tight one passed.
    if !matches!(given_up, Ok(None)) {
        search = Search::new(Extrapolation::LowerUpper);
        search.explore(graph, initial, budget)?;
    }
    Ok(search.reached(graph))
}

/// The first piece of a class. The classes are stable, so it shows the steps of all the others.
#[derive(Clone, Copy)]
struct Representative<'p> {
    control: ControlId,
    piece: &'p Piece,
}

/// One for each class, in order.
fn representatives(partition: &Partition) -> Vec<Representative<'_>> {
    let mut representatives = Vec::new();
    for control in partition.controls() {
        for piece in partition.pieces_of(control) {
            if piece.class.index() == representatives.len() {
                representatives.push(Representative { control, piece });
            }
        }
    }
    debug_assert_eq!(representatives.len(), partition.class_count());
    representatives
}

/// The system of all classes, each a state with its own number.
fn build(
    graph: &mut Unfolding,
    partition: &Partition,
    representatives: &[Representative],
    initial: &[ControlId],
    budget: &Budget,
) -> Result<Lts> {
    let mut builder = LtsBuilder::new();
    let mut states = Vec::new();
    for &Representative { control, piece } in representatives {
        states.push(builder.state(&describe(graph, control, piece.sample())));
    }

    let mut steps = 0;
    for (&Representative { control, piece }, &state) in representatives.iter().zip(&states) {
        for label in graph.labels(control) {
            builder.proposition(state, label);
        }
        for exit in partition.exits(graph, control, piece.sample())? {
            builder.transition(state, &exit.action, states[exit.target.index()]);
            steps += 1;
        }
        budget.afford(steps, 10, "steps between zones")?;
    }

    let origin = Zone::origin(graph.dimension());
    for &control in initial {
        for class in partition.classes_meeting(control, &origin) {
            builder.initial(states[class.index()]);
        }
    }
    builder.build()
}

/// Makes propositions of the labels that hold nowhere too, so that a formula can name them.
fn add_absent_labels(lts: &mut Lts, automata: &Automata) {
    for label in automata.labels() {
        if lts.propositions.iter().all(|known| known.name != label) {
            let states = Holders::none(lts.state_count());
            lts.propositions.push(Proposition {
                name: label.into(),
                states,
            });
        }
    }
}

/// The control state, and constraints that make the zone. Those that earlier ones imply are left
/// out.
fn describe(graph: &Unfolding, control: ControlId, zone: &Zone) -> String {
    let mut text = graph.name(control);
    let mut described = Zone::everything(graph.dimension());
    for constraint in zone.constraints() {
        if !described.admits(constraint.negated()) {
            continue;
        }
        text.push(' ');
        text += &constraint_text(constraint, &graph.automata.clocks);
        described = described
            .restrict(&[constraint])
            .unwrap_or_else(|| zone.clone());
    }
    text
}

/// As in `x>=1`, `x<2` or `x-y<=3`. The `names` start with that of clock 1.
fn constraint_text(Constraint { plus, minus, bound }: Constraint, names: &[String]) -> String {
    let equal = if bound.is_strict() { "" } else { "=" };
    let constant = bound.constant();
    match (plus, minus) {
        (0, _) => format!("{}>{equal}{}", names[minus - 1], -constant),
        (_, 0) => format!("{}<{equal}{constant}", names[plus - 1]),
        _ => format!("{}-{}<{equal}{constant}", names[plus - 1], names[minus - 1]),
    }
}
