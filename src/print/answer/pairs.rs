//! Relations as sets of pairs of states.

use crate::base::{Setting, count};
use crate::explain::arrow;
use crate::lts::{Lts, Strength};
use crate::print::layout::{Palette, indented};
use crate::query::ask::pairs::{CheckedPairs, Greatest, Round};
use crate::relation::rules::{Objection, Pair};

pub(super) fn greatest(found: &Greatest, remarks: &str) -> String {
    let mut text = String::new();
    if let Some(rounds) = &found.rounds {
        text += &approximations(rounds, &found.lts);
    }

    let relation = found.relation;
    let size = count(found.pairs.len(), "pair");
    if found.is_mutual {
        text += &format!(
            "mutual similarity, where each is below the other by {relation}, has {size}:\n"
        );
    } else {
        text += &format!("the greatest {relation} relation has {size}:\n");
    }
    for &pair in &found.pairs {
        text += &format!("  {}\n", spell(pair, &found.lts));
    }

    text += &format!(
        "{}\n{remarks}",
        about_initial_states(found.relates_initial_states)
    );
    if found.is_mutual {
        text += &format!(
            "({} gives the greatest simulation itself)\n",
            Setting::Preorder
        );
    }
    text
}

fn approximations(rounds: &[Round], lts: &Lts) -> String {
    let mut text = String::new();
    for (number, round) in rounds.iter().enumerate() {
        for &(pair, objection) in &round.fallen {
            text += &format!(
                "  {} falls: {}\n",
                spell(pair, lts),
                spell_objection(pair, objection, lts)
            );
        }
        let standing: Vec<String> = round
            .standing
            .iter()
            .map(|&pair| spell(pair, lts))
            .collect();
        text += &format!("R{number} = {{{}}}\n", standing.join(", "));
    }
    text + &format!("R{} = R{}\n\n", rounds.len(), rounds.len() - 1)
}

pub(super) fn checked(found: &CheckedPairs, palette: Palette) -> String {
    let holds = found.fault.is_none();
    let not = if holds { "" } else { "not " };
    let headline = palette.paint(
        holds,
        &format!("this is {not}a {} relation", found.relation),
    );
    format!("{headline}\n\n{}", indented(&explanation(found)))
}

pub(super) fn explanation(found: &CheckedPairs) -> String {
    let Some((pair, objection)) = found.fault else {
        return about_initial_states(found.relates_initial_states).into();
    };
    format!(
        "{}: {}",
        spell(pair, &found.lts),
        spell_objection(pair, objection, &found.lts)
    )
}

fn about_initial_states(are_related: bool) -> &'static str {
    if are_related {
        "It relates the initial states."
    } else {
        "It does not relate the initial states."
    }
}

fn spell([left, right]: Pair, lts: &Lts) -> String {
    format!("({}, {})", lts.state_name(left), lts.state_name(right))
}

fn spell_objection(pair: Pair, objection: Objection, lts: &Lts) -> String {
    let names = pair.map(|state| lts.state_name(state));
    match objection {
        Objection::Propositions => "their propositions differ".into(),
        Objection::Step(side, step) => format!(
            "{} {} {} has no answer from {}",
            names[side as usize],
            arrow(lts, lts.labels.name(step.label()), Strength::Strong),
            lts.state_name(step.state()),
            names[side.other() as usize],
        ),
        Objection::Divergence(side) => format!(
            "{} can stay silent for ever, and {} cannot follow",
            names[side as usize],
            names[side.other() as usize],
        ),
    }
}
