"""The results of a comparison, as Markdown."""

from __future__ import annotations

import statistics
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from case import Case
from measure import Run


@dataclass(frozen=True)
class Row:
    case: Case
    runs: dict[str, Run]
    """By solver, with elpis first."""

    def agrees(self) -> bool:
        solved = [run for run in self.runs.values() if run.solved]
        answers = [run.answer(self.case.models == 0) for run in solved]
        is_as_known = all(self.case.satisfiable in (None, run.satisfiable) for run in solved)
        return is_as_known and all(answer == answers[0] for answer in answers)


def line(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def heading(words: Sequence[str], figures: Sequence[str]) -> Iterator[str]:
    yield line([*words, *figures])
    yield line(["---"] * len(words) + ["---:"] * len(figures))


def case_line(row: Row) -> str:
    answer = next((run.summary() for run in row.runs.values() if run.solved), "")
    return line([row.case.name, answer if row.agrees() else "**DISAGREE**", *map(cell, row.runs.values())])


def cell(run: Run) -> str:
    if run.solved:
        return f"{run.seconds:.3f} s, {run.megabytes:.0f} MB"
    return "timeout" if run.timed_out else "error"


def by_family(rows: Sequence[Row], peer: str | None) -> Iterator[str]:
    peer_columns = [f"Solved by {peer}", "Mean speed-up"] if peer else []
    yield from heading(["Family"], ["Cases", "Solved by elpis", "Its slowest", *peer_columns])
    families: dict[str, list[Row]] = {}
    for row in rows:
        families.setdefault(row.case.family, []).append(row)
    for name, group in [*families.items(), ("**all**", list(rows))]:
        ours = times(group, "elpis")
        theirs = [len(times(group, peer)), relative_time(group, peer)] if peer else []
        yield line([name, len(group), len(ours), f"{max(ours):.3f} s" if ours else "", *theirs])


def by_technique(rows: Sequence[Row], techniques: Sequence[str]) -> Iterator[str]:
    yield from heading(["Turned off", "Missed most by"], [f"Solved, of {len(rows)}", "Mean time, relative"])
    yield line(["nothing", "", len(times(rows, "elpis")), relative_time(rows, "elpis")])
    for technique in techniques:
        solver = without(technique)
        loss, case = max(ratios(rows, solver), default=(1.0, ""))
        # Less than that is within the noise of a short run.
        worst = f"{case} (× {loss:.0f})" if loss >= 2 else ""
        yield line([f"`{technique}`", worst, len(times(rows, solver)), relative_time(rows, solver)])


def without(technique: str) -> str:
    """The name of elpis with a technique turned off."""
    return f"no {technique}"


def times(rows: Sequence[Row], solver: str) -> list[float]:
    """The seconds of each case that the solver solved."""
    return [row.runs[solver].seconds for row in rows if row.runs[solver].solved]


def relative_time(rows: Sequence[Row], solver: str) -> str:
    values = [ratio for ratio, _ in ratios(rows, solver)]
    return f"{statistics.geometric_mean(values):.2f}" if values else ""


def ratios(rows: Sequence[Row], solver: str) -> Iterator[tuple[float, str]]:
    """Its time over that of elpis, by case. A timeout counts as the limit. Errors are left out."""
    for row in rows:
        theirs, ours = row.runs[solver], row.runs["elpis"]
        if (theirs.solved or ours.solved) and all(run.solved or run.timed_out for run in (theirs, ours)):
            yield theirs.seconds / ours.seconds, row.case.name
