//! Answer sets and G91 world views of a ground program, by search over the definitions.

use elpis_grounder::ground::{Atom, Knowledge, Lit, Program, Rule, Rules};

/// The truth value of each atom.
pub(crate) type Model = Vec<bool>;

type Partial = [Option<bool>];

/// The world views, each as its answer sets. A plain program has one at most.
pub(crate) fn world_views(program: &Program) -> Vec<Vec<Model>> {
    let knowledge = program.knowledge();
    let views = (0..1 << knowledge.len()).filter_map(|guess: u32| {
        let guessed = || knowledge.iter().zip(0..).map(|(it, bit)| (it, guess >> bit & 1 == 1));
        let mut rules = program.rules().clone();
        guessed().filter(|it| it.1).for_each(|(it, _)| rules.push(Rule::new(&[it.atom], &[])));
        let view = answer_sets(&rules);
        let is_known = |it: &Knowledge| {
            view.iter().all(|model| model[it.about.index()] == (it.negations != 1))
        };
        (!view.is_empty() && guessed().all(|(it, value)| is_known(it) == value)).then_some(view)
    });
    views.collect()
}

pub(crate) fn holds(lit: Lit, model: &Model) -> bool {
    model[lit.atom().index()] == lit.is_positive()
}

/// The models of which no proper subset satisfies the reduct.
fn answer_sets(rules: &Rules) -> Vec<Model> {
    let mut found = Vec::new();
    let mut open = vec![None; rules.atom_count()];
    search(&mut open, &|partial| may_be_supported_model(rules, partial), &mut |model| {
        let there: Vec<_> = model.iter().copied().map(Some).collect();
        let mut subset: Vec<_> = model.iter().map(|&it| (!it).then_some(false)).collect();
        let may_satisfy = |here: &Partial| !rules.iter().any(|it| is_violated(it, here, &there));
        if !search(&mut subset, &may_satisfy, &mut |smaller| smaller != model) {
            found.push(model);
        }
        false
    });
    found
}

/// Visits the viable completions of an assignment, until `visit` returns true. Says if it did.
fn search(
    partial: &mut Partial,
    is_viable: &impl Fn(&Partial) -> bool,
    visit: &mut impl FnMut(Model) -> bool,
) -> bool {
    if !is_viable(partial) {
        return false;
    }
    let open: Vec<usize> = (0..partial.len()).filter(|&atom| partial[atom].is_none()).collect();
    let mut is_forced = |atom: usize| {
        let fails = [false, true].into_iter().any(|value| {
            partial[atom] = Some(value);
            !is_viable(partial)
        });
        partial[atom] = None;
        fails
    };
    let Some(&atom) = open.iter().find(|&&atom| is_forced(atom)).or(open.first()) else {
        return visit(partial.iter().flatten().copied().collect());
    };
    let is_done = [false, true].into_iter().any(|value| {
        partial[atom] = Some(value);
        search(partial, is_viable, visit)
    });
    partial[atom] = None;
    is_done
}

/// Every answer set is a model in which each true atom has a rule with a true body.
fn may_be_supported_model(rules: &Rules, partial: &Partial) -> bool {
    let mut is_supported = vec![false; partial.len()];
    for rule in rules.iter() {
        if is_violated(rule, partial, partial) {
            return false;
        } else if reaches_bound(rule, |lit| value(lit, partial) != Some(false)) {
            rule.head.iter().for_each(|atom| is_supported[atom.index()] = true);
        }
    }
    partial.iter().zip(is_supported).all(|(&value, supported)| supported || value != Some(true))
}

/// Whether `here` is sure to violate what the reduct for `there` leaves of a rule.
fn is_violated(rule: Rule<'_>, here: &Partial, there: &Partial) -> bool {
    let is_false = |atom: &Atom| here[atom.index()] == Some(false);
    let lacks_head = if rule.choice {
        rule.head.iter().any(|atom| is_false(atom) && there[atom.index()] == Some(true))
    } else {
        rule.head.iter().all(is_false)
    };
    let is_true = |lit: Lit| value(lit, if lit.is_positive() { here } else { there }) == Some(true);
    lacks_head && reaches_bound(rule, is_true)
}

fn reaches_bound(rule: Rule<'_>, counts: impl Fn(Lit) -> bool) -> bool {
    rule.weighted_body().filter(|it| counts(it.0)).map(|it| it.1).sum::<i64>() >= rule.bound()
}

fn value(lit: Lit, partial: &Partial) -> Option<bool> {
    partial[lit.atom().index()].map(|value| value == lit.is_positive())
}
