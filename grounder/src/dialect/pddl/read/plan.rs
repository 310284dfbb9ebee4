//! Plan files: one `(name argument ...)` after another.

use rustc_hash::FxHashMap;

use super::words::{Words, arity, invalid};
use crate::diagnostic::Fallible;
use crate::dialect::pddl::lists::{self, Node};
use crate::dialect::pddl::model::{Call, Model};
use crate::host::Monitor;
use crate::source::{SourceId, Sources};
use crate::syntax::check_length;

pub(in crate::dialect::pddl) fn plan(
    file: SourceId,
    sources: &Sources,
    model: &Model,
    monitor: &mut Monitor<'_>,
) -> Fallible<Vec<Call>> {
    check_length(sources.text(file), file)?;
    let (words, nodes) = (Words(sources), lists::parse(sources.text(file), file, monitor)?);
    let names = model.actions.iter().map(|action| model.names.word(action.name));
    let actions: FxHashMap<_, _> = names.zip(0..).collect();
    let calls = nodes.iter().filter(|node| !is_annotation(node, words));
    calls.map(|node| call(node, words, &actions, model)).collect()
}

/// Planners put a time such as `3:` before an action, and a duration such as `[1]` after it.
fn is_annotation(node: &Node, words: Words<'_>) -> bool {
    node.items.is_none() && {
        let word = words.lower(node.span);
        let number = word.strip_suffix(':').or_else(|| word.strip_prefix('[')?.strip_suffix(']'));
        number.is_some_and(|it| it.parse::<f64>().is_ok())
    }
}

fn call(
    node: &Node,
    words: Words<'_>,
    actions: &FxHashMap<&str, usize>,
    model: &Model,
) -> Fallible<Call> {
    let list = words.list(node, "an action, as in `(move a b)`")?;
    let unknown = || words.unknown(list.head_span, "action", actions.keys().copied());
    let position = *actions.get(&*list.head).ok_or_else(unknown)?;
    let action = &model.actions[position];
    let error = |span, message| {
        invalid(span, message, "give it an object of the right type for each parameter")
            .with_note(action.span, "this is the action")
    };
    if action.parameters.len() != list.rest.len() {
        return Err(
            error(list.span, arity(&list.head, action.parameters.len(), list.rest.len())).into()
        );
    }
    let mut arguments = Vec::new();
    for (&parameter, node) in action.parameters.iter().zip(list.rest) {
        let (object, range) = (words.object(node.span, model)?, &model[parameter].range);
        if !model.universe.is_a(object, range) {
            return Err(error(node.span, words.misfit(node.span, range, &model.names)).into());
        }
        arguments.push(object);
    }
    Ok(Call { action: position, arguments })
}
