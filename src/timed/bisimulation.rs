//! Timed bisimilarity, as a game on zones of the product (after Weise and Lenzkes, 1997).
//!
//! A forward search bounds the pairs of states that can occur. From those, the ones that the attacker wins
//! are removed until nothing changes. The order of removal is the attacker's strategy.

use std::collections::BTreeSet;

use super::concrete::{State, Time, delays_into, satisfy};
use super::discrete::{Automaton, PlaceId, Places};
use super::federation::Federation;
use super::network::Network;
use super::product::Product;
use super::search::Search;
use super::zone::{Bound, Constraint, Zone};
use crate::limits::Budget;
use crate::source::{Error, Result, count, deep};

const SIDES: [&str; 2] = ["left", "right"];
const SHOWN_LINES: usize = 40;

enum Attack {
    Labels,
    /// Wait until the clocks are in here.
    Wait(Federation),
    /// This side takes its jump with this index.
    Jump(usize, usize),
}

struct Game<'a> {
    product: Product<'a>,
    /// For each pair of places, the clock values that the defender still holds.
    held: Vec<Federation>,
    /// For each pair, the values that the attacker wins and how, earliest first.
    won: Vec<Vec<(Federation, Attack)>>,
    budget: &'a Budget,
}

/// For a yes the size of the witness; for a no the attacker's winning play, one move a line.
pub(crate) fn timed_bisimilar(
    networks: [&Network; 2],
    budget: &Budget,
) -> Result<Result<String, Vec<String>>> {
    let mut product = Product::new([Places::new(networks[0])?, Places::new(networks[1])?]);
    let initial = [product.sides[0].initial()?, product.sides[1].initial()?];
    let starts = Vec::from_iter(
        initial[0]
            .iter()
            .flat_map(|&l| initial[1].iter().map(move |&r| [l, r]))
            .map(|pair| product.enter(pair)),
    );
    let mut search = Search::default();
    search.run(&mut product, &starts, |_, _| false, budget)?;
    let held = search.reached(&product);
    let mut game = Game { won: held.iter().map(|_| Vec::new()).collect(), product, held, budget };
    game.solve()?;
    let origin = Zone::origin(game.product.dimension());
    for (side, &place) in
        [0, 1].into_iter().flat_map(|side| initial[side].iter().map(move |place| (side, place)))
    {
        let rivals =
            Vec::from_iter(starts.iter().copied().filter(|&start| game.product.pair(start)[side] == place));
        if !rivals
            .iter()
            .any(|start| game.held[start.index()].zones().iter().any(|zone| zone.includes(&origin)))
        {
            let mut play = Play { lines: Vec::new(), replayed: BTreeSet::new() };
            for &start in &rivals {
                let states = [0, 1]
                    .map(|side| State::initial(&game.product.sides[side], game.product.pair(start)[side]));
                let names = [0, 1].map(|side| game.product.sides[side].name(states[side].place));
                play.lines.extend(
                    (starts.len() > 1)
                        .then(|| format!("from {} on the left and {} on the right:", names[0], names[1])),
                );
                game.replay(states, usize::from(starts.len() > 1), &mut play)?;
            }
            if play.lines.len() > SHOWN_LINES {
                play.lines.splice(SHOWN_LINES.., ["… and so on".into()]);
            }
            return Ok(Err(play.lines));
        }
    }
    Ok(Ok(format!(
        "Witnessed by {} of pairs of states.",
        count(game.held.iter().map(|held| held.zones().len()).sum(), "zone")
    )))
}

struct Play {
    lines: Vec<String>,
    replayed: BTreeSet<[State; 2]>,
}

impl Game<'_> {
    fn solve(&mut self) -> Result<()> {
        let mut sources = vec![Vec::new(); self.held.len()];
        let mut stale = BTreeSet::from_iter(
            (0..self.held.len() as u32).map(PlaceId).filter(|place| !self.held[place.index()].is_empty()),
        );
        for &place in &stale {
            let jumps = self.product.jumps(place)?;
            jumps
                .iter()
                .flat_map(|jump| &jump.target)
                .filter(|t| t.index() < self.held.len())
                .for_each(|t| sources[t.index()].push(place));
        }
        // In rounds, so that short attacks are found first.
        while !stale.is_empty() {
            for place in std::mem::take(&mut stale).into_iter().rev() {
                self.budget.poll()?;
                let before = self.won[place.index()].len();
                self.attack(place)?;
                stale
                    .extend(sources[place.index()].iter().filter(|_| self.won[place.index()].len() > before));
            }
        }
        Ok(())
    }

    fn lose(&mut self, place: PlaceId, lost: Federation, attack: Attack) {
        if !lost.is_empty() {
            self.held[place.index()] = std::mem::take(&mut self.held[place.index()]).subtract(&lost).merged();
            self.won[place.index()].push((lost, attack));
        }
    }

    fn attack(&mut self, place: PlaceId) -> Result<()> {
        if !self.product.agrees(place) {
            self.lose(place, self.held[place.index()].clone(), Attack::Labels);
            return Ok(());
        }
        let everything = Federation::from_iter([Zone::everything(self.product.dimension())]);
        let jumps = [self.product.own_jumps(0, place)?, self.product.own_jumps(1, place)?];
        for (side, (index, jump)) in
            [0, 1].into_iter().flat_map(|side| jumps[side].iter().enumerate().map(move |jump| (side, jump)))
        {
            let Ok(target) = jump.target else { continue };
            let arrival =
                everything.restrict(&self.product.lift(side, self.product.sides[side].invariant(target)));
            let mut unanswered =
                self.held[place.index()].intersect(&arrival.before(&jump.guard, &jump.resets));
            for answer in jumps[1 - side].iter().filter(|answer| answer.action == jump.action) {
                let both =
                    if side == 0 { self.product.join(jump, answer) } else { self.product.join(answer, jump) };
                if let Some(held) = both
                    .target
                    .ok()
                    .and_then(|target| self.held.get(target.index()))
                    .filter(|_| !unanswered.is_empty())
                {
                    unanswered = unanswered.subtract(&held.before(&both.guard, &both.resets));
                }
            }
            self.lose(place, unanswered, Attack::Jump(side, index));
        }
        let pair = self.product.pair(place);
        let invariants =
            [0, 1].map(|side| self.product.lift(side, self.product.sides[side].invariant(pair[side])));
        let allowed = invariants.each_ref().map(|invariant| everything.restrict(invariant));
        match [0, 1].map(|side| self.product.sides[side].is_frozen(pair[side])) {
            [true, true] => {}
            [false, false] => {
                let mut goal = Federation::from_iter(
                    self.won[place.index()].iter().flat_map(|(lost, _)| lost.zones()).cloned(),
                );
                goal.unite(allowed[0].clone().subtract(&allowed[1]));
                goal.unite(allowed[1].clone().subtract(&allowed[0]));
                self.lose(place, self.held[place.index()].intersect(&goal.past()), Attack::Wait(goal));
            }
            [left_frozen, _] => {
                let with_room = |c: &Constraint| {
                    if c.minus == 0 {
                        Constraint { bound: Bound::new(c.bound.constant(), true), ..*c }
                    } else {
                        *c
                    }
                };
                let room = Vec::from_iter(invariants[usize::from(left_frozen)].iter().map(with_room));
                self.lose(
                    place,
                    self.held[place.index()].restrict(&room),
                    Attack::Wait(everything.restrict(&room)),
                );
            }
        }
        Ok(())
    }

    /// Plays the strategy on the concrete semantics, against every answer.
    fn replay(&mut self, mut states: [State; 2], depth: usize, play: &mut Play) -> Result<()> {
        let (broken, mut waited) =
            (|| Error::bug("the attacker's timed strategy does not replay"), Time::default());
        loop {
            self.budget.afford(play.replayed.len(), 1, "moves of the attacker")?;
            let mut say = |text: String| play.lines.push("  ".repeat(depth.min(SHOWN_LINES)) + &text);
            if !play.replayed.insert(states.clone()) {
                say("and so on as above".into());
                return Ok(());
            }
            let (place, clocks) = (
                self.product.enter([states[0].place, states[1].place]),
                [&states[0].clocks[..], &states[1].clocks[1..]].concat(),
            );
            let contains =
                |set: &Federation| set.zones().iter().any(|zone| satisfy(&clocks, zone.constraints()));
            let (_, attack) = self
                .won
                .get(place.index())
                .and_then(|won| won.iter().find(|(lost, _)| contains(lost)))
                .ok_or_else(broken)?;
            let sides = &mut self.product.sides;
            match *attack {
                Attack::Labels => {
                    let [left, right] =
                        [0, 1].map(|side| Vec::from_iter(sides[side].labels(states[side].place)).join(", "));
                    say(format!("now the left has {{{left}}} and the right {{{right}}}"));
                    return if left == right { Err(broken()) } else { Ok(()) };
                }
                Attack::Wait(ref goal) => {
                    let delays = goal.zones().iter().flat_map(|zone| delays_into(&clocks, zone));
                    let delay = delays.filter(|delay| *delay != Time::default()).min().ok_or_else(broken)?;
                    waited += &delay;
                    match [0, 1].map(|side| states[side].wait(&sides[side], &delay)) {
                        [Some(left), Some(right)] => states = [left, right],
                        [None, None] => return Err(broken()),
                        [left, _] => {
                            say(format!(
                                "wait {waited} on the {}: the {} cannot",
                                SIDES[usize::from(left.is_none())],
                                SIDES[usize::from(left.is_some())]
                            ));
                            return Ok(());
                        }
                    }
                }
                Attack::Jump(side, index) => {
                    let (jump, other) = (sides[side].jumps(states[side].place)?[index].clone(), 1 - side);
                    let next = states[side].take(&sides[side], &jump)?.ok_or_else(broken)?;
                    let answers = Vec::from_iter(BTreeSet::from_iter(
                        states[other].after(&mut sides[other], &jump.action)?,
                    ));
                    let pause = Some(std::mem::take(&mut waited))
                        .filter(|delay| *delay != Time::default())
                        .map(|delay| format!("wait {delay}, then "));
                    let opening =
                        format!("{}{} on the {}", pause.unwrap_or_default(), jump.action, SIDES[side]);
                    let pair = |answer: &State| {
                        if side == 0 {
                            [next.clone(), answer.clone()]
                        } else {
                            [answer.clone(), next.clone()]
                        }
                    };
                    match &answers[..] {
                        [] => say(format!("{opening}: the {} cannot", SIDES[other])),
                        _ => say(format!("{opening}, to {}", next.text(&sides[side]))),
                    }
                    if let [only] = &answers[..] {
                        states = pair(only);
                        continue;
                    }
                    for answer in &answers {
                        play.lines.push(format!(
                            "{}if the {} goes to {}:",
                            "  ".repeat(depth.min(SHOWN_LINES)),
                            SIDES[other],
                            answer.text(&self.product.sides[other])
                        ));
                        deep(|| self.replay(pair(answer), depth + 1, play))?;
                    }
                    return Ok(());
                }
            }
        }
    }
}
