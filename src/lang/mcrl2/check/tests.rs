use std::collections::BTreeMap;
use std::sync::Arc;

use super::specification;
use crate::base::{Diagnostic, Result, Source};
use crate::data::typed::TermKind;
use crate::lang::mcrl2::parse;
use crate::lang::mcrl2::specification::{Kind, Process, Specification};

fn checked(text: &str, warnings: &mut Vec<Diagnostic>) -> Result<Specification> {
    let source = Arc::new(Source::new("m.mcrl2", text));
    let text = parse::specification(&source)?;
    specification(&source, &text, None, &BTreeMap::new(), warnings)
}

fn warnings(text: &str) -> Vec<String> {
    let mut warnings = Vec::new();
    checked(text, &mut warnings).unwrap_or_else(|error| panic!("{error}"));
    warnings.iter().map(Diagnostic::to_string).collect()
}

/// The callee of the call that `process` ends in, and the slots of the arguments that are
/// variables.
fn last_call(process: &Process) -> (usize, Vec<Option<usize>>) {
    match &process.kind {
        Kind::Sum(_, body) => last_call(body),
        Kind::Sequence(parts) => last_call(parts.last().unwrap()),
        Kind::Call(callee, arguments) => {
            let slots = arguments.iter().map(|argument| match argument.kind {
                TermKind::Variable(slot) => Some(slot.index()),
                _ => None,
            });
            (callee.index(), slots.collect())
        }
        _ => panic!("it ends in a call"),
    }
}

fn last_calls(text: &str) -> Vec<(usize, Vec<Option<usize>>)> {
    let definitions = checked(text, &mut Vec::new()).unwrap().definitions;
    definitions.iter().map(|own| last_call(&own.body)).collect()
}

#[test]
fn an_omitted_parameter_takes_the_innermost_variable_of_its_name_and_sort() {
    let calls = last_calls(
        "act a;
         proc P(x: Bool, n: Nat) = sum x: Bool . a . P();
              Q(n: Nat) = sum n: Pos . a . P(x = true);
         init Q(n = 0);",
    );
    assert_eq!(calls[0], (0, vec![Some(2), Some(1)]));
    assert_eq!(calls[1], (0, vec![None, Some(0)]));
    assert_eq!(calls[2], (1, vec![None]));
}

#[test]
fn processes_overload_by_arity_and_sort() {
    let calls = last_calls(
        "act a;
         proc P = a . P(true); P(x: Bool) = a . P(0); P(n: Nat) = a . P(n - 1); P(i: Int) = a . P;
         init P(i = 1);",
    );
    let callees: Vec<usize> = calls.iter().map(|(callee, _)| *callee).collect();
    assert_eq!(callees, [1, 2, 3, 0, 3]);
}

#[test]
fn a_struct_may_be_written_for_any_variable() {
    let text = "map b: Bool; eqn b = forall x: struct u | v . x == x;
                act a: Bool;
                proc P(x: struct on | off) = sum y: struct on | off . a(x == y) . P(y);
                init a(exists z: struct one . z == one) . P(on);";
    assert_eq!(
        checked(text, &mut Vec::new()).unwrap().theory.sorts.len(),
        3
    );
}

#[test]
fn a_start_takes_the_place_of_init() {
    let source = Arc::new(Source::new("m.mcrl2", "act a: Nat; proc P(n: Nat) = a(n);"));
    let text = parse::specification(&source).unwrap();
    let named = Arc::new(Source::new("PROCESS", "P(3)"));
    let process = parse::process(&named).unwrap();

    let start = Some((&named, &process));
    let checked = specification(&source, &text, start, &BTreeMap::new(), &mut Vec::new()).unwrap();
    assert_eq!(checked.definition(checked.start()).source.name, "PROCESS");
}

#[test]
fn sound_specifications_get_no_warning() {
    for text in [
        "act s, r, c; proc S = s . T; T = S; init allow({c}, comm({s|r -> c, r|s -> c}, S || r));",
        "act s, r, c; init allow({}, hide({c}, comm({s|r -> c}, s || r)));",
        "act s, r, c; init allow({s}, block({c}, comm({s|r -> c}, s || r)));",
        "act s, r, c, d; init allow({d}, rename({c -> d}, comm({s|r -> c}, s || r)));",
        "act a, b, c, d, e; init allow({e}, comm({c|d -> e}, comm({a|b -> c}, a || b) || d));",
        "act a, b; init allow({a}, rename({a -> b, b -> a}, b));",
        "act a, b; proc Unused = allow({b}, a); init a | tau | (a | b);",
        "act a, b; proc P = b . allow({b}, P); init P;",
        "act s: Nat; s: Bool; r, c: Nat; init comm({s|r -> c}, s(1) || r(1));",
        "glob n: Nat; act a; proc P(n: Nat) = a(); P(n: Nat) = a(); init P();",
    ] {
        assert_eq!(warnings(text), [""; 0]);
    }
}

#[test]
fn one_cause_gets_one_warning() {
    let mut messages = Vec::new();
    for text in [
        "act s, r, c; init allow({c, r}, comm({s|r -> c}, s));",
        "act s, r, c; init allow({c}, allow({s}, comm({s|r -> c}, s || r)));",
        "act s, r, c, d; init allow({s}, rename({c -> d}, comm({s|r -> c}, s || r)));",
        "act a, b; init allow({a, a|b}, hide({a}, a . b));",
        "act a, b, c, d, e, f, g, h; init allow({a, b, c, d, e, f, g, h}, a);",
    ] {
        let warnings = warnings(text);
        assert_eq!(warnings.len(), 1, "{text}");
        messages.extend(warnings);
    }
    insta::assert_snapshot!(messages.join("\n\n"));
}

#[test]
fn there_are_at_most_five_warnings() {
    let text = "act a, b, c, d, e, f, g;
                init allow({a}, tau) || allow({b}, tau) || allow({c}, tau) || allow({d}, tau)
                  || allow({e}, tau) || allow({f}, tau) || allow({g}, tau);";
    assert_eq!(warnings(text).len(), 5);
}

#[test]
fn faults() {
    let mut messages = Vec::new();
    for text in [
        "act a; proc Main = a;",
        "act coin; proc Machine = coin . Machin; init Machine;",
        "act a; proc P(n: Nat) = a . P(n - 1); init P(1);",
        "act a: Pos; init a(0);",
        "act a: Nat # Bool; init a(1);",
        "act a: Nat; a: Int; init a(1);",
        "act a: Bool; init sum x: Bool . a(x) + a(x);",
        "act a; proc P(open: Bool) = a . P(opened = true); init P(true);",
        "act a; proc P(x, y: Bool) = a; init P(x = true);",
        "act a; proc P(x: Bool) = a; init P(x = true, x = false);",
        "act a; proc P = a; P = a . a; init P;",
        "act a; proc a = tau; init a;",
        "act a; proc P = a; init a | P;",
        "act sync; init allow({synced}, sync);",
        "act a, b, c, d; init comm({a|b -> c, a|d -> c}, a);",
        "act a, b, c, d, e; init comm({a|b -> c, c|d -> e}, a);",
        "act a, c: Nat; b: Int; init comm({a|b -> c}, delta);",
        "act a, b: Nat; c; init comm({a|b -> c}, delta);",
        "act a, b, c; init rename({a -> b, a -> c}, a);",
        "act a; b: Nat; init rename({a -> b}, a);",
    ] {
        let error = checked(text, &mut Vec::new()).err().expect(text);
        messages.push(error.to_string());
    }
    insta::assert_snapshot!(messages.join("\n\n"));
}
