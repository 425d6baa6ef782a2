//! The second pass: from the wanted sort down, one reading of each part, and the term that it
//! makes.

use std::sync::Arc;

use super::draft::{Draft, Meaning, Reading, best};
use super::frame::Frame;
use super::messages::{ambiguous, mismatch};
use super::operators::{Signature, fits_as_value, signature};
use super::shape::Shape;
use super::sorts::domain;
use crate::base::{Result, Span, deep};
use crate::data::builtin::{Builtin, Container};
use crate::data::syntax::{Binder, Form};
use crate::data::typed::{Binding, Sort, Term, TermKind};

/// Where a wanted sort comes from. As in mCRL2, that decides between `f: Nat -> Nat` and
/// `f: Int -> Int` for an `f(0)` of which an `Int` is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    /// From an action, a process or the left side of an equation: a function with just this result
    /// comes first.
    Stated,
    /// From the function that it is an argument of: the narrowest arguments come first.
    Derived,
}

pub(super) fn elaborate(
    frame: &mut Frame,
    draft: &Draft,
    wanted: &Sort,
    demand: Demand,
) -> Result<Term> {
    if let Some(builtin) = draft.builtin
        && fits_as_value(builtin, wanted)
    {
        return Ok(as_lambda(frame, builtin, wanted, draft.expression.span()));
    }

    let fitting = draft.fitting(wanted);
    if fitting.is_empty() {
        return Err(mismatch(frame, draft, wanted, None));
    }
    let exact = fitting.iter().copied().find(|reading| {
        let is_call = matches!(reading.meaning, Meaning::Applied(_));
        demand == Demand::Stated && is_call && reading.shape.settled() == *wanted
    });
    let candidates = exact.map_or(fitting, |exact| vec![exact]);

    let reading = best(candidates).ok_or_else(|| ambiguous(frame, draft))?;
    deep(|| build(frame, draft, reading, wanted, demand))
}

pub(super) fn elaborate_all(
    frame: &mut Frame,
    drafts: &[Draft],
    sorts: &[Sort],
    demand: Demand,
) -> Result<Vec<Term>> {
    debug_assert_eq!(drafts.len(), sorts.len());
    let pairs = drafts.iter().zip(sorts);
    let terms = pairs.map(|(draft, sort)| elaborate(frame, draft, sort, demand));
    terms.collect()
}

/// The term for `reading`, which fits `wanted`.
pub(super) fn build(
    frame: &mut Frame,
    draft: &Draft,
    reading: &Reading,
    wanted: &Sort,
    demand: Demand,
) -> Result<Term> {
    let mut sort = if reading.shape.has_hole() {
        wanted.clone()
    } else {
        reading.shape.settled()
    };

    let kind = match &reading.meaning {
        Meaning::AsWritten => {
            sort = written_sort(draft, sort, wanted);
            as_written(frame, draft, wanted, demand)?
        }
        Meaning::Variable(slot) => TermKind::Variable(*slot),
        Meaning::Function(id) => TermKind::Function(*id),
        Meaning::Applied(index) => application(frame, draft, *index, wanted)?,
        Meaning::Builtin(builtin, shapes) => {
            let Signature { operands, result } = in_context(*builtin, shapes, wanted);
            let sorts: Vec<Sort> = operands.iter().map(Shape::settled).collect();
            let parts = &draft.parts[draft.parts.len() - sorts.len()..];
            sort = result.settled();
            let operands = elaborate_all(frame, parts, &sorts, Demand::Derived)?;
            TermKind::Builtin(*builtin, operands)
        }
    };

    let span = draft.expression.span();
    Ok(Term { kind, sort, span })
}

/// The signature of a built-in that applies to `operands`, widened towards `wanted` where it can
/// be.
fn in_context(builtin: Builtin, operands: &[Shape], wanted: &Sort) -> Signature {
    signature(builtin, operands, &Shape::of(wanted))
        .or_else(|| signature(builtin, operands, &Shape::Any))
        .expect("the first pass found that it applies")
}

fn application(frame: &mut Frame, draft: &Draft, index: usize, wanted: &Sort) -> Result<TermKind> {
    let head = &draft.parts[0];
    let reading = &head.readings[index];
    if reading.is_tied {
        return Err(ambiguous(frame, head));
    }

    let own = reading.shape.settled();
    let sorts = domain(&own);
    let sort = Sort::Function(sorts.into(), Arc::new(wanted.clone()));
    let function = deep(|| build(frame, head, reading, &sort, Demand::Derived))?;
    let arguments = elaborate_all(frame, &draft.parts[1..], sorts, Demand::Derived)?;
    Ok(TermKind::Apply(Box::new(function), arguments))
}

/// The sort of a term whose parts are widened to what is `wanted` of them.
fn written_sort(draft: &Draft, own: Sort, wanted: &Sort) -> Sort {
    match (draft.expression.kind(), wanted) {
        (Form::Number(_), _) => own,
        (Form::Set(_) | Form::Bag(_), Sort::Container(Container::Set, element)) => {
            Sort::Container(Container::FSet, element.clone())
        }
        (Form::Set(_) | Form::Bag(_), Sort::Container(Container::Bag, element)) => {
            Sort::Container(Container::FBag, element.clone())
        }
        _ => wanted.clone(),
    }
}

fn as_written(frame: &mut Frame, draft: &Draft, wanted: &Sort, demand: Demand) -> Result<TermKind> {
    let parts = &draft.parts[..];

    Ok(match (draft.expression.kind(), wanted) {
        (Form::Bool(truth), _) => TermKind::Bool(*truth),
        (Form::Number(number), _) => TermKind::Number(number.clone().into()),
        (Form::List(_) | Form::Set(_) | Form::Bag(_), Sort::Container(container, element)) => {
            enumeration(frame, parts, *container, element, demand)?
        }
        (Form::Update { .. }, Sort::Function(domain, result)) => {
            let function = elaborate(frame, &parts[0], wanted, Demand::Derived)?;
            let key = elaborate(frame, &parts[1], &domain[0], Demand::Derived)?;
            let value = elaborate(frame, &parts[2], result, Demand::Derived)?;
            TermKind::Update(Box::new([function, key, value]))
        }
        (Form::Comprehension(..), Sort::Container(Container::Set, _)) => {
            binder(frame, draft, Binding::Set, &Sort::Bool, Demand::Derived)?
        }
        (Form::Comprehension(..), _) => {
            binder(frame, draft, Binding::Bag, &Sort::NAT, Demand::Derived)?
        }
        (Form::Binder(Binder::Forall, ..), _) => {
            binder(frame, draft, Binding::Forall, &Sort::Bool, demand)?
        }
        (Form::Binder(Binder::Exists, ..), _) => {
            binder(frame, draft, Binding::Exists, &Sort::Bool, demand)?
        }
        (Form::Binder(Binder::Lambda, ..), Sort::Function(_, result)) => {
            binder(frame, draft, Binding::Lambda, result, demand)?
        }
        (Form::Where(..), _) => {
            let mut bindings = Vec::new();
            for (variable, value) in draft.variables.iter().zip(parts) {
                let value = elaborate(frame, value, &variable.sort, Demand::Derived)?;
                bindings.push((variable.clone(), value));
            }
            let body = elaborate(frame, &parts[bindings.len()], wanted, demand)?;
            TermKind::Where(bindings, Box::new(body))
        }
        _ => return Err(mismatch(frame, draft, wanted, None)),
    })
}

fn enumeration(
    frame: &mut Frame,
    parts: &[Draft],
    container: Container,
    element: &Sort,
    demand: Demand,
) -> Result<TermKind> {
    if matches!(container, Container::Bag | Container::FBag) {
        let mut entries = Vec::new();
        for entry in parts.chunks_exact(2) {
            let item = elaborate(frame, &entry[0], element, demand)?;
            let count = elaborate(frame, &entry[1], &Sort::NAT, Demand::Stated)?;
            entries.push([item, count]);
        }
        return Ok(TermKind::Bag(entries));
    }

    let mut items = Vec::new();
    for part in parts {
        items.push(elaborate(frame, part, element, demand)?);
    }
    Ok(match container {
        Container::List => TermKind::List(items),
        _ => TermKind::Set(items),
    })
}

fn binder(
    frame: &mut Frame,
    draft: &Draft,
    binding: Binding,
    body_sort: &Sort,
    demand: Demand,
) -> Result<TermKind> {
    let body = elaborate(frame, &draft.parts[0], body_sort, demand)?;
    let variables = draft.variables.clone();
    Ok(TermKind::Binder(binding, variables, Box::new(body)))
}

/// `lambda x1, … . builtin(x1, …)`, for a built-in that fits `wanted` as a value.
fn as_lambda(frame: &mut Frame, builtin: Builtin, wanted: &Sort, span: Span) -> Term {
    let mut variables = Vec::new();
    let mut operands = Vec::new();
    for (position, sort) in domain(wanted).iter().enumerate() {
        let variable = frame.allot(format!("x{}", position + 1), sort.clone(), span);
        operands.push(Term {
            kind: TermKind::Variable(variable.slot),
            sort: sort.clone(),
            span,
        });
        variables.push(variable);
    }

    let shapes: Vec<Shape> = domain(wanted).iter().map(Shape::of).collect();
    let found = signature(builtin, &shapes, &Shape::Any).expect("it fits as a value");
    let body = Term {
        kind: TermKind::Builtin(builtin, operands),
        sort: found.result.settled(),
        span,
    };
    Term {
        kind: TermKind::Binder(Binding::Lambda, variables, Box::new(body)),
        sort: wanted.clone(),
        span,
    }
}
