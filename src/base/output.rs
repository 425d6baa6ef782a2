//! Writing a file whole or not at all.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::diagnostic::{Error, Result};
use super::files::Files;
use super::threads::locked;

/// The temporary files of the outputs being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes the temporary files and lets no other begin, for a process that is about to end
/// without unwinding.
#[cfg(feature = "cli")]
pub fn abandon_outputs() {
    // The wait is bounded, since this thread may hold the lock itself when it runs out of memory.
    for _ in 0..100 {
        if let Ok(paths) = UNFINISHED.try_lock() {
            for path in paths.iter() {
                _ = std::fs::remove_file(path);
            }
            std::mem::forget(paths);
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

impl Files {
    /// Writes the file whole or not at all. `-` is standard output, and a name that ends in `.gz`
    /// is compressed.
    pub fn write(
        &self,
        name: &str,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let Some(folder) = self.folder() else {
            return Err(unwritable(name, "no file can be written from here"));
        };

        let written = if name == "-" {
            encode(name, &mut io::stdout().lock(), contents)
        } else {
            replace(&folder.join(name), |out| encode(name, out, contents))
        };

        let Err(error) = written else { return Ok(()) };
        match error.kind() {
            // Whoever pipes standard output into `head` has all that they asked for.
            io::ErrorKind::BrokenPipe if name == "-" => Ok(()),
            io::ErrorKind::BrokenPipe => {
                Err(unwritable(name, "its reader closed it before the end"))
            }
            io::ErrorKind::NotFound => Err(unwritable(name, "its folder does not exist")),
            kind => Err(unwritable(name, &kind.to_string())),
        }
    }
}

fn unwritable(name: &str, cause: &str) -> Error {
    Error::input(format!("cannot write {name}: {cause}"))
}

/// Buffers the contents, and compresses them if the name asks for that.
fn encode(
    name: &str,
    out: &mut dyn Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    if name.to_lowercase().ends_with(".gz") {
        let mut packed = flate2::write::GzEncoder::new(&mut out, flate2::Compression::fast());
        contents(&mut packed)?;
        packed.finish()?;
    } else {
        contents(&mut out)?;
    }
    out.flush()
}

/// Writes a temporary file beside `path`, and renames it. A device or a FIFO is written in place.
fn replace(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or(path.into());
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return contents(&mut OpenOptions::new().write(true).open(path)?);
    }

    let folder = match path.parent() {
        Some(folder) if folder != Path::new("") => folder,
        _ => Path::new("."),
    };
    let mut file = tempfile::Builder::new()
        .prefix(".munu")
        .make_in(folder, create_unfinished)?;
    let _unfinished = Unfinished(file.path().to_owned());

    contents(file.as_file_mut())?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path)?;
    Ok(())
}

/// Creates a temporary file, with no moment at which `abandon_outputs` would miss it.
fn create_unfinished(path: &Path) -> io::Result<File> {
    let mut unfinished = locked(&UNFINISHED);
    let file = File::create_new(path)?;
    unfinished.push(path.into());
    Ok(file)
}

/// Takes a path off the list, however the writing ends.
struct Unfinished(PathBuf);

impl Drop for Unfinished {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.0);
        locked(&UNFINISHED).retain(|path| *path != self.0);
    }
}
