//! Source texts, and places in them.

use std::ops::Range;
use std::sync::Arc;

/// One of the [`Sources`] of a program.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct SourceId(u32);

impl SourceId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A stretch of a source text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Span {
    source: SourceId,
    start: u32,
    end: u32,
}

impl Span {
    pub(crate) fn new(source: SourceId, start: usize, end: usize) -> Self {
        Self { source, start: start as u32, end: end as u32 }
    }

    /// The text that the span lies in.
    pub fn source(self) -> SourceId {
        self.source
    }

    /// The span's bytes in its text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of a later one.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }
}

/// A place in a text. Both numbers start at 1.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Position {
    /// The line. LF, CRLF and CR each end one.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

/// The named texts that a program was read from, included ones too. Clones share the texts.
#[derive(Clone, Default, Debug)]
pub struct Sources {
    files: Vec<Arc<Source>>,
    bytes: usize,
}

#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Sources {
    /// Adds a text, without its byte-order mark.
    pub(crate) fn add(&mut self, name: String, mut text: String) -> SourceId {
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        self.bytes += text.capacity();
        self.files.push(Arc::new(Source { name, text }));
        SourceId(self.files.len() as u32 - 1)
    }

    pub(crate) fn share(&self, source: SourceId) -> Arc<Source> {
        Arc::clone(&self.files[source.index()])
    }

    /// The first text that was added under this name.
    pub fn find(&self, name: &str) -> Option<SourceId> {
        self.files.iter().position(|file| file.name == name).map(|it| SourceId(it as u32))
    }

    /// The name that a text was added under.
    pub fn name(&self, source: SourceId) -> &str {
        &self.files[source.index()].name
    }

    /// The text that spans refer to: as it was added, less a byte-order mark.
    pub fn text(&self, source: SourceId) -> &str {
        &self.files[source.index()].text
    }

    /// Where a span starts.
    pub fn position(&self, span: Span) -> Position {
        let before = &self.text(span.source)[..span.start as usize];
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let line_start = before.rfind(['\n', '\r']).map_or(0, |i| i + 1);
        Position { line: breaks + 1, column: before[line_start..].chars().count() + 1 }
    }

    pub(crate) fn memory(&self) -> usize {
        self.bytes
    }
}
