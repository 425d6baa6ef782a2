//! Checks that a formula or a trace tells two systems apart, and that the relation would have preserved it.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Flaw;
use crate::base::deep;
use crate::formula::Formula;
use crate::formula::tree::{Kind, Mode, Regular, Role, Selection, Sign, Tree};
use crate::lts::{LabelId, Labels, Lts, StateId, Strength};
use crate::relation::{Relation, Side};

/// The forms that a distinguishing formula is made of. A missing guard is `tt`.
enum Shape<'a> {
    Junction(Mode, &'a [Tree]),
    Not(&'a Tree),
    Proposition(&'a str),
    Modal(Mode, Strength, &'a str, &'a Tree),
    /// `mu X. G and (<a>F or <tau>X)`, or for `tau`, `mu X. F or G and <tau>X`.
    Until(Option<&'a Tree>, &'a str, &'a Tree),
    /// `nu X. G and <tau>X`.
    Diverges(Option<&'a Tree>),
}

/// The one action of a modality. Every spelling of the silent action, such as `"tau "`, comes back as `tau`.
fn label(path: &Regular) -> Option<(Strength, &str)> {
    static SILENT: LazyLock<Labels> = LazyLock::new(Labels::default);

    let (strength, set) = match path {
        Regular::Step(set) => (Strength::Strong, set),
        Regular::Weak(set) => (Strength::Weak, set),
        _ => return None,
    };
    let Selection::Label(name) = set.kind() else {
        return None;
    };
    if SILENT.find(name).is_some() {
        Some((strength, "tau"))
    } else {
        Some((strength, name))
    }
}

fn diamond(tree: &Tree) -> Option<(&str, &Tree)> {
    let Kind::Modal(Mode::Any, path, body) = tree.kind() else {
        return None;
    };
    label(path.kind())
        .filter(|found| found.0 == Strength::Strong)
        .map(|found| (found.1, body))
}

fn two(tree: &Tree, mode: Mode) -> Option<(&Tree, &Tree)> {
    if let Kind::Junction(found, parts) = tree.kind()
        && let [first, second] = &parts[..]
        && *found == mode
    {
        Some((first, second))
    } else {
        None
    }
}

fn shape<'a>(formula: &'a Formula, tree: &'a Tree) -> Option<Shape<'a>> {
    let again = |tree: &Tree| diamond(tree) == Some(("tau", &Tree::variable("X")));
    let guarded = |tree: &'a Tree| {
        two(tree, Mode::All).map_or((None, tree), |(guard, rest)| (Some(guard), rest))
    };
    Some(match tree.kind() {
        Kind::Constant(truth) => Shape::Junction(Mode::All.under(*truth), &[]),
        Kind::Junction(mode, parts) => Shape::Junction(*mode, parts),
        Kind::Not(body) => Shape::Not(body),
        Kind::Proposition(name) => Shape::Proposition(name),
        Kind::Call(name, _) if name != "X" => {
            // The names in a built-in definition are not the formula's to look up.
            let (module, index) = formula
                .module
                .find(name)
                .filter(|(module, _)| !module.built_in)?;
            let definition = &module.statements[index];
            Shape::Junction(
                Mode::All,
                std::slice::from_ref(
                    Some(&definition.body).filter(|_| definition.role == Role::Equation(None))?,
                ),
            )
        }
        Kind::Modal(mode, path, body) => match (label(path.kind()), path.kind()) {
            (Some((strength, action)), _) => Shape::Modal(*mode, strength, action, body),
            (_, Regular::Sequence(parts))
                if let ([silence, last], Mode::Any) = (&parts[..], mode)
                    && let Regular::Star(step) = silence.kind() =>
            {
                let (first, (_, action)) = (label(step.kind())?, label(last.kind())?);
                (first.1 == "tau" && action != "tau").then_some(Shape::Until(None, action, body))?
            }
            _ => return None,
        },
        Kind::Fixpoint(Sign::Greatest, name, _, body) if name == "X" && again(guarded(body).1) => {
            Shape::Diverges(guarded(body).0)
        }
        Kind::Fixpoint(Sign::Least, name, _, body) if name == "X" => {
            match (two(body, Mode::Any), two(body, Mode::All)) {
                (Some((then, rest)), _) if again(guarded(rest).1) => {
                    Shape::Until(guarded(rest).0, "tau", then)
                }
                (_, Some((guard, rest))) => {
                    let (action, then) = two(rest, Mode::Any)
                        .filter(|parts| again(parts.1))
                        .and_then(|parts| diamond(parts.0))?;
                    (action != "tau").then_some(Shape::Until(Some(guard), action, then))?
                }
                _ => return None,
            }
        }
        _ => return None,
    })
}

/// Whether `tree`, or unless `positive` its negation, passes from a state to every one above it.
fn preserved(
    formula: &Formula,
    tree: &Tree,
    positive: bool,
    relation: Relation,
    seen: &mut FxHashSet<(usize, bool, Relation)>,
) -> bool {
    use Relation::*;
    if !seen.insert((tree.address(), positive, relation)) {
        return true;
    }
    let inner = if relation == Congruence {
        WeakBisim
    } else {
        relation
    };
    let mut all = |parts: &[&Tree], positive, relation| {
        parts
            .iter()
            .all(|part| deep(|| preserved(formula, part, positive, relation, seen)))
    };
    match shape(formula, tree) {
        None => false,
        Some(Shape::Proposition(_)) => true,
        Some(Shape::Not(body)) => all(&[body], !positive, relation),
        Some(Shape::Junction(_, parts)) => all(&Vec::from_iter(parts), positive, relation),
        Some(Shape::Modal(mode, strength, action, body)) => {
            let trivial = *body.kind() == Kind::Constant(mode == Mode::Any);
            let settles = matches!(shape(formula, body), Some(Shape::Modal(next, Strength::Weak, ..)) if next == mode);
            let strength_fits = strength == Strength::Weak
                || relation.strength() == Strength::Strong
                || relation == Congruence && action == "tau" && (trivial || settles);
            let mode_fits = relation.is_symmetric()
                || mode.under(positive) == Mode::Any
                || relation == ReadySim && trivial && strength == Strength::Strong;
            strength_fits && mode_fits && all(&[body], positive, inner)
        }
        Some(Shape::Until(guard, _, then)) => {
            matches!(relation, BranchingBisim | DpBranchingBisim)
                && all(
                    &Vec::from_iter(guard.into_iter().chain([then])),
                    positive,
                    inner,
                )
        }
        Some(Shape::Diverges(guard)) => {
            relation == DpBranchingBisim && all(guard.as_slice(), positive, inner)
        }
    }
}

struct Meaning<'a> {
    formula: &'a Formula,
    lts: &'a Lts,
    known: FxHashMap<(usize, StateId), bool>,
}

impl Meaning<'_> {
    /// The states that silent steps reach from `start` through ones that satisfy `guard`, as `start` must too.
    fn within(&mut self, guard: Option<&Tree>, start: StateId) -> BTreeSet<StateId> {
        let (mut found, mut todo) = (BTreeSet::new(), vec![start]);
        while let Some(state) = todo.pop() {
            if guard.is_none_or(|guard| self.holds(guard, state)) && found.insert(state) {
                todo.extend(self.lts.silent(state));
            }
        }
        found
    }

    fn holds(&mut self, tree: &Tree, state: StateId) -> bool {
        if let Some(&known) = self.known.get(&(tree.address(), state)) {
            return known;
        }
        let lts = self.lts;
        let after = |from: &[StateId], action, strength| {
            lts.labels
                .find(action)
                .map_or(Vec::new(), |label| lts.after(from, label, strength))
        };
        let truth = deep(|| match shape(self.formula, tree) {
            None => false,
            Some(Shape::Proposition(name)) => lts.propositions(state).any(|held| held == name),
            Some(Shape::Not(body)) => !self.holds(body, state),
            Some(Shape::Junction(Mode::Any, parts)) => {
                parts.iter().any(|part| self.holds(part, state))
            }
            Some(Shape::Junction(Mode::All, parts)) => {
                parts.iter().all(|part| self.holds(part, state))
            }
            Some(Shape::Modal(Mode::Any, strength, action, body)) => {
                after(&[state], action, strength)
                    .into_iter()
                    .any(|next| self.holds(body, next))
            }
            Some(Shape::Modal(Mode::All, strength, action, body)) => {
                after(&[state], action, strength)
                    .into_iter()
                    .all(|next| self.holds(body, next))
            }
            Some(Shape::Until(guard, action, then)) => {
                let ends = after(
                    &Vec::from_iter(self.within(guard, state)),
                    action,
                    Strength::Strong,
                );
                ends.into_iter()
                    .chain((action == "tau").then_some(state))
                    .any(|end| self.holds(then, end))
            }
            Some(Shape::Diverges(guard)) => has_silent_cycle(lts, self.within(guard, state)),
        });
        self.known.insert((tree.address(), state), truth);
        truth
    }
}

fn has_silent_cycle(lts: &Lts, states: BTreeSet<StateId>) -> bool {
    let onward = |state: u32| {
        lts.silent(StateId(state))
            .filter(|next| states.contains(next))
            .map(|next| next.0)
    };
    let components = crate::base::graph::Components::of(
        lts.state_count(),
        states.iter().map(|state| state.0),
        onward,
    );
    components
        .iter()
        .any(|members| members.len() > 1 || onward(members[0]).any(|next| next == members[0]))
}

pub(super) fn verify_formula(
    models: [&Lts; 2],
    relation: Relation,
    lower: &[Side],
    text: &str,
    holds_in: Side,
) -> Result<(), Flaw> {
    let unreadable = |error: crate::Error| {
        format!(
            "the formula cannot be read: {}",
            error.diagnostic().message()
        )
    };
    let formula = Formula::parse(text).map_err(unreadable)?;
    crate::formula::lower(
        &formula,
        &crate::lts::Alphabet::default(),
        &Default::default(),
    )
    .map_err(unreadable)?;
    let union = models[0].union(models[1]);
    let mut meaning = Meaning {
        formula: &formula,
        lts: &union,
        known: FxHashMap::default(),
    };
    let initial: [&[StateId]; 2] = union.initial.split_at(models[0].initial.len()).into();
    let truths = initial.map(|states| {
        Vec::from_iter(
            states
                .iter()
                .map(|&state| meaning.holds(&formula.tree, state)),
        )
    });
    // The formula, or its negation, holds in some initial state of a lower side and in none of the other.
    let shows = |side: Side| {
        let truth = side == holds_in;
        truths[side as usize].contains(&truth) && !truths[side.other() as usize].contains(&truth)
    };
    let mut showing = lower.iter().copied().filter(|&side| shows(side)).peekable();
    if showing.peek().is_none() {
        return Err(format!("the formula does not hold on the {holds_in} alone"));
    }
    match showing.any(|side| {
        preserved(
            &formula,
            &formula.tree,
            side == holds_in,
            relation,
            &mut FxHashSet::default(),
        )
    }) {
        true => Ok(()),
        false => Err(format!(
            "the formula is not of a kind that {relation} preserves"
        )),
    }
}

/// That `lower` has the trace, and that `higher` lacks it or something that `lower` can do at its end.
pub(super) fn verify_trace(
    [lower, higher]: [&Lts; 2],
    relation: Relation,
    start: &[String],
    steps: &[(String, Vec<String>)],
) -> Result<(), Flaw> {
    let (union, weak) = (lower.union(higher), relation.strength() == Strength::Weak);
    let lts = &union;
    let has = |state: StateId, held: &[String]| {
        lts.propositions(state).eq(held.iter().map(String::as_str))
    };
    let settle = |states: &[StateId], held: &[String]| {
        lts.closure(
            states.iter().copied().filter(|&s| has(s, held)),
            |_, next| weak && has(next, held),
        )
    };
    let diverges =
        |states: &[StateId]| weak && has_silent_cycle(lts, states.iter().copied().collect());
    let initial: [&[StateId]; 2] = union.initial.split_at(lower.initial.len()).into();
    let (mut sets, mut before) = (initial.map(|states| settle(states, start)), start);
    for (number, step) in (0..).zip(steps.iter().map(Some).chain([None])) {
        if sets[0].is_empty() {
            return Err(format!("the trace is impossible at step {number}"));
        }
        if relation == Relation::FailuresDivergences && diverges(&sets[1]) {
            return Err(format!(
                "the specification can diverge at step {number}, which allows anything"
            ));
        }
        let Some((action, held)) = step else { break };
        let label = lts
            .labels
            .find(action)
            .filter(|&label| !weak || label != LabelId::TAU || held != before);
        sets = sets.map(|states| {
            settle(
                &label.map_or(Vec::new(), |label| {
                    lts.after(&states, label, Strength::Strong)
                }),
                held,
            )
        });
        before = held;
    }
    let [ours, theirs] = &sets;
    let ends = |states: &[StateId]| {
        diverges(states) || states.iter().any(|&state| lts.steps(state).is_empty())
    };
    let offers = |states: &[StateId]| {
        Vec::from_iter(
            states
                .iter()
                .map(|&s| lts.enabled(s))
                .filter(|offer| !weak || !offer.contains(&LabelId::TAU)),
        )
    };
    let refuses_more = || {
        offers(ours).iter().any(|offer| {
            offers(theirs)
                .iter()
                .all(|other| other.iter().any(|label| !offer.contains(label)))
        })
    };
    let differs = match relation {
        Relation::MaximalTrace | Relation::WeakMaximalTrace => ends(ours) && !ends(theirs),
        Relation::Failures | Relation::WeakFailures => refuses_more(),
        Relation::FailuresDivergences => diverges(ours) || refuses_more(),
        _ => false,
    };
    if differs || theirs.is_empty() {
        Ok(())
    } else {
        Err("the other side has this trace too, and matches its ending".into())
    }
}
