//! Reachability and invariants over propositions, and timed words.

use std::collections::BTreeSet;

use super::concrete::{State, Time, delays_into, time};
use super::discrete::{Automaton, PlaceId, Places};
use super::search::{Route, Search};
use super::zone::Zone;
use crate::base::limits::Budget;
use crate::base::scanner::Scanner;
use crate::base::{Error, Result, Source, deep};
use crate::formula::system::{Node, NodeId, System};
use crate::formula::tree::{Mode, Sign};
use crate::lang::timed::automata::Automata;
use crate::lts::{DEADLOCK, LabelSet, Lts, LtsBuilder};

/// One step of a run: the delay, the action, and the state after it.
pub(crate) struct TimedStep {
    pub delay: String,
    pub action: String,
    pub state: String,
}

pub(crate) struct Reached {
    pub holds: bool,
    /// The first state and the steps of the run that shows the verdict, if one does.
    pub run: Option<(String, Vec<TimedStep>)>,
    /// Of several initial states, one in which the formula is false.
    pub false_in: Option<String>,
}

impl Automata {
    /// One state with all the propositions and events, for a formula to be translated against.
    pub fn signature(&self) -> Result<Lts> {
        let mut builder = LtsBuilder::new();
        let state = builder.state("");
        self.labels()
            .into_iter()
            .for_each(|label| _ = builder.proposition(state, label));
        if !self.labels_deadlock {
            builder.proposition(state, DEADLOCK);
        }
        let actions = self
            .events
            .iter()
            .map(|event| event.0.as_str())
            .chain([crate::lang::timed::DELAY]);
        actions.for_each(|action| _ = builder.transition(state, action, state));
        builder.build()
    }

    /// `None` unless `system`, translated against the signature, is `Pos(F)` or `Inv(F)` with only labels in `F`.
    pub fn reach(&self, system: &System, budget: &Budget) -> Result<Option<Reached>> {
        let labels = self.labels();
        let Some((mode, condition)) = shape(system, labels.len()) else {
            return Ok(None);
        };
        let mut places = Places::new(self)?;
        let goal = |places: &Places, place: PlaceId| {
            let held = places.labels(place);
            truth(system, condition, &|index| held.contains(labels[index])) == (mode == Mode::Any)
        };
        let initial = places.initial()?;
        let mut route = None;
        let mut unreaching = None;
        // `Pos` must hold from each initial state; `Inv` fails if it does from any.
        for starts in initial.chunks(if mode == Mode::Any { 1 } else { initial.len() }) {
            route = Search::default().run(&mut places, starts, goal, budget)?;
            if route.is_none() {
                unreaching = Some(starts[0]);
                break;
            }
        }

        let holds = route.is_some() == (mode == Mode::Any);
        let mut false_in = None;
        if !holds && initial.len() > 1 {
            let start = route.as_ref().map(|(start, _)| *start).or(unreaching);
            false_in = start.map(|place| places.name(place));
        }
        let run = route.map(|route| replay(&mut places, route)).transpose()?;
        Ok(Some(Reached {
            holds,
            run,
            false_in,
        }))
    }

    /// How many letters of the timed word the network can follow, and the letters. Times count from the start.
    pub fn follow(&self, word: &Source, budget: &Budget) -> Result<(usize, Vec<(Time, String)>)> {
        let (letters, mut places, mut now) = (letters(word, self)?, Places::new(self)?, time(0));
        let mut states: BTreeSet<State> = places
            .initial()?
            .into_iter()
            .map(|place| State::initial(&places, place))
            .collect();
        for (index, (when, action)) in letters.iter().enumerate() {
            for state in std::mem::take(&mut states) {
                if let Some(waited) = state.wait(&places, &(when - &now)) {
                    states.extend(waited.after(&mut places, action)?);
                }
                budget.afford(states.len() * self.dimension(), 2, "clock values")?;
            }
            if states.is_empty() {
                return Ok((index, letters));
            }
            now = when.clone();
        }
        Ok((letters.len(), letters))
    }
}

/// The mode of the search and its condition. The first `labels` propositions are those that a place decides.
fn shape(system: &System, labels: usize) -> Option<(Mode, NodeId)> {
    let skip = |mut id: NodeId| {
        while let Node::Junction(_, only) = system.node(id)
            && let [next] = only[..]
        {
            id = next;
        }
        id
    };
    let root = skip(system.root);
    let Node::Fixpoint { sign, body, .. } = system.node(root) else {
        return None;
    };
    let Node::Junction(mode, operands) = system.node(skip(*body)) else {
        return None;
    };
    let [first, second] = operands[..] else {
        return None;
    };
    let goes_on = |id: NodeId| matches!(system.node(id), Node::Modal(same, set, next) if same == mode && *set == LabelSet::all() && skip(*next) == root);
    let condition = if goes_on(second) {
        first
    } else {
        goes_on(first).then_some(second)?
    };
    let reached = crate::base::graph::Components::of(system.nodes.len(), [condition.0], |id| {
        system.node(NodeId(id)).children().iter().map(|c| c.0)
    });
    let plain = reached
        .iter()
        .flatten()
        .all(|&id| match system.node(NodeId(id)) {
            Node::Junction(..) => true,
            Node::Proposition(index, _) => *index < labels,
            _ => false,
        });
    (plain && (*sign == Sign::Least) == (*mode == Mode::Any)).then_some((*mode, condition))
}

fn truth(system: &System, id: NodeId, holds: &dyn Fn(usize) -> bool) -> bool {
    match system.node(id) {
        Node::Proposition(index, wanted) => holds(*index) == *wanted,
        Node::Junction(Mode::Any, operands) => deep(|| {
            operands
                .iter()
                .any(|&operand| truth(system, operand, holds))
        }),
        node => deep(|| {
            node.children()
                .iter()
                .all(|&operand| truth(system, operand, holds))
        }),
    }
}

/// Works out backwards from where each jump must be taken, then takes them on the concrete semantics.
fn replay(places: &mut Places, (start, indices): Route) -> Result<(String, Vec<TimedStep>)> {
    let impossible = || Error::bug("a run found on zones does not replay");
    let (mut jumps, mut place) = (Vec::new(), start);
    for index in indices {
        let jump = places.jumps(place)?[index].clone();
        jumps.push((std::mem::replace(&mut place, jump.target.clone()?), jump));
    }
    let mut arrival =
        Zone::everything(places.dimension()).restrict(places.invariant(place).iter().copied());
    let mut windows = Vec::new();
    for (source, jump) in jumps.iter().rev() {
        let constraints = jump.guard.iter().chain(places.invariant(*source)).copied();
        let window = arrival
            .and_then(|zone| zone.before(&jump.resets)?.restrict(constraints))
            .ok_or_else(impossible)?;
        arrival = if places.is_frozen(*source) {
            Some(window.clone())
        } else {
            window
                .clone()
                .past()
                .restrict(places.invariant(*source).iter().copied())
        };
        windows.push(window);
    }
    let (mut state, mut steps) = (State::initial(places, start), Vec::new());
    let first = state.text(places);
    for ((_, jump), window) in jumps.iter().zip(windows.iter().rev()) {
        let delay = delays_into(&state.clocks, window)
            .next()
            .ok_or_else(impossible)?;
        state = state
            .wait(places, &delay)
            .ok_or_else(impossible)?
            .take(places, jump)?
            .ok_or_else(impossible)?;
        steps.push(TimedStep {
            delay: delay.to_string(),
            action: jump.action.to_string(),
            state: state.text(places),
        });
    }
    Ok((first, steps))
}

/// `(1.5, a) (5/3, b|c)`.
fn letters(word: &Source, network: &Automata) -> Result<Vec<(Time, String)>> {
    let (mut scanner, mut letters) = (
        Scanner::new(word, word.whole(), None),
        Vec::<(Time, String)>::new(),
    );
    while let Some(next) = scanner.skip() {
        if scanner.eat(",") {
            continue;
        }
        let malformed = scanner.error_here("expected a time and an action, as in `(1.5, a)`");
        let (when, action) = (next == '(')
            .then(|| scanner.bracketed())
            .transpose()?
            .and_then(|span| word.slice(span).split_once(','))
            .ok_or(malformed)?;
        let (whole, fraction) = when.trim().split_once('.').unwrap_or((when.trim(), ""));
        let spelt = if fraction.is_empty() {
            whole.into()
        } else {
            format!("{whole}{fraction}/1{}", "0".repeat(fraction.len()))
        };
        let parsed: Time = spelt
            .parse()
            .map_err(|_| word.error_in(when, "expected a time such as 2, 1.5 or 4/3"))?;
        if parsed < letters.last().map_or(time(0), |last| last.0.clone()) {
            return Err(word.error_in(when, "times count from the start, so they cannot go down"));
        }
        let events: BTreeSet<&str> = action
            .trim()
            .trim_matches(['{', '}', '"'])
            .split(['|', ','])
            .map(str::trim)
            .collect();
        if let Some(unknown) = events
            .iter()
            .find(|&&name| name != "tau" && network.events.iter().all(|event| event.0 != name))
        {
            let help =
                crate::base::did_you_mean(unknown, network.events.iter().map(|event| &event.0));
            return Err(word
                .error_in(unknown, format!("the model has no event `{unknown}`"))
                .maybe_help(help));
        }
        letters.push((parsed, Vec::from_iter(events).join("|")));
    }
    Ok(letters)
}
