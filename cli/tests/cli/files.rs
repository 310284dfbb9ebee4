//! Files: their encodings, their dialects and their includes.

use crate::call::{command, elpis, elpis_in, feed, folder, start};

#[test]
fn untidy_files_read_as_the_clean_one_does() {
    let programs = [
        ("--dialect clingo --consequences", "% café\np(\"é\").\nq :- &k{ p(\"é\") }.\n"),
        ("--dialect wviews", "% café\np v q.\nr :- Mp, not s.\n"),
        ("--dialect elps", "% café\npredicates\np().\nrules\np :- not K$ -p.\n"),
        ("--expand", "asp 1 0 0\n10 café\n1 0 1 1 0 0\n4 1 a 1 1\n0\n"),
    ];
    for (arguments, clean) in programs {
        let marked = format!("\u{feff}{clean}");
        let variants: [Vec<u8>; 8] = [
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            clean.chars().map(|c| c as u8).collect(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            clean.trim_end().into(),
            clean.replace(" :- ", "\u{a0}:-\u{a0}").into(),
        ];
        let expected = elpis(arguments, clean);
        expected.prints("\nSATISFIABLE");
        for variant in variants {
            assert_eq!(elpis(arguments, &variant).out, expected.out, "{}", variant.escape_ascii());
        }
    }
}

#[test]
fn what_is_no_program_file_is_refused() {
    let folder = folder(&[("sub/a.lp", "a."), ("image.lp", "\u{89}PNG\r\n\u{1a}\n\0\0")]);
    elpis_in(folder.path(), "sub/a.lp none.lp").says("`none.lp`").says("no such file").exits(65);
    elpis_in(folder.path(), "sub").says("`sub`").exits(65);
    elpis_in(folder.path(), "image.lp").says("binary").says("image.lp:3:1").exits(65);
}

#[test]
fn the_name_of_a_file_suggests_its_dialect() {
    let elps = "predicates a(). rules a :- K$ a.";
    let folder = folder(&[
        ("w.elp", "a :- Ka."),
        ("c.elp", "a :- &k{a}."),
        ("e.sp", elps),
        ("E.ELPS", elps),
        ("e.lp", elps),
    ]);
    for (arguments, semantics, count) in [
        ("w.elp", "g91", 2),
        ("c.elp", "g91", 2),
        ("e.sp", "k15", 1),
        ("E.ELPS", "k15", 1),
        ("e.lp --dialect elps", "k15", 1),
        ("e.sp --semantics g91", "g91", 2),
    ] {
        let document =
            elpis_in(folder.path(), &format!("--count --format json {arguments}")).json();
        assert_eq!(
            (&document["semantics"], &document["count"]),
            (&semantics.into(), &count.into()),
            "{arguments}"
        );
    }
    elpis_in(folder.path(), "e.lp").says("--dialect elps").exits(65);
}

#[test]
fn includes_are_relative_to_the_including_file() {
    let folder = folder(&[
        ("src/main.lp", "#include \"parts/a.lp\"."),
        ("src/parts/a.lp", "a. #include \"b.lp\". #include \"shared.lp\"."),
        ("src/parts/b.lp", "near."),
        ("b.lp", "far."),
        ("shared.lp", "shared."),
    ]);
    let run = elpis_in(folder.path(), "--consequences src/main.lp");
    assert_eq!(run.answers(), ["&k{ a } &k{ near } &k{ shared }"]);
}

#[test]
fn an_include_that_clingo_would_find_elsewhere_gets_a_warning() {
    let folder = folder(&[
        ("model/main.lp", "#include \"setting.lp\"."),
        ("model/setting.lp", "beside."),
        ("setting.lp", "working."),
    ]);
    let ours = elpis_in(folder.path(), "--asp model/main.lp");
    assert_eq!(
        ours.says("warning: ").says("where clingo reads `setting.lp`").answers(),
        ["beside"]
    );
    let theirs = elpis_in(folder.path(), "--as clingo model/main.lp");
    assert_eq!(theirs.says("*** Warn : (clingo): ").answers(), ["working"]);
    assert_eq!(elpis_in(&folder.path().join("model"), "--asp ./main.lp").err, "");
}

#[test]
fn clingopath_is_searched_last() {
    let folder = folder(&[("near.lp", "near."), ("b/near.lp", "wrong."), ("b/far.lp", "far.")]);
    let path = std::env::join_paths(["a", "b"]).unwrap();
    for arguments in ["--asp", "--as clingo"] {
        let child = start(command(arguments).current_dir(&folder).env("CLINGOPATH", &path));
        let run = feed(child, "#include \"near.lp\". #include \"far.lp\".");
        assert_eq!(run.atoms(), [["far", "near"]]);
    }
}

#[test]
fn a_cycle_of_includes_closes_by_any_path() {
    let folder = folder(&[
        ("a.lp", "#const n=1. a(n). #include \"d/b.lp\"."),
        ("d/b.lp", "b. #include \"../d/../a.lp\"."),
    ]);
    let run = elpis_in(folder.path(), "--consequences ./a.lp");
    assert_eq!(run.says("already included").answers(), ["&k{ a(1) } &k{ b }"]);
}

#[test]
fn a_missing_include_is_located() {
    elpis("", "a.\n#include \"no such.lp\".").says("<stdin>:2:").says("no such file").exits(65);
}
