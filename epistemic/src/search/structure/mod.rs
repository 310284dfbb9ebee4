//! Analyses of a ground program's shape. They read rules and nothing else.

mod extract;
mod hazards;
mod modules;
mod union_find;

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{RuleId, Rules};
pub(super) use extract::{Extract, Extractor};
pub(super) use hazards::Hazards;
pub(super) use modules::Modules;
pub(super) use union_find::UnionFind;

/// By atom: the rules that have it in the head.
pub(super) fn rules_by_head(rules: &Rules) -> Groups<RuleId> {
    let heads =
        rules.enumerate().flat_map(|(id, rule)| rule.head.iter().map(move |a| (a.index(), id)));
    Groups::new(rules.atom_count(), heads)
}
