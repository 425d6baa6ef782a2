//! Compiled terms.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::base::{Source, Span};
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{DeclarationId, DefinitionId, Head, Value};
use crate::data::typed::{Binding, Slot};

/// A term that is ready to be evaluated.
pub(crate) struct Code {
    pub(in crate::data::rewrite) op: Op,
    /// The slots of the caller's frame that it reads. They are the first of its own frame.
    pub(in crate::data::rewrite) inputs: Box<[Slot]>,
    pub(in crate::data::rewrite) frame_size: usize,
    pub(in crate::data::rewrite) source: Arc<Source>,
    pub(in crate::data::rewrite) span: Span,
}

/// `!=`, `>` and `>=` do not occur: they are written with `==`, `<` and `<=`.
pub(in crate::data::rewrite) enum Op {
    Value(Value),
    Slot(u32),
    Folded(Box<Folded>),
    Not(Box<Op>),
    /// `&&`, `||` or `=>`.
    Connective(Builtin, Box<[Op; 2]>),
    If(Box<[Op; 3]>),
    Equal(Box<[Op; 2]>),
    Unary(Builtin, Box<Op>),
    Binary(Builtin, Box<[Op; 2]>),
    Complement(DeclarationId, Box<Op>),
    /// A constructor that has no equations.
    Construct(Head, Box<[Op]>),
    /// A projection or a recogniser.
    Inspect(DefinitionId, Box<Op>),
    Call(Box<Call>),
    /// A function value, then its arguments.
    Apply(Box<[Op]>),
    Update(Box<[Op; 3]>),
    List(Box<[Op]>),
    Set(Box<[Op]>),
    Bag(Box<[[Op; 2]]>),
    /// Slots with their values, and the body.
    Where(Box<[(u32, Op)]>, Box<Op>),
    Lambda(Box<Lambda>),
    /// [`Head::SetOf`] or [`Head::BagOf`], and the function.
    Comprehension(Head, Box<Op>),
    Quantifier(Box<Quantifier>),
    /// Marks a depth at which the stack is checked.
    Deep(Box<Op>),
}

/// A part without variables, which is evaluated when it is first needed.
pub(in crate::data::rewrite) struct Folded {
    value: AtomicU32,
    pub op: Op,
    pub may_recurse: bool,
}

impl Folded {
    pub fn new(op: Op, may_recurse: bool) -> Folded {
        Folded {
            value: AtomicU32::new(Value::NONE.bits()),
            op,
            may_recurse,
        }
    }

    #[inline]
    pub fn get(&self) -> Option<Value> {
        let value = Value::from_bits(self.value.load(Ordering::Acquire));
        if value == Value::NONE {
            return None;
        }
        Some(value)
    }

    pub fn set(&self, value: Value) {
        self.value.store(value.bits(), Ordering::Release);
    }
}

pub(in crate::data::rewrite) struct Call {
    pub definition: DefinitionId,
    pub arguments: Box<[Op]>,
    /// A bit for each argument that may recurse, and that some rule does without.
    pub lazy: u64,
}

pub(in crate::data::rewrite) struct Lambda {
    /// No other lambda of the program has this number.
    pub site: u32,
    /// The slots that it reads and does not bind.
    pub captured: Box<[u32]>,
    pub parameters: Box<[(u32, DeclarationId)]>,
    pub body: Op,
}

pub(in crate::data::rewrite) struct Quantifier {
    pub binding: Binding,
    pub variables: Box<[Quantified]>,
    pub body: Op,
}

pub(in crate::data::rewrite) struct Quantified {
    pub slot: u32,
    pub declaration: DeclarationId,
    pub hints: Box<[Hint]>,
}

/// A value of the variable matters to its quantifier only if it has `relation` to `operand`.
pub(in crate::data::rewrite) struct Hint {
    pub relation: Relation,
    /// It reads neither the variable nor a later one.
    pub operand: Op,
    pub may_recurse: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::data::rewrite) enum Relation {
    Equal,
    In,
    Below,
    AtMost,
    Above,
    AtLeast,
}
