//! What a run shows, in the user's own words: what is amiss in the last state of a path, or what
//! never happens on a loop.
//!
//! Where the loser picks an operand, the winner wins them all. The line follows one, and the others
//! are its *side conditions*: in `mu X. p or [-]X` a loop that refutes it has `p` false all along.

use super::claims::{Fact, Ruling, is_telling, last_telling};
use crate::engine::explicit::{Move, Position};
use crate::explain::evidence::Line;
use crate::explain::words::listed;
use crate::formula::Player;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::Kind;
use crate::lts::{LabelId, LabelSet};

/// The most conditions, and the most actions, that one sentence names.
const NAMED: usize = 3;

/// The sentence under a line that is complete.
pub(crate) fn ending(ruling: Ruling, line: &Line, is_deadlock: bool) -> String {
    if line.cycle.iter().any(|next| next.label.is_some()) {
        of_loop(ruling, line)
    } else {
        of_path(ruling, line, is_deadlock)
    }
}

fn of_path(ruling: Ruling, line: &Line, is_deadlock: bool) -> String {
    let here = line.in_last_state();
    let facts = facts_in_a_state(ruling, &here);
    let end = here[here.len() - 1];

    if facts.is_empty() && is_constant(ruling, end.node) && here[0] != line.start {
        let Fact { text, holds, .. } = Fact::of(ruling, last_telling(ruling, line).node);
        if holds {
            return format!("that last step satisfies {text}");
        }
        return format!("{text} forbids that last step");
    }

    let claims = claims_in_words(&facts);
    match (is_deadlock, awaited_in_a_state(ruling, &here)) {
        (true, Some(awaited)) => format!("it is a deadlock, so {awaited}"),
        (true, None) if facts.is_empty() => "it is a deadlock".into(),
        (true, None) => format!("{claims} there: it is a deadlock"),
        (false, _) if facts.is_empty() => format!("{} there", Fact::of(ruling, end.node)),
        (false, _) => format!("{claims} there"),
    }
}

fn claims_in_words(facts: &[Fact]) -> String {
    if let [one, other] = facts
        && !one.holds
        && !other.holds
    {
        return format!("neither {} nor {} holds", one.text, other.text);
    }
    let claims: Vec<String> = facts.iter().map(Fact::to_string).collect();
    listed(&claims, "and", NAMED)
}

fn is_constant(ruling: Ruling, id: NodeId) -> bool {
    matches!(ruling.system.node(id), Node::Junction(_, operands) if operands.is_empty())
}

/// The side conditions of some positions in a row, and the last of them that the user wrote. A
/// recursion says least, so it is left out if there is anything else.
fn facts_in_a_state(ruling: Ruling, positions: &[Position]) -> Vec<Fact> {
    let mut facts = side_conditions(ruling, positions);
    if let Some(last) = positions.iter().rfind(|at| is_telling(ruling, at.node)) {
        let has_operands = match ruling.system.node(last.node) {
            Node::Fixpoint { .. } => true,
            Node::Junction(_, operands) => operands.len() == 1,
            _ => false,
        };
        let fact = Fact::of(ruling, last.node);
        if !facts.contains(&fact) && (facts.is_empty() || !has_operands) {
            facts.push(fact);
        }
    }
    facts
}

/// The operands that the loser passes over on the way through `positions`, in the user's words.
fn side_conditions(ruling: Ruling, positions: &[Position]) -> Vec<Fact> {
    let mut passed = Vec::new();
    for pair in positions.windows(2) {
        let operands = operands_of_loser(ruling, pair[0].node).iter();
        passed.extend(operands.filter(|&&operand| operand != pair[1].node));
    }

    let mut facts = Vec::new();
    let mut next = 0;
    while let Some(&id) = passed.get(next)
        && facts.len() <= NAMED
    {
        next += 1;
        if !is_telling(ruling, id) && !asks_for_some_actions(ruling, id) {
            let inner = operands_of_loser(ruling, id).iter();
            let new: Vec<NodeId> = inner.copied().filter(|it| !passed.contains(it)).collect();
            passed.extend(new);
        } else if !facts.contains(&Fact::of(ruling, id)) {
            facts.push(Fact::of(ruling, id));
        }
    }
    facts
}

/// Whether the node is `<a>tt` or `[a]ff`, which reads well whoever wrote it.
fn asks_for_some_actions(ruling: Ruling, id: NodeId) -> bool {
    let Node::Modal(_, labels, body) = ruling.system.node(id) else {
        return false;
    };
    is_constant(ruling, *body) && labels.members().is_some_and(|some| !some.is_empty())
}

/// The operands of a junction at which the loser picks. Any other node has none.
fn operands_of_loser<'a>(ruling: Ruling<'a>, id: NodeId) -> &'a [NodeId] {
    match ruling.system.node(id) {
        Node::Junction(mode, operands) if Player::choosing(*mode) != ruling.winner() => operands,
        _ => &[],
    }
}

/// That the actions never happen which would end a recursion, as `b` ends `mu X. <->tt and [-b]X`.
fn awaited_in_a_state(ruling: Ruling, positions: &[Position]) -> Option<String> {
    let system = ruling.system;
    for pair in positions.windows(2) {
        let Node::Fixpoint { sign, .. } = system.node(pair[0].node) else {
            continue;
        };
        for &operand in system.node(pair[1].node).children() {
            if let Node::Modal(_, labels, body) = system.node(operand)
                && *body == pair[0].node
                && sign.favours() == ruling.winner()
            {
                return excluded_by(ruling, labels);
            }
        }
    }
    None
}

/// `a never happens`, for the few actions that a set leaves out, if it is such a set.
fn excluded_by(ruling: Ruling, set: &LabelSet) -> Option<String> {
    let labels = &ruling.lts.labels;
    let of_runs = labels.of_runs();
    let outside = labels
        .ids()
        .filter(|&id| of_runs.contains(id) && !set.contains(id));
    let mut names: Vec<&str> = outside.map(|id| labels.name(id)).collect();
    if set
        .members()
        .is_some_and(|inside| inside.len() <= names.len())
    {
        return None;
    }

    // A set has no place for an action that the model has not been seen to do.
    let absent = &ruling.system.absent_actions;
    if names.is_empty() && absent.len() <= NAMED {
        names.extend(absent.iter().map(String::as_str));
    }
    match names[..] {
        [] => None,
        [only] => Some(format!("{only} never happens")),
        _ => Some(format!("{} never happen", listed(&names, "and", NAMED))),
    }
}

/// One state of a loop: the positions in it, and the step on.
struct Stop {
    positions: Vec<Position>,
    label: LabelId,
}

/// The loop, state by state.
fn stops(cycle: &[Move]) -> Vec<Stop> {
    let first_step = cycle.iter().position(|next| next.label.is_some());
    let (before, after) = cycle.split_at(first_step.unwrap_or(0));

    let mut stops = Vec::new();
    let mut positions = Vec::new();
    for next in after.iter().chain(before).chain(&after[..1]) {
        if let (Some(label), false) = (next.label, positions.is_empty()) {
            let positions = std::mem::take(&mut positions);
            stops.push(Stop { positions, label });
        }
        positions.push(next.to);
    }
    stops
}

impl Stop {
    /// The labels among which its step was picked.
    fn choice<'a>(&self, ruling: Ruling<'a>) -> Option<&'a LabelSet> {
        match ruling.system.node(self.positions.last()?.node) {
            Node::Modal(_, labels, _) => Some(labels),
            _ => None,
        }
    }
}

fn of_loop(ruling: Ruling, line: &Line) -> String {
    let stops = stops(&line.cycle);
    let mut findings = conditions_on_a_loop(ruling, &stops);
    findings.extend(actions_on_a_loop(ruling, &stops, findings.is_empty()));
    let findings = listed(&findings, "and", NAMED);

    match (findings.is_empty(), outermost_variable(ruling, &line.cycle)) {
        (false, None) => format!("{findings} on this loop"),
        (false, Some(name)) => format!("{findings} on this loop, so {name} unfolds for ever"),
        (true, Some(name)) => format!("{name} unfolds for ever on this loop"),
        (true, None) if ruling.holds => "this loop never ends".into(),
        (true, None) => "what the formula waits for never comes on this loop".into(),
    }
}

fn conditions_on_a_loop(ruling: Ruling, stops: &[Stop]) -> Vec<String> {
    let mut tallies: Vec<(Fact, usize)> = Vec::new();
    for stop in stops {
        for fact in side_conditions(ruling, &stop.positions) {
            if let Some((_, times)) = tallies.iter_mut().find(|(known, _)| *known == fact) {
                *times += 1;
            } else if tallies.len() <= NAMED {
                tallies.push((fact, 1));
            }
        }
    }

    // What is so all along the loop is the reason, if there is such a thing.
    if tallies.iter().any(|(_, times)| *times == stops.len()) {
        tallies.retain(|(_, times)| *times == stops.len());
    }

    let mut findings = Vec::new();
    for (fact, times) in tallies {
        findings.push(match (times == stops.len(), fact.holds) {
            (_, false) if let Some(actions) = fact.possible => {
                let when = if times == stops.len() {
                    "all the time"
                } else {
                    "again and again"
                };
                format!("{actions} is possible {when}")
            }
            (true, false) => format!("{} never holds", fact.text),
            (true, true) => format!("{} always holds", fact.text),
            (false, _) => format!("{fact} again and again"),
        });
    }
    findings
}

/// What never happens. If there is no such thing and words are `needed`, what does.
fn actions_on_a_loop(ruling: Ruling, stops: &[Stop], needed: bool) -> Option<String> {
    let mut choices: Vec<LabelSet> = Vec::new();
    for choice in stops.iter().filter_map(|stop| stop.choice(ruling)) {
        if !choices.contains(choice) {
            choices.push(choice.clone());
        }
    }
    let allowed = LabelSet::union(choices);
    if let Some(excluded) = excluded_by(ruling, &allowed) {
        return Some(excluded);
    }

    let labels = &ruling.lts.labels;
    let any_step = [LabelSet::all(), labels.of_runs()];
    let mut taken = Vec::new();
    for stop in stops {
        let name = labels.name(stop.label);
        let is_picked = stop.choice(ruling).is_some_and(|it| !any_step.contains(it));
        if is_picked && taken.len() <= NAMED && !taken.contains(&name) {
            taken.push(name);
        }
    }
    if taken.is_empty() || !needed {
        return None;
    }

    let taken = listed(&taken, "or", NAMED);
    if allowed.members().is_some() {
        return Some(format!("nothing but {taken} happens"));
    }
    Some(format!("{taken} happens again and again"))
}

/// The variable of the outermost fixpoint on a loop, if the user wrote that.
fn outermost_variable<'a>(ruling: Ruling<'a>, cycle: &[Move]) -> Option<&'a str> {
    let system = ruling.system;
    let mut fixpoints = Vec::new();
    for next in cycle {
        if let Node::Fixpoint { rank, .. } = system.node(next.to.node) {
            fixpoints.push((rank, next.to.node));
        }
    }
    let (_, outermost) = fixpoints.into_iter().min()?;

    let is_written = match system.origins[outermost.index()].as_ref()?.tree.kind() {
        Kind::Fixpoint(..) | Kind::Recur(..) => true,
        Kind::Call(_, arguments) => arguments.is_empty(),
        _ => false,
    };
    let mut variables = system.variables.iter();
    let (_, name) = variables.find(|(id, _)| *id == outermost && is_written)?;
    Some(name)
}
