//! The time-abstract system of a network, as its coarsest stable quotient (after Tripakis and Yovine, 2001).
//!
//! The clock values reached in each place are cut until all values in a piece have the same steps into
//! the same classes. Only guards and their predecessors cut, so the size of the constants does not matter.
//! A round cuts by the classes that have just split, in time quadratic in the pieces of a place.
//!
//! Runs need one more distinction: whether an action can be put off for ever. It is made once the classes
//! are stable, and refinement goes on from there, so that the coarser quotient stays known.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::discrete::{Automaton, PlaceId, Places};
use super::federation::Federation;
use super::runs::{self, Class};
use super::search::Search;
use super::zone::Zone;
use crate::base::Result;
use crate::base::interner::Interner;
use crate::base::limits::{Budget, Progress};
use crate::lang::timed::DELAY;
use crate::lang::timed::automata::Automata;
use crate::lts::{Lts, LtsBuilder, Proposition, StateSet};

const TIGHT_ZONES: usize = 5000;

/// An action, and the class that it leads to.
type Exit = (Rc<str>, u32);

struct Piece {
    values: Federation,
    class: u32,
    /// Its class before divergence was told apart.
    coarse: u32,
    /// Its steps into the classes that split in the last round.
    signature: Vec<Exit>,
}

/// What became of a class in the last round.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Whole,
    /// The part of a split class with the most zones. It cuts only pieces that some other part has cut or met.
    LargestPart,
    Part,
}

struct Refinement<'a> {
    places: Places<'a>,
    pieces: Vec<Vec<Piece>>,
    origins: Vec<Origin>,
    budget: &'a Budget,
    /// How many steps between zones have been found.
    work: usize,
}

impl Automata {
    pub fn time_abstract(&self, budget: &Budget) -> Result<Lts> {
        self.quotient(TIGHT_ZONES, budget)
    }

    pub(super) fn quotient(&self, tight_zones: usize, budget: &Budget) -> Result<Lts> {
        let mut places = Places::new(self)?;
        let initial = places.initial()?;
        let (reached, mut labels) = (
            reached(&mut places, &initial, tight_zones, budget)?,
            Interner::default(),
        );
        let whole = |(place, values): (u32, Federation)| {
            Vec::from_iter((!values.is_empty()).then(|| Piece {
                values,
                class: labels.intern(places.labels(PlaceId(place))),
                coarse: 0,
                signature: Vec::new(),
            }))
        };
        let pieces = (0..).zip(reached).map(whole).collect();
        let origins = vec![Origin::Part; labels.len()];
        let mut refinement = Refinement {
            places,
            pieces,
            origins,
            budget,
            work: 0,
        };
        refinement.stabilise()?;
        refinement.separate_divergence()?;
        refinement.stabilise()?;
        refinement.build(&initial)
    }
}

/// Values that no run reaches can need most of the cuts. A tight search adds none that do, but it can be
/// exponentially larger than the default one, so it is given up after `tight_zones`.
fn reached(
    places: &mut Places,
    initial: &[PlaceId],
    tight_zones: usize,
    budget: &Budget,
) -> Result<Vec<Federation>> {
    let (mut search, found) = (Search::tight(), Cell::new(0));
    let too_many = |_: &Places, _| found.replace(found.get() + 1) >= tight_zones;
    if !matches!(search.run(places, initial, too_many, budget), Ok(None)) {
        search = Search::default();
        search.run(places, initial, |_, _| false, budget)?;
    }
    Ok(search.reached(places))
}

impl Refinement<'_> {
    /// Splits classes until all values in a class have the same steps into the same classes.
    fn stabilise(&mut self) -> Result<()> {
        while self.origins.contains(&Origin::Part) {
            let mut zones = 0;
            for place in 0..self.pieces.len() {
                self.split(PlaceId(place as u32))?;
                for piece in &self.pieces[place] {
                    zones += piece.values.zones().len();
                    self.work += piece.signature.len().max(1);
                }
                self.budget.afford(
                    zones * self.places.dimension().pow(2),
                    50,
                    "bounds in zones",
                )?;
                self.budget.afford(self.work, 10, "steps between zones")?;
                self.budget.report(Progress::Exploring {
                    states: self.origins.len(),
                    transitions: self.work,
                })?;
            }
            self.renumber();
        }
        Ok(())
    }

    /// Splits each stable class that has an action and that no delay leaves, by whether time can diverge.
    fn separate_divergence(&mut self) -> Result<()> {
        let mut bounded = vec![false; self.origins.len()];
        for (place, pieces) in (0..).map(PlaceId).zip(&mut self.pieces) {
            for piece in pieces {
                piece.coarse = piece.class;
                bounded[piece.class as usize] |= !self.places.lets_time_diverge(place);
            }
        }

        for place in (0..self.pieces.len() as u32).map(PlaceId) {
            for index in 0..self.pieces[place.index()].len() {
                let piece = &self.pieces[place.index()][index];
                let class = piece.class;
                if !bounded[class as usize] || !self.places.lets_time_diverge(place) {
                    continue;
                }
                self.budget.poll()?;
                let zone = piece.values.zones()[0].clone();
                let exits = self.exits(place, &zone)?;
                let has_action = exits.iter().any(|(action, _)| &**action != DELAY);
                let is_last = exits
                    .iter()
                    .all(|(action, target)| &**action != DELAY || *target == class);
                if has_action && is_last {
                    self.pieces[place.index()][index]
                        .signature
                        .push((DELAY.into(), class));
                }
            }
        }
        self.renumber();
        Ok(())
    }

    /// For each step into a class of this origin, the clock values in `place` that have it.
    fn cutters(&mut self, place: PlaceId, origin: Origin) -> Result<BTreeMap<Exit, Vec<Zone>>> {
        let pieces = |place: PlaceId| {
            let all = self.pieces.get(place.index()).into_iter().flatten();
            all.filter(|piece| self.origins[piece.class as usize] == origin)
        };
        let mut cutters: BTreeMap<Exit, Vec<Zone>> = BTreeMap::new();
        let (delay, frozen) = (Rc::<str>::from(DELAY), self.places.is_frozen(place));
        for piece in pieces(place) {
            let earlier = piece.values.zones().iter().map(|zone| {
                if frozen {
                    zone.clone()
                } else {
                    zone.clone().past()
                }
            });
            cutters
                .entry((delay.clone(), piece.class))
                .or_default()
                .extend(earlier);
        }
        for jump in self.places.jumps(place)?.iter() {
            for piece in jump.target.iter().flat_map(|&target| pieces(target)) {
                cutters
                    .entry((jump.action.clone(), piece.class))
                    .or_default()
                    .extend(piece.values.before(jump));
            }
        }
        cutters.retain(|_, zones| !zones.is_empty());
        Ok(cutters)
    }

    fn split(&mut self, place: PlaceId) -> Result<()> {
        if self.pieces[place.index()].is_empty() {
            return Ok(());
        }
        let cutters = self.cutters(place, Origin::Part)?;
        cut(
            &mut self.pieces[place.index()],
            &cutters,
            |_| true,
            self.budget,
        )?;
        let touched = |piece: &Piece| !piece.signature.is_empty();
        if self.pieces[place.index()].iter().any(touched) {
            let cutters = self.cutters(place, Origin::LargestPart)?;
            cut(
                &mut self.pieces[place.index()],
                &cutters,
                touched,
                self.budget,
            )?;
        }
        Ok(())
    }

    /// Pieces stay in one class if they have one signature.
    fn renumber(&mut self) {
        let (mut classes, mut sizes) = (Interner::default(), Vec::new());
        for piece in self.pieces.iter_mut().flatten() {
            piece.class = classes.intern((piece.class, std::mem::take(&mut piece.signature)));
            sizes.resize(classes.len(), 0);
            sizes[piece.class as usize] += piece.values.zones().len();
        }
        let mut largest: Vec<Option<usize>> = vec![None; self.origins.len()];
        self.origins = vec![Origin::Whole; classes.len()];
        for (class, &(parent, _)) in classes.values().iter().enumerate() {
            let rival = *largest[parent as usize].get_or_insert(class);
            if rival != class {
                let [small, large] = if sizes[class] > sizes[rival] {
                    [rival, class]
                } else {
                    [class, rival]
                };
                (self.origins[small], self.origins[large]) = (Origin::Part, Origin::LargestPart);
                largest[parent as usize] = Some(large);
            }
        }
    }

    /// The classes that have a value in `zone`.
    fn meeting(&self, place: PlaceId, zone: &Zone) -> impl Iterator<Item = u32> {
        let pieces = self.pieces.get(place.index()).into_iter().flatten();
        pieces
            .filter(|piece| piece.values.meets(zone))
            .map(|piece| piece.class)
    }

    /// The steps that some value in `zone` has.
    fn exits(&mut self, place: PlaceId, zone: &Zone) -> Result<Vec<Exit>> {
        let later = if self.places.is_frozen(place) {
            zone.clone()
        } else {
            zone.clone().future()
        };
        let mut images = vec![(DELAY.into(), place, later)];
        for jump in self.places.jumps(place)?.iter() {
            if let (Ok(target), Some(enabled)) = (
                &jump.target,
                zone.clone().restrict(jump.guard.iter().copied()),
            ) {
                images.push((jump.action.clone(), *target, enabled.reset(&jump.resets)));
            }
        }
        let mut exits = Vec::new();
        for (action, target, image) in images {
            exits.extend(
                self.meeting(target, &image)
                    .map(|class| (action.clone(), class)),
            );
        }
        Ok(exits)
    }

    /// The classes are stable, so one zone of each shows its steps.
    fn build(mut self, initial: &[PlaceId]) -> Result<Lts> {
        let mut builder = LtsBuilder::new();
        let mut firsts = Vec::new();
        let mut classes = Vec::new();
        for (place, piece) in (0..)
            .zip(&self.pieces)
            .flat_map(|(place, all)| all.iter().map(move |piece| (PlaceId(place), piece)))
        {
            if piece.class as usize == firsts.len() {
                let zone = &piece.values.zones()[0];
                firsts.push((
                    builder.state(&describe(&self.places, place, zone)),
                    place,
                    zone.clone(),
                ));
                classes.push(Class {
                    coarse: piece.coarse,
                    diverges: self.places.lets_time_diverge(place),
                });
            }
        }
        let mut steps = 0;
        for &(state, place, ref zone) in &firsts {
            self.places
                .labels(place)
                .into_iter()
                .for_each(|label| _ = builder.proposition(state, label));
            for (action, class) in self.exits(place, zone)? {
                builder.transition(state, &action, firsts[class as usize].0);
                steps += 1;
            }
            self.budget.afford(steps, 10, "steps between zones")?;
        }
        let origin = Zone::origin(self.places.dimension());
        for class in initial
            .iter()
            .flat_map(|&place| self.meeting(place, &origin))
        {
            builder.initial(firsts[class as usize].0);
        }

        let whole = builder.build()?;
        let mut lts = whole.reachable_part();
        let classes: Vec<Class> = whole
            .reachable()
            .iter()
            .map(|state| classes[state.index()])
            .collect();
        lts.timing = Some(runs::timing(
            &lts,
            &classes,
            !self.places.network.labels_deadlock,
        ));

        let absent = Vec::from_iter(
            self.places
                .network
                .labels()
                .into_iter()
                .filter(|label| lts.propositions.iter().all(|p| p.name != *label)),
        );
        let nowhere = StateSet::empty(lts.state_count());
        lts.propositions
            .extend(absent.into_iter().map(|label| Proposition {
                name: label.into(),
                states: nowhere.clone(),
            }));
        Ok(lts)
    }
}

/// Cuts the `chosen` pieces until each lies inside or outside each cutter, and notes those that it lies in.
fn cut(
    pieces: &mut Vec<Piece>,
    cutters: &BTreeMap<Exit, Vec<Zone>>,
    chosen: impl Fn(&Piece) -> bool,
    budget: &Budget,
) -> Result<()> {
    for (exit, cutter) in cutters {
        budget.poll()?;
        for index in 0..pieces.len() {
            let piece = &mut pieces[index];
            if !chosen(piece) || !cutter.iter().any(|zone| piece.values.meets(zone)) {
                continue;
            }
            let mut outside = piece.values.clone();
            outside.remove(cutter);
            let rest = (!outside.is_empty()).then(|| {
                piece.values = piece.values.intersect(cutter).merged();
                Piece {
                    values: outside,
                    signature: piece.signature.clone(),
                    ..*piece
                }
            });
            piece.signature.push(exit.clone());
            pieces.extend(rest);
        }
    }
    Ok(())
}

/// The place, and constraints that make the zone. Those that the others imply are left out.
fn describe(places: &Places, place: PlaceId, zone: &Zone) -> String {
    let (mut text, mut so_far) = (places.name(place), Zone::everything(places.dimension()));
    for constraint in zone.constraints() {
        if !so_far.admits(constraint.negated()) {
            continue;
        }
        let (name, constant) = (
            |clock: usize| &places.network.clocks[clock - 1],
            constraint.bound.constant(),
        );
        let equal = if constraint.bound.is_strict() {
            ""
        } else {
            "="
        };
        text += &match (constraint.plus, constraint.minus) {
            (0, clock) => format!(" {}>{equal}{}", name(clock), -constant),
            (clock, 0) => format!(" {}<{equal}{constant}", name(clock)),
            (plus, minus) => format!(" {}-{}<{equal}{constant}", name(plus), name(minus)),
        };
        so_far = so_far
            .restrict([constraint])
            .unwrap_or_else(|| zone.clone());
    }
    text
}
