//! The command line: its definition, and what it means for the library.

mod definition;
mod values;

use std::ffi::OsString;
use std::path::Path;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use elpis::{Consequences, Optimization, Options, Projection, Reasoning, Semantics, Techniques};

pub(crate) use definition::{Arguments, Dialect, Document, Format, GroundFormat, Quiet};
use definition::{Atoms, EnumMode, OptMode, Warn};

impl Arguments {
    /// Reads the process's arguments. A wrong call ends the process with status 2.
    pub(crate) fn from_environment() -> Self {
        let mut arguments = Self::parse_from(respell(std::env::args_os()));
        if let Err(message) = arguments.complete() {
            Self::command().error(ErrorKind::ArgumentConflict, message).exit();
        }
        arguments
    }

    /// Takes a bare number out of the files, and checks what clap cannot.
    fn complete(&mut self) -> Result<(), String> {
        for number in self.files.extract_if(.., |file| is_number(file)) {
            let number = number.to_string_lossy();
            let models = number.parse().map_err(|_| format!("{number} is too large for -n"))?;
            if self.models.replace(models).is_some() {
                return Err(format!("-n is given twice; write a file of that name as ./{number}"));
            }
        }
        if self.format() == Format::Eclingo && self.asp {
            return Err("--format eclingo is a layout for world views, not for --asp".into());
        }
        Ok(())
    }

    pub(crate) fn format(&self) -> Format {
        let is_json = self.outf.as_deref() == Some("2");
        self.format.unwrap_or(if is_json { Format::Json } else { Format::Text })
    }

    pub(crate) fn ground(&self) -> Option<GroundFormat> {
        self.ground.or(self.text.then_some(GroundFormat::Text))
    }

    pub(crate) fn warns(&self) -> bool {
        self.warn != Some(Warn::None)
    }

    /// The semantics, unless it is left to the input.
    pub(crate) fn semantics(&self) -> Option<Semantics> {
        let named = self.semantics.map(|semantics| match semantics {
            definition::Semantics::G91 => Semantics::G91,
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
        options.solver.seed = self.seed.unwrap_or(options.solver.seed);
    }

    pub(crate) fn reasoning(&self) -> Reasoning {
        let mut reasoning = Reasoning::default();
        reasoning.consequences = self.enum_mode.and_then(|mode| match mode {
            EnumMode::Cautious => Some(Consequences::Cautious),
            EnumMode::Brave => Some(Consequences::Brave),
            EnumMode::Auto => None,
        });
        reasoning.projection = self.project.map(|atoms| match atoms {
            Atoms::Auto => Projection::Auto,
            Atoms::Show => Projection::Shown,
            Atoms::Project => Projection::Declared,
        });
        reasoning.optimization = match self.opt_mode {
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

/// Rewrites eclingo's `-op` and clingo's `-q1`, which clap would read as clusters of letters.
fn respell(words: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut only_files = false;
    words.map(move |word| {
        only_files |= word == "--";
        let Some(text) = word.to_str().filter(|_| !only_files) else { return word };
        match (text.strip_prefix("-op"), text.strip_prefix("-q")) {
            (Some(""), _) => "--optimization".into(),
            (Some(level), _) => format!("--optimization={}", level.trim_start_matches('=')).into(),
            (_, Some(level @ ("0" | "1" | "2"))) => format!("--quiet={level}").into(),
            _ => word,
        }
    })
}

/// The man page, or the completions for a shell.
pub(crate) fn generate(document: Document) -> String {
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
