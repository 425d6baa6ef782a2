//! The declarations that a proof on the typed route rests on, as the parser understood them.

use crate::base::Source;
use crate::base::scanner::is_name_char;
use crate::data::syntax::{self, ActionDeclaration, Declaration, Equation, SortForm};

/// Each declaration of `source` on a line, without its last `;`. There are none if it does not
/// parse, and then no proof can use them.
pub(super) fn typed_declarations(source: &Source) -> Vec<String> {
    let Ok(syntax::Sections { declarations, .. }) = syntax::sections(source) else {
        return Vec::new();
    };

    let mut lines = Vec::new();
    for sort in &declarations.sorts {
        lines.push(match &sort.definition {
            Some(definition) => format!("sort {} = {definition}", sort.name.text),
            None => format!("sort {}", sort.name.text),
        });
    }
    for (keyword, functions) in [
        ("cons", &declarations.constructors),
        ("map", &declarations.maps),
        ("glob", &declarations.globals),
    ] {
        for Declaration { name, sort } in functions {
            lines.push(format!("{keyword} {}: {sort}", name.text));
        }
    }
    for section in &declarations.equations {
        for equation in &section.equations {
            lines.push(equation_line(equation, &section.variables));
        }
    }
    lines.extend(declarations.actions.iter().map(action_line));
    lines
}

/// An equation after those of its section's `variables` that it names, so that it stands alone.
fn equation_line(equation: &Equation, variables: &[Declaration]) -> String {
    let mut text = format!("{} = {}", equation.left, equation.right);
    if let Some(condition) = &equation.condition {
        text = format!("{condition} -> {text}");
    }

    let words: Vec<&str> = text.split(|next| !is_name_char(next)).collect();
    let mut named = String::new();
    for Declaration { name, sort } in variables {
        if words.contains(&name.text.as_str()) {
            named += &format!(" {}: {sort};", name.text);
        }
    }
    if named.is_empty() {
        return format!("eqn {text}");
    }
    format!("var{named} eqn {text}")
}

fn action_line(action: &ActionDeclaration) -> String {
    let mut factors = Vec::new();
    for sort in &action.sorts {
        factors.push(match sort.kind() {
            SortForm::Function(..) | SortForm::Struct(_) => format!("({sort})"),
            _ => sort.to_string(),
        });
    }
    if factors.is_empty() {
        return format!("act {}", action.name.text);
    }
    format!("act {}: {}", action.name.text, factors.join(" # "))
}
