//! The readings of a name, and of a function or an operator with its operands.

use std::sync::Arc;

use super::draft::{Draft, Meaning, Reading, rank_as};
use super::frame::Frame;
use super::operators::{arity, signature};
use super::shape::{Shape, all_fit};
use super::sorts::domain;
use crate::data::builtin::{Builtin, Numbers};
use crate::data::typed::Sort;

/// The declared functions of this name. A constant comes before a function that is not applied.
pub(super) fn declared(frame: &Frame, name: &str) -> Vec<Reading> {
    let mut readings = Vec::new();
    for &id in frame.theory.functions_named(name) {
        let sort = &frame.theory.functions[id.index()].sort;
        let rank = u32::from(!domain(sort).is_empty());
        readings.push(Reading::new(Shape::of(sort), rank, Meaning::Function(id)));
    }
    readings
}

/// The sorts that `builtin` has as a function on numbers, for where it is part of a larger value.
pub(super) fn on_numbers(builtin: Builtin) -> Vec<Reading> {
    let mut readings = Vec::new();
    for numbers in [Numbers::Pos, Numbers::Nat, Numbers::Int, Numbers::Real] {
        let operands = vec![Shape::Numbers(numbers); arity(builtin)];
        if let Some(found) = signature(builtin, &operands, &Shape::Any) {
            let domain = operands.iter().map(Shape::settled).collect();
            let shape = Shape::Function(domain, Arc::new(found.result));
            readings.push(Reading::plain(shape, 0));
        }
    }
    readings
}

/// One reading of each of some operands.
#[derive(Clone, Default)]
struct Combination {
    shapes: Vec<Shape>,
    rank: u32,
}

pub(super) fn builtin_readings(builtin: Builtin, operands: &[Draft]) -> Vec<Reading> {
    if operands.len() != arity(builtin) {
        return Vec::new();
    }

    let mut combinations = vec![Combination::default()];
    for operand in operands {
        for shorter in std::mem::take(&mut combinations) {
            for reading in &operand.readings {
                let mut longer = shorter.clone();
                longer.shapes.push(reading.shape.clone());
                longer.rank += reading.rank;
                combinations.push(longer);
            }
        }
    }

    let mut readings = Vec::new();
    for Combination { shapes, rank } in combinations {
        if let Some(found) = signature(builtin, &shapes, &Shape::Any) {
            let meaning = Meaning::Builtin(builtin, shapes);
            Reading::new(found.result, rank, meaning).add_to(&mut readings);
        }
    }
    readings
}

/// A reading of a function that its arguments fit.
struct Viable<'d> {
    index: usize,
    domain: &'d [Sort],
    result: &'d Shape,
    rank: u32,
}

pub(super) fn applications(head: &Draft, arguments: &[Draft]) -> Vec<Reading> {
    let mut viable = Vec::new();
    for (index, reading) in head.readings.iter().enumerate() {
        if let Shape::Function(domain, result) = &reading.shape
            && let Some(rank) = rank_as(arguments, domain)
        {
            viable.push(Viable {
                index,
                domain,
                result,
                rank: rank + reading.rank,
            });
        }
    }

    let mut readings = Vec::new();
    for own in &viable {
        let rivals = viable.iter().filter(|rival| rival.domain != own.domain);
        let narrower = rivals.filter(|rival| all_fit(rival.domain, own.domain));
        let rank = own.rank + narrower.count() as u32;
        Reading::new(own.result.clone(), rank, Meaning::Applied(own.index)).add_to(&mut readings);
    }
    readings
}
