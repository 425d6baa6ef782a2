//! Adding functions to a theory.

use super::shape::Shape;
use crate::base::{Result, Source};
use crate::data::syntax::Name;
use crate::data::typed::{Function, FunctionId, Role, Sort, Theory};

/// Declares a function. One that has the same name and sort already is the same function.
pub(super) fn add_function(
    theory: &mut Theory,
    source: &Source,
    name: &Name,
    sort: Sort,
    role: Role,
) -> Result<FunctionId> {
    for id in theory.functions_named(&name.text).to_vec() {
        let earlier = &theory.functions[id.index()].sort;
        if *earlier == sort {
            merge(&mut theory.functions[id.index()].role, role, source, name)?;
            return Ok(id);
        }

        // No context could tell a constant of sort Nat from one of sort Int.
        let is_constant = !matches!(sort, Sort::Function(..));
        if is_constant && Shape::of(earlier).join(&Shape::of(&sort)).is_some() {
            let earlier = theory.sort_text(earlier);
            let message = format!("`{}` is already declared, with sort {earlier}", name.text);
            return Err(source.error(name.span, message));
        }
    }

    let id = FunctionId(theory.functions.len() as u32);
    let namesakes = theory.function_names.entry(name.text.clone()).or_default();
    namesakes.push(id);
    if let Role::Constructor(built) = role {
        theory.sorts[built.index()].constructors.push(id);
    }
    theory.functions.push(Function {
        name: name.text.clone(),
        sort,
        role,
    });
    Ok(id)
}

/// Takes a second declaration of one function into its role.
fn merge(earlier: &mut Role, later: Role, source: &Source, name: &Name) -> Result<()> {
    match (earlier, later) {
        (Role::Projection(fields), Role::Projection(more)) => {
            for (constructor, position) in more {
                if fields.iter().any(|&(own, _)| own == constructor) {
                    let message = format!("this constructor has two fields `{}`", name.text);
                    return Err(source.error(name.span, message));
                }
                fields.push((constructor, position));
            }
        }
        (Role::Recogniser(constructors), Role::Recogniser(more)) => constructors.extend(more),
        (Role::Projection(_) | Role::Recogniser(_) | Role::Map, Role::Map)
        | (Role::Constructor(_), Role::Constructor(_))
        | (Role::Global, Role::Global) => {}
        (earlier, _) => {
            let role = match earlier {
                Role::Constructor(_) => "a constructor",
                Role::Projection(_) => "a field of a struct",
                Role::Recogniser(_) => "a recogniser",
                Role::Map => "a map",
                Role::Global => "a global variable",
            };
            let message = format!("`{}` is already declared, as {role}", name.text);
            return Err(source.error(name.span, message));
        }
    }
    Ok(())
}
