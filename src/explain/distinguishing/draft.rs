//! A distinguishing formula in the making, with equal parts stored once.
//!
//! Parts are numbered as they are made, so each comes after its children. Among operands of one
//! size the numbers decide the order, so the order in which parts are made shows in the text.

use rustc_hash::FxHashMap;

use crate::base::deep;
use crate::base::interner::Interner;
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Strength};

/// A part of one [`Draft`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PartId(u32);

impl PartId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// This part and all that were made before it, oldest first.
    pub fn and_earlier(self) -> impl DoubleEndedIterator<Item = PartId> {
        (0..=self.0).map(PartId)
    }
}

/// A subformula.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Part {
    /// A conjunction or a disjunction. With no operands, `tt` or `ff`.
    Junction(Mode, Vec<PartId>),
    /// The proposition with this index has this truth.
    Literal(usize, bool),
    /// A diamond or a box.
    Modal(Mode, Strength, LabelId, PartId),
    /// No step has one of these labels; with `None`, no step at all.
    Refuses(Option<Vec<LabelId>>),
    /// Silent steps through states that satisfy the first part lead to a step into the second.
    /// For `tau` that last step may be left out.
    Until(PartId, LabelId, PartId),
    /// Silent steps go on for ever through states that satisfy the part.
    Diverges(PartId),
    /// Some reachable state satisfies the part.
    Somewhere(PartId),
    /// The negation of a part that has no dual.
    Not(PartId),
}

impl Part {
    pub fn children(&self) -> Vec<PartId> {
        match self {
            Part::Junction(_, operands) => operands.clone(),
            Part::Literal(..) | Part::Refuses(_) => Vec::new(),
            Part::Modal(.., body)
            | Part::Diverges(body)
            | Part::Somewhere(body)
            | Part::Not(body) => vec![*body],
            Part::Until(meanwhile, _, then) => vec![*meanwhile, *then],
        }
    }
}

/// The parts made so far, whether or not the final formula uses them.
#[derive(Default)]
pub(super) struct Draft {
    parts: Interner<Part>,
    sizes: Vec<u32>,
    negations: FxHashMap<PartId, PartId>,
}

impl Draft {
    pub fn get(&self, id: PartId) -> &Part {
        &self.parts[id.0]
    }

    /// How many modalities and literals the part has, as if nothing were shared.
    pub fn size(&self, id: PartId) -> u32 {
        self.sizes[id.index()]
    }

    /// The modal depth of a part, in which a weak step counts once. One with a fixpoint has none.
    pub fn depth(&self, root: PartId) -> Option<u32> {
        let mut depths: Vec<Option<u32>> = Vec::new();
        for id in root.and_earlier() {
            let own = match *self.get(id) {
                Part::Junction(..) | Part::Literal(..) | Part::Not(_) => Some(0),
                Part::Modal(..) | Part::Refuses(_) => Some(1),
                Part::Until(meanwhile, ..) if self.is_constant(meanwhile, true) => Some(1),
                Part::Until(..) | Part::Diverges(_) | Part::Somewhere(_) => None,
            };
            let mut children = self.get(id).children().into_iter();
            let below = children.try_fold(0, |most, child| Some(depths[child.index()]?.max(most)));
            depths.push(own.zip(below).map(|(own, below)| own + below));
        }
        depths[root.index()]
    }

    /// Whether the part is `tt`, or `ff`, as asked.
    pub fn is_constant(&self, id: PartId, truth: bool) -> bool {
        *self.get(id) == Part::Junction(Mode::All.under(truth), Vec::new())
    }

    /// The part just as it is given.
    pub fn add(&mut self, part: Part) -> PartId {
        let mut size: u32 = match part {
            Part::Junction(..) | Part::Not(_) => 0,
            _ => 1,
        };
        for child in part.children() {
            size = size.saturating_add(self.size(child));
        }

        let id = PartId(self.parts.intern(part));
        if id.index() == self.sizes.len() {
            self.sizes.push(size);
        }
        debug_assert_eq!(self.sizes.len(), self.parts.len());
        id
    }

    pub fn constant(&mut self, truth: bool) -> PartId {
        self.junction(Mode::All.under(truth), Vec::new())
    }

    /// A flat junction without repeats, its smallest operands first. One operand stands for itself.
    pub fn junction(&mut self, mode: Mode, operands: Vec<PartId>) -> PartId {
        let mut flat = Vec::new();
        for operand in operands {
            match self.get(operand) {
                Part::Junction(inner_mode, inner) if *inner_mode == mode => flat.extend(inner),
                _ => flat.push(operand),
            }
        }
        flat.sort_by_key(|&id| (self.size(id), id));
        flat.dedup();

        if let [only] = flat[..] {
            return only;
        }
        self.add(Part::Junction(mode, flat))
    }

    /// A diamond or a box. A weak silent step next to another weak step says nothing more, and is
    /// left out.
    pub fn modal(
        &mut self,
        mode: Mode,
        strength: Strength,
        label: LabelId,
        body: PartId,
    ) -> PartId {
        if strength == Strength::Weak
            && let Part::Modal(inner_mode, Strength::Weak, inner_label, rest) = *self.get(body)
            && inner_mode == mode
        {
            if label == LabelId::TAU {
                return body;
            }
            if inner_label == LabelId::TAU {
                return self.add(Part::Modal(mode, strength, label, rest));
            }
        }
        self.add(Part::Modal(mode, strength, label, body))
    }

    /// The part with `[a,b]ff` for each `[a]ff and [b]ff` in it. It costs the part's size.
    pub fn with_joined_refusals(&mut self, id: PartId) -> PartId {
        match self.get(id).clone() {
            Part::Modal(mode, strength, label, body) => {
                let body = deep(|| self.with_joined_refusals(body));
                self.add(Part::Modal(mode, strength, label, body))
            }
            Part::Junction(mode, operands) => {
                let mut refused = Vec::new();
                let mut others = Vec::new();
                for operand in operands {
                    match *self.get(operand) {
                        Part::Modal(Mode::All, Strength::Strong, label, body)
                            if mode == Mode::All && self.is_constant(body, false) =>
                        {
                            refused.push(label);
                        }
                        _ => others.push(self.with_joined_refusals(operand)),
                    }
                }
                if !refused.is_empty() {
                    others.push(self.add(Part::Refuses(Some(refused))));
                }
                self.junction(mode, others)
            }
            _ => id,
        }
    }

    /// The negation, pushed inwards as far as there are duals.
    pub fn not(&mut self, id: PartId) -> PartId {
        if let Some(&known) = self.negations.get(&id) {
            return known;
        }
        let negation = deep(|| self.dual(id));
        self.negations.insert(id, negation);
        self.negations.insert(negation, id);
        negation
    }

    /// One level of [`Draft::not`].
    fn dual(&mut self, id: PartId) -> PartId {
        match self.get(id).clone() {
            Part::Junction(mode, operands) => {
                let negated = operands.into_iter().map(|part| self.not(part)).collect();
                self.junction(mode.dual(), negated)
            }
            Part::Literal(index, truth) => self.add(Part::Literal(index, !truth)),
            Part::Modal(mode, strength, label, body) => {
                let negated = self.not(body);
                self.add(Part::Modal(mode.dual(), strength, label, negated))
            }
            Part::Not(body) => body,
            Part::Refuses(_) | Part::Until(..) | Part::Diverges(_) | Part::Somewhere(_) => {
                self.add(Part::Not(id))
            }
        }
    }
}
