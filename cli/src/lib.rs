//! The `elpis` command. Each module uses only those above it:
//!
//! | Module | What it does |
//! |---|---|
//! | [`exit`], [`stop`] | Exit statuses, and the reasons to end a run early |
//! | [`stand_in`] | Translates the flags of clingo, gringo and eclingo |
//! | [`arguments`] | Our own options, and what they mean for the library |
//! | [`input`] | Reads the files |
//! | [`output`] | Writes results and messages |
//! | [`guard`] | Closes the output of a run that cannot stop by itself |
//! | [`ground`], [`solve`] | Drive the library |
//!
//! Every run ends in [`std::process::exit`], so no large structure is ever dropped.

mod arguments;
mod exit;
mod ground;
mod guard;
mod input;
mod output;
mod solve;
mod stand_in;
mod stop;

use std::convert::Infallible;
use std::ffi::OsString;

use arguments::{Arguments, Request};
use elpis::{Builder, Dialect, Error, Prepared, Program};
pub use input::decode::{Binary, decode};
use input::{Cause, Inputs, Unreadable};
use output::{Ending, document, messages, report};
use stand_in::Role;

/// Runs the command and ends the process. The first word is the name that it was called by.
pub fn main(words: Vec<OsString>) -> ! {
    let arguments = match Request::from_words(words) {
        Request::Run(arguments) => arguments,
        Request::Print(text) => document::print_and_exit(text),
    };
    let inputs = Inputs::new(&arguments);
    let listed = inputs.listed();
    output::install(&arguments, &inputs);
    stop::limit(arguments.time_limit, arguments.memory_limit);
    guard::start();

    remark_on_call(&arguments, &inputs);
    let builder = inputs.read(builder(&arguments), messages::ambiguous_include);
    let (builder, dialect) = builder.unwrap_or_else(|file| refuse(&file, arguments.role));
    let plan =
        arguments.validate.as_ref().map(|path| input::named_text(path, arguments.role, true));
    let plan = plan.transpose().unwrap_or_else(|file| refuse(&file, arguments.role));
    let Err(error) = match dialect {
        Some(Dialect::Pddl) if !arguments.asks_of_a_program() => {
            solve::task(builder, plan, &arguments)
        }
        Some(Dialect::Aspq) => solve::quantified(builder, listed, &arguments),
        _ => run(builder, &arguments),
    };
    solve::fail(&error, &[])
}

fn run(mut builder: Builder, arguments: &Arguments) -> Result<Infallible, Error> {
    if !arguments.extras.shows.is_empty() {
        builder = builder.source("<cmd>", &*arguments.extras.shows, Dialect::Clingo);
    }
    if let Some(format) = arguments.ground() {
        return ground::print(builder, format, arguments);
    }
    match builder.prepare()? {
        Prepared::Program(program) => solve::program(program, arguments),
        Prepared::Horizon(horizon) => solve::horizon(*horizon, arguments),
    }
}

fn builder(arguments: &Arguments) -> Builder {
    let mut builder = Program::builder()
        .techniques(arguments.techniques())
        .like_clingo(arguments.role.is_borrowed())
        .ignore_shows(arguments.extras.ignores_shows)
        .on_progress(|progress| {
            report::tick(progress);
            stop::poll()
        });
    if arguments.trace {
        builder = builder.on_trace(messages::trace);
    }
    arguments.constants.iter().fold(builder, |builder, (name, term)| builder.constant(name, term))
}

fn remark_on_call(arguments: &Arguments, inputs: &Inputs) {
    if !arguments.extras.idle.is_empty() {
        messages::hint(&format!("without effect in elpis: {}", arguments.extras.idle.join(" ")));
    }
    if inputs.is_typed() {
        messages::hint(
            "reading the program from the terminal; end it with Ctrl-D, or see `--help`",
        );
    }
    inputs.repeated().iter().for_each(|name| messages::repeated_file(name));
}

fn refuse(file: &Unreadable, role: Role) -> ! {
    // clingo tries all files but the first before it starts, and then prints no document.
    if role == Role::Clingo && !file.is_first && matches!(file.cause, Cause::System(_)) {
        messages::failure(format_args!("'{}': could not open input file!", file.name));
        std::process::exit(exit::CLINGO_NOT_RUN);
    }
    messages::unreadable(file);
    report::cut_short(Ending::Refused, &[])
}
