//! From the declarations of a text to a theory.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::equations::check_section;
use super::functions::add_function;
use super::local_sorts::LocalSorts;
use super::settings::apply_settings;
use super::sort_declarations::SortDeclarer;
use super::sorts::Resolver;
use crate::base::{Diagnostic, Result, Source};
use crate::data::syntax::{Declaration, Declarations};
use crate::data::typed::{Action, ActionId, Role, Sort, Theory};
use crate::data::untyped::Value;

/// Adds `declarations` to `theory`. A setting replaces the right side of the one unconditional
/// equation of its constant; one that names no such constant is passed over.
pub(crate) fn declare(
    theory: Theory,
    source: &Arc<Source>,
    declarations: &Declarations,
    settings: &BTreeMap<String, Value>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Theory> {
    let mut local = LocalSorts::default();
    for section in &declarations.equations {
        local.add_section(section);
    }
    let theory = declare_names(theory, source, declarations)?;
    let mut theory = declare_structs(theory, source, &local)?;
    theory.sources.push(source.clone());

    for section in &declarations.equations {
        let equations = check_section(&theory, source, section, warnings)?;
        theory.equations.extend(equations);
    }
    apply_settings(&mut theory, settings)?;
    Ok(theory)
}

/// Adds the sorts, the functions and the actions.
fn declare_names(theory: Theory, source: &Source, declarations: &Declarations) -> Result<Theory> {
    let mut sorts = SortDeclarer::new(theory, source);
    sorts.declare(&declarations.sorts)?;

    for constructor in &declarations.constructors {
        let sort = sorts.resolve(&constructor.sort)?;
        add_constructor(&mut sorts.theory, source, constructor, sort)?;
    }
    for Declaration { name, sort } in &declarations.maps {
        let sort = sorts.resolve(sort)?;
        add_function(&mut sorts.theory, source, name, sort, Role::Map)?;
    }
    for Declaration { name, sort } in &declarations.globals {
        let sort = sorts.resolve(sort)?;
        add_function(&mut sorts.theory, source, name, sort, Role::Global)?;
    }
    for action in &declarations.actions {
        let resolved = sorts.resolve_all(&action.sorts)?;
        add_action(&mut sorts.theory, &action.name.text, resolved);
    }
    sorts.finish()
}

/// Adds the structs that are first written as the sorts of variables.
pub(crate) fn declare_structs(
    theory: Theory,
    source: &Source,
    local: &LocalSorts,
) -> Result<Theory> {
    let mut sorts = SortDeclarer::new(theory, source);
    for sort in &local.0 {
        sorts.resolve(sort)?;
    }
    sorts.finish()
}

fn add_constructor(
    theory: &mut Theory,
    source: &Source,
    declaration: &Declaration,
    sort: Sort,
) -> Result<()> {
    let name = &declaration.name;
    let built = match &sort {
        Sort::Function(_, result) => result,
        constant => constant,
    };

    if let Sort::Declared(id) = *built
        && !theory.sorts[id.index()].is_struct
    {
        add_function(theory, source, name, sort, Role::Constructor(id))?;
        return Ok(());
    }
    let message = format!("`cons` cannot add values to {}", theory.sort_text(built));
    let help = format!(
        "it is for a sort that is declared as in `sort D;`; declare `{}` with `map`",
        name.text
    );
    Err(source.error(name.span, message).help(help))
}

/// A repeated declaration is the same action.
fn add_action(theory: &mut Theory, name: &str, sorts: Vec<Sort>) {
    let mut namesakes = theory.actions_named(name).iter();
    if namesakes.any(|id| theory.actions[id.index()].sorts == sorts) {
        return;
    }

    let id = ActionId(theory.actions.len() as u32);
    theory.action_names.entry(name.into()).or_default().push(id);
    theory.actions.push(Action {
        name: name.into(),
        sorts,
    });
}
