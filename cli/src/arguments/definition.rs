//! The options. Their comments are the help text, the man page and the completions.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Parser, ValueEnum, ValueHint, value_parser};
use elpis::Techniques;

use super::values;
use crate::stand_in::{Extras, GroundFormat, Quiet, Role};

const EXAMPLES: &str = "\
Examples:
  elpis plan.lp                    the first world view
  elpis -n 0 --expand plan.lp      all world views, with their answer sets
  elpis --semantics faeel plan.lp  only founded world views
  elpis --explain plan.lp          why there is no world view
  elpis --asp queens.lp 0          all answer sets of a plain program
  elpis domain.pddl problem.pddl   a conformant plan

Exit status: 0 for an answer (10, 20 or 30 with --asp), 1 if stopped by a limit or a signal, \
2 for a wrong call, 65 for bad input.";

/// A solver for epistemic logic programs: answer set programs with &k{ p } and &m{ p }
#[derive(Parser, Debug)]
#[command(name = "elpis", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(override_usage = "elpis [OPTIONS] [FILE]... [N]", args_override_self = true)]
pub(crate) struct Arguments {
    /// Program files. No file, or -, is standard input. A bare number is -n
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) files: Vec<PathBuf>,

    /// How many answers to print; 0 is all [default: 1, or up to the optimum or the final consequences]
    #[arg(short = 'n', long, value_name = "N")]
    pub(crate) models: Option<u64>,

    /// Define a constant, overriding #const
    #[arg(short, long = "const", value_name = "NAME=TERM", value_parser = values::constant)]
    pub(crate) constants: Vec<(String, String)>,

    /// The input syntax [default: by file name and content]
    #[arg(long)]
    pub(crate) dialect: Option<Dialect>,

    /// With #include <incmode>: move on from a step that is hard. The answer then comes sooner, but
    /// may not be proved shortest
    #[arg(long)]
    pub(crate) skip_hard_steps: bool,

    /// What counts as a world view [default: g91, or k15 for ELPS input]
    #[arg(long, ignore_case = true, overrides_with = "k15", help_heading = "World views")]
    pub(super) semantics: Option<Semantics>,

    /// The same as --semantics k15
    #[arg(short, long, help_heading = "World views")]
    pub(super) k15: bool,

    /// Also print the answer sets of each world view
    #[arg(long, conflicts_with_all = ["asp", "quiet"], help_heading = "World views")]
    pub(crate) expand: bool,

    /// Print the shown atoms: &k{ a } if in all answer sets, &m{ a } if in some but not all
    #[arg(long, conflicts_with = "asp", help_heading = "World views")]
    pub(crate) consequences: bool,

    /// Print only the exact number of world views, or with --asp of answer sets
    #[arg(long, conflicts_with_all = ["expand", "consequences", "quiet"])]
    #[arg(help_heading = "World views")]
    pub(crate) count: bool,

    /// Print the answer sets of a plain program, in clingo's layout
    #[arg(long, help_heading = "Plain programs")]
    pub(crate) asp: bool,

    /// Print consequences in place of the answers, or with domRec the answer sets that the domain heuristic prefers
    #[arg(short, long, value_name = "MODE", ignore_case = true)]
    #[arg(help_heading = "Questions about all answers")]
    pub(super) enum_mode: Option<EnumMode>,

    /// Print one world view for each line, or one answer set for each projection [default: auto]
    #[arg(long, value_name = "ATOMS", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "auto", help_heading = "Questions about all answers")]
    pub(super) project: Option<Atoms>,

    /// Print one answer for each line, or set of shown atoms, that is minimal under inclusion
    #[arg(long, help_heading = "Questions about all answers")]
    pub(super) minimal: bool,

    /// Print one answer for each line, or set of shown atoms, that is maximal under inclusion
    #[arg(long, conflicts_with = "minimal", help_heading = "Questions about all answers")]
    pub(super) maximal: bool,

    /// What to do with costs; also enum. A bound on them may follow, as in enum,5 [default: opt]
    #[arg(long, value_name = "MODE", ignore_case = true)]
    #[arg(help_heading = "Questions about all answers")]
    pub(super) opt_mode: Option<OptMode>,

    /// Find a plan that is proved shortest
    #[arg(long, help_heading = "PDDL")]
    pub(crate) shortest: bool,

    /// Check a plan file, and if it fails show a run in which it does
    #[arg(long, value_name = "PLAN", value_hint = ValueHint::FilePath, help_heading = "PDDL")]
    #[arg(conflicts_with_all = ["shortest", "explain"])]
    pub(crate) validate: Option<PathBuf>,

    /// Print the epistemic program that the task stands for, and do not solve it
    #[arg(long, conflicts_with_all = ["validate", "explain", "format", "outf"], help_heading = "PDDL")]
    pub(crate) translate: bool,

    /// If there is no world view or answer set, say which statements are to blame
    #[arg(long, conflicts_with = "count", help_heading = "Explanations")]
    pub(crate) explain: bool,

    /// Say for each answer why a ground &k{ l } or &m{ l }, or with --asp an atom, holds or does not
    #[arg(long, value_name = "LITERAL", allow_hyphen_values = true, conflicts_with = "count")]
    #[arg(help_heading = "Explanations")]
    pub(crate) why: Vec<String>,

    /// The layout of the results [default: text]
    #[arg(long, overrides_with = "outf", help_heading = "Output")]
    pub(super) format: Option<Format>,

    /// clingo's name for --format: 0 is text, 1 the competition's layout, 2 json, 3 nothing
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(0..=3))]
    #[arg(help_heading = "Output")]
    pub(super) outf: Option<u8>,

    /// Print the ground program and do not solve it [default: text]
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "text", help_heading = "Output")]
    #[arg(conflicts_with_all = ["format", "outf", "expand", "consequences", "count"])]
    pub(super) ground: Option<GroundFormat>,

    /// clingo's name for --ground=text
    #[arg(long, help_heading = "Output")]
    #[arg(conflicts_with_all = ["ground", "format", "outf", "expand", "consequences", "count"])]
    pub(super) text: bool,

    /// Print all answers (0), only the last (1), or none (2, the same as plain -q)
    #[arg(short, long, value_name = "LEVEL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "2", hide_possible_values = true, help_heading = "Output")]
    pub(super) quiet: Option<Quiet>,

    /// Whether to print warnings and hints [default: all]
    #[arg(short = 'W', long, value_name = "WHICH", help_heading = "Output")]
    pub(super) warn: Option<Warn>,

    /// Print times and the counters of the search
    #[arg(short, long, help_heading = "Output")]
    pub(crate) stats: bool,

    /// Print rewritten rules, join plans and candidates on standard error
    #[arg(long, help_heading = "Output")]
    pub(crate) trace: bool,

    /// Stop after this time, and keep what was found; 0 is no limit
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, help_heading = "Limits")]
    pub(crate) time_limit: Option<Duration>,

    /// Stop above this much memory, such as 500M or 2G; a bare number is megabytes, 0 is no limit
    #[arg(long, value_name = "SIZE", value_parser = values::bytes, help_heading = "Limits")]
    pub(crate) memory_limit: Option<usize>,

    /// Also -op. 0: plain guess and check. 1: adds consistency constraints. 2: adds the
    /// well-founded approximation. 3: everything
    #[arg(long, value_name = "LEVEL", default_value_t = 3, help_heading = "Search")]
    #[arg(value_parser = value_parser!(u8).range(0..=3))]
    pub(super) optimization: u8,

    /// Add techniques to those of the level
    #[arg(long, value_name = "TECHNIQUE", value_delimiter = ',', help_heading = "Search")]
    #[arg(value_parser = PossibleValuesParser::new(Techniques::NAMES), hide_possible_values = true)]
    pub(super) enable: Vec<String>,

    /// Take techniques away; --help lists them
    #[arg(long, value_name = "TECHNIQUE", value_delimiter = ',', help_heading = "Search")]
    #[arg(value_parser = PossibleValuesParser::new(Techniques::NAMES), hide_possible_values = true)]
    #[arg(long_help = values::techniques_help())]
    pub(super) disable: Vec<String>,

    /// Search on this many threads; auto is one for each core. The answers stay the same, but may
    /// come in another order
    #[arg(short, long, value_name = "N", default_value = "1", help_heading = "Search")]
    #[arg(value_parser = values::threads)]
    pub(crate) threads: usize,

    /// Shuffle the first decisions; the same seed gives the same run [default: 0]
    #[arg(long, value_name = "N", help_heading = "Search")]
    pub(super) seed: Option<u64>,

    /// The decision heuristic: vsids, or domain to obey #heuristic
    #[arg(long, value_name = "NAME", help_heading = "Search")]
    #[arg(value_parser = |value: &str| values::setting("heuristic", value))]
    pub(super) heuristic: Option<(String, String)>,

    /// How to approach an optimum: bb, usc, or alternate for both in turn
    #[arg(long, value_name = "NAME", help_heading = "Search")]
    #[arg(value_parser = |value: &str| values::setting("opt-strategy", value))]
    pub(super) opt_strategy: Option<(String, String)>,

    /// Set a policy of the answer set solver; --help lists them
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', help_heading = "Search")]
    #[arg(value_parser = values::named_setting, long_help = values::settings_help())]
    pub(super) solver: Vec<(String, String)>,

    /// Print the man page, or the completions for a shell
    #[arg(long, value_name = "WHAT", exclusive = true)]
    pub(crate) generate: Option<Document>,

    /// Stand in for clingo, gringo or eclingo, as a link of that name does. This must come first.
    /// Their flags are accepted without it too
    #[arg(long = "as", value_name = "NAME", value_parser = values::misplaced_role)]
    pub(super) misplaced_role: Option<String>,

    #[arg(skip)]
    pub(crate) role: Role,

    #[arg(skip)]
    pub(crate) extras: Extras,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
pub(crate) enum Dialect {
    Clingo,
    Wviews,
    Elps,
    Pddl,
    Aspq,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
pub(super) enum Semantics {
    #[value(alias = "g94")]
    G91,
    G11,
    K15,
    S16,
    #[value(alias = "c19")]
    Faeel,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
pub(super) enum EnumMode {
    Cautious,
    Brave,
    #[value(name = "domRec")]
    DomRec,
    #[value(aliases = ["bt", "record"])]
    Auto,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
pub(super) enum Atoms {
    Auto,
    Show,
    Project,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
pub(super) enum OptMode {
    Opt,
    #[value(name = "optN")]
    OptN,
    Ignore,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Format {
    Text,
    Json,
    Eclingo,
    Plan,
    #[value(skip)]
    Competition,
    #[value(skip)]
    Silent,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Warn {
    All,
    None,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
pub(crate) enum Document {
    Man,
    Bash,
    Zsh,
    Fish,
    Elvish,
    Powershell,
}
