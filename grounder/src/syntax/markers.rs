//! The comments that open the blocks of a program with quantifiers, such as `%@forall`.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Marker {
    Exists,
    Forall,
    Constraint,
    Global,
    /// Any other comment that starts with `%@`.
    Unknown,
}

impl Marker {
    pub(crate) fn is_quantifier(self) -> bool {
        matches!(self, Self::Exists | Self::Forall)
    }

    /// Only the start counts, since published programs have `%@constraints`.
    fn of(comment: &[u8]) -> Self {
        let words = [
            ("%@exists", Self::Exists),
            ("%@forall", Self::Forall),
            ("%@constraint", Self::Constraint),
            ("%@global", Self::Global),
        ];
        let found = words.into_iter().find(|(word, _)| comment.starts_with(word.as_bytes()));
        found.map_or(Self::Unknown, |(_, marker)| marker)
    }
}

/// Each marker outside strings and block comments, with its place up to the end of the line.
pub(crate) fn markers(text: &str) -> Vec<(Marker, Range<usize>)> {
    let mut rest = if text.contains("%@") { text.as_bytes() } else { &[] };
    let (mut found, mut depth, mut is_in_string) = (Vec::new(), 0usize, false);
    while !rest.is_empty() {
        let mut length = 1;
        match rest {
            [b'\\', _, ..] if is_in_string => length = 2,
            [byte, ..] if is_in_string => is_in_string = !b"\"\n".contains(byte),
            [b'"', ..] => is_in_string = depth == 0,
            [b'%', b'*', ..] => (depth, length) = (depth + 1, 2),
            [b'*', b'%', ..] if depth > 0 => (depth, length) = (depth - 1, 2),
            [b'%', ..] => {
                length = rest.iter().take_while(|byte| !b"\r\n".contains(byte)).count();
                let start = text.len() - rest.len();
                if depth == 0 && rest.starts_with(b"%@") {
                    found.push((Marker::of(rest), start..start + length));
                }
            }
            _ => {}
        }
        rest = &rest[length..];
    }
    found
}

/// The place of the first `%@exists` or `%@forall`.
pub(crate) fn first_quantifier(text: &str) -> Option<Range<usize>> {
    markers(text).into_iter().find(|(marker, _)| marker.is_quantifier()).map(|(_, place)| place)
}
