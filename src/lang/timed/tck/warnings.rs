//! Warnings about attributes that are passed over.
//!
//! The format allows any attribute, but a mistyped guard that is dropped in silence gives a wrong
//! verdict.

use super::declaration::{Attribute, Declaration};
use crate::base::{Diagnostic, did_you_mean};

const LOCATION_KEYS: &[&str] = &["initial", "invariant", "labels", "urgent", "committed"];
const EDGE_KEYS: &[&str] = &["provided", "do"];
/// The attributes of a location that are set by being there.
const FLAGS: &[&str] = &["initial", "urgent", "committed"];
/// No meaning is expected of these.
const HARMLESS_KEYS: &[&str] = &["", "layout"];
/// How many unknown keys are reported for one file.
const MOST_REPORTED: usize = 5;

/// Warns of each flag that is given a value, since `urgent: false` is urgent.
pub(super) fn valued_flags(declaration: &Declaration, warnings: &mut Vec<Diagnostic>) {
    if declaration.keyword() != "location" {
        return;
    }

    let source = declaration.source;
    for &Attribute { key, value } in &declaration.attributes {
        if !FLAGS.contains(&key) || value.is_empty() || value == "true" {
            continue;
        }
        let message =
            format!("`{key}` takes no value: the location is {key}, and `{value}` is passed over");
        let help = "attributes are joined by a colon, as in `{initial: : urgent:}`";
        warnings.push(source.warning(source.span_of(value), message).help(help));
    }
}

/// Warns of the unknown keys of a location or an edge, but for those already `reported`.
pub(super) fn unknown_keys<'s>(
    declaration: &Declaration<'s>,
    reported: &mut Vec<&'s str>,
    warnings: &mut Vec<Diagnostic>,
) {
    let known = match declaration.keyword() {
        "location" => LOCATION_KEYS,
        "edge" => EDGE_KEYS,
        _ => return,
    };

    let source = declaration.source;
    for &Attribute { key, .. } in &declaration.attributes {
        let is_expected = known.contains(&key) || HARMLESS_KEYS.contains(&key);
        if is_expected || reported.contains(&key) || reported.len() >= MOST_REPORTED {
            continue;
        }
        reported.push(key);

        let message = format!("the attribute `{key}` has no meaning here, and is passed over");
        let help = did_you_mean(key, known)
            .unwrap_or_else(|| format!("the attributes here are {}", known.join(", ")));
        warnings.push(source.warning(source.span_of(key), message).help(help));
    }
}
