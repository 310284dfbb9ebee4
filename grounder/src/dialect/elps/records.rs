//! Sorts of records: `f(#s(X), #t(Y)) : X < Y`.

use rustc_hash::FxHashMap;

use super::sorts::Sort;
use super::{Lowering, defined_twice, invalid};
use crate::diagnostic::Fallible;
use crate::source::Span;
use crate::symbol::{Symbol, Symbols};
use crate::syntax::term::Relation;

/// `#s` or `#s(X)`.
pub(crate) struct Parameter {
    pub(super) sort: Span,
    pub(super) variable: Option<Span>,
}

/// A condition on a record's arguments. `V` names an argument: by its variable as read, and then by
/// its position. The lexer's limit on parentheses bounds the depth.
pub(crate) enum Filter<V = Span> {
    Compare(V, Relation, V),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Lowering<'_, '_> {
    pub(super) fn records(
        &mut self,
        span: Span,
        parameters: &[Parameter],
        filter: Option<Filter>,
    ) -> Fallible<Sort> {
        let sorts = parameters.iter().map(|p| self.sort(p.sort)).collect::<Fallible<Vec<_>>>()?;
        let (filter, tests) =
            self.resolve(parameters, filter.unwrap_or(Filter::All(Vec::new())))?;
        let name = self.reader.name(span);
        self.mentioned_functions.insert(name);
        let mut result = Sort::default();
        result.uses_records = true;
        self.for_each_tuple(&sorts, span, |this, arguments| {
            this.reader.monitor.is_due_after(tests);
            if filter.admits(arguments, this.reader.symbols) {
                let record = this.reader.apply(name, arguments, span)?;
                this.insert(&mut result, record)?;
            }
            Ok(())
        })?;
        Ok(result)
    }

    /// The filter over the positions of the arguments, and how many variables it reads.
    fn resolve(
        &mut self,
        parameters: &[Parameter],
        filter: Filter,
    ) -> Fallible<(Filter<usize>, usize)> {
        let mut positions = FxHashMap::default();
        for (position, variable) in parameters.iter().map(|p| p.variable).enumerate() {
            let Some(variable) = variable else { continue };
            let spelling = self.reader.spelling(variable);
            if let Some((_, first)) = positions.insert(spelling, (position, variable)) {
                return Err(defined_twice(spelling, variable, first));
            }
        }
        let mut tests = 0;
        let filter = filter.resolve(&mut |variable, relation| {
            tests += 1;
            let spelling = self.reader.spelling(variable);
            let Some(&(position, _)) = positions.get(spelling) else {
                let help = format!("give it to an argument: `#s({spelling})`");
                return Err(invalid(variable, format!("`{spelling}` names no argument"), help));
            };
            if !matches!(relation, Relation::Equal | Relation::NotEqual) {
                self.basic_sort(parameters[position].sort)?;
            }
            Ok(position)
        })?;
        Ok((filter, tests))
    }
}

impl Filter {
    fn resolve(
        &self,
        position: &mut impl FnMut(Span, Relation) -> Fallible<usize>,
    ) -> Fallible<Filter<usize>> {
        let mut each = |parts: &[Self]| -> Fallible<Vec<_>> {
            parts.iter().map(|part| part.resolve(position)).collect()
        };
        Ok(match *self {
            Self::All(ref parts) => Filter::All(each(parts)?),
            Self::Any(ref parts) => Filter::Any(each(parts)?),
            Self::Not(ref part) => Filter::Not(Box::new(part.resolve(position)?)),
            Self::Compare(left, relation, right) => {
                Filter::Compare(position(left, relation)?, relation, position(right, relation)?)
            }
        })
    }
}

impl Filter<usize> {
    fn admits(&self, arguments: &[Symbol], symbols: &Symbols) -> bool {
        match *self {
            Self::All(ref parts) => parts.iter().all(|part| part.admits(arguments, symbols)),
            Self::Any(ref parts) => parts.iter().any(|part| part.admits(arguments, symbols)),
            Self::Not(ref part) => !part.admits(arguments, symbols),
            Self::Compare(left, relation, right) => {
                let (left, right) = (arguments[left], arguments[right]);
                if symbols.as_number(left).is_some() == symbols.as_number(right).is_some() {
                    relation.admits(symbols.compare(left, right))
                } else {
                    relation == Relation::NotEqual
                }
            }
        }
    }
}
