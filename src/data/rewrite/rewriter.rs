//! What all threads share.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::program::{Code, Program, build, compile};
use super::show::show;
use super::store::{FRESH_VARIABLES, Head, Store, Value};
use crate::base::{Diagnostic, Source};
use crate::data::builtin::Builtin;
use crate::data::typed::{Sort, Term, Theory};

/// A theory with its compiled equations, and the store of its values.
pub(crate) struct Rewriter {
    pub(super) program: Program,
    pub(super) store: Store,
}

impl Rewriter {
    pub fn new(theory: Arc<Theory>) -> Arc<Rewriter> {
        let store = Store::new();
        let program = build(&theory, &store);
        Arc::new(Rewriter { program, store })
    }

    pub fn theory(&self) -> &Arc<Theory> {
        &self.program.theory
    }

    pub fn compile(&self, term: &Term, source: &Arc<Source>) -> Code {
        compile(&self.program, &self.store, term, source)
    }

    /// The text that mCRL2 writes in a label. An open variable shows as its name.
    pub fn show(&self, value: Value) -> String {
        show(&self.program, &self.store, value, usize::MAX)
    }

    /// As [`Rewriter::show`], but cut short after `most` bytes, with `…` for the rest. A value
    /// shares its parts, so its whole text may be exponentially long.
    pub fn abridged(&self, value: Value, most: usize) -> String {
        let mut text = show(&self.program, &self.store, value, most);
        if text.len() > most {
            text.truncate(text.floor_char_boundary(most));
            text += " …";
        }
        text
    }

    /// A sequence as one value.
    #[inline]
    pub fn tuple(&self, items: &[Value]) -> Value {
        self.store.make(Head::Tuple, items)
    }

    #[inline]
    pub fn items(&self, tuple: Value) -> &[Value] {
        self.store.items(tuple)
    }

    /// The open variable with this name and sort, and an id below 2^30.
    pub fn variable(&self, id: u32, name: &str, sort: &Sort) -> Value {
        debug_assert!(id < FRESH_VARIABLES);
        self.store.variable(id, self.store.declare(name, sort))
    }

    /// Adds the open variables of `value` that are not in `found`, in order of occurrence.
    pub fn variables_in(&self, value: Value, found: &mut Vec<Value>) {
        self.store.variables_in(value, found);
    }

    /// The operator and the operands, if `value` is a built-in operation that is stuck or open.
    /// `!=`, `>` and `>=` are written with `==`, `<` and `<=`.
    pub fn undecided_operation(&self, value: Value) -> Option<(Builtin, &[Value])> {
        if value.is_plain() {
            return None;
        }
        match self.store.node(value) {
            (Head::Builtin(builtin), operands) => Some((builtin, operands)),
            _ => None,
        }
    }

    /// The pairs of equations that have given one call different results, in the order written.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut conflicts = Vec::new();
        for definition in &self.program.definitions {
            let rules = &definition.rules.all;
            for rule in rules {
                for rival in &rule.rivals {
                    if rival.conflicts.load(Ordering::Relaxed) {
                        let second = rules[rival.rule].equation;
                        conflicts.push((rule.equation, second, &definition.name));
                    }
                }
            }
        }

        conflicts.sort_unstable();
        conflicts
            .into_iter()
            .map(|(first, second, name)| self.conflict(first, second, name))
            .collect()
    }

    fn conflict(&self, first: usize, second: usize, name: &str) -> Diagnostic {
        let equations = &self.theory().equations;
        let [first_place, second_place] = [first, second].map(|index| {
            let place = equations[index].source.place(equations[index].span);
            format!("{}:{}:{}", place.file, place.line, place.column)
        });

        let message = format!(
            "the equations at {first_place} and {second_place} give one call of `{name}` \
             different results"
        );
        let help = "the first is used here, but mCRL2 may use either; give them conditions that \
                    exclude each other";
        let equation = &equations[first];
        equation.source.warning(equation.span, message).help(help)
    }
}
