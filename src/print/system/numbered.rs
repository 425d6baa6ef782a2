//! Writing `.aut` and `.fsm`, the formats that number their states.
//!
//! These files reach gigabytes. So each label is spelt once, numbers bypass `fmt`, and one thread
//! writes a batch of lines while the others format the next.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::base::Threshold;
use crate::base::limits::PARALLEL_WORK;
use crate::lts::{Lts, StateId};

/// States whose lines one thread formats at a time.
const PIECE_STATES: usize = 1024;
/// Pieces that are formatted while as many are written.
const BATCH_PIECES: usize = 4;
/// From so many transitions, other threads format the next batch while one is written.
const PARALLEL_STEPS: Threshold = Threshold::new(PARALLEL_WORK, 1);

/// A header, and a line `(FROM,"LABEL",TO)` for each transition.
pub(super) fn write_aut(lts: &Lts, out: &mut dyn Write) -> io::Result<()> {
    let initial = lts.initial[0].index();
    let transitions = lts.transition_count();
    let states = lts.state_count();
    writeln!(out, "des ({initial},{transitions},{states})")?;

    let labels = spell_labels(lts, |name| format!(",\"{name}\","));
    write_by_state(lts, out, |state, text| {
        let mut digits = itoa::Buffer::new();
        let source = digits.format(state.0).as_bytes();
        for step in lts.steps(state) {
            text.push(b'(');
            text.extend_from_slice(source);
            text.extend_from_slice(labels[step.label().index()].as_bytes());
            push_number(text, step.state().0);
            text.extend_from_slice(b")\n");
        }
    })
}

/// A line for each state, and a line `FROM TO "LABEL"` for each transition. States count from 1.
pub(super) fn write_fsm(lts: &Lts, out: &mut dyn Write) -> io::Result<()> {
    // A column with no values, so that states with no transition are counted too.
    let column = "0\n".repeat(lts.state_count());
    write!(out, "state(0) Nat\n---\n{column}---\n")?;
    drop(column);

    let labels = spell_labels(lts, |name| format!(" \"{name}\"\n"));
    write_by_state(lts, out, |state, text| {
        for step in lts.steps(state) {
            push_number(text, state.0 + 1);
            text.push(b' ');
            push_number(text, step.state().0 + 1);
            text.extend_from_slice(labels[step.label().index()].as_bytes());
        }
    })?;

    // Without this section, the first state is initial.
    let initial = lts.initial[0].index();
    if initial > 0 {
        writeln!(out, "---\n{}", initial + 1)?;
    }
    Ok(())
}

/// What `spell` makes of each label's name, by the label's number.
fn spell_labels(lts: &Lts, spell: impl Fn(&str) -> String) -> Vec<String> {
    let names = lts.labels.ids().map(|label| lts.labels.name(label));
    names.map(spell).collect()
}

#[inline(always)]
fn push_number(text: &mut Vec<u8>, number: u32) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Writes, in the order of the states, what `push_lines` appends for each.
fn write_by_state(
    lts: &Lts,
    out: &mut dyn Write,
    push_lines: impl Fn(StateId, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    let piece_starts: Vec<usize> = (0..lts.state_count()).step_by(PIECE_STATES).collect();
    let mut ready: Vec<Vec<u8>> = Vec::new();
    let mut next: Vec<Vec<u8>> = Vec::new();

    for batch in piece_starts.chunks(BATCH_PIECES) {
        next.resize(batch.len(), Vec::new());
        if lts.transition_count() < PARALLEL_STEPS.get() {
            for (text, &start) in next.iter_mut().zip(batch) {
                format_piece(lts, start, text, &push_lines);
            }
            write_pieces(&ready, out)?;
        } else {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| {
                    let pieces = next.par_iter_mut().zip(batch);
                    pieces.for_each(|(text, &start)| format_piece(lts, start, text, &push_lines));
                });
                write_pieces(&ready, out)
            })?;
        }
        std::mem::swap(&mut ready, &mut next);
    }
    write_pieces(&ready, out)
}

/// Replaces `text` by the lines of the piece whose first state is `start`.
fn format_piece(
    lts: &Lts,
    start: usize,
    text: &mut Vec<u8>,
    push_lines: &impl Fn(StateId, &mut Vec<u8>),
) {
    text.clear();
    let end = lts.state_count().min(start + PIECE_STATES);
    for state in start..end {
        push_lines(StateId::new(state), text);
    }
}

fn write_pieces(pieces: &[Vec<u8>], out: &mut dyn Write) -> io::Result<()> {
    for text in pieces {
        out.write_all(text)?;
    }
    Ok(())
}
