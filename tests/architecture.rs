//! The rules of ARCHITECTURE.md, held against the imports of every source file but the tests.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path from the crate's root, such as `["lts", "system", "Lts"]`.
type ItemPath = Vec<String>;

/// The folders in the order of ARCHITECTURE.md's table.
fn folders() -> Vec<String> {
    let text = fs::read_to_string("ARCHITECTURE.md").unwrap();
    let (_, table) = text.split_once("| `src/` |").unwrap();
    let rows = table
        .lines()
        .skip(2)
        .take_while(|line| line.starts_with('|'));
    rows.map(|row| row.split('`').nth(1).unwrap().to_owned())
        .collect()
}

/// The code of each module under `folder`, without its comments and its tests.
fn read_modules(folder: &Path, parent: &[String], modules: &mut BTreeMap<ItemPath, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name.ends_with("tests") {
            continue;
        }

        let mut module = parent.to_vec();
        if name != "mod" {
            module.push(name.into());
        }
        if path.is_dir() {
            read_modules(&path, &module, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") && !parent.is_empty()
        {
            modules.insert(module, code(&fs::read_to_string(&path).unwrap()));
        }
    }
}

fn code(text: &str) -> String {
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines: Vec<&str> = before_tests
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect();
    lines.join("\n")
}

/// Reads `a::{b, c::d}` from the start of `text`, adds its paths, and returns the rest.
fn read_tree<'t>(mut text: &'t str, mut prefix: ItemPath, paths: &mut Vec<ItemPath>) -> &'t str {
    loop {
        if let Some(mut inside) = text.strip_prefix('{') {
            loop {
                inside = inside.trim_start_matches([' ', '\n', ',']);
                if let Some(rest) = inside.strip_prefix('}') {
                    return rest;
                }
                let rest = read_tree(inside, prefix.clone(), paths);
                inside = &rest[rest.find([',', '}']).unwrap()..];
            }
        }

        let end = text
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len());
        prefix.push(text[..end].into());
        let Some(rest) = text[end..].strip_prefix("::") else {
            paths.push(prefix);
            return &text[end..];
        };
        text = rest;
    }
}

/// Every path in `code` that starts with `crate` or `super`, as seen from the root.
fn mentioned_paths(module: &ItemPath, code: &str) -> Vec<ItemPath> {
    let mut relative = Vec::new();
    for (at, _) in code
        .match_indices("crate::")
        .chain(code.match_indices("super::"))
    {
        if !code[..at].ends_with("::") {
            read_tree(&code[at..], Vec::new(), &mut relative);
        }
    }

    let mut paths = Vec::new();
    for segments in relative {
        let mut path = module.clone();
        for segment in segments {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => _ = path.pop(),
                "self" => {}
                _ => path.push(segment),
            }
        }
        paths.push(path);
    }
    paths
}

struct Sources {
    modules: BTreeMap<ItemPath, String>,
    /// From the name that a `mod.rs` gives an item to its path in the child.
    exports: BTreeMap<ItemPath, ItemPath>,
}

impl Sources {
    fn read() -> Sources {
        let mut modules = BTreeMap::new();
        read_modules(Path::new("src"), &[], &mut modules);

        let mut exports = BTreeMap::new();
        for (module, code) in &modules {
            let mut paths = Vec::new();
            for keyword in ["\npub use ", "\npub(crate) use ", "\npub(super) use "] {
                for (at, _) in code.match_indices(keyword) {
                    read_tree(&code[at + keyword.len()..], module.clone(), &mut paths);
                }
            }
            for path in paths {
                exports.insert([&module[..], &path[path.len() - 1..]].concat(), path);
            }
        }
        Sources { modules, exports }
    }

    /// The module that defines the item.
    fn home(&self, path: &[String]) -> Option<ItemPath> {
        let length =
            (1..=path.len()).rfind(|&length| self.modules.contains_key(&path[..length]))?;
        match path.get(..=length).and_then(|item| self.exports.get(item)) {
            Some(original) if self.modules.contains_key(&original[..=length]) => {
                self.home(original)
            }
            _ => Some(path[..length].to_vec()),
        }
    }

    /// Each module with another that it imports from.
    fn imports(&self) -> BTreeSet<(ItemPath, ItemPath)> {
        let mut imports = BTreeSet::new();
        for (module, code) in &self.modules {
            for path in mentioned_paths(module, code) {
                if let Some(home) = self.home(&path)
                    && home != *module
                {
                    imports.insert((module.clone(), home));
                }
            }
        }
        imports
    }
}

#[test]
fn a_folder_uses_only_those_above_it_and_no_two_files_import_each_other() {
    let folders = folders();
    let imports = Sources::read().imports();
    assert!(imports.contains(&(
        vec!["query".into(), "plan".into()],
        vec!["lts".into(), "system".into()]
    )));

    let mut faults = Vec::new();
    for (user, used) in &imports {
        let [own, other] =
            [user, used].map(|module| folders.iter().position(|folder| *folder == module[0]));
        if own.is_none() || other > own {
            faults.push(format!(
                "{} may not use {}",
                user.join("::"),
                used.join("::")
            ));
        }
        if imports.contains(&(used.clone(), user.clone())) {
            faults.push(format!(
                "{} and {} import each other",
                user.join("::"),
                used.join("::")
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn only_the_command_line_knows_clap_and_flags() {
    let flags = fs::read_to_string("src/cli/flags.rs").unwrap();
    let flags: Vec<&str> = flags
        .split('"')
        .filter(|word| word.starts_with("--"))
        .collect();
    assert!(flags.contains(&"--max-states"));

    for (module, code) in Sources::read().modules {
        if module[0] != "cli" {
            for word in flags.iter().chain(&["clap::"]) {
                assert!(!code.contains(word), "{} has `{word}`", module.join("::"));
            }
        }
    }
}
