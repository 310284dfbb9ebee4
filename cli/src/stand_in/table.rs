//! Every flag of clingo 5.8, gringo 5.8 and eclingo 1.2, and what becomes of it.
//!
//! The table must be whole, even where a flag does nothing here: it decides which abbreviations are
//! unique, and whether the next word is a value or a file.

use super::Role;
use super::meanings::{Outcome, Translation, set};
use Effect::{Harmless, Help, Means, Ours, Refused, Tunes, Version};
use Takes::{Implied, Nothing, Switch, Value};

pub(super) struct Flag {
    pub(super) name: &'static str,
    letter: Option<char>,
    pub(super) takes: Takes,
    pub(super) effect: Effect,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Takes {
    Nothing,
    /// Nothing, but the name may follow `no-`.
    Switch,
    /// A value in the same word, or else this one.
    Implied(&'static str),
    /// A value in the same word or in the next.
    Value,
}

#[derive(Clone, Copy)]
pub(super) enum Effect {
    /// We have an option of this name, with these values.
    Ours,
    Means(fn(&mut Translation, &str) -> Outcome),
    /// It tunes a part of their search that we do not have.
    Tunes,
    /// It asks for what we do anyway, or concerns input that we do not read.
    Harmless,
    /// It would change the answers or the output. The text says why not, or what to do instead.
    Refused(&'static str),
    Help,
    Version,
}

/// The flags that a role knows.
pub(super) fn flags(role: Role) -> impl Iterator<Item = &'static Flag> + Clone {
    let groups: &[&[Flag]] = match role {
        Role::Gringo => &[GROUNDING],
        Role::Clingo => &[GROUNDING, SOLVING, ANSWER_SETS, TUNING],
        Role::Elpis | Role::Eclingo => &[GROUNDING, SOLVING, ANSWER_SETS, TUNING, ECLINGO],
    };
    groups.iter().copied().flatten()
}

impl Flag {
    pub(super) fn letter(&self, role: Role) -> Option<char> {
        if role == Role::Gringo && self.name == "text" { Some('t') } else { self.letter }
    }

    /// eclingo hands the flags for answer sets to a solver that it never runs.
    pub(super) fn effect(&self, role: Role) -> Effect {
        let is_unheard = role == Role::Eclingo && ANSWER_SETS.iter().any(|f| f.name == self.name);
        if is_unheard { Tunes } else { self.effect }
    }

    pub(super) fn may_repeat(&self) -> bool {
        matches!(self.name, "const" | "warn" | "file" | "show-preds")
    }
}

const fn long(name: &'static str, takes: Takes, effect: Effect) -> Flag {
    Flag { name, letter: None, takes, effect }
}

const fn short(letter: char, name: &'static str, takes: Takes, effect: Effect) -> Flag {
    Flag { name, letter: Some(letter), takes, effect }
}

const GROUNDING: &[Flag] = &[
    short('h', "help", Implied("1"), Help),
    short('v', "version", Nothing, Version),
    short('V', "verbose", Implied("umax"), Means(Translation::verbosity)),
    short('f', "file", Value, Means(Translation::file)),
    short('c', "const", Value, Ours),
    short('W', "warn", Value, Means(Translation::warning)),
    long("time-limit", Value, Ours),
    long("show-preds", Value, Means(Translation::show)),
    long("text", Nothing, Means(Translation::text)),
    short('o', "output", Value, Means(Translation::output)),
    long("reify-sccs", Nothing, Means(|to, _| set(&mut to.extras.reifies_components))),
    long("reify-steps", Nothing, Means(|to, _| set(&mut to.extras.reifies_steps))),
    long("preserve-facts", Value, Means(Translation::preserve_facts)),
    long("keep-facts", Nothing, Means(Translation::preserve_facts)),
    long("rewrite-minimize", Nothing, Refused("derive the atoms for the costs by rules")),
    long("output-debug", Value, Tunes),
    long("single-shot", Nothing, Harmless),
    long("fast-exit", Nothing, Harmless),
];

const SOLVING: &[Flag] = &[
    short('n', "models", Value, Means(Translation::models)),
    long("number", Value, Means(Translation::models)),
    short('q', "quiet", Implied("2"), Means(Translation::quiet)),
    short('s', "stats", Implied("1"), Means(Translation::statistics)),
    long("outf", Value, Ours),
    long("mode", Value, Means(Translation::mode)),
    long("pre", Implied("aspif"), Means(Translation::output)),
    short('t', "parallel-mode", Value, Means(Translation::threads)),
    long("seed", Value, Means(Translation::seed)),
    long("heuristic", Value, Means(Translation::heuristic)),
    long("opt-strategy", Value, Means(Translation::strategy)),
    long("sign-def", Value, Means(Translation::sign)),
    long("configuration", Value, Means(Translation::configuration)),
    long("parse-ext", Switch, Harmless),
    long("parse-maxsat", Switch, Harmless),
    long("opt-sat", Nothing, Harmless),
    long("print-portfolio", Nothing, Refused("clasp's configurations do not exist here")),
];

const NOT_STABLE: &str = "only stable models are computed";
const NO_LEMMA_FILES: &str = "lemmas are neither read nor written";

const ANSWER_SETS: &[Flag] = &[
    short('e', "enum-mode", Value, Means(Translation::enumeration)),
    long("project", Implied("auto"), Means(Translation::projection)),
    long("opt-mode", Value, Means(Translation::optimization)),
    long("opt-stop", Value, Means(Translation::good_costs)),
    long("solve-limit", Value, Means(Translation::search_limit)),
    long("out-atomf", Value, Means(Translation::atom_format)),
    long("out-ifs", Value, Means(Translation::separator)),
    long("out-hide-aux", Nothing, Means(Translation::hide_auxiliary)),
    long("dom-mod", Value, Means(Translation::steering)),
    long("supp-models", Nothing, Refused(NOT_STABLE)),
    long("no-ufs-check", Nothing, Refused(NOT_STABLE)),
    long("compute", Value, Refused("add a constraint such as `:- not a.`")),
    long("lemma-in", Value, Refused(NO_LEMMA_FILES)),
    long("lemma-out", Value, Refused(NO_LEMMA_FILES)),
    long("hcc-out", Value, Refused("the programs of the minimality check are not written")),
];

const ECLINGO: &[Flag] = &[
    long("semantics", Value, Means(Translation::semantics)),
    long("ignore-shows", Nothing, Means(|to, _| set(&mut to.extras.ignores_shows))),
    long("output-e", Value, Means(Translation::rewritten)),
    long("preprocessing-level", Value, Tunes),
    long("eclingo-propagate", Switch, Tunes),
];

/// Flags that only tune, grouped by what they take.
macro_rules! tuning {
    ($($takes:expr => $($name:literal)*;)*) => {
        &[
            short('r', "restarts", Value, Tunes),
            short('d', "deletion", Value, Tunes),
            $($(long($name, $takes, Tunes),)*)*
        ]
    };
}

const TUNING: &[Flag] = tuning! {
    Nothing => "dlp-old-map" "eq-dfs" "learn-explicit" "lemma-out-txt" "no-gamma" "no-lookback"
        "update-act";
    Switch => "backprop" "berk-huang" "init-moms" "local-restarts" "nant" "restart-on-model"
        "sign-fix" "vsids-acids";
    Implied("") => "acyc-prop" "del-estimate" "lookahead" "otfs" "partial-check" "reverse-arcs"
        "sat-prepro" "save-progress";
    Value => "block-restarts" "contraction" "counter-restarts" "del-cfl" "del-glue" "del-grow"
        "del-init" "del-max" "del-on-restart" "distribute" "eq" "forget-on-step" "global-restarts"
        "init-watches" "integrate" "lemma-out-dom" "lemma-out-lbd" "lemma-out-max" "loops"
        "opt-heuristic" "opt-usc-shrink" "rand-freq" "rand-prob" "reset-restarts" "score-other"
        "score-res" "share" "shuffle" "sign-def-disj" "strengthen" "tester" "trans-ext"
        "update-lbd" "update-mode" "vsids-progress";
};
