//! The command line: its definition, and what it means for the library.

mod definition;
mod values;

use std::path::Path;

use clap::error::ErrorKind;
use clap::{Arg, CommandFactory, FromArgMatches};
use clap_complete::Shell;
use elpis::{
    Consequences, Inclusion, Optimization, Options, Projection, Reasoning, Semantics, Techniques,
};

use crate::stand_in::{self, GroundFormat, Halt, Quiet, Role, Warning};
pub(crate) use definition::{Arguments, Dialect, Document, Format};
use definition::{Atoms, EnumMode, OptMode, Warn};

/// What a call asks for.
pub(crate) enum Request {
    Run(Box<Arguments>),
    Print(String),
}

/// Which answers are printed, which costs, and which calls get a summary.
#[derive(Clone, Copy)]
pub(crate) struct Levels {
    pub(crate) answers: Quiet,
    pub(crate) costs: Quiet,
    pub(crate) calls: Quiet,
    /// Whether each answer that is known to be optimal counts as a last one, as in clingo.
    pub(crate) has_all_optimal: bool,
}

impl Request {
    /// Reads the words of a call. A wrong call ends the process.
    pub(crate) fn from_words(mut words: Vec<std::ffi::OsString>) -> Self {
        let mut command = Arguments::command();
        let role = Role::take(&mut words).unwrap_or_else(|why| reject(Role::Elpis, &why));
        let ours: Vec<&str> = command.get_arguments().filter_map(Arg::get_long).collect();
        let (words, extras) = match stand_in::translate(role, words, &ours) {
            Ok(translation) => translation,
            Err(Halt::Print(text)) => return Self::Print(text),
            Err(Halt::Wrong(why)) => reject(role, &why),
        };
        let matches = command.try_get_matches_from_mut(["elpis".into()].into_iter().chain(words));
        let parsed = matches.and_then(|mut matches| Arguments::from_arg_matches_mut(&mut matches));
        let parsed = parsed.unwrap_or_else(|error| stand_in::reject(role, &error));
        let mut arguments = Arguments { role, extras, ..parsed };
        if let Err(why) = arguments.take_number().and_then(|()| arguments.check()) {
            reject(role, &why);
        }
        match arguments.generate {
            Some(document) => Self::Print(generate(document)),
            None => Self::Run(Box::new(arguments)),
        }
    }
}

fn reject(role: Role, why: &str) -> ! {
    stand_in::reject(role, &Arguments::command().error(ErrorKind::ArgumentConflict, why))
}

impl Arguments {
    /// Takes a bare number out of the files.
    fn take_number(&mut self) -> Result<(), String> {
        for number in self.files.extract_if(.., |file| is_number(file)) {
            let number = number.to_string_lossy();
            let models = number.parse().map_err(|_| format!("{number} is too large for -n"))?;
            if self.models.replace(models).is_some() {
                return Err(format!("-n is given twice; write a file of that name as ./{number}"));
            }
        }
        Ok(())
    }

    /// Refuses the combinations that clap does not know of.
    fn check(&self) -> Result<(), String> {
        let (extras, is_grounding) = (&self.extras, self.ground().is_some());
        let competition = (self.format() == Format::Competition).then_some("outf=1");
        let domain = matches!(self.enum_mode, Some(EnumMode::DomRec)).then_some("enum-mode=domRec");
        let declared = matches!(self.project, Some(Atoms::Project)).then_some("project=project");
        if let Some(name) =
            extras.needs_asp.or(competition).or(domain).or(declared).filter(|_| !self.asp)
        {
            return Err(format!("--{name} is for the answer sets of a plain program; add --asp"));
        }
        if let Some(name) = extras.needs_solving.filter(|_| is_grounding) {
            return Err(format!("elpis does not support '--{name}' in a printed ground program"));
        }
        let has_enum_mode = !matches!(self.enum_mode, None | Some(EnumMode::Auto));
        let conflict = if self.format() == Format::Eclingo && self.asp {
            "--format eclingo is a layout for world views, not for --asp"
        } else if self.format() == Format::Plan && (self.asp || self.consequences) {
            "--format plan lists what a world view knows; it goes with neither --asp nor --consequences"
        } else if (self.minimal || self.maximal) && has_enum_mode {
            "--minimal and --maximal choose among the answers, as --enum-mode does; give just one"
        } else if has_enum_mode
            && !self.asp
            && (self.expand || self.consequences || self.count || !self.why.is_empty())
        {
            "--enum-mode sums up all world views, so it goes with none of --expand, --consequences, \
             --count and --why"
        } else if self.count && self.reasoning().consequences.is_some() {
            "--count is of the answers, and the consequences are only one; ask for one of the two"
        } else if self.count && (extras.search_limit.is_some() || !extras.good_costs.is_empty()) {
            "--solve-limit and --opt-stop do not end a count; use --time-limit"
        } else if is_grounding && (self.expand || self.consequences || self.count) {
            "a ground program is printed in place of the answers; ask for one of the two"
        } else if is_grounding && (self.explain || !self.why.is_empty()) {
            "a ground program is printed in place of the answers, so there is nothing to explain"
        } else if self.asks_of_a_task() && self.asks_of_a_program() {
            "--shortest, --validate and --translate go with no option for world views, \
             answer sets or ground programs"
        } else {
            return Ok(());
        };
        Err(conflict.into())
    }

    /// Whether some option makes sense only for PDDL.
    pub(crate) fn asks_of_a_task(&self) -> bool {
        self.shortest || self.translate || self.validate.is_some()
    }

    /// Whether some option asks for what a plan does not have. PDDL is then taken as its program.
    pub(crate) fn asks_of_a_program(&self) -> bool {
        let shows_more = self.expand || self.consequences || !self.why.is_empty();
        let is_eclingo = self.format() == Format::Eclingo;
        let mut plain = Reasoning::default();
        plain.optimization = self.reasoning().optimization;
        let compares = self.reasoning() != plain || !self.extras.cost_bound.is_empty();
        shows_more || is_eclingo || compares || self.count || self.asp || self.ground().is_some()
    }

    /// Ends the process as a wrong call if some option means nothing for ASP(Q).
    pub(crate) fn check_for_quantifiers(&self) {
        if self.asks_of_a_program() || self.explain {
            let why = "a program with quantifiers takes no option for world views, consequences, bounds, \
                       explanations or ground programs; with --dialect clingo its markers are comments";
            reject(self.role, why);
        }
    }

    /// What to do with the costs of `%@global`. Whoever asks for several answers wants optimal ones.
    pub(crate) fn ranking(&self) -> Optimization {
        let lists_optimal = self.opt_mode.is_none() && self.models.is_some_and(|count| count != 1);
        if lists_optimal { Optimization::AllOptimal } else { self.reasoning().optimization }
    }

    pub(crate) fn format(&self) -> Format {
        self.format.unwrap_or(match self.outf {
            Some(1) => Format::Competition,
            Some(2) => Format::Json,
            Some(3) => Format::Silent,
            _ if self.role == Role::Eclingo && !self.asp => Format::Eclingo,
            _ => Format::Text,
        })
    }

    pub(crate) fn ground(&self) -> Option<GroundFormat> {
        self.ground.or(self.text.then_some(GroundFormat::Text)).or(self.extras.ground)
    }

    pub(crate) fn levels(&self) -> Levels {
        let format = self.format();
        let answers = match format {
            Format::Silent => Quiet::None,
            Format::Competition => self.quiet.unwrap_or(Quiet::Last),
            _ => self.quiet.unwrap_or(Quiet::All),
        };
        let costs = self.extras.quiet_costs.filter(|_| format != Format::Silent);
        Levels {
            answers,
            costs: costs.unwrap_or(answers),
            calls: self.extras.quiet_calls.unwrap_or(Quiet::None),
            has_all_optimal: self.role.is_borrowed()
                || costs.is_some()
                || format == Format::Competition,
        }
    }

    pub(crate) fn warns_of(&self, kind: Warning) -> bool {
        let switched = self.extras.warnings.iter().rfind(|&&(switched, _)| switched == kind);
        switched.map_or(self.warn != Some(Warn::None), |&(_, is_on)| is_on)
    }

    /// The semantics, unless it is left to the input.
    pub(crate) fn semantics(&self) -> Option<Semantics> {
        let named = self.semantics.map(|semantics| match semantics {
            definition::Semantics::G91 => Semantics::G91,
            definition::Semantics::G11 => Semantics::G11,
            definition::Semantics::K15 => Semantics::K15,
            definition::Semantics::S16 => Semantics::S16,
            definition::Semantics::Faeel => Semantics::Faeel,
        });
        named.or(self.k15.then_some(Semantics::K15))
    }

    pub(crate) fn techniques(&self) -> Techniques {
        let mut techniques = Techniques::level(self.optimization);
        for (names, on) in [(&self.enable, true), (&self.disable, false)] {
            names.iter().for_each(|name| assert!(techniques.set(name, on)));
        }
        techniques
    }

    pub(crate) fn configure(&self, options: &mut Options) {
        options.semantics = self.semantics().unwrap_or(options.semantics);
        for (name, value) in self.solver.iter().chain(&self.heuristic).chain(&self.opt_strategy) {
            options.solver.set(name, value).expect("it was checked when it was parsed");
        }
        options.reasoning = self.reasoning();
        options.cost_bound.clone_from(&self.extras.cost_bound);
        if let Some(limit) = self.memory_limit.filter(|&limit| limit > 0) {
            // The library does not know this limit, which the allocator enforces.
            options.solver.count_memory = options.solver.count_memory.min(limit / 3);
        }
        options.solver.threads = self.threads;
        options.solver.seed = self.seed.unwrap_or(options.solver.seed);
    }

    /// The flag that says what to do with costs, if one is given.
    pub(crate) fn cost_flag(&self) -> Option<&'static str> {
        let strategy = self.opt_strategy.as_ref().map(|_| "--opt-strategy");
        self.opt_mode.map(|_| "--opt-mode").or(strategy)
    }

    pub(crate) fn reasoning(&self) -> Reasoning {
        let mut reasoning = Reasoning::default();
        reasoning.consequences = self.enum_mode.and_then(|mode| match mode {
            EnumMode::Cautious => Some(Consequences::Cautious),
            EnumMode::Brave => Some(Consequences::Brave),
            EnumMode::DomRec | EnumMode::Auto => None,
        });
        reasoning.inclusion = match self.enum_mode {
            Some(EnumMode::DomRec) => Some(Inclusion::Preferred),
            _ if self.minimal => Some(Inclusion::Minimal),
            _ => self.maximal.then_some(Inclusion::Maximal),
        };
        reasoning.steering = self.extras.steering;
        reasoning.projection = self.project.map(|atoms| match atoms {
            Atoms::Auto => Projection::Auto,
            Atoms::Show => Projection::Shown,
            Atoms::Project => Projection::Declared,
        });
        reasoning.optimization = match self.opt_mode {
            _ if self.extras.enumerates_costs => Optimization::Enumerate,
            None | Some(OptMode::Opt) => Optimization::Improving,
            Some(OptMode::OptN) => Optimization::AllOptimal,
            Some(OptMode::Ignore) => Optimization::Ignore,
        };
        reasoning
    }

    /// How many answers to look for. One that only `approaches` the final answer is no place to
    /// stop by default.
    pub(crate) fn answer_limit(&self, approaches: bool) -> u64 {
        match self.models {
            Some(0) => u64::MAX,
            Some(limit) => limit,
            None if approaches => u64::MAX,
            None => 1,
        }
    }
}

fn is_number(word: &Path) -> bool {
    let bytes = word.as_os_str().as_encoded_bytes();
    !bytes.is_empty() && bytes.iter().all(u8::is_ascii_digit)
}

/// The man page, or the completions for a shell.
fn generate(document: Document) -> String {
    let (mut command, mut text) = (Arguments::command(), Vec::new());
    let shell = match document {
        Document::Man => None,
        Document::Bash => Some(Shell::Bash),
        Document::Zsh => Some(Shell::Zsh),
        Document::Fish => Some(Shell::Fish),
        Document::Elvish => Some(Shell::Elvish),
        Document::Powershell => Some(Shell::PowerShell),
    };
    match shell {
        Some(shell) => clap_complete::generate(shell, &mut command, "elpis", &mut text),
        None => clap_mangen::Man::new(command).render(&mut text).expect("a vector grows"),
    }
    String::from_utf8(text).expect("the definitions are text")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definitions_are_consistent() {
        Arguments::command().debug_assert();
    }
}
