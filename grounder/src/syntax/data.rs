//! Telling a file of data from a program with a slip in it.

use crate::diagnostic::{DiagnosticKind, Error};
use crate::source::Sources;

/// How many lines of a text are looked at.
const LINES: usize = 8;

/// Replaces the help of a syntax error whose text is a table or JSON.
pub(crate) fn suggest(error: &mut Error, sources: &Sources) {
    let Error::Input(errors) = error else { return };
    let (error, source) = (errors[0].span, errors[0].span.source());
    let (name, text) = (sources.name(source).to_ascii_lowercase(), sources.text(source));
    let format = match name.rsplit_once('.').map(|it| it.1) {
        Some("csv") => "CSV",
        Some("tsv") => "TSV",
        Some("json" | "jsonl" | "ndjson") => "JSON",
        _ if is_json(text) => "JSON",
        _ if is_table(text) && sources.position(error).line <= 2 => "CSV",
        _ => return,
    };
    if errors[0].kind == DiagnosticKind::Syntax {
        errors[0].help = Some(format!(
            "this looks like {format}, and not like a program: write each row as a fact, such as \
             `edge(1,2).`, or give the rows as `facts=` to `elpis.Program` in Python"
        ));
    }
}

/// No statement starts with `[`, or with `{`, a string and a colon.
fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let key = text.strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"'));
    let after_key = key.and_then(|key| key.split_once('"')).map(|it| it.1.trim_start());
    text.starts_with('[') || after_key.is_some_and(|rest| rest.starts_with(':'))
}

/// Several lines with the same number of fields, and none of the punctuation of rules.
fn is_table(text: &str) -> bool {
    let lines: Vec<_> = text.lines().filter(|line| !line.is_empty()).take(LINES).collect();
    let is_rule = |line: &&str| line.trim_end().ends_with('.') || line.contains(['(', '{', ':']);
    let is_even = |separator| {
        let count = |line: &&str| line.matches(separator).count();
        count(&lines[0]) > 0 && lines.iter().all(|line| count(line) == count(&lines[0]))
    };
    lines.len() > 1 && !lines.iter().any(is_rule) && [',', ';', '\t'].into_iter().any(is_even)
}
