//! `munu relation`: the greatest relation with its approximations, and the check of a user's own.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde_json::json;

use super::args::Pairs;
use super::{Report, Session, Status, indented, painted};
use crate::base::split_outside_brackets;
use crate::base::{Diagnostic, Result, Source, count, did_you_mean};
use crate::lts::{Lts, StateId};
use crate::relation::rules::{Objection, Pair, Rules};
use crate::relation::{Side, Sides};

fn spell(lts: &Lts, pair: Pair) -> String {
    format!("({}, {})", lts.state_name(pair[0]), lts.state_name(pair[1]))
}

fn spell_objection(lts: &Lts, pair: Pair, objection: Objection) -> String {
    let name = |side: Side| lts.state_name(pair[side as usize]);
    match objection {
        Objection::Propositions => "their propositions differ".into(),
        Objection::Step(side, step) => {
            format!(
                "{} -{}-> {} has no answer from {}",
                name(side),
                lts.labels.name(step.label()),
                lts.state_name(step.state()),
                name(side.other())
            )
        }
        Objection::Divergence(side) => {
            format!(
                "{} can stay silent for ever, and {} cannot follow",
                name(side),
                name(side.other())
            )
        }
    }
}

pub(super) fn run(args: &Pairs, session: &Session) -> Result<Report> {
    let question = args.by.question()?;
    let ([left, right], remarks) = args.models.load(question.relation, session)?;
    let sides = Sides::new(&left, &right)?;
    let (rules, lts) = (Rules::new(&sides, question.relation)?, &sides.lts);
    let both_ways = question.below.is_none() && question.relation.is_simulation();
    let covers = |related: &dyn Fn(Pair) -> bool| {
        let matched = |side: Side, &own: &StateId| {
            sides.initial[side.other() as usize]
                .iter()
                .any(|&other| related(side.pair(own, other)))
        };
        question.lower_sides().into_iter().all(|side| {
            sides.initial[side as usize]
                .iter()
                .all(|own| matched(side, own))
        })
    };
    if let Some(name) = &args.verify {
        let pairs = read(&session.files.read(name)?, &sides)?;
        let vacuous = || {
            Diagnostic::warning(format!(
                "{name} has no pairs, so there is nothing to object to"
            ))
        };
        session.warn(pairs.is_empty().then(vacuous));
        let members: BTreeSet<Pair> = pairs.iter().copied().collect();
        let related = |pair: Pair| members.contains(&pair);
        let kind = format!("a {} relation", question.relation);
        let fault = pairs.iter().find_map(|&pair| {
            Some(format!(
                "{}: {}",
                spell(lts, pair),
                spell_objection(lts, pair, rules.objection(pair, &related)?)
            ))
        });
        let (holds, initial) = (fault.is_none(), covers(&related));
        let words = fault.unwrap_or(format!(
            "It {} the initial states.",
            if initial {
                "relates"
            } else {
                "does not relate"
            }
        ));
        let text = format!(
            "{}\n\n{}",
            painted(
                holds,
                &format!("this is {}{kind}", if holds { "" } else { "not " })
            ),
            indented(&words)
        );
        let json = json!({ "relation": question.relation.name(), "holds": holds, "relates_initial_states": initial, "explanation": words });
        return Ok(Report {
            status: Status::of(holds),
            text,
            json,
        });
    }
    let all = || {
        left.states().flat_map(|s| {
            right
                .states()
                .map(move |t| [s, StateId::new(sides.left_states + t.index())])
        })
    };
    let asked = || all().chain(all().filter(|_| both_ways).map(|[s, t]| [t, s]));
    let found = rules.approximate(asked(), &session.budget(&args.models.options))?;
    let within = |round: u32| {
        let stands = |pair: Pair| found.fall(pair).is_none_or(|fall| fall.0 > round);
        Vec::from_iter(all().filter(|&[s, t]| stands([s, t]) && (!both_ways || stands([t, s]))))
    };
    let names = |pairs: &[Pair]| {
        Vec::from_iter(
            pairs
                .iter()
                .map(|pair| pair.map(|state| lts.state_name(state))),
        )
    };
    let set = |pairs: &[Pair]| {
        format!(
            "{{{}}}",
            Vec::from_iter(pairs.iter().map(|&pair| spell(lts, pair))).join(", ")
        )
    };
    let (greatest, mut text) = (within(u32::MAX), String::new());
    let mut json = json!({ "relation": question.relation.name(), "pairs": names(&greatest) });
    if args.steps {
        let last = found
            .falls
            .iter()
            .flatten()
            .map(|fall| fall.0)
            .max()
            .unwrap_or(0);
        session.budget(&args.models.options).afford(
            (last as usize + 1) * found.pairs.len(),
            1,
            "pairs in the approximations",
        )?;
        for round in 0..=last {
            for (pair, (_, objection)) in asked()
                .filter_map(|pair| Some((pair, found.fall(pair).filter(|fall| fall.0 == round)?)))
            {
                text += &format!(
                    "  {} falls: {}\n",
                    spell(lts, pair),
                    spell_objection(lts, pair, objection)
                );
            }
            text += &format!("R{round} = {}\n", set(&within(round)));
        }
        text += &format!("R{} = R{last}\n\n", last + 1);
        json["steps"] = json!(Vec::from_iter(
            (0..=last).map(|round| names(&within(round)))
        ));
    }
    let related = covers(&|pair| greatest.binary_search(&pair).is_ok());
    json["relates_initial_states"] = related.into();
    let size = count(greatest.len(), "pair");
    if both_ways {
        text += &format!(
            "mutual similarity, where each is below the other by {}, has {size}:\n",
            question.relation
        );
    } else {
        text += &format!("the greatest {} relation has {size}:\n", question.relation);
    }
    text.extend(
        greatest
            .iter()
            .map(|&pair| format!("  {}\n", spell(lts, pair))),
    );
    text += &format!(
        "It {} the initial states.\n{remarks}",
        if related {
            "relates"
        } else {
            "does not relate"
        }
    );
    if both_ways {
        text += "(--preorder gives the greatest simulation itself)\n";
    }
    Ok(Report {
        status: Status::Yes,
        text,
        json,
    })
}

/// Names are matched without their blanks, since a process term can be spaced in many ways.
fn read(source: &Source, sides: &Sides) -> Result<Vec<Pair>> {
    let key = |name: &str| {
        name.trim()
            .trim_matches('"')
            .replace(char::is_whitespace, "")
    };
    let known: FxHashMap<(Side, String), StateId> = sides
        .lts
        .states()
        .rev()
        .map(|s| ((sides.side_of(s), key(&sides.lts.state_name(s))), s))
        .collect();
    let state = |side: Side, name: &str| {
        known.get(&(side, key(name))).copied().ok_or_else(|| {
            let names = sides
                .lts
                .states()
                .filter(|&state| sides.side_of(state) == side)
                .map(|state| sides.lts.state_name(state));
            source
                .error_in(name, format!("the {side} has no state `{name}`"))
                .maybe_help(did_you_mean(name, names))
        })
    };
    let mut pairs = Vec::new();
    for line in source
        .text
        .lines()
        .map(|line| line.split('#').next().unwrap_or(line).trim())
    {
        let line = line
            .split_once('=')
            .filter(|(_, set)| set.trim_start().starts_with('{'))
            .map_or(line, |(_, set)| set.trim());
        let line = line.strip_prefix('{').unwrap_or(line);
        let line = line
            .strip_suffix('}')
            .filter(|rest| rest.trim().is_empty() || rest.trim().ends_with([')', ',']))
            .unwrap_or(line)
            .trim();
        let bracketed = |item: &'_ str| item.starts_with('(') && item.ends_with(')');
        let items =
            Vec::from_iter(split_outside_brackets(line, ',').filter(|item| !item.is_empty()));
        let written: Vec<Vec<&str>> = match &items[..] {
            _ if items.iter().all(|item| bracketed(item)) => items
                .iter()
                .map(|item| split_outside_brackets(&item[1..item.len() - 1], ',').collect())
                .collect(),
            [both] => vec![both.split_whitespace().collect()],
            _ => vec![items.clone()],
        };
        for names in written {
            let [left, right] = names[..] else {
                return Err(source
                    .error_in(line, "expected pairs here")
                    .help("write `s0 t0` or `(s0, t0)`"));
            };
            pairs.push([state(Side::Left, left)?, state(Side::Right, right)?]);
        }
    }
    Ok(pairs)
}
