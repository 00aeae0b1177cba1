//! A JSON value as the property of a circle.

use super::Cursor;
use crate::Value;
use crate::error::Result;

impl Cursor<'_> {
    /// Any value. Numbers keep their digits, and what is beyond strict JSON is taken out.
    pub(crate) fn value(&mut self) -> Result<Value> {
        let mut items = Vec::new();
        Ok(match self.peek() {
            Some(b'"') => Value::Text(self.string()?.into_owned()),
            Some(b'[') => {
                self.list(|cursor, _| cursor.value().map(|it| items.push(spelled(it))))?;
                Value::Json(format!("[{}]", items.join(",")))
            }
            Some(b'{') => {
                self.object(|cursor, key| {
                    items.push(format!("{}:{}", quoted(key), spelled(cursor.value()?)));
                    Ok(())
                })?;
                Value::Json(format!("{{{}}}", items.join(",")))
            }
            _ => match &*self.scalar()? {
                "null" | "NaN" => Value::Absent,
                word @ ("true" | "false") => Value::Json(word.to_owned()),
                word => Value::of_word(word),
            },
        })
    }

    /// Whether the next value is a number, quoted or not.
    pub(crate) fn is_at_number(mut self) -> bool {
        self.float().is_ok_and(|it| !it.is_nan())
    }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn spelled(value: Value) -> String {
    match value {
        Value::Absent => "null".to_owned(),
        Value::Text(text) => quoted(&text),
        Value::Number(text) | Value::Json(text) => text,
    }
}
