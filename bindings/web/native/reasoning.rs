//! What is asked of a program: `Reasoning` in `src/types.ts`.

use elpis::{Consequences, Inclusion, Optimization, Projection};
use serde::Deserialize;
use wasm_bindgen::JsValue;

use crate::failure::{Fallible, bad_value};

#[derive(Deserialize, Default)]
#[serde(default)]
struct Reasoning {
    optimize: Option<String>,
    project: bool,
    consequences: Option<String>,
    only: Option<String>,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct Bound {
    bound: Vec<i64>,
}

/// Puts a `WorldViewReasoning` into the options.
pub(crate) fn ask(options: &mut elpis::Options, value: JsValue) -> Fallible<()> {
    let Bound { bound } = serde_wasm_bindgen::from_value(value.clone()).map_err(bad_value)?;
    options.cost_bound = bound;
    options.reasoning = read(value)?;
    Ok(())
}

pub(crate) fn read(value: JsValue) -> Fallible<elpis::Reasoning> {
    let asked: Reasoning = serde_wasm_bindgen::from_value(value).map_err(bad_value)?;
    let optimizations = [
        ("improving", Optimization::Improving),
        ("all", Optimization::AllOptimal),
        ("ignore", Optimization::Ignore),
    ];
    let consequences = [("cautious", Consequences::Cautious), ("brave", Consequences::Brave)];
    let inclusions = [("minimal", Inclusion::Minimal), ("maximal", Inclusion::Maximal)];
    let mut reasoning = elpis::Reasoning::default();
    reasoning.optimization =
        choose("optimize", asked.optimize, &optimizations)?.unwrap_or_default();
    reasoning.projection = asked.project.then_some(Projection::Auto);
    reasoning.consequences = choose("consequences", asked.consequences, &consequences)?;
    reasoning.inclusion = choose("only", asked.only, &inclusions)?;
    if reasoning.consequences.is_some() && reasoning.inclusion.is_some() {
        return Err(bad_value("give `consequences` or `only`, not both"));
    }
    Ok(reasoning)
}

fn choose<T: Copy>(key: &str, word: Option<String>, choices: &[(&str, T)]) -> Fallible<Option<T>> {
    let Some(word) = word else { return Ok(None) };
    let choice = choices.iter().find(|choice| choice.0 == word);
    choice
        .map(|choice| Some(choice.1))
        .ok_or_else(|| bad_value(format!("`{key}` cannot be {word:?}")))
}
