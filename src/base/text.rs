//! Small operations on text that messages, readers and printers share.

/// Typing slips that a suggestion may mend, however long the name.
const MOST_SLIPS: usize = 4;
/// Longer names are not searched for slips, which takes quadratic time.
const LONGEST_MISTYPED: usize = 200;

/// Suggests the candidate nearest to `name`, if one is near enough to be what was meant. Of two
/// that are equally near, it is the first.
pub(crate) fn did_you_mean<S: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = S>,
) -> Option<String> {
    let (_, nearest) = candidates
        .into_iter()
        .filter_map(|candidate| Some((slips(name, candidate.as_ref())?, candidate)))
        .min_by_key(|&(slips, _)| slips)?;
    Some(format!("did you mean `{}`?", nearest.as_ref()))
}

/// How many slips turn `candidate` into `name`, if they are few. Case does not count, and nor does
/// leaving out arguments or the rest of a multi-action.
fn slips(name: &str, candidate: &str) -> Option<usize> {
    let allowed = name.len().div_ceil(3).min(MOST_SLIPS);
    let rest = candidate.strip_prefix(name).unwrap_or_default();

    let slips = if rest.starts_with(['(', ' ', '|']) {
        0
    } else if candidate.len().abs_diff(name.len()) > allowed || name.len() > LONGEST_MISTYPED {
        return None;
    } else {
        strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase())
    };

    // Something of the name must be left.
    (slips <= allowed && slips < name.len()).then_some(slips)
}

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `text`, or if it has more than `most` characters its beginning and `…`.
pub(crate) fn abridged(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        return text.into();
    }
    let beginning: String = text.chars().take(most.saturating_sub(1)).collect();
    beginning.trim_end().to_owned() + "…"
}

/// `1 state`, `2 states`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    if number == 1 {
        return format!("1 {noun}");
    }
    format!("{} {}", grouped(number), plural(noun))
}

fn plural(noun: &str) -> String {
    if let Some(stem) = noun.strip_suffix('y') {
        format!("{stem}ies")
    } else if noun.ends_with('s') {
        format!("{noun}es")
    } else {
        format!("{noun}s")
    }
}

/// The pieces of `text` between the separators that lie outside brackets, trimmed.
pub(crate) fn split_outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0usize;
    let pieces = text.split(move |character: char| {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        character == separator && depth == 0
    });
    pieces.map(str::trim)
}

/// `text` as the content of an element or an attribute.
pub(crate) fn escape_xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\n' | '\t' => escaped.push(character),
            // XML cannot hold control characters at all.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}
