//! Where named input comes from: the disk, or texts held in memory.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use super::diagnostic::{Error, Result};
use super::encoding::{decode, is_utf16};
use super::gzip;
use super::source::Source;
use crate::base::limits::TEXT_BYTES;

#[derive(Clone, Debug)]
pub(crate) enum Files {
    /// Paths are relative to this folder, and `-` is standard input.
    Disk(PathBuf),
    /// These texts are all there is: nothing else can be opened.
    Memory(BTreeMap<String, String>),
}

impl Default for Files {
    fn default() -> Self {
        Files::Disk(PathBuf::new())
    }
}

impl Files {
    pub fn exists(&self, name: &str) -> bool {
        match self {
            Files::Disk(folder) => name == "-" || folder.join(name).exists(),
            Files::Memory(texts) => texts.contains_key(name),
        }
    }

    /// The same for every name of one file.
    pub fn identity(&self, name: &str) -> String {
        let Files::Disk(folder) = self else {
            return name.into();
        };
        folder
            .join(name)
            .canonicalize()
            .map_or(name.into(), |path| path.to_string_lossy().into_owned())
    }

    pub fn open(&self, name: &str) -> Result<Input> {
        match self {
            Files::Disk(_) if name == "-" => Input::new("<stdin>", io::stdin(), None),
            Files::Disk(folder) => {
                let path = folder.join(name);
                let file = File::open(&path)
                    .map_err(|e| unreadable(name, &e).maybe_help(neighbour(&path)))?;
                let size = file
                    .metadata()
                    .ok()
                    .filter(|data| data.is_file())
                    .map(|data| data.len());
                Input::new(name, file, size)
            }
            Files::Memory(texts) => match texts.get(name) {
                Some(text) => Input::from_text(name, text),
                None => Err(Error::input(format!(
                    "cannot read {name}: no file can be opened from here"
                ))),
            },
        }
    }

    pub fn read(&self, name: &str) -> Result<Source> {
        self.open(name)?.into_source()
    }
}

pub(crate) fn unreadable(name: &str, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => {
            Error::input(format!("cannot read {name}: there is no such file"))
        }
        io::ErrorKind::IsADirectory => Error::input(format!("cannot read {name}: it is a folder")),
        _ => Error::input(format!("cannot read {name}: {error}")),
    }
}

fn neighbour(path: &Path) -> Option<String> {
    let folder = path
        .parent()
        .filter(|folder| folder != &Path::new(""))
        .unwrap_or(Path::new("."));
    let entries = folder.read_dir().ok()?.flatten().take(10_000);
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    names.sort();
    super::did_you_mean(path.file_name()?.to_str()?, names)
}

/// A stream of bytes, unpacked if it was gzipped, in an encoding that extends ASCII.
pub(crate) struct Input {
    pub name: String,
    /// In bytes, where it is known.
    pub size: Option<u64>,
    head: Cursor<Vec<u8>>,
    rest: Box<dyn Read + Send>,
}

impl Input {
    pub fn from_text(name: &str, text: &str) -> Result<Self> {
        Input::new(
            name,
            Cursor::new(text.as_bytes().to_vec()),
            Some(text.len() as u64),
        )
    }

    pub fn new(name: &str, reader: impl Read + Send + 'static, size: Option<u64>) -> Result<Self> {
        let mut input = Input::raw(name, Box::new(reader), size)?;
        if input.head.get_ref().starts_with(&gzip::MAGIC) {
            let packed = BufReader::with_capacity(32 << 10, input.head.chain(input.rest));
            input = Input::raw(name, Box::new(gzip::Members::new(packed)), None)?;
        }
        let head = input.head.get_ref();
        if is_utf16(head) || (head.contains(&b'\r') && !head.contains(&b'\n')) {
            let text = input.into_source()?.text.into_bytes();
            let size = text.len() as u64;
            input = Input::raw(name, Box::new(Cursor::new(text)), Some(size))?;
        }
        Ok(input)
    }

    fn raw(name: &str, mut rest: Box<dyn Read + Send>, size: Option<u64>) -> Result<Self> {
        let mut head = Vec::with_capacity(4096);
        rest.by_ref()
            .take(4096)
            .read_to_end(&mut head)
            .map_err(|error| unreadable(name, &error))?;
        Ok(Input {
            name: name.to_owned(),
            size,
            head: Cursor::new(head),
            rest,
        })
    }

    /// The first few kilobytes, to tell the format by.
    pub fn opening(&self) -> String {
        decode(self.head.get_ref()).into_owned()
    }

    /// Fills `buffer`, unless the input ends first. Returns how many bytes it holds.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            match (&mut self.head)
                .chain(&mut self.rest)
                .read(&mut buffer[filled..])
            {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(unreadable(&self.name, &error)),
            }
        }
        Ok(filled)
    }

    pub fn into_source(self) -> Result<Source> {
        let Input {
            name,
            size,
            head,
            rest,
        } = self;
        let too_long = || {
            Error::limit(format!(
                "{name} is longer than the limit of {} MB",
                TEXT_BYTES >> 20
            ))
        };
        if size.is_some_and(|size| size > TEXT_BYTES) {
            return Err(too_long());
        }
        let mut bytes = Vec::with_capacity(size.unwrap_or(0) as usize + 1);
        head.chain(rest)
            .take(TEXT_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|e| unreadable(&name, &e))?;
        if bytes.len() as u64 > TEXT_BYTES {
            return Err(too_long());
        }
        let text = decode(&bytes).into_owned();
        if text.contains('\0') {
            let help = "munu reads text; mCRL2's ltsconvert and CADP's bcg_io write .aut files";
            return Err(Error::input(format!("{name} is a binary file")).help(help));
        }
        Ok(Source { name, text })
    }
}
