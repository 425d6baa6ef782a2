//! Runs every command in the `console` blocks of the README and the docs, and compares what it prints.
//!
//! A block that opens with `text NAME` is a file for the commands after it. `MUNU_MANUAL=update` writes the outputs in.

mod common;

use std::process::Command;

use common::{Folder, MUNU, Outcome};

fn output_of(line: &str, folder: &Folder) -> String {
    let line = line.replacen("cargo run --release --", "munu", 1);
    let mut words = shlex::split(&line).unwrap();
    let mut input = String::new();
    if words[0] == "printf" {
        input = words.drain(..3).nth(1).unwrap().replace("\\n", "\n");
    }
    let target =
        (words[words.len() - 2] == ">").then(|| words.split_off(words.len() - 2).remove(1));
    if words[0] == "cat" {
        return folder.read(&words[1]);
    }
    assert_eq!(words[0], "munu", "{line}");
    let Outcome { stdout, stderr, .. } = folder.run(Command::new(MUNU).args(&words[1..]), &input);
    let shown = target.map_or(stdout.clone(), |name| {
        folder.write(&name, &stdout);
        String::new()
    });
    (stderr + &shown)
        .lines()
        .map(|line| line.trim_end().to_owned() + "\n")
        .collect()
}

/// The page with the outputs as they are now, and how many commands it has.
fn replayed(page: &str) -> (String, usize) {
    let (folder, mut text, mut commands) = (Folder::new(), String::new(), 0);
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        text += &format!("{line}\n");
        let Some(kind) = line.strip_prefix("```") else {
            continue;
        };
        let block: Vec<&str> = lines.by_ref().take_while(|line| *line != "```").collect();
        let verbatim = String::from_iter(block.iter().map(|line| format!("{line}\n")));
        if kind == "console" {
            for command in block.iter().filter_map(|line| line.strip_prefix("$ ")) {
                text += &format!("$ {command}\n{}", output_of(command, &folder));
                commands += 1;
            }
        } else {
            kind.strip_prefix("text ")
                .map(|name| folder.write(name, &verbatim));
            text += &verbatim;
        }
        text += "```\n";
    }
    (text, commands)
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let pages = std::fs::read_dir("docs")
        .unwrap()
        .flatten()
        .map(|entry| entry.path())
        .chain(["README.md".into()]);
    let mut total = 0;
    for path in pages.filter(|path| path.extension().is_some_and(|ending| ending == "md")) {
        let page = std::fs::read_to_string(&path).unwrap().replace('\r', "");
        let (now, commands) = replayed(&page);
        if std::env::var_os("MUNU_MANUAL").is_some() {
            std::fs::write(&path, &now).unwrap();
        } else if now != page {
            let differing = page.lines().zip(now.lines()).find(|(old, new)| old != new);
            panic!(
                "{} is out of date (shown, printed): {differing:#?}",
                path.display()
            );
        }
        total += commands;
    }
    assert!(total > 30);
}

#[test]
fn the_table_of_relations_has_examples_that_separate() {
    let (page, folder) = (
        std::fs::read_to_string("docs/relations.md").unwrap(),
        Folder::new(),
    );
    let rows = page
        .lines()
        .filter(|line| line.starts_with("| `") && !line.contains("--by"));
    assert_eq!(rows.clone().count(), 15);
    for row in rows {
        let names =
            |cell: &str| Vec::from_iter(cell.split('`').skip(1).step_by(2).map(str::to_owned));
        let (relation, example) = (names(row).remove(0), names(row.rsplit('|').nth(1).unwrap()));
        let status = |by: &str| {
            folder
                .munu(&format!(
                    "compare models/pairs.ccs:{} models/pairs.ccs:{} --by {by}",
                    example[0], example[1]
                ))
                .status
        };
        assert!(
            status(&relation) == 1 && example.get(2).is_none_or(|coarser| status(coarser) == 0),
            "{row}"
        );
    }
}
