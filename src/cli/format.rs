//! `munu fmt`.

use serde_json::json;

use super::terminal::Terminal;
use crate::base::{Diagnostic, Error, Result};
use crate::command::{Report, Session, Status, args};
use crate::formula::layout::layout;
use crate::formula::tree::Actions;
use crate::formula::{Language, Module, Syntax};

#[derive(clap::Args)]
pub(super) struct Fmt {
    /// .hml files, which are rewritten in place; - reads standard input and prints
    #[arg(value_name = "FILE", required = true)]
    files: Vec<String>,
    /// Change nothing; exit 1 if a file would change
    #[arg(long)]
    check: bool,
    /// Print the formulas in this syntax, and leave the files alone. It reads .mcf too
    #[arg(long, value_parser = args::syntax(), conflicts_with = "check")]
    syntax: Option<Syntax>,
}

pub(super) fn run(args: &Fmt, session: &Session, terminal: &Terminal) -> Result<Report> {
    let (mut status, mut text, mut changed) = (Status::Yes, String::new(), Vec::new());
    for name in &args.files {
        match format(name, args, session, &mut text) {
            Ok(true) => changed.push(name),
            Ok(false) => {}
            Err(error) => {
                terminal.say(error.diagnostic());
                status = status.max(Status::of_error(&error));
            }
        }
    }
    let json = json!({ "changed": changed, "text": text });
    text.extend(changed.iter().map(|name| {
        format!(
            "{} {name}\n",
            if args.check {
                "would change"
            } else {
                "laid out"
            }
        )
    }));
    Ok(Report {
        status: status.max(Status::of(!args.check || changed.is_empty())),
        text,
        json,
    })
}

/// What an `.mcf` file says that the other syntaxes cannot.
fn lost_from_mcf(module: &Module) -> Vec<Diagnostic> {
    let name = &module.source.name;
    let mut warnings = Vec::new();
    if !module.sort_declarations().is_empty() {
        let warning = Diagnostic::warning(format!("the sorts that {name} declares are left out"));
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

/// Whether the file changes.
fn format(name: &str, args: &Fmt, session: &Session, printed: &mut String) -> Result<bool> {
    let (source, language) = (session.files.read(name)?, Language::of_file(name));
    let module = session.warning(|warnings| Module::parse(source, language, &[], warnings))?;
    // No model says whether this is an action, and once it is printed in quotes nobody would ask again.
    if let Some(suspect) = module.suspects.first() {
        return Err(suspect.error(&module.source));
    }
    if language == Language::Mcf && args.syntax.is_some_and(|syntax| syntax != Syntax::Mcf) {
        session.warn(lost_from_mcf(&module));
    }

    match (args.syntax, language) {
        (None, Language::Mcf) => {
            return Err(
                Error::input(format!("{name}: only .hml files are laid out"))
                    .help("--syntax hml prints this one as .hml"),
            );
        }
        (Some(syntax), _) if syntax == Syntax::Mcf || language == Language::Mcf => {
            if syntax == Syntax::Mcf && module.properties().len() > 1 {
                let warning = Diagnostic::warning(format!(
                    "{name} has several properties, and mCRL2 reads one to a file"
                ));
                session.warn([warning.help("save each formula in a file of its own")]);
            }
            let mut faults = Vec::new();
            for property in module.properties() {
                let formula = property.claim();
                match formula.validate().and_then(|()| {
                    if syntax == Syntax::Hml {
                        Ok(formula.to_string())
                    } else {
                        formula.to_syntax(syntax)
                    }
                }) {
                    Ok(text) => printed.extend(
                        property
                            .name
                            .map(|name| format!("% {name}\n"))
                            .into_iter()
                            .chain([text + "\n"]),
                    ),
                    Err(error) if error.diagnostic().position().is_some() => faults.push(error),
                    Err(error) => {
                        faults.push(error.at(module.source.place(property.formula.tree.span())))
                    }
                }
            }
            session.warn(faults.iter().skip(1).map(Error::as_warning));
            faults.into_iter().next().map_or(Ok(()), Err)?;
        }
        (None, _) if name != "-" || args.check => {
            let text = layout(&module, Syntax::Hml);
            if text != module.source.text && !args.check {
                session
                    .files
                    .write(name, |out| out.write_all(text.as_bytes()))?;
            }
            return Ok(text != module.source.text);
        }
        (syntax, _) => *printed += &layout(&module, syntax.unwrap_or_default()),
    }
    Ok(false)
}
