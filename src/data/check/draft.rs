//! An expression between the two passes: its names are looked up, but no overload is chosen yet.

use super::operators::fits_as_value;
use super::shape::Shape;
use crate::data::builtin::Builtin;
use crate::data::syntax::Expression;
use crate::data::typed::{FunctionId, Slot, Sort, Variable};

pub(super) struct Draft {
    pub expression: Expression,
    /// At least one, unless this is the name of a built-in.
    pub readings: Vec<Reading>,
    /// The built-in function that this is the name of. It has more sorts than can be listed.
    pub builtin: Option<Builtin>,
    /// In the order of the term's children.
    pub parts: Vec<Draft>,
    /// Those that it binds.
    pub variables: Vec<Variable>,
}

/// One way to understand an expression.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub shape: Shape,
    /// How many narrower overloads it passes over, here and below. The lowest that fits is meant.
    pub rank: u32,
    pub meaning: Meaning,
    /// Whether another meaning has the same shape and rank.
    pub is_tied: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    /// The text and the wanted sort say it all.
    AsWritten,
    Variable(Slot),
    Function(FunctionId),
    /// The first part, in the reading with this index, applied to the others.
    Applied(usize),
    /// Applied to the last parts, read with these shapes.
    Builtin(Builtin, Vec<Shape>),
}

impl Reading {
    pub fn new(shape: Shape, rank: u32, meaning: Meaning) -> Reading {
        Reading {
            shape,
            rank,
            meaning,
            is_tied: false,
        }
    }

    pub fn plain(shape: Shape, rank: u32) -> Reading {
        Reading::new(shape, rank, Meaning::AsWritten)
    }

    /// Adds it to `readings`, which keep the best one of each shape.
    pub fn add_to(self, readings: &mut Vec<Reading>) {
        let Some(rival) = readings.iter_mut().find(|rival| rival.shape == self.shape) else {
            readings.push(self);
            return;
        };
        if self.rank < rival.rank {
            *rival = self;
        } else if self.rank == rival.rank && !matches!(self.meaning, Meaning::AsWritten) {
            rival.is_tied = true;
        }
    }
}

impl Draft {
    pub fn new(expression: &Expression, readings: Vec<Reading>, parts: Vec<Draft>) -> Draft {
        Draft {
            expression: expression.clone(),
            readings,
            builtin: None,
            parts,
            variables: Vec::new(),
        }
    }

    /// The readings that fit `sort`.
    pub fn fitting(&self, sort: &Sort) -> Vec<&Reading> {
        let readings = self.readings.iter();
        readings.filter(|own| own.shape.fits(sort)).collect()
    }

    /// The rank of its best reading that fits `sort`, if any does.
    pub fn rank_as(&self, sort: &Sort) -> Option<u32> {
        if let Some(builtin) = self.builtin {
            return fits_as_value(builtin, sort).then_some(0);
        }
        let fitting = self.readings.iter().filter(|own| own.shape.fits(sort));
        fitting.map(|reading| reading.rank).min()
    }

    pub fn fits(&self, sort: &Sort) -> bool {
        self.rank_as(sort).is_some()
    }

    /// Those of its readings that have the lowest rank.
    pub fn likeliest(&self) -> Vec<&Reading> {
        lowest(self.readings.iter().collect())
    }
}

/// The total rank of `arguments` as `sorts`, if each fits.
pub(super) fn rank_as(arguments: &[Draft], sorts: &[Sort]) -> Option<u32> {
    if arguments.len() != sorts.len() {
        return None;
    }
    let pairs = arguments.iter().zip(sorts);
    pairs.map(|(argument, sort)| argument.rank_as(sort)).sum()
}

fn lowest(mut readings: Vec<&Reading>) -> Vec<&Reading> {
    let least = readings.iter().map(|reading| reading.rank).min();
    readings.retain(|reading| Some(reading.rank) == least);
    readings
}

/// The narrowest of the readings of the lowest rank, if that singles one out.
pub(super) fn best(readings: Vec<&Reading>) -> Option<&Reading> {
    let readings = lowest(readings);
    if let [only] = readings[..] {
        return (!only.is_tied).then_some(only);
    }

    let narrowest = readings.iter().find(|reading| {
        let mut rivals = readings.iter();
        rivals.all(|rival| reading.shape.fits(&rival.shape.settled()))
    })?;
    (!narrowest.is_tied).then_some(narrowest)
}
