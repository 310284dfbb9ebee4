#!/usr/bin/env python3
"""Times elpis beside a peer, or beside itself with each technique off, and checks the answers.

    benches/compare.py --peer eclingo
    benches/compare.py --suite plain --peer clingo
    benches/compare.py --suite robust --expanded --peer clingo
    benches/compare.py --ablation --limit 1

It writes tables (Markdown) and a cactus plot (SVG). It fails if two solvers disagree, if a verdict
is not the known one, or if elpis ends with an error.
"""

from __future__ import annotations

import argparse
import re
import shlex
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import cactus
import tables
from case import Case
from cases import SUITES, cases
from measure import Stopwatch
from tables import Row

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Solver:
    command: list[str]
    is_peer: bool = False


def main() -> int:
    options = parse_arguments()
    folder = options.out / "instances"
    folder.mkdir(parents=True, exist_ok=True)
    chosen = choose(options)
    for case in chosen:
        case.write(folder)
    if options.list:
        for case in chosen:
            print(case.name, shlex.join(case.arguments(folder, options.expanded)))
        return 0
    if not options.elpis.is_file():
        sys.exit(f"there is no {options.elpis}: run `cargo build --release`, or pass --elpis")

    ablated = techniques(options.elpis) if options.ablation else []
    solvers = contestants(options, ablated)
    stopwatch = Stopwatch(options.limit, options.repeats, options.cpu)
    lines = show(tables.heading(["Case", "Answer"], list(solvers)))
    rows = []
    for case in chosen:
        runs = {
            name: stopwatch.measure(solver.command + case.arguments(folder, options.expanded and solver.is_peer))
            for name, solver in solvers.items()
        }
        rows.append(Row(case, runs))
        lines += show([tables.case_line(rows[-1])])
    peer = options.peer_name if options.peer else None
    lines += show(["", *(tables.by_technique(rows, ablated) if ablated else tables.by_family(rows, peer))])
    save(options, rows, lines)

    ours = (row.runs[name] for row in rows for name, solver in solvers.items() if not solver.is_peer)
    return 0 if all(run.solved or run.timed_out for run in ours) and all(row.agrees() for row in rows) else 1


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--suite", choices=SUITES, help="default: epistemic, or sample with --ablation")
    parser.add_argument("--peer", help="the peer's command: eclingo 1.x, or clingo for plain programs")
    parser.add_argument("--peer-name", default="peer", help="its name in the tables and the plot")
    parser.add_argument("--expanded", action="store_true", help="give the peer each case's expansion in plain ASP")
    parser.add_argument("--ablation", action="store_true", help="also run with each technique off in turn")
    parser.add_argument("--limit", type=float, default=10, help="seconds for one run (default: 10)")
    parser.add_argument("--cpu", action="store_true", help="measure and limit CPU time, not wall time")
    parser.add_argument("--repeats", type=int, help="runs of a short case (default: 5, or 1 with --ablation)")
    parser.add_argument("--only", default="", help="only cases whose name matches this regular expression")
    parser.add_argument("--seed", type=int, default=0, help="seed of the generators")
    parser.add_argument("--list", action="store_true", help="only write the instances and print their arguments")
    parser.add_argument("--elpis", type=Path, default=ROOT / "target/release/elpis", help="the binary to time")
    parser.add_argument("--out", type=Path, default=ROOT / "target/benches", help="folder for all output")
    options = parser.parse_args()
    options.suite = options.suite or ("sample" if options.ablation else "epistemic")
    options.repeats = options.repeats or (1 if options.ablation else 5)
    if options.ablation and options.suite == "plain":
        parser.error("--ablation turns off techniques of the epistemic search, which the plain suite does not use")
    return options


def choose(options: argparse.Namespace) -> list[Case]:
    chosen = [case for case in cases(options.suite, options.seed) if re.search(options.only, case.name)]
    if not chosen:
        sys.exit(f"no case of the {options.suite} suite matches {options.only!r}")
    if options.expanded:
        chosen = [case for case in chosen if case.expansion]
    return chosen or sys.exit("none of these cases has an expansion: try --suite robust")


def contestants(options: argparse.Namespace, ablated: list[str]) -> dict[str, Solver]:
    """elpis prints in its peer's layout, so one reader serves both."""
    layout = {"plain": "--asp", "quantified": "--format=text", "counting": "--count"}.get(
        options.suite, "--format=eclingo"
    )
    elpis = [str(options.elpis), layout]
    solvers = {"elpis": Solver(elpis)}
    solvers |= {tables.without(name): Solver([*elpis, f"--disable={name}"]) for name in ablated}
    if options.peer:
        solvers[options.peer_name] = Solver(shlex.split(options.peer), is_peer=True)
    return solvers


def techniques(elpis: Path) -> list[str]:
    usage = subprocess.run([elpis, "--help"], capture_output=True, text=True, check=True).stdout
    section = re.search(r"--disable <.*?families:(.*?)\n +-", usage, re.DOTALL)
    if not section:
        sys.exit(f"{elpis} --help lists no techniques")
    return re.findall(r"(?<![a-z-])[a-z-]+(?![a-z:-])", section[1])


def show(lines: Iterable[str]) -> list[str]:
    shown = list(lines)
    print(*shown, sep="\n", flush=True)
    return shown


def save(options: argparse.Namespace, rows: list[Row], lines: list[str]) -> None:
    stem = options.out / (f"{options.suite}-ablation" if options.ablation else options.suite)
    stem.with_suffix(".md").write_text("\n".join([*lines, ""]))
    times = {name: tables.times(rows, name) for name in rows[0].runs}
    title = f"{len(rows)} {options.suite} benchmarks, {options.limit:g} s limit"
    stem.with_suffix(".svg").write_text(cactus.plot(title, times, len(rows), options.limit))
    print(f"\nWrote {stem}.md and {stem}.svg")


if __name__ == "__main__":
    sys.exit(main())
