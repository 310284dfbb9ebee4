//! Reading a question: one ground literal, with the program's constants in it.

use super::reads;
use crate::Grounding;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible, abridge};
use crate::flat::Flat;
use crate::ground::Modality;
use crate::grounder::Grounder;
use crate::host::{Host, Monitor};
use crate::input::Input;
use crate::rewrite::{Constants, Rewriter};
use crate::source::{SourceId, Sources, Span};
use crate::symbol::{Signature, Symbols};
use crate::syntax::Parser;
use crate::syntax::term::TermKind;
use crate::syntax::tree::{Atom, BodyItem, Facts, Head, Literal, LiteralKind, Rule, Sign, Tree};

/// The parser reads statements, so it gets the question as the body of a constraint.
const PREFIX: &str = ":- ";

const SOURCE_NAME: &str = "<question>";

const FORM: &str = "ask about one ground literal, such as `&k{ p(1) }` or `&m{ not p(1) }`";

/// `&k{ l }`, `&m{ l }` or an atom.
#[derive(Clone, Debug)]
pub struct Question {
    /// An atom has none.
    pub modality: Option<Modality>,
    /// The default negations between the braces.
    pub negations: u8,
    /// The atom, as symbols display.
    pub atom: String,
    /// Its predicate, as `name/arity`.
    pub predicate: String,
    /// All of the question, in its source.
    pub span: Span,
}

impl Question {
    /// A question about any symbol, which is not parsed, and the source that spells it.
    pub fn verbatim(symbol: &str, modality: Option<Modality>) -> (Self, Sources) {
        let text = match modality {
            Some(Modality::Known) => format!("&k{{ {symbol} }}"),
            Some(Modality::Possible) => format!("&m{{ {symbol} }}"),
            None => symbol.to_owned(),
        };
        let mut sources = Sources::default();
        let source = sources.add(SOURCE_NAME.into(), text);
        let span = Span::new(source, 0, sources.text(source).len());
        let (atom, predicate) = (symbol.to_owned(), String::new());
        (Self { modality, negations: 0, atom, predicate, span }, sources)
    }
}

impl Grounder {
    /// Reads a question about the program that has these symbols. Diagnostics call it `<question>`.
    #[doc(hidden)]
    pub fn question(
        mut self,
        text: &str,
        symbols: &Symbols,
        host: Host<'_>,
    ) -> Grounding<Question> {
        self.symbols = symbols.clone();
        let source = self.sources.add(SOURCE_NAME.into(), text.into());
        self.run(host, |input, sources, monitor| {
            let text = sources.text(source);
            let question = read(text, Span::new(source, 0, text.len()), input, monitor);
            question.map_err(|error| relocate(*error, source, text.len()).into())
        })
    }
}

fn read(text: &str, span: Span, mut input: Input, monitor: &mut Monitor<'_>) -> Fallible<Question> {
    let (modality, inner, atom) = parse(text, &mut input.symbols)?;
    let mut variable = None;
    for term in atom.terms() {
        term.walk(&mut |it| {
            if matches!(it.kind, TermKind::Variable(_) | TermKind::Anonymous) {
                variable.get_or_insert(it.span);
            }
        });
    }
    if let Some(span) = variable {
        let name = &text[span.range().start - PREFIX.len()..span.range().end - PREFIX.len()];
        let message = format!("the question has the variable `{}`", abridge(name));
        return Err(invalid(span, message, "put a value in its place"));
    }
    let signature = atom.signature(&atom.arguments);
    check_predicate(signature, atom.span, &input)?;
    let predicate = input.symbols.spell_signature(signature);
    let atom = evaluate(atom, input, monitor)?;
    Ok(Question { modality, negations: inner as u8, atom, predicate, span })
}

fn parse(text: &str, symbols: &mut Symbols) -> Fallible<(Option<Modality>, Sign, Atom)> {
    let text = text.trim_end();
    let text = text.strip_suffix('.').unwrap_or(text);
    let (mut sources, mut tree) = (Sources::default(), Tree::default());
    let source = sources.add(String::new(), format!("{PREFIX}{text}\n."));
    let whole = Span::new(source, PREFIX.len(), PREFIX.len() + text.len());
    // A host that lends nothing, so that a question includes no file.
    let monitor = &mut Monitor::new(Host::new());
    let mut parser = Parser {
        takes_plain_rules: false,
        sources: &mut sources,
        symbols,
        tree: &mut tree,
        monitor,
        read: Default::default(),
    };
    parser.program(source).map_err(|error| match *error {
        Error::Input(all) if all[0].span.range().start >= whole.range().end => {
            Diagnostic::new(DiagnosticKind::Syntax, all[0].span, "the question ends too early")
                .with_help(FORM)
                .into()
        }
        Error::Input(all) => {
            Diagnostic { notes: Vec::new(), ..all[0].clone() }.with_help(FORM).into()
        }
        other => Box::new(other),
    })?;

    let is_alone =
        tree.facts.runs.is_empty() && tree.directives.is_empty() && tree.blocks.is_empty();
    let literal = match &tree.rules[..] {
        [Rule { body, .. }] if is_alone && body.len() == 1 => &body[0],
        _ => return Err(invalid(whole, "the question is not one literal", FORM)),
    };
    match literal.clone() {
        BodyItem::Literal(Literal { sign: Sign::Not | Sign::NotNot, .. }) => {
            let help = "leave it out: the answer says whether the literal holds";
            Err(invalid(whole, "the question starts with `not`", help))
        }
        BodyItem::Literal(Literal { kind: LiteralKind::Atom(atom), .. }) => {
            Ok((None, Sign::Positive, atom))
        }
        BodyItem::Literal(Literal { kind: LiteralKind::Subjective(it), .. }) => {
            Ok((Some(it.modality), it.inner, it.atom))
        }
        _ => Err(invalid(whole, "the question is about no atom", FORM)),
    }
}

fn check_predicate(signature: Signature, span: Span, input: &Input) -> Fallible {
    let Input { tree, given, aspif, symbols, .. } = input;
    let mut known = reads::mentioned(tree);
    known.extend(given.runs.iter().map(|run| run.0));
    let shown = aspif.always_shown.iter().copied().chain(aspif.shown.iter().map(|it| it.0));
    let numbered = shown.chain(aspif.subjective.iter().map(|it| it.symbol));
    known.extend(numbered.filter_map(|symbol| Some(symbols.as_function(symbol)?.0)));
    if known.contains(&signature) {
        return Ok(());
    }
    let name = abridge(symbols.text(signature.name));
    let distance = |other: &Signature| {
        let letters = strsim::osa_distance(&name, &abridge(symbols.text(other.name)));
        let shape = (other.arity.abs_diff(signature.arity), other.negative != signature.negative);
        (letters, shape, symbols.spell_signature(*other))
    };
    let nearest =
        known.iter().filter(|it| !symbols.text(it.name).starts_with('#')).map(distance).min();
    let help = match nearest {
        Some((.., nearest)) => format!("the nearest that it has is `{}`", abridge(&nearest)),
        None => "it has none at all".to_owned(),
    };
    let missing = abridge(&symbols.spell_signature(signature));
    let message = format!("the program has no predicate `{missing}`");
    Err(Diagnostic::new(DiagnosticKind::UndefinedAtom, span, message).with_help(help).into())
}

/// Lowers the atom as a fact, which replaces its constants and does its arithmetic.
fn evaluate(atom: Atom, input: Input, monitor: &mut Monitor<'_>) -> Fallible<String> {
    let (span, head) = (atom.span, Literal::atom(Sign::Positive, atom).into());
    let (mut flat, mut constants) = (Flat::default(), Constants::default());
    let mut rewriter =
        Rewriter::new(&mut flat, input.symbols, &mut constants, input.settings, 0, monitor);
    rewriter.declare(&input.tree.directives, Facts::default())?;
    rewriter.rules([Rule { head: Head::Disjunction(vec![head]), body: Vec::new(), span }])?;
    let mut symbols = rewriter.finish()?;
    match flat.facts.iter().take(2).collect::<Vec<_>>()[..] {
        [(it, arguments, _)] if flat.statements.is_empty() => {
            let atom = symbols.apply(it.name, it.negative, arguments);
            Ok(symbols
                .display(atom.map_err(|error| Diagnostic::large_term(span, error))?)
                .to_string())
        }
        [] if flat.statements.is_empty() => {
            Err(invalid(span, "an operation in the question is undefined", "write its value"))
        }
        _ => {
            let help =
                "write one value in place of the pool, interval or call, and ask once for each";
            Err(invalid(span, "the question may stand for several atoms", help))
        }
    }
}

fn invalid(span: Span, message: impl Into<String>, help: &str) -> Box<Error> {
    Diagnostic::new(DiagnosticKind::Invalid, span, message).with_help(help).into()
}

/// Moves the spans from the constraint that was parsed to the question's own text.
fn relocate(mut error: Error, source: SourceId, length: usize) -> Error {
    if let Error::Input(all) = &mut error {
        for diagnostic in all {
            let within = |at: usize| at.saturating_sub(PREFIX.len()).min(length);
            let range = diagnostic.span.range();
            diagnostic.span = Span::new(source, within(range.start), within(range.end));
            (diagnostic.notes, diagnostic.statement) = (Vec::new(), None);
        }
    }
    error
}
