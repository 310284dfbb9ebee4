//! What another program's role prints about itself: its version, its help, and a wrong call.

use std::fmt::Write as _;
use std::io::{self, Write};

use clap::error::{ContextKind, ErrorKind};

use super::Role;
use super::table::{Effect, Flag, flags};
use crate::exit;

const OUR_BANNER: &str = concat!("elpis version ", env!("CARGO_PKG_VERSION"));

const HEADINGS: [&str; 3] = [
    "Honoured (a value that cannot be is refused, or gets a hint if it only tunes)",
    "Accepted, without effect",
    "Refused",
];

const HELP_WIDTH: usize = 80;

/// The first line of output. Scripts choose their flags by it, so it names the release whose flags
/// and layouts we follow.
pub(crate) fn banner(role: Role) -> &'static str {
    match role {
        Role::Elpis => OUR_BANNER,
        Role::Clingo => "clingo version 5.8.0",
        Role::Gringo => "gringo version 5.8.0",
        Role::Eclingo => "eclingo version 1.2.0",
    }
}

pub(super) fn version(role: Role) -> String {
    let (library, solver) = match role {
        Role::Gringo => ("libgringo", ""),
        _ => ("libclingo", "libclasp version 3.4.0 (libpotassco version 1.2.0)\n\n"),
    };
    format!(
        "{}\nAddress model: {}-bit\n\n\
         {library} version 5.8.0\nConfiguration: without Python, without Lua\n\n{solver}\
         This is {OUR_BANNER}. It stands in for the versions above, and contains none of them.\n",
        banner(role),
        usize::BITS,
    )
}

pub(super) fn help(role: Role) -> String {
    let number = if role == Role::Gringo { "" } else { "[number] " };
    let mut text = format!(
        "{}\nusage: {role} {number}[options] [files]\n\n\
         This is {OUR_BANNER}, standing in for {role}.\n\
         `{role} --as elpis --help` lists its own options, which work here too.\n",
        banner(role),
    );
    let heading = |flag: &Flag| match flag.effect(role) {
        Effect::Tunes => 1,
        Effect::Refused(_) => 2,
        _ => 0,
    };
    for (number, title) in HEADINGS.iter().enumerate() {
        let mut names: Vec<_> = flags(role).filter(|flag| heading(flag) == number).collect();
        names.sort_by_key(|flag| flag.name);
        write!(text, "\n{title}:").expect("a string grows");
        let mut column = HELP_WIDTH;
        for flag in names {
            let letter = flag.letter(role).map(|letter| format!(",-{letter}")).unwrap_or_default();
            let item = format!(" --{}{letter}", flag.name);
            if column + item.len() > HELP_WIDTH {
                text += "\n ";
                column = 1;
            }
            text += &item;
            column += item.len();
        }
        text += "\n";
    }
    text
}

pub(super) fn invalid(name: &str, value: &str) -> String {
    format!("'{value}' invalid value for: '{name}'")
}

/// Ends a wrong call, in the words and with the status of the role.
pub(crate) fn reject(role: Role, error: &clap::Error) -> ! {
    if !role.is_borrowed() {
        error.exit();
    }
    let _ = writeln!(
        io::stderr(),
        "*** ERROR: ({role}): In context '<{role}>': {}\n\
         *** Info : ({role}): Try '--help' for usage information",
        complaint(error)
    );
    std::process::exit(exit::CLINGO_WRONG_CALL)
}

fn complaint(error: &clap::Error) -> String {
    let context = |kind| error.get(kind).map(ToString::to_string);
    let name = context(ContextKind::InvalidArg).unwrap_or_default();
    let name = name.trim_start_matches('-').split([' ', '=', '[']).next().unwrap_or_default();
    match (error.kind(), context(ContextKind::InvalidValue)) {
        (ErrorKind::UnknownArgument, _) => format!("unknown option: '{name}'"),
        (_, Some(value)) => invalid(name, &value),
        _ => {
            let text = error.render().to_string();
            text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default().to_owned()
        }
    }
}
