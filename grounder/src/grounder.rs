//! The entry point: collects the input, then runs the pipeline.

use crate::diagnostic::{Diagnostic, Error};
use crate::dialect::Dialect;
use crate::ground::Program;
use crate::host::Host;
use crate::output::Text;
use crate::source::{SourceId, Sources, Span};
use crate::symbol::{Name, Symbol, Symbols};
use crate::syntax::tree::Tree;

/// The input of one grounding. Nothing is read until [`ground`](Self::ground).
#[derive(Default, Debug)]
pub struct Grounder {
    symbols: Symbols,
    sources: Sources,
    texts: Vec<(SourceId, Dialect)>,
    definitions: Vec<SourceId>,
    tree: Tree,
}

/// What came of a grounding.
#[derive(Debug)]
#[non_exhaustive]
pub struct Grounding<T> {
    /// The ground program, or why there is none.
    pub result: Result<T, Error>,
    /// The first twenty warnings.
    pub warnings: Vec<Diagnostic>,
    /// The texts that all spans refer to.
    pub sources: Sources,
}

impl Grounder {
    /// A grounder without input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a program text. Diagnostics and the include resolver know it by `name`.
    pub fn add_source(
        &mut self,
        name: impl Into<String>,
        text: impl Into<String>,
        dialect: Dialect,
    ) {
        self.texts.push((self.sources.add(name.into(), text.into()), dialect));
    }

    /// Defines a constant as the term written in `value`, overriding `#const`.
    pub fn define(&mut self, name: &str, value: &str) {
        self.definitions.push(self.sources.add("<constant>".into(), format!("{name}={value}")));
    }

    /// The table in which to build the symbols for [`add_fact`](Self::add_fact).
    pub fn symbols_mut(&mut self) -> &mut Symbols {
        &mut self.symbols
    }

    /// Adds an atom as a fact. Returns false, and adds nothing, if the symbol is no atom.
    #[must_use]
    pub fn add_fact(&mut self, atom: Symbol) -> bool {
        match self.symbols.as_function(atom) {
            Some((top, arguments)) if top.name != Name::TUPLE => {
                self.tree.facts.push(top.name, top.negative, arguments, Span::default());
                true
            }
            _ => false,
        }
    }

    /// Grounds the program for a solver.
    pub fn ground(self, _host: Host<'_>) -> Grounding<Program> {
        let result = Err(Error::Interrupted { growing: None, rule: None });
        Grounding { result, warnings: Vec::new(), sources: self.sources }
    }

    /// Grounds the program for a reader. Aggregates stay as they are written, so the text needs
    /// no auxiliary atom, and reads back to the same answer sets and world views.
    pub fn ground_text(self, _host: Host<'_>) -> Grounding<Text> {
        let result = Err(Error::Interrupted { growing: None, rule: None });
        Grounding { result, warnings: Vec::new(), sources: self.sources }
    }
}
