//! Cuts a specification into sections and statements, and reads those that declare data or actions.

use super::building::Phrase;
use super::complaint::reserved_word;
use super::dialect::Dialect;
use super::lexer::SECTIONS;
use super::parser::{Goal, declarations, phrase};
use super::tree::{Declaration, Declarations, EquationSection};
use crate::base::scanner::{Scanner, is_name_char};
use crate::base::{Error, Result, Source, Span, did_you_mean};

/// A whole text, with its data read.
#[derive(Debug, Default)]
pub(crate) struct Sections {
    pub declarations: Declarations,
    /// The `proc`, `init` and `form` sections, in order.
    pub others: Vec<Section>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Section {
    pub keyword: &'static str,
    /// From just after the keyword to just before the section's last `;`.
    pub body: Span,
}

impl Section {
    pub fn keyword_span(&self) -> Span {
        Span::new(self.body.start - self.keyword.len(), self.body.start)
    }
}

/// Reads the sections of `source`. Only a `form` section at the end may lack its `;`.
pub(crate) fn sections(source: &Source) -> Result<Sections> {
    let outline = outline(source)?;
    let mut read = Sections::default();
    let mut variables = Vec::new();
    for (index, section) in outline.iter().enumerate() {
        refuse_keyword_as_name(source, section)?;
        match section.keyword {
            "proc" | "init" | "form" => read.others.push(*section),
            "var" => {
                variables = declared_in(source, section)?;
                if outline
                    .get(index + 1)
                    .is_none_or(|next| next.keyword != "eqn")
                {
                    return Err(stray_variables(source, section));
                }
            }
            "cons" => read
                .declarations
                .constructors
                .extend(declared_in(source, section)?),
            "map" => read.declarations.maps.extend(declared_in(source, section)?),
            "glob" => read
                .declarations
                .globals
                .extend(declared_in(source, section)?),
            _ => {
                let variables = std::mem::take(&mut variables);
                read_section(source, section, variables, &mut read.declarations)?;
            }
        }
    }

    if let Some(last) = outline.last()
        && last.keyword != "form"
        && last.body.end == source.text.len()
    {
        return Err(unfinished(source, last));
    }
    Ok(read)
}

/// The stretches of `span` between its semicolons. There is at least one, and any may be blank.
pub(crate) fn split_statements(source: &Source, span: Span) -> Vec<Span> {
    let mut scanner = scanner_over(source, span);
    let mut statements = Vec::new();
    loop {
        let start = scanner.at;
        // A `;` in a comment ends nothing.
        while scanner.skip().is_some_and(|next| next != ';') {
            scanner.take_while(|next| next != ';' && next != '%');
        }
        statements.push(Span::new(start, scanner.at));
        if !scanner.eat(";") {
            return statements;
        }
    }
}

fn scanner_over(source: &Source, span: Span) -> Scanner<'_> {
    Scanner::new(source, span, Dialect::Specification.comment())
}

/// All the sections. A keyword opens one only at the start of a statement.
fn outline(source: &Source) -> Result<Vec<Section>> {
    let mut outline: Vec<Section> = Vec::new();
    for statement in split_statements(source, source.whole()) {
        let mut scanner = scanner_over(source, statement);
        if scanner.skip().is_none() && statement.end == source.text.len() {
            break;
        }

        let first = scanner.clone();
        let word = scanner.take_while(is_name_char);
        if let Some(keyword) = SECTIONS.iter().find(|&&keyword| keyword == word) {
            let body = Span::new(scanner.at, statement.end);
            outline.push(Section { keyword, body });
        } else if let Some(section) = outline.last_mut() {
            section.body.end = statement.end;
        } else {
            return Err(no_section(&first, word));
        }
    }
    Ok(outline)
}

fn no_section(at: &Scanner, word: &str) -> Error {
    let help = did_you_mean(word, SECTIONS.iter().copied());
    at.error_here("expected the keyword of a section here")
        .help("a specification has sections such as `sort`, `map`, `act`, `proc` and `init`")
        .maybe_help(help)
}

/// Fails on such as `act a; map: Nat;`, where `map` was meant as an action.
fn refuse_keyword_as_name(source: &Source, section: &Section) -> Result<()> {
    let body = scanner_over(source, section.body).ahead();
    if body.starts_with([',', ':', '=']) {
        return Err(reserved_word(source, section.keyword_span()));
    }
    Ok(())
}

fn stray_variables(source: &Source, section: &Section) -> Error {
    let message = "a `var` section needs an `eqn` section straight after it";
    let error = source.error(section.keyword_span(), message);
    error.help("it declares the variables of those equations, and of nothing else")
}

/// The error for a section that runs to the end of the text.
fn unfinished(source: &Source, section: &Section) -> Error {
    let mut scanner = scanner_over(source, section.body);
    let mut end = scanner.at;
    while scanner.skip().is_some() {
        scanner.take_while(|next| !next.is_whitespace() && next != '%');
        end = scanner.at;
    }
    let message = format!("a `;` is missing at the end of `{}`", section.keyword);
    source.error(Span::new(end, end), message)
}

/// What a `cons`, `map`, `var` or `glob` section declares.
fn declared_in(source: &Source, section: &Section) -> Result<Vec<Declaration>> {
    let mut declared = Vec::new();
    for statement in split_statements(source, section.body) {
        declared.extend(declarations(source, statement)?);
    }
    Ok(declared)
}

/// Adds a `sort` or an `act` section to `declared`, or an `eqn` section with its `variables`.
fn read_section(
    source: &Source,
    section: &Section,
    variables: Vec<Declaration>,
    declared: &mut Declarations,
) -> Result<()> {
    let goal = match section.keyword {
        "sort" => Goal::Sorts,
        "act" => Goal::Actions,
        _ => Goal::Equation,
    };

    let mut equations = Vec::new();
    for statement in split_statements(source, section.body) {
        match phrase(source, statement, Dialect::Specification, goal)? {
            Phrase::Sorts(sorts) => declared.sorts.extend(sorts),
            Phrase::Actions(actions) => declared.actions.extend(actions),
            Phrase::Equation(equation) => equations.push(equation),
            _ => unreachable!("the goal decides the phrase"),
        }
    }

    if !equations.is_empty() {
        declared.equations.push(EquationSection {
            variables,
            equations,
        });
    }
    Ok(())
}
