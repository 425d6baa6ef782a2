//! Lists of values and expressions, as text.

use std::fmt;

/// `items`, with a comma and a blank between them.
pub(crate) fn listed<T: fmt::Display>(items: &[T]) -> String {
    let texts: Vec<String> = items.iter().map(T::to_string).collect();
    texts.join(", ")
}
