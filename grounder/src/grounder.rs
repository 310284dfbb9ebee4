//! The entry point: collects the input, then runs the pipeline.

use crate::aspif;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible};
use crate::dialect::{self, Dialect};
use crate::ground::Program;
use crate::host::{Host, Monitor};
use crate::instantiate::{Instance, instantiate};
use crate::rewrite::{Audience, rewrite};
use crate::source::{SourceId, Sources, Span};
use crate::symbol::{Name, Symbol, Symbols};
use crate::syntax::tree::{Facts, Tree};
use crate::syntax::{Parser, check_length};
use crate::text::Text;
use crate::translate::translate;

/// The input of one grounding. Nothing is read until [`ground`](Self::ground).
#[derive(Default, Debug)]
pub struct Grounder {
    symbols: Symbols,
    sources: Sources,
    texts: Vec<(SourceId, Dialect)>,
    definitions: Vec<SourceId>,
    facts: Facts,
    keeps_pairs: bool,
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

    /// Says whether a pairwise exclusion such as `:- p(A), p(B), A != B.` becomes one count, as it
    /// does by default, or a rule for each pair. The answers are the same.
    pub fn set_at_most_one(&mut self, on: bool) {
        self.keeps_pairs = !on;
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
                self.facts.push(top.name, top.negative, arguments, Span::default());
                true
            }
            _ => false,
        }
    }

    /// Grounds the program for a solver.
    pub fn ground(self, host: Host<'_>) -> Grounding<Program> {
        self.run(host, Audience::Solver, |parsed, monitor| {
            let program = match parsed {
                Ground::Instance(instance) => translate(instance, monitor)?,
                Ground::Aspif(program) => program,
            };
            monitor.retained = 0;
            monitor.poll(program.memory())?;
            Ok(program)
        })
    }

    /// Grounds the program for a reader. Aggregates stay as they are written, so the text needs
    /// no auxiliary atom, and reads back to the same answer sets and world views.
    pub fn ground_text(self, host: Host<'_>) -> Grounding<Text> {
        self.run(host, Audience::Reader, |ground, monitor| {
            monitor.poll(0)?;
            Ok(match ground {
                Ground::Instance(instance) => Text::of_instance(instance),
                Ground::Aspif(program) => Text::of_program(program),
            })
        })
    }

    fn run<T>(
        mut self,
        host: Host<'_>,
        audience: Audience,
        finish: impl FnOnce(Ground, &mut Monitor<'_>) -> Fallible<T>,
    ) -> Grounding<T> {
        let mut monitor = Monitor::new(host);
        let result = self.pipeline(audience, &mut monitor).and_then(|it| finish(it, &mut monitor));
        Grounding {
            result: result.map_err(|error| *error),
            warnings: monitor.warnings,
            sources: self.sources,
        }
    }

    fn pipeline(&mut self, audience: Audience, monitor: &mut Monitor<'_>) -> Fallible<Ground> {
        if let Some(source) = self.aspif_source()? {
            monitor.retained = self.sources.memory();
            return aspif::read(self.sources.text(source), source, monitor).map(Ground::Aspif);
        }
        let tree = self.parse(monitor)?;
        monitor.retained = self.sources.memory();
        let (facts, symbols) = (std::mem::take(&mut self.facts), std::mem::take(&mut self.symbols));
        let (flat, symbols) = rewrite(tree, facts, symbols, audience, self.keeps_pairs, monitor)?;
        instantiate(flat, symbols, monitor).map(Ground::Instance)
    }

    /// The source in aspif, if there is one. Its atoms are numbers, so it cannot be combined.
    fn aspif_source(&self) -> Fallible<Option<SourceId>> {
        let is_aspif =
            |it: &&(_, _)| it.1 == Dialect::Clingo && aspif::is_aspif(self.sources.text(it.0));
        let Some(&(source, _)) = self.texts.iter().find(is_aspif) else { return Ok(None) };
        if self.texts.len() > 1 || !self.facts.runs.is_empty() {
            let message = "a program in aspif cannot be combined with other input";
            let error =
                Diagnostic::new(DiagnosticKind::Unsupported, Span::new(source, 0, 3), message);
            return Err(error
                .with_help("give it alone, or turn it into text with `--ground`")
                .into());
        }
        check_length(self.sources.text(source), source)?;
        Ok(Some(source))
    }

    fn parse(&mut self, monitor: &mut Monitor<'_>) -> Fallible<Tree> {
        let mut tree = Tree::default();
        let read = self.texts.iter().map(|it| self.sources.name(it.0).to_owned()).collect();
        let (sources, symbols) = (&mut self.sources, &mut self.symbols);
        let mut parser = Parser { sources, symbols, tree: &mut tree, monitor, read };
        self.definitions.iter().try_for_each(|&definition| parser.definition(definition))?;
        for &(source, dialect) in &self.texts {
            if dialect == Dialect::Clingo {
                parser.program(source)?;
            } else {
                let text = parser.sources.text(source);
                check_length(text, source)?;
                dialect::parse(dialect, text, source, parser.symbols, parser.tree, parser.monitor)?;
                parser.monitor.quiet.push(source);
            }
        }
        Ok(tree)
    }
}

/// A ground program, before it is put in its final form.
#[expect(clippy::large_enum_variant, reason = "there is only one")]
enum Ground {
    Instance(Instance),
    Aspif(Program),
}
