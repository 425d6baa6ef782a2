//! What the lexers of all grammars share: one token type, a cursor, and syntax errors in words.

mod complaint;
mod cursor;
mod lexemes;
mod token;

pub(crate) use complaint::syntax_error;
pub(crate) use cursor::Scanner;
pub(crate) use lexemes::{Lexeme, lexemes, within_nesting};
pub(crate) use token::{Spellings, Token, is_name_char, quote, unescape};
