//! Where named input comes from: the disk, or texts held in memory.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::diagnostic::Result;
use super::input::{Input, unreadable};
use super::source::Source;
use super::text::did_you_mean;

/// Entries of a folder that are searched for the name that was meant.
const MOST_NEIGHBOURS: usize = 10_000;

/// The files that can be opened by name.
#[derive(Clone, Debug)]
pub(crate) enum Files {
    /// Paths are relative to this folder, and `-` is standard input.
    Disk(PathBuf),
    /// These texts are all there is: nothing else can be opened.
    #[cfg(any(test, fuzzing, feature = "page"))]
    Memory(std::collections::BTreeMap<String, String>),
}

impl Default for Files {
    /// The disk, from the current folder.
    fn default() -> Self {
        Files::Disk(PathBuf::new())
    }
}

impl Files {
    /// What paths are relative to, if they are on the disk.
    pub fn folder(&self) -> Option<&Path> {
        match self {
            Files::Disk(folder) => Some(folder),
            #[cfg(any(test, fuzzing, feature = "page"))]
            Files::Memory(_) => None,
        }
    }

    pub fn exists(&self, name: &str) -> bool {
        match self {
            Files::Disk(folder) => name == "-" || folder.join(name).exists(),
            #[cfg(any(test, fuzzing, feature = "page"))]
            Files::Memory(texts) => texts.contains_key(name),
        }
    }

    /// A text that is the same for every name of one file.
    pub fn identity(&self, name: &str) -> String {
        if let Some(folder) = self.folder()
            && let Ok(path) = folder.join(name).canonicalize()
        {
            return path.to_string_lossy().into_owned();
        }
        name.to_owned()
    }

    /// The file as a stream.
    pub fn open(&self, name: &str) -> Result<Input> {
        match self {
            Files::Disk(_) if name == "-" => Input::new("<stdin>", io::stdin(), None),
            Files::Disk(folder) => open_on_disk(name, &folder.join(name)),
            #[cfg(any(test, fuzzing, feature = "page"))]
            Files::Memory(texts) => {
                let Some(text) = texts.get(name) else {
                    let message = format!("cannot read {name}: no file can be opened from here");
                    return Err(super::diagnostic::Error::input(message));
                };
                Input::from_text(name, text)
            }
        }
    }

    /// The whole text of the file.
    pub fn read(&self, name: &str) -> Result<Source> {
        self.open(name)?.into_source()
    }
}

/// Opens `path`, which messages call `name`.
impl Input {
    /// The file at `path`, whose name need not be Unicode. `-` is a file like any other.
    pub fn from_path(path: &Path) -> Result<Input> {
        open_on_disk(&path.to_string_lossy(), path)
    }
}

fn open_on_disk(name: &str, path: &Path) -> Result<Input> {
    let file = match File::open(path) {
        Ok(file) => file,
        Err(error) => return Err(unreadable(name, &error).maybe_help(suggest_neighbour(path))),
    };

    // The length of a pipe or a device says nothing.
    let size = match file.metadata() {
        Ok(metadata) if metadata.is_file() => Some(metadata.len()),
        _ => None,
    };
    Input::new(name, file, size)
}

/// Suggests a file in the same folder with nearly the same name.
fn suggest_neighbour(path: &Path) -> Option<String> {
    let folder = match path.parent() {
        Some(folder) if folder != Path::new("") => folder,
        _ => Path::new("."),
    };

    let entries = folder.read_dir().ok()?.flatten().take(MOST_NEIGHBOURS);
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    // A tie must not depend on the order of the folder.
    names.sort();

    did_you_mean(path.file_name()?.to_str()?, names)
}
