//! Links release builds for Linux with glibc statically, where the static libraries are installed.
//!
//! The binary then runs on any such system, and starts about 0.4 ms sooner, which is a large share
//! of a small run. The usual way, `-C target-feature=+crt-static`, breaks procedural macros unless
//! the caller also names a target, so it cannot be the default. Either sign of that flag turns this
//! script off.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// The shared libraries that `std` asks for, and the archives that stand in for each.
const STAND_INS: [(&str, &[&str]); 7] = [
    ("c", &["c", "gcc", "gcc_eh"]),
    ("gcc_s", &["gcc_eh"]),
    ("m", &["m"]),
    ("dl", &["dl"]),
    ("pthread", &["pthread"]),
    ("rt", &["rt"]),
    ("util", &["util"]),
];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let variable = |name| env::var(name).unwrap_or_default();
    let applies = variable("PROFILE") == "release"
        && variable("TARGET").ends_with("-linux-gnu")
        && variable("TARGET") == variable("HOST")
        && !variable("CARGO_ENCODED_RUSTFLAGS").contains("crt-static");
    if !applies {
        return Ok(());
    }

    // The linker looks in this folder first, and finds a script in place of each shared library.
    let folder = PathBuf::from(variable("OUT_DIR"));
    for (library, archives) in STAND_INS {
        let archives: Vec<_> = archives.iter().map(|name| format!("-l:lib{name}.a")).collect();
        fs::write(
            folder.join(format!("lib{library}.so")),
            format!("GROUP({})", archives.join(" ")),
        )?;
    }
    let arguments = ["-static-pie".to_owned(), format!("-L{}", folder.display())];
    if links_and_runs(&folder, &arguments)? {
        arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
    } else {
        println!("cargo::warning=linking dynamically, since this system cannot link statically");
    }
    Ok(())
}

fn links_and_runs(folder: &Path, arguments: &[String]) -> io::Result<bool> {
    let (source, probe) = (folder.join("probe.rs"), folder.join("probe"));
    fs::write(&source, "fn main() { std::thread::spawn(|| ()).join().unwrap() }")?;
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.arg(source).arg("-o").arg(&probe);
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|run| run.status.success());
    Ok(succeeds(&mut rustc) && succeeds(&mut Command::new(probe)))
}
