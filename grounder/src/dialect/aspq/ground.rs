//! Grounding the blocks, one in each step of a session.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::blocks::{self, invalid, part_name, unsupported};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible};
use crate::ground::{Level, Program, Rules};
use crate::host::Monitor;
use crate::input::Input;
use crate::instantiate::Instance;
use crate::session::Session;
use crate::source::{Sources, Span};
use crate::symbol::Signature;
use crate::syntax::markers::Marker;
use crate::syntax::tree::{Head, Literal, Rule, Tree};

/// A ground program with quantifiers.
#[derive(Debug)]
pub struct Quantified {
    /// The symbols, what the first block shows, and as its objective the costs of `%@global`. It has
    /// no rules.
    pub program: Program,
    /// There is at least one. `%@constraint` is an existential block like any other.
    pub blocks: Vec<Block>,
}

/// One quantifier. Its rules may read the atoms of the blocks before it, but derive none of them.
#[derive(Debug)]
pub struct Block {
    /// Whether it is `%@forall`.
    pub is_universal: bool,
    /// All blocks number their atoms alike.
    pub rules: Rules,
    /// The quantifier ranges over the answer sets that are optimal by these.
    pub costs: Vec<Level>,
}

/// A predicate that a block defines, although an earlier one mentions it. That is an error unless
/// the block only repeats facts, as published programs do with their instances.
struct Overlap {
    signature: Signature,
    definition: Span,
    mention: Mention,
}

/// Where a predicate stands, and in what kind of block.
type Mention = (Span, Marker);

pub(crate) fn ground(
    input: Input,
    sources: &Sources,
    monitor: &mut Monitor<'_>,
) -> Fallible<Quantified> {
    let kinds = blocks::check(&input.tree, sources)?;
    let order = order(&kinds, &input.tree, monitor);
    let overlaps = overlaps(&order, &kinds, &input.tree);
    let mut session = Session::open(input, sources.clone(), monitor)?;
    if let Some(span) = session.first_subjective() {
        let message = "a program with quantifiers has no subjective literals";
        return Err(unsupported(span, message, "say the same with a `%@forall` block").into());
    }
    let (mut blocks, mut objective, mut shown) = (Vec::<Block>::new(), Vec::new(), None);
    for (&number, overlaps) in order.iter().zip(&overlaps) {
        let rules = step(&mut session, number, overlaps, monitor)?;
        let (costs, program) = (session.take_costs(), session.program()?);
        shown.get_or_insert_with(|| (program.always_shown.clone(), program.shown.clone()));
        if kinds[number] == Marker::Global {
            rules.iter().for_each(|rule| blocks[0].rules.push(rule));
            objective = costs;
        } else {
            blocks.push(Block { is_universal: kinds[number] == Marker::Forall, rules, costs });
        }
    }
    let program = session.program()?;
    drop(session);
    let Program { symbols, rules, has_show, .. } = Arc::unwrap_or_clone(program);
    blocks.iter_mut().for_each(|block| block.rules.grow_atoms(rules.atom_count()));
    let (always_shown, shown) = shown.expect("there is a first block");
    let program =
        Program { symbols, objective, always_shown, shown, has_show, ..Program::default() };
    Ok(Quantified { program, blocks })
}

/// The blocks to ground. `%@global` follows the first, since it must see no other.
fn order(kinds: &[Marker], tree: &Tree, monitor: &mut Monitor<'_>) -> Vec<usize> {
    let mut order = Vec::from_iter(0..kinds.len());
    if let Some(global) = order.pop_if(|last| kinds[*last] == Marker::Global) {
        if kinds[0] == Marker::Exists {
            order.insert(1, global);
        } else {
            let message = "a program that starts with `%@forall` has no answer sets to rank";
            monitor.warn(DiagnosticKind::Ignored, tree.blocks[global].span, || message.to_owned());
        }
    }
    order
}

/// Those of each block in `order`.
fn overlaps(order: &[usize], kinds: &[Marker], tree: &Tree) -> Vec<Vec<Overlap>> {
    let mut mentions: FxHashMap<Signature, Mention> = FxHashMap::default();
    let mut all = Vec::new();
    for &number in order {
        let instance = tree.rules.iter().filter(|_| number == 0);
        let rules = || instance.clone().chain(&tree.blocks[number].rules);
        let mut found = FxHashMap::default();
        for (signature, definition) in rules().flat_map(heads) {
            if let Some(&mention) = mentions.get(&signature) {
                found.entry(signature).or_insert(Overlap { signature, definition, mention });
            }
        }
        let mut found: Vec<_> = found.into_values().collect();
        found.sort_by_key(|it| it.definition);
        all.push(found);
        for rule in rules().filter(|rule| !matches!(rule.head, Head::Show(_))) {
            let mut atoms = heads(rule);
            rule.each_literal(&mut |literal| atoms.extend(predicates(literal)));
            for (signature, span) in atoms {
                mentions.entry(signature).or_insert((span, kinds[number]));
            }
        }
    }
    all
}

fn heads(rule: &Rule) -> Vec<(Signature, Span)> {
    match &rule.head {
        Head::Disjunction(all) => all.iter().flat_map(|it| predicates(&it.literal)).collect(),
        Head::Aggregate(all) => {
            all.elements.iter().flat_map(|it| &it.literal).flat_map(predicates).collect()
        }
        Head::External(atom, _) => atom.signatures().map(|it| (it, atom.span)).collect(),
        _ => Vec::new(),
    }
}

fn predicates(literal: &Literal) -> impl Iterator<Item = (Signature, Span)> {
    literal.inner_atom().into_iter().flat_map(|atom| atom.signatures().map(|it| (it, atom.span)))
}

/// Grounds a block, the first with the instance, and gives its rules.
fn step(
    session: &mut Session,
    number: usize,
    overlaps: &[Overlap],
    monitor: &mut Monitor<'_>,
) -> Fallible<Rules> {
    let first_rule = session.lasting_rules();
    let first_atom = if number == 0 { 0 } else { session.program()?.rules.atom_count() };
    let extent =
        |session: &Session, it: &Overlap| extent(session.instance(), it.signature, first_atom);
    let before: Vec<_> = overlaps.iter().map(|it| extent(session, it)).collect();
    let name = part_name(number);
    let parts = [("base", &[][..]), (&name, &[])];
    let mut grounded = session.step(&parts[usize::from(number > 0)..], monitor);
    if let Err(error) = &mut grounded
        && let Error::Input(errors) = &mut **error
        && errors[0].kind == DiagnosticKind::Redefinition
    {
        errors[0].message = errors[0].message.replace("step", "block");
        errors[0].help = Some(OWN_PREDICATES.to_owned());
    }
    grounded?;
    let program = session.program()?;
    if let Some((overlap, _)) =
        overlaps.iter().zip(before).find(|(it, before)| extent(session, it) != *before)
    {
        return Err(overlap.error(&program).into());
    }
    // The rules that give the external atoms of all blocks their values come last.
    let mut rules = Rules::default();
    for (position, rule) in (first_rule..).zip(program.rules.since(first_rule)) {
        if position < session.lasting_rules() || rule.head.iter().any(|it| it.index() >= first_atom)
        {
            rules.push(rule);
        }
    }
    Ok(rules)
}

/// How many atoms a predicate has, and how many of them have their numbers from `first_atom` on.
fn extent(instance: &Instance, signature: Signature, first_atom: usize) -> (usize, usize) {
    let predicate = instance.flat.predicates.find(signature);
    predicate.and_then(|it| instance.relations.get(it.index())).map_or((0, 0), |relation| {
        (
            relation.len(),
            relation.iter().filter(|(_, lit)| lit.atom().index() >= first_atom).count(),
        )
    })
}

const OWN_PREDICATES: &str =
    "give this block a predicate of its own; the atoms of earlier blocks are fixed";

impl Overlap {
    fn error(&self, program: &Program) -> Diagnostic {
        let (name, (mention, kind)) =
            (program.symbols.spell_signature(self.signature), self.mention);
        if kind == Marker::Global {
            let message =
                format!("`%@global` ranks the first block's answer sets, which have no `{name}`");
            return invalid(mention, message, "use only predicates of the first block")
                .with_note(self.definition, "a later block defines it");
        }
        let message = format!("this defines `{name}`, which an earlier block mentions");
        Diagnostic::new(DiagnosticKind::Redefinition, self.definition, message)
            .with_note(mention, "it is mentioned here")
            .with_help(OWN_PREDICATES)
    }
}
