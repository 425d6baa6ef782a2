//! `munu fmt`.

use serde_json::{Value, json};

use super::report::Report;
use super::shared::syntax;
use super::terminal::Terminal;
use crate::base::{Diagnostic, Error, Result};
use crate::formula::layout::layout;
use crate::formula::tree::Actions;
use crate::formula::{Language, Module, Property, Syntax};
use crate::query::ask::{Session, Status};

#[derive(clap::Args)]
pub(super) struct Fmt {
    /// .hml files, which are rewritten in place; - reads standard input and prints
    #[arg(value_name = "FILE", required = true)]
    files: Vec<String>,
    /// Change nothing; exit 1 if a file would change
    #[arg(long)]
    check: bool,
    /// Print the formulas in this syntax, and leave the files alone. It reads .mcf too
    #[arg(long, value_parser = syntax(), conflicts_with = "check")]
    syntax: Option<Syntax>,
}

pub(super) struct Formatted {
    /// The formulas that go to standard output.
    printed: String,
    /// The files that were laid out, or would be.
    changed: Vec<String>,
    only_checked: bool,
    /// That of the gravest error.
    worst: Status,
}

impl Report for Formatted {
    fn status(&self) -> Status {
        self.worst
            .max(Status::of(!self.only_checked || self.changed.is_empty()))
    }

    fn text(&self) -> String {
        let verb = if self.only_checked {
            "would change"
        } else {
            "laid out"
        };
        let mut text = self.printed.clone();
        for name in &self.changed {
            text += &format!("{verb} {name}\n");
        }
        text
    }

    fn json(&self) -> Option<Value> {
        Some(json!({ "changed": self.changed, "text": self.printed }))
    }
}

/// A fault in one file does not stop the others.
pub(super) fn run(args: &Fmt, session: &Session, terminal: &Terminal) -> Formatted {
    let mut formatted = Formatted {
        printed: String::new(),
        changed: Vec::new(),
        only_checked: args.check,
        worst: Status::Yes,
    };
    for name in &args.files {
        if let Err(error) = formatted.add(name, args.syntax, session) {
            terminal.say(error.diagnostic());
            formatted.worst = formatted.worst.max(Status::of_error(&error));
        }
    }
    formatted
}

impl Formatted {
    fn add(&mut self, name: &str, syntax: Option<Syntax>, session: &Session) -> Result<()> {
        let source = session.files.read(name)?;
        let language = Language::of_file(name);
        let module = session.warning(|warnings| Module::parse(source, language, &[], warnings))?;
        // No model says whether this is an action, and once it is printed in quotes nobody would ask again.
        if let Some(suspect) = module.suspects.first() {
            return Err(suspect.error(&module.source));
        }

        match (syntax, language) {
            (None, Language::Mcf) => {
                let error = Error::input(format!("{name}: only .hml files are laid out"));
                Err(error.help("--syntax hml prints this one as .hml"))
            }
            (Some(syntax), _) if syntax == Syntax::Mcf || language == Language::Mcf => {
                let properties = module.properties();
                session.warn(translation_warnings(
                    name,
                    &module,
                    syntax,
                    properties.len(),
                ));
                self.translate(&properties, syntax, session)
            }
            (None, _) if name != "-" || self.only_checked => self.rewrite(name, &module, session),
            (syntax, _) => {
                self.printed += &layout(&module, syntax.unwrap_or_default());
                Ok(())
            }
        }
    }

    fn rewrite(&mut self, name: &str, module: &Module, session: &Session) -> Result<()> {
        let text = layout(module, Syntax::Hml);
        if text == module.source.text {
            return Ok(());
        }
        if !self.only_checked {
            session
                .files
                .write(name, |out| out.write_all(text.as_bytes()))?;
        }
        self.changed.push(name.into());
        Ok(())
    }

    /// To or from `.mcf`, one property at a time. The first that cannot be is the error.
    fn translate(
        &mut self,
        properties: &[Property],
        syntax: Syntax,
        session: &Session,
    ) -> Result<()> {
        let mut faults = Vec::new();
        for property in properties {
            match translated(property, syntax) {
                Ok(text) => self.printed += &text,
                Err(error) if error.diagnostic().position().is_some() => faults.push(error),
                Err(error) => {
                    let formula = &property.formula;
                    faults.push(error.at(formula.module.source.place(formula.tree.span())));
                }
            }
        }

        let Some((first, others)) = faults.split_first() else {
            return Ok(());
        };
        session.warn(others.iter().map(Error::as_warning));
        Err(first.clone())
    }
}

/// The property's lines in another syntax, with its name as a comment.
fn translated(property: &Property, syntax: Syntax) -> Result<String> {
    let formula = property.claim();
    formula.validate()?;

    let text = if syntax == Syntax::Hml {
        formula.to_string()
    } else {
        formula.to_syntax(syntax)?
    };
    match &property.name {
        Some(name) => Ok(format!("% {name}\n{text}\n")),
        None => Ok(text + "\n"),
    }
}

/// About what a file says that the other syntax cannot.
fn translation_warnings(
    name: &str,
    module: &Module,
    syntax: Syntax,
    properties: usize,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if syntax == Syntax::Mcf {
        if properties > 1 {
            let message = format!("{name} has several properties, and mCRL2 reads one to a file");
            warnings
                .push(Diagnostic::warning(message).help("save each formula in a file of its own"));
        }
        return warnings;
    }

    if module.has_declarations() {
        let kinds = if module.has_maps() {
            "sorts and functions"
        } else {
            "sorts"
        };
        let warning = Diagnostic::warning(format!("the {kinds} that {name} declares are left out"));
        warnings.push(warning.help(format!("check the formula with --data {name}")));
    }
    if module
        .statements
        .iter()
        .any(|statement| statement.body.has_step(Actions::is_nil))
    {
        let warning = Diagnostic::warning(format!("`nil` in {name} is printed as an action"));
        warnings.push(warning.help("if it is the empty path, write `false*` there"));
    }
    warnings
}
