//! The values that a fixpoint's parameters are given.
//!
//! Each list of values is an instance. Terms in a representative may differ without end where their
//! values would not, as `!b` and `!!b` do. So a condition is given as its generic truth, and a site
//! whose sort can be listed is exhausted rather than put into a term.

use super::data::{Data, Environment};
use super::doubt::{Cause, Doubt};
use super::generic::Truth;
use super::sites::SiteId;
use crate::base::Result;
use crate::base::limits::PARAMETER_BYTES;
use crate::data::rewrite::Value;
use crate::data::syntax::Expression;
use crate::formula::lower::scope::{Datum, Scope};

impl Data<'_> {
    /// The values of `arguments`, for a fixpoint that has the sites from `first` on within it.
    pub fn parameters(
        &mut self,
        arguments: &[Expression],
        first: SiteId,
        scope: &Scope,
    ) -> Result<Result<Vec<Datum>, Doubt>> {
        let at = Environment::of(scope);
        let mut values = Vec::new();
        for argument in arguments {
            let mut value = self.evaluate(argument, &at)?;
            if value.is_open() && self.typing.expressions[&argument.address()].is_condition {
                match self.truth(value, argument.span(), &at)? {
                    Truth::Known(truth) => value = if truth { Value::TRUE } else { Value::FALSE },
                    Truth::Doubtful(doubt) => return Ok(Err(doubt)),
                }
            }

            if let Some(cause) = self.objection(value, first)? {
                return Ok(Err(at.doubt(cause, argument.span())));
            }
            values.push(self.datum(value));
        }
        Ok(Ok(values))
    }

    /// Why no instance is made for `value`. If a site is exhausted for it, none is needed.
    fn objection(&mut self, value: Value, first: SiteId) -> Result<Option<Cause>> {
        if self.rewriter.abridged(value, PARAMETER_BYTES).len() > PARAMETER_BYTES {
            return Ok(Some(Cause::TooLarge));
        }
        let Some((variable, innermost)) = self.representatives_in(value).pop() else {
            return Ok(None);
        };

        // Each instance would open a new site, and pass on its representative.
        if innermost.site >= first {
            self.exhaust_any(value, first)?;
            return Ok(Some(Cause::Argument(value)));
        }
        if value != variable && self.exhaust_any(value, SiteId::default())? {
            return Ok(Some(Cause::Argument(value)));
        }
        Ok(None)
    }
}
