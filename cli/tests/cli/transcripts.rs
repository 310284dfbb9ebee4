//! Runs the transcripts in `testdata/` and in the documentation.
//!
//! In a transcript, a line that starts with `$ ` is a shell command, and the lines up to the next
//! one are what it prints. In Markdown, each `console` block is a transcript.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::call::{BINARY, feed, start};

#[test]
fn each_example_prints_its_transcript() {
    let examples = files("testdata").filter(|path| path.extension().unwrap() != "out");
    let commands = examples.map(|path| replay(&read(&path.with_extension("out"))));
    assert!(commands.inspect(|&count| assert!(count > 0)).count() >= 10);
}

#[test]
fn the_documentation_shows_what_its_commands_print() {
    let pages = [
        "README.md",
        "docs/tutorial.md",
        "docs/planning.md",
        "docs/counting.md",
        "docs/pddl.md",
        "docs/quantifiers.md",
        "docs/recipes.md",
        "docs/worst-case.md",
        "docs/search.md",
        "docs/cli.md",
        "docs/debugging.md",
        "docs/from-eclingo.md",
        "docs/dialects.md",
        "docs/semantics.md",
        "docs/stand-in.md",
        "docs/language.md",
    ];
    for page in pages {
        let text = read(&root().join(page));
        let commands: usize = blocks(&text, "console").map(replay).sum();
        assert!(commands > 0, "{page} shows no command");
    }
}

#[test]
fn the_tutorial_quotes_the_examples_as_they_are() {
    let examples: Vec<String> = files("testdata").map(|path| read(&path)).collect();
    for page in ["README.md", "docs/tutorial.md"] {
        for line in blocks(&read(&root().join(page)), "prolog").flat_map(str::lines) {
            assert!(examples.iter().any(|example| example.contains(line)), "{page}: {line}");
        }
    }
}

#[test]
fn the_recipes_quote_their_files_as_they_are() {
    let recipes: Vec<String> = files("docs/recipes").map(|path| read(&path)).collect();
    for page in ["docs/recipes.md", "docs/worst-case.md", "docs/search.md"] {
        for block in blocks(&read(&root().join(page)), "prolog") {
            assert!(recipes.iter().any(|recipe| recipe == block), "{page}: {block}");
        }
    }
}

#[test]
fn the_reference_has_every_option() {
    let (help, page) = (crate::call::elpis("-h", "").out, read(&root().join("docs/cli.md")));
    let words = help.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    for option in words.filter(|word| word.starts_with("--")) {
        assert!(page.contains(&format!("`{option}")), "docs/cli.md lacks {option}");
    }
}

#[test]
fn the_page_on_standing_in_has_every_flag_that_is_honoured_or_refused() {
    let page = read(&root().join("docs/stand-in.md"));
    let help = crate::call::elpis("--as clingo --help", "").out;
    let lists = help.split("\n\n").filter(|list| list.starts_with(['H', 'R']));
    let flags = lists.flat_map(|list| list.split([' ', ',', '\n'])).filter(|w| w.starts_with("--"));
    assert!(
        flags.inspect(|flag| assert!(page.contains(&format!("`{flag}")), "{flag}")).count() > 40
    );
}

/// Runs each command, and returns how many there were.
fn replay(transcript: &str) -> usize {
    let transcript = format!("\n{transcript}");
    let steps = transcript.split("\n$ ").skip(1).map(|step| {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let script = command.replace("cargo run -q --release --", "elpis");
        let script = format!("elpis() {{ \"$ELPIS\" \"$@\"; }}; exec 2>&1; {script}");
        let mut shell = Command::new("sh");
        let run =
            feed(start(shell.args(["-c", &script]).env("ELPIS", BINARY).current_dir(root())), "");
        assert_eq!(canonical(&run.out), canonical(expected), "$ {command}\n{}", run.out);
    });
    steps.count()
}

/// The lines without what may change as the search does: times, and the order of answers.
fn canonical(output: &str) -> Vec<String> {
    let varying = ["Answer: ", "Answer set ", "World view: ", "Time ", "CPU Time ", "Models "];
    let lines = output.trim_end().lines().map(|line| {
        if !varying.iter().any(|label| line.trim_start().starts_with(label)) {
            return line.to_owned();
        }
        let end = if line.contains("Answer set ") { line.find(':').unwrap() } else { line.len() };
        line[..end].replace(|c: char| c.is_ascii_digit(), "") + &line[end..]
    });
    let mut lines: Vec<_> = lines.collect();
    lines.sort_unstable();
    lines
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |b| b.strip_prefix(language)?.strip_prefix('\n'))
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
