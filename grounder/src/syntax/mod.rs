//! From text to the syntax tree, a statement at a time.

mod builder;
mod compound;
pub(crate) mod data;
pub(crate) mod errors;
mod facts;
mod lexer;
pub(crate) mod markers;
mod plain_reader;
pub(crate) mod plain_rules;
pub(crate) mod term;
pub(crate) mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/syntax/grammar.rs"
);

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::host::{Host, Monitor};
use crate::source::{SourceId, Sources, Span};
use crate::symbol::{Symbol, Symbols};
use builder::{Builder, Statement};
use facts::FactReader;
use lexer::{Token, Tokens};
use tree::Tree;

/// How deep files may include each other.
const MAX_INCLUDE_DEPTH: usize = 64;

/// The longest source text. Spans have 32 bits, and the table of names has 29.
const MAX_TEXT: usize = 1 << 31;

/// A shorter text has no plain rules, which would be grounded after all others, not as written.
const MIN_TEXT_FOR_PLAIN_RULES: usize = 1 << 16;

/// What `#include <incmode>.` adds to a program.
const INCMODE: &str = "#program check(t). #external query(t).";

/// Reads clingo's syntax into a tree.
pub(crate) struct Parser<'a, 'h> {
    pub(crate) sources: &'a mut Sources,
    pub(crate) symbols: &'a mut Symbols,
    pub(crate) tree: &'a mut Tree,
    pub(crate) monitor: &'a mut Monitor<'h>,
    /// The names of the sources that `#include` skips.
    pub(crate) read: FxHashSet<String>,
    /// Whether rules may bypass the tree.
    pub(crate) takes_plain_rules: bool,
}

impl Parser<'_, '_> {
    /// Reads a program and all that it includes.
    pub(crate) fn program(&mut self, source: SourceId) -> Fallible {
        self.file(source, None, 0)
    }

    /// Reads `name=term`.
    pub(crate) fn definition(&mut self, source: SourceId) -> Fallible {
        let file = self.sources.share(source);
        let mut tokens = Tokens::new(&file.text);
        let marker = Some((0, Token::Equal, 0));
        if let Statement::Directive(constant) =
            self.statement(&file.text, source, marker, &mut tokens)?
        {
            self.tree.directives.push(constant);
        }
        Ok(())
    }

    /// Reads a file that starts in the `block` with this number, or in `base`.
    fn file(&mut self, source: SourceId, block: Option<usize>, depth: usize) -> Fallible {
        let text = self.sources.text(source);
        check_length(text, source)?;
        if let Some(place) = markers::first_quantifier(text) {
            let span = Span::new(source, place.start, place.end);
            let message =
                || "this is read as a comment, so the program has no quantifiers".to_owned();
            if let Some(warning) = self.monitor.new_warning(DiagnosticKind::Ignored, span, message)
            {
                warning.help =
                    Some("for ASP(Q), give the file to elpis in the dialect `aspq`".into());
            }
        }
        self.section(source, 0..text.len(), block, depth)
    }

    /// The same for a stretch of a file.
    pub(crate) fn section(
        &mut self,
        source: SourceId,
        range: Range<usize>,
        mut block: Option<usize>,
        depth: usize,
    ) -> Fallible {
        let file = self.sources.share(source);
        let mut tokens = Tokens::at(&file.text[..range.end], range.start);
        let mut stack = Vec::new();
        let is_long = self.takes_plain_rules && file.text.len() >= MIN_TEXT_FOR_PLAIN_RULES;
        while let Some(first) = tokens.peek {
            if self.monitor.is_due_after(4) {
                self.monitor.poll(self.memory())?;
            }
            let may_be_fact = block.is_none() && matches!(first, Token::Identifier | Token::Minus);
            if may_be_fact && self.fact(source, &mut tokens, &mut stack)
                || is_long && block.is_none() && self.plain_rule(source, &mut tokens, &mut stack)
            {
                continue;
            } else if first == Token::Equal {
                // The grammar takes it as the marker of a definition.
                let span = Span::new(source, tokens.range().start, tokens.range().end);
                let error = Diagnostic::new(DiagnosticKind::Syntax, span, "unexpected `=`");
                return Err(error.with_help("expected a rule or a directive").into());
            }
            let statement = self.statement(tokens.source(), source, None, &mut tokens)?;
            self.add(statement, &mut block, depth)?;
        }
        Ok(())
    }

    /// Reads the next statement if it is a plain fact, and says whether it was.
    #[inline]
    fn fact(&mut self, source: SourceId, tokens: &mut Tokens<'_>, stack: &mut Vec<Symbol>) -> bool {
        let start = tokens.clone();
        let mut reader = FactReader { tokens, symbols: self.symbols, stack };
        let is_read = reader.read(source, &mut self.tree.facts).is_some();
        if !is_read {
            *tokens = start;
        }
        is_read
    }

    /// The same for a plain rule.
    fn plain_rule(
        &mut self,
        source: SourceId,
        tokens: &mut Tokens<'_>,
        stack: &mut Vec<Symbol>,
    ) -> bool {
        let (start, before) = (tokens.clone(), self.tree.plain.literals.len());
        let mut reader = FactReader { tokens, symbols: self.symbols, stack };
        let is_read = reader.plain_rule(source, &mut self.tree.plain).is_some();
        self.monitor.is_due_after(self.tree.plain.literals.len() - before);
        if !is_read {
            *tokens = start;
        }
        is_read
    }

    /// Reads the plain rules again, into the tree.
    pub(crate) fn unfold_plain_rules(&mut self) -> Fallible {
        let plain = std::mem::take(&mut self.tree.plain);
        for span in (0..plain.len()).map(|rule| plain.span(rule)) {
            let file = self.sources.share(span.source());
            let mut tokens = Tokens::at(&file.text, span.range().start);
            let statement = self.statement(&file.text, span.source(), None, &mut tokens)?;
            self.add(statement, &mut None, 0)?;
        }
        Ok(())
    }

    fn add(&mut self, statement: Statement, block: &mut Option<usize>, depth: usize) -> Fallible {
        let Tree { rules, blocks, size, .. } = self.tree;
        let rules = block.map_or(rules, |number| &mut blocks[number].rules);
        match statement {
            Statement::Rule(rule) => {
                *size += 1;
                rules.push(rule);
            }
            Statement::Rules(several) => {
                *size += several.len();
                rules.extend(several);
            }
            Statement::Directive(directive) => self.tree.directives.push(directive),
            Statement::Base => *block = self.tree.quantified,
            Statement::Part(next) => {
                *block = Some(self.tree.blocks.len());
                self.tree.blocks.push(next);
            }
            // As in clingo, a file that ends leaves the reader in `base`.
            Statement::Include(path, span, statement) => {
                if let Some(included) = self.resolve(&path, [span, statement], depth)? {
                    let outer = std::mem::replace(block, self.tree.quantified);
                    self.file(included, outer, depth + 1)?;
                }
            }
            Statement::Incmode(span) if self.tree.incmode.is_some() => {
                let message = || "`<incmode>` is already included".to_owned();
                self.monitor.warn(DiagnosticKind::Ignored, span, message);
            }
            Statement::Incmode(span) => {
                self.tree.incmode = Some(span);
                let source = self.sources.add("<incmode>".into(), INCMODE.into());
                self.file(source, None, depth)?;
            }
        }
        Ok(())
    }

    /// Parses the tokens up to the next `.`, and the `[...]` after it if there is one. With a
    /// `marker`, that token comes first and all tokens follow.
    fn statement(
        &mut self,
        text: &str,
        source: SourceId,
        marker: Option<(usize, Token, usize)>,
        tokens: &mut Tokens<'_>,
    ) -> Fallible<Statement> {
        let start = tokens.range().start;
        let memory = self.memory();
        let (mut count, mut done) = (0, false);
        let statement = std::iter::from_fn(|| {
            let (token, range) = (tokens.peek.filter(|_| !done)?, tokens.range());
            tokens.advance();
            done = marker.is_none()
                && match token {
                    Token::Dot => tokens.peek != Some(Token::OpenBracket),
                    token => token == Token::CloseBracket,
                };
            count += 1;
            let spent = self.monitor.spend(1, || memory + count * 64);
            Some(spent.map(|()| (range.start, token, range.end)))
        });
        let mut builder = Builder { text, source, symbols: self.symbols };
        grammar::StatementParser::new()
            .parse(&mut builder, marker.map(Ok).into_iter().chain(statement))
            .map_err(|error| errors::explain(error, text, source, start))
    }

    /// The source behind an `#include`, unless it has been read. The spans are those of the
    /// path and of the whole statement.
    fn resolve(
        &mut self,
        path: &str,
        [span, statement]: [Span; 2],
        depth: usize,
    ) -> Fallible<Option<SourceId>> {
        if depth >= MAX_INCLUDE_DEPTH {
            let message = format!("includes nest more than {MAX_INCLUDE_DEPTH} deep");
            let help = "include the files from one place, or give them all as input";
            return Err(Diagnostic::limit(span, message).with_help(help).into());
        }
        let found = self.monitor.resolve(path, self.sources.name(span.source()));
        let found = found.map_err(|why| {
            let message = format!("cannot include {path:?}: {why}");
            Diagnostic::new(DiagnosticKind::Include, span, message)
                .with_statement(statement)
                .with_help("correct the path, or give the file as input in its place")
        })?;
        if self.read.insert(found.name.clone()) {
            return Ok(Some(self.sources.add(found.name, found.text)));
        }
        let message = || format!("{path:?} is already included");
        if let Some(warning) = self.monitor.new_warning(DiagnosticKind::Ignored, span, message) {
            warning.statement = Some(statement);
        }
        Ok(None)
    }

    fn memory(&self) -> usize {
        self.sources.memory() + self.symbols.memory() + self.tree.memory()
    }
}

pub(crate) fn check_length(text: &str, source: SourceId) -> Fallible {
    if text.len() >= MAX_TEXT {
        let error = Diagnostic::limit(Span::new(source, 0, 0), "a source must be under 2 GiB");
        return Err(error.with_help("split it into several sources").into());
    }
    Ok(())
}

/// Whether a text is in clingo's syntax. Includes are not followed.
pub(crate) fn check(text: &str) -> Fallible {
    let (mut sources, mut symbols, mut tree) = Default::default();
    let mut parser = Parser {
        sources: &mut sources,
        symbols: &mut symbols,
        tree: &mut tree,
        monitor: &mut Monitor::new(Host::new()),
        read: FxHashSet::default(),
        takes_plain_rules: false,
    };
    let mut tokens = Tokens::new(text);
    while tokens.peek.is_some() {
        parser.statement(text, SourceId::default(), None, &mut tokens)?;
    }
    Ok(())
}

/// The ground term that is all of `text`, as clingo prints terms.
pub(crate) fn symbol(text: &str, symbols: &mut Symbols, stack: &mut Vec<Symbol>) -> Option<Symbol> {
    let mut tokens = Tokens::new(text);
    let symbol = FactReader { tokens: &mut tokens, symbols, stack }.value()?;
    tokens.peek.is_none().then_some(symbol)
}
