//! Writing a system in each format.

use std::io::{self, Write};

use rayon::prelude::*;

use super::dot::dot;
use crate::base::limits::{PARALLEL_WORK, PICTURE_STATES, PICTURE_TRANSITIONS};
use crate::base::scanner::{is_name_char, quote};
use crate::base::{Diagnostic, Error, Result, count};
use crate::lts::Emphasis;
use crate::lts::{Lts, Names, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Aut,
    Fsm,
    Graph,
    Dot,
    Svg,
}

impl Format {
    /// By the extension, which a `.gz` may follow. Standard output takes `.aut`.
    pub fn of_output(path: &str) -> Result<Format> {
        let name = path.to_lowercase();
        Ok(match name.trim_end_matches(".gz").rsplit('.').next() {
            Some("aut" | "-") => Format::Aut,
            Some("fsm") => Format::Fsm,
            Some("graph") => Format::Graph,
            Some("dot" | "gv") => Format::Dot,
            Some("svg") => Format::Svg,
            _ => {
                let error = Error::input(format!("cannot tell a format from the name {path}"));
                return Err(error.help("end it in .aut, .fsm, .graph, .dot or .svg"));
            }
        })
    }

    pub fn is_picture(self) -> bool {
        matches!(self, Format::Dot | Format::Svg)
    }

    /// Fails if `lts` cannot be written so, and warns of what would be lost.
    pub fn admit(self, lts: &Lts, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        if self == Format::Svg && !is_small(lts) {
            let (states, transitions) = (
                count(lts.state_count(), "state"),
                count(lts.transition_count(), "transition"),
            );
            let message = format!("{states} and {transitions} are too many to read in a picture");
            let limit = format!(
                "the limit is {PICTURE_STATES} states and {PICTURE_TRANSITIONS} transitions"
            );
            return Err(Error::limit(message).help(format!(
                "{limit}; `munu reduce`, with --hide, makes a model smaller"
            )));
        }
        if matches!(self, Format::Aut | Format::Fsm) {
            let mut lose = |what: &str| {
                warnings.push(Diagnostic::warning(what).help("a .graph file keeps them"))
            };
            if lts
                .propositions
                .iter()
                .any(|proposition| !proposition.states.is_empty())
            {
                lose("this format has no propositions, so they are left out");
            }
            if lts.initial.len() > 1 {
                lose("this format has one initial state, so only the first is marked");
            }
        }
        Ok(())
    }

    pub fn write(
        self,
        lts: &Lts,
        emphasis: Option<&Emphasis>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (initial, states) = (lts.initial[0].index(), lts.state_count());
        let labels = |spell: &dyn Fn(&str) -> String| {
            Vec::from_iter(lts.labels.ids().map(|id| spell(lts.labels.name(id))))
        };
        let number = |text: &mut Vec<u8>, number: u32| {
            text.extend(itoa::Buffer::new().format(number).as_bytes())
        };
        match self {
            Format::Aut => {
                writeln!(out, "des ({initial},{},{states})", lts.transition_count())?;
                let labels = labels(&|name| format!(",\"{name}\","));
                by_state(lts, out, |state, text| {
                    let mut buffer = itoa::Buffer::new();
                    let source = buffer.format(state.0).as_bytes();
                    for step in lts.steps(state) {
                        text.push(b'(');
                        text.extend_from_slice(source);
                        text.extend_from_slice(labels[step.label().index()].as_bytes());
                        number(text, step.state().0);
                        text.extend_from_slice(b")\n");
                    }
                })
            }
            Format::Fsm => {
                // A column with no values, so that states with no transition are counted too.
                write!(out, "state(0) Nat\n---\n{}---\n", "0\n".repeat(states))?;
                let labels = labels(&|name| format!(" \"{name}\"\n"));
                by_state(lts, out, |state, text| {
                    for step in lts.steps(state) {
                        number(text, state.0 + 1);
                        text.push(b' ');
                        number(text, step.state().0 + 1);
                        text.extend(labels[step.label().index()].as_bytes());
                    }
                })?;
                if initial > 0 {
                    writeln!(out, "---\n{}", initial + 1)
                } else {
                    Ok(())
                }
            }
            Format::Graph => graph(lts, out),
            Format::Dot => out.write_all(dot(lts, emphasis).as_bytes()),
            Format::Svg => out.write_all(super::svg::svg(lts, emphasis, None).as_bytes()),
        }
    }
}

pub(crate) fn is_small(lts: &Lts) -> bool {
    lts.state_count() <= PICTURE_STATES && lts.transition_count() <= PICTURE_TRANSITIONS
}

/// Writes each state's text in order. One thread writes a batch while the others format the next.
fn by_state(
    lts: &Lts,
    out: &mut dyn Write,
    text_of: impl Fn(StateId, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    const PIECE: usize = 1024;
    let format = |(text, first): (&mut Vec<u8>, &usize)| {
        text.clear();
        (*first..lts.state_count().min(first + PIECE))
            .for_each(|state| text_of(StateId::new(state), text));
    };
    let (mut ready, mut next) = (Vec::<Vec<u8>>::new(), Vec::new());
    for batch in Vec::from_iter((0..lts.state_count()).step_by(PIECE)).chunks(4) {
        next.resize(batch.len(), Vec::new());
        if lts.transition_count() < PARALLEL_WORK {
            next.iter_mut().zip(batch).for_each(format);
            ready.iter().try_for_each(|text| out.write_all(text))?;
        } else {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next.par_iter_mut().zip(batch).for_each(format));
                ready.iter().try_for_each(|text| out.write_all(text))
            })?;
        }
        std::mem::swap(&mut ready, &mut next);
    }
    ready.iter().try_for_each(|text| out.write_all(text))
}

fn graph(lts: &Lts, out: &mut dyn Write) -> io::Result<()> {
    let word = |name: &str| {
        if !name.is_empty() && name != "init" && name.chars().all(is_name_char) {
            name.into()
        } else {
            quote(name)
        }
    };
    let mut names: Vec<String> = lts
        .states()
        .map(|state| word(&lts.state_name(state)))
        .collect();
    if matches!(lts.names, Names::Computed(_)) {
        // Different terms can print alike.
        let mut seen = rustc_hash::FxHashSet::default();
        for (index, name) in names
            .iter_mut()
            .enumerate()
            .filter(|(_, name)| !seen.insert((**name).clone()))
        {
            *name = quote(&format!("{} #{index}", lts.state_name(StateId::new(index))));
        }
    }
    let name = |state: StateId| names[state.index()].as_str();
    writeln!(
        out,
        "init {}",
        Vec::from_iter(lts.initial.iter().map(|&state| name(state))).join(", ")
    )?;
    for state in lts.states() {
        let held = Vec::from_iter(lts.propositions(state).map(word)).join(", ");
        if !held.is_empty() {
            writeln!(out, "{} : {held}", name(state))?;
        } else if lts.steps(state).is_empty() && lts.incoming().row(state).is_empty() {
            writeln!(out, "{}", name(state))?;
        }
        for (action, target) in lts.transitions(state) {
            let arrow = if action == "tau" {
                "->".into()
            } else {
                format!("-{}->", word(action))
            };
            writeln!(out, "{} {arrow} {}", name(state), name(target))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Input, Source};
    use crate::lang::listed::{aut, fsm, graph};

    #[test]
    fn what_is_written_reads_back_as_the_same_system() {
        crate::testing::for_seeds(100, |rng| {
            let mut builder = crate::LtsBuilder::new();
            let states = ["init", "s 1", "a\"b", "lone"].map(|name| builder.state(name));
            for _ in 0..rng.usize(0..8) {
                let label =
                    crate::testing::pick(rng, &["tau", "i", "'a", "f(1, 2)|g", "say \"x\" -> #y"]);
                builder.transition(states[rng.usize(0..3)], label, states[rng.usize(0..3)]);
            }
            builder.initial(states[rng.usize(0..4)]);
            let lts = builder.build().unwrap();
            for format in [Format::Aut, Format::Fsm, Format::Graph] {
                let mut bytes = Vec::new();
                format.write(&lts, None, &mut bytes).unwrap();
                let source = Source::new("m", String::from_utf8(bytes).unwrap());
                let again = match format {
                    Format::Aut => aut::read(
                        Input::from_text("m", &source.text).unwrap(),
                        &Default::default(),
                        &mut Vec::new(),
                    ),
                    Format::Fsm => fsm::read(&source),
                    _ => graph::read(&source),
                };
                let again = again.unwrap();
                assert_eq!(
                    (again.state_count(), again.transition_count()),
                    (4, lts.transition_count()),
                    "{}",
                    source.text
                );
                assert!(
                    crate::compare(&lts, &again, crate::Relation::Bisim)
                        .unwrap()
                        .holds(),
                    "{}",
                    source.text
                );
            }
        });
    }
}
