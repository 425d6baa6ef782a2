//! Which reader a file needs: by its extension, or else by what it holds.

use crate::base::Source;
use crate::base::typography::plain;
use crate::lang::ccs::{Project, opens_as_ccs};
use crate::lang::listed::dot::opens_as_dot;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reader {
    Aut,
    Fsm,
    Graph,
    Dot,
    Ccs,
    Mcrl2,
    Tck,
}

/// In lower case, and not counting a `.gz`.
pub(super) fn extension(name: &str) -> String {
    let name = name.to_lowercase();
    let (_, extension) = name
        .trim_end_matches(".gz")
        .rsplit_once('.')
        .unwrap_or_default();
    extension.to_owned()
}

/// Whether the text starts with the header of an `.aut` file, rather than with a name such as `desk`.
pub(super) fn opens_as_aut(text: &str) -> bool {
    let first = text.trim_start().lines().next().unwrap_or_default();
    let after_keyword = first.strip_prefix("des").unwrap_or_default().trim_start();
    let fields = after_keyword
        .strip_prefix('(')
        .unwrap_or_default()
        .trim_start();
    fields.starts_with(|c: char| c.is_ascii_digit()) && !fields.contains(['>', ':'])
}

impl Reader {
    pub fn of_name(name: &str) -> Option<Reader> {
        match extension(name).as_str() {
            "aut" => Some(Reader::Aut),
            "fsm" => Some(Reader::Fsm),
            "graph" => Some(Reader::Graph),
            "mcrl2" => Some(Reader::Mcrl2),
            "tck" => Some(Reader::Tck),
            "ccs" | "cwb" | "caal" => Some(Reader::Ccs),
            _ => None,
        }
    }

    pub fn of_content(source: &Source) -> Reader {
        if opens_as_dot(source) {
            return Reader::Dot;
        }
        if Project::is_in(&source.text) || opens_as_ccs(source) {
            return Reader::Ccs;
        }

        let first = significant_lines(source).next().unwrap_or_default();
        let opens_as_graph = first.starts_with("init ") && !first.contains(';');
        if opens_as_aut(first) {
            Reader::Aut
        } else if first.starts_with("system:") {
            Reader::Tck
        } else if significant_lines(source).any(|line| line == "---") {
            Reader::Fsm
        } else if opens_as_graph || significant_lines(source).any(has_arrow) {
            Reader::Graph
        } else {
            Reader::Ccs
        }
    }
}

/// The lines that are neither blank nor a comment in any of the languages.
fn significant_lines(source: &Source) -> impl Iterator<Item = &str> {
    let lines = source.text.lines().map(str::trim);
    lines.filter(|line| !line.is_empty() && !line.starts_with(['#', '*']))
}

/// Whether the line has an arrow that is neither in a comment of CCS nor in the modality `<->`.
fn has_arrow(line: &str) -> bool {
    plain(line)
        .replace('→', "->")
        .split_once("->")
        .is_some_and(|(before, _)| !before.ends_with('<') && !before.contains(" * "))
}
