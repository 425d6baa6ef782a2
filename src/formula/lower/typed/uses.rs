//! Which data variables a part of a formula reads.

use super::checking::Typing;
use crate::base::deep;
use crate::data::Variable;
use crate::data::syntax::Expression;
use crate::formula::tree::{Actions, Kind, Path, Regular, Selection, Tree};

impl Typing {
    pub(super) fn expression_reads(&self, expression: &Expression, name: &str) -> bool {
        let inputs = &self.expressions[&expression.address()].inputs;
        inputs.iter().any(|(input, _)| input == name)
    }

    fn any_reads(&self, expressions: &[Expression], name: &str) -> bool {
        let mut expressions = expressions.iter();
        expressions.any(|expression| self.expression_reads(expression, name))
    }

    pub fn actions_read(&self, actions: &Actions, name: &str) -> bool {
        deep(|| match actions.kind() {
            Selection::Every | Selection::Label(_) => false,
            Selection::Terms(terms) => terms.iter().any(|(_, all)| self.any_reads(all, name)),
            Selection::Val(condition) => self.expression_reads(condition, name),
            Selection::Not(body) => self.actions_read(body, name),
            Selection::Junction(_, parts) => parts.iter().any(|part| self.actions_read(part, name)),
            Selection::Quantified(_, variables, body) => {
                !binds(variables, name) && self.actions_read(body, name)
            }
        })
    }

    pub(super) fn path_reads(&self, path: &Path, name: &str) -> bool {
        deep(|| match path.kind() {
            Regular::Step(actions) | Regular::Weak(actions) => self.actions_read(actions, name),
            Regular::Sequence(parts) | Regular::Choice(parts) => {
                parts.iter().any(|part| self.path_reads(part, name))
            }
            Regular::Star(body) | Regular::Plus(body) => self.path_reads(body, name),
        })
    }

    pub fn formula_reads(&self, tree: &Tree, name: &str) -> bool {
        let at_root = match tree.kind() {
            Kind::Val(condition) => self.expression_reads(condition, name),
            Kind::Recur(_, values) => self.any_reads(values, name),
            Kind::Modal(_, path, _) => self.path_reads(path, name),
            Kind::Actions(actions) => self.actions_read(actions, name),
            Kind::Fixpoint(_, _, parameters, _) => parameters
                .iter()
                .any(|parameter| self.any_reads(parameter.initial.as_slice(), name)),
            _ => false,
        };
        if let Kind::Fixpoint(_, _, variables, _) | Kind::Quantified(_, variables, _) = tree.kind()
            && binds(variables, name)
        {
            return at_root;
        }

        let children = tree.kind().children();
        at_root || deep(|| children.iter().any(|child| self.formula_reads(child, name)))
    }
}

fn binds(variables: &[Variable], name: &str) -> bool {
    variables.iter().any(|variable| variable.name.text == name)
}
