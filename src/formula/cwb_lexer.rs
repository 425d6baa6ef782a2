//! The tokens of the Concurrency Workbench's formulas.

use super::tree::{Actions, Kind, Mode, Selection, Tree};
use crate::base::scanner::{Scanner, Spellings, Token, is_name_char, lexemes, syntax_error};
use crate::base::{Result, Source, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/formula/cwb.rs"
);

/// What a script has defined where a formula stands. Sets and `prop`s have separate name spaces.
pub(crate) trait Definitions {
    /// The members of the set with this name.
    fn set(&self, name: &str) -> Option<Vec<String>>;

    fn is_prop(&self, name: &str) -> bool;

    /// Whether the parameter of `prop` at this position stands for actions.
    fn takes_actions(&self, prop: &str, position: usize) -> bool;
}

/// What the names in one formula stand for.
pub(crate) struct Names<'a> {
    source: &'a Source,
    definitions: &'a dyn Definitions,
    /// Those of the `prop` whose body it is. They hide the sets of the same names.
    parameters: &'a [String],
    /// The variables of its fixpoints.
    variables: Vec<&'a str>,
}

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("&", "&"), ("|", "|"), ("~", "~"), ("<<", "<<"), (">>", ">>"), ("[[", "[["), ("]]", "]]"), ("<", "<"),
    (">", ">"), ("[", "["), ("]", "]"), ("(", "("), (")", ")"), ("{", "{"), ("}", "}"), (",", ","), (".", "."), ("-", "-"),
];

pub(crate) fn parse<'s>(
    source: &'s Source,
    span: Span,
    parameters: &[String],
    definitions: &dyn Definitions,
) -> Result<Tree> {
    let names = Names {
        source,
        definitions,
        parameters,
        variables: fixpoint_variables(source, span),
    };
    let mut is_strong = false;
    let next = |scanner: &mut Scanner<'s>| {
        let token = token(scanner)?;
        match token {
            Token::Symbol(bracket @ ("<" | "[" | ">" | "]")) => {
                is_strong = matches!(bracket, "<" | "[")
            }
            Token::Action(word @ "eps") if is_strong => {
                let error = source.error_in(word, "`eps` belongs in a weak modality");
                return Err(error.help("write `<<eps>>` or `[[eps]]`; one silent step is `tau`"));
            }
            _ => {}
        }
        Ok(token)
    };
    let parsed = grammar::FormulaParser::new().parse(
        source,
        &names,
        lexemes(Scanner::new(source, span, Some('*')), next),
    );
    parsed.map_err(|error| syntax_error(source, "a formula", error))
}

fn token<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Ok(symbol);
    }
    Ok(
        match scanner.take_while(|c| is_name_char(c) || "?!-#^".contains(c)) {
            "" => return Err(scanner.stray()),
            "min" if scanner.ahead().starts_with('(') => Token::Symbol("min"),
            "max" if scanner.ahead().starts_with('(') => Token::Symbol("max"),
            word if truth_value(word).is_some() => Token::Capital(word),
            word if word.starts_with(char::is_uppercase) => Token::Capital(word),
            word => Token::Action(word),
        },
    )
}

/// Among actions these words are actions like any other.
fn truth_value(word: &str) -> Option<bool> {
    match word {
        "tt" | "true" => Some(true),
        "ff" | "false" => Some(false),
        _ => None,
    }
}

/// The tokens as far as they can be read. The parser reports what is wrong with the rest.
fn tokens(source: &Source, span: Span) -> Vec<Token<'_>> {
    let lexemes = lexemes(Scanner::new(source, span, Some('*')), token);
    lexemes
        .map_while(Result::ok)
        .map(|(_, token, _)| token)
        .collect()
}

fn fixpoint_variables(source: &Source, span: Span) -> Vec<&str> {
    let mut variables = Vec::new();
    for three in tokens(source, span).windows(3) {
        if let [Token::Symbol("min" | "max"), _, Token::Capital(variable)] = three {
            variables.push(*variable);
        }
    }
    variables
}

/// Whether `parameter` stands for actions in the formula at `span`: it is in lower case, or in a modality.
pub(crate) fn stands_for_actions(parameter: &str, source: &Source, span: Span) -> bool {
    let mut in_modality = false;
    for token in tokens(source, span) {
        match token {
            Token::Symbol("<" | "<<" | "[" | "[[" | "{") => in_modality = true,
            Token::Symbol(">" | ">>" | "]" | "]]" | "}") => in_modality = false,
            Token::Capital(name) if in_modality && name == parameter => return true,
            _ => {}
        }
    }
    !parameter.starts_with(char::is_uppercase)
}

impl Names<'_> {
    fn set(&self, name: &str) -> Option<Vec<String>> {
        if self.is_parameter(name) {
            None
        } else {
            self.definitions.set(name)
        }
    }

    fn is_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter == name)
    }

    /// `eps`, the empty observation, is what a weak `tau` means here.
    fn action(&self, name: &str, span: Span) -> Actions {
        let Some(members) = self.set(name) else {
            return Actions::new(
                Selection::Label(if name == "eps" { "tau" } else { name }.into()),
                span,
            );
        };

        let mut actions: Vec<Actions> = Vec::new();
        for member in members {
            // A label would be taken for the parameter of the same name; a term never is.
            if self.is_parameter(&member) {
                actions.push(Selection::Terms(vec![(member, Vec::new())]).into());
            } else {
                actions.push(Actions::label(&member));
            }
        }
        Selection::Junction(Mode::Any, actions).into()
    }

    /// A truth value, a variable, or a `prop` with its arguments.
    fn call(&self, name: &str, arguments: Vec<Tree>) -> Kind {
        if let Some(truth) = truth_value(name).filter(|_| arguments.is_empty()) {
            return Kind::Constant(truth);
        }
        let numbered = arguments.into_iter().enumerate();
        Kind::Call(
            name.into(),
            numbered
                .map(|(position, tree)| self.argument(name, position, tree))
                .collect(),
        )
    }

    /// A lone word is parsed as a formula, but may name a set or an action. Where both fit, the parameter decides.
    fn argument(&self, prop: &str, position: usize, tree: Tree) -> Tree {
        let wants_actions = self.definitions.takes_actions(prop, position);
        let word = match tree.kind() {
            Kind::Constant(_) if wants_actions => self.source.slice(tree.span()),
            Kind::Call(name, arguments) if arguments.is_empty() && self.set(name).is_some() => name,
            _ => return tree,
        };

        let is_formula = matches!(word, "T" | "F")
            || self.definitions.is_prop(word)
            || self.variables.contains(&word);
        if is_formula && !wants_actions {
            return tree;
        }
        Tree::new(Kind::Actions(self.action(word, tree.span())), tree.span())
    }
}
