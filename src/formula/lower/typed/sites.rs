//! The values that a quantifier tries.
//!
//! Each time that a quantifier's variable is met is a *site*. A small sort is enumerated. Otherwise
//! the body is first translated for a *representative*: an open variable that stands for all the
//! values that are not *candidates*. Whenever that translation asks something about the
//! representative, the answer is the one for all values but finitely many, and those become
//! candidates. Then the body is translated for each candidate.
//!
//! Invariant: for every value that is no candidate, the body would be translated exactly as for the
//! representative. An inner site has its own candidates for each value of the outer variables, so
//! only the tuples that occur in the labels are written out. A candidate may be a term in the
//! representatives of outer sites, as `x` is for `y` in `forall x, y: Nat. val(x == y) => …`.
//!
//! Where a question has no such answer, a site whose sort can be listed is *exhausted*: all its
//! values become candidates, and the representative no longer counts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::size::Size;
use crate::data::rewrite::Value;
use crate::data::typed::Sort;

/// Sites are numbered as they are met, so an outer one comes before those within it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SiteId(pub(super) u32);

/// Whether a site's sort has values that are not candidates.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rest {
    Empty,
    Inhabited,
    Uncertain,
}

/// Which of its sort's values a representative stands for. `Int` has two representatives, since a
/// guard such as `i < 5` tells its two ends apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Range {
    Whole,
    Negative,
    NotNegative,
}

#[derive(Clone, Copy)]
pub(super) struct Representative {
    pub site: SiteId,
    pub range: Range,
    /// The condition that it is in its range.
    pub within: Value,
}

pub(super) struct Site {
    pub sort: Sort,
    pub size: Size,
    /// In the order found.
    pub candidates: Vec<Value>,
    seen: FxHashSet<Value>,
    /// How many of the candidates have been handed out.
    pub tried: usize,
    pub is_exhausted: bool,
    /// Whether some condition had more exceptions than it may try.
    pub has_overflowed: bool,
}

impl Site {
    /// Tells whether `value` is new.
    pub fn admit(&mut self, value: Value) -> bool {
        let is_new = self.seen.insert(value);
        if is_new {
            self.candidates.push(value);
        }
        is_new
    }

    pub fn rest(&self) -> Rest {
        match self.size {
            _ if self.is_exhausted => Rest::Empty,
            Size::Unknown => Rest::Uncertain,
            Size::Exactly(_) | Size::Large => Rest::Inhabited,
        }
    }
}

/// The sites of one pass that may still get candidates.
#[derive(Default)]
pub(super) struct Sites {
    open: FxHashMap<SiteId, Site>,
    /// How many have been opened.
    count: u32,
    pub representatives: FxHashMap<Value, Representative>,
    /// The sites that got a candidate when they had tried all before it. Some may be closed.
    pub grown: Vec<SiteId>,
}

impl Sites {
    /// The number that the next site will get.
    pub fn next_id(&self) -> SiteId {
        SiteId(self.count)
    }

    pub fn open(&mut self, sort: Sort, size: Size) -> SiteId {
        let id = self.next_id();
        self.count += 1;
        let site = Site {
            sort,
            size,
            candidates: Vec::new(),
            seen: FxHashSet::default(),
            tried: 0,
            is_exhausted: false,
            has_overflowed: false,
        };
        self.open.insert(id, site);
        id
    }

    pub fn get(&mut self, id: SiteId) -> &mut Site {
        let site = self.open.get_mut(&id);
        site.expect("a site stays open while its representative is in use")
    }

    pub fn propose(&mut self, id: SiteId, value: Value) {
        let site = self.get(id);
        if site.admit(value) && site.tried + 1 == site.candidates.len() {
            self.grown.push(id);
        }
    }

    /// Forgets a site whose representatives will not be asked about again.
    pub fn close(&mut self, id: SiteId) -> Rest {
        let rest = self.get(id).rest();
        self.open.remove(&id);
        if self.grown.last() == Some(&id) {
            self.grown.pop();
        }
        rest
    }
}
