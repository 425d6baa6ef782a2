//! The classes of one system, and the partitions that lead to them.

use serde_json::{Value, json};

use crate::base::count;
use crate::lts::{Lts, Names, StateId};
use crate::print::layout::WIDTH;
use crate::query::ask::classes::Classes;
use crate::relation::classes::{Block, Splitter, Stage};

pub(super) fn text(found: &Classes) -> String {
    let lts = &found.lts;
    let mut text = String::new();
    if let Some(stages) = &found.stages {
        let (key, shown) = with_short_names(lts);
        text += &key;
        text += &partitions(stages, &shown);
    }

    let classes = count(found.classes.len(), "class");
    let states = count(lts.state_count(), "state");
    text += &format!("{classes} of {states}, by {}:\n", found.relation);
    for class in &found.classes {
        text += &class_lines("  ", class, lts);
    }
    text
}

/// The members of a class after a `margin`: on one line if they fit, and else one a line.
pub(super) fn class_lines(margin: &str, class: &[StateId], lts: &Lts) -> String {
    let line = format!("{margin}{}\n", lts.set_name(class));
    if line.chars().count() <= WIDTH {
        return line;
    }
    let names: Vec<String> = class.iter().map(|&state| lts.state_name(state)).collect();
    let gap = format!(",\n{} ", " ".repeat(margin.len()));
    format!("{margin}{{{}}}\n", names.join(&gap))
}

/// `lts`, or if it has a long name the same with numbers for names, and the key to those.
fn with_short_names(lts: &Lts) -> (String, Lts) {
    const LONGEST_NAME: usize = 12;
    let mut shown = lts.clone();
    let names: Vec<String> = lts.states().map(|state| lts.state_name(state)).collect();
    if names
        .iter()
        .all(|name| name.chars().count() <= LONGEST_NAME)
    {
        return (String::new(), shown);
    }

    let mut key = String::new();
    for (number, name) in names.iter().enumerate() {
        key += &format!("{number}: {name}\n");
    }
    shown.names = Names::Numbers(0);
    (key + "\n", shown)
}

/// Each partition, after the splits that make it.
fn partitions(stages: &[Stage], lts: &Lts) -> String {
    let mut text = String::new();
    let mut earlier: &[Block] = &[];
    for (number, stage) in stages.iter().enumerate() {
        for split in &stage.splits {
            text += &format!(
                "  {} splits {} from {}\n",
                splitter_in_words(split.splitter, earlier, lts),
                lts.set_name(&split.with),
                lts.set_name(&split.without),
            );
        }
        let blocks: Vec<String> = stage.blocks.iter().map(|it| lts.set_name(it)).collect();
        text += &format!("{} = {{{}}}\n", pi(number), blocks.join(", "));
        earlier = &stage.blocks;
    }
    text + &format!("{} = {}\n\n", pi(stages.len()), pi(stages.len() - 1))
}

/// `Π₁₂`.
fn pi(number: usize) -> String {
    const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
    let mut name = String::from("Π");
    for digit in number.to_string().bytes() {
        name.push(SUBSCRIPTS[usize::from(digit - b'0')]);
    }
    name
}

/// `earlier` is the partition whose blocks a step may lead into.
fn splitter_in_words(splitter: Splitter, earlier: &[Block], lts: &Lts) -> String {
    match splitter {
        Splitter::Proposition(place) => lts.propositions[place].name.clone(),
        Splitter::Step(label, block) => {
            let action = if lts.is_kripke() {
                "a step"
            } else {
                lts.labels.name(label)
            };
            format!("{action} into {}", lts.set_name(&earlier[block]))
        }
        Splitter::Divergence => "an endless silent run".into(),
    }
}

pub(super) fn json(found: &Classes) -> Value {
    let lts = &found.lts;
    let mut object = json!({
        "relation": found.relation.name(),
        "classes": named_blocks(&found.classes, lts),
    });
    let Some(stages) = &found.stages else {
        return object;
    };

    let mut steps = Vec::new();
    let mut splits = Vec::new();
    let mut earlier: &[Block] = &[];
    for stage in stages {
        steps.push(named_blocks(&stage.blocks, lts));
        splits.push(splits_of(stage, earlier, lts));
        earlier = &stage.blocks;
    }
    object["steps"] = json!(steps);
    object["splits"] = json!(splits);
    object
}

fn splits_of(stage: &Stage, earlier: &[Block], lts: &Lts) -> Vec<Value> {
    let mut splits = Vec::new();
    for split in &stage.splits {
        let mut object = match split.splitter {
            Splitter::Proposition(place) => json!({ "proposition": lts.propositions[place].name }),
            Splitter::Step(label, block) => {
                json!({ "action": lts.labels.name(label), "into": names(&earlier[block], lts) })
            }
            Splitter::Divergence => json!({ "divergence": true }),
        };
        object["with"] = names(&split.with, lts);
        object["without"] = names(&split.without, lts);
        splits.push(object);
    }
    splits
}

pub(super) fn named_blocks(blocks: &[Block], lts: &Lts) -> Value {
    blocks.iter().map(|block| names(block, lts)).collect()
}

fn names(states: &[StateId], lts: &Lts) -> Value {
    states.iter().map(|&state| lts.state_name(state)).collect()
}
