//! Writing a system.

use std::io::Write;
use std::path::Path;

use crate::base::{Diagnostic, Error, Files, Result};
use crate::lts::Lts;
use crate::print::system;

/// A format that an [`Lts`] can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Aldebaran, which CADP and mCRL2 read. It has no propositions and one initial state.
    Aut,
    /// mCRL2's finite state machines. It has no propositions and one initial state.
    Fsm,
    /// munu's own, which keeps names, propositions and all initial states.
    Graph,
    /// For Graphviz.
    Dot,
    /// A picture, for a small system.
    Svg,
}

impl Lts {
    /// Writes the system. The warnings say what the format has lost.
    ///
    /// ```
    /// let (lts, _) = munu::load(":a.0", &munu::LoadOptions::default())?;
    /// let mut text = Vec::new();
    /// lts.write(munu::Format::Aut, &mut text)?;
    /// assert_eq!(text, b"des (0,1,2)\n(0,\"a\",1)\n");
    /// # Ok::<(), munu::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `out` fails, or the system is too large for a picture.
    pub fn write(&self, format: Format, out: impl Write) -> Result<Vec<Diagnostic>> {
        let format = match format {
            Format::Aut => system::Format::Aut,
            Format::Fsm => system::Format::Fsm,
            Format::Graph => system::Format::Graph,
            Format::Dot => system::Format::Dot,
            Format::Svg => system::Format::Svg,
        };
        let lts = self.untimed();
        let mut warnings = Vec::new();
        format.admit(&lts, &mut warnings)?;

        let mut out = std::io::BufWriter::new(out);
        let written = format
            .write(&lts, None, &mut out)
            .and_then(|()| out.flush());
        written.map_err(|error| Error::input(format!("cannot write the system: {error}")))?;
        Ok(warnings)
    }

    /// Writes a file whole or not at all, in the format of its extension, which `.gz` may follow.
    ///
    /// # Errors
    /// As [`Lts::write`], or if the extension names no format.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>> {
        let path = path.as_ref();
        let Some(name) = path.to_str() else {
            return Err(Error::input(format!(
                "cannot write {}: its name is not Unicode",
                path.display()
            )));
        };
        let format = system::Format::of_output(name)?;
        let lts = self.untimed();
        let mut warnings = Vec::new();
        format.admit(&lts, &mut warnings)?;

        Files::default().write(name, |out| format.write(&lts, None, out))?;
        Ok(warnings)
    }
}
