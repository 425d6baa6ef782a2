//! A formula that is printed and read back is the same formula.

use std::sync::Arc;

use fastrand::Rng;

use super::layout::layout;
use super::tests::{satisfying, states};
use super::tree::{Role, Tree};
use super::{Formula, Language, Module, Syntax};
use crate::base::Source;
use crate::testing;

fn parse(text: &str) -> Arc<Module> {
    Module::parse(Source::new("f", text), Language::Hml, &[], &mut Vec::new()).unwrap()
}

/// What each statement says, wherever it stands.
fn meaning(module: &Module) -> Vec<(Role, Tree)> {
    let statements = module.statements.iter();
    statements
        .map(|statement| (statement.role.clone(), statement.body.clone()))
        .collect()
}

fn bodies(formula: &Formula) -> Vec<&Tree> {
    let statements = formula.module.statements.iter();
    statements.map(|statement| &statement.body).collect()
}

fn comments(text: &str) -> Vec<&str> {
    let split_lines = text.lines().filter_map(|line| line.split_once('#'));
    split_lines.map(|(_, comment)| comment).collect()
}

/// `text`, with blank lines or a numbered comment after some of its words.
fn scatter_comments(rng: &mut Rng, text: &str) -> String {
    let mut scattered = String::new();
    for (index, word) in text.split(' ').enumerate() {
        let comment = format!(" # c{};\n", index + 1);
        scattered += word;
        scattered += testing::pick(rng, &[" ", " ", " ", "\n\n\n", &comment]);
    }
    scattered
}

#[test]
fn printing_and_parsing_gives_the_formula_back() {
    let unusual = [
        r#"<"say \"hi\"", 'a, "Act", "mu">"P" and not "or""#,
        "forall n: Nat. val(n < 2 * (1 + 1) && !(n == 1)) => <exists m: Nat. a(n, m)|b>(nu X(k: Nat = n). [-]X(k mod 2))",
        "ctl A[p and q U EX r] or AG EF <a>tt",
        "ltl (G F p => {a} U X q) <=> p W (q R r)",
        "<(a.b)+ + (-a)*.{-b},c>tt",
    ];
    let mut texts: Vec<String> = unusual.map(String::from).into();
    testing::for_seeds(300, |rng| texts.push(testing::property(rng)));

    for text in texts {
        let formula = Formula::parse(&text).unwrap();
        for syntax in [Syntax::Hml, Syntax::Unicode] {
            let again = Formula::parse(&formula.to_syntax(syntax).unwrap()).unwrap();
            assert_eq!(bodies(&formula), bodies(&again), "{text}");
        }
    }
}

#[test]
fn writing_out_as_mcf_keeps_the_meaning() {
    testing::for_seeds(400, |rng| {
        let lts = testing::lts(rng, 6);
        // mCRL2 has no propositions, so a macro takes the place of `p`.
        let text = testing::property(rng).replace('p', "Pos([b]ff)");
        let expected = states(&text, &lts);

        let formula = Formula::parse(&text).unwrap();
        let mcf = formula.to_syntax(Syntax::Mcf).unwrap();
        let again = Formula::parse_mcf(&mcf).unwrap();
        assert_eq!(
            satisfying(&again, &lts, "").unwrap(),
            expected,
            "{text} as {mcf}"
        );

        let hml = again.to_string();
        assert_eq!(states(&hml, &lts), expected, "{mcf} as {hml}");
    });
}

#[test]
fn layout_is_idempotent_and_keeps_meaning_and_comments() {
    testing::for_seeds(200, |rng| {
        let property = testing::property(rng);
        let text = scatter_comments(rng, &property);

        let once = layout(&parse(&text), Syntax::Hml);
        assert_eq!(layout(&parse(&once), Syntax::Hml), once);
        assert_eq!(meaning(&parse(&once)), meaning(&parse(&text)));
        assert_eq!(comments(&once), comments(&text));
    });
}
