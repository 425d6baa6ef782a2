//! Small operations on text that messages, readers and printers share.

/// Suggests the candidate nearest to `name`, if one is near enough to be what was meant.
pub(crate) fn did_you_mean<S: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = S>,
) -> Option<String> {
    let (wanted, reach) = (name.to_lowercase(), name.len().div_ceil(3).min(4));
    let distance = |candidate: &str| match candidate.strip_prefix(name) {
        Some(rest) if rest.starts_with(['(', ' ', '|']) => 0,
        _ if candidate.len().abs_diff(name.len()) > reach || name.len() > 200 => usize::MAX,
        _ => strsim::osa_distance(&wanted, &candidate.to_lowercase()),
    };
    let scored = candidates
        .into_iter()
        .map(|candidate| (distance(candidate.as_ref()), candidate));
    let (_, nearest) = scored
        .filter(|(d, _)| *d <= reach && *d < name.len())
        .min_by_key(|(d, _)| *d)?;
    Some(format!("did you mean `{}`?", nearest.as_ref()))
}

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: usize) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// `1 state`, `2 states`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{} {stem}ies", grouped(number)),
        _ => format!(
            "{} {noun}{}",
            grouped(number),
            if noun.ends_with('s') { "es" } else { "s" }
        ),
    }
}

/// The pieces of `text` between the separators that lie outside brackets.
pub(crate) fn split_outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0usize;
    let is_cut = move |c: char| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == separator && depth == 0
    };
    text.split(is_cut).map(str::trim)
}

/// `text` as the content of an element or an attribute. XML cannot hold control characters at all.
pub(crate) fn escape_xml(text: &str) -> String {
    let text = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;");
    text.replace(
        |c: char| c < ' ' && !"\n\t".contains(c) || "\u{fffe}\u{ffff}".contains(c),
        "\u{fffd}",
    )
}
