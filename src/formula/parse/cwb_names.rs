//! What a name stands for in a formula of the Concurrency Workbench.
//!
//! The syntax does not tell: a capital may be a set of actions, a `prop`, a parameter or a
//! fixpoint's variable. So the grammar asks here, and sets are written out as they are parsed.

use super::cwb_lexer::truth_value;
use crate::base::{Source, Span};
use crate::formula::tree::{Actions, Kind, Mode, Selection, Tree};

/// What a script has defined where a formula stands. Sets and `prop`s have separate name spaces.
pub(crate) trait Definitions {
    /// The members of the set with this name.
    fn set(&self, name: &str) -> Option<Vec<String>>;

    fn is_prop(&self, name: &str) -> bool;

    /// Whether the parameter of `prop` at this position stands for actions.
    fn takes_actions(&self, prop: &str, position: usize) -> bool;
}

/// What the names in one formula stand for.
pub(crate) struct Names<'a> {
    pub source: &'a Source,
    pub definitions: &'a dyn Definitions,
    /// Those of the `prop` whose body it is. They hide the sets of the same names.
    pub parameters: &'a [String],
    /// The variables of its fixpoints.
    pub variables: Vec<&'a str>,
}

impl Names<'_> {
    /// A name among actions: the members of a set, or else one action.
    pub fn action(&self, name: &str, span: Span) -> Actions {
        let Some(members) = self.set(name) else {
            // `eps`, the empty observation, is what a weak `tau` means here.
            let label = if name == "eps" { "tau" } else { name };
            return Actions::new(Selection::Label(label.into()), span);
        };

        let mut actions: Vec<Actions> = Vec::new();
        for member in members {
            // A label would be taken for the parameter of the same name; a term never is.
            if self.is_parameter(&member) {
                actions.push(Selection::Terms(vec![(member, Vec::new())]).into());
            } else {
                actions.push(Actions::label(&member));
            }
        }
        Selection::Junction(Mode::Any, actions).into()
    }

    /// A name as a formula: a truth value, a variable, or a `prop` with its arguments.
    pub fn call(&self, name: &str, arguments: Vec<Tree>) -> Kind {
        if arguments.is_empty()
            && let Some(truth) = truth_value(name)
        {
            return Kind::Constant(truth);
        }

        let mut resolved = Vec::new();
        for (position, argument) in arguments.into_iter().enumerate() {
            resolved.push(self.argument(name, position, argument));
        }
        Kind::Call(name.into(), resolved)
    }

    /// A lone word is parsed as a formula, but may name a set or an action. Where both fit, the
    /// parameter decides.
    fn argument(&self, prop: &str, position: usize, tree: Tree) -> Tree {
        let wants_actions = self.definitions.takes_actions(prop, position);
        let word = match tree.kind() {
            Kind::Constant(_) if wants_actions => self.source.slice(tree.span()),
            Kind::Call(name, arguments) if arguments.is_empty() && self.set(name).is_some() => name,
            _ => return tree,
        };

        if self.is_formula(word) && !wants_actions {
            return tree;
        }
        let actions = self.action(word, tree.span());
        Tree::new(Kind::Actions(actions), tree.span())
    }

    /// The members of the set `name`, unless a parameter hides it.
    fn set(&self, name: &str) -> Option<Vec<String>> {
        if self.is_parameter(name) {
            return None;
        }
        self.definitions.set(name)
    }

    fn is_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter == name)
    }

    fn is_formula(&self, name: &str) -> bool {
        matches!(name, "T" | "F")
            || self.definitions.is_prop(name)
            || self.variables.contains(&name)
    }
}
