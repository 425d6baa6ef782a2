//! What the command line calls each setting that a message may point to.

use crate::base::Setting;

pub(super) fn flag(setting: Setting) -> &'static str {
    match setting {
        Setting::MaxStates => "--max-states",
        Setting::Engine => "--engine",
        Setting::Hide => "--hide",
        Setting::Tau => "--tau",
        Setting::Observe => "--observe",
        Setting::Set => "--set",
        Setting::Data => "--data",
        Setting::Formula => "-e",
        Setting::Ctl => "--ctl",
        Setting::Ltl => "--ltl",
        Setting::By => "--by",
        Setting::Preorder => "--preorder",
        Setting::Steps => "--steps",
        Setting::Evidence => "--evidence",
        Setting::Explain => "--explain",
        Setting::Json => "--json",
        Setting::Length => "--length",
        Setting::Depth => "--depth",
        Setting::Accepts => "--accepts",
        Setting::Strict => "--strict",
        Setting::Update => "--update",
        #[cfg(feature = "web")]
        Setting::Port => "--port",
    }
}
