//! Structs, which are the same sort whenever they say the same, under whatever name.

use std::sync::Arc;

use super::functions::add_function;
use super::sorts::{Resolver, domain};
use crate::base::{Result, Source};
use crate::data::syntax::{Constructor, Name};
use crate::data::typed::{FunctionId, Role, Sort, SortId, Theory};

/// A constructor, with the sorts of its fields resolved.
pub(super) struct Alternative<'d> {
    written: &'d Constructor,
    fields: Vec<Sort>,
}

/// The constructors of a struct. One that is repeated word for word counts once.
pub(super) fn alternatives<'d>(
    resolver: &mut impl Resolver,
    constructors: &'d [Constructor],
) -> Result<Vec<Alternative<'d>>> {
    let mut alternatives: Vec<Alternative> = Vec::new();
    for written in constructors {
        let mut fields = Vec::new();
        for field in &written.fields {
            fields.push(resolver.resolve(&field.sort)?);
        }

        let name = &written.name;
        let mut earlier = alternatives.iter();
        match earlier.find(|earlier| earlier.written.name == *name && earlier.fields == fields) {
            None => alternatives.push(Alternative { written, fields }),
            Some(earlier) if earlier.written == written => {}
            Some(_) => {
                let message = format!("this struct has two constructors `{}`", name.text);
                return Err(resolver.source().error(name.span, message));
            }
        }
    }
    Ok(alternatives)
}

/// The struct of `theory` that has just these constructors, projections and recognisers.
pub(super) fn find_struct(theory: &Theory, alternatives: &[Alternative]) -> Option<SortId> {
    let first = alternatives.first()?;
    for id in theory.functions_named(&first.written.name.text) {
        let Role::Constructor(built) = theory.functions[id.index()].role else {
            continue;
        };
        let sort = &theory.sorts[built.index()];
        let mut pairs = sort.constructors.iter().zip(alternatives);
        if sort.is_struct
            && sort.constructors.len() == alternatives.len()
            && pairs.all(|(&constructor, alternative)| agrees(theory, constructor, alternative))
        {
            return Some(built);
        }
    }
    None
}

fn agrees(theory: &Theory, constructor: FunctionId, alternative: &Alternative) -> bool {
    let function = &theory.functions[constructor.index()];
    let written = alternative.written;
    if function.name != written.name.text || domain(&function.sort) != alternative.fields {
        return false;
    }

    let mut recogniser = None;
    let mut projections = vec![None; written.fields.len()];
    for other in &theory.functions {
        match &other.role {
            Role::Recogniser(of) if of.contains(&constructor) => recogniser = Some(&other.name),
            Role::Projection(fields) => {
                for &(_, position) in fields.iter().filter(|&&(own, _)| own == constructor) {
                    projections[position] = Some(&other.name);
                }
            }
            _ => {}
        }
    }

    let names = written.fields.iter().map(|field| text(&field.projection));
    recogniser == text(&written.recogniser) && names.eq(projections)
}

fn text(name: &Option<Name>) -> Option<&String> {
    name.as_ref().map(|name| &name.text)
}

/// Declares the constructors, projections and recognisers of the struct `id`.
pub(super) fn define_struct(
    theory: &mut Theory,
    source: &Source,
    id: SortId,
    alternatives: &[Alternative],
) -> Result<()> {
    let whole = Sort::Declared(id);
    for Alternative { written, fields } in alternatives {
        let sort = function_sort(fields, &whole);
        let constructor = add_function(theory, source, &written.name, sort, Role::Constructor(id))?;

        for (position, field) in written.fields.iter().enumerate() {
            if let Some(name) = &field.projection {
                let sort = function_sort(&[Sort::Declared(id)], &fields[position]);
                let role = Role::Projection(vec![(constructor, position)]);
                add_function(theory, source, name, sort, role)?;
            }
        }
        if let Some(name) = &written.recogniser {
            let sort = function_sort(&[Sort::Declared(id)], &Sort::Bool);
            let role = Role::Recogniser(vec![constructor]);
            add_function(theory, source, name, sort, role)?;
        }
    }
    Ok(())
}

fn function_sort(domain: &[Sort], result: &Sort) -> Sort {
    if domain.is_empty() {
        return result.clone();
    }
    Sort::Function(domain.into(), Arc::new(result.clone()))
}
