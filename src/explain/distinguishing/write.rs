//! A draft written out as a formula, with names for its repeated and its very deep parts.

use super::draft::{Draft, Part, PartId};
use super::spelling::Spellings;
use crate::formula::Formula;
use crate::formula::tree::{
    Actions, Kind, Mode, Path, Regular, Role, Selection, Sign, Statement, Tree,
};
use crate::lts::{LabelId, Lts, Strength};

/// A part that is used twice gets a name from this size on.
const NAMED_SIZE: u32 = 3;
/// So does one this deep, so that the text reads back within the limit on nesting.
const NAMED_DEPTH: u32 = 100;
/// The variable of every fixpoint. Parts are closed, so one name serves them all.
const VARIABLE: &str = "X";

/// The formula that `root` stands for. `lts` gives the labels and propositions their names.
pub(super) fn write_formula(draft: &Draft, root: PartId, lts: &Lts) -> Formula {
    write_spelt(draft, root, lts, &Spellings::default())
}

/// The labels of the parts under `root`, each once.
pub(super) fn labels_in(draft: &Draft, root: PartId) -> Vec<LabelId> {
    let uses = count_uses(draft, root);
    let mut labels = Vec::new();
    for id in root.and_earlier().filter(|id| uses[id.index()] > 0) {
        match draft.get(id) {
            Part::Modal(_, _, label, _) | Part::Until(_, label, _) => labels.push(*label),
            Part::Refuses(Some(refused)) => labels.extend(refused),
            _ => {}
        }
    }
    labels.sort_unstable();
    labels.dedup();
    labels
}

/// As [`write_formula`], with these `spellings` for some names.
pub(super) fn write_spelt(
    draft: &Draft,
    root: PartId,
    lts: &Lts,
    spellings: &Spellings,
) -> Formula {
    let uses = count_uses(draft, root);
    let mut writer = Writer {
        draft,
        lts,
        spellings,
        written: vec![None; uses.len()],
    };

    let mut equations = Vec::new();
    for id in root.and_earlier() {
        if uses[id.index()] == 0 {
            continue;
        }
        let mut tree = writer.tree(id);
        let is_repeated = uses[id.index()] > 1 && draft.size(id) >= NAMED_SIZE;
        if id != root && (is_repeated || tree.depth() >= NAMED_DEPTH) {
            let name = format!("F{}", equations.len() + 1);
            equations.push(Statement::new(Role::Equation(None), Some(&name), tree));
            tree = Tree::variable(&name);
        }
        writer.written[id.index()] = Some(tree);
    }

    // The reader meets the outer parts first.
    equations.reverse();
    Formula::generated(equations, writer.written(root))
}

/// For each part up to `root`, how often the parts under `root` refer to it. The root counts once.
fn count_uses(draft: &Draft, root: PartId) -> Vec<u32> {
    let mut uses = vec![0; root.index() + 1];
    uses[root.index()] = 1;
    for id in root.and_earlier().rev() {
        if uses[id.index()] > 0 {
            for child in draft.get(id).children() {
                uses[child.index()] += 1;
            }
        }
    }
    uses
}

/// Writes parts whose children have been written.
struct Writer<'a> {
    draft: &'a Draft,
    lts: &'a Lts,
    spellings: &'a Spellings,
    /// For each part, its tree or its name.
    written: Vec<Option<Tree>>,
}

impl Writer<'_> {
    fn written(&self, id: PartId) -> Tree {
        let tree = self.written[id.index()].clone();
        tree.expect("parts come before their users")
    }

    fn tree(&self, id: PartId) -> Tree {
        match *self.draft.get(id) {
            Part::Junction(mode, ref operands) => {
                let operands = operands.iter().map(|&operand| self.written(operand));
                Tree::junction(mode, operands.collect())
            }
            Part::Literal(index, truth) => self.literal(index, truth),
            Part::Modal(mode, Strength::Strong, label, body) => {
                Tree::modal(mode, self.step(label), self.written(body))
            }
            Part::Modal(mode, Strength::Weak, label, body) => {
                Tree::modal(mode, Path::weak(self.action(label)), self.written(body))
            }
            Part::Refuses(ref labels) => self.refusal(labels.as_deref()),
            Part::Until(meanwhile, label, then) if self.draft.is_constant(meanwhile, true) => {
                self.eventually(label, then)
            }
            Part::Until(meanwhile, label, then) => self.until(meanwhile, label, then),
            Part::Diverges(meanwhile) => {
                // nu X. meanwhile and <tau>X
                let body = self.guarded(meanwhile, self.again());
                Tree::fixpoint(Sign::Greatest, VARIABLE, body)
            }
            Part::Somewhere(body) => {
                let any_steps = Regular::Star(Path::step(Actions::except([]))).into();
                Tree::modal(Mode::Any, any_steps, self.written(body))
            }
            Part::Not(body) => Kind::Not(self.written(body)).into(),
        }
    }

    fn literal(&self, index: usize, truth: bool) -> Tree {
        match self.spellings.propositions.get(&index) {
            Some(spelling) if truth => spelling.clone(),
            Some(spelling) => Kind::Not(spelling.clone()).into(),
            None => Tree::literal(&self.lts.propositions[index].name, truth),
        }
    }

    /// `[a,b]ff`, or without labels `[-]ff`.
    fn refusal(&self, labels: Option<&[LabelId]>) -> Tree {
        let refused = match labels {
            Some(&[only]) => self.action(only),
            Some(labels) => {
                let each = labels.iter().map(|&label| self.action(label));
                Selection::Junction(Mode::Any, each.collect()).into()
            }
            None => Actions::except([]),
        };
        Tree::modal(Mode::All, Path::step(refused), Tree::constant(false))
    }

    /// An until that asks nothing on the way: `<tau*.a>then`, or for `tau` `<<>>then`.
    fn eventually(&self, label: LabelId, then: PartId) -> Tree {
        let path = if label == LabelId::TAU {
            Path::weak(self.action(LabelId::TAU))
        } else {
            let silent_steps = Regular::Star(self.step(LabelId::TAU)).into();
            Regular::Sequence(vec![silent_steps, self.step(label)]).into()
        };
        Tree::modal(Mode::Any, path, self.written(then))
    }

    fn until(&self, meanwhile: PartId, label: LabelId, then: PartId) -> Tree {
        let body = if label == LabelId::TAU {
            // mu X. then or (meanwhile and <tau>X)
            let later = self.guarded(meanwhile, self.again());
            Tree::junction(Mode::Any, vec![self.written(then), later])
        } else {
            // mu X. meanwhile and (<a>then or <tau>X)
            let now = Tree::modal(Mode::Any, self.step(label), self.written(then));
            self.guarded(
                meanwhile,
                Tree::junction(Mode::Any, vec![now, self.again()]),
            )
        };
        Tree::fixpoint(Sign::Least, VARIABLE, body)
    }

    /// `guard and body`, without a guard that is `tt`.
    fn guarded(&self, guard: PartId, body: Tree) -> Tree {
        if self.draft.is_constant(guard, true) {
            return body;
        }
        Tree::junction(Mode::All, vec![self.written(guard), body])
    }

    /// `<tau>X`.
    fn again(&self) -> Tree {
        Tree::modal(Mode::Any, self.step(LabelId::TAU), Tree::variable(VARIABLE))
    }

    fn step(&self, label: LabelId) -> Path {
        Path::step(self.action(label))
    }

    fn action(&self, label: LabelId) -> Actions {
        match self.spellings.labels.get(&label) {
            Some(spelling) => spelling.clone(),
            None => Actions::label(self.lts.labels.name(label)),
        }
    }
}
