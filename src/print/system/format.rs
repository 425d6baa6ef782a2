//! The formats that a system can be written in, and what each can hold.

use std::io::{self, Write};

use super::dot::dot;
use super::graph::write_graph;
use super::numbered::{write_aut, write_fsm};
use super::svg::svg;
use crate::base::limits::{PICTURE_STATES, PICTURE_TRANSITIONS};
use crate::base::{Diagnostic, Error, Result, Setting, count};
use crate::lts::{Emphasis, Lts};

/// A format for a system.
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
        let extension = name.trim_end_matches(".gz").rsplit('.').next();
        match extension {
            Some("aut" | "-") => Ok(Format::Aut),
            Some("fsm") => Ok(Format::Fsm),
            Some("graph") => Ok(Format::Graph),
            Some("dot" | "gv") => Ok(Format::Dot),
            Some("svg") => Ok(Format::Svg),
            _ => {
                let error = Error::input(format!("cannot tell a format from the name {path}"));
                Err(error.help("end it in .aut, .fsm, .graph, .dot or .svg"))
            }
        }
    }

    #[cfg(feature = "cli")]
    pub fn is_picture(self) -> bool {
        matches!(self, Format::Dot | Format::Svg)
    }

    /// Fails if `lts` cannot be written so, and warns of what would be lost.
    pub fn admit(self, lts: &Lts, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        if self == Format::Svg && !is_small(lts) {
            return Err(too_large_to_draw(lts));
        }
        if matches!(self, Format::Aut | Format::Fsm) {
            warn_of_losses(lts, warnings);
        }
        Ok(())
    }

    /// Writes `lts`. Only a picture shows the `emphasis`.
    pub fn write(
        self,
        lts: &Lts,
        emphasis: Option<&Emphasis>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match self {
            Format::Aut => write_aut(lts, out),
            Format::Fsm => write_fsm(lts, out),
            Format::Graph => write_graph(lts, out),
            Format::Dot => out.write_all(dot(lts, emphasis).as_bytes()),
            Format::Svg => out.write_all(svg(lts, emphasis, None).as_bytes()),
        }
    }
}

/// Whether a picture of `lts` can still be read.
pub(crate) fn is_small(lts: &Lts) -> bool {
    lts.state_count() <= PICTURE_STATES && lts.transition_count() <= PICTURE_TRANSITIONS
}

fn too_large_to_draw(lts: &Lts) -> Error {
    let states = count(lts.state_count(), "state");
    let transitions = count(lts.transition_count(), "transition");
    let message = format!("{states} and {transitions} are too many to read in a picture");
    let help = format!(
        "the limit is {PICTURE_STATES} states and {PICTURE_TRANSITIONS} transitions; \
         `munu reduce`, with {}, makes a model smaller",
        Setting::Hide
    );
    Error::limit(message).help(help)
}

/// Warns of what `lts` has that `.aut` and `.fsm` cannot hold.
fn warn_of_losses(lts: &Lts, warnings: &mut Vec<Diagnostic>) {
    let mut propositions = lts.propositions.iter();
    if propositions.any(|proposition| !proposition.states.is_empty()) {
        let message = "this format has no propositions, so they are left out";
        warnings.push(loss(message));
    }
    if lts.initial.len() > 1 {
        let message = "this format has one initial state, so only the first is marked";
        warnings.push(loss(message));
    }
}

fn loss(message: &str) -> Diagnostic {
    Diagnostic::warning(message).help("a .graph file keeps them")
}
