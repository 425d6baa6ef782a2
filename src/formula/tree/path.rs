//! Regular paths: what stands between the brackets of a modality.

use super::actions::Actions;
use crate::base::deep;
use crate::base::syntax::{Nested, Node, deepest};

/// A regular expression over sets of actions.
pub(crate) type Path = Node<Regular>;

/// The outermost operator of a path, with its operands.
#[derive(Debug, PartialEq)]
pub(crate) enum Regular {
    /// `K`: one transition, with one of these actions.
    Step(Actions),
    /// The whole path of a weak modality `<<K>>` or `[[K]]`. It is `tau*.K.tau*`, and also `tau*`
    /// if `K` has `tau`.
    Weak(Actions),
    /// `R.S.…`: each in turn.
    Sequence(Vec<Path>),
    /// `R + S + …`: any one of them.
    Choice(Vec<Path>),
    /// `R*`: any number of times, perhaps none.
    Star(Path),
    /// `R+`: once or more.
    Plus(Path),
}

impl Nested for Regular {
    fn below(&self) -> u32 {
        match self {
            Regular::Step(actions) | Regular::Weak(actions) => actions.depth(),
            Regular::Sequence(parts) | Regular::Choice(parts) => deepest(parts),
            Regular::Star(body) | Regular::Plus(body) => body.depth(),
        }
    }
}

impl Path {
    /// One transition. It has the place of `actions` in the source.
    pub fn step(actions: Actions) -> Path {
        let span = actions.span();
        Node::new(Regular::Step(actions), span)
    }

    /// The path of a weak modality.
    pub fn weak(actions: Actions) -> Path {
        Regular::Weak(actions).into()
    }

    /// Whether one of its steps, strong or weak, `is_wanted`.
    pub(super) fn has_step(&self, is_wanted: fn(&Actions) -> bool) -> bool {
        deep(|| match self.kind() {
            Regular::Step(actions) | Regular::Weak(actions) => is_wanted(actions),
            Regular::Sequence(parts) | Regular::Choice(parts) => {
                parts.iter().any(|part| part.has_step(is_wanted))
            }
            Regular::Star(body) | Regular::Plus(body) => body.has_step(is_wanted),
        })
    }
}
