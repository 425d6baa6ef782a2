//! The first pass: from the leaves up, the ways in which each part of an expression can be read.

use std::sync::Arc;

use num_traits::Zero;

use super::draft::{Draft, Meaning, Reading, best, rank_as};
use super::frame::Frame;
use super::messages::{
    ambiguous, inapplicable, mismatch, unknown_name, wrong_operands, wrong_update,
};
use super::overloads::{applications, builtin_readings, declared, on_numbers};
use super::shape::Shape;
use super::sorts::{LARGEST_SORT, domain, too_large};
use crate::base::{Result, deep};
use crate::data::builtin::{Builtin, Container};
use crate::data::syntax::{Binder, Declaration, Expression, Form, Name};
use crate::data::typed::{Sort, Variable};

pub(super) fn read(frame: &mut Frame, expression: &Expression) -> Result<Draft> {
    let draft = deep(|| read_form(frame, expression))?;
    let mut readings = draft.readings.iter();
    if readings.any(|reading| reading.shape.depth() > LARGEST_SORT) {
        return Err(too_large(frame.source, expression.span()));
    }
    Ok(draft)
}

pub(super) fn read_all<'e>(
    frame: &mut Frame,
    expressions: impl IntoIterator<Item = &'e Expression>,
) -> Result<Vec<Draft>> {
    let expressions = expressions.into_iter();
    expressions.map(|each| read(frame, each)).collect()
}

fn read_form(frame: &mut Frame, whole: &Expression) -> Result<Draft> {
    match whole.kind() {
        Form::Name(name) => read_name(frame, whole, name),
        Form::Bool(_) => Ok(literal(whole, Shape::Bool)),
        Form::Number(number) if number.is_zero() => Ok(literal(whole, Shape::of(&Sort::NAT))),
        Form::Number(_) => Ok(literal(whole, Shape::of(&Sort::POS))),
        Form::Operator(builtin, operands) => {
            let parts = read_all(frame, operands)?;
            let readings = builtin_readings(*builtin, &parts);
            if readings.is_empty() {
                return Err(wrong_operands(frame, *builtin, whole.span(), &parts));
            }
            Ok(Draft::new(whole, readings, parts))
        }
        Form::Apply(function, arguments) => read_application(frame, whole, function, arguments),
        Form::Update {
            function,
            key,
            value,
        } => read_update(frame, whole, [function, key, value]),
        Form::List(items) => read_items(frame, whole, items, Container::List),
        Form::Set(items) => read_items(frame, whole, items, Container::FSet),
        Form::Bag(entries) => read_bag(frame, whole, entries),
        Form::Comprehension(variable, body) => read_comprehension(frame, whole, variable, body),
        Form::Binder(binder, variables, body) => {
            read_binder(frame, whole, *binder, variables, body)
        }
        Form::Where(body, bindings) => read_where(frame, whole, body, bindings),
    }
}

fn literal(whole: &Expression, shape: Shape) -> Draft {
    Draft::new(whole, vec![Reading::plain(shape, 0)], Vec::new())
}

fn require(frame: &Frame, draft: &Draft, sort: &Sort) -> Result<u32> {
    let rank = draft.rank_as(sort);
    rank.ok_or_else(|| mismatch(frame, draft, sort, None))
}

/// A variable hides the declared functions of its name, and those hide a built-in.
fn read_name(frame: &Frame, whole: &Expression, name: &str) -> Result<Draft> {
    if let Some(visible) = frame.find(name) {
        let meaning = Meaning::Variable(visible.variable.slot);
        let reading = Reading::new(visible.shape.clone(), 0, meaning);
        return Ok(Draft::new(whole, vec![reading], Vec::new()));
    }

    let mut draft = Draft::new(whole, declared(frame, name), Vec::new());
    if draft.readings.is_empty() {
        let Some(builtin) = Builtin::named(name) else {
            return Err(unknown_name(frame, name, whole.span(), &["true", "false"]));
        };
        draft.builtin = Some(builtin);
        draft.readings = on_numbers(builtin);
    }
    Ok(draft)
}

fn read_application(
    frame: &mut Frame,
    whole: &Expression,
    function: &Expression,
    arguments: &[Expression],
) -> Result<Draft> {
    let head = read_head(frame, function, arguments.len())?;
    let mut parts = read_all(frame, arguments)?;

    let mut readings = applications(&head, &parts);
    if readings.is_empty()
        && let Form::Name(name) = function.kind()
        && let Some(builtin) = Builtin::named(name)
    {
        readings = builtin_readings(builtin, &parts);
    }
    if readings.is_empty() {
        return Err(inapplicable(frame, whole, &head, &parts));
    }

    parts.insert(0, head);
    Ok(Draft::new(whole, readings, parts))
}

/// What is applied to `given` arguments. A variable that cannot be hides no function here.
fn read_head(frame: &mut Frame, function: &Expression, given: usize) -> Result<Draft> {
    let Form::Name(name) = function.kind() else {
        return read(frame, function);
    };
    let variable = frame.find(name).map(|visible| &visible.variable);
    if variable.is_some_and(|variable| domain(&variable.sort).len() == given) {
        return read(frame, function);
    }

    let mut head = Draft::new(function, declared(frame, name), Vec::new());
    if head.readings.is_empty() {
        head.builtin = Builtin::named(name);
    }
    if !head.readings.is_empty() || head.builtin.is_some() {
        return Ok(head);
    }
    if variable.is_some() {
        return read(frame, function);
    }
    let built_in: Vec<&str> = Builtin::names().collect();
    Err(unknown_name(frame, name, function.span(), &built_in))
}

fn read_update(frame: &mut Frame, whole: &Expression, parts: [&Expression; 3]) -> Result<Draft> {
    let parts = read_all(frame, parts)?;

    let mut readings = Vec::new();
    for function in &parts[0].readings {
        let Shape::Function(domain, result) = &function.shape else {
            continue;
        };
        let Some(key_rank) = rank_as(&parts[1..2], domain) else {
            continue;
        };
        for value in &parts[2].readings {
            if let Some(result) = result.join(&value.shape) {
                let shape = Shape::Function(domain.clone(), Arc::new(result));
                Reading::plain(shape, function.rank + key_rank + value.rank).add_to(&mut readings);
            }
        }
    }

    if readings.is_empty() {
        return Err(wrong_update(frame, &parts[0], &parts[1], &parts[2]));
    }
    Ok(Draft::new(whole, readings, parts))
}

fn read_items(
    frame: &mut Frame,
    whole: &Expression,
    items: &[Expression],
    container: Container,
) -> Result<Draft> {
    let parts = read_all(frame, items)?;
    let mut readings = holding(frame, parts.iter(), container)?;
    if container == Container::FSet && parts.is_empty() {
        readings.push(Reading::plain(Shape::Any.within(Container::FBag), 1));
    }
    Ok(Draft::new(whole, readings, parts))
}

fn read_bag(frame: &mut Frame, whole: &Expression, entries: &[[Expression; 2]]) -> Result<Draft> {
    let parts = read_all(frame, entries.iter().flatten())?;
    for count in parts.iter().skip(1).step_by(2) {
        require(frame, count, &Sort::NAT)?;
    }
    let readings = holding(frame, parts.iter().step_by(2), Container::FBag)?;
    Ok(Draft::new(whole, readings, parts))
}

/// The readings of a `container` that holds all of `items`.
fn holding<'d>(
    frame: &Frame,
    items: impl Iterator<Item = &'d Draft>,
    container: Container,
) -> Result<Vec<Reading>> {
    let mut common = vec![Reading::plain(Shape::Any, 0)];
    for item in items {
        let earlier = std::mem::take(&mut common);
        for before in &earlier {
            for own in &item.readings {
                if let Some(shape) = before.shape.join(&own.shape) {
                    Reading::plain(shape, before.rank + own.rank).add_to(&mut common);
                }
            }
        }

        if common.is_empty() {
            let help = "all the elements must have one sort".to_string();
            let wanted = earlier[0].shape.settled();
            return Err(mismatch(frame, item, &wanted, Some(help)));
        }
    }

    let readings = common.into_iter();
    let readings = readings.map(|own| Reading::plain(own.shape.within(container), own.rank));
    Ok(readings.collect())
}

/// `body`, with the `variables` that it is read under.
fn read_under(
    frame: &mut Frame,
    variables: &[Declaration],
    body: &Expression,
) -> Result<(Vec<Variable>, Draft)> {
    let mark = frame.mark();
    let variables = frame.bind_all(variables)?;
    let body = read(frame, body)?;
    frame.restore(mark);
    Ok((variables, body))
}

fn read_comprehension(
    frame: &mut Frame,
    whole: &Expression,
    variable: &Declaration,
    body: &Expression,
) -> Result<Draft> {
    let (variables, body) = read_under(frame, std::slice::from_ref(variable), body)?;
    let element = Arc::new(variables[0].sort.clone());

    let mut readings = Vec::new();
    for (container, sort) in [(Container::Set, Sort::Bool), (Container::Bag, Sort::NAT)] {
        if let Some(rank) = body.rank_as(&sort) {
            let shape = Shape::Fixed(container, element.clone());
            readings.push(Reading::plain(shape, rank));
        }
    }
    if readings.is_empty() {
        let help = "after `|` comes a Bool for a set, or a Nat for a bag".to_string();
        let is_count = body.fits(&Sort::REAL);
        let wanted = if is_count { Sort::NAT } else { Sort::Bool };
        return Err(mismatch(frame, &body, &wanted, Some(help)));
    }

    Ok(Draft {
        variables,
        ..Draft::new(whole, readings, vec![body])
    })
}

fn read_binder(
    frame: &mut Frame,
    whole: &Expression,
    binder: Binder,
    variables: &[Declaration],
    body: &Expression,
) -> Result<Draft> {
    let (variables, body) = read_under(frame, variables, body)?;

    let mut readings = Vec::new();
    if binder == Binder::Lambda {
        let domain: Arc<[Sort]> = variables.iter().map(|own| own.sort.clone()).collect();
        for result in listed_readings(frame, &body)? {
            let shape = Shape::Function(domain.clone(), Arc::new(result.shape.clone()));
            readings.push(Reading::plain(shape, result.rank));
        }
    } else {
        let rank = require(frame, &body, &Sort::Bool)?;
        readings.push(Reading::plain(Shape::Bool, rank));
    }

    Ok(Draft {
        variables,
        ..Draft::new(whole, readings, vec![body])
    })
}

fn listed_readings<'d>(frame: &Frame, draft: &'d Draft) -> Result<&'d [Reading]> {
    if draft.readings.is_empty() {
        return Err(ambiguous(frame, draft));
    }
    Ok(&draft.readings)
}

/// The shape that `draft` has where nothing is wanted of it.
pub(super) fn own_shape<'d>(frame: &Frame, draft: &'d Draft) -> Result<&'d Shape> {
    let reading = best(draft.likeliest()).ok_or_else(|| ambiguous(frame, draft))?;
    Ok(&reading.shape)
}

fn read_where(
    frame: &mut Frame,
    whole: &Expression,
    body: &Expression,
    bindings: &[(Name, Expression)],
) -> Result<Draft> {
    let mut parts = read_all(frame, bindings.iter().map(|(_, value)| value))?;

    let mark = frame.mark();
    let mut variables: Vec<Variable> = Vec::new();
    for ((name, _), value) in bindings.iter().zip(&parts) {
        if variables.iter().any(|earlier| earlier.name == name.text) {
            let message = format!("this `whr` defines `{}` twice", name.text);
            return Err(frame.source.error(name.span, message));
        }
        // It is evaluated once, so a complement cannot take its elements from each use.
        let mut shape = own_shape(frame, value)?.clone();
        if !shape.has_hole() {
            shape = Shape::of(&shape.settled());
        }
        variables.push(frame.bind_shaped(&name.text, shape, name.span));
    }
    let body = read(frame, body)?;
    frame.restore(mark);

    let readings = listed_readings(frame, &body)?.iter();
    let readings = readings.map(|own| Reading::plain(own.shape.clone(), own.rank));
    let readings = readings.collect();
    parts.push(body);
    Ok(Draft {
        variables,
        ..Draft::new(whole, readings, parts)
    })
}
