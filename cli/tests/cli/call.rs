//! The one way in which the tests run the binary.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_elpis");

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

/// Runs with these words as arguments, and `input` on standard input.
pub(crate) fn elpis(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    feed(start(&mut command(arguments)), input)
}

pub(crate) fn elpis_in(folder: &Path, arguments: &str) -> Run {
    feed(start(command(arguments).current_dir(folder)), "")
}

pub(crate) fn command(arguments: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(arguments.split_whitespace());
    command
}

pub(crate) fn start(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub(crate) fn feed(mut child: Child, input: impl AsRef<[u8]>) -> Run {
    // A run that is refused may end before it has read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    finish(child)
}

pub(crate) fn finish(child: Child) -> Run {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let status = output.status.code().unwrap_or_else(|| panic!("{}: {err}", output.status));
    Run { status, out, err }
}

/// A temporary folder with these files.
pub(crate) fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

impl Run {
    /// The line after each heading of an answer, sorted.
    pub(crate) fn answers(&self) -> Vec<&str> {
        let is_heading =
            |line: &str| line.starts_with("Answer: ") || line.starts_with("World view: ");
        let pairs = self.out.lines().zip(self.out.lines().skip(1));
        let mut answers: Vec<_> = pairs.filter(|(line, _)| is_heading(line)).map(|p| p.1).collect();
        answers.sort_unstable();
        answers
    }

    /// The sorted atoms of each answer set, sorted.
    pub(crate) fn atoms(&self) -> Vec<Vec<&str>> {
        let mut all: Vec<Vec<_>> =
            self.answers().iter().map(|line| line.split_whitespace().collect()).collect();
        all.iter_mut().for_each(|atoms| atoms.sort_unstable());
        all.sort_unstable();
        all
    }

    /// Standard output, with `T` for each time.
    pub(crate) fn timeless(&self) -> String {
        let is_time = |word: &str| word.contains('.') && word.parse::<f64>().is_ok();
        let words = self.out.split_inclusive([' ', '\n', ',', 's']).map(|word| {
            let (number, end) = word.split_at(word.len() - 1);
            if is_time(number) { format!("T{end}") } else { word.to_owned() }
        });
        words.collect()
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    pub(crate) fn prints(&self, text: &str) -> &Self {
        assert!(self.out.contains(text), "no {text:?} in {self:?}");
        self
    }

    #[track_caller]
    pub(crate) fn says(&self, text: &str) -> &Self {
        assert!(self.err.contains(text), "no {text:?} in {self:?}");
        self
    }

    #[track_caller]
    pub(crate) fn exits(&self, status: i32) -> &Self {
        assert_eq!(self.status, status, "{self:?}");
        self
    }
}
