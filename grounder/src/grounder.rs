//! The entry point: collects the input, then runs the pipeline.

use crate::aspif;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible};
use crate::dialect::{self, Dialect, aspq, pddl};
use crate::ground::Program;
use crate::host::{Host, Monitor};
use crate::input::Input;
use crate::rewrite::{Audience, Settings};
use crate::session::Session;
use crate::source::{SourceId, Sources, Span};
use crate::symbol::{Name, Symbol, Symbols};
use crate::syntax::tree::{Facts, Tree};
use crate::syntax::{Parser, check_length};
use crate::text::Text;
use crate::translate::translate;

/// The input of one grounding. Nothing is read until [`ground`](Self::ground).
#[derive(Clone, Default, Debug)]
pub struct Grounder {
    pub(crate) symbols: Symbols,
    pub(crate) sources: Sources,
    texts: Vec<(SourceId, Dialect)>,
    definitions: Vec<SourceId>,
    pub(crate) facts: Facts,
    settings: Settings,
    ignores_shows: bool,
    /// Whether the input will be grounded at once, which needs no tree for plain rules.
    is_one_shot: bool,
    /// Whether comments such as `%@forall` open blocks.
    is_quantified: bool,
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

/// A program that is ready to be solved, in one of two ways.
#[derive(Debug)]
pub enum Prepared {
    /// It has been grounded.
    Program(Box<Program>),
    /// It has `#include <incmode>`, and no step has been grounded yet.
    Steps(Box<Session>),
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
        self.settings.keeps_pairs = !on;
    }

    /// Says whether two corner cases are read as in clingo, which by default they are not. There, a
    /// variable that is global under one choice from a pool is global under all, and a constant is
    /// replaced in the atom `-c`.
    pub fn set_like_clingo(&mut self, on: bool) {
        self.settings.like_clingo = on;
    }

    /// Says whether the program is read as if it had no `#show` statement.
    pub fn set_ignore_shows(&mut self, on: bool) {
        self.ignores_shows = on;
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

    /// Grounds the program for a solver. With `#include <incmode>`, that is the program of the last
    /// step that `imax` allows.
    pub fn ground(self, host: Host<'_>) -> Grounding<Program> {
        self.one_shot().run(host, |input, _, monitor| ground(input, monitor))
    }

    /// Grounds the program for a reader. Aggregates stay as they are written, so the text needs
    /// no auxiliary atom, and reads back to the same answer sets and world views.
    pub fn ground_text(self, host: Host<'_>) -> Grounding<Text> {
        self.one_shot().run(host, |mut input, _, monitor| {
            if !input.aspif.rules.is_empty() {
                return ground(input, monitor).map(Text::of_program);
            }
            input.settings.audience = Audience::Reader;
            let (instance, _) = input.instantiate(monitor)?;
            monitor.poll(0)?;
            Ok(Text::of_instance(instance))
        })
    }

    /// Reads and checks the program, so that its parts can be grounded in steps.
    pub fn session(self, host: Host<'_>) -> Grounding<Session> {
        self.run(host, |input, sources, monitor| Session::open(input, sources.clone(), monitor))
    }

    /// Opens a session if the program has `#include <incmode>`, and otherwise grounds it.
    pub fn prepare(self, host: Host<'_>) -> Grounding<Prepared> {
        self.one_shot().run(host, |input, sources, monitor| {
            Ok(match input.tree.incmode {
                Some(_) => {
                    Prepared::Steps(Box::new(Session::open(input, sources.clone(), monitor)?))
                }
                None => Prepared::Program(Box::new(ground(input, monitor)?)),
            })
        })
    }

    /// Reads all the texts as PDDL.
    #[doc(hidden)]
    pub fn task(mut self, host: Host<'_>) -> Grounding<pddl::Task> {
        if self.texts.is_empty() {
            self.add_source("<text>", "", Dialect::Pddl);
        }
        let files: Vec<_> = self.texts.iter().map(|&(source, _)| source).collect();
        let mut monitor = Monitor::new(host);
        let result = pddl::Task::read(&files, &self.sources, &mut monitor).map_err(|error| *error);
        Grounding { result, warnings: monitor.warnings.given, sources: self.sources }
    }

    /// Grounds a program with quantifiers.
    #[doc(hidden)]
    pub fn quantified(mut self, host: Host<'_>) -> Grounding<aspq::Quantified> {
        if self.texts.is_empty() {
            self.add_source("<text>", "", Dialect::Aspq);
        }
        Self { is_quantified: true, ..self }.run(host, aspq::ground)
    }

    pub(crate) fn run<T>(
        mut self,
        host: Host<'_>,
        finish: impl FnOnce(Input, &Sources, &mut Monitor<'_>) -> Fallible<T>,
    ) -> Grounding<T> {
        let mut monitor = Monitor::new(host);
        let result = self.read(&mut monitor).and_then(|it| finish(it, &self.sources, &mut monitor));
        Grounding {
            result: result.map_err(|error| *error),
            warnings: monitor.warnings.given,
            sources: self.sources,
        }
    }

    fn one_shot(self) -> Self {
        Self { is_one_shot: true, ..self }
    }

    /// Puts the program of the texts in PDDL in their place.
    fn translate_task(&mut self, monitor: &mut Monitor<'_>) -> Fallible {
        let files = self.texts.extract_if(.., |(_, dialect)| *dialect == Dialect::Pddl);
        let files: Vec<_> = files.map(|(source, _)| source).collect();
        if !files.is_empty() {
            let task = pddl::Task::read(&files, &self.sources, monitor)?;
            self.add_source(pddl::TRANSLATION, task.program, Dialect::Clingo);
        }
        Ok(())
    }

    fn read(&mut self, monitor: &mut Monitor<'_>) -> Fallible<Input> {
        self.translate_task(monitor)?;
        let is_aspif =
            |it: &(_, _)| it.1 == Dialect::Clingo && aspif::is_aspif(self.sources.text(it.0));
        let (numbered, texts): (Vec<_>, _) =
            std::mem::take(&mut self.texts).into_iter().partition(is_aspif);
        self.texts = texts;
        let is_only_aspif =
            numbered.len() == 1 && self.texts.is_empty() && self.facts.runs.is_empty();
        let mut tree = if is_only_aspif { Tree::default() } else { self.parse(monitor)? };
        if self.ignores_shows {
            tree.drop_shows();
        }
        monitor.retained = self.sources.memory();
        let mut aspif =
            Program { symbols: std::mem::take(&mut self.symbols), ..Program::default() };
        for (source, _) in numbered {
            check_length(self.sources.text(source), source)?;
            aspif = aspif::read(self.sources.text(source), source, aspif, monitor)?;
        }
        if let Some(span) = aspif.first_subjective.filter(|_| !is_only_aspif) {
            let message = "aspif with subjective atoms cannot be combined with other input";
            let help = "give it alone, or give the text that it was grounded from";
            return Err(Diagnostic::new(DiagnosticKind::Unsupported, span, message)
                .with_help(help)
                .into());
        }
        let (given, symbols) =
            (std::mem::take(&mut self.facts), std::mem::take(&mut aspif.symbols));
        Ok(Input { tree, given, symbols, aspif, is_only_aspif, settings: self.settings })
    }

    fn parse(&mut self, monitor: &mut Monitor<'_>) -> Fallible<Tree> {
        let mut tree = Tree::default();
        tree.facts.is_itemized = self.facts.is_itemized;
        let read = self.texts.iter().map(|it| self.sources.name(it.0).to_owned()).collect();
        let (sources, symbols) = (&mut self.sources, &mut self.symbols);
        let takes_plain_rules = self.is_one_shot && !monitor.is_tracing();
        let mut parser =
            Parser { sources, symbols, tree: &mut tree, monitor, read, takes_plain_rules };
        self.definitions.iter().try_for_each(|&definition| parser.definition(definition))?;
        for &(source, dialect) in &self.texts {
            let is_clingo = matches!(dialect, Dialect::Clingo | Dialect::Aspq);
            if is_clingo && self.is_quantified {
                aspq::parse(&mut parser, source)?;
            } else if dialect == Dialect::Aspq
                && let Some(error) = aspq::refusal(parser.sources.text(source), source)
            {
                return Err(error.into());
            } else if is_clingo {
                parser.program(source).map_err(|mut error| {
                    dialect::suggest(&mut error, parser.sources);
                    crate::syntax::data::suggest(&mut error, parser.sources);
                    error
                })?;
            } else {
                let text = parser.sources.text(source);
                check_length(text, source)?;
                dialect::parse(dialect, text, source, parser.symbols, parser.tree, parser.monitor)?;
                parser.monitor.warnings.quiet.push(source);
            }
        }
        if parser.tree.incmode.is_some() {
            parser.unfold_plain_rules()?;
        }
        Ok(tree)
    }
}

fn ground(input: Input, monitor: &mut Monitor<'_>) -> Fallible<Program> {
    let program = if input.is_only_aspif {
        Program { symbols: input.symbols, ..input.aspif }
    } else {
        let (instance, program) = input.instantiate(monitor)?;
        translate(instance, program, monitor)?
    };
    monitor.retained = 0;
    monitor.poll(program.memory())?;
    Ok(program)
}
