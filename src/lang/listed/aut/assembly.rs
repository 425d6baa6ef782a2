//! Putting parsed chunks together into one system, in the order of the file.

use std::collections::BTreeMap;

use super::chunk::{BadLine, Chunk, Spellings};
use super::header::{Header, Size};
use crate::base::interner::Interner;
use crate::base::limits::check_numbering;
use crate::base::typography::between_curly_quotes;
use crate::base::{Diagnostic, Error, Place, Result, decode};
use crate::lang::listed::refusals::check_size;
use crate::lts::{AdjacencyBuilder, LabelId, Labels, Lts, StateId};

/// Labels after these are numbered anew in each chunk: a file with so many seldom repeats one.
const SHARED_LABELS: usize = 50_000;
/// Bytes of the shortest line, `(0,a,0)`, with its end.
const SHORTEST_LINE: u64 = 8;

/// What the chunks so far add up to.
pub(super) struct Assembly {
    name: String,
    header: Header,

    labels: Labels,
    /// The labels that all threads learn, by their bytes in the file.
    shared: Interner<(Box<[u8]>, LabelId)>,
    /// Whether a label is `i` without quotes, CADP's silent action.
    has_bare_i: bool,

    steps: AdjacencyBuilder,
    lines: usize,
    transitions: usize,
    highest_state: u32,

    /// The number of the chunk whose turn it is.
    next_chunk: usize,
    /// Chunks that came before their turn, by number.
    waiting: BTreeMap<usize, Chunk>,
    /// Chunks that are filed, whose memory can serve again.
    spare: Vec<Chunk>,
}

impl Assembly {
    /// For the lines after `header` in the file `name`, which has `file_bytes` if that is known.
    pub fn new(name: String, header: Header, file_bytes: Option<u64>) -> Self {
        // The header is believed only as far as the file has room.
        let room = file_bytes.unwrap_or(0) / SHORTEST_LINE;
        let mut steps = AdjacencyBuilder::default();
        steps.reserve(header.size.transitions.min(room) as usize);

        Assembly {
            name,
            labels: Labels::default(),
            shared: Interner::default(),
            has_bare_i: false,
            steps,
            lines: header.place.line,
            transitions: 0,
            highest_state: header.initial,
            next_chunk: 0,
            waiting: BTreeMap::new(),
            spare: Vec::new(),
            header,
        }
    }

    /// Takes the chunk with this number, and files all chunks whose turn has come.
    pub fn hand_in(&mut self, number: usize, chunk: Chunk) -> Result<()> {
        debug_assert!(number >= self.next_chunk);
        self.waiting.insert(number, chunk);

        while let Some(mut next) = self.waiting.remove(&self.next_chunk) {
            self.file(&mut next)?;
            self.spare.push(next);
        }
        Ok(())
    }

    /// A chunk to parse into.
    pub fn spare_chunk(&mut self) -> Chunk {
        self.spare.pop().unwrap_or_default()
    }

    /// Adds to a thread's table, which nothing else fills, the shared labels that it lacks.
    pub fn teach(&self, known: &mut Spellings) {
        for (spelling, label) in &self.shared.values()[known.len()..] {
            known.insert(spelling, *label);
        }
    }

    /// Counts the next chunk, gives its new labels their numbers, and stores its rows.
    fn file(&mut self, chunk: &mut Chunk) -> Result<()> {
        self.lines += chunk.lines;
        if let Some(bad_line) = chunk.bad_line.take() {
            // The turn does not pass on, so no later fault is reported in place of this one.
            return Err(self.error_in_next_line(bad_line));
        }

        self.next_chunk += 1;
        self.transitions += chunk.transitions;
        self.highest_state = self.highest_state.max(chunk.highest_state);
        check_numbering(&self.name, 0, self.transitions)?;

        chunk.settle_labels(|spelling| self.intern(spelling));
        self.steps.append(&chunk.rows);
        Ok(())
    }

    fn error_in_next_line(&self, BadLine { text, fault }: BadLine) -> Error {
        let place = Place::new(&self.name, self.lines + 1, &decode(&text), fault.marked);
        let error = Error::input(fault.message).at(place);
        error.help("a transition is `(FROM, \"LABEL\", TO)`")
    }

    /// The label that the file spells so.
    fn intern(&mut self, spelling: Box<[u8]>) -> LabelId {
        let label = match &*spelling {
            b"i" => {
                self.has_bare_i = true;
                LabelId::TAU
            }
            [b'"', text @ .., b'"'] => self.labels.intern(&decode(text)),
            text => {
                let text = decode(text);
                self.labels
                    .intern(between_curly_quotes(&text).unwrap_or(&text))
            }
        };

        if self.shared.len() < SHARED_LABELS {
            self.shared.intern((spelling, label));
        }
        label
    }

    /// The system, once every chunk is filed.
    pub fn finish(mut self, warnings: &mut Vec<Diagnostic>) -> Result<Lts> {
        debug_assert!(self.waiting.is_empty());

        let found = Size {
            transitions: self.transitions as u64,
            states: u64::from(self.highest_state) + 1,
        };
        let states = self.header.reconcile(found, warnings)?;
        let states = check_size(&self.name, states, self.transitions)?;

        if self.has_bare_i {
            self.labels.alias_tau("i");
        }
        let initial = vec![StateId(self.header.initial)];
        Ok(Lts::new(self.labels, self.steps.finish(states), initial))
    }
}
