//! Reading the files of the command line, and those that they include.

pub(crate) mod decode;
mod include;

use std::collections::HashSet;
use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use elpis::{Builder, Dialect};

use crate::arguments::{self, Arguments};
use crate::stand_in::Role;
use decode::{Binary, decode};
pub(crate) use include::Ambiguity;
use include::Includes;

/// The longest input, in bytes.
const MAX_SIZE: u64 = 1 << 30;

/// A binary file is refused after this many bytes, even if it has no end.
const HEAD_SIZE: u64 = 1 << 16;

const STANDARD_INPUT: &str = "-";

/// The files of the command line.
pub(crate) struct Inputs {
    paths: Vec<PathBuf>,
    dialect: Option<Dialect>,
    role: Role,
    /// Whether `%@exists` and `%@forall` stay comments.
    ignores_markers: bool,
    /// Files that were given again, and that clingo reads only once.
    repeated: Vec<String>,
}

pub(crate) struct Unreadable {
    pub(crate) name: String,
    /// Whether it is the first file of the command line.
    pub(crate) is_first: bool,
    pub(crate) cause: Cause,
}

pub(crate) enum Cause {
    System(io::Error),
    Binary(Binary),
    TooLong,
}

impl Inputs {
    pub(crate) fn new(arguments: &Arguments) -> Self {
        let mut paths = arguments.files.clone();
        if paths.is_empty() {
            paths.push(STANDARD_INPUT.into());
        }
        let dialect = arguments.dialect.map(|dialect| match dialect {
            arguments::Dialect::Clingo => Dialect::Clingo,
            arguments::Dialect::Wviews => Dialect::Wviews,
            arguments::Dialect::Elps => Dialect::Elps,
            arguments::Dialect::Pddl => Dialect::Pddl,
            arguments::Dialect::Aspq => Dialect::Aspq,
        });
        let dialect = dialect.or(arguments.asks_of_a_task().then_some(Dialect::Pddl));
        let role = arguments.role;
        let follows_gringo = matches!(role, Role::Clingo | Role::Gringo);
        let mut seen = HashSet::new();
        let repeated =
            paths.extract_if(.., |path| follows_gringo && !seen.insert(include::identity(path)));
        let repeated = repeated.map(|path| name(&path, role)).collect();
        let dialect = dialect.or(follows_gringo.then_some(Dialect::Clingo));
        let ignores_markers = arguments.asp || role.is_borrowed();
        Self { paths, dialect, role, ignores_markers, repeated }
    }

    pub(crate) fn repeated(&self) -> &[String] {
        &self.repeated
    }

    /// Whether the run will wait for someone to type the program.
    pub(crate) fn is_typed(&self) -> bool {
        self.paths.iter().any(|path| is_standard_input(path)) && io::stdin().is_terminal()
    }

    /// The names as clingo lists them.
    pub(crate) fn listed(&self) -> Vec<String> {
        let listed =
            |path| if is_standard_input(path) { "stdin".into() } else { name(path, self.role) };
        self.paths.iter().map(|path| listed(path)).chain(self.repeated.clone()).collect()
    }

    /// Whether some file is ELPS, which is known before any is read.
    pub(crate) fn has_elps(&self) -> bool {
        self.paths.iter().any(|path| self.dialect(&name(path, self.role), "") == Dialect::Elps)
    }

    /// Adds the files, and says whether they are PDDL or ASP(Q), whose answers are no world views. `warn`
    /// hears of each `#include` that could mean two.
    pub(crate) fn read(
        self,
        mut builder: Builder,
        warn: fn(&Ambiguity<'_>),
    ) -> Result<(Builder, Option<Dialect>), Unreadable> {
        let mut texts = Vec::new();
        for (position, path) in self.paths.iter().enumerate() {
            let (name, text) = named_text(path, self.role, position == 0)?;
            texts.push((self.dialect(&name, &text), name, text));
        }
        let has = |dialect: &Dialect| texts.iter().any(|it| it.0 == *dialect);
        let language = [Dialect::Pddl, Dialect::Aspq].into_iter().find(has);
        for (dialect, name, text) in texts {
            // A task whose first word is misspelt should still get the errors of PDDL.
            let dialect = language.filter(|&it| it == Dialect::Pddl).unwrap_or(dialect);
            builder = builder.source(name, text, dialect);
        }
        let mut includes = Includes::new(self.paths, self.role, warn);
        Ok((builder.resolver(move |path, from| includes.resolve(path, from)), language))
    }

    fn dialect(&self, name: &str, text: &str) -> Dialect {
        match self.dialect.unwrap_or_else(|| Dialect::detect(name, text)) {
            Dialect::Aspq if self.ignores_markers => Dialect::Clingo,
            dialect => dialect,
        }
    }
}

/// What diagnostics call a file, and its text.
pub(crate) fn named_text(
    path: &Path,
    role: Role,
    is_first: bool,
) -> Result<(String, String), Unreadable> {
    let name = name(path, role);
    let text =
        if is_standard_input(path) { read_text(io::stdin().lock(), 0) } else { read_file(path) };
    match text {
        Ok(text) => Ok((name, text)),
        Err(cause) => Err(Unreadable { name, is_first, cause }),
    }
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == STANDARD_INPUT
}

/// What diagnostics call a file.
fn name(path: &Path, role: Role) -> String {
    let is_ours = is_standard_input(path) && !role.is_borrowed();
    if is_ours { "<stdin>".into() } else { path.to_string_lossy().into_owned() }
}

fn read_file(path: &Path) -> Result<String, Cause> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_text(file, size)
}

/// `size` is the length that the stream is expected to have, or 0.
fn read_text(mut stream: impl Read, size: u64) -> Result<String, Cause> {
    if size > MAX_SIZE {
        return Err(Cause::TooLong);
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    if stream.by_ref().take(HEAD_SIZE).read_to_end(&mut bytes)? as u64 == HEAD_SIZE {
        decode(bytes.clone()).map_err(Cause::Binary)?;
        stream.take(MAX_SIZE + 1 - HEAD_SIZE).read_to_end(&mut bytes)?;
    }
    if bytes.len() as u64 > MAX_SIZE {
        return Err(Cause::TooLong);
    }
    decode(bytes).map_err(Cause::Binary)
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        Self::System(error)
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::System(error) if error.kind() == io::ErrorKind::NotFound => {
                f.write_str("there is no such file")
            }
            Self::System(error) => error.fmt(f),
            Self::Binary(_) => f.write_str("it is a binary file, with a zero byte"),
            Self::TooLong => write!(f, "it is longer than {} MiB", MAX_SIZE >> 20),
        }
    }
}
