//! What the names mean at one place in a formula that is being written out.

use std::rc::Rc;
use std::sync::Arc;

use crate::formula::module::Module;
use crate::formula::tree::Tree;

/// The bindings around a subformula. In each list, a later entry hides an earlier one.
#[derive(Clone)]
pub(super) struct Scope {
    /// The file in which other names are looked up.
    pub module: Arc<Module>,
    /// The fixpoint variables and the parameters of a macro.
    names: Vec<(String, Rc<Meaning>)>,
    data: Vec<DataVariable>,
    /// The equations whose fixpoints are open here.
    equations: Vec<OpenEquation>,
    /// How many definitions were entered on the way here.
    pub depth: u32,
}

/// What a bound name stands for.
pub(super) enum Meaning {
    /// A fixpoint's variable, which has this name in the result.
    Variable(String),
    /// A macro's argument, with the scope of the call.
    Argument(Tree, Scope),
}

#[derive(Clone)]
struct DataVariable {
    written: String,
    /// Its name in the result.
    renamed: String,
}

#[derive(Clone)]
struct OpenEquation {
    module: Arc<Module>,
    /// Its position among the statements of `module`.
    index: usize,
    /// The variable of its fixpoint in the result.
    variable: String,
}

impl Scope {
    /// The scope of a whole formula in `module`.
    pub fn of(module: &Arc<Module>) -> Scope {
        Scope {
            module: module.clone(),
            names: Vec::new(),
            data: Vec::new(),
            equations: Vec::new(),
            depth: 0,
        }
    }

    /// The scope of the body of a definition in `module`. Of this one it sees only the equations.
    pub fn enter_definition(&self, module: &Arc<Module>) -> Scope {
        Scope {
            equations: self.equations.clone(),
            depth: self.depth + 1,
            ..Scope::of(module)
        }
    }

    pub fn bind(&mut self, name: &str, meaning: Meaning) {
        self.names.push((name.into(), Rc::new(meaning)));
    }

    pub fn find(&self, name: &str) -> Option<&Meaning> {
        let (_, meaning) = self.names.iter().rfind(|(bound, _)| bound == name)?;
        Some(meaning)
    }

    pub fn bind_data(&mut self, written: &str, renamed: &str) {
        self.data.push(DataVariable {
            written: written.into(),
            renamed: renamed.into(),
        });
    }

    /// The name that the data variable `written` has in the result.
    pub fn find_data(&self, written: &str) -> Option<&str> {
        let variable = self.data.iter().rfind(|bound| bound.written == written)?;
        Some(&variable.renamed)
    }

    /// Forgets all equations but those of this module up to `index`. By Bekić's principle, the
    /// others are solved anew inside that one.
    pub fn keep_equations_up_to(&mut self, index: usize) {
        self.equations
            .retain(|open| Arc::ptr_eq(&open.module, &self.module) && open.index <= index);
    }

    /// Notes that the equation at `index` in this module has a fixpoint with this `variable`.
    pub fn bind_equation(&mut self, index: usize, variable: &str) {
        self.equations.push(OpenEquation {
            module: self.module.clone(),
            index,
            variable: variable.into(),
        });
    }

    /// The variable of the equation at `index` in this module, if its fixpoint is open.
    pub fn find_equation(&self, index: usize) -> Option<&str> {
        let mut equations = self.equations.iter();
        let open = equations
            .find(|open| Arc::ptr_eq(&open.module, &self.module) && open.index == index)?;
        Some(&open.variable)
    }
}
