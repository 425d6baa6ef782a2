//! The `.graph` format, for typing in a figure: named states, propositions, several initial states.
//!
//! ```text
//! init s0, s2         # the initial states
//! s0 -a-> s1 -> s2    # a chain of transitions; a bare arrow is silent
//! s1 : p, q           # the propositions that hold in a state
//! ```

use super::quoting::typographic_fault;
use crate::base::scanner::{Scanner, is_name_char, unescape};
use crate::base::typography::plain;
use crate::base::{Diagnostic, Error, Result, Source};
use crate::lts::{Lts, LtsBuilder, StateId};

const AN_ARROW: &str = "an arrow such as `-a->`";
/// What a word processor makes of `->`.
const TYPESET_HEADS: [char; 2] = ['→', '⟶'];

pub(crate) fn read(source: &Source) -> Result<Lts> {
    let mut builder = LtsBuilder::new();
    let mut has_state = false;
    for line in source.text.lines() {
        let mut scanner = Scanner::new(source, source.span_of(line), Some('#'));
        if scanner.skip().is_some() {
            statement(&mut scanner, &mut builder)?;
            has_state = true;
        }
    }

    if !has_state {
        let message = format!("{} has only comments: it names no state", source.name);
        return Err(Error::input(message));
    }
    builder.build()
}

/// Warns of an initial state that nothing else mentions, which is most likely a slip.
pub(crate) fn lone_start(lts: &Lts) -> Option<Diagnostic> {
    let &state = lts.initial.iter().find(|&&state| is_lone(lts, state))?;
    if lts.transition_count() == 0 {
        return None;
    }

    let name = lts.state_name(state);
    let message = format!("the initial state `{name}` has no transition and no proposition");
    Some(Diagnostic::warning(message))
}

fn is_lone(lts: &Lts, state: StateId) -> bool {
    lts.steps(state).is_empty()
        && lts.propositions(state).next().is_none()
        && lts.incoming().row(state).is_empty()
}

/// Reads a line that is not blank.
fn statement(scanner: &mut Scanner, builder: &mut LtsBuilder) -> Result<()> {
    let is_quoted = scanner.peek() == Some('"');
    let first = name(scanner, "a state")?;

    // In quotes, or before an arrow or a colon, `init` is the name of a state.
    if first == "init" && !is_quoted && !scanner.skip().is_some_and(follows_a_state) {
        for name in names(scanner, "a state")? {
            let state = builder.state(&name);
            builder.initial(state);
        }
        return Ok(());
    }

    let state = builder.state(&first);
    chain(scanner, builder, state)
}

fn follows_a_state(next: char) -> bool {
    next == ':' || next == '-' || TYPESET_HEADS.contains(&next)
}

/// Reads the transitions that lead on from `state`, and the propositions of the state they end in.
fn chain(scanner: &mut Scanner, builder: &mut LtsBuilder, mut state: StateId) -> Result<()> {
    while let Some(next) = scanner.skip() {
        if scanner.eat(":") {
            for name in names(scanner, "a proposition")? {
                builder.proposition(state, &name);
            }
        } else if follows_a_state(next) {
            let action = arrow(scanner)?;
            let target = builder.state(&name(scanner, "a state")?);
            builder.transition(state, &action, target);
            state = target;
        } else {
            return Err(expected(scanner, "an arrow or `:`"));
        }
    }
    Ok(())
}

/// Reads `-a->`, `-"a"->` or `->`, and returns its action.
fn arrow(scanner: &mut Scanner) -> Result<String> {
    let tail = scanner.clone();
    if eat_head(scanner) {
        return Ok("tau".into());
    }

    scanner.take_while(|c| c == '-');
    let action = if scanner.skip() == Some('"') {
        unescape(scanner.quoted()?)
    } else {
        bare_action(scanner, &tail)?.to_owned()
    };

    scanner.skip();
    if action.is_empty() || !eat_head(scanner) {
        return Err(expected(&tail, AN_ARROW));
    }
    Ok(action)
}

/// Reads `->`, `-->` or `→`, if that comes next.
fn eat_head(scanner: &mut Scanner) -> bool {
    let mut ahead = scanner.clone();
    let shaft = ahead.take_while(|c| c == '-');
    let is_plain = !shaft.is_empty() && ahead.eat(">");
    let is_head = is_plain
        || (!ahead.take_while(|c| TYPESET_HEADS.contains(&c)).is_empty()
            && !ahead.rest().starts_with('-'));
    if is_head {
        *scanner = ahead;
    }
    is_head
}

/// Where the next head starts. A `→` is part of an action if a `->` follows, unless it ends a word.
fn find_head(rest: &str) -> Option<usize> {
    let typed = rest.find("->");
    for (at, head) in rest[..typed.unwrap_or(rest.len())].match_indices(TYPESET_HEADS) {
        let ends_word = rest[..at].ends_with(|c: char| !c.is_whitespace())
            && rest[at + head.len()..].starts_with(char::is_whitespace);
        if typed.is_none() || ends_word {
            return Some(at);
        }
    }
    typed
}

/// Reads up to the head of the arrow that starts at `tail`. If it has none, the action is empty.
fn bare_action<'s>(scanner: &mut Scanner<'s>, tail: &Scanner) -> Result<&'s str> {
    let Some(head) = find_head(scanner.rest()) else {
        return Ok("");
    };
    let text = scanner.rest()[..head].trim_end_matches('-');

    if text.contains(" #") || text.contains("\t#") {
        // The head of the arrow lies in a comment.
        return Err(expected(tail, AN_ARROW));
    }
    if let Some(message) = typographic_fault(text.trim()) {
        return Err(scanner.source.error_in(text, message));
    }

    scanner.at += text.len();
    Ok(text.trim())
}

/// Reads a quoted text, or a word that may have dots and arguments. `what` says what it names.
fn name(scanner: &mut Scanner, what: &str) -> Result<String> {
    if scanner.skip() == Some('"') {
        let text = unescape(scanner.quoted()?);
        // A word means the same with quotes as without.
        let is_word = text.chars().all(is_word_char);
        return Ok(if is_word { plain(&text).into() } else { text });
    }

    let start = scanner.at;
    if scanner.take_while(is_word_char).is_empty() {
        return Err(expected(scanner, what));
    }
    while scanner.peek() == Some('(') {
        scanner.bracketed()?;
        scanner.take_while(is_word_char);
    }
    Ok(scanner.source.text[start..scanner.at].to_owned())
}

fn is_word_char(character: char) -> bool {
    is_name_char(character) || character == '.'
}

/// Reads one or more names up to the end of the line, with or without commas between them.
fn names(scanner: &mut Scanner, what: &str) -> Result<Vec<String>> {
    let mut names = vec![name(scanner, what)?];
    while scanner.skip().is_some() {
        scanner.eat(",");
        names.push(name(scanner, what)?);
    }
    Ok(names)
}

fn expected(scanner: &Scanner, what: &str) -> Error {
    let help =
        "a line is `init s0`, `s0 -a-> s1` or `s1 : p, q`; quote a name that is not a plain word";
    scanner.error_here(format!("expected {what}")).help(help)
}
