//! What the user sees.
//!
//! Results go to standard output through the [`report`], in one of the layouts of [`world_views`],
//! [`answer_sets`], [`count`] and [`plans`]. [`messages`] and the [`status`] line go to standard
//! error.

pub(crate) mod answer_sets;
pub(crate) mod count;
pub(crate) mod document;
pub(crate) mod explanations;
mod layout;
pub(crate) mod messages;
pub(crate) mod plans;
pub(crate) mod quantified;
pub(crate) mod report;
mod status;
mod summary;
pub(crate) mod world_views;
mod write;

use elpis::Semantics;

use crate::arguments::Arguments;
use crate::input::Inputs;
pub(crate) use summary::{Answer, Counters, Ending, Step};

/// Chooses the layout and the look of messages. Nothing is printed yet.
pub(crate) fn install(arguments: &Arguments, inputs: &Inputs) {
    let default = if inputs.has_elps() { Semantics::K15 } else { Semantics::default() };
    let semantics = arguments.semantics().unwrap_or(default);
    let layout = if arguments.ground().is_some() {
        Box::new(layout::Bare)
    } else if arguments.count {
        count::layout(arguments, semantics)
    } else if arguments.asp {
        answer_sets::layout(arguments, inputs.listed())
    } else {
        world_views::layout(arguments, semantics)
    };
    messages::install(arguments);
    report::install(layout, arguments);
}
