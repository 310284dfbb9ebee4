//! The `elpis` command.
//!
//! [`arguments`] says what to do, [`input`] reads the files, [`solve`] drives the library, and
//! [`output`] writes what it finds. [`stop`] ends a run early, from whatever phase it is in.
//!
//! Every run ends in [`std::process::exit`], so no large structure is ever dropped.

mod arguments;
mod input;
mod output;
mod solve;
mod stop;

use std::convert::Infallible;

use arguments::{Arguments, GroundFormat};
use elpis::{Builder, Program};
use output::{Ending, messages, report};

/// The exit status of a run that a limit or a signal stopped, or whose output failed.
const EXIT_STOPPED: i32 = 1;
const EXIT_BAD_INPUT: i32 = 65;

/// Why a run has no complete answer.
enum Failure {
    Unreadable(input::Unreadable),
    Solver(elpis::Error),
}

fn main() {
    let arguments = Arguments::from_environment();
    if let Some(document) = arguments.generate {
        output::print_and_exit(arguments::generate(document));
    }
    let inputs = input::Inputs::new(&arguments);
    report::install(output::layout(&arguments, &inputs), &arguments);
    stop::watch(arguments.time_limit, arguments.memory_limit);

    let Err(failure) = run(&arguments, inputs);
    match failure {
        Failure::Unreadable(file) => messages::unreadable(&file),
        Failure::Solver(elpis::Error::Input(errors)) => errors.iter().for_each(messages::error),
        Failure::Solver(error) => {
            messages::stopped(&error);
            report::finish(Ending::Stopped, &[]);
        }
    }
    std::process::exit(EXIT_BAD_INPUT);
}

fn run(arguments: &Arguments, inputs: input::Inputs) -> Result<Infallible, Failure> {
    let builder = inputs.read(builder(arguments)).map_err(Failure::Unreadable)?;
    let warn = |warnings: &[elpis::Diagnostic]| {
        warnings.iter().filter(|_| arguments.warns()).for_each(messages::warning);
    };
    if arguments.ground() == Some(GroundFormat::Text) {
        let text = builder.ground_text()?;
        warn(text.warnings());
        output::print_and_exit(&text);
    }
    let mut program = builder.ground()?;
    warn(program.warnings());
    if arguments.ground() == Some(GroundFormat::Aspif) {
        output::print_and_exit(program.aspif());
    }
    arguments.configure(program.options_mut());
    Ok(if arguments.asp {
        solve::answer_sets(program, arguments)?
    } else {
        solve::world_views(&program, arguments)?
    })
}

fn builder(arguments: &Arguments) -> Builder {
    let mut builder =
        Program::builder().techniques(arguments.techniques()).on_progress(|progress| {
            report::tick(progress);
            stop::poll()
        });
    if arguments.trace {
        builder = builder.on_trace(messages::trace);
    }
    arguments.constants.iter().fold(builder, |builder, (name, term)| builder.constant(name, term))
}

impl From<elpis::Error> for Failure {
    fn from(error: elpis::Error) -> Self {
        Self::Solver(error)
    }
}
