//! The settings that a message may point to. Each front end has its own names for them.

use std::fmt;
use std::sync::OnceLock;

/// Something that a user can choose. It displays under the front end's name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    MaxStates,
    Engine,
    Hide,
    Tau,
    Observe,
    Set,
    Data,
    #[cfg(feature = "cli")]
    Formula,
    Ctl,
    Ltl,
    By,
    Preorder,
    Steps,
    Evidence,
    Explain,
    Json,
    #[cfg(feature = "cli")]
    Length,
    #[cfg(feature = "cli")]
    Depth,
    #[cfg(feature = "cli")]
    Accepts,
    #[cfg(feature = "cli")]
    Strict,
    #[cfg(feature = "cli")]
    Update,
    #[cfg(feature = "web")]
    Port,
}

/// A process has one front end, so the names need not be handed to everything that can fail.
static SPELLING: OnceLock<fn(Setting) -> &'static str> = OnceLock::new();

impl Setting {
    /// Gives the settings their names in all later messages. Without it they have the library's.
    #[cfg(feature = "cli")]
    pub fn spell_with(spelling: fn(Setting) -> &'static str) {
        SPELLING.get_or_init(|| spelling);
    }

    fn library_name(self) -> &'static str {
        match self {
            Setting::MaxStates => "`max_states`",
            Setting::Engine => "the engine",
            Setting::Hide => "`hide`",
            Setting::Tau => "`tau`",
            Setting::Observe => "`observe`",
            Setting::Set => "`set`",
            Setting::Data => "`data`",
            #[cfg(feature = "cli")]
            Setting::Formula => "`Formula::parse`",
            Setting::Ctl => "`ctl`",
            Setting::Ltl => "`ltl`",
            Setting::By => "the relation",
            Setting::Preorder => "preorder",
            Setting::Steps => "the list of approximants",
            Setting::Evidence => "the evidence",
            Setting::Explain => "the full reason",
            Setting::Json => "the path",
            #[cfg(feature = "cli")]
            Setting::Length => "the length",
            #[cfg(feature = "cli")]
            Setting::Depth => "a depth",
            #[cfg(feature = "cli")]
            Setting::Accepts => "`accepts`",
            #[cfg(feature = "cli")]
            Setting::Strict => "strictness",
            #[cfg(feature = "cli")]
            Setting::Update => "an update",
            #[cfg(feature = "web")]
            Setting::Port => "the port",
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match SPELLING.get() {
            Some(spelling) => f.write_str(spelling(*self)),
            None => f.write_str(self.library_name()),
        }
    }
}
