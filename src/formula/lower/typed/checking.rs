//! Type checks a formula and the definitions that it uses, and compiles their expressions.
//!
//! A macro's body sees none of the data variables around its call, so each statement is checked
//! once, by itself. The results are kept by the addresses of the nodes.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::scanner::is_name_char;
use crate::base::{Cause, Result, Source, Span, count, deep};
use crate::data::Variable;
use crate::data::check;
use crate::data::rewrite::{Code, Rewriter};
use crate::data::syntax::{Expression, Name};
use crate::data::typed::{self, Slot, Sort, Theory};
use crate::formula::tree::{Actions, Kind, Path, Regular, Role, Selection, Term, Tree};
use crate::formula::{Formula, Language, Module};
use crate::lts::Alphabet;

/// What a model's last step is called, with a number after it if the name is taken.
const TERMINATE: &str = "Terminate";

/// An expression, ready to be evaluated.
pub(super) struct Compiled {
    pub code: Code,
    pub is_condition: bool,
    /// The formula's variables that it reads.
    pub inputs: Vec<(String, Slot)>,
}

/// The name of an action or a proposition, and the sorts of its arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub name: String,
    pub sorts: Vec<Sort>,
}

/// A multi-action or a proposition, with expressions for its arguments.
#[derive(Default)]
pub(super) struct Pattern {
    pub parts: Vec<Signature>,
    /// Those of all the parts, in order.
    pub arguments: Vec<Expression>,
}

/// All that checking found out about one formula.
pub(crate) struct Typing {
    pub(super) rewriter: Arc<Rewriter>,
    pub(super) expressions: FxHashMap<usize, Compiled>,
    /// The sorts of variables, by the addresses of their sort expressions.
    sorts: FxHashMap<usize, Sort>,
    pub(super) patterns: FxHashMap<usize, Pattern>,
    /// Enough slots for any of the expressions.
    pub(super) frame_size: usize,
}

impl Typing {
    pub fn of(formula: &Formula, theory: Arc<Theory>, alphabet: &Alphabet) -> Result<Typing> {
        let mut typing = Typing {
            rewriter: Rewriter::new(theory.clone()),
            expressions: FxHashMap::default(),
            sorts: FxHashMap::default(),
            patterns: FxHashMap::default(),
            frame_size: 0,
        };

        let mut sources = FxHashMap::default();
        let mut seen = FxHashSet::default();
        let mut waiting = vec![Body {
            module: &formula.module,
            parameters: &[],
            tree: &formula.tree,
        }];
        while let Some(body) = waiting.pop() {
            if body.module.built_in || !seen.insert(body.tree.address()) {
                continue;
            }
            let source = sources
                .entry(Arc::as_ptr(body.module))
                .or_insert_with(|| Arc::new(body.module.source.clone()));

            let mut checker = Checker {
                typing: &mut typing,
                theory: &theory,
                alphabet,
                body,
                source,
                scope: check::Scope::new(&theory, &body.module.source),
                names: FxHashMap::default(),
                fixpoints: Vec::new(),
                used: &mut waiting,
            };
            checker.formula(body.tree)?;
            let frame_size = checker.scope.frame_size();
            typing.frame_size = typing.frame_size.max(frame_size);
        }
        Ok(typing)
    }

    pub(super) fn sort_of(&self, variable: &Variable) -> &Sort {
        &self.sorts[&variable.sort.address()]
    }
}

/// A formula or the body of a definition.
#[derive(Clone, Copy)]
struct Body<'f> {
    module: &'f Arc<Module>,
    /// Those of a macro.
    parameters: &'f [String],
    tree: &'f Tree,
}

struct Checker<'a, 'f> {
    typing: &'a mut Typing,
    theory: &'a Theory,
    alphabet: &'a Alphabet,
    body: Body<'f>,
    source: &'a Arc<Source>,
    scope: check::Scope<'a>,
    /// The formula's variables that have been bound so far.
    names: FxHashMap<Slot, &'f str>,
    /// The fixpoints around, outermost first, with the sorts of their parameters.
    fixpoints: Vec<(&'f str, Vec<Sort>)>,
    /// The definitions that are still to be checked.
    used: &'a mut Vec<Body<'f>>,
}

impl<'f> Checker<'_, 'f> {
    fn formula(&mut self, tree: &'f Tree) -> Result<()> {
        let mark = self.scope.mark();
        let outer_fixpoints = self.fixpoints.len();

        match tree.kind() {
            Kind::Val(condition) => self.expression(condition, &Sort::Bool)?,
            Kind::Call(name, _) => self.note_use(name),
            Kind::Recur(name, values) => self.name_with_values(name, values, tree)?,
            Kind::Modal(_, path, _) => self.path(path)?,
            Kind::Actions(actions) => self.actions(actions)?,
            Kind::Quantified(_, variables, _) => self.bind(variables)?,
            Kind::Fixpoint(_, name, parameters, _) => self.enter_fixpoint(name, parameters)?,
            _ => {}
        }
        for child in tree.kind().children() {
            deep(|| self.formula(child))?;
        }

        self.fixpoints.truncate(outer_fixpoints);
        self.scope.restore(mark);
        Ok(())
    }

    fn parameters_of(&self, fixpoint: &str) -> Option<Vec<Sort>> {
        let (_, sorts) = self.fixpoints.iter().rfind(|(name, _)| *name == fixpoint)?;
        Some(sorts.clone())
    }

    fn is_macro_parameter(&self, name: &str) -> bool {
        self.body.parameters.iter().any(|known| known == name)
    }

    /// Has the definition of `name` checked, unless the name is bound here.
    fn note_use(&mut self, name: &str) {
        if self.parameters_of(name).is_some() || self.is_macro_parameter(name) {
            return;
        }
        let Some((module, index)) = self.body.module.find(name) else {
            return;
        };

        let definition = &module.statements[index];
        let parameters = match &definition.role {
            Role::Macro(parameters) => parameters.as_slice(),
            _ => &[],
        };
        self.used.push(Body {
            module,
            parameters,
            tree: &definition.body,
        });
    }

    /// The initial values see none of the parameters.
    fn enter_fixpoint(&mut self, name: &'f str, parameters: &'f [Variable]) -> Result<()> {
        let mut sorts = Vec::new();
        for parameter in parameters {
            let sort = self.scope.sort(&parameter.sort)?;
            if let Some(initial) = &parameter.initial {
                self.expression(initial, &sort)?;
            }
            sorts.push(sort);
        }
        self.fixpoints.push((name, sorts));
        self.bind(parameters)
    }

    fn bind(&mut self, variables: &'f [Variable]) -> Result<()> {
        for variable in variables {
            let sort = self.scope.sort(&variable.sort)?;
            let span = variable.name.span;
            let bound = self
                .scope
                .bind_sorted(&variable.name.text, sort.clone(), span);
            self.names.insert(bound.slot, &variable.name.text);
            self.typing.sorts.insert(variable.sort.address(), sort);
        }
        Ok(())
    }

    /// A fixpoint's variable, or else a proposition.
    fn name_with_values(&mut self, name: &str, values: &[Expression], tree: &Tree) -> Result<()> {
        let Some(sorts) = self.parameters_of(name) else {
            let mut pattern = Pattern::default();
            self.undeclared_part(name, values, &mut pattern)?;
            self.typing.patterns.insert(tree.address(), pattern);
            return Ok(());
        };

        if sorts.len() != values.len() {
            let message = format!("`{name}` takes {}", count(sorts.len(), "value"));
            return Err(self.source.error(tree.span(), message));
        }
        for (value, sort) in values.iter().zip(&sorts) {
            self.expression(value, sort)?;
        }
        Ok(())
    }

    fn path(&mut self, path: &'f Path) -> Result<()> {
        deep(|| match path.kind() {
            Regular::Step(actions) | Regular::Weak(actions) => self.actions(actions),
            Regular::Sequence(parts) | Regular::Choice(parts) => {
                parts.iter().try_for_each(|part| self.path(part))
            }
            Regular::Star(body) | Regular::Plus(body) => self.path(body),
        })
    }

    fn actions(&mut self, actions: &'f Actions) -> Result<()> {
        deep(|| match actions.kind() {
            Selection::Every => Ok(()),
            Selection::Label(name) => self.bare_action(name, actions.span()),
            Selection::Terms(terms) => self.multi_action(terms, actions),
            Selection::Val(condition) => self.expression(condition, &Sort::Bool),
            Selection::Not(body) => self.actions(body),
            Selection::Junction(_, parts) => parts.iter().try_for_each(|part| self.actions(part)),
            Selection::Quantified(_, variables, body) => {
                let mark = self.scope.mark();
                self.bind(variables)?;
                self.actions(body)?;
                self.scope.restore(mark);
                Ok(())
            }
        })
    }

    /// In `.mcf` a name alone is an action without arguments. In `.hml` it is any label.
    fn bare_action(&mut self, name: &str, span: Span) -> Result<()> {
        let is_label = self.alphabet.labels.find(name).is_some();
        let is_special = is_label || name == "nil";
        if self.body.module.language == Language::Mcf && !is_special && self.is_typed(name) {
            self.scope.action(&placed(name, span.start), &[])?;
        }
        Ok(())
    }

    /// Whether the action `name` has to fit a declaration. Only a model's own theory is complete.
    fn is_typed(&self, name: &str) -> bool {
        if self.theory.actions.iter().any(|action| action.name == name) {
            return true;
        }
        let suffix = name.strip_prefix(TERMINATE);
        let terminates = suffix.is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
        self.alphabet.theory.is_some() && !terminates
    }

    fn multi_action(&mut self, terms: &[Term], actions: &Actions) -> Result<()> {
        let mut pattern = Pattern::default();
        let mut offset = actions.span().start;
        for (name, arguments) in terms {
            if !self.is_typed(name) {
                self.undeclared_part(name, arguments, &mut pattern)?;
                continue;
            }

            // The tree has no place for each name, so it is looked for after the part before.
            offset += self.source.text[offset..].find(name.as_str()).unwrap_or(0);
            let placed = placed(name, offset);
            offset = arguments.last().map_or(offset, |last| last.span().end);

            for argument in arguments {
                self.refuse_untyped_constants(argument)?;
            }
            let (id, checked) = self.scope.action(&placed, arguments)?;
            for (argument, term) in arguments.iter().zip(&checked) {
                self.compile(argument, term);
            }
            pattern.arguments.extend_from_slice(arguments);
            pattern.parts.push(Signature {
                name: name.clone(),
                sorts: self.theory.actions[id.index()].sorts.clone(),
            });
        }
        self.typing.patterns.insert(actions.address(), pattern);
        Ok(())
    }

    /// An action or a proposition that has the sorts that its arguments happen to have.
    fn undeclared_part(
        &mut self,
        name: &str,
        arguments: &[Expression],
        pattern: &mut Pattern,
    ) -> Result<()> {
        let mut sorts = Vec::new();
        for argument in arguments {
            self.refuse_untyped_constants(argument)?;
            let term = self.scope.infer(argument)?;
            self.compile(argument, &term);
            sorts.push(term.sort);
        }
        pattern.arguments.extend_from_slice(arguments);
        pattern.parts.push(Signature {
            name: name.into(),
            sorts,
        });
        Ok(())
    }

    fn expression(&mut self, expression: &Expression, wanted: &Sort) -> Result<()> {
        self.refuse_untyped_constants(expression)?;
        let term = self.scope.check(expression, wanted)?;
        self.compile(expression, &term);
        Ok(())
    }

    /// A model's own constant counts before any declaration beside it, and has no sort.
    fn refuse_untyped_constants(&self, expression: &Expression) -> Result<()> {
        if self.alphabet.theory.is_some() || self.alphabet.constants.is_empty() {
            return Ok(());
        }
        let text = expression.to_string();
        for word in text.split(|next| !is_name_char(next)) {
            let is_bound = self.scope.variables().any(|variable| variable.name == word);
            if self.alphabet.constants.contains_key(word) && !is_bound {
                let message = format!("the model's constant `{word}` has no sort");
                let error = self.source.error(expression.span(), message);
                return Err(error.caused_by(Cause::UntypedConstant));
            }
        }
        Ok(())
    }

    fn compile(&mut self, expression: &Expression, term: &typed::Term) {
        let mut inputs = Vec::new();
        for slot in term.free_slots() {
            inputs.push((self.names[&slot].to_owned(), slot));
        }
        let compiled = Compiled {
            code: self.typing.rewriter.compile(term, self.source),
            is_condition: term.sort == Sort::Bool,
            inputs,
        };
        self.typing
            .expressions
            .insert(expression.address(), compiled);
    }
}

fn placed(name: &str, start: usize) -> Name {
    Name {
        text: name.into(),
        span: Span::new(start, start + name.len()),
    }
}
