"""Answers as plain data, which is what `pickle` carries to another process.

Each class stands in for the native one of its name. No solver comes along, so a copy has only what
was read from it beforehand.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from . import _native
from ._errors import Error, LimitError
from ._native import Symbol

MOST_SYMBOLS = 250_000
"""A world view may have more answer sets than any memory holds. Its copy has the first ones, until
they come to this many symbols."""

_SYMBOLS_PER_ANSWER_SET = 10


@dataclass(frozen=True)
class AnswerSet:
    """The symbols of an answer set, and its costs."""

    _symbols: list[Symbol]
    _costs: list[int]
    _is_optimal: bool

    @classmethod
    def of(cls, native: "_native.AnswerSet | AnswerSet") -> "AnswerSet":
        """Read all that there is."""
        return cls(native.symbols(), native.costs(), native.is_optimal())

    def symbols(self) -> list[Symbol]:
        return list(self._symbols)

    def costs(self) -> list[int]:
        return list(self._costs)

    def is_optimal(self) -> bool:
        return self._is_optimal


@dataclass(frozen=True)
class WorldView:
    """The consequences of a world view, its costs and its first answer sets."""

    _known: list[Symbol]
    _possible: list[Symbol]
    _literals: list[str]
    _costs: list[int]
    _is_optimal: bool
    _plan: list[list[Symbol]]
    _worst_case: list[Symbol] | None
    _answer_sets: list[list[int]]
    """Of each, the positions of its symbols among the possible ones."""
    _is_complete: bool

    @classmethod
    def of(cls, native: _native.WorldView) -> "WorldView":
        """Read all that there is, but only the first answer sets."""
        possible = native.possible()
        read = native.known(), possible, native.literals(), native.costs(), native.is_optimal()
        return cls(*read, native.plan(), native.worst_case(), *_first_answer_sets(native, possible))

    def known(self) -> list[Symbol]:
        return list(self._known)

    def possible(self) -> list[Symbol]:
        return list(self._possible)

    def plan(self) -> list[list[Symbol]]:
        return [list(step) for step in self._plan]

    def worst_case(self) -> list[Symbol] | None:
        return None if self._worst_case is None else list(self._worst_case)

    def literals(self) -> list[str]:
        return list(self._literals)

    def costs(self) -> list[int]:
        return list(self._costs)

    def is_optimal(self) -> bool:
        return self._is_optimal

    def answer_sets(self) -> Callable[[], AnswerSet | None]:
        """What gives the next answer set. It raises, rather than pretend that there are no more."""
        remaining: Iterator[list[int]] = iter(self._answer_sets)

        def find() -> AnswerSet | None:
            positions = next(remaining, None)
            if positions is not None:
                symbols = sorted([*self._known, *(self._possible[it] for it in positions)])
                return AnswerSet(symbols, [], False)
            if not self._is_complete:
                raise Error(
                    f"a world view that was pickled has only its first {len(self._answer_sets)} "
                    "answer sets; read the others in the process that found it"
                )
            return None

        return find


def _first_answer_sets(
    view: _native.WorldView, possible: list[Symbol]
) -> tuple[list[list[int]], bool]:
    """As many as there is room and time for, and whether those are all."""
    positions = {symbol: position for position, symbol in enumerate(possible)}
    found: list[list[int]] = []
    room = MOST_SYMBOLS
    with suppress(LimitError):
        for answer in iter(view.answer_sets().next, None):
            if room <= 0:
                return found, False
            symbols = answer.symbols()
            found.append([positions[it] for it in symbols if it in positions])
            room -= _SYMBOLS_PER_ANSWER_SET + len(symbols)
        return found, True
    return found, False
