//! The dialects of CCS, and the names that they read differently.

/// The notation that a file follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// CAAL's text and the Edinburgh Workbench's scripts, which agree wherever both apply.
    #[default]
    Edinburgh,
    /// CWB-NC: `proc`, no terminators, `t` for the silent action.
    Nc,
}

impl Dialect {
    pub fn is_silent(self, action: &str) -> bool {
        let own_spelling = match self {
            Dialect::Edinburgh => "tau",
            Dialect::Nc => "t",
        };
        action == own_spelling || action == "τ"
    }

    /// Whether `P \ name` restricts one action, when no set has that name.
    pub fn is_lone_channel(self, name: &str) -> bool {
        self == Dialect::Edinburgh && name.starts_with(char::is_lowercase)
    }
}

/// Whether `name` is the process that does nothing, when no definition has it.
pub(super) fn spells_nil(name: &str) -> bool {
    matches!(name, "Nil" | "NIL")
}
