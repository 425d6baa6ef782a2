//! The expressions that have no value without declarations, refused by name.

use crate::base::{Error, Result, Setting, Source};
use crate::data::builtin::Builtin;
use crate::data::syntax::{Expression, Form};

/// Fails at the first part of `expression` that cannot be evaluated without declarations.
pub(crate) fn ensure_untyped(expression: &Expression, source: &Source) -> Result<()> {
    let mut parts = vec![expression];
    while let Some(part) = parts.pop() {
        if let Form::Number(_) = part.kind() {
            integer(part, source)?;
        }
        if feature(part.kind()).is_some() {
            return Err(refusal(part, source));
        }
        parts.extend(part.operands().iter().rev());
    }
    Ok(())
}

/// The value of a `literal` number.
pub(super) fn integer(literal: &Expression, source: &Source) -> Result<i64> {
    if let Form::Number(number) = literal.kind()
        && let Ok(number) = i64::try_from(number)
    {
        return Ok(number);
    }
    Err(source.error(literal.span(), "this number does not fit in 64 bits"))
}

/// The error for an `expression` whose root needs declarations.
pub(super) fn refusal(expression: &Expression, source: &Source) -> Error {
    let feature = feature(expression.kind()).unwrap_or_else(|| "this".into());
    let help = format!(
        "a formula takes them from an mCRL2 model, or from {} SPEC.mcrl2; CCS has none",
        Setting::Data
    );
    source
        .error(expression.span(), needs_declarations(&feature))
        .help(help)
}

pub(super) fn needs_declarations(feature: &str) -> String {
    format!("munu needs declarations to evaluate {feature}")
}

/// The part of the data language that `form` belongs to, if that needs declarations.
fn feature(form: &Form) -> Option<String> {
    let feature = match form {
        Form::Name(_) | Form::Bool(_) | Form::Number(_) | Form::List(_) => return None,
        Form::Operator(operator, _) => return operator_feature(*operator),
        Form::Apply(function, _) if matches!(function.kind(), Form::Name(_)) => return None,
        Form::Apply(..) | Form::Update { .. } => "functions as values",
        Form::Set(_) | Form::Bag(_) | Form::Comprehension(..) => "sets or bags",
        Form::Binder(binder, ..) => return Some(format!("`{binder}` inside data")),
        Form::Where(..) => "`whr`",
    };
    Some(feature.into())
}

pub(super) fn operator_feature(operator: Builtin) -> Option<String> {
    use Builtin::*;

    let feature = match operator {
        Size | Cons | Snoc | Concatenate | At => "operations on lists",
        Head | Tail | Rhead | Rtail => "operations on lists",
        In | Count => "operations on lists, sets or bags",
        Divide | Sqrt | Floor | Ceil | Round => "operations on real numbers",
        _ => return None,
    };
    Some(format!("{feature} (`{}`)", operator.spelling()))
}
