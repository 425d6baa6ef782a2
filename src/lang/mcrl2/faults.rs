//! Saying where in the text a step could not be decided.

use super::join::Obstacle;
use super::offers::Provenance;
use super::program::{PlaceId, PlaceKind, Program};
use crate::base::limits::SUM_VALUES;
use crate::base::{Error, grouped};
use crate::data::builtin::Container;
use crate::data::rewrite::{Rewriter, Value};
use crate::data::typed::{Sort, Variable};

/// Of a longer term, only the start is shown.
const SHOWN_TERM: usize = 300;

/// `offers` are those that were to make the step.
pub(super) fn explain(
    obstacle: Obstacle,
    offers: &[Provenance],
    program: &Program,
    rewriter: &Rewriter,
) -> Error {
    match obstacle {
        Obstacle::Other(error) => error,
        Obstacle::Undefined(term) => {
            undefined(&rewriter.show(cause(term, rewriter)), offers, program)
        }
        Obstacle::Unbounded(variable) => unbounded(variable, offers, program),
        Obstacle::TooMany(variable) => {
            let (place, variable) = declaration(variable, offers, program);
            let message = format!(
                "this sum has more than the limit of {} values in one step",
                grouped(SUM_VALUES)
            );
            Error::limit(message).at(program.source(place).place(variable.span))
        }
    }
}

fn undefined(term: &str, offers: &[Provenance], program: &Program) -> Error {
    let term = match term.char_indices().nth(SHOWN_TERM) {
        Some((end, _)) => format!("{} …", &term[..end]),
        None => term.into(),
    };

    // A closed condition is surely at fault. An open one may be, and else it is an argument.
    let mut conditions: Vec<_> = offers.iter().flat_map(|offer| &offer.conditions).collect();
    conditions.sort_by_key(|(_, truth)| truth.is_open());
    if let Some(&&(place, _)) = conditions.first()
        && let PlaceKind::Condition(condition) = &program.place(place).kind
    {
        let message = format!("this condition is neither true nor false: `{term}` is undefined");
        return program.error(place, condition.span, message);
    }

    let act = offers[0].act;
    let message =
        format!("it cannot be told whether this action communicates: `{term}` is undefined");
    program.error(act, program.place(act).span, message)
}

fn unbounded(value: Value, offers: &[Provenance], program: &Program) -> Error {
    let (place, variable) = declaration(value, offers, program);
    let name = &variable.name;
    let sort = program.specification.theory.sort_text(&variable.sort);

    let message = format!(
        "munu cannot list the values of `{name}`, of sort {sort}, for which this step is possible"
    );
    let help = how_to_bound(variable);
    program.error(place, variable.span, message).help(help)
}

fn how_to_bound(variable: &Variable) -> String {
    let name = &variable.name;
    let guard = match variable.sort {
        Sort::POS | Sort::NAT => format!("{name} < 10"),
        Sort::INT => format!("-10 < {name} && {name} < 10"),
        Sort::Container(Container::List, _) => format!("#{name} < 3"),
        _ => format!("{name} in [ … ]"),
    };
    format!("bound it with a guard such as `({guard}) ->`, or have a communication give its value")
}

/// The innermost part of a stuck term that is itself stuck, such as the `head([])` of `head([]) > 3`.
fn cause(mut term: Value, rewriter: &Rewriter) -> Value {
    while let Some((_, operands)) = rewriter.undecided_operation(term) {
        let mut stuck = operands
            .iter()
            .filter(|&&operand| rewriter.undecided_operation(operand).is_some());
        match stuck.next() {
            Some(&operand) => term = operand,
            None => break,
        }
    }
    term
}

/// The sum that an open variable comes from, and its declaration there.
fn declaration<'p>(
    value: Value,
    offers: &[Provenance],
    program: &'p Program,
) -> (PlaceId, &'p Variable) {
    let mut open = offers.iter().flat_map(|offer| &offer.variables);
    let found = open
        .find(|variable| variable.value == value)
        .expect("an offer's variables come from its sums");
    let PlaceKind::Sum(sum) = &program.place(found.sum).kind else {
        unreachable!("only a sum opens a variable");
    };
    (found.sum, &sum.variables[found.position])
}
