//! Writing `.graph`, the format that keeps names, propositions and all initial states.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use crate::base::scanner::{is_name_char, quote};
use crate::base::typography::plain;
use crate::lts::{Lts, Names, StateId};

pub(super) fn write_graph(lts: &Lts, out: &mut dyn Write) -> io::Result<()> {
    let names = distinct_names(lts);

    let initial = lts.initial.iter().map(|state| &*names[state.index()]);
    let initial: Vec<&str> = initial.collect();
    writeln!(out, "init {}", initial.join(", "))?;

    for (state, held) in lts.states().zip(lts.propositions_by_state()) {
        let name = &names[state.index()];
        let propositions: Vec<String> = held.into_iter().map(word).collect();
        if !propositions.is_empty() {
            writeln!(out, "{name} : {}", propositions.join(", "))?;
        } else if is_isolated(lts, state) {
            // No other line would mention it.
            writeln!(out, "{name}")?;
        }

        for (action, target) in lts.transitions(state) {
            writeln!(out, "{name} {} {}", arrow(action), names[target.index()])?;
        }
    }
    Ok(())
}

/// Each state's name as the file spells it.
fn distinct_names(lts: &Lts) -> Vec<String> {
    // Different terms can print alike, and different names read alike. The later ones get their
    // numbers too.
    let may_repeat = matches!(lts.names, Names::Computed(_) | Names::Listed(_));
    let mut seen = FxHashSet::default();

    let mut names = Vec::with_capacity(lts.state_count());
    for state in lts.states() {
        let name = lts.state_name(state);
        let mut spelling = word(&name);
        if may_repeat && !seen.insert(plain(&spelling).into_owned()) {
            spelling = quote(&format!("{name} #{}", state.index()));
        }
        names.push(spelling);
    }
    names
}

fn is_isolated(lts: &Lts, state: StateId) -> bool {
    lts.steps(state).is_empty() && lts.incoming().row(state).is_empty()
}

fn arrow(action: &str) -> String {
    if action == "tau" {
        return "->".to_owned();
    }
    format!("-{}->", word(action))
}

/// `name`, in quotes unless it is a plain word.
fn word(name: &str) -> String {
    let is_plain = !name.is_empty() && name != "init" && name.chars().all(is_name_char);
    if is_plain {
        return name.to_owned();
    }
    quote(name)
}
