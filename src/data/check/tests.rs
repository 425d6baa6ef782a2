use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Scope, declare, settable_constants};
use crate::base::{Diagnostic, Result, Source};
use crate::data::syntax::{expression, sections};
use crate::data::typed::{Role, Sort, Term, TermKind, Theory};
use crate::data::untyped::Value;

const DECLARATIONS: &str = "
    sort D = struct d1 | d2;
         Tree = struct leaf?is_leaf | node(left: Tree, right: Tree);
         A = struct pair(key: Nat); B = struct pair(key: Bool) | wrap(Nat); C = struct wrap(Nat);
    map p: Pos; n: Nat; i: Int; r: Real; b: Bool; c: C;
        l: List(Nat); s: Set(Nat); fs: FSet(Nat); g: Bag(D); fg: FBag(D);
        table: Nat -> Int; add: Nat -> Nat -> Nat;
        f: Int -> Int; f: Nat -> Nat; f: Bool -> D; f: Nat # Nat -> Bool;
        size: Set(D) -> Nat; size: Bag(D) -> Int;
        first: List(Nat) -> Nat; first: List(D) -> Nat;
        twice: (Nat -> Nat) -> Nat; on_lists: (List(D) -> D) -> Nat;";

fn extended(
    theory: Theory,
    text: &str,
    settings: &[(&str, Value)],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Theory> {
    let source = Arc::new(Source::new("m.mcrl2", text));
    let declarations = sections(&source)?.declarations;
    let settings = settings.iter().cloned();
    let settings: BTreeMap<String, Value> = settings.map(|(name, to)| (name.into(), to)).collect();
    declare(theory, &source, &declarations, &settings, warnings)
}

fn declared(text: &str) -> Result<Theory> {
    extended(Theory::default(), text, &[], &mut Vec::new())
}

/// The term for `text`, as the sort that is written `wanted`, if there is one.
fn term(theory: &Theory, text: &str, wanted: Option<&str>) -> Result<Term> {
    let source = Source::new("e", text);
    let written = expression(&source, source.whole())?;
    let mut scope = Scope::new(theory, &source);
    let Some(wanted) = wanted else {
        return scope.infer(&written);
    };

    let wanted = Source::new("sort", wanted);
    let wanted = scope.sort(&crate::data::syntax::sort(&wanted, wanted.whole())?)?;
    scope.check(&written, &wanted)
}

#[test]
fn each_expression_has_its_narrowest_sort() {
    let theory = declared(DECLARATIONS).unwrap();
    #[rustfmt::skip]
    let table: &[(&str, &[&str])] = &[
        ("Pos", &["1", "p + n", "n + p", "p * p", "succ(n)", "max(i, 1)", "exp(p, n)", "Int2Pos(n)"]),
        ("Nat", &["0", "n + n", "p * n", "abs(i)", "i mod 3", "p div 2", "max(0, i)", "pred(p)"]),
        ("Nat", &["min(p, n)", "sqrt(p)", "#l", "#fs", "#fg", "l . 0", "count(d1, g)", "pick(fs)"]),
        ("Int", &["n - 1", "-p", "i div 2", "pred(n)", "succ(i)", "floor(r)", "if(b, 1, i)"]),
        ("Real", &["4 / 2", "r + 1", "max(r, 1)", "abs(r)", "exp(2, i)"]),
        ("Bool", &["[] == []", "{} == g", "0 in !{1}", "d1 < d2", "is_leaf(left(leaf))", "f(1, 2)"]),
        ("Bool", &["key(pair(b))", "c == wrap(1)", "forall n: Bool . n", "n whr n = b, b = n end"]),
        ("List(Int)", &["[1, 0, -1]", "i |> []", "[p] ++ [i]", "tail([i])", "if(b, [], [i])"]),
        ("FSet(Nat)", &["{1, 0}", "fs + {1}", "fs - s", "s * fs"]),
        ("Set(Nat)", &["fs + s", "!fs", "{x: Nat | x > 1} + {}", "if(b, {1}, s)"]),
        ("Bag(D)", &["g + {d1: 2}", "{x: D | 1}", "Set2Bag({x: D | true})"]),
        ("Nat -> Int", &["table[1 -> 2]", "(lambda x: Nat . 0)[1 -> -1]"]),
        ("Nat", &["add(1)(2)", "f(1)", "size({})", "twice(succ)", "twice(f)", "on_lists(head)"]),
        ("Int", &["f(i)", "size({:})"]),
        ("Pos", &["head([]) + 1"]),
    ];

    for (sort, texts) in table {
        for text in *texts {
            let found = term(&theory, text, None).unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(theory.sort_text(&found.sort), *sort, "{text}");
        }
    }
}

#[test]
fn the_wanted_sort_reaches_into_an_expression() {
    let theory = declared(DECLARATIONS).unwrap();
    for (text, wanted) in [
        ("[[], [{1}]]", "List(List(Set(Real)))"),
        ("if(b, {}, {d1: 1})", "Bag(D)"),
        ("lambda x: D . {}", "D -> Set(Tree)"),
        ("(lambda x: D . [])[d1 -> [1]]", "D -> List(Int)"),
        ("x whr x = [] end", "List(D)"),
        ("s * fs", "FSet(Int)"),
        ("wrap(1)", "B"),
        ("l", "List(Int)"),
    ] {
        term(&theory, text, Some(wanted)).unwrap_or_else(|error| panic!("{error}"));
    }

    let complement = term(&theory, "!{1}", Some("Set(Int)")).unwrap();
    assert_eq!(theory.sort_text(&complement.sort), "Set(Int)");
    let empty = term(&theory, "{}", Some("Bag(D)")).unwrap();
    assert!(matches!(empty.kind, TermKind::Bag(_)));
}

#[test]
fn a_stated_result_comes_before_narrow_arguments() {
    let theory = declared(DECLARATIONS).unwrap();
    let stated = term(&theory, "f(0)", Some("Int")).unwrap();
    assert_eq!(stated.sort, Sort::INT);

    let operand = term(&theory, "f(0) + i", Some("Int")).unwrap();
    assert_eq!(operand.children()[0].sort, Sort::NAT);
}

#[test]
fn deep_overloads_take_no_time() {
    let theory = declared(DECLARATIONS).unwrap();
    let text = format!("{}1{}", "f(if(b, 0, ".repeat(400), "))".repeat(400));
    assert_eq!(term(&theory, &text, None).unwrap().sort, Sort::NAT);
    assert!(term(&theory, &text, Some("Pos")).is_err());
}

#[test]
fn structs_that_say_the_same_are_one_sort() {
    let theory = declared(
        "sort A = struct a(Id) | b; B = struct a(Nat) | b; Id = Nat;
              Other = struct a(field: Nat) | b;
              Forest = List(struct tree(children: Forest));
              Again = struct tree(children: Forest);
         map f: (struct a(Nat) | b) -> struct yes | no;",
    )
    .unwrap();

    assert_eq!(theory.sort_names["A"], theory.sort_names["B"]);
    assert_ne!(theory.sort_names["A"], theory.sort_names["Other"]);
    term(&theory, "[tree([])]", Some("List(Again)")).unwrap();
    term(&theory, "f(b) == yes", None).unwrap();
}

#[test]
fn a_projection_serves_each_constructor_that_has_it() {
    let theory = declared("sort S = struct a(x: Nat) | b(Bool, x: Nat);").unwrap();
    let [id] = theory.functions_named("x") else {
        panic!("there is one projection");
    };
    let Role::Projection(fields) = &theory.functions[id.index()].role else {
        panic!("it is a projection");
    };
    let positions: Vec<usize> = fields.iter().map(|&(_, position)| position).collect();
    assert_eq!(positions, [0, 1]);
}

#[test]
fn what_is_plain_is_accepted_without_a_word() {
    for text in [
        "sort D; D; cons d, d: D; map f, f: D -> D; act a, a: D;",
        "sort A = struct none | a; B = struct none | b; map x: A; eqn x = none;",
        "sort S = struct s(x: Nat); map f: S # Nat -> Nat; var v: S; x: Nat; eqn f(v, x) = x(v) + x;",
        "map count: List(Nat) -> Nat; max: Nat; eqn max = max(count([1]), count(1, {1: 2}));",
        "sort D; cons a, b: D; var x: D; eqn a == b = false; x < a = false;",
        "map add: Nat -> Nat -> Nat; var m, n: Nat; eqn add(m)(n) = m + n;",
        "map at: (Nat -> Nat) -> Nat; var f: Nat -> Nat; eqn at(f) = f(0);",
    ] {
        let mut warnings = Vec::new();
        extended(Theory::default(), text, &[], &mut warnings).unwrap_or_else(|e| panic!("{e}"));
        assert_eq!(warnings, [], "{text}");
    }
}

#[test]
fn an_equation_has_only_the_variables_of_its_left_side() {
    let text = "map f: Nat -> Bool; var m, n: Nat; eqn f(n) = exists m: Nat . m < n;";
    let equation = &declared(text).unwrap().equations[0];
    assert_eq!(equation.variables.len(), 1);
    assert_eq!(equation.variables[0].name, "n");
}

#[test]
fn a_later_text_may_use_and_repeat_an_earlier_one() {
    let model = declared("sort T = struct nil | more(T);").unwrap();
    let text = "sort T = struct nil | more(T); map one: T; eqn one = more(nil);";
    let theory = extended(model, text, &[], &mut Vec::new()).unwrap();
    assert_eq!(theory.sorts.len(), 1);
    assert_eq!(theory.sources.len(), 2);
}

#[test]
fn a_setting_replaces_a_constant() {
    let text = "map N: Pos; M: Nat; L: List(Nat); eqn N = 2; N > 1 -> M = 1; L = [];";
    let settings = [("N", Value::Int(8)), ("other", Value::Int(1))];
    let theory = extended(Theory::default(), text, &settings, &mut Vec::new()).unwrap();
    assert_eq!(settable_constants(&theory), theory.functions_named("N"));
    assert!(matches!(&theory.equations[0].right.kind, TermKind::Number(n) if *n == 8.into()));

    let zero = [("N", Value::Int(0))];
    let error = extended(Theory::default(), text, &zero, &mut Vec::new()).unwrap_err();
    insta::assert_snapshot!(error);
}

#[test]
fn sorts_cannot_grow_without_bound() {
    let links = (0..5000).map(|link| format!("S{link} = S{0} -> S{0};", link + 1));
    let text = format!("sort {} S5000 = Nat;", links.collect::<String>());
    let error = declared(&text).unwrap_err();
    assert!(error.diagnostic().message().contains("written out"));

    let lists = format!("{}{}", "[".repeat(1000), "]".repeat(1000));
    assert!(term(&Theory::default(), &lists, None).is_err());
}

#[test]
fn faults_of_expressions() {
    let theory = declared(DECLARATIONS).unwrap();
    let mut messages = Vec::new();
    for (text, wanted) in [
        ("if(b, n, n - 1)", "Nat"),
        ("[1, 0]", "List(Pos)"),
        ("n / 2", "Nat"),
        ("n mod n", "Nat"),
        ("table", "Int"),
        ("s", "Set(Int)"),
        ("#s", "Nat"),
        ("l + l", "List(Nat)"),
        ("n == d1", "Bool"),
        ("if(b, 1, d1)", "Nat"),
        ("[1, d1]", "List(Nat)"),
        ("tabel(1)", "Int"),
        ("haed(l)", "Nat"),
        ("table(1, 2)", "Int"),
        ("f(d1)", "Int"),
        ("l(0)", "Nat"),
        ("table[d1 -> 1]", "Nat -> Int"),
        ("first([])", "Nat"),
        ("wrap(1) == wrap(2)", "Bool"),
        ("(forall x: D . b) && x == d1", "Bool"),
        ("exists x: Boolean . x", "Bool"),
    ] {
        messages.push(term(&theory, text, Some(wanted)).unwrap_err().to_string());
    }
    insta::assert_snapshot!(messages.join("\n\n"));
}

#[test]
fn faults_of_declarations() {
    let mut messages = Vec::new();
    for text in [
        "sort A = List(B); B = A;",
        "sort A = Nat; A = Bool;",
        "sort T = struct node(Bool -> T);",
        "sort S = struct s(x: Nat, x: Nat);",
        "sort S = struct a | b; map a: S;",
        "cons infinity: Nat;",
        "map N: Nat; N: Pos;",
        "map f: Nat -> Nat; eqn f(amount) = 1;",
        "map f: Nat -> Nat; var m, n: Nat; eqn f(n) = m;",
        "map f: Nat -> Nat; var n: Nat; eqn f(n) = n - 1;",
        "eqn 1 = 2;",
    ] {
        messages.push(declared(text).unwrap_err().to_string());
    }

    let mut warnings = Vec::new();
    let text = "sort D = struct d | e; map f: List(Nat) -> D;\nvar d: D; g: D -> D; p: Pos;\n\
                eqn g(d) = d; f([p]) = e;";
    let theory = extended(Theory::default(), text, &[], &mut warnings).unwrap();
    assert!(theory.equations.is_empty());
    messages.extend(warnings.iter().map(Diagnostic::to_string));
    insta::assert_snapshot!(messages.join("\n\n"));
}
