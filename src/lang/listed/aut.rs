//! The Aldebaran format of CADP and mCRL2.
//!
//! Each thread in turn reads a chunk of lines into its own buffer, parses it while it is still in that core's
//! cache, and hands in the rows. They are filed in the order of the file, so labels are numbered by first
//! mention whatever the number of threads.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::aut_chunk::{Chunk, PROVISIONAL, Spellings};
use super::{PROBABILISTIC, check_size};
use crate::base::interner::Interner;
use crate::base::limits::{Budget, LINE_BYTES, Progress};
use crate::base::{Diagnostic, Error, Input, Place, Result, count, decode, grouped};
use crate::lts::{AdjacencyBuilder, LabelId, Labels, Lts, StateId, Step};

const CHUNK_BYTES: usize = 256 << 10;
/// More threads would only wait for the one that reads.
const MOST_THREADS: usize = 6;
/// Labels after these are numbered anew in each chunk: a file with so many seldom repeats one.
const SHARED_LABELS: usize = 50_000;

pub(crate) fn read(input: Input, budget: &Budget, warnings: &mut Vec<Diagnostic>) -> Result<Lts> {
    read_in_chunks(input, CHUNK_BYTES, budget, warnings)
}

fn read_in_chunks(
    input: Input,
    chunk_bytes: usize,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Lts> {
    let (name, total) = (input.name.clone(), input.size);
    let mut reader = Chunker {
        input,
        chunk_bytes,
        carried: Vec::new(),
        bytes: 0,
        chunks: 0,
        ended: false,
        failure: None,
    };
    let (header, lines) = reader.header()?;
    let mut filed = Filed {
        lines,
        highest: header.initial,
        chunks: reader.chunks,
        ..Filed::default()
    };
    // The shortest line, `(0,a,0)`, has eight bytes with its end.
    filed
        .steps
        .reserve(header.transitions.min(total.unwrap_or(0) / 8) as usize);
    let is_small = reader.ended || total.is_some_and(|bytes| bytes < 4 * chunk_bytes as u64);
    let (reader, filed) = (Mutex::new(reader), Mutex::new(filed));
    let work = || {
        let outcome = work(&reader, &filed, &name, budget);
        reader.lock().unwrap_or_else(PoisonError::into_inner).stop();
        outcome
    };
    // Threads of its own, since they block on the input.
    std::thread::scope(|scope| {
        let threads = if is_small {
            1
        } else {
            rayon::current_num_threads().min(MOST_THREADS)
        };
        let helpers = Vec::from_iter(
            (1..threads).filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok()),
        );
        helpers.into_iter().fold(work(), |outcome, helper| {
            outcome.and(helper.join().unwrap_or(Err(Error::bug("a reader failed"))))
        })
    })?;
    // A bad line comes first, since it lies before the place where reading failed.
    if let Some(failure) = reader
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .failure
    {
        return Err(failure);
    }
    let mut filed = filed.into_inner().unwrap_or_else(PoisonError::into_inner);
    let states = header.compare(&filed, warnings)?;
    let steps = filed
        .steps
        .finish(check_size(&name, states, filed.transitions)?);
    if filed.has_bare_i {
        filed.labels.alias_tau("i");
    }
    Ok(Lts::new(filed.labels, steps, vec![StateId(header.initial)]))
}

fn work(reader: &Mutex<Chunker>, filed: &Mutex<Filed>, name: &str, budget: &Budget) -> Result<()> {
    let (mut text, mut chunk, mut known) = (Vec::new(), Chunk::default(), Spellings::default());
    loop {
        let mut reader = reader.lock().unwrap_or_else(PoisonError::into_inner);
        let number = reader.chunks;
        if !reader.next_or_stop(&mut text) {
            return Ok(());
        }
        budget.report(Progress::Reading {
            bytes: reader.bytes,
            total: reader.input.size,
        })?;
        drop(reader);
        chunk.parse(&text, &known);
        let mut filed = filed.lock().unwrap_or_else(PoisonError::into_inner);
        filed.waiting.insert(number, std::mem::take(&mut chunk));
        while let Some(mut next) = filed.take_next() {
            filed.accept(&mut next, name)?;
            filed.spare.push(next);
        }
        chunk = filed.spare.pop().unwrap_or_default();
        filed.spellings.values()[known.labels.len()..]
            .iter()
            .for_each(|(spelling, label)| known.insert(spelling, *label));
    }
}

struct Header {
    initial: u32,
    transitions: u64,
    states: u64,
    place: Place,
}

impl Header {
    fn parse(name: &str, number: usize, line: &str) -> Result<Self> {
        let place = Place::new(name, number, line, 0..line.trim_end().len());
        let fields = line
            .trim()
            .strip_prefix("des")
            .and_then(|rest| rest.trim().strip_prefix('(')?.strip_suffix(')'));
        let numbers: Option<Vec<u64>> =
            fields.and_then(|all| all.split(',').map(|n| n.trim().parse().ok()).collect());
        match numbers.as_deref() {
            Some(&[initial, transitions, states]) if initial < states.min(u32::MAX.into()) => {
                Ok(Header {
                    initial: initial as u32,
                    transitions,
                    states,
                    place,
                })
            }
            Some(&[initial, _, states]) => {
                let message = format!(
                    "the initial state is {initial}, but the header declares {states} states"
                );
                Err(Error::input(message)
                    .at(place)
                    .help("states are numbered from 0"))
            }
            _ if fields.is_some_and(|fields| fields.contains('/')) => {
                Err(Error::input(PROBABILISTIC).at(place))
            }
            _ => Err(Error::input("this is not the header of an .aut file")
                .at(place)
                .help("the first line is `des (INITIAL, TRANSITIONS, STATES)`")),
        }
    }

    /// Holds the file against its header, and tells how many states it has.
    fn compare(&self, filed: &Filed, warnings: &mut Vec<Diagnostic>) -> Result<u64> {
        let mismatch = |declared: u64, noun, found: u64| {
            let (declared, found) = (count(declared as usize, noun), grouped(found as usize));
            format!("the header declares {declared}, but the file has {found}")
        };
        let (transitions, states) = (filed.transitions as u64, u64::from(filed.highest) + 1);
        if transitions < self.transitions {
            let error = Error::input(mismatch(self.transitions, "transition", transitions));
            let help = format!(
                "the file is cut off, or its header is wrong; if the file is whole, write `des ({},{transitions},{})`",
                self.initial,
                states.max(self.states)
            );
            return Err(error.at(self.place.clone()).help(help));
        }
        for (declared, noun, found) in [
            (self.transitions, "transition", transitions),
            (self.states, "state", states),
        ] {
            if found > declared {
                let warning = Diagnostic::warning(mismatch(declared, noun, found));
                warnings.push(warning.at(self.place.clone()).help("all of them were read"));
            }
        }
        Ok(states.max(self.states))
    }
}

/// Cuts the input into chunks of whole lines.
struct Chunker {
    input: Input,
    chunk_bytes: usize,
    /// The start of a line that the last chunk did not finish.
    carried: Vec<u8>,
    bytes: u64,
    chunks: usize,
    ended: bool,
    failure: Option<Error>,
}

impl Chunker {
    /// The header, and how many lines lie before the first transition.
    fn header(&mut self) -> Result<(Header, usize)> {
        let (mut text, mut number) = (Vec::new(), 0);
        while self.next(&mut text)? {
            let mut end = 0;
            for bytes in text.split_inclusive(|&byte| byte == b'\n') {
                (number, end) = (number + 1, end + bytes.len());
                let line = decode(bytes);
                if !line.trim().is_empty() {
                    self.carried.splice(..0, text[end..].iter().copied());
                    return Ok((Header::parse(&self.input.name, number, &line)?, number));
                }
            }
        }
        Err(Error::input(format!("{} is empty", self.input.name)))
    }

    fn next(&mut self, text: &mut Vec<u8>) -> Result<bool> {
        let mut length = self.carried.len();
        text.resize(text.len().max(length), 0);
        text[..length].copy_from_slice(&self.carried);
        self.carried.clear();
        while !self.ended {
            let wanted = self.input.size.map_or(self.chunk_bytes, |size| {
                self.chunk_bytes.min(size as usize + 4096)
            });
            text.resize(length + wanted, 0);
            let read = self.input.fill(&mut text[length..])?;
            (self.bytes, self.ended) = (self.bytes + read as u64, read < wanted);
            let line_end =
                memchr::memrchr(b'\n', &text[length..length + read]).map(|at| length + at + 1);
            length += read;
            if let Some(end) = line_end.filter(|_| !self.ended) {
                self.carried.extend_from_slice(&text[end..length]);
                length = end;
                break;
            }
            if length > LINE_BYTES {
                let (name, limit) = (&self.input.name, LINE_BYTES >> 20);
                return Err(Error::limit(format!(
                    "{name} has a line longer than the limit of {limit} MB"
                )));
            }
        }
        text.truncate(length);
        self.chunks += usize::from(length > 0);
        Ok(length > 0)
    }

    /// A failure ends the input at once: no other thread may go on from the middle of a line.
    fn next_or_stop(&mut self, text: &mut Vec<u8>) -> bool {
        self.next(text).unwrap_or_else(|error| {
            self.failure = Some(error);
            self.stop();
            false
        })
    }

    fn stop(&mut self) {
        self.ended = true;
        self.carried.clear();
    }
}

/// What the chunks so far add up to.
#[derive(Default)]
struct Filed {
    labels: Labels,
    /// The labels that all threads learn, by their bytes in the file.
    spellings: Interner<(Box<[u8]>, LabelId)>,
    has_bare_i: bool,
    steps: AdjacencyBuilder,
    chunks: usize,
    lines: usize,
    transitions: usize,
    highest: u32,
    /// Chunks that came before their turn.
    waiting: BTreeMap<usize, Chunk>,
    spare: Vec<Chunk>,
}

impl Filed {
    fn take_next(&mut self) -> Option<Chunk> {
        self.waiting.remove(&self.chunks)
    }

    /// Counts the next chunk, gives its new labels their numbers, and stores its rows.
    fn accept(&mut self, chunk: &mut Chunk, name: &str) -> Result<()> {
        self.lines += chunk.lines;
        if let Some((line, (marked, message))) = chunk.fault.take() {
            let error =
                Error::input(message).at(Place::new(name, self.lines + 1, &decode(&line), marked));
            return Err(error.help("a transition is `(FROM, \"LABEL\", TO)`"));
        }
        (self.chunks, self.transitions) = (self.chunks + 1, self.transitions + chunk.transitions);
        self.highest = self.highest.max(chunk.highest);
        check_size(name, 0, self.transitions)?;
        let mut new = Vec::from_iter(std::mem::take(&mut chunk.new_labels).labels);
        new.sort_unstable_by_key(|&(_, provisional)| provisional);
        let numbers: Vec<LabelId> = new
            .into_iter()
            .map(|(spelling, _)| self.intern(spelling))
            .collect();
        if !numbers.is_empty() {
            chunk.rows = chunk
                .rows
                .mapped(|step| match step.label().0.checked_sub(PROVISIONAL) {
                    Some(index) => Step::new(numbers[index as usize], step.state()),
                    None => step,
                });
        }
        self.steps.append(&chunk.rows);
        Ok(())
    }

    fn intern(&mut self, spelling: Box<[u8]>) -> LabelId {
        self.has_bare_i |= *spelling == *b"i";
        let label = match &*spelling {
            b"i" => LabelId::TAU,
            [b'"', text @ .., b'"'] | text => self.labels.intern(&decode(text)),
        };
        if self.spellings.len() < SHARED_LABELS {
            self.spellings.intern((spelling, label));
        }
        label
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Read};

    use super::*;

    #[test]
    fn chunk_size_changes_neither_the_system_nor_the_line_of_an_error() {
        crate::testing::for_seeds(100, |rng| {
            let mut line = || {
                format!(
                    "({},\"a{}\",{})\n",
                    rng.u32(0..9),
                    rng.u32(0..30),
                    rng.u32(0..9)
                )
            };
            let lines: Vec<String> = (0..80).map(|_| line()).collect();
            let read = |text: &str, size| {
                let input = Input::new("m.aut", Cursor::new(text.to_owned()), None).unwrap();
                read_in_chunks(input, size, &Budget::default(), &mut Vec::new())
            };
            let (text, size) = (
                format!("\ndes (0,80,9)\n{}", lines.concat()),
                rng.usize(1..60),
            );
            let (whole, pieced) = (read(&text, 1 << 12).unwrap(), read(&text, size).unwrap());
            assert_eq!(format!("{whole:?}"), format!("{pieced:?}"));
            assert_eq!(
                whole.transition_count(),
                lines
                    .iter()
                    .collect::<std::collections::BTreeSet<_>>()
                    .len()
            );
            let error = read(&(text + "\n(1,\"a\",x)\n"), size).unwrap_err();
            assert_eq!(error.diagnostic().position(), Some(("m.aut", 84, 8)));
        });
    }

    #[test]
    fn the_first_fault_is_reported_whichever_thread_meets_it() {
        /// Fails once, and then goes on in the middle of a line.
        struct Hiccup(bool);
        impl Read for Hiccup {
            fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
                if std::mem::take(&mut self.0) {
                    Err(std::io::Error::other("hiccup"))
                } else {
                    Ok(0)
                }
            }
        }
        let good = "(0,a,0)\n".repeat(2000);
        for (bad_line, expected) in [("", "hiccup"), ("0,a,0)\n", "must start with")].repeat(100) {
            let start = Cursor::new(format!("des (0,1,1)\n{good}{bad_line}{}", &good[..600]));
            let input = Input::new(
                "m.aut",
                start.chain(Hiccup(true)).chain(&b"a,0)\n"[..]),
                None,
            )
            .unwrap();
            let error =
                read_in_chunks(input, 512, &Budget::default(), &mut Vec::new()).unwrap_err();
            assert!(error.to_string().contains(expected), "{error}");
        }
    }
}
