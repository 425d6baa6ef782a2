//! The variables of one frame: which are in scope, and which slots they have.

use super::shape::Shape;
use super::sorts::{Resolver, unknown_sort};
use super::structs::{alternatives, find_struct};
use crate::base::{Diagnostic, Result, Source, Span};
use crate::data::syntax::{Constructor, Declaration, SortExpression};
use crate::data::typed::{Role, Slot, Sort, Theory, Variable};

pub(super) struct Frame<'t> {
    pub theory: &'t Theory,
    pub source: &'t Source,
    /// Innermost last.
    pub visible: Vec<Visible>,
    /// How many slots have been given out. None is given twice.
    pub size: usize,
    pub warnings: Vec<Diagnostic>,
    /// The help for an unknown name that is like no known one.
    pub on_unknown_names: Option<&'static str>,
    /// The variables whose scope has ended.
    pub ended: Vec<Variable>,
}

pub(super) struct Visible {
    pub variable: Variable,
    /// It has a hole if the variable stands for something like `[]`.
    pub shape: Shape,
}

/// The variables that were in scope at some moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark(usize);

impl<'t> Frame<'t> {
    pub fn new(theory: &'t Theory, source: &'t Source) -> Self {
        Frame {
            theory,
            source,
            visible: Vec::new(),
            size: 0,
            warnings: Vec::new(),
            on_unknown_names: None,
            ended: Vec::new(),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.visible.len())
    }

    pub fn restore(&mut self, mark: Mark) {
        let ended = self.visible.drain(mark.0.min(self.visible.len())..);
        self.ended.extend(ended.map(|own| own.variable));
    }

    /// The innermost variable of this name.
    pub fn find(&self, name: &str) -> Option<&Visible> {
        self.visible.iter().rfind(|own| own.variable.name == name)
    }

    /// A variable with the next slot, which no name in the text refers to.
    pub fn allot(&mut self, name: String, sort: Sort, span: Span) -> Variable {
        let slot = Slot(self.size as u32);
        self.size += 1;
        Variable {
            name,
            sort,
            slot,
            span,
        }
    }

    pub fn bind_shaped(&mut self, name: &str, shape: Shape, span: Span) -> Variable {
        let variable = self.allot(name.into(), shape.settled(), span);
        self.warn_if_hiding(&variable);

        self.visible.push(Visible {
            variable: variable.clone(),
            shape,
        });
        variable
    }

    pub fn bind(&mut self, declaration: &Declaration) -> Result<Variable> {
        let sort = self.resolve(&declaration.sort)?;
        let name = &declaration.name;
        Ok(self.bind_shaped(&name.text, Shape::of(&sort), name.span))
    }

    /// Binds variables that are declared together, and so must differ.
    pub fn bind_all(&mut self, declarations: &[Declaration]) -> Result<Vec<Variable>> {
        let mut variables: Vec<Variable> = Vec::new();
        for declaration in declarations {
            let name = &declaration.name;
            if variables.iter().any(|earlier| earlier.name == name.text) {
                let message = format!("`{}` is declared twice in this list", name.text);
                return Err(self.source.error(name.span, message));
            }
            variables.push(self.bind(declaration)?);
        }
        Ok(variables)
    }

    /// A variable that hides a constant of its own sort takes its place with no error to show it.
    fn warn_if_hiding(&mut self, variable: &Variable) {
        let name = &variable.name;
        for id in self.theory.functions_named(name) {
            let constant = &self.theory.functions[id.index()];
            let common = Shape::of(&constant.sort).join(&Shape::of(&variable.sort));
            if common.is_some() && !matches!(constant.role, Role::Global) {
                let message = format!("the variable `{name}` hides the constant of that name");
                let warning = self.source.warning(variable.span, message);
                self.warnings.push(warning.help("rename one of the two"));
                return;
            }
        }
    }
}

impl Resolver for Frame<'_> {
    fn source(&self) -> &Source {
        self.source
    }

    fn named(&mut self, name: &str, span: Span) -> Result<Sort> {
        let names = &self.theory.sort_names;
        let known = names.keys().map(String::as_str);
        let sort = names.get(name).cloned();
        sort.ok_or_else(|| unknown_sort(self.source, name, span, known))
    }

    fn structure(&mut self, whole: &SortExpression, constructors: &[Constructor]) -> Result<Sort> {
        let alternatives = alternatives(self, constructors)?;
        let Some(id) = find_struct(self.theory, &alternatives) else {
            let message = "a new struct cannot be declared here";
            let help = "give it a name in a `sort` section";
            return Err(self.source.error(whole.span(), message).help(help));
        };
        Ok(Sort::Declared(id))
    }
}
