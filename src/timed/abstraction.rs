//! The time-abstract system of a network, as its coarsest stable quotient (after Tripakis and Yovine, 2001).
//!
//! The clock values reached in each place are cut until all values in a piece have the same steps into
//! the same classes. Only guards and their predecessors cut, so the size of the constants does not matter.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::DELAY;
use super::discrete::{Automaton, PlaceId, Places};
use super::federation::Federation;
use super::network::Network;
use super::search::Search;
use super::zone::Zone;
use crate::interner::Interner;
use crate::limits::{Budget, Progress};
use crate::lts::{Lts, LtsBuilder};
use crate::source::Result;

/// Actions, each with the class that it leads to.
type Signature = Vec<(Rc<str>, u32)>;

struct Piece {
    values: Federation,
    class: u32,
    signature: Signature,
}

impl Network {
    pub fn time_abstract(&self, budget: &Budget) -> Result<Lts> {
        let mut places = Places::new(self)?;
        let (initial, mut search) = (places.initial()?, Search::default());
        search.run(&mut places, &initial, |_, _| false, budget)?;
        let (reached, mut labels) = (search.reached(&places), Interner::default());
        let whole = |(place, values): (u32, Federation)| {
            Vec::from_iter((!values.is_empty()).then(|| Piece {
                values,
                class: labels.intern(places.labels(PlaceId(place))),
                signature: Vec::new(),
            }))
        };
        let mut pieces: Vec<Vec<Piece>> = (0..).zip(reached).map(whole).collect();
        let (mut count, mut work) = (0, 0);
        loop {
            let (mut classes, mut finer, mut zones) = (Interner::default(), Vec::new(), 0);
            for place in 0..pieces.len() {
                let mut cut = split(&mut places, PlaceId(place as u32), &pieces, budget)?;
                for piece in &mut cut {
                    piece.class = classes.intern((piece.class, piece.signature.clone()));
                    zones += piece.values.zones().len();
                    work += piece.signature.len();
                }
                budget.afford(zones * self.dimension().pow(2), 50, "bounds in zones")?;
                budget.afford(work, 10, "steps between zones")?;
                budget.report(Progress::Exploring { states: classes.len(), transitions: work })?;
                finer.push(cut);
            }
            if classes.len() == std::mem::replace(&mut count, classes.len()) {
                // No class was split, so the signatures' numbers stand for the same sets as the new ones do.
                let renumbered: BTreeMap<u32, u32> =
                    classes.values().iter().map(|key| key.0).zip(0..).collect();
                return build(&places, &finer, &renumbered, &initial);
            }
            pieces = finer;
        }
    }
}

fn split(places: &mut Places, place: PlaceId, pieces: &[Vec<Piece>], budget: &Budget) -> Result<Vec<Piece>> {
    let own = &pieces[place.index()];
    if own.is_empty() {
        return Ok(Vec::new());
    }
    let mut cutters: BTreeMap<(Rc<str>, u32), Federation> = BTreeMap::new();
    for piece in own {
        cutters.insert(
            (DELAY.into(), piece.class),
            if places.is_frozen(place) { piece.values.clone() } else { piece.values.past() },
        );
    }
    for jump in places.jumps(place)?.iter() {
        for piece in jump.target.iter().filter_map(|target| pieces.get(target.index())).flatten() {
            cutters
                .entry((jump.action.clone(), piece.class))
                .or_default()
                .unite(piece.values.before(&jump.guard, &jump.resets));
        }
    }
    let mut cut = Vec::from_iter(own.iter().map(|piece| Piece {
        values: piece.values.clone(),
        class: piece.class,
        signature: Vec::new(),
    }));
    for (step, cutter) in &cutters {
        budget.poll()?;
        for index in 0..cut.len() {
            let inside = cut[index].values.intersect(cutter);
            if inside.is_empty() {
                continue;
            }
            let outside = cut[index].values.clone().subtract(cutter);
            if !outside.is_empty() {
                cut[index].values = inside.merged();
                cut.push(Piece {
                    values: outside.merged(),
                    class: cut[index].class,
                    signature: cut[index].signature.clone(),
                });
            }
            cut[index].signature.push(step.clone());
        }
    }
    Ok(cut)
}

fn build(
    places: &Places,
    pieces: &[Vec<Piece>],
    renumbered: &BTreeMap<u32, u32>,
    initial: &[PlaceId],
) -> Result<Lts> {
    let (mut builder, mut firsts) = (LtsBuilder::new(), Vec::new());
    for (place, piece) in
        (0..).zip(pieces).flat_map(|(place, all)| all.iter().map(move |piece| (PlaceId(place), piece)))
    {
        if piece.class as usize == firsts.len() {
            firsts.push((builder.state(&describe(places, place, &piece.values.zones()[0])), place, piece));
        }
    }
    for &(state, place, piece) in &firsts {
        places.labels(place).into_iter().for_each(|label| _ = builder.proposition(state, label));
        piece.signature.iter().for_each(|(action, class)| {
            _ = builder.transition(state, action, firsts[renumbered[class] as usize].0)
        });
    }
    let origin = Zone::origin(places.dimension());
    let starts = initial
        .iter()
        .flat_map(|place| &pieces[place.index()])
        .filter(|piece| piece.values.zones().iter().any(|zone| zone.includes(&origin)));
    starts.for_each(|piece| _ = builder.initial(firsts[piece.class as usize].0));
    let mut lts = builder.build()?.reachable_part();
    let absent = Vec::from_iter(
        places.network.labels().into_iter().filter(|label| lts.propositions.iter().all(|p| p.name != *label)),
    );
    let nowhere = crate::lts::StateSet::empty(lts.state_count());
    lts.propositions.extend(
        absent
            .into_iter()
            .map(|label| crate::lts::Proposition { name: label.into(), states: nowhere.clone() }),
    );
    Ok(lts)
}

/// The place, and constraints that make the zone. Those that the others imply are left out.
fn describe(places: &Places, place: PlaceId, zone: &Zone) -> String {
    let (mut text, mut so_far) = (places.name(place), Zone::everything(places.dimension()));
    for constraint in zone.constraints() {
        if !so_far.admits(constraint.negated()) {
            continue;
        }
        let (name, constant) =
            (|clock: usize| &places.network.clocks[clock - 1], constraint.bound.constant());
        let equal = if constraint.bound.is_strict() { "" } else { "=" };
        text += &match (constraint.plus, constraint.minus) {
            (0, clock) => format!(" {}>{equal}{}", name(clock), -constant),
            (clock, 0) => format!(" {}<{equal}{constant}", name(clock)),
            (plus, minus) => format!(" {}-{}<{equal}{constant}", name(plus), name(minus)),
        };
        so_far = so_far.restrict([constraint]).unwrap_or_else(|| zone.clone());
    }
    text
}
