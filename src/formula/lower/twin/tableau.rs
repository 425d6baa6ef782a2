//! LTL on a branching system, by guessing what each tense will find at the next point of a path.
//!
//! A *point* is a step, or the rest at a deadlock, with one such guess for each tense. The laws
//! such as `a U b = b ∨ (a ∧ X(a U b))` then give every subformula a truth there. One point may
//! follow another if it bears out the guesses. An endless sequence of points has all its truths
//! right if each tense is *settled* again and again: no until is promised for ever, and no
//! release is denied for ever. This is exponential in the number of tenses.

use std::collections::BTreeMap;

use super::model::{Labels, Model, Relation, States, before, limit};
use crate::formula::tree::{Actions, Kind, Mode, Tree};

/// What the atoms of a path formula mean.
pub(super) trait Meanings {
    fn of_formula(&self, tree: &Tree) -> States;
    fn of_actions(&self, actions: &Actions) -> Labels;
}

/// The states from which every maximal path satisfies `tree`.
pub(super) fn on_all_paths(model: &Model, tree: &Tree, meanings: &impl Meanings) -> States {
    let mut tableau = Tableau::default();
    tableau.survey(tree, meanings);
    let points = tableau.points(model);

    let mut states = model.states.clone();
    for number in tableau.truthful(&points) {
        if !tableau.holds(tree, &points[number]) {
            states.remove(&points[number].state);
        }
    }
    states
}

struct Point<'a> {
    state: usize,
    /// `None` at a deadlock, where the state repeats.
    action: Option<&'a str>,
    next: usize,
    /// A bit for each tense: for `X a` whether `a` holds at the next point, and for any other
    /// whether it does itself.
    guesses: u32,
}

/// The tenses of a formula, and the meanings of its atoms by their addresses.
#[derive(Default)]
struct Tableau {
    tenses: Vec<Tree>,
    state_atoms: BTreeMap<usize, States>,
    action_atoms: BTreeMap<usize, Labels>,
}

impl Tableau {
    fn survey(&mut self, tree: &Tree, meanings: &impl Meanings) {
        match tree.kind() {
            Kind::Temporal(..) => self.tenses.push(tree.clone()),
            Kind::Not(_) | Kind::Junction(..) | Kind::Implies(..) | Kind::Iff(..) => {}
            Kind::Actions(actions) => {
                let labels = meanings.of_actions(actions);
                self.action_atoms.insert(tree.address(), labels);
            }
            _ => {
                let states = meanings.of_formula(tree);
                self.state_atoms.insert(tree.address(), states);
                return;
            }
        }
        for child in tree.kind().children() {
            self.survey(child, meanings);
        }
    }

    fn points<'a>(&self, model: &'a Model) -> Vec<Point<'a>> {
        let mut points = Vec::new();
        for guesses in 0..1 << self.tenses.len() {
            points.extend(model.transitions.iter().map(|step| Point {
                state: step.source,
                action: Some(&step.label),
                next: step.target,
                guesses,
            }));
            points.extend(model.deadlocks().into_iter().map(|state| Point {
                state,
                action: None,
                next: state,
                guesses,
            }));
        }
        points
    }

    fn holds(&self, tree: &Tree, at: &Point) -> bool {
        match tree.kind() {
            Kind::Not(body) => !self.holds(body, at),
            Kind::Junction(Mode::Any, parts) => parts.iter().any(|part| self.holds(part, at)),
            Kind::Junction(Mode::All, parts) => parts.iter().all(|part| self.holds(part, at)),
            Kind::Implies(left, right) => !self.holds(left, at) || self.holds(right, at),
            Kind::Iff(left, right) => self.holds(left, at) == self.holds(right, at),
            Kind::Temporal(..) => {
                let mut addresses = self.tenses.iter().map(Tree::address);
                let bit = addresses.position(|known| known == tree.address()).unwrap();
                self.unfold(tree, at, (at.guesses >> bit) & 1 == 1)
            }
            Kind::Actions(_) => {
                let labels = &self.action_atoms[&tree.address()];
                at.action.is_some_and(|action| labels.contains(action))
            }
            _ => self.state_atoms[&tree.address()].contains(&at.state),
        }
    }

    /// The truth of a tense, given its guess about `later`.
    fn unfold(&self, tense: &Tree, at: &Point, later: bool) -> bool {
        let Kind::Temporal(letter, operands) = tense.kind() else {
            unreachable!()
        };
        match (letter, &operands[..]) {
            ('X', _) => later,
            ('F', [body]) => self.holds(body, at) || later,
            ('G', [body]) => self.holds(body, at) && later,
            ('U' | 'W', [left, right]) => self.holds(right, at) || (self.holds(left, at) && later),
            ('R', [left, right]) => self.holds(right, at) && (self.holds(left, at) || later),
            _ => unreachable!(),
        }
    }

    /// Whether the truth of `tense` stands without a promise of an until, or a denial of a release.
    fn is_settled(&self, tense: &Tree, at: &Point) -> bool {
        match tense.kind() {
            Kind::Temporal('X', _) => true,
            Kind::Temporal('F' | 'U', _) => self.holds(tense, at) == self.unfold(tense, at, false),
            _ => self.holds(tense, at) == self.unfold(tense, at, true),
        }
    }

    /// The guesses that a point just before `point` must have.
    fn guesses_before(&self, point: &Point) -> u32 {
        let mut guesses = 0;
        for (bit, tense) in self.tenses.iter().enumerate() {
            let guessed = match tense.kind() {
                Kind::Temporal('X', operands) => &operands[0],
                _ => tense,
            };
            guesses |= u32::from(self.holds(guessed, point)) << bit;
        }
        guesses
    }

    /// Which point may follow which, by their numbers.
    fn successions(&self, points: &[Point]) -> Relation {
        let mut successions = Relation::new();
        for (second, later) in points.iter().enumerate() {
            let guesses = self.guesses_before(later);
            for (first, earlier) in points.iter().enumerate() {
                if earlier.next == later.state && earlier.guesses == guesses {
                    successions.insert((first, second));
                }
            }
        }
        successions
    }

    /// The points that start an endless sequence in which every tense is settled again and again.
    fn truthful(&self, points: &[Point]) -> States {
        let successions = self.successions(points);
        limit((0..points.len()).collect(), |alive: &States| {
            let mut surviving = alive & &before(&successions, alive);
            for tense in &self.tenses {
                let mut settled = alive.clone();
                settled.retain(|&number| self.is_settled(tense, &points[number]));
                let reaching = limit(settled, |known| known | &before(&successions, known));
                surviving = &surviving & &reaching;
            }
            surviving
        })
    }
}
