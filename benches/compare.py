#!/usr/bin/env python3
"""Times elpis beside a peer, or beside itself with each technique off, and checks the answers.

    benches/compare.py --peer eclingo
    benches/compare.py --suite plain --peer clingo
    benches/compare.py --ablation

It writes a table (Markdown) and a cactus plot (SVG), and fails if two solvers disagree.
"""

from __future__ import annotations

import argparse
import re
import shlex
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import cactus
from cases import SUITES, Case, cases
from measure import Run, measure

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Row:
    case: Case
    runs: dict[str, Run]
    """By solver, with elpis first."""

    def agrees(self) -> bool:
        answers = [run.answer(self.case.models == 0) for run in self.runs.values() if run.solved]
        return all(answer == answers[0] for answer in answers)


def main() -> int:
    options = parse_arguments()
    folder = options.out / "instances"
    folder.mkdir(parents=True, exist_ok=True)
    chosen = [case for case in cases(options.suite, options.seed) if re.search(options.only, case.name)]
    if not chosen:
        sys.exit(f"no case of the {options.suite} suite matches {options.only!r}")
    if options.list:
        for case in chosen:
            print(case.name, shlex.join(case.write(options.suite, folder)))
        return 0
    if not options.elpis.is_file():
        sys.exit(f"there is no {options.elpis}: run `cargo build --release`, or pass --elpis")

    solvers = contestants(options)
    lines = [table_row(["case", "answer", *solvers]), table_row(["---", "---", *["---:"] * len(solvers)])]
    print(*lines, sep="\n")
    rows = []
    for case in chosen:
        arguments = case.write(options.suite, folder)
        rows.append(Row(case, {name: measure(call + arguments, options.limit) for name, call in solvers.items()}))
        lines.append(table_row([case.name, verdict(rows[-1]), *map(cell, rows[-1].runs.values())]))
        print(lines[-1], flush=True)
    totals = summary(rows)
    print(*totals, sep="\n")

    stem = options.out / (f"{options.suite}-ablation" if options.ablation else options.suite)
    stem.with_suffix(".md").write_text("\n".join([*lines, *totals, ""]))
    times = {name: [row.runs[name].seconds for row in rows if row.runs[name].solved] for name in solvers}
    title = f"{len(rows)} {options.suite} benchmarks, {options.limit:g} s limit"
    stem.with_suffix(".svg").write_text(cactus.plot(title, times, len(rows), options.limit))
    print(f"\nWrote {stem}.md and {stem}.svg")
    return 0 if all(row.agrees() for row in rows) else 1


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--suite", choices=SUITES, default=SUITES[0])
    parser.add_argument("--peer", help="the peer's command: eclingo 1.x, or clingo for the plain suite")
    parser.add_argument("--peer-name", default="peer", help="its name in the table and the plot")
    parser.add_argument("--ablation", action="store_true", help="also run with each technique off in turn")
    parser.add_argument("--limit", type=float, default=10, help="seconds for one run (default: 10)")
    parser.add_argument("--only", default="", help="only cases whose name matches this regular expression")
    parser.add_argument("--seed", type=int, default=0, help="seed of the generators")
    parser.add_argument("--list", action="store_true", help="only write the instances and print their arguments")
    parser.add_argument("--elpis", type=Path, default=ROOT / "target/release/elpis", help="the binary to time")
    parser.add_argument("--out", type=Path, default=ROOT / "target/benches", help="folder for all output")
    options = parser.parse_args()
    if options.ablation and options.suite != "epistemic":
        parser.error("--ablation turns off techniques of the epistemic search, which the plain suite does not use")
    return options


def contestants(options: argparse.Namespace) -> dict[str, list[str]]:
    """The command of each solver. elpis prints in its peer's layout, so one reader serves both."""
    elpis = [str(options.elpis), "--asp" if options.suite == "plain" else "--format=eclingo"]
    solvers = {"elpis": elpis}
    if options.ablation:
        solvers |= {f"no {name}": [*elpis, f"--disable={name}"] for name in techniques(options.elpis)}
    if options.peer:
        solvers[options.peer_name] = shlex.split(options.peer)
    return solvers


def techniques(elpis: Path) -> list[str]:
    usage = subprocess.run([elpis, "--help"], capture_output=True, text=True, check=True).stdout
    names = re.search(r"--disable <.*?\[possible values: (.*?)\]", usage, re.DOTALL)
    if not names:
        sys.exit(f"{elpis} --help lists no techniques")
    return re.split(r",\s*", names[1])


def table_row(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


def verdict(row: Row) -> str:
    if not row.agrees():
        return "**DISAGREE**"
    return next((run.summary() for run in row.runs.values() if run.solved), "")


def cell(run: Run) -> str:
    if run.solved:
        return f"{run.seconds:.3f} s, {run.megabytes:.0f} MB"
    return "timeout" if run.timed_out else "error"


def summary(rows: list[Row]) -> list[str]:
    """A timeout counts as the limit, so a ratio with one in it is a bound. Errors are left out."""
    solved, ratios = [], []
    for solver in rows[0].runs:
        pairs = [(row.runs[solver], row.runs["elpis"]) for row in rows]
        comparable = [
            theirs.seconds / ours.seconds
            for theirs, ours in pairs
            if (theirs.solved or ours.solved) and all(run.solved or run.timed_out for run in (theirs, ours))
        ]
        solved.append(f"{sum(theirs.solved for theirs, _ in pairs)} of {len(rows)}")
        ratios.append(f"{statistics.geometric_mean(comparable):.2f}" if comparable else "")
    return [table_row(["**solved**", "", *solved]), table_row(["**time / elpis**", "geometric mean", *ratios])]


if __name__ == "__main__":
    sys.exit(main())
