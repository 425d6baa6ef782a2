//! Whole numbers of any size in JSON.
//!
//! A `Value` holds 64 bits, and the feature that widens it would change how every program that
//! links munu reads its own JSON. So a larger number travels as an object with one reserved key, and
//! becomes its digits when the text is written.

use num_bigint::BigUint;
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;
use serde_json::{Value, json};

const DIGITS: &str = "$digits";

pub(super) fn whole_number(number: &BigUint) -> Value {
    match u64::try_from(number) {
        Ok(small) => json!(small),
        Err(_) => json!({ DIGITS: number.to_string() }),
    }
}

/// The JSON text of an answer.
pub(crate) fn json_text(value: &Value) -> String {
    serde_json::to_string(&Exact(value)).expect("digits are a number, and all keys are strings")
}

struct Exact<'a>(&'a Value);

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Array(items) => serializer.collect_seq(items.iter().map(Exact)),
            Value::Object(entries) => match entries.get(DIGITS) {
                Some(Value::String(digits)) => {
                    let number = RawValue::from_string(digits.clone()).map_err(Error::custom)?;
                    number.serialize(serializer)
                }
                _ => serializer.collect_map(entries.iter().map(|(key, item)| (key, Exact(item)))),
            },
            plain => plain.serialize(serializer),
        }
    }
}
