//! The `.graph` format, for typing in a figure: named states, propositions, several initial states.

use super::quoting::typographic_fault;
use crate::base::scanner::{Scanner, is_name_char, unescape};
use crate::base::{Diagnostic, Error, Result, Source};
use crate::lts::{Lts, LtsBuilder, StateId};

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
        return Err(Error::input(format!(
            "{} has only comments: it names no state",
            source.name
        )));
    }
    builder.build()
}

/// An initial state that nothing else mentions is most likely a slip.
pub(crate) fn lone_start(lts: &Lts) -> Option<Diagnostic> {
    let is_lone = |&state: &StateId| {
        lts.steps(state).is_empty()
            && lts.propositions(state).next().is_none()
            && lts.incoming().row(state).is_empty()
    };
    let name = lts.state_name(
        lts.initial
            .iter()
            .copied()
            .find(is_lone)
            .filter(|_| lts.transition_count() > 0)?,
    );
    Some(Diagnostic::warning(format!(
        "the initial state `{name}` has no transition and no proposition"
    )))
}

fn statement(scanner: &mut Scanner, builder: &mut LtsBuilder) -> Result<()> {
    let bare = scanner.peek() != Some('"');
    let first = name(scanner, "a state")?;
    if bare && first == "init" && !matches!(scanner.skip(), Some('-' | ':')) {
        for name in names(scanner, "a state")? {
            let state = builder.state(&name);
            builder.initial(state);
        }
        return Ok(());
    }
    let mut state = builder.state(&first);
    while let Some(next) = scanner.skip() {
        if scanner.eat(":") {
            for name in names(scanner, "a proposition")? {
                builder.proposition(state, &name);
            }
        } else if next == '-' {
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

fn expected(scanner: &Scanner, what: &str) -> Error {
    let help =
        "a line is `init s0`, `s0 -a-> s1` or `s1 : p, q`; quote a name that is not a plain word";
    scanner.error_here(format!("expected {what}")).help(help)
}

/// The action of `-a->`, `-"a"->` or `->`.
fn arrow(scanner: &mut Scanner) -> Result<String> {
    if scanner.eat("->") || scanner.eat("-->") {
        return Ok("tau".into());
    }
    let start = scanner.clone();
    scanner.take_while(|c| c == '-');
    let action = if scanner.skip() == Some('"') {
        unescape(scanner.quoted()?)
    } else {
        let text = scanner
            .rest()
            .split_once("->")
            .map_or("", |(action, _)| action.trim_end_matches('-'));
        if text.contains(" #") || text.contains("\t#") {
            // The head of the arrow lies in a comment.
            return Err(expected(&start, "an arrow such as `-a->`"));
        }
        if let Some(message) = typographic_fault(text.trim()) {
            return Err(scanner.source.error_in(text, message));
        }
        scanner.at += text.len();
        text.trim().to_owned()
    };
    scanner.skip();
    if action.is_empty() || scanner.take_while(|c| c == '-').is_empty() || !scanner.eat(">") {
        return Err(expected(&start, "an arrow such as `-a->`"));
    }
    Ok(action)
}

fn name(scanner: &mut Scanner, what: &str) -> Result<String> {
    if scanner.skip() == Some('"') {
        return Ok(unescape(scanner.quoted()?));
    }
    let start = scanner.at;
    loop {
        scanner.take_while(|c| is_name_char(c) || c == '.');
        if scanner.at == start {
            return Err(expected(scanner, what));
        }
        if scanner.peek() != Some('(') {
            return Ok(scanner.source.text[start..scanner.at].to_owned());
        }
        scanner.bracketed()?;
    }
}

fn names(scanner: &mut Scanner, what: &str) -> Result<Vec<String>> {
    let mut names = vec![name(scanner, what)?];
    while scanner.skip().is_some() {
        scanner.eat(",");
        names.push(name(scanner, what)?);
    }
    Ok(names)
}
