//! Numbers, times and objects as every result writes them.

use serde_json::{Map, Value, json};

use crate::Ratio;

/// A whole number prints without a decimal point.
pub(crate) fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 9e15 { json!(value as i64) } else { json!(value) }
}

thread_local! {
    static IS_EXACT: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Every exact time goes through here.
pub(crate) fn ratio(value: impl Into<Ratio>) -> Value {
    let value = value.into();
    if IS_EXACT.get() { json!({ "/": value.to_string() }) } else { number(value.to_f64()) }
}

/// What `write` gives if each exact time is written as `{"/": "77/2"}`, and not rounded.
#[cfg(feature = "cli")]
pub(crate) fn exactly(write: impl FnOnce() -> Value) -> Value {
    let before = IS_EXACT.replace(true);
    let value = write();
    IS_EXACT.set(before);
    value
}

/// The fields of several objects in one. A later value replaces an earlier one.
pub(crate) fn merged(objects: impl IntoIterator<Item = Value>) -> Value {
    let fields = objects.into_iter().flat_map(|object| match object {
        Value::Object(fields) => fields,
        _ => Map::new(),
    });
    Value::Object(fields.collect())
}

/// An object of these fields. `json!` would copy each, which is slow for a long list.
pub(crate) fn by_name<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    Value::Object(fields.into_iter().map(|(name, value)| (name.into(), value)).collect())
}
