//! Writing out what stands in a modality: weak steps become paths, and parameters their actions.

use super::data::Renaming;
use super::scope::{Meaning, Scope};
use super::target::{Usage, unsayable};
use crate::base::{Result, deep};
use crate::formula::module::Language;
use crate::formula::tree::{Actions, Kind, Mode, Path, Regular, Selection, Term};

/// `written`, with strong steps only.
pub(super) fn path(written: &Path, scope: &Scope, renaming: &mut Renaming) -> Result<Path> {
    deep(|| {
        let regular = match written.kind() {
            Regular::Step(set) => Regular::Step(actions(set, scope, renaming)?),
            Regular::Weak(set) => weak_step(actions(set, scope, renaming)?)?,
            Regular::Sequence(parts) => Regular::Sequence(paths(parts, scope, renaming)?),
            Regular::Choice(parts) => Regular::Choice(paths(parts, scope, renaming)?),
            Regular::Star(body) => Regular::Star(path(body, scope, renaming)?),
            Regular::Plus(body) => Regular::Plus(path(body, scope, renaming)?),
        };
        Ok(regular.into())
    })
}

fn paths(parts: &[Path], scope: &Scope, renaming: &mut Renaming) -> Result<Vec<Path>> {
    parts
        .iter()
        .map(|part| path(part, scope, renaming))
        .collect()
}

/// The path of `<<K>>`: `tau*.K.tau*`, and also `tau*` if `K` has `tau`.
fn weak_step(set: Actions) -> Result<Regular> {
    if set == Actions::label("tau") {
        return Ok(silence());
    }
    let Some(may_be_silent) = has_tau(&set) else {
        return Err(unsayable("a weak modality with data"));
    };

    let visible = Regular::Sequence(vec![silence().into(), Path::step(set), silence().into()]);
    if may_be_silent {
        Ok(Regular::Choice(vec![silence().into(), visible.into()]))
    } else {
        Ok(visible)
    }
}

/// `tau*`.
fn silence() -> Regular {
    Regular::Star(Path::step(Actions::label("tau")))
}

/// Whether `set` has `tau`. `None` if that may depend on data.
fn has_tau(set: &Actions) -> Option<bool> {
    match set.kind() {
        Selection::Every => Some(true),
        Selection::Label(name) => Some(name == "tau"),
        Selection::Terms(_) => Some(false),
        Selection::Not(body) => Some(!has_tau(body)?),
        Selection::Junction(mode, parts) => {
            let each: Vec<bool> = parts.iter().map(has_tau).collect::<Option<_>>()?;
            match mode {
                Mode::Any => Some(each.contains(&true)),
                Mode::All => Some(!each.contains(&false)),
            }
        }
        Selection::Quantified(.., body) => has_tau(body),
        Selection::Val(_) => None,
    }
}

/// `set`, without the parameters of macros.
fn actions(set: &Actions, scope: &Scope, renaming: &mut Renaming) -> Result<Actions> {
    let selection = match set.kind() {
        Selection::Every => Selection::Every,
        Selection::Label(name) => return label_or_parameter(name, scope, renaming),
        Selection::Val(condition) => Selection::Val(renaming.expression(condition, scope)?),
        Selection::Terms(terms) => Selection::Terms(multi_action(terms, scope, renaming)?),
        Selection::Not(body) => Selection::Not(deep(|| actions(body, scope, renaming))?),
        Selection::Junction(mode, parts) => {
            let mut expanded = Vec::new();
            for part in parts {
                expanded.push(deep(|| actions(part, scope, renaming))?);
            }
            Selection::Junction(*mode, expanded)
        }
        Selection::Quantified(mode, variables, body) => {
            let (variables, inner) = renaming.bind(variables, scope)?;
            let body = deep(|| actions(body, &inner, renaming))?;
            renaming.release(&variables);
            Selection::Quantified(*mode, variables, body)
        }
    };
    Ok(selection.into())
}

fn multi_action(terms: &[Term], scope: &Scope, renaming: &mut Renaming) -> Result<Vec<Term>> {
    let mut renamed = Vec::new();
    for (name, arguments) in terms {
        renaming.target.admit(Usage::Action, name)?;
        renamed.push((name.clone(), renaming.expressions(arguments, scope)?));
    }
    Ok(renamed)
}

/// One label, or the actions that a macro's parameter of this name stands for.
fn label_or_parameter(name: &str, scope: &Scope, renaming: &mut Renaming) -> Result<Actions> {
    if let Some(Meaning::Argument(argument, outer)) = scope.find(name) {
        return match argument.kind() {
            Kind::Actions(set) => actions(set, outer, renaming),
            Kind::Call(word, _) | Kind::Proposition(word) => {
                label_or_parameter(word, outer, renaming)
            }
            _ => Err(unsayable("a formula in place of actions")),
        };
    }

    renaming.target.admit(Usage::Label, name)?;
    renaming.note_constants_in(name);

    let label = Actions::label(name);
    if label.is_nil() && scope.module.language != Language::Mcf {
        // Alone, it would be the empty path in a model that lacks the action.
        return Ok(Selection::Junction(Mode::All, vec![label, Selection::Every.into()]).into());
    }
    Ok(label)
}
