//! From sorts as they are written to sorts with their aliases written out.

use std::sync::Arc;

use crate::base::{Error, Result, Source, Span, deep, did_you_mean};
use crate::data::syntax::{Constructor, SortExpression, SortForm};
use crate::data::typed::Sort;

/// How many names and operators a sort may have. A chain of aliases can double it at each link.
pub(super) const LARGEST_SORT: usize = 250;

const BUILT_IN: [&str; 5] = ["Bool", "Pos", "Nat", "Int", "Real"];

/// What the parts of a sort that depend on declarations stand for.
pub(super) trait Resolver: Sized {
    fn source(&self) -> &Source;

    fn named(&mut self, name: &str, span: Span) -> Result<Sort>;

    fn structure(&mut self, whole: &SortExpression, constructors: &[Constructor]) -> Result<Sort>;

    fn resolve(&mut self, expression: &SortExpression) -> Result<Sort> {
        let sort = deep(|| written_out(self, expression))?;
        if size(&sort) > LARGEST_SORT {
            return Err(too_large(self.source(), expression.span()));
        }
        Ok(sort)
    }

    fn resolve_all(&mut self, expressions: &[SortExpression]) -> Result<Vec<Sort>> {
        expressions.iter().map(|sort| self.resolve(sort)).collect()
    }
}

fn written_out(resolver: &mut impl Resolver, expression: &SortExpression) -> Result<Sort> {
    Ok(match expression.kind() {
        SortForm::Bool => Sort::Bool,
        SortForm::Numbers(numbers) => Sort::Numbers(*numbers),
        SortForm::Named(name) => resolver.named(name, expression.span())?,
        SortForm::Container(container, element) => {
            Sort::Container(*container, Arc::new(resolver.resolve(element)?))
        }
        SortForm::Function(domain, result) => {
            let domain = resolver.resolve_all(domain)?;
            Sort::Function(domain.into(), Arc::new(resolver.resolve(result)?))
        }
        SortForm::Struct(constructors) => resolver.structure(expression, constructors)?,
    })
}

fn size(sort: &Sort) -> usize {
    match sort {
        Sort::Bool | Sort::Numbers(_) | Sort::Declared(_) => 1,
        Sort::Container(_, element) => 1 + size(element),
        Sort::Function(domain, result) => 1 + domain.iter().map(size).sum::<usize>() + size(result),
    }
}

/// The sorts of a function's arguments. A constant has none.
pub(super) fn domain(sort: &Sort) -> &[Sort] {
    match sort {
        Sort::Function(domain, _) => domain,
        _ => &[],
    }
}

pub(super) fn too_large(source: &Source, span: Span) -> Error {
    let message = format!("this sort has more than {LARGEST_SORT} parts when it is written out");
    source.error(span, message)
}

pub(super) fn unknown_sort<'n>(
    source: &Source,
    name: &str,
    span: Span,
    declared: impl Iterator<Item = &'n str>,
) -> Error {
    let help = match name.to_lowercase().as_str() {
        "boolean" => "did you mean `Bool`?".into(),
        "integer" => "did you mean `Int`?".into(),
        "natural" => "did you mean `Nat`?".into(),
        _ => did_you_mean(name, declared.chain(BUILT_IN))
            .unwrap_or_else(|| format!("declare it, as in `sort {name} = struct a | b;`")),
    };
    let message = format!("there is no sort `{name}`");
    source.error(span, message).help(help)
}
