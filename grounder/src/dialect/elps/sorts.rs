//! Sorts: finite sets of ground terms, and the operations that build them.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Lowering, defined_twice, invalid};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::source::Span;
use crate::symbol::{Name, Symbol};
use crate::syntax::term::Term;

/// The most members that a sort, or a product on the way to one, may have.
const MAX_MEMBERS: usize = 1 << 24;

/// The value of a sort expression. Clones share the members until one is changed.
#[derive(Clone, Default)]
pub(crate) struct Sort {
    members: Rc<Members>,
    /// Whether a record had a part in building it. A sort is *basic* if none had.
    pub(super) uses_records: bool,
}

/// A set that keeps the order of insertion, so that no output depends on hashing.
#[derive(Clone, Default)]
struct Members {
    list: Vec<Symbol>,
    set: FxHashSet<Symbol>,
}

pub(super) struct NamedSort {
    pub(super) sort: Sort,
    /// The name in the definition, or for `#nat` in its first use.
    pub(super) span: Span,
    /// The name without its `#`, under which belief sets list the members.
    pub(super) name: Name,
    /// The hidden predicate that holds of the members.
    pub(super) helper: Name,
    pub(super) has_number: bool,
    /// Whether some rule has a condition on the sort.
    pub(super) used: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum SetOperation {
    Union,
    Intersection,
    Difference,
}

impl Sort {
    pub(super) fn members(&self) -> &[Symbol] {
        &self.members.list
    }

    pub(super) fn contains(&self, symbol: Symbol) -> bool {
        self.members.set.contains(&symbol)
    }
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn define_sort(&mut self, span: Span, sort: Sort) -> Fallible {
        let name = self.reader.spelling(span);
        if name == "#nat" {
            return Err(invalid(span, "`#nat` is built in", "give this sort another name"));
        } else if let Some(&first) = self.sort_positions.get(name) {
            return Err(defined_twice(name, span, self.sorts[first].span));
        } else if sort.members().is_empty() {
            return Err(invalid(span, format!("`{name}` is empty"), "give it at least one member"));
        }
        self.add_sort(name, span, sort).map(drop)
    }

    fn add_sort(&mut self, name: &'a str, span: Span, sort: Sort) -> Fallible<usize> {
        self.reader.monitor.is_due_after(sort.members().len());
        self.reader.spend(size_of::<NamedSort>())?;
        let symbols = &mut *self.reader.symbols;
        // Two sources may each have a sort of this name.
        let helper = symbols.name(&format!("{name}'{}", self.reader.source.index()));
        let has_number = sort.members().iter().any(|&member| symbols.as_number(member).is_some());
        let (position, visible) = (self.sorts.len(), symbols.name(&name[1..]));
        self.sorts.push(NamedSort { sort, span, name: visible, helper, has_number, used: false });
        self.sort_positions.insert(name, position);
        self.predicates.insert(helper, super::Predicate { sorts: vec![position], span });
        Ok(position)
    }

    /// Where the sort with the name at `span` is in `self.sorts`.
    pub(super) fn sort_position(&mut self, span: Span) -> Fallible<usize> {
        let name = self.reader.spelling(span);
        if name == "#nat" {
            return self.naturals(span);
        }
        self.sort_positions.get(name).copied().ok_or_else(|| {
            let help = format!("define it first, in the `sorts` section: `{name} = {{...}}.`");
            invalid(span, format!("the sort `{name}` is not defined"), help)
        })
    }

    /// The position of `#nat`, which is built when it is first needed.
    pub(super) fn naturals(&mut self, span: Span) -> Fallible<usize> {
        if let Some(&position) = self.sort_positions.get("#nat") {
            return Ok(position);
        }
        let sort = self.integers(0, self.max_int(), span)?;
        self.add_sort("#nat", span, sort)
    }

    pub(super) fn sort(&mut self, name: Span) -> Fallible<Sort> {
        self.sort_position(name).map(|position| self.sorts[position].sort.clone())
    }

    pub(super) fn basic_sort(&mut self, name: Span) -> Fallible<Sort> {
        let sort = self.sort(name)?;
        if sort.uses_records {
            let message = format!("`{}` is built with records", self.reader.spelling(name));
            return Err(invalid(name, message, "use a sort of integers and ids here"));
        }
        Ok(sort)
    }

    /// `m..n` or `a..f`.
    pub(super) fn range(&mut self, first: Span, last: Span) -> Fallible<Sort> {
        match (self.number(first)?, self.number(last)?) {
            (Some(low), Some(high)) => self.integers(low, high, first.to(last)),
            (None, None) => self.id_range(first, last),
            _ => {
                let help = "give two integers or two ids, and define constants with `#const`";
                Err(invalid(first.to(last), "this range mixes an integer and an id", help))
            }
        }
    }

    pub(super) fn integers(&mut self, low: i32, high: i32, span: Span) -> Fallible<Sort> {
        if low > high {
            return Err(invalid(span, "this range is empty", "put the smaller bound first"));
        }
        check_size((high.abs_diff(low) as usize).checked_add(1), span)?;
        let mut sort = Sort::default();
        for number in low..=high {
            let member = self.reader.symbols.number(number);
            self.insert(&mut sort, member)?;
        }
        Ok(sort)
    }

    /// `{t1, ..., tn}`.
    pub(super) fn enumerate(&mut self, terms: &[Term]) -> Fallible<Sort> {
        let mut sort = Sort::default();
        for term in terms {
            let help = "list integers, ids and records without variables";
            let member = term
                .as_symbol()
                .ok_or_else(|| invalid(term.span, "this is not a ground term", help))?;
            sort.uses_records |= self.mention_inside(member);
            self.insert(&mut sort, member)?;
        }
        Ok(sort)
    }

    /// Notes the function names and subterms of a record. Returns whether it is one.
    fn mention_inside(&mut self, symbol: Symbol) -> bool {
        let (mut pending, mut is_record) = (vec![symbol], false);
        while let Some(next) = pending.pop() {
            if let Some((top, arguments @ [_, ..])) = self.reader.symbols.as_function(next) {
                is_record = true;
                self.mentioned_functions.insert(top.name);
                self.mentioned_terms.extend(arguments);
                pending.extend(arguments);
            }
        }
        is_record
    }

    pub(super) fn combine(&mut self, op: SetOperation, a: Sort, b: &Sort) -> Fallible<Sort> {
        let (mut result, candidates) = match op {
            SetOperation::Union => (a, b.clone()),
            _ => (Sort { uses_records: a.uses_records, ..Sort::default() }, a),
        };
        result.uses_records |= b.uses_records;
        if Rc::strong_count(&result.members) > 1 {
            // The first insertion makes a copy.
            self.reader.spend(result.members().len() * BYTES_PER_MEMBER)?;
        }
        for &member in candidates.members() {
            match (op, b.contains(member)) {
                (SetOperation::Intersection, false) | (SetOperation::Difference, true) => {
                    self.reader.spend(0)?;
                }
                _ => self.insert(&mut result, member)?,
            }
        }
        Ok(result)
    }

    pub(super) fn insert(&mut self, sort: &mut Sort, member: Symbol) -> Fallible {
        let members = Rc::make_mut(&mut sort.members);
        if members.set.insert(member) {
            members.list.push(member);
            self.mentioned_terms.insert(member);
        }
        self.reader.spend(BYTES_PER_MEMBER)
    }

    /// Calls `visit` with each way to take one member from each sort.
    pub(super) fn for_each_tuple(
        &mut self,
        sorts: &[Sort],
        span: Span,
        mut visit: impl FnMut(&mut Self, &[Symbol]) -> Fallible,
    ) -> Fallible {
        let size = sorts.iter().try_fold(1usize, |n, sort| n.checked_mul(sort.members().len()));
        let mut tuple = vec![Symbol::ZERO; sorts.len()];
        for mut rest in 0..check_size(size, span)? {
            for (slot, sort) in tuple.iter_mut().zip(sorts).rev() {
                *slot = sort.members()[rest % sort.members().len()];
                rest /= sort.members().len();
            }
            self.reader.monitor.is_due_after(tuple.len());
            self.reader.spend(0)?;
            visit(self, &tuple)?;
        }
        Ok(())
    }

    /// Adds the members of each sort that a rule needs: hidden for the conditions, and as `s(t)`
    /// for the belief sets, unless that would add facts to a declared predicate.
    pub(super) fn add_sort_facts(&mut self) -> Fallible {
        for named in self.sorts.iter().filter(|named| named.used) {
            let is_taken = self.predicates.get(&named.name).is_some_and(|p| p.sorts.len() == 1);
            for name in [named.helper].into_iter().chain((!is_taken).then_some(named.name)) {
                for &member in named.sort.members() {
                    self.reader.tree.facts.push(name, false, &[member], named.span);
                    self.reader.spend(size_of::<Symbol>())?;
                }
            }
        }
        Ok(())
    }
}

/// A place in a list and in two hash sets.
const BYTES_PER_MEMBER: usize = 20;

/// `None` is a size that overflowed.
pub(super) fn check_size(size: Option<usize>, span: Span) -> Fallible<usize> {
    size.filter(|&size| size <= MAX_MEMBERS).ok_or_else(|| {
        let message = format!("this needs a sort of more than {MAX_MEMBERS} members");
        let error = Diagnostic::limit(span, message);
        error.with_help("use smaller ranges, or a smaller `#maxint`").into()
    })
}
