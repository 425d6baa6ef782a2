//! The entry point of `fuzz/`. It exists only in builds by `cargo fuzz`.

use std::collections::BTreeMap;

use crate::base::limits::Budget;
use crate::base::{ErrorKind, Files, Result, Source, decode};
use crate::cli::grammar;
use crate::formula::layout::layout;
use crate::formula::{Formula, Language, Module, Syntax};
use crate::lang::ModelOptions;
use crate::print::answer;
use crate::print::layout::Palette;
use crate::query::ask::Session;
use crate::suite::regression::{self, Rules};
use crate::suite::workbench::Workbench;

const MODEL: &str = "P = a.('b(1).P + tau.0); Q = {p} a.Q;";
const SUITE: &str = "check m.ccs -e tt\ncompare m.ccs:P m.ccs\ncharacterize m.ccs:P";

/// Gives `bytes` to the reader of files with this extension. Any outcome but a panic or a bug is right.
pub fn read(extension: &str, bytes: &[u8]) {
    let source = Source::new(format!("f.{extension}"), decode(bytes));
    let session = session_with(&source);

    match extension {
        "hml" | "mcf" => formulas(&source, &session),
        "cwb" => Workbench::new(&session, &ModelOptions::default()).run(source, &mut assert_no_bug),
        "munu" | "snapshot" => suite(&session),
        "cert" => {
            run("verify f.cert m.ccs:P", &session);
            run("verify f.cert m.ccs:P m.ccs:Q", &session);
        }
        _ => run(&format!("info {}", source.name), &session),
    }
}

fn session_with(source: &Source) -> Session {
    let mut files = BTreeMap::new();
    files.insert("m.ccs".into(), MODEL.into());
    files.insert("f.munu".into(), SUITE.into());
    files.insert(source.name.clone(), source.text.clone());
    Session::new(
        Files::Memory(files),
        Budget {
            max_states: Some(300),
            ..Budget::default()
        },
    )
}

fn assert_no_bug<T>(outcome: Result<T>) {
    if let Err(error) = outcome {
        assert!(
            error.kind() != ErrorKind::Bug && !error.to_string().is_empty(),
            "{error}"
        );
    }
}

fn run(line: &str, session: &Session) {
    let words: Vec<String> = line.split(' ').map(String::from).collect();
    let request = grammar::request(&words).expect("the line is munu's own");

    let outcome = request.query.ask(session);
    if let Ok(found) = &outcome {
        answer::text(found, Palette::Plain);
        for error in found.errors() {
            assert_no_bug::<()>(Err(error.clone()));
        }
    }
    assert_no_bug(outcome);
}

fn formulas(source: &Source, session: &Session) {
    run(&format!("check m.ccs:P {} --explain", source.name), session);
    assert_no_bug(
        Formula::parse(&source.text).and_then(|formula| formula.to_syntax(Syntax::Latex)),
    );

    if Language::of_file(&source.name) == Language::Hml
        && let Ok(module) = Module::parse(source.clone(), Language::Hml, &[], &mut Vec::new())
    {
        let laid_out = Source::new(&source.name, layout(&module, Syntax::Hml));
        let again = Module::parse(laid_out, Language::Hml, &[], &mut Vec::new())
            .expect("a layout reads back");
        let bodies = module.statements.iter().map(|statement| &statement.body);
        assert!(bodies.eq(again.statements.iter().map(|statement| &statement.body)));
    }
}

fn suite(session: &Session) {
    let rules = Rules {
        parse: grammar::request,
        update: false,
        strict: false,
    };
    for result in regression::run_all(&["f.munu".into()], rules, session) {
        for case in result.cases {
            assert!(!case.message.contains("a bug in munu"), "{}", case.message);
        }
    }
}
