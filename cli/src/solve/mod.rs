//! The searches. Each hands its answers to the report, and then ends the process.

mod answer_sets;
mod ending;
mod explain;
mod plans;
mod quantified;
mod steps;
mod world_views;

use elpis::{Horizon, Program};

use crate::arguments::Arguments;
use crate::output::messages;
pub(crate) use ending::fail;
pub(crate) use plans::task;
pub(crate) use quantified::quantified;

pub(crate) fn program(mut program: Program, arguments: &Arguments) -> ! {
    messages::warnings(program.warnings());
    if arguments.skip_hard_steps {
        messages::hint("`--skip-hard-steps` has no effect without `#include <incmode>.`");
    }
    arguments.configure(program.options_mut());
    if arguments.asp {
        answer_sets::of_program(program, arguments)
    } else {
        world_views::of_program(&program, arguments)
    }
}

pub(crate) fn horizon(mut horizon: Horizon, arguments: &Arguments) -> ! {
    horizon.set_move_on(arguments.skip_hard_steps);
    arguments.configure(horizon.options_mut());
    if arguments.asp {
        answer_sets::of_horizon(horizon, arguments)
    } else {
        world_views::of_horizon(horizon, arguments)
    }
}
