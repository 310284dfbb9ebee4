//! Printing the ground program in place of solving it.

use std::convert::Infallible;

use elpis::{Builder, Error};

use crate::arguments::Arguments;
use crate::output::document::print_and_exit;
use crate::output::{Ending, messages, report};
use crate::stand_in::GroundFormat;

pub(crate) fn print(
    builder: Builder,
    format: GroundFormat,
    arguments: &Arguments,
) -> Result<Infallible, Error> {
    if format == GroundFormat::Text {
        let text = builder.ground_text()?;
        messages::warnings(text.warnings());
        print_and_exit(&text);
    }
    let program = builder.ground()?;
    messages::warnings(program.warnings());
    let (components, steps) = (arguments.extras.reifies_components, arguments.extras.reifies_steps);
    let missing = match format {
        GroundFormat::Text | GroundFormat::Aspif => print_and_exit(program.aspif()),
        GroundFormat::Reified => match program.reified(components, steps) {
            Some(facts) => print_and_exit(facts),
            None => "reified facts have no subjective literals",
        },
        GroundFormat::Smodels => match program.smodels() {
            Some(rules) => print_and_exit(rules),
            None => "the format of smodels has no subjective literals, #project or #heuristic",
        },
    };
    messages::failure(format_args!("{missing}; use --output=intermediate or --output=text"));
    report::cut_short(Ending::Refused, &[])
}
