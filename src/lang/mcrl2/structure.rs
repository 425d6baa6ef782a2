//! The static structure of a specification: operators over sequential components.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::signature::{NameId, Signatures};
use super::specification::{Kind, Process, ProcessId, Specification};
use super::syntax;
use crate::base::limits::{COMPONENTS, NESTING};
use crate::base::{Error, Result, deep, grouped};
use crate::data::rewrite::{Evaluator, Rewriter, Value};
use crate::data::syntax::Name;
use crate::data::typed::Term;

pub(super) struct Structure {
    pub shape: Shape,
    /// The components below it. They are numbered from the left.
    pub components: Range<usize>,
}

pub(super) enum Shape {
    Component,
    /// No operand is itself `Parallel`.
    Parallel(Vec<Structure>),
    Operator(Operator, Box<Structure>),
}

pub(super) enum Operator {
    /// Each bag is sorted.
    Allow(Vec<Vec<NameId>>),
    Block(FxHashSet<NameId>),
    Hide(FxHashSet<NameId>),
    Rename(FxHashMap<NameId, NameId>),
    Comm(Vec<Rule>),
}

/// `a | b -> c`. No name is a party to two rules of one `comm`.
pub(super) struct Rule {
    /// Sorted, with repeats.
    pub parties: Vec<NameId>,
    pub result: NameId,
}

/// Where a component starts: a part of a definition, and the values in that definition's frame.
pub(super) struct Start<'s> {
    pub owner: ProcessId,
    pub process: &'s Process,
    pub frame: Vec<Value>,
}

/// Writes out the start process as far as its `||`, `allow` and the like go.
pub(super) struct Unfolding<'s, 'e> {
    pub specification: &'s Specification,
    pub signatures: &'e Signatures,
    pub rewriter: &'e Rewriter,
    pub evaluator: &'e mut Evaluator,
    /// The definitions that are being written out.
    pub open: Vec<ProcessId>,
    pub depth: u32,
    pub starts: Vec<Start<'s>>,
}

impl<'s> Unfolding<'s, '_> {
    pub fn definition(&mut self, id: ProcessId, mut frame: Vec<Value>) -> Result<Structure> {
        let definition = self.specification.definition(id);
        frame.resize(definition.frame_size, Value::FALSE);

        self.open.push(id);
        let structure = self.process(&definition.body, id, &mut frame);
        self.open.pop();
        structure
    }

    fn process(
        &mut self,
        process: &'s Process,
        owner: ProcessId,
        frame: &mut [Value],
    ) -> Result<Structure> {
        if self.depth == NESTING {
            let message = format!("operators are nested past the limit of {NESTING} levels");
            return Err(Error::limit(message).at(self
                .specification
                .definition(owner)
                .source
                .place(process.span)));
        }

        let first = self.starts.len();
        self.depth += 1;
        let shape = deep(|| match &process.kind {
            Kind::Parallel(parts) => self.parallel(parts, owner, frame),
            Kind::Operator(operator, body) => {
                let body = self.process(body, owner, frame)?;
                Ok(Shape::Operator(self.operator(operator), Box::new(body)))
            }
            Kind::Call(callee, arguments) if self.is_network(*callee) => {
                self.refuse_endless(*callee, process, owner)?;
                let values = self.values(arguments, owner, frame)?;
                Ok(self.definition(*callee, values)?.shape)
            }
            _ => self.component(process, owner, frame),
        })?;
        self.depth -= 1;
        Ok(Structure {
            shape,
            components: first..self.starts.len(),
        })
    }

    fn parallel(
        &mut self,
        parts: &'s [Process],
        owner: ProcessId,
        frame: &mut [Value],
    ) -> Result<Shape> {
        let mut operands = Vec::new();
        for part in parts {
            let operand = self.process(part, owner, frame)?;
            match operand.shape {
                Shape::Parallel(inner) => operands.extend(inner),
                _ => operands.push(operand),
            }
        }
        Ok(Shape::Parallel(operands))
    }

    fn component(
        &mut self,
        process: &'s Process,
        owner: ProcessId,
        frame: &[Value],
    ) -> Result<Shape> {
        if self.starts.len() == COMPONENTS {
            let message = format!(
                "this is past the limit of {} components",
                grouped(COMPONENTS)
            );
            let source = &self.specification.definition(owner).source;
            return Err(Error::limit(message).at(source.place(process.span)));
        }
        self.starts.push(Start {
            owner,
            process,
            frame: frame.to_vec(),
        });
        Ok(Shape::Component)
    }

    /// Whether the definition, or the one that it only calls, starts with `||` or an operator.
    fn is_network(&self, mut id: ProcessId) -> bool {
        // The bound ends a cycle of calls, which is refused later as unguarded.
        for _ in 0..self.specification.definitions.len() {
            match self.specification.definition(id).body.kind {
                Kind::Parallel(_) | Kind::Operator(..) => return true,
                Kind::Call(callee, _) => id = callee,
                _ => break,
            }
        }
        false
    }

    fn refuse_endless(&self, callee: ProcessId, call: &Process, owner: ProcessId) -> Result<()> {
        let source = &self.specification.definition(owner).source;
        if self.open.contains(&callee) {
            let name = &self.specification.definition(callee).name;
            let error = source.error(
                call.span,
                format!("`{name}` contains itself, so it has no end of components"),
            );
            return Err(error.help("a specification has a fixed number of components: list them"));
        }
        Ok(())
    }

    fn values(
        &mut self,
        terms: &[Term],
        owner: ProcessId,
        frame: &mut [Value],
    ) -> Result<Vec<Value>> {
        let source = &self.specification.definition(owner).source;
        let mut values = Vec::new();
        for term in terms {
            values.push(
                self.evaluator
                    .evaluate(&self.rewriter.compile(term, source), frame)?,
            );
        }
        Ok(values)
    }

    fn operator(&self, operator: &syntax::Operator) -> Operator {
        match operator {
            syntax::Operator::Allow(bags) => {
                Operator::Allow(bags.iter().map(|bag| self.bag(bag)).collect())
            }
            syntax::Operator::Block(names) => {
                Operator::Block(self.bag(names).into_iter().collect())
            }
            syntax::Operator::Hide(names) => Operator::Hide(self.bag(names).into_iter().collect()),
            syntax::Operator::Rename(pairs) => Operator::Rename(
                pairs
                    .iter()
                    .map(|[old, new]| (self.name(old), self.name(new)))
                    .collect(),
            ),
            syntax::Operator::Comm(rules) => {
                let rules = rules.iter().map(|rule| Rule {
                    parties: self.bag(&rule.parties),
                    result: self.name(&rule.result),
                });
                Operator::Comm(rules.collect())
            }
        }
    }

    fn name(&self, name: &Name) -> NameId {
        self.signatures.name_id(&name.text)
    }

    fn bag(&self, names: &[Name]) -> Vec<NameId> {
        let mut bag: Vec<NameId> = names.iter().map(|name| self.name(name)).collect();
        bag.sort_unstable();
        bag
    }
}
