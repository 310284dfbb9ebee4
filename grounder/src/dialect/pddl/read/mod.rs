//! From lists to a task.
//!
//! The sections of the domain and the problem are pooled, and then read by kind. So the order of the
//! files and of their sections does not matter, and a domain may use an object of the problem.

mod actions;
mod conditions;
mod declarations;
mod init;
mod plan;
mod words;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lists::{self, Node};
use super::model::{Model, Term, Type};
use super::names::{Identifiers, Name, Names};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::host::Monitor;
use crate::source::{SourceId, Sources, Span};
use crate::syntax::check_length;
pub(super) use plan::plan;
use words::{List, Words, invalid, refusal, syntax};

const SECTIONS: [&str; 9] = [
    ":requirements",
    ":types",
    ":constants",
    ":predicates",
    ":action",
    ":domain",
    ":objects",
    ":init",
    ":goal",
];

struct Reader<'a, 'h> {
    words: Words<'a>,
    monitor: &'a mut Monitor<'h>,
    model: Model,
    /// The types that have been declared, or warned of.
    types: FxHashSet<Name>,
    /// For each name, the types of the arguments in each of its declarations.
    predicates: FxHashMap<Name, Vec<(Vec<Type>, Span)>>,
    /// What the variables stand for, the innermost last.
    scope: Vec<(String, Term)>,
    identifiers: Identifiers,
    /// In `:init`, quantifiers are spelled out, and this many more objects may be put in.
    allowance: Option<usize>,
    /// The nodes that have been read.
    size: usize,
}

/// One `(define (KIND NAME) ...)`.
struct Definition<'a> {
    name: &'a Node,
    sections: Vec<List<'a>>,
}

/// Reads the one domain and the one problem that `files` hold.
pub(super) fn model(
    files: &[SourceId],
    sources: &Sources,
    monitor: &mut Monitor<'_>,
) -> Fallible<Model> {
    let mut nodes = Vec::new();
    for &file in files {
        check_length(sources.text(file), file)?;
        nodes.extend(lists::parse(sources.text(file), file, monitor)?);
    }
    let words = Words(sources);
    let [domain, problem] = definitions(words, &nodes, Span::new(files[0], 0, 0))?;
    let mut reader = Reader::new(words, monitor);
    reader.task(&domain, &problem)?;
    Ok(reader.model)
}

fn definitions<'a>(
    words: Words<'a>,
    nodes: &'a [Node],
    start: Span,
) -> Fallible<[Definition<'a>; 2]> {
    const KINDS: [&str; 2] = ["domain", "problem"];
    const OPENING: &str = "`(define (domain NAME) ...)` or `(define (problem NAME) ...)`";
    let mut found: [Option<Definition<'a>>; 2] = [None, None];
    for node in nodes {
        let list = words.list(node, OPENING)?;
        let (title, sections) = match (&*list.head, list.rest) {
            ("in-package", _) => continue,
            ("define", [title, sections @ ..]) => (words.list(title, "`(domain NAME)`")?, sections),
            _ => return Err(outside(&list, OPENING).into()),
        };
        let kind = KINDS.iter().position(|&kind| kind == title.head);
        let (Some(kind), [name]) = (kind, title.rest) else {
            let help = "write `(domain NAME)` or `(problem NAME)`";
            return Err(syntax(title.span, "this does not say what is defined", help).into());
        };
        let sections = sections.iter().map(|it| words.list(it, "a section, such as `(:init ...)`"));
        let definition = Definition { name, sections: sections.collect::<Fallible<_>>()? };
        if let Some(first) = found[kind].replace(definition) {
            let message = format!("there is a second {}", KINDS[kind]);
            let error = invalid(name.span, message, "give one domain and one problem");
            return Err(error.with_note(first.name.span, "this is the first").into());
        }
    }
    let (span, message) = match found {
        [Some(domain), Some(problem)] => return Ok([domain, problem]),
        [Some(domain), None] => (domain.name.span, "this domain has no problem"),
        [None, Some(problem)] => (problem.name.span, "this problem has no domain"),
        [None, None] => (start, "there is no domain and no problem"),
    };
    Err(invalid(span, message, "give the file of the domain and that of the problem together")
        .into())
}

fn outside(list: &List<'_>, opening: &str) -> Diagnostic {
    if list.head.starts_with(':') {
        let help = "remove the `)` that ends the definition too soon";
        return syntax(list.span, "this section stands outside any definition", help);
    }
    syntax(list.span, "this is no definition", format!("expected {opening}"))
}

impl<'a, 'h> Reader<'a, 'h> {
    fn new(words: Words<'a>, monitor: &'a mut Monitor<'h>) -> Self {
        let (titles, universe, variables, actions, init, goals, fluents) = Default::default();
        let names = Names::new();
        let model = Model { names, titles, universe, variables, actions, init, goals, fluents };
        let (predicates, scope, identifiers) = Default::default();
        let types = [Name::OBJECT].into_iter().collect();
        Self {
            words,
            monitor,
            model,
            types,
            predicates,
            scope,
            identifiers,
            allowance: None,
            size: 0,
        }
    }

    fn task(&mut self, domain: &Definition<'a>, problem: &Definition<'a>) -> Fallible {
        let sections = || domain.sections.iter().chain(&problem.sections);
        let all = |kind: &'static str| sections().filter(move |it| it.head == kind);
        sections().try_for_each(|section| self.admit(section))?;
        for definition in [domain, problem] {
            let title = self.declare(definition.name)?;
            self.model.titles.push(title);
        }
        all(":domain").for_each(|section| self.compare_domains(section, domain.name));
        self.types(all(":types"))?;
        all(":constants").chain(all(":objects")).try_for_each(|it| self.objects(it))?;
        all(":predicates").flat_map(|it| it.rest).try_for_each(|it| self.predicate(it))?;
        self.actions(all(":action"))?;
        self.init(all(":init"), problem.name.span)?;
        self.identifiers = Identifiers::default();
        for goal in all(":goal").flat_map(|it| it.rest) {
            let goal = self.condition(goal)?;
            self.model.goals.push(goal);
        }
        if self.model.goals.is_empty() {
            let help = "add `(:goal CONDITION)` to it";
            return Err(invalid(problem.name.span, "this problem has no goal", help).into());
        }
        Ok(())
    }

    /// Refuses a section that is not read, unless a plan is a plan without it.
    fn admit(&mut self, section: &List<'_>) -> Fallible {
        match &*section.head {
            // Sample states for a simulator, and a hint of the first competition.
            ":hidden" | ":length" => {}
            ":metric" => {
                let help = "ask for a shortest plan to get the fewest actions";
                self.warn(section.head_span, "`:metric` is ignored".to_owned(), help);
            }
            kind if SECTIONS.contains(&kind) => {}
            kind => {
                let unknown = || self.words.unknown(section.head_span, "section", SECTIONS);
                return Err(refusal(kind, section.head_span).unwrap_or_else(unknown).into());
            }
        }
        Ok(())
    }

    fn compare_domains(&mut self, section: &List<'_>, domain: &Node) {
        let given = self.words.quote(domain.span);
        if let [name] = section.rest
            && self.words.lower(name.span) != self.words.lower(domain.span)
        {
            let named = self.words.quote(name.span);
            let message =
                format!("the problem is for the domain {named}, but is read with {given}");
            self.warn(name.span, message, "check that the two files belong together");
        }
    }

    fn warn(&mut self, span: Span, message: String, help: &str) {
        if let Some(warning) = self.monitor.new_warning(DiagnosticKind::Doubtful, span, || message)
        {
            warning.help = Some(help.to_owned());
        }
    }

    /// Accounts for reading this many nodes.
    fn spend(&mut self, nodes: usize) -> Fallible {
        const BYTES_FOR_A_NODE: usize = 96;
        self.size += nodes;
        self.monitor.spend(nodes, || self.size * BYTES_FOR_A_NODE)
    }
}
