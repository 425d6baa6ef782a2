//! Data as it is written, and its parser.

mod tree;

pub(crate) use tree::{
    ActionDeclaration, Binder, Constructor, Declaration, Declarations, Equation, EquationSection,
    Expression, Field, Form, Name, SortDeclaration, SortExpression, SortForm,
};
