//! A distinguishing formula in the making, with equal parts stored once.

use rustc_hash::FxHashMap;

use crate::base::deep;
use crate::base::interner::Interner;
use crate::formula::Formula;
use crate::formula::tree::{Actions, Kind, Mode, Path, Regular, Role, Sign, Statement, Tree};
use crate::lts::{LabelId, Lts, Strength};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PartId(u32);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Junction(Mode, Vec<PartId>),
    /// The proposition with this index has this truth.
    Literal(usize, bool),
    Modal(Mode, Strength, LabelId, PartId),
    /// No step has one of these labels; with `None`, no step at all.
    Refuses(Option<Vec<LabelId>>),
    /// Silent steps through states that satisfy the first part lead to a step into the second.
    /// For `tau` that last step may be left out.
    Until(PartId, LabelId, PartId),
    /// Silent steps go on for ever through states that satisfy the part.
    Diverges(PartId),
    Not(PartId),
}

impl Part {
    fn children(&self) -> Vec<PartId> {
        match self {
            Part::Junction(_, parts) => parts.clone(),
            Part::Literal(..) | Part::Refuses(_) => Vec::new(),
            Part::Modal(.., body) | Part::Diverges(body) | Part::Not(body) => vec![*body],
            Part::Until(meanwhile, _, then) => vec![*meanwhile, *then],
        }
    }
}

/// A part that is used twice gets a name from this many steps on.
const NAMED_SIZE: u32 = 3;
/// So does one this deep, so that the text reads back within the limit on nesting.
const NAMED_DEPTH: u32 = 100;

#[derive(Default)]
pub(super) struct Draft {
    parts: Interner<Part>,
    /// Modalities and literals, as if nothing were shared.
    sizes: Vec<u32>,
    negations: FxHashMap<PartId, PartId>,
}

impl Draft {
    pub fn get(&self, id: PartId) -> &Part {
        &self.parts[id.0]
    }

    pub fn size(&self, id: PartId) -> u32 {
        self.sizes[id.0 as usize]
    }

    pub fn add(&mut self, part: Part) -> PartId {
        let own = u32::from(!matches!(part, Part::Junction(..) | Part::Not(_)));
        let size = part
            .children()
            .into_iter()
            .fold(own, |size, child| size.saturating_add(self.size(child)));
        let id = self.parts.intern(part);
        self.sizes.resize(self.parts.len(), size);
        PartId(id)
    }

    pub fn constant(&mut self, truth: bool) -> PartId {
        self.junction(Mode::All.under(truth), Vec::new())
    }

    pub fn junction(&mut self, mode: Mode, parts: Vec<PartId>) -> PartId {
        let flatten = |id: PartId| match self.get(id) {
            Part::Junction(inner, parts) if *inner == mode => parts.clone(),
            _ => vec![id],
        };
        let mut flat: Vec<PartId> = parts.into_iter().flat_map(flatten).collect();
        flat.sort_by_key(|&id| (self.size(id), id));
        flat.dedup();
        if flat.len() == 1 {
            flat[0]
        } else {
            self.add(Part::Junction(mode, flat))
        }
    }

    /// A weak silent step next to another weak step says nothing more.
    pub fn modal(
        &mut self,
        mode: Mode,
        strength: Strength,
        label: LabelId,
        body: PartId,
    ) -> PartId {
        match *self.get(body) {
            Part::Modal(inner, Strength::Weak, next, rest)
                if (inner, Strength::Weak) == (mode, strength)
                    && label.min(next) == LabelId::TAU =>
            {
                self.add(Part::Modal(mode, strength, label.max(next), rest))
            }
            _ => self.add(Part::Modal(mode, strength, label, body)),
        }
    }

    pub fn not(&mut self, id: PartId) -> PartId {
        if let Some(&known) = self.negations.get(&id) {
            return known;
        }
        let negation = deep(|| match self.get(id).clone() {
            Part::Junction(mode, parts) => {
                let parts = parts.into_iter().map(|part| self.not(part)).collect();
                self.junction(mode.dual(), parts)
            }
            Part::Literal(index, holds) => self.add(Part::Literal(index, !holds)),
            Part::Modal(mode, strength, label, body) => {
                let body = self.not(body);
                self.add(Part::Modal(mode.dual(), strength, label, body))
            }
            Part::Not(body) => body,
            _ => self.add(Part::Not(id)),
        });
        self.negations.extend([(id, negation), (negation, id)]);
        negation
    }

    /// `lts` gives the labels and propositions their names.
    pub fn formula(&self, root: PartId, lts: &Lts) -> Formula {
        let mut uses = vec![0u32; root.0 as usize + 1];
        uses[root.0 as usize] = 1;
        for id in (0..=root.0).rev() {
            if uses[id as usize] > 0 {
                self.parts[id]
                    .children()
                    .iter()
                    .for_each(|child| uses[child.0 as usize] += 1);
            }
        }
        let mut trees: Vec<Option<Tree>> = vec![None; uses.len()];
        let (mut equations, mut named) = (Vec::new(), 0..);
        for id in (0..=root.0).filter(|&id| uses[id as usize] > 0) {
            let mut tree = self.tree(PartId(id), lts, &|child| {
                trees[child.0 as usize]
                    .clone()
                    .expect("parts come before their users")
            });
            if id != root.0
                && (uses[id as usize] > 1 && self.size(PartId(id)) >= NAMED_SIZE
                    || tree.depth() >= NAMED_DEPTH)
            {
                let name = format!("F{}", named.next().unwrap_or(0) + 1);
                let body = std::mem::replace(&mut tree, Tree::variable(&name));
                equations.push(Statement::new(Role::Equation(None), Some(&name), body));
            }
            trees[id as usize] = Some(tree);
        }
        equations.reverse();
        Formula::generated(equations, trees.pop().flatten().expect("the root is used"))
    }

    fn tree(&self, id: PartId, lts: &Lts, of: &dyn Fn(PartId) -> Tree) -> Tree {
        let action = |label: LabelId| Actions::label(lts.labels.name(label));
        let step = |label: LabelId, body| Tree::modal(Mode::Any, Path::step(action(label)), body);
        let is_true = |id: PartId| *self.get(id) == Part::Junction(Mode::All, Vec::new());
        let guarded = |guard: PartId, body: Tree| {
            if is_true(guard) {
                body
            } else {
                Tree::junction(Mode::All, vec![of(guard), body])
            }
        };
        let again = || step(LabelId::TAU, Tree::variable("X"));
        match *self.get(id) {
            Part::Junction(mode, ref parts) => {
                Tree::junction(mode, parts.iter().map(|&part| of(part)).collect())
            }
            Part::Literal(index, holds) => Tree::literal(&lts.propositions[index].name, holds),
            Part::Modal(mode, Strength::Strong, label, body) => {
                Tree::modal(mode, Path::step(action(label)), of(body))
            }
            Part::Modal(mode, Strength::Weak, label, body) => {
                Tree::modal(mode, Path::weak(action(label)), of(body))
            }
            Part::Refuses(ref labels) => {
                let names = labels.iter().flatten().map(|&label| lts.labels.name(label));
                let refused = if labels.is_some() {
                    Actions::among(names)
                } else {
                    Actions::except([])
                };
                Tree::modal(Mode::All, Path::step(refused), Tree::constant(false))
            }
            Part::Until(meanwhile, LabelId::TAU, then) if is_true(meanwhile) => {
                Tree::modal(Mode::Any, Path::weak(action(LabelId::TAU)), of(then))
            }
            Part::Until(meanwhile, label, then) if is_true(meanwhile) => {
                let path = vec![
                    Regular::Star(Path::step(action(LabelId::TAU))).into(),
                    Path::step(action(label)),
                ];
                Tree::modal(Mode::Any, Regular::Sequence(path).into(), of(then))
            }
            Part::Until(meanwhile, LabelId::TAU, then) => Tree::fixpoint(
                Sign::Least,
                "X",
                Tree::junction(Mode::Any, vec![of(then), guarded(meanwhile, again())]),
            ),
            Part::Until(meanwhile, label, then) => Tree::fixpoint(
                Sign::Least,
                "X",
                guarded(
                    meanwhile,
                    Tree::junction(Mode::Any, vec![step(label, of(then)), again()]),
                ),
            ),
            Part::Diverges(meanwhile) => {
                Tree::fixpoint(Sign::Greatest, "X", guarded(meanwhile, again()))
            }
            Part::Not(body) => Kind::Not(of(body)).into(),
        }
    }
}
