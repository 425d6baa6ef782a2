//! The tokens that `.hml` and `.mcf` read alike.

use crate::base::scanner::{Scanner, Token};
use crate::base::{Result, Span};

/// After a quantifier: its variables, up to the dot. The grammar of data parses them.
pub(super) fn variables<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    let start = scanner.clone();
    scanner.take_while(|c| c != '.' && c != ';');
    let span = Span::new(start.at, scanner.at);

    if !scanner.eat(".") {
        return Err(start.error_here("expected variables and a dot, as in `forall d: D. …`"));
    }
    Ok(Token::Embedded(span))
}

/// After a `+` in a path: it repeats if no operand follows, and else it offers a choice.
pub(super) fn plus(scanner: &Scanner) -> Token<'static> {
    const STARTS_NO_OPERAND: [char; 7] = ['>', '⟩', ']', ')', '.', '+', '*'];

    if scanner.ahead().starts_with(STARTS_NO_OPERAND) {
        Token::Symbol("postfix +")
    } else {
        Token::Symbol("+")
    }
}
