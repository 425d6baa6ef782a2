//! What to tell someone who gave munu the formula of another tool.

use crate::base::{Error, Source, Span};

pub(super) const MCL: &str = "CADP's MCL (.mcl)";

pub(super) const MCL_HELP: &str = "munu does not read MCL; in .hml any action is `-`, all but one \
    is `-a`, and a label stands whole in double quotes, as in `[-*.\"SEND !1\"]ff`";

pub(super) const MCF: &str = "mCRL2's syntax (.mcf)";

pub(super) const MCF_HELP: &str = "munu reads mCRL2's syntax from a file whose name ends in .mcf";

const CWB_NC_HELP: &str = "in .hml each `prop` has a capital and ends in `;`, `min X = F` is \
    `mu X. F`, `max X = F` is `nu X. F`, `t` is `tau`, and comments start with `#`";

/// Refuses a text because what stands at `span` is CADP's MCL.
pub(super) fn mcl_error(source: &Source, span: Span) -> Error {
    let message = format!("this looks like a formula in {MCL}");
    source.error(span, message).help(MCL_HELP)
}

/// Refuses a text because what stands at `span` is CWB-NC's.
pub(super) fn cwb_nc_error(source: &Source, span: Span) -> Error {
    let message = "this looks like a file of CWB-NC's formulas (.mu), not .hml";
    source.error(span, message).help(CWB_NC_HELP)
}
