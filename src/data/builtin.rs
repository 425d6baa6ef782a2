//! The operators and functions that every specification has.

/// Most apply to several sorts: `Add` is the sum of numbers, the union of sets and the join of
/// bags, and `Less` orders any sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Not,
    Negate,
    Size,

    Implies,
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    Cons,
    Snoc,
    Concatenate,
    Add,
    Subtract,
    Divide,
    Div,
    Mod,
    Multiply,
    At,

    If,
    Min,
    Max,
    Abs,
    Succ,
    Pred,
    Exp,
    Sqrt,
    Floor,
    Ceil,
    Round,
    Head,
    Tail,
    Rhead,
    Rtail,
    Count,
    Pick,
    Set2Bag,
    Bag2Set,
    /// Such as `Int2Nat`. It is undefined on a number that is not of the second sort.
    Convert(Numbers, Numbers),
}

/// The sorts of numbers. Each lies within the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Numbers {
    Pos,
    Nat,
    Int,
    Real,
}

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Where,
    Binder,
    Implication,
    Disjunction,
    Conjunction,
    Equality,
    Comparison,
    Cons,
    Snoc,
    Concatenation,
    Sum,
    Quotient,
    Product,
    Prefix,
    Application,
}

use Builtin::*;
use Numbers::*;

#[rustfmt::skip]
const SPELLINGS: &[(Builtin, &str, Precedence)] = &[
    (Not, "!", Precedence::Prefix),
    (Negate, "-", Precedence::Prefix),
    (Size, "#", Precedence::Prefix),
    (Implies, "=>", Precedence::Implication),
    (Or, "||", Precedence::Disjunction),
    (And, "&&", Precedence::Conjunction),
    (Equal, "==", Precedence::Equality),
    (NotEqual, "!=", Precedence::Equality),
    (Less, "<", Precedence::Comparison),
    (LessOrEqual, "<=", Precedence::Comparison),
    (Greater, ">", Precedence::Comparison),
    (GreaterOrEqual, ">=", Precedence::Comparison),
    (In, "in", Precedence::Comparison),
    (Cons, "|>", Precedence::Cons),
    (Snoc, "<|", Precedence::Snoc),
    (Concatenate, "++", Precedence::Concatenation),
    (Add, "+", Precedence::Sum),
    (Subtract, "-", Precedence::Sum),
    (Divide, "/", Precedence::Quotient),
    (Div, "div", Precedence::Quotient),
    (Mod, "mod", Precedence::Quotient),
    (Multiply, "*", Precedence::Product),
    (At, ".", Precedence::Product),
];

#[rustfmt::skip]
const NAMES: &[(Builtin, &str)] = &[
    (If, "if"), (Min, "min"), (Max, "max"), (Abs, "abs"), (Succ, "succ"), (Pred, "pred"),
    (Exp, "exp"), (Sqrt, "sqrt"), (Floor, "floor"), (Ceil, "ceil"), (Round, "round"),
    (Head, "head"), (Tail, "tail"), (Rhead, "rhead"), (Rtail, "rtail"),
    (Count, "count"), (Pick, "pick"), (Set2Bag, "Set2Bag"), (Bag2Set, "Bag2Set"),
    (Convert(Pos, Nat), "Pos2Nat"), (Convert(Pos, Int), "Pos2Int"), (Convert(Pos, Real), "Pos2Real"),
    (Convert(Nat, Pos), "Nat2Pos"), (Convert(Nat, Int), "Nat2Int"), (Convert(Nat, Real), "Nat2Real"),
    (Convert(Int, Pos), "Int2Pos"), (Convert(Int, Nat), "Int2Nat"), (Convert(Int, Real), "Int2Real"),
    (Convert(Real, Pos), "Real2Pos"), (Convert(Real, Nat), "Real2Nat"), (Convert(Real, Int), "Real2Int"),
];

impl Builtin {
    /// The function with this name. An operator has none.
    pub fn named(name: &str) -> Option<Builtin> {
        let row = NAMES.iter().find(|(_, own)| *own == name)?;
        Some(row.0)
    }

    /// The names of all the functions.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|&(_, name)| name)
    }

    /// Its symbol or its name.
    pub fn spelling(self) -> &'static str {
        let operators = SPELLINGS
            .iter()
            .map(|&(builtin, symbol, _)| (builtin, symbol));
        let mut all = operators.chain(NAMES.iter().copied());
        let (_, spelling) = all
            .find(|&(builtin, _)| builtin == self)
            .expect("each is in a table");
        spelling
    }

    /// `Application` for a function that is written before its bracketed arguments.
    pub fn precedence(self) -> Precedence {
        let row = SPELLINGS.iter().find(|(builtin, ..)| *builtin == self);
        row.map_or(Precedence::Application, |row| row.2)
    }

    /// Whether `a ∘ b ∘ c` is `a ∘ (b ∘ c)`.
    pub fn groups_right(self) -> bool {
        matches!(self, Implies | Or | And | Cons)
    }
}

/// The sorts whose values hold other values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Container {
    List,
    Set,
    FSet,
    Bag,
    FBag,
}
