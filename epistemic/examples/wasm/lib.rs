//! elpis as a WebAssembly module without imports: program text in, JSON out.
//!
//! ```text
//! cargo build --release --target wasm32-unknown-unknown -p elpis --example wasm
//! node epistemic/examples/wasm/run.mjs target/wasm32-unknown-unknown/release/examples/wasm.wasm \
//!     < testdata/scholarship.lp
//! ```
//!
//! Text passes through one buffer in the module's memory. The host calls `reserve`, writes the
//! program there, calls `solve`, and reads the JSON at `buffer`.

// A function can be exported under its own name only with `unsafe(no_mangle)`. That is sound as long
// as no other symbol has the name. There is no other unsafe code here.
#![allow(unsafe_code)]

use std::sync::Mutex;

use elpis::{Error, Limits, Program, WorldView};
use serde_json::{Value, json};

/// A few seconds. A module without imports has no clock, so it counts work.
const WORK_LIMIT: u64 = 500_000_000;
const MEMORY_LIMIT: usize = 256 << 20;

static BUFFER: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// Makes the buffer `length` bytes long, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    *BUFFER.lock().unwrap() = vec![0; length];
    buffer()
}

/// The address of the buffer.
#[unsafe(no_mangle)]
pub extern "C" fn buffer() -> *mut u8 {
    BUFFER.lock().unwrap().as_mut_ptr()
}

/// Replaces the program in the buffer by up to `limit` of its world views. Returns the new length.
#[unsafe(no_mangle)]
pub extern "C" fn solve(limit: usize) -> usize {
    let mut buffer = BUFFER.lock().unwrap();
    let mut views = Vec::new();
    let outcome = world_views(&String::from_utf8_lossy(&buffer), limit, &mut views);
    let answer = match outcome {
        Ok(exhausted) => json!({ "world_views": views, "exhausted": exhausted }),
        Err(error) => json!({ "world_views": views, "error": error.to_string() }),
    };
    *buffer = answer.to_string().into_bytes();
    buffer.len()
}

/// Returns whether there is no further world view.
fn world_views(text: &str, limit: usize, found: &mut Vec<Value>) -> Result<bool, Error> {
    let limits = Limits::new().work(WORK_LIMIT).memory(MEMORY_LIMIT);
    let program = Program::builder().text(text).limits(limits).ground()?;
    let mut views = program.world_views()?;
    for view in views.by_ref().take(limit) {
        found.push(describe(&view?)?);
    }
    Ok(views.is_exhausted())
}

fn describe(view: &WorldView) -> Result<Value, Error> {
    let possible = strings(&view.possible()?);
    let (known, literals) = (strings(&view.known()?), strings(&view.literals()?));
    Ok(json!({ "literals": literals, "known": known, "possible": possible, "costs": view.costs() }))
}

fn strings(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}
