//! What the module throws. `src/errors.ts` makes errors of it.

use elpis::{Error, StopReason};
use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::records::{Diagnostic, Location, diagnostics, to_js};

pub(crate) type Fallible<T> = Result<T, JsValue>;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Failure<'a> {
    Input {
        message: String,
        diagnostics: Vec<Diagnostic<'a>>,
    },
    Stopped {
        message: String,
        reason: &'static str,
        rule: Option<Location<'a>>,
        found: Option<String>,
    },
    Value {
        message: String,
    },
}

pub(crate) fn throw(error: Error) -> JsValue {
    let message = error.to_string();
    to_js(&match &error {
        Error::Input(all) => Failure::Input { message, diagnostics: diagnostics("error", all) },
        Error::Stopped(stop) => {
            let reason = match stop.reason() {
                StopReason::WorkLimit => "work",
                StopReason::MemoryLimit => "memory",
                _ => "cancelled",
            };
            let found = stop.at_least().map(ToString::to_string);
            Failure::Stopped { message, reason, rule: stop.rule().map(Location::from), found }
        }
        _ => Failure::Value { message },
    })
}

pub(crate) fn bad_value(message: impl ToString) -> JsValue {
    to_js(&Failure::Value { message: message.to_string() })
}
