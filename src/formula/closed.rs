//! A closed formula: a tree, with the module that gives its names a meaning.
//!
//! `read` makes one from text, `display` prints it, and `lower` translates it for the engines.

use std::sync::Arc;

use super::module::{Language, Module};
use super::tree::{Kind, Statement, Tree};
use crate::base::{Result, Source, Span};
use crate::lts::Alphabet;

/// A closed formula of the modal μ-calculus, with the equations and macros that it uses.
///
/// It displays in the `.hml` syntax, which [`Formula::parse`] reads back.
#[derive(Clone)]
pub struct Formula {
    pub(crate) module: Arc<Module>,
    pub(crate) tree: Tree,
}

impl Formula {
    /// A formula that munu made, from equations with distinct names.
    pub(crate) fn generated(equations: Vec<Statement>, tree: Tree) -> Formula {
        let source = Source::new("<generated>", "");
        let module = Module::new(source, Language::Hml, equations, &[]);
        Formula {
            module: Arc::new(module.expect("generated names are distinct")),
            tree,
        }
    }

    /// Another formula over the same definitions.
    pub(crate) fn with(&self, tree: Tree) -> Formula {
        Formula {
            module: self.module.clone(),
            tree,
        }
    }

    /// The files that it may draw on, its own last.
    fn modules(&self) -> impl Iterator<Item = &Arc<Module>> {
        self.module.imports.iter().chain([&self.module])
    }

    /// The definitions in those files, used or not.
    pub(super) fn definitions(&self) -> impl Iterator<Item = &Statement> {
        self.modules().flat_map(|module| module.definitions())
    }

    /// Whether it or a definition in its files has a quantifier, a `val` or a parameter.
    /// The meaning of those depends on sorts and labels.
    pub(crate) fn has_data(&self) -> bool {
        self.tree.has_data() || self.modules().any(|module| module.defines_with_data())
    }

    /// Refuses an operator of another language that was read as an action, unless the model has
    /// that action.
    pub(super) fn refuse_foreign_actions(&self, alphabet: &Alphabet) -> Result<()> {
        for module in self.modules() {
            for suspect in &module.suspects {
                if !suspect.is_action_of(alphabet, &module.source)
                    && self.may_use(module, suspect.span)
                {
                    return Err(suspect.error(&module.source));
                }
            }
        }
        Ok(())
    }

    /// Whether the `word` of `module` stands in this formula or in a definition, and so not in
    /// another property.
    fn may_use(&self, module: &Arc<Module>, word: Span) -> bool {
        if Arc::ptr_eq(module, &self.module) && starts_within(word, self.written_span()) {
            return true;
        }
        module
            .definitions()
            .any(|definition| starts_within(word, definition.span))
    }

    /// Where it stands in its file. The negation that a `refute` adds has no place there.
    fn written_span(&self) -> Span {
        match self.tree.kind() {
            Kind::Not(refuted) if self.tree.span().end == 0 => refuted.span(),
            _ => self.tree.span(),
        }
    }
}

fn starts_within(inner: Span, outer: Span) -> bool {
    (outer.start..outer.end).contains(&inner.start)
}
