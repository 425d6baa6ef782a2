//! Terms as text, for the names of states and for messages.

use super::term::{Call, FilterKey, Term, TermId, Terms};
use crate::base::deep;
use crate::data::Value;
use crate::network::{Fate, Filter, Tightness};

/// A text that has grown past this takes no more terms, and ends in `…`.
const NAME_BYTES: usize = 1000;

/// What stands between the operands of a parallel composition.
pub(super) const BAR: &str = " | ";

/// Appends the term, in brackets if it binds less tightly than `least`.
pub(super) fn write_term(terms: &Terms, id: TermId, least: Tightness, text: &mut String) {
    if text.len() > NAME_BYTES {
        if !text.ends_with('…') {
            text.push('…');
        }
        return;
    }

    let term = terms.get(id);
    let needs_brackets = tightness(term) < least;
    if needs_brackets {
        text.push('(');
    }
    deep(|| write_bare(terms, term, text));
    if needs_brackets {
        text.push(')');
    }
}

fn tightness(term: &Term) -> Tightness {
    match term {
        Term::Sum(parts) if !parts.is_empty() => Tightness::Sum,
        Term::Parallel(_) | Term::Synchronised(..) => Tightness::Parallel,
        Term::Prefix(..) | Term::Marked(..) => Tightness::Prefix,
        _ => Tightness::Postfix,
    }
}

/// Appends `term` with no brackets around it.
fn write_bare(terms: &Terms, term: &Term, text: &mut String) {
    match term {
        Term::Sum(parts) if parts.is_empty() => text.push('0'),
        Term::Sum(parts) => write_infix(terms, parts, " + ", Tightness::Parallel, text),
        Term::Parallel(parts) => write_infix(terms, parts, BAR, Tightness::Prefix, text),
        Term::Synchronised(left, shared, right) => {
            let bar = synchronising_bar(terms, *shared);
            write_infix(terms, &[*left, *right], &bar, Tightness::Prefix, text);
        }
        Term::Prefix(action, rest) => {
            *text += &terms.actions.name(*action);
            text.push('.');
            write_term(terms, *rest, Tightness::Prefix, text);
        }
        Term::Marked(proposition, body) => {
            *text += &format!("{{{}}} ", terms.proposition_names()[proposition.index()]);
            write_term(terms, *body, Tightness::Prefix, text);
        }
        Term::Filtered(body, filter) => {
            write_term(terms, *body, Tightness::Postfix, text);
            *text += &filter_text(terms, *filter);
        }
        Term::Constant(call) => {
            let Call { name, values } = terms.call(*call);
            *text += &Value::term(name, values.clone()).to_string();
        }
        Term::Fault(_) => text.push_str("<error>"),
    }
}

fn write_infix(
    terms: &Terms,
    operands: &[TermId],
    operator: &str,
    least: Tightness,
    text: &mut String,
) {
    for (index, &operand) in operands.iter().enumerate() {
        if index > 0 && text.len() <= NAME_BYTES {
            text.push_str(operator);
        }
        write_term(terms, operand, least, text);
    }
}

/// What stands between two sides that take together the actions that `shared` blocks.
pub(super) fn synchronising_bar(terms: &Terms, shared: FilterKey) -> String {
    format!(" |[{}]| ", blocked_channels(terms.filter(shared)))
}

/// A filter by its name, or else as a restriction and a relabelling. It starts with a blank where
/// it needs one.
pub(super) fn filter_text(terms: &Terms, key: FilterKey) -> String {
    if let Some(spelling) = terms.spelling(key) {
        return spelling.to_owned();
    }

    let mut text = String::new();
    let blocked = blocked_channels(terms.filter(key));
    if !blocked.is_empty() {
        text += &format!(" \\ {{{blocked}}}");
    }
    let renamings = renamings(terms.filter(key));
    if !renamings.is_empty() {
        text += &format!("[{renamings}]");
    }
    text
}

/// The channels that `filter` blocks, between commas.
fn blocked_channels(filter: &Filter) -> String {
    let mut channels: Vec<&str> = Vec::new();
    for (channel, fate) in filter.fates() {
        if *fate == Fate::Blocked {
            channels.push(channel);
        }
    }
    channels.join(", ")
}

/// `new/old` for each channel that `filter` hides or renames, between commas.
fn renamings(filter: &Filter) -> String {
    let mut pairs = Vec::new();
    for (old, fate) in filter.fates() {
        match fate {
            Fate::Blocked => {}
            Fate::Silent => pairs.push(format!("tau/{old}")),
            Fate::Renamed { channel, flipped } => {
                let mark = if *flipped { "'" } else { "" };
                pairs.push(format!("{mark}{channel}/{old}"));
            }
        }
    }
    pairs.join(", ")
}
