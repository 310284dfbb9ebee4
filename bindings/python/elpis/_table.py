"""A world view as an HTML table, for notebooks."""

from collections.abc import Container, Sequence
from html import escape

from ._native import Symbol

MOST_ROWS = 60
MOST_COLUMNS = 12

# Dark enough for white dots, and light enough to be read on a dark theme.
_COLOURS = {"known": "#22915c", "possible": "#b57d0a"}


def draw(known: list[Symbol], possible: list[Symbol], sets: Sequence[Container[Symbol]]) -> str:
    """A row for each atom and a column for each answer set. One set too many says "and more"."""
    rows = [(atom, "known") for atom in known] + [(atom, "possible") for atom in possible]
    columns = sets[:MOST_COLUMNS]
    numbers = "".join(f"<th>{number}</th>" for number, _ in enumerate(columns, 1))
    body = "".join(_row(atom, status, columns) for atom, status in rows[:MOST_ROWS])
    caption = f"{len(known)} known, {len(possible)} possible"
    if len(rows) > MOST_ROWS:
        caption += f"; the first {MOST_ROWS} atoms"
    if len(sets) > MOST_COLUMNS:
        caption += f"; the first {MOST_COLUMNS} answer sets"
    # Notebooks would read `$...$` in an atom as TeX.
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><caption>{caption}</caption>'
        f'<thead><tr><th colspan="2">answer set</th>{numbers}</tr></thead>'
        f"<tbody>{body}</tbody></table>"
    )


def _row(atom: Symbol, status: str, columns: Sequence[Container[Symbol]]) -> str:
    colour = _COLOURS[status]
    holds = f'<td style="text-align:center;color:white;background:{colour}">●</td>'
    fails = '<td style="text-align:center">·</td>'
    cells = "".join(holds if atom in column else fails for column in columns)
    return (
        f'<tr><th style="text-align:left"><code>{escape(str(atom))}</code></th>'
        f'<td style="color:{colour}">{status}</td>{cells}</tr>'
    )
