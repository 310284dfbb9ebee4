//! `#include "path".` is looked up beside the including file, and then in the working directory.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use elpis::Included;

use super::{is_standard_input, name, read_file};

/// The grounder reads a name only once. So a file must keep its first name, by whatever path it is
/// reached later, or a cycle of includes would never close.
pub(super) struct Includes {
    /// Files of the command line that are not in the tables yet. Most runs include nothing.
    given: Vec<PathBuf>,
    names: HashMap<PathBuf, String>,
    paths: HashMap<String, PathBuf>,
}

impl Includes {
    pub(super) fn new(mut given: Vec<PathBuf>) -> Self {
        given.retain(|path| !is_standard_input(path));
        Self { given, names: HashMap::new(), paths: HashMap::new() }
    }

    pub(super) fn resolve(&mut self, path: &str, from: &str) -> Result<Included, String> {
        for given in std::mem::take(&mut self.given) {
            self.register(given);
        }
        let beside = self.paths.get(from).and_then(|from| Some(from.parent()?.join(path)));
        let path = beside.filter(|path| path.exists()).unwrap_or_else(|| Path::new(path).into());
        let text = read_file(&path).map_err(|cause| cause.to_string())?;
        Ok(Included::new(self.register(path), text))
    }

    /// The name of the file at `path`.
    fn register(&mut self, path: PathBuf) -> String {
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        let first = self.names.entry(identity).or_insert_with(|| name(&path)).clone();
        self.paths.entry(name(&path)).or_insert(path);
        first
    }
}
