//! The man page and the shells' completions, both made from the commands' help.

use std::io;

use clap::CommandFactory;
use clap_mangen::Man;

use super::arguments::Arguments;

pub(super) fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "munu", &mut script);
    script
}

/// One page, with a section for each command.
pub(super) fn man_page() -> io::Result<Vec<u8>> {
    let mut root = Arguments::command().disable_help_subcommand(true);
    root.build();

    let mut page = Vec::new();
    let man = Man::new(root.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_extra_section(&mut page)?;

    for command in root.get_subcommands() {
        page.extend(section(command)?.bytes());
    }
    Ok(page)
}

/// A command's own page, with its headings moved down a level.
fn section(command: &clap::Command) -> io::Result<String> {
    let mut own = Vec::new();
    let man = Man::new(command.clone());
    man.render_description_section(&mut own)?;
    man.render_synopsis_section(&mut own)?;
    man.render_options_section(&mut own)?;
    man.render_extra_section(&mut own)?;

    let body = String::from_utf8_lossy(&own)
        .replace(".SH EXTRA", ".PP")
        .replace(".SH ", ".SS ");
    Ok(format!(
        ".SH \"MUNU {}\"\n{body}",
        command.get_name().to_uppercase()
    ))
}
