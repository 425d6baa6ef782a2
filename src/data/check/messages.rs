//! What is said of an expression that has no sort, the wrong one, or more than one.

use super::draft::Draft;
use super::frame::Frame;
use super::operators::{arity, demands, required};
use super::shape::Shape;
use crate::base::{Error, Span, count, did_you_mean};
use crate::data::builtin::{Builtin, Container, Numbers};
use crate::data::syntax::{Binder, Expression, Form};
use crate::data::typed::Sort;

/// The longest expression that a message quotes, in bytes.
const LONGEST_QUOTED: usize = 40;
/// How many overloads a message lists.
const MOST_LISTED: usize = 6;

/// The text of `draft`, if it is short enough to repeat.
fn short_text<'t>(frame: &Frame<'t>, draft: &Draft) -> Option<&'t str> {
    let text = frame.source.slice(draft.expression.span());
    let is_short = (1..=LONGEST_QUOTED).contains(&text.len()) && !text.contains(['\n', '%']);
    is_short.then_some(text)
}

fn quoted(frame: &Frame, draft: &Draft) -> String {
    match short_text(frame, draft) {
        Some(text) => format!("`{text}`"),
        None => "this expression".into(),
    }
}

/// The sort that `draft` most likely has.
fn found(frame: &Frame, draft: &Draft) -> String {
    let readings = draft.likeliest();
    if readings.is_empty() {
        return "? -> ?".into();
    }
    let texts = readings.iter().map(|own| own.shape.text(frame.theory));
    either(texts.collect())
}

fn either(mut texts: Vec<String>) -> String {
    if texts.len() > MOST_LISTED {
        let others = texts.len() - MOST_LISTED + 1;
        texts.truncate(MOST_LISTED - 1);
        texts.push(count(others, "other"));
    }
    texts.join(" or ")
}

/// `name` is not declared. `built_in` are the built-in names that could stand in its place.
pub(super) fn unknown_name(frame: &Frame, name: &str, span: Span, built_in: &[&str]) -> Error {
    let theory = frame.theory;
    let help = if let Some(ended) = frame.ended.iter().rfind(|own| own.name == name) {
        let line = frame.source.place(ended.span).line;
        Some(format!(
            "the scope of the `{name}` on line {line} ends earlier; brackets can make it reach here"
        ))
    } else if !theory.actions_named(name).is_empty() {
        Some(format!("`{name}` is an action, but data is wanted here"))
    } else if theory.sort_names.contains_key(name) {
        Some(format!("`{name}` is a sort, but a value is wanted here"))
    } else {
        let variables = frame.visible.iter().rev().map(|own| &*own.variable.name);
        let functions = theory.function_names.keys().map(String::as_str);
        let known = variables.chain(functions).chain(built_in.iter().copied());
        did_you_mean(name, known).or(frame.on_unknown_names.map(String::from))
    };

    let message = format!("`{name}` is not declared here");
    frame.source.error(span, message).maybe_help(help)
}

/// `draft` does not fit `wanted`. `otherwise` is the help to give if there is no better one.
pub(super) fn mismatch(
    frame: &Frame,
    draft: &Draft,
    wanted: &Sort,
    otherwise: Option<String>,
) -> Error {
    let mut culprit = (draft, wanted);
    while let Some(part) = unfit_part(culprit.0, culprit.1) {
        culprit = part;
    }
    let (draft, wanted) = culprit;

    let message = format!(
        "{} has sort {}, but {} is wanted here",
        quoted(frame, draft),
        found(frame, draft),
        frame.theory.sort_text(wanted)
    );
    let error = frame.source.error(draft.expression.span(), message);
    error.maybe_help(mend(frame, draft, wanted).or(otherwise))
}

/// The part of `draft` that keeps it from fitting `wanted`, with the sort that is wanted of that.
fn unfit_part<'d, 's>(draft: &'d Draft, wanted: &'s Sort) -> Option<(&'d Draft, &'s Sort)> {
    let last = draft.parts.len().checked_sub(1)?;
    let (parts, wanted): (&[Draft], &Sort) = match (draft.expression.kind(), wanted) {
        (Form::List(_), Sort::Container(Container::List, element))
        | (Form::Set(_), Sort::Container(Container::Set | Container::FSet, element)) => {
            (&draft.parts, element)
        }
        (Form::Binder(Binder::Lambda, ..), Sort::Function(domain, result))
            if draft.variables.iter().map(|own| &own.sort).eq(&**domain) =>
        {
            (&draft.parts, result)
        }
        (Form::Update { .. }, Sort::Function(_, result)) if draft.parts[0].fits(wanted) => {
            (&draft.parts[last..], result)
        }
        (Form::Where(..), _) => (&draft.parts[last..], wanted),
        (Form::Apply(..), _) if draft.parts[0].builtin == Some(Builtin::If) => {
            (&draft.parts[2..], wanted)
        }
        _ => return None,
    };
    let part = parts.iter().find(|part| !part.fits(wanted))?;
    Some((part, wanted))
}

/// How to make `draft` fit `wanted`.
fn mend(frame: &Frame, draft: &Draft, wanted: &Sort) -> Option<String> {
    match (&draft.likeliest().first()?.shape, wanted) {
        (Shape::Numbers(own), Sort::Numbers(wanted)) => {
            Some(narrowing(frame, draft, *own, *wanted))
        }
        (Shape::Function(domain, result), _) if result.fits(wanted) => Some(format!(
            "it is a function, and needs {}",
            count(domain.len(), "argument")
        )),
        (own, Sort::Container(Container::List, element)) if own.fits(element) => {
            let text = short_text(frame, draft).unwrap_or("…");
            Some(format!("the list of this one element is `[{text}]`"))
        }
        _ => None,
    }
}

fn narrowing(frame: &Frame, draft: &Draft, own: Numbers, wanted: Numbers) -> String {
    let text = short_text(frame, draft).unwrap_or("…");
    let converted = format!("`{own:?}2{wanted:?}({text})`");

    match draft.expression.kind() {
        Form::Number(_) => "Pos is the whole numbers from 1 up; Nat has 0 too".into(),
        Form::Operator(Builtin::Negate, _) if own == Numbers::Int => {
            format!("{wanted:?} has no negative numbers; Int has")
        }
        Form::Operator(Builtin::Divide, _) => "`/` gives a Real; `div` rounds down".into(),
        Form::Operator(Builtin::Subtract, _) if own == Numbers::Int => {
            format!("a difference may be negative, so it is an Int: write {converted}")
        }
        _ => format!("if its value is always in {wanted:?}, write {converted}"),
    }
}

pub(super) fn ambiguous(frame: &Frame, draft: &Draft) -> Error {
    let message = format!("{} can be read in more than one way", quoted(frame, draft));
    let help = match draft.likeliest().len() {
        0 | 1 => "a name in it has several declarations that fit equally well".into(),
        _ => format!("its sort may be {}", found(frame, draft)),
    };
    let error = frame.source.error(draft.expression.span(), message);
    error.help(help)
}

/// What an action, a process or a function with these `overloads` takes.
pub(super) fn takes(frame: &Frame, callee: &str, overloads: &[&[Sort]]) -> String {
    let mut texts = Vec::new();
    for sorts in overloads {
        texts.push(match sorts {
            [] => "no arguments".into(),
            _ => frame.theory.product_text(sorts),
        });
    }
    format!("{callee} takes {}", either(texts))
}

/// `arguments` fit none of the `overloads` of `callee`.
pub(super) fn wrong_arguments(
    frame: &Frame,
    callee: &str,
    span: Span,
    overloads: &[&[Sort]],
    arguments: &[Draft],
) -> Error {
    let help = takes(frame, callee, overloads);
    let mut as_long = overloads.to_vec();
    as_long.retain(|sorts| sorts.len() == arguments.len());

    if let [sorts] = as_long[..]
        && let Some((argument, sort)) = arguments.iter().zip(sorts).find(|(own, to)| !own.fits(to))
    {
        return mismatch(frame, argument, sort, Some(help));
    }

    let message = if as_long.is_empty() {
        let mut lengths: Vec<usize> = overloads.iter().map(|sorts| sorts.len()).collect();
        lengths.sort_unstable();
        lengths.dedup();
        wrong_count(callee, &lengths, arguments.len())
    } else {
        let sorts: Vec<String> = arguments.iter().map(|own| found(frame, own)).collect();
        format!("no declaration of {callee} takes {}", sorts.join(" # "))
    };
    frame.source.error(span, message).help(help)
}

fn wrong_count(callee: &str, lengths: &[usize], given: usize) -> String {
    let wanted = lengths.iter().map(|&length| count(length, "argument"));
    let wanted = either(wanted.collect());
    format!("{callee} takes {wanted}, but is given {given}")
}

/// `builtin` does not apply to `operands`.
pub(super) fn wrong_operands(
    frame: &Frame,
    builtin: Builtin,
    span: Span,
    operands: &[Draft],
) -> Error {
    let callee = format!("`{}`", builtin.spelling());
    let help = format!("{callee} takes {}", demands(builtin));
    if operands.len() != arity(builtin) {
        let message = wrong_count(&callee, &[arity(builtin)], operands.len());
        return frame.source.error(span, message).help(help);
    }

    for (position, operand) in operands.iter().enumerate() {
        if let Some(sort) = required(builtin, position)
            && !operand.fits(&sort)
        {
            return mismatch(frame, operand, &sort, Some(help));
        }
    }

    let sorts: Vec<String> = operands.iter().map(|own| found(frame, own)).collect();
    let message = match &sorts[..] {
        [_, then, otherwise] => format!("the branches of `if` have sorts {then} and {otherwise}"),
        _ => format!("{callee} does not apply to {}", sorts.join(" and ")),
    };
    let are_lists = operands.iter().all(|operand| {
        let mut readings = operand.readings.iter();
        readings.any(|reading| reading.shape.container() == Some(Container::List))
    });
    let error = frame.source.error(span, message);
    if builtin == Builtin::Add && are_lists {
        return error.help("`++` joins lists");
    }
    error.help(help)
}

/// `head` does not apply to `arguments`.
pub(super) fn inapplicable(
    frame: &Frame,
    whole: &Expression,
    head: &Draft,
    arguments: &[Draft],
) -> Error {
    if let Some(builtin) = head.builtin {
        return wrong_operands(frame, builtin, whole.span(), arguments);
    }

    let mut overloads: Vec<&[Sort]> = Vec::new();
    for reading in &head.readings {
        if let Shape::Function(domain, _) = &reading.shape {
            overloads.push(domain);
        }
    }
    if overloads.is_empty() {
        return not_a_function(frame, head);
    }
    let callee = quoted(frame, head);
    wrong_arguments(frame, &callee, whole.span(), &overloads, arguments)
}

fn not_a_function(frame: &Frame, draft: &Draft) -> Error {
    let sort = found(frame, draft);
    let message = format!(
        "{} has sort {sort}, and is no function",
        quoted(frame, draft)
    );
    let error = frame.source.error(draft.expression.span(), message);

    let mut readings = draft.readings.iter();
    if readings.any(|reading| reading.shape.container() == Some(Container::List)) {
        return error.help("the element of a list `l` at position `i` is `l . i`");
    }
    error
}

pub(super) fn wrong_update(frame: &Frame, function: &Draft, key: &Draft, value: &Draft) -> Error {
    let likeliest = function.likeliest();
    let Some(Shape::Function(domain, result)) = likeliest.first().map(|own| &own.shape) else {
        return not_a_function(frame, function);
    };
    let [key_sort] = &domain[..] else {
        let message = "only a function of one argument can be updated";
        return frame.source.error(function.expression.span(), message);
    };

    if key.fits(key_sort) {
        mismatch(frame, value, &result.settled(), None)
    } else {
        mismatch(frame, key, key_sort, None)
    }
}
