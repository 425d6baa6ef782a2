//! The entry point of `fuzz/`. It exists only in builds by `cargo fuzz`.

use std::collections::BTreeMap;

use crate::base::limits::Budget;
use crate::base::{ErrorKind, Files, Result, Source, decode};
use crate::command::{Query, Session};
use crate::formula::{Formula, Language, Module, Syntax, layout::layout};
use crate::suite::{regression, workbench::Workbench};

const MODEL: &str = "P = a.('b(1).P + tau.0); Q = {p} a.Q;";

/// Gives `bytes` to the reader of files with this extension. Any outcome but a panic or a bug is right.
pub fn read(extension: &str, bytes: &[u8]) {
    let (name, text) = (format!("f.{extension}"), decode(bytes).into_owned());
    let mut files = BTreeMap::from(
        [
            ("m.ccs", MODEL),
            (
                "f.munu",
                "check m.ccs -e tt\ncompare m.ccs:P m.ccs\ncharacterize m.ccs:P",
            ),
        ]
        .map(|(name, text)| (name.to_owned(), text.to_owned())),
    );
    files.insert(name.clone(), text.clone());
    let session = Session::new(
        Files::Memory(files),
        Budget {
            max_states: Some(300),
            ..Budget::default()
        },
    );
    let sound = |outcome: Result<()>| {
        assert!(
            outcome.err().is_none_or(|error| !error.to_string().is_empty() && error.kind() != ErrorKind::Bug)
        )
    };
    let run = |line: &str| {
        sound(
            Query::parse(&Vec::from_iter(line.split(' ').map(String::from)))
                .and_then(|query| query.run(&session))
                .map(drop),
        )
    };
    match extension {
        "hml" | "mcf" => {
            run(&format!("check m.ccs:P {name} --explain"));
            let parse = |text: &str| {
                Module::parse(
                    Source::new(&name, text),
                    Language::of_file(&name),
                    &[],
                    &mut Vec::new(),
                )
            };
            if let (Ok(module), "hml") = (parse(&text), extension) {
                let again = parse(&layout(&module, Syntax::Hml)).expect("a layout reads back");
                assert!(
                    module
                        .statements
                        .iter()
                        .map(|s| &s.body)
                        .eq(again.statements.iter().map(|s| &s.body))
                );
            }
            sound(
                Formula::parse(&text)
                    .and_then(|formula| formula.to_syntax(Syntax::Latex))
                    .map(drop),
            );
        }
        "cwb" => Workbench::new(&session, &Default::default())
            .run(Source::new(name, text), &mut |outcome| {
                sound(outcome.map(drop))
            }),
        "munu" | "snapshot" => regression::run_suite("f.munu".as_ref(), false, false, &session)
            .cases
            .iter()
            .for_each(|case| assert!(!case.message.contains("a bug in munu"))),
        "cert" => ["verify f.cert m.ccs:P", "verify f.cert m.ccs:P m.ccs:Q"]
            .into_iter()
            .for_each(run),
        _ => run(&format!("info {name}")),
    }
}
