//! A label as Graphviz shows it: without its escapes, tags and entities.

use super::syntax::Id;

/// The entities that labels of systems use. Any other stays as it is written.
const ENTITIES: [(&str, char); 9] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("tau", 'τ'),
    ("epsilon", 'ε'),
    ("empty", '∅'),
];
const LONGEST_ENTITY: usize = 10;

/// The text of `label`, with `\n` between its lines. `node` is what `\N` stands for.
pub(super) fn shown(label: &Id, node: &str) -> String {
    let text = if label.is_html {
        without_tags(&label.text)
    } else {
        without_escapes(&label.text, node)
    };

    let text = without_entities(&text);
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join("\n")
}

fn without_escapes(written: &str, node: &str) -> String {
    let mut text = String::new();
    let mut characters = written.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        match characters.next() {
            Some('n' | 'l' | 'r') => text.push('\n'),
            Some('N') => text += node,
            Some('\n') | None => {}
            Some(escaped) => text.push(escaped),
        }
    }
    text
}

/// A break or a row starts a line, and a blank parts two cells.
fn without_tags(html: &str) -> String {
    let mut text = String::new();
    let mut rest = html;
    while let Some((before, from_tag)) = rest.split_once('<') {
        let (tag, after) = from_tag.split_once('>').unwrap_or((from_tag, ""));
        text += &before.replace('\n', " ");
        let name = tag.split([' ', '/']).next().unwrap_or_default();
        match name.to_lowercase().as_str() {
            "br" | "tr" => text.push('\n'),
            "td" => text.push(' '),
            _ => {}
        }
        rest = after;
    }
    text + &rest.replace('\n', " ")
}

fn without_entities(written: &str) -> String {
    let mut text = String::new();
    let mut rest = written;
    while let Some((before, after)) = rest.split_once('&') {
        text += before;
        let (character, length) = entity(after).unwrap_or(('&', 0));
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

/// The character that `text`, which follows an `&`, starts by naming, and the length of that name.
fn entity(text: &str) -> Option<(char, usize)> {
    let mut first_bytes = text.bytes().take(LONGEST_ENTITY);
    let name = &text[..first_bytes.position(|byte| byte == b';')?];
    let character = if let Some(digits) = name.strip_prefix("#x") {
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
    } else if let Some(digits) = name.strip_prefix('#') {
        char::from_u32(digits.parse().ok()?)?
    } else {
        ENTITIES.iter().find(|(known, _)| *known == name)?.1
    };
    Some((character, name.len() + 1))
}
