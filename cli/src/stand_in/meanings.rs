//! What the values of their flags mean here. The [table](super::table) names one function for each
//! flag that needs more than a new spelling.

use std::ffi::OsString;

use clap::ValueEnum;
use elpis::solver::Modifier;
use elpis::{Steered, Steering};

use super::Role;
use super::extras::{AtomFormat, Extras, GroundFormat, Quiet, Warning};

/// A command line as far as it has been translated.
#[derive(Default)]
pub(super) struct Translation {
    pub(super) role: Role,
    /// Our own options, and the files.
    pub(super) words: Vec<OsString>,
    pub(super) extras: Extras,
}

/// Why a flag with a value was not followed.
pub(super) enum Snag {
    /// It only tunes their search, or has no effect in their program either.
    Idle,
    /// It would change the answers or the layout. The text says what to do instead.
    Refused(&'static str),
    Invalid,
}

pub(super) type Outcome = Result<(), Snag>;

impl Translation {
    /// Adds one of our own options.
    pub(super) fn say(&mut self, name: &str, value: &str) -> Outcome {
        let gap = if value.is_empty() { "" } else { "=" };
        self.words.push(format!("--{name}{gap}{value}").into());
        Ok(())
    }

    /// Adds a file, spelled so that it is taken for neither an option nor a number.
    pub(super) fn file(&mut self, path: &str) -> Outcome {
        let is_plain = path == "-" || !path.starts_with('-') && path.parse::<u128>().is_err();
        self.words.push(if is_plain { path.into() } else { format!("./{path}").into() });
        Ok(())
    }

    pub(super) fn models(&mut self, value: &str) -> Outcome {
        if value == "-1" { Ok(()) } else { self.say("models", value) }
    }

    pub(super) fn seed(&mut self, value: &str) -> Outcome {
        self.say("seed", if is_unlimited(value) { "4294967295" } else { value })
    }

    pub(super) fn statistics(&mut self, value: &str) -> Outcome {
        match head(value) {
            level if is_off(level) => Ok(()),
            "1" | "2" | "3" => self.say("stats", ""),
            _ => Err(Snag::Invalid),
        }
    }

    pub(super) fn verbosity(&mut self, value: &str) -> Outcome {
        let level = count(value)?;
        self.extras.is_terse = level == 0 && self.role != Role::Eclingo;
        if level > 1 { Err(Snag::Idle) } else { Ok(()) }
    }

    pub(super) fn quiet(&mut self, value: &str) -> Outcome {
        let levels: Vec<Quiet> = value.split(',').map(word).collect::<Result<_, _>>()?;
        match self.role {
            _ if levels.len() > 3 => return Err(Snag::Invalid),
            Role::Eclingo => return Err(Snag::Idle),
            _ => {}
        }
        self.extras.quiet_costs = levels.get(1).copied();
        self.extras.quiet_calls = levels.get(2).copied();
        self.say("quiet", head(value))
    }

    pub(super) fn warning(&mut self, value: &str) -> Outcome {
        if matches!(value, "all" | "none") {
            self.extras.warnings.clear();
            return self.say("warn", value);
        }
        let kind = value.strip_prefix("no-").unwrap_or(value);
        self.extras.warnings.push((word::<Warning>(kind)?, kind == value));
        Ok(())
    }

    pub(super) fn atom_format(&mut self, value: &str) -> Outcome {
        // A second pattern, or one that starts with `-`, is for the variables of a SAT problem.
        let for_atoms = match value.split_once(":-") {
            Some((for_atoms, _)) if for_atoms.contains('%') => for_atoms,
            _ if value.starts_with('-') && value.contains("%d") => return Err(Snag::Idle),
            _ => value,
        };
        self.extras.atom_format = Some(AtomFormat::parse(for_atoms).ok_or(Snag::Invalid)?);
        self.for_answer_sets("out-atomf")
    }

    pub(super) fn separator(&mut self, value: &str) -> Outcome {
        self.extras.separator = Some(match value {
            "\\n" => '\n',
            "\\t" => '\t',
            "\\v" => '\x0b',
            "\\\\" => '\\',
            _ => value.parse().map_err(|_| Snag::Invalid)?,
        });
        self.for_answer_sets("out-ifs")
    }

    pub(super) fn hide_auxiliary(&mut self, _: &str) -> Outcome {
        self.extras.hides_auxiliary = true;
        self.for_answer_sets("out-hide-aux")
    }

    pub(super) fn show(&mut self, value: &str) -> Outcome {
        for signature in value.split(',') {
            let (name, arity) = signature.trim().split_once('/').ok_or(Snag::Invalid)?;
            let bare = name.strip_prefix('-').unwrap_or(name);
            let is_name =
                bare.trim_start_matches('_').starts_with(|c: char| c.is_ascii_lowercase())
                    && bare.chars().all(|c| c.is_ascii_alphanumeric() || "_'".contains(c));
            let arity = arity.parse::<u32>().ok().filter(|_| is_name).ok_or(Snag::Invalid)?;
            self.extras.shows += &format!("#show {name}/{arity}.\n");
        }
        Ok(())
    }

    pub(super) fn enumeration(&mut self, value: &str) -> Outcome {
        match &*value.to_ascii_lowercase() {
            "query" => self.say("enum-mode", "cautious"),
            _ => self.say("enum-mode", value),
        }
    }

    /// Both the modifier and its atoms have a name and a number in clasp.
    pub(super) fn steering(&mut self, value: &str) -> Outcome {
        let value = value.to_ascii_lowercase();
        let (modifier, atoms) = value.split_once(',').unwrap_or((&value, "all"));
        let (modifier, amount) = match modifier {
            "no" | "0" => {
                self.extras.steering = None;
                return Ok(());
            }
            "level" | "1" => (Modifier::Level, 1),
            "pos" | "2" => (Modifier::Sign, 1),
            "true" | "3" => (Modifier::True, 1),
            "neg" | "4" => (Modifier::Sign, -1),
            "false" | "5" => (Modifier::False, 1),
            "init" | "6" => (Modifier::Init, 100),
            "factor" | "7" => (Modifier::Factor, 2),
            _ => return Err(Snag::Invalid),
        };
        let atoms = match atoms {
            "all" | "0" => Steered::All,
            "opt" | "8" => Steered::Costs,
            "show" | "16" => Steered::Shown,
            _ => return Err(Snag::Refused("for the atoms, pick one of all, opt and show")),
        };
        self.extras.steering = Some(Steering::new(modifier, amount, atoms));
        self.for_answer_sets("dom-mod")
    }

    /// A number, alone or after the atoms, tunes clasp's backtracking.
    pub(super) fn projection(&mut self, value: &str) -> Outcome {
        match head(value) {
            _ if is_off(value) => Ok(()),
            atoms if atoms.parse::<u8>().is_ok() => self.say("project", "auto"),
            atoms => self.say("project", &atoms.to_ascii_lowercase()),
        }
    }

    pub(super) fn optimization(&mut self, value: &str) -> Outcome {
        let (mode, bound) = value.split_once(',').unzip();
        let mode = mode.unwrap_or(value);
        self.extras.cost_bound = bound.map(costs).transpose()?.unwrap_or_default();
        self.extras.enumerates_costs = mode.eq_ignore_ascii_case("enum");
        self.say("opt-mode", if self.extras.enumerates_costs { "opt" } else { mode })
    }

    pub(super) fn good_costs(&mut self, value: &str) -> Outcome {
        self.extras.good_costs = if value == "no" { Vec::new() } else { costs(value)? };
        self.for_answer_sets("opt-stop")
    }

    pub(super) fn search_limit(&mut self, value: &str) -> Outcome {
        let (conflicts, restarts) = value.split_once(',').unwrap_or((value, "umax"));
        let limit = if value == "no" { None } else { Some((count(conflicts)?, count(restarts)?)) };
        self.extras.search_limit = limit;
        self.for_answer_sets("solve-limit")
    }

    /// The tactics after the name are dropped. Of clasp's old numbers, those below 4 are `bb`.
    pub(super) fn strategy(&mut self, value: &str) -> Outcome {
        let numbered = |number: u8| if number < 4 { "bb" } else { "usc" };
        self.say("opt-strategy", value.parse().map_or(head(value), numbered))
    }

    pub(super) fn heuristic(&mut self, value: &str) -> Outcome {
        match &*head(value).to_ascii_lowercase() {
            "berkmin" | "vmtf" | "unit" | "none" => Err(Snag::Idle),
            _ => self.say("heuristic", head(value)),
        }
    }

    pub(super) fn sign(&mut self, value: &str) -> Outcome {
        self.say("solver", &format!("sign={value}"))
    }

    pub(super) fn configuration(&mut self, value: &str) -> Outcome {
        match &*value.to_ascii_lowercase() {
            "auto" => Ok(()),
            "frumpy" | "jumpy" | "tweety" | "handy" | "crafty" | "trendy" | "many" => {
                Err(Snag::Idle)
            }
            _ => Err(Snag::Refused("a file of options is not read; give the options themselves")),
        }
    }

    /// The search itself decides when threads compete, and when they split the work.
    pub(super) fn threads(&mut self, value: &str) -> Outcome {
        match value.split_once(',').map(|(_, mode)| mode.to_ascii_lowercase()).as_deref() {
            None | Some("compete" | "split") => self.say("threads", head(value)),
            Some(_) => Err(Snag::Invalid),
        }
    }

    pub(super) fn mode(&mut self, value: &str) -> Outcome {
        match &*value.to_ascii_lowercase() {
            "clingo" | "clasp" => {}
            "gringo" => self.extras.ground = self.extras.ground.or(Some(GroundFormat::Aspif)),
            _ => return Err(Snag::Invalid),
        }
        Ok(())
    }

    pub(super) fn text(&mut self, _: &str) -> Outcome {
        if self.role.is_borrowed() { self.output("text") } else { self.say("text", "") }
    }

    pub(super) fn output(&mut self, value: &str) -> Outcome {
        self.extras.ground = Some(match &*value.to_ascii_lowercase() {
            "text" => GroundFormat::Text,
            "intermediate" | "aspif" => GroundFormat::Aspif,
            "reify" => GroundFormat::Reified,
            "smodels" => GroundFormat::Smodels,
            _ => return Err(Snag::Invalid),
        });
        Ok(())
    }

    /// Facts in bodies make no difference to the answers, only to a printed ground program.
    pub(super) fn preserve_facts(&mut self, value: &str) -> Outcome {
        match value {
            "none" => {}
            "" => self.extras.needs_solving = Some("keep-facts"),
            "body" | "symtab" | "all" => self.extras.needs_solving = Some("preserve-facts"),
            _ => return Err(Snag::Invalid),
        }
        Ok(())
    }

    pub(super) fn semantics(&mut self, value: &str) -> Outcome {
        match value {
            "c19-1" => Err(Snag::Refused("against self-support, use g11 or faeel")),
            _ => self.say("semantics", value),
        }
    }

    pub(super) fn rewritten(&mut self, value: &str) -> Outcome {
        match value {
            "rewritten" => Err(Snag::Refused("there is no such rewriting; use --text or --trace")),
            _ => Ok(()),
        }
    }

    fn for_answer_sets(&mut self, name: &'static str) -> Outcome {
        self.extras.needs_asp.get_or_insert(name);
        Ok(())
    }
}

/// Switches one of the extras on.
pub(super) fn set(switch: &mut bool) -> Outcome {
    *switch = true;
    Ok(())
}

/// The first item of a list.
fn head(value: &str) -> &str {
    value.split_once(',').map_or(value, |(head, _)| head)
}

fn word<T: ValueEnum>(value: &str) -> Result<T, Snag> {
    T::from_str(value, true).map_err(|_| Snag::Invalid)
}

fn costs(list: &str) -> Result<Vec<i64>, Snag> {
    list.split(',').map(|cost| cost.trim().parse().map_err(|_| Snag::Invalid)).collect()
}

fn count(value: &str) -> Result<u64, Snag> {
    if is_unlimited(value) { Ok(u64::MAX) } else { value.parse().map_err(|_| Snag::Invalid) }
}

fn is_unlimited(value: &str) -> bool {
    matches!(value, "umax" | "-1")
}

fn is_off(value: &str) -> bool {
    matches!(value, "0" | "no" | "off" | "false")
}
