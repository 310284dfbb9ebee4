//! Every policy of the solver, and their names on a command line.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// How a solver searches. No option changes which answer sets a program has.
///
/// ```
/// use elpis_solver::{Options, SearchMode, Solver};
///
/// let mut options = Options::default();
/// options.vivify = false;
/// options.set("mode", "stable")?;
/// assert_eq!(options.mode, SearchMode::Stable);
/// let solver = Solver::with_options(options);
/// # Ok::<(), elpis_solver::OptionError>(())
/// ```
#[derive(Clone, PartialEq, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Shuffles the first decisions. With 0, the default, they follow the program.
    pub seed: u64,
    /// Whether [`Solver::add_heuristic`](crate::Solver::add_heuristic) has any effect.
    pub heuristic: Heuristic,
    /// The sign that a variable is first tried with.
    pub sign: Sign,
    /// Which search modes run.
    pub mode: SearchMode,
    /// How an optimum is approached.
    pub opt_strategy: OptStrategy,
    /// The factor by which activities fade at each conflict. The default is clasp's.
    pub decay: f64,
    /// The conflicts before learnt clauses are first thinned out. Later intervals grow from it.
    pub reduce_interval: u32,
    /// While backjumps over more levels than this are frequent, each undoes only the last level.
    pub longest_jump: u32,
    /// Whether equivalent atoms and bodies share a variable.
    pub equivalences: bool,
    /// Whether stable mode steers towards the longest conflict-free assignment.
    pub target_phases: bool,
    /// Whether saved phases are reset now and then.
    pub rephase: bool,
    /// Slack-aware phases: whether decisions that waste the slack of a weight constraint get the
    /// other sign.
    pub thrift: bool,
    /// Whether local search looks for phases now and then.
    pub walk: bool,
    /// Whether learnt clauses are shortened by propagation.
    pub vivify: bool,
    /// Whether a lemma's literals of one level are replaced by a single one where that is possible.
    pub shrink: bool,
    /// Whether a model that is not minimal is traced back to the first decision that dooms it.
    pub partial_checks: bool,
    /// The conflicts of one call after which clauses are matched with the room that counts leave.
    pub hall_from: u64,
    /// Consequences are sought by model rotation if about this many more searches would be needed.
    pub rotate_from: u64,
    /// The conflicts and models after which a count no longer relies on listing alone.
    pub count_from: u64,
    /// The bytes that a count may hold beyond those of listing, most of them in its cache.
    pub count_memory: usize,
    /// The conflicts, or models of an enumeration, after which a question gets further threads.
    pub parallel_from: u64,
    /// The conflicts of a race for one model after which the caller's thread takes lemmas too.
    pub import_from: u64,
    /// How many threads a hard search may use. With 1, the default, none is started.
    ///
    /// With more, the order of the models may change from run to run. A solver that has a
    /// [`Propagator`](crate::Propagator) stays on one thread, and only the caller's thread asks a
    /// [`DecisionHeuristic`](crate::DecisionHeuristic) or polls the [`Budget`](crate::Budget).
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            heuristic: Heuristic::Vsids,
            sign: Sign::Asp,
            mode: SearchMode::Alternate,
            opt_strategy: OptStrategy::Alternate,
            decay: 0.92,
            reduce_interval: 2000,
            longest_jump: 100,
            equivalences: true,
            target_phases: true,
            rephase: true,
            thrift: true,
            walk: true,
            vivify: true,
            shrink: true,
            partial_checks: true,
            hall_from: 200,
            rotate_from: 16,
            count_from: 100,
            count_memory: 512 << 20,
            parallel_from: 300,
            import_from: 10_000,
            threads: 1,
        }
    }
}

/// How the next decision is chosen.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Heuristic {
    /// The variable most active in recent conflicts.
    Vsids,
    /// The same, as changed by the program's [`Modifier`](crate::Modifier)s.
    Domain,
}

/// The sign that a variable is first tried with.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Sign {
    /// Atoms false and bodies true.
    Asp,
    /// True.
    Positive,
    /// False.
    Negative,
    /// By the seed.
    Random,
}

/// A restart and phase policy.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum SearchMode {
    /// The others in turn. Focused mode gets half of the work.
    Alternate,
    /// Restart whenever recent lemmas are worse than usual. Good at refutation.
    Focused,
    /// Restart rarely, and follow target phases. Good at finding models.
    Stable,
    /// Restart rarely, and always try atoms false and bodies true. Good at planning.
    Plain,
}

/// A way to find an optimum.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum OptStrategy {
    /// Both of the others in turn, until their bounds meet.
    Alternate,
    /// Demand a better model until there is none.
    BranchAndBound,
    /// Raise a lower bound by unsatisfiable cores until a model meets it.
    CoreGuided,
}

/// An option as a command line sees it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// The name that [`Options::set`] takes.
    pub name: &'static str,
    /// The values that it takes: words between `|`, or a range of numbers.
    pub values: &'static str,
    /// The value of [`Options::default`].
    pub default: &'static str,
    /// One line of help.
    pub help: &'static str,
    apply: fn(&mut Options, &str) -> Option<()>,
}

impl Options {
    /// Every option that [`set`](Self::set) knows.
    pub const SETTINGS: &[Setting] = &[
        Setting {
            name: "seed",
            values: "0..18446744073709551615",
            default: "0",
            help: "Shuffle the first decisions",
            apply: |options, value| number(&mut options.seed, value, 0..=u64::MAX),
        },
        Setting {
            name: "heuristic",
            values: "vsids|domain",
            default: "vsids",
            help: "Decision heuristic; domain obeys #heuristic",
            apply: |options, value| {
                let words = [("vsids", Heuristic::Vsids), ("domain", Heuristic::Domain)];
                word(&mut options.heuristic, value, &words)
            },
        },
        Setting {
            name: "sign",
            values: "asp|pos|neg|rnd",
            default: "asp",
            help: "First sign of a variable; asp tries atoms false and bodies true",
            apply: |options, value| {
                use Sign::{Asp, Negative, Positive, Random};
                let words = [("asp", Asp), ("pos", Positive), ("neg", Negative), ("rnd", Random)];
                word(&mut options.sign, value, &words)
            },
        },
        Setting {
            name: "mode",
            values: "alternate|focused|stable|plain",
            default: "alternate",
            help: "Restart often (focused), rarely (stable), rarely without saved phases (plain), or all in turn",
            apply: |options, value| {
                use SearchMode::{Alternate, Focused, Plain, Stable};
                let words = [
                    ("alternate", Alternate),
                    ("focused", Focused),
                    ("stable", Stable),
                    ("plain", Plain),
                ];
                word(&mut options.mode, value, &words)
            },
        },
        Setting {
            name: "opt-strategy",
            values: "alternate|bb|usc",
            default: "alternate",
            help: "Optimise by branch and bound (bb), by cores (usc), or both in turn",
            apply: |options, value| {
                use OptStrategy::{Alternate, BranchAndBound, CoreGuided};
                let words = [("alternate", Alternate), ("bb", BranchAndBound), ("usc", CoreGuided)];
                word(&mut options.opt_strategy, value, &words)
            },
        },
        Setting {
            name: "decay",
            values: "0.5..1",
            default: "0.92",
            help: "Factor by which activities fade at each conflict",
            apply: |options, value| number(&mut options.decay, value, 0.5..=1.0),
        },
        Setting {
            name: "reduce-interval",
            values: "1..4294967295",
            default: "2000",
            help: "Conflicts before learnt clauses are first thinned out",
            apply: |options, value| number(&mut options.reduce_interval, value, 1..=u32::MAX),
        },
        Setting {
            name: "longest-jump",
            values: "0..4294967295",
            default: "100",
            help: "Undo one level in place of frequent backjumps over more than this many",
            apply: |options, value| number(&mut options.longest_jump, value, 0..=u32::MAX),
        },
        Setting {
            name: "equivalences",
            values: "yes|no",
            default: "yes",
            help: "Give equivalent atoms and bodies one variable",
            apply: |options, value| switch(&mut options.equivalences, value),
        },
        Setting {
            name: "target-phases",
            values: "yes|no",
            default: "yes",
            help: "In stable mode, steer towards the longest conflict-free assignment",
            apply: |options, value| switch(&mut options.target_phases, value),
        },
        Setting {
            name: "rephase",
            values: "yes|no",
            default: "yes",
            help: "Reset saved phases now and then",
            apply: |options, value| switch(&mut options.rephase, value),
        },
        Setting {
            name: "thrift",
            values: "yes|no",
            default: "yes",
            help: "Turn the sign of decisions that waste the slack of a weight constraint",
            apply: |options, value| switch(&mut options.thrift, value),
        },
        Setting {
            name: "walk",
            values: "yes|no",
            default: "yes",
            help: "Look for phases by local search now and then",
            apply: |options, value| switch(&mut options.walk, value),
        },
        Setting {
            name: "vivify",
            values: "yes|no",
            default: "yes",
            help: "Shorten learnt clauses by propagation",
            apply: |options, value| switch(&mut options.vivify, value),
        },
        Setting {
            name: "shrink",
            values: "yes|no",
            default: "yes",
            help: "Replace a learnt clause's literals of one level by a single one",
            apply: |options, value| switch(&mut options.shrink, value),
        },
        Setting {
            name: "partial-checks",
            values: "yes|no",
            default: "yes",
            help: "Repeat a failed minimality check on earlier parts of the assignment",
            apply: |options, value| switch(&mut options.partial_checks, value),
        },
        Setting {
            name: "hall-from",
            values: "0..18446744073709551615",
            default: "200",
            help: "Look for upper bounds that must be reached after this many conflicts",
            apply: |options, value| number(&mut options.hall_from, value, 0..=u64::MAX),
        },
        Setting {
            name: "rotate-from",
            values: "0..18446744073709551615",
            default: "16",
            help: "Find consequences by local changes if about this many more searches would be needed",
            apply: |options, value| number(&mut options.rotate_from, value, 0..=u64::MAX),
        },
        Setting {
            name: "count-from",
            values: "0..18446744073709551615",
            default: "100",
            help: "Conflicts and models after which a count also splits the program into components",
            apply: |options, value| number(&mut options.count_from, value, 0..=u64::MAX),
        },
        Setting {
            name: "count-memory",
            values: "0..18446744073709551615",
            default: "536870912",
            help: "The bytes that counting by components may take",
            apply: |options, value| number(&mut options.count_memory, value, 0..=usize::MAX),
        },
        Setting {
            name: "parallel-from",
            values: "0..18446744073709551615",
            default: "300",
            help: "Conflicts or models after which a question gets the other threads",
            apply: |options, value| number(&mut options.parallel_from, value, 0..=u64::MAX),
        },
        Setting {
            name: "import-from",
            values: "0..18446744073709551615",
            default: "10000",
            help: "Conflicts of a race after which the first thread takes the lemmas of the others",
            apply: |options, value| number(&mut options.import_from, value, 0..=u64::MAX),
        },
    ];

    /// Sets an option by its name in [`SETTINGS`](Self::SETTINGS). Words may be in any case.
    ///
    /// # Errors
    ///
    /// If there is no such option, or it does not take the value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        let Some(setting) = Self::SETTINGS.iter().find(|setting| setting.name == name) else {
            let names: Vec<&str> = Self::SETTINGS.iter().map(|setting| setting.name).collect();
            let names = names.join(", ");
            return Err(OptionError(format!("unknown solver option `{name}`; use one of {names}")));
        };
        (setting.apply)(self, value).ok_or_else(|| {
            OptionError(format!("solver option `{name}` takes {}, not `{value}`", setting.values))
        })
    }
}

/// [`Options::set`] refused a name or a value. The message says what it would take.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct OptionError(String);

impl fmt::Display for OptionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for OptionError {}

fn number<T: FromStr + PartialOrd>(
    field: &mut T,
    value: &str,
    range: RangeInclusive<T>,
) -> Option<()> {
    *field = value.parse().ok().filter(|number| range.contains(number))?;
    Some(())
}

fn word<T: Copy>(field: &mut T, value: &str, words: &[(&str, T)]) -> Option<()> {
    *field = words.iter().find(|(word, _)| word.eq_ignore_ascii_case(value))?.1;
    Some(())
}

fn switch(field: &mut bool, value: &str) -> Option<()> {
    word(field, value, &[("yes", true), ("no", false)])
}
