//! From sequential processes to the places of a [`Program`].

use std::sync::Arc;

use super::program::{Act, Call, Condition, Operand, Place, PlaceId, PlaceKind, Range, Sum};
use super::signature::Signatures;
use super::specification::{Action, Kind, Process, ProcessId, Specification};
use super::syntax::Operator;
use crate::base::{Error, Result, Source, Span, deep};
use crate::data::builtin::Builtin;
use crate::data::rewrite::Rewriter;
use crate::data::typed::{Term, TermKind, Variable};

pub(super) struct Compiler<'a> {
    specification: &'a Specification,
    rewriter: &'a Rewriter,
    signatures: &'a mut Signatures,
    pub places: Vec<Place>,
    pub entries: Vec<Option<PlaceId>>,
    /// Definitions that have been called, and may not have been compiled.
    called: Vec<ProcessId>,
    owner: ProcessId,
}

impl<'a> Compiler<'a> {
    pub fn new(
        specification: &'a Specification,
        rewriter: &'a Rewriter,
        signatures: &'a mut Signatures,
    ) -> Self {
        let mut compiler = Compiler {
            specification,
            rewriter,
            signatures,
            places: Vec::new(),
            entries: vec![None; specification.definitions.len()],
            called: Vec::new(),
            owner: specification.start(),
        };
        let deadlock = compiler.add(PlaceKind::Deadlock, Span::default());
        let end = compiler.add(PlaceKind::Return, Span::default());
        debug_assert_eq!([deadlock, end], [PlaceId::DEADLOCK, PlaceId::RETURN]);
        compiler
    }

    /// Compiles a part of the definition `owner`, and every definition that it may call.
    pub fn component(&mut self, process: &Process, owner: ProcessId) -> Result<PlaceId> {
        self.owner = owner;
        let start = self.process(process, PlaceId::RETURN)?;

        while let Some(callee) = self.called.pop() {
            if self.entries[callee.index()].is_none() {
                self.owner = callee;
                let entry =
                    self.process(&self.specification.definition(callee).body, PlaceId::RETURN)?;
                self.entries[callee.index()] = Some(entry);
            }
        }
        Ok(start)
    }

    fn source(&self) -> &'a Arc<Source> {
        &self.specification.definition(self.owner).source
    }

    /// A place comes after all those that it leads to within its definition.
    fn add(&mut self, kind: PlaceKind, span: Span) -> PlaceId {
        self.places.push(Place {
            kind,
            owner: self.owner,
            span,
            live: Vec::new(),
            may_return: false,
        });
        PlaceId(self.places.len() as u32 - 1)
    }

    /// The place that does `process` and then goes on at `next`.
    fn process(&mut self, process: &Process, next: PlaceId) -> Result<PlaceId> {
        deep(|| {
            let kind = match &process.kind {
                Kind::Delta => return Ok(PlaceId::DEADLOCK),
                Kind::Sequence(parts) => return self.sequence(parts, next),
                Kind::Actions(actions) => self.act(actions, next),
                Kind::Call(callee, arguments) => self.call(*callee, arguments, next),
                Kind::Choice(options) => self.choice(options, next)?,
                Kind::Sum(..) => self.sum(process, next)?,
                Kind::Condition(condition, branches) => PlaceKind::Condition(Condition {
                    condition: self.operand(condition),
                    span: condition.span,
                    then: self.process(&branches[0], next)?,
                    otherwise: self.process(&branches[1], next)?,
                }),
                Kind::Parallel(_) => return Err(self.inside_sequential("||", process)),
                Kind::Operator(operator, _) => {
                    return Err(self.inside_sequential(keyword(operator), process));
                }
            };
            Ok(self.add(kind, process.span))
        })
    }

    fn sequence(&mut self, parts: &[Process], mut next: PlaceId) -> Result<PlaceId> {
        let end = parts.last().map_or(0, |last| last.span.end);
        for part in parts.iter().rev() {
            next = self.process(part, next)?;
            // A state at this place is shown by all that remains of the sequence.
            if next != PlaceId::DEADLOCK {
                let span = &mut self.places[next.index()].span;
                span.end = span.end.max(end);
            }
        }
        Ok(next)
    }

    fn choice(&mut self, options: &[Process], next: PlaceId) -> Result<PlaceKind> {
        let mut places = Vec::new();
        for option in options {
            places.push(self.process(option, next)?);
        }
        Ok(PlaceKind::Choice(places))
    }

    fn act(&mut self, actions: &[Action], next: PlaceId) -> PlaceKind {
        let mut sorted: Vec<&Action> = actions.iter().collect();
        sorted.sort_by_key(|action| self.signatures.channel(action.declaration));

        let channels = sorted
            .iter()
            .map(|action| self.signatures.channel(action.declaration))
            .collect();
        let arguments = sorted.iter().flat_map(|action| &action.arguments);
        PlaceKind::Act(Act {
            arguments: arguments.map(|argument| self.operand(argument)).collect(),
            signature: self.signatures.intern(channels),
            next,
        })
    }

    fn call(&mut self, callee: ProcessId, arguments: &[Term], next: PlaceId) -> PlaceKind {
        self.called.push(callee);
        let parameters = &self.specification.definition(callee).parameters;
        let passed = parameters.iter().zip(arguments);
        PlaceKind::Call(Call {
            callee,
            arguments: passed
                .map(|(parameter, argument)| (parameter.slot, self.operand(argument)))
                .collect(),
            next,
        })
    }

    /// Sums that follow each other become one, so that one variable's guard may bound another.
    fn sum(&mut self, mut process: &Process, next: PlaceId) -> Result<PlaceKind> {
        let mut variables: Vec<Variable> = Vec::new();
        while let Kind::Sum(own, body) = &process.kind {
            variables.extend_from_slice(own);
            process = body;
        }

        let mut guards = Vec::new();
        for conjunct in leading_conjuncts(process) {
            let guard = self.operand(conjunct);
            if variables
                .iter()
                .any(|variable| guard.reads.contains(&variable.slot))
            {
                guards.push(guard);
            }
        }
        Ok(PlaceKind::Sum(Sum {
            variables,
            body: self.process(process, next)?,
            guards,
            range: Range::Open,
        }))
    }

    fn operand(&self, term: &Term) -> Operand {
        Operand {
            code: self.rewriter.compile(term, self.source()),
            reads: term.free_slots(),
        }
    }

    fn inside_sequential(&self, operator: &str, process: &Process) -> Error {
        let message =
            format!("`{operator}` cannot stand after an action, in a choice, a sum or a condition");
        let help =
            "as in mCRL2, the components and the operators around them are fixed from the start";
        self.source().error(process.span, message).help(help)
    }
}

fn keyword(operator: &Operator) -> &'static str {
    match operator {
        Operator::Allow(_) => "allow",
        Operator::Block(_) => "block",
        Operator::Hide(_) => "hide",
        Operator::Rename(_) => "rename",
        Operator::Comm(_) => "comm",
    }
}

/// The conjuncts of the conditions that `process` opens with, as far as they have no else-branch.
fn leading_conjuncts(mut process: &Process) -> Vec<&Term> {
    let mut conjuncts = Vec::new();
    loop {
        match &process.kind {
            Kind::Sequence(parts) => process = &parts[0],
            Kind::Condition(condition, branches) if matches!(branches[1].kind, Kind::Delta) => {
                let mut waiting = vec![condition];
                while let Some(term) = waiting.pop() {
                    match &term.kind {
                        TermKind::Builtin(Builtin::And, operands) => {
                            waiting.extend(operands.iter().rev())
                        }
                        _ => conjuncts.push(term),
                    }
                }
                process = &branches[0];
            }
            _ => return conjuncts,
        }
    }
}
