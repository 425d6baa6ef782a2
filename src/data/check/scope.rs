//! Checking the expressions of one frame, as processes and formulas ask for it.

use super::draft::{Draft, rank_as};
use super::elaborate::{Demand, elaborate, elaborate_all};
use super::frame::{Frame, Mark};
use super::messages::{takes, wrong_arguments};
use super::read::{own_shape, read, read_all};
use super::shape::Shape;
use super::sorts::Resolver;
use crate::base::{Diagnostic, Error, Result, Source, Span, did_you_mean};
use crate::data::syntax::{Declaration, Expression, Name, SortExpression};
use crate::data::typed::{ActionId, Sort, Term, Theory, Variable};

/// The variables of one frame. They get their slots in the order in which they are bound.
pub(crate) struct Scope<'t> {
    frame: Frame<'t>,
}

impl<'t> Scope<'t> {
    pub fn new(theory: &'t Theory, source: &'t Source) -> Self {
        Scope {
            frame: Frame::new(theory, source),
        }
    }

    pub fn sort(&self, sort: &SortExpression) -> Result<Sort> {
        Frame::new(self.frame.theory, self.frame.source).resolve(sort)
    }

    /// Binds variables that are declared together, and so must differ.
    pub fn bind_all(&mut self, declarations: &[Declaration]) -> Result<Vec<Variable>> {
        self.frame.bind_all(declarations)
    }

    pub fn bind_sorted(&mut self, name: &str, sort: Sort, span: Span) -> Variable {
        self.frame.bind_shaped(name, Shape::of(&sort), span)
    }

    pub fn mark(&self) -> Mark {
        self.frame.mark()
    }

    /// Takes the variables bound since `mark` out of scope. They keep their slots.
    pub fn restore(&mut self, mark: Mark) {
        self.frame.restore(mark);
    }

    pub fn frame_size(&self) -> usize {
        self.frame.size
    }

    /// The variables in scope, hidden ones too, innermost first.
    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.frame.visible.iter().rev().map(|own| &own.variable)
    }

    /// Takes the warnings about the variables bound so far.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.frame.warnings)
    }

    /// The term's sort is `wanted`, or widens to it.
    pub fn check(&mut self, expression: &Expression, wanted: &Sort) -> Result<Term> {
        let draft = self.reading(|frame| read(frame, expression))?;
        elaborate(&mut self.frame, &draft, wanted, Demand::Stated)
    }

    /// The term with the narrowest sort that `expression` has.
    pub fn infer(&mut self, expression: &Expression) -> Result<Term> {
        let draft = self.reading(|frame| read(frame, expression))?;
        let sort = own_shape(&self.frame, &draft)?.settled();
        elaborate(&mut self.frame, &draft, &sort, Demand::Derived)
    }

    pub fn action(
        &mut self,
        name: &Name,
        arguments: &[Expression],
    ) -> Result<(ActionId, Vec<Term>)> {
        let theory = self.frame.theory;
        let ids = theory.actions_named(&name.text);
        if ids.is_empty() {
            let message = format!("there is no action `{}`", name.text);
            let help = did_you_mean(&name.text, theory.action_names.keys());
            return Err(self.frame.source.error(name.span, message).maybe_help(help));
        }

        let actions = ids.iter().map(|id| &theory.actions[id.index()]);
        let overloads: Vec<&[Sort]> = actions.map(|action| &action.sorts[..]).collect();
        let (index, arguments) = self.overload(name, &overloads, arguments)?;
        Ok((ids[index], arguments))
    }

    /// Which of the `overloads` of an action or a process the arguments are for. Of several that
    /// they fit, it is the one that needs no widening.
    pub fn overload(
        &mut self,
        name: &Name,
        overloads: &[&[Sort]],
        arguments: &[Expression],
    ) -> Result<(usize, Vec<Term>)> {
        let drafts = self.reading(|frame| read_all(frame, arguments))?;

        let ranks = overloads.iter().map(|sorts| rank_as(&drafts, sorts));
        let ranks: Vec<Option<u32>> = ranks.collect();
        let Some(least) = ranks.iter().flatten().min() else {
            let callee = format!("`{}`", name.text);
            let error = wrong_arguments(&self.frame, &callee, name.span, overloads, &drafts);
            return Err(error);
        };
        let mut fitting: Vec<usize> = (0..overloads.len()).collect();
        fitting.retain(|&index| ranks[index] == Some(*least));

        let mut exact = fitting.clone();
        exact.retain(|&index| fitting.len() == 1 || are_exactly(&drafts, overloads[index]));
        let [index] = exact[..] else {
            let rivals: Vec<&[Sort]> = fitting.iter().map(|&index| overloads[index]).collect();
            return Err(self.fits_several(name, &rivals));
        };

        let terms = elaborate_all(&mut self.frame, &drafts, overloads[index], Demand::Stated)?;
        Ok((index, terms))
    }

    fn fits_several(&self, name: &Name, rivals: &[&[Sort]]) -> Error {
        let callee = format!("`{}`", name.text);
        let message = format!("these arguments fit more than one declaration of {callee}");
        let help = takes(&self.frame, &callee, rivals);
        self.frame.source.error(name.span, message).help(help)
    }

    /// Runs the first pass, so that a failure leaves no variable of its own in scope.
    fn reading<T>(&mut self, pass: impl FnOnce(&mut Frame<'t>) -> Result<T>) -> Result<T> {
        let mark = self.frame.mark();
        let result = pass(&mut self.frame);
        self.frame.restore(mark);
        result
    }
}

fn are_exactly(arguments: &[Draft], sorts: &[Sort]) -> bool {
    arguments.iter().zip(sorts).all(|(argument, sort)| {
        let mut shapes = argument.readings.iter().map(|reading| &reading.shape);
        shapes.any(|shape| !shape.has_hole() && shape.settled() == *sort)
    })
}
