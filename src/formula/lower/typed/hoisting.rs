//! Moves a quantifier past the steps that do not read its variable. Then all its values share one
//! fixpoint for a repetition, and its body opens with a step that gives the values.
//!
//! With `x` not in `R`, and dually for `exists` and diamonds:
//!
//! ```text
//! forall x. val(c) => [R.S]F  =  [R] forall x. val(c) => [S]F
//! ```

use super::checking::Typing;
use super::folding::condition;
use crate::base::deep;
use crate::data::Variable;
use crate::formula::tree::{Kind, Mode, Path, Regular, Tree};

impl Typing {
    /// A formula that means the same as this quantifier, and starts with a modality.
    /// With no `others` around the variable, only a repetition is worth it.
    pub fn hoisted(
        &self,
        mode: Mode,
        variable: &Variable,
        body: &Tree,
        others: usize,
    ) -> Option<Tree> {
        let (start, rest) = self.without_start(mode, &variable.name.text, body)?;
        if others == 0 && !parts_of(&start).iter().any(repeats) {
            return None;
        }

        let quantifier = Kind::Quantified(mode, vec![variable.clone()], rest);
        let quantifier = Tree::new(quantifier, body.span());
        Some(Tree::new(Kind::Modal(mode, start, quantifier), body.span()))
    }

    /// `R`, and `tree` without it.
    fn without_start(&self, mode: Mode, name: &str, tree: &Tree) -> Option<(Path, Tree)> {
        let (start, kind) = match tree.kind() {
            Kind::Modal(own, path, body) if *own == mode => {
                let (start, end) = self.split(path, name)?;
                let Some(end) = end else {
                    return Some((start, body.clone()));
                };
                (start, Kind::Modal(mode, end, body.clone()))
            }
            Kind::Implies(premise, body) if mode == Mode::All && condition(premise).is_some() => {
                let (start, rest) = deep(|| self.without_start(mode, name, body))?;
                (start, Kind::Implies(premise.clone(), rest))
            }
            Kind::Junction(own, parts) if *own != mode => {
                let mut parts = parts.clone();
                let mut others = parts.iter_mut().filter(|part| condition(part).is_none());
                let body = others.next()?;
                if others.next().is_some() {
                    return None;
                }
                let (start, rest) = deep(|| self.without_start(mode, name, body))?;
                *body = rest;
                (start, Kind::Junction(*own, parts))
            }
            _ => return None,
        };
        Some((start, Tree::new(kind, tree.span())))
    }

    /// `path` up to where `name` is read, and what follows, if anything does.
    fn split(&self, path: &Path, name: &str) -> Option<(Path, Option<Path>)> {
        let parts = parts_of(path);
        let unread = parts.iter().take_while(|part| !self.path_reads(part, name));

        let (start, end) = parts.split_at(unread.count());
        Some((sequence(start, path)?, sequence(end, path)))
    }
}

fn parts_of(path: &Path) -> &[Path] {
    match path.kind() {
        Regular::Sequence(parts) => parts,
        _ => std::slice::from_ref(path),
    }
}

fn repeats(path: &Path) -> bool {
    matches!(path.kind(), Regular::Star(_) | Regular::Plus(_))
}

/// Some `parts` of `whole` in turn, if there are any.
fn sequence(parts: &[Path], whole: &Path) -> Option<Path> {
    match parts {
        [] => None,
        [only] => Some(only.clone()),
        _ => Some(Path::new(Regular::Sequence(parts.to_vec()), whole.span())),
    }
}
