//! An [`Answer`](crate::query::ask::Answer) as text, as JSON, and as the files that it holds.

mod batch;
mod classes;
mod exact;
mod files;
mod json;
mod junit;
mod pairs;
mod text;

pub(crate) use exact::json_text;
pub(crate) use files::save;
pub(crate) use json::json;
pub(crate) use junit::junit;
pub(crate) use text::text;
