"""A cactus plot as SVG: for each solver, the time within which it solves any n of the cases."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

WIDTH, HEIGHT = 820, 440
LEFT, RIGHT, TOP, BOTTOM = 70, 580, 50, 385
FASTEST = 0.001
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
DASHES = ("none", "6 3", "2 3")


@dataclass(frozen=True)
class Axes:
    cases: int
    limit: float

    def x(self, solved: float) -> float:
        return LEFT + (RIGHT - LEFT) * solved / self.cases

    def y(self, seconds: float) -> float:
        share = math.log(max(seconds, FASTEST) / FASTEST) / math.log(self.limit / FASTEST)
        return BOTTOM - (BOTTOM - TOP) * share


def plot(title: str, times: dict[str, list[float]], cases: int, limit: float) -> str:
    """`times` holds, for each solver, the seconds of the cases that it solved."""
    axes = Axes(cases, limit)
    size = f'viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        f'<text x="{LEFT}" y="28" font-size="16" font-weight="bold">{escape(title)}</text>',
        *grid(axes),
    ]
    for index, (solver, seconds) in enumerate(times.items()):
        parts += curve(axes, index, solver, sorted(seconds))
    return "\n".join([*parts, "</svg>", ""])


def grid(axes: Axes) -> Iterator[str]:
    for power in range(round(math.log10(FASTEST)), math.floor(math.log10(axes.limit)) + 1):
        y = axes.y(10**power)
        name = f"{10 ** (power + 3)} ms" if power < 0 else f"{10**power} s"
        yield f'<path d="M{LEFT} {y:.1f}H{RIGHT}" stroke="#ddd"/>'
        yield label(LEFT - 8, y + 4, name, "end")
    for solved in range(0, axes.cases + 1, 10 * math.ceil(axes.cases / 100) if axes.cases > 15 else 1):
        yield f'<path d="M{axes.x(solved):.1f} {BOTTOM}v5" stroke="#444"/>'
        yield label(axes.x(solved), BOTTOM + 20, str(solved), "middle")
    yield f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="#444"/>'
    yield label((LEFT + RIGHT) / 2, BOTTOM + 42, f"cases solved within the time, of {axes.cases}", "middle")


def curve(axes: Axes, index: int, solver: str, seconds: list[float]) -> Iterator[str]:
    colour, dashes = COLOURS[index % len(COLOURS)], DASHES[index // len(COLOURS) % len(DASHES)]
    pen = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
    points = [(axes.x(solved), axes.y(time)) for solved, time in enumerate(seconds, 1)]
    line = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    yield f'<polyline points="{line}" {pen}/>'
    yield from (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.5" fill="{colour}"/>' for x, y in points)
    row = TOP + 10 + 22 * index
    yield f'<path d="M{RIGHT + 16} {row}h24" {pen}/>'
    yield label(RIGHT + 46, row + 4, f"{solver} ({len(seconds)})", "start")


def label(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'
