//! Where `#include "path".` looks.
//!
//! We look beside the including file and then in the working directory, and clingo the other way
//! round. The folders of `CLINGOPATH` come last for both.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};

use elpis::Included;

use super::{is_standard_input, name, read_file};
use crate::stand_in::Role;

/// An `#include` that the two orders resolve to different files.
pub(crate) struct Ambiguity<'a> {
    /// The name of the including file.
    pub(crate) from: &'a str,
    pub(crate) written: &'a str,
    pub(crate) taken: &'a Path,
    pub(crate) passed_over: &'a Path,
}

/// The grounder reads a name only once. So a file must keep its first name, by whatever path it is
/// reached later, or a cycle of includes would never close.
pub(super) struct Includes {
    /// Files of the command line that are not in the tables yet. Most runs include nothing.
    given: Vec<PathBuf>,
    names: HashMap<PathBuf, String>,
    paths: HashMap<String, PathBuf>,
    role: Role,
    warn: fn(&Ambiguity<'_>),
}

impl Includes {
    pub(super) fn new(mut given: Vec<PathBuf>, role: Role, warn: fn(&Ambiguity<'_>)) -> Self {
        given.retain(|path| !is_standard_input(path));
        Self { given, names: HashMap::new(), paths: HashMap::new(), role, warn }
    }

    pub(super) fn resolve(&mut self, path: &str, from: &str) -> Result<Included, String> {
        for given in std::mem::take(&mut self.given) {
            self.register(given);
        }
        let path = self.find(path, from).unwrap_or_else(|| path.into());
        let text = read_file(&path).map_err(|cause| cause.to_string())?;
        Ok(Included::new(self.register(path), text))
    }

    fn find(&self, written: &str, from: &str) -> Option<PathBuf> {
        let beside = self.paths.get(from).and_then(|from| Some(from.parent()?.join(written)));
        let mut places = [beside, Some(written.into())];
        if self.role.is_borrowed() {
            places.reverse();
        }
        let mut found = places.into_iter().flatten().filter(|path| path.exists());
        let Some(taken) = found.next() else {
            let folders = env::var_os("CLINGOPATH")?;
            return env::split_paths(&folders).map(|it| it.join(written)).find(|it| it.exists());
        };
        if let Some(other) = found.find(|other| identity(other) != identity(&taken)) {
            (self.warn)(&Ambiguity { from, written, taken: &taken, passed_over: &other });
        }
        Some(taken)
    }

    /// The name of the file at `path`.
    fn register(&mut self, path: PathBuf) -> String {
        let name = name(&path, self.role);
        let first = self.names.entry(identity(&path)).or_insert_with(|| name.clone()).clone();
        self.paths.entry(name).or_insert(path);
        first
    }
}

/// What all paths to one file have in common.
pub(super) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
