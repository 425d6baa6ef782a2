//! Checking equations.

use std::sync::Arc;

use super::draft::{Draft, Reading, best};
use super::elaborate::{Demand, build, elaborate};
use super::frame::Frame;
use super::messages::{ambiguous, mismatch};
use super::read::read;
use super::sorts::{Resolver, domain};
use crate::base::{Diagnostic, Result, Source};
use crate::data::builtin::Builtin;
use crate::data::syntax::{self, Declaration, EquationSection};
use crate::data::typed::{Equation, Sort, Term, TermKind, Theory, Variable};

const HOW_TO_DECLARE: &str =
    "declare a function with `map`, and a variable in a `var` section just before this `eqn`";

pub(super) fn check_section(
    theory: &Theory,
    source: &Arc<Source>,
    section: &EquationSection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Equation>> {
    let mut frame = Frame::new(theory, source);
    frame.on_unknown_names = Some(HOW_TO_DECLARE);
    let variables = bind_variables(&mut frame, &section.variables)?;

    let mut equations = Vec::new();
    for written in &section.equations {
        frame.size = variables.len();
        frame.ended.clear();
        let equation = check_equation(&mut frame, source, &variables, written)?;

        let head = head(&equation.left);
        match head.kind {
            TermKind::Function(_) | TermKind::Builtin(..) => match too_narrow(&equation.left) {
                None => equations.push(equation),
                Some((variable, place)) => {
                    let warning = never_matches(&frame, variable, place);
                    frame.warnings.push(warning);
                }
            },
            TermKind::Variable(_) => frame.warnings.push(never_used(source, head)),
            _ => {
                let message = "the left side of an equation must start with a function";
                return Err(source.error(head.span, message));
            }
        }
    }
    warnings.append(&mut frame.warnings);
    Ok(equations)
}

/// Binds the variables of a `var` section. One may be repeated with the same sort.
fn bind_variables(frame: &mut Frame, declarations: &[Declaration]) -> Result<Vec<Variable>> {
    let mut variables: Vec<Variable> = Vec::new();
    for declaration in declarations {
        let name = &declaration.name;
        let Some(earlier) = variables.iter().find(|own| own.name == name.text) else {
            variables.push(frame.bind(declaration)?);
            continue;
        };

        if frame.resolve(&declaration.sort)? != earlier.sort {
            let sort = frame.theory.sort_text(&earlier.sort);
            let message = format!("`{}` is already declared, with sort {sort}", name.text);
            return Err(frame.source.error(name.span, message));
        }
    }
    Ok(variables)
}

fn check_equation(
    frame: &mut Frame,
    source: &Arc<Source>,
    declared: &[Variable],
    written: &syntax::Equation,
) -> Result<Equation> {
    let left = read(frame, &written.left)?;
    let right = read(frame, &written.right)?;
    let (reading, sort) = left_reading(frame, &left, &right)?;
    let left = build(frame, &left, reading, &sort, Demand::Derived)?;
    let right = elaborate(frame, &right, &sort, Demand::Stated)?;

    let mut condition = None;
    if let Some(written) = &written.condition {
        let draft = read(frame, written)?;
        condition = Some(elaborate(frame, &draft, &Sort::Bool, Demand::Stated)?);
    }

    let slots = left.free_slots();
    let variables = slots.iter().map(|slot| declared[slot.index()].clone());
    let variables: Vec<Variable> = variables.collect();
    for term in condition.iter().chain([&right]) {
        require_bound(source, term, declared, &variables)?;
    }

    Ok(Equation {
        variables,
        condition,
        left,
        right,
        source: source.clone(),
        span: written.span,
    })
}

/// The reading of the left side that the right side fits, and the sort that both then have.
fn left_reading<'d>(frame: &Frame, left: &'d Draft, right: &Draft) -> Result<(&'d Reading, Sort)> {
    let likeliest = left.likeliest();
    let Some(first) = likeliest.first() else {
        return Err(ambiguous(frame, left));
    };

    let mut fitting = likeliest.clone();
    fitting.retain(|reading| right.fits(&common_sort(reading, right)));
    if fitting.is_empty() {
        return Err(mismatch(frame, right, &first.shape.settled(), None));
    }
    let reading = best(fitting).ok_or_else(|| ambiguous(frame, left))?;
    Ok((reading, common_sort(reading, right)))
}

/// The sort of a left side. That of one like `head([])` comes from the right side.
fn common_sort(left: &Reading, right: &Draft) -> Sort {
    if !left.shape.has_hole() {
        return left.shape.settled();
    }
    let mut readings = right.likeliest().into_iter();
    let joined = readings.find_map(|reading| left.shape.join(&reading.shape));
    joined.as_ref().unwrap_or(&left.shape).settled()
}

/// Fails on the first of the section's variables in `term` that is not among the `bound`.
fn require_bound(
    source: &Source,
    term: &Term,
    declared: &[Variable],
    bound: &[Variable],
) -> Result<()> {
    let mut waiting = vec![term];
    while let Some(term) = waiting.pop() {
        if let TermKind::Variable(slot) = term.kind
            && let Some(Variable { name, .. }) = declared.get(slot.index())
            && bound.iter().all(|variable| variable.slot != slot)
        {
            let message = format!("`{name}` does not occur in the left side of this equation");
            let help = "a variable gets its value by matching the left side";
            return Err(source.error(term.span, message).help(help));
        }
        waiting.extend(term.children().into_iter().rev());
    }
    Ok(())
}

/// What is applied in `term`, through all its lists of arguments.
fn head(mut term: &Term) -> &Term {
    while let TermKind::Apply(function, _) = &term.kind {
        term = function;
    }
    term
}

fn never_used(source: &Source, variable: &Term) -> Diagnostic {
    let name = source.slice(variable.span);
    let message = format!("this equation is never used, since `{name}` is a variable");
    let help = "the left side must start with a function that `map` declares";
    source.warning(variable.span, message).help(help)
}

/// A variable of `left` that stands where a wider sort does, with that sort. In mCRL2 a conversion
/// stands between the two, and no value matches that.
fn too_narrow(left: &Term) -> Option<(&Term, &Sort)> {
    let mut waiting = vec![left];
    while let Some(term) = waiting.pop() {
        let places: Vec<(&Term, &Sort)> = match (&term.kind, &term.sort) {
            (TermKind::Apply(function, arguments), _) => {
                arguments.iter().zip(domain(&function.sort)).collect()
            }
            (TermKind::List(items), Sort::Container(_, element)) => {
                items.iter().map(|item| (item, &**element)).collect()
            }
            (TermKind::Builtin(Builtin::Cons, operands), list @ Sort::Container(_, element)) => {
                operands.iter().zip([&**element, list]).collect()
            }
            _ => Vec::new(),
        };
        for (part, place) in places {
            if matches!(part.kind, TermKind::Variable(_)) && needs_conversion(&part.sort, place) {
                return Some((part, place));
            }
        }
        waiting.extend(term.children());
    }
    None
}

/// A finite set is a set as it is, and so is a finite bag a bag.
fn needs_conversion(own: &Sort, place: &Sort) -> bool {
    match (own, place) {
        (Sort::Container(_, own), Sort::Container(_, place)) => own != place,
        _ => own != place,
    }
}

fn never_matches(frame: &Frame, variable: &Term, place: &Sort) -> Diagnostic {
    let name = frame.source.slice(variable.span);
    let own = frame.theory.sort_text(&variable.sort);
    let place = frame.theory.sort_text(place);

    let message = format!("this equation is never used: `{name}` has sort {own}, not {place}");
    let help =
        format!("declare `{name}` as {place}, and say which values are meant in a condition");
    frame.source.warning(variable.span, message).help(help)
}
