//! A statement, with the values of its variables.

use std::fmt::{self, Display};
use std::sync::Arc;

use elpis_grounder::provenance::{PlaceId, Source};

use crate::answer::Symbol;
use crate::error::Location;
use crate::input::Traced;

/// One instance of a statement. It displays as `name:line: statement  (X = 1)`.
///
/// Instances that differ only in a `_`, a pool or an interval are one place. So are those of
/// `:- p(A,T), p(B,T), A != B.` that share `T`, if the program has over a hundred such pairs.
#[derive(Clone)]
pub struct Place {
    traced: Arc<Traced>,
    statement: usize,
    /// There is none where a statement stands for all its instances.
    instance: Option<PlaceId>,
    text: Text,
}

#[derive(Clone)]
enum Text {
    /// With its line, which a location would count again for each of a thousand places.
    Written(Location, usize),
    Ground(String),
}

impl Place {
    /// In the order of the sources, and within a statement in that of the values.
    pub(crate) fn all(traced: &Arc<Traced>, places: &[PlaceId]) -> Vec<Self> {
        let provenance = &traced.provenance;
        let all = provenance.sources(places).into_iter().zip(places);
        Self::sorted(traced, all.map(|(source, &id)| (source, provenance.statement(id), Some(id))))
    }

    /// The statements that have a predicate in the head.
    pub(crate) fn defining(traced: &Arc<Traced>, predicate: &str) -> Vec<Self> {
        let all = traced.provenance.statements_for(predicate).into_iter();
        Self::sorted(traced, all.map(|(statement, span)| (Source::Text(span), statement, None)))
    }

    fn sorted(
        traced: &Arc<Traced>,
        all: impl Iterator<Item = (Source, usize, Option<PlaceId>)>,
    ) -> Vec<Self> {
        let mut all: Vec<_> = all.collect();
        let span =
            |source: &Source| if let Source::Text(span) = source { Ok(*span) } else { Err(()) };
        let values = |id: Option<PlaceId>| bindings(traced, id).map(|it| it.1);
        all.sort_by(|a, b| {
            (span(&a.0), a.1).cmp(&(span(&b.0), b.1)).then_with(|| values(a.2).cmp(values(b.2)))
        });

        let (mut counted, mut line) = (None, 1);
        let place = |(source, statement, instance)| {
            let text = match source {
                Source::Ground(text) => Text::Ground(text),
                Source::Text(span) => {
                    let start = span.range().start;
                    let from =
                        counted.replace((span.source(), start)).filter(|it| it.0 == span.source());
                    let between =
                        &traced.sources.text(span.source())[from.map_or(0, |it| it.1)..start];
                    line = from.map_or(1, |_| line) + between.matches(['\n', '\r']).count()
                        - between.matches("\r\n").count();
                    Text::Written(Location::new(span, &traced.sources), line)
                }
            };
            Self { traced: Arc::clone(traced), statement, instance, text }
        };
        all.into_iter().map(place).collect()
    }

    /// Cuts a list from an explanation into the instances of each statement.
    pub fn groups(places: &[Self]) -> impl Iterator<Item = &[Self]> {
        places.chunk_by(|a, b| a.statement == b.statement)
    }

    /// Where the whole statement stands. A rule from aspif has no location, and neither has a
    /// [fact from the host](crate::Builder::fact) or the value of an `#external` atom.
    pub fn location(&self) -> Option<&Location> {
        if let Text::Written(location, _) = &self.text { Some(location) } else { None }
    }

    /// The line on which the statement starts, from 1.
    pub fn line(&self) -> Option<usize> {
        if let Text::Written(_, line) = self.text { Some(line) } else { None }
    }

    /// The statement as it is written, or a ground rule if it has no location.
    pub fn statement(&self) -> &str {
        match &self.text {
            Text::Written(location, _) => &location.source_text()[location.range()],
            Text::Ground(text) => text,
        }
    }

    /// The global variables in the order of the body, and then the parameters of its `#program`.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, Symbol<'_>)> {
        bindings(&self.traced, self.instance)
    }

    /// `X = 1, Y = a`.
    pub(super) fn spell_bindings(&self) -> String {
        self.bindings()
            .map(|(name, value)| format!("{name} = {value}"))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The predicates in the head, if the statement has no variables.
    pub(super) fn family(&self) -> Option<String> {
        self.traced.provenance.family(self.statement)
    }
}

fn bindings(
    traced: &Traced,
    instance: Option<PlaceId>,
) -> impl Iterator<Item = (&str, Symbol<'_>)> {
    let all = instance.into_iter().flat_map(|id| traced.provenance.bindings(id));
    all.map(|(name, id)| (name, Symbol::new(traced.provenance.program().symbols(), id)))
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Text::Written(location, line) = &self.text {
            write!(f, "{}:{line}: ", location.source_name())?;
        }
        f.write_str(self.statement())?;
        match self.spell_bindings() {
            bindings if bindings.is_empty() => Ok(()),
            bindings => write!(f, "  ({bindings})"),
        }
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
