//! Formulas: their grammars, their printing, and their translation to one system of equations.
//!
//! ```text
//! text ── parse ──► Module ──► Formula ── lower ──► System ──► an engine
//!                                 └── print ──► text
//! ```
//!
//! **The logic is defined at the top of `hml.lalrpop`**, in BNF with its precedences. `mcf.lalrpop`
//! does the same for mCRL2's formulas, and `cwb.lalrpop` for the Concurrency Workbench's.
//!
//! | What there is | |
//! |---|---|
//! | `tree` | The syntax trees that every grammar yields |
//! | `module` | A [`Module`]: one file's statements, and the definitions that it can see |
//! | `closed` | A [`Formula`]: a tree, with the module that defines its names |
//! | `property` | A [`Property`]: a formula, with the verdict that is wanted of it |
//! | `declarations` | The data that is [`Declared`] beside a formula, or in its file |
//! | `system` | The equations that the engines solve |
//! | `openings` | An index of the operands of their wide junctions |
//! | `player` | The two players of the game on those equations |
//!
//! | What is done with it | |
//! |---|---|
//! | `parse` | Text to trees: the lexers, and the recognition of other tools' formulas |
//! | `recover` | Saves what it can of a file with syntax errors |
//! | `read` | Text to a [`Formula`], with the checks that need no model |
//! | `lower` | A formula to a system, against a model's alphabet; with `buchi` and `fairness` for LTL |
//! | `print` | Trees to text, in each [`Syntax`] |
//! | `expand` | Writes out macros and equations, which mCRL2's syntax lacks |
//! | `display` | A [`Formula`] to text, with its definitions |
//! | `layout` | The canonical layout of a file |

mod buchi;
mod closed;
mod declarations;
mod display;
mod expand;
pub(crate) mod fairness;
#[cfg(any(test, feature = "cli"))]
pub(crate) mod layout;
mod lower;
#[cfg(test)]
mod ltl_tests;
mod module;
mod openings;
mod parse;
mod player;
mod print;
#[cfg(test)]
mod print_tests;
mod property;
mod read;
pub(crate) mod recover;
pub(crate) mod system;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
#[cfg(test)]
mod typed_tests;

pub use closed::Formula;
pub(crate) use declarations::Declared;
pub(crate) use lower::{Translation, lower};
pub(crate) use module::{Language, Module};
#[cfg(feature = "cli")]
pub(crate) use parse::cwb;
pub(crate) use player::Player;
pub use print::Syntax;
pub(crate) use print::{Printer, statement as print_statement};
pub(crate) use property::Property;
