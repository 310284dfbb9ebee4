"""The steps of a program with `#include <incmode>`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

from . import _native
from ._answers import AnswerSet, Mode, Origin, WorldView
from ._errors import Error
from ._input import Input

_Answer = TypeVar("_Answer")
_Native = TypeVar("_Native")


@dataclass(frozen=True)
class Step(Generic[_Answer]):
    """One horizon, searched up to its first answer."""

    number: int
    verdict: Literal["satisfiable", "unsatisfiable", "open"]
    """Only with `move_on` is a step left open."""
    is_shortest: bool
    """Whether all steps before it have been refuted."""
    answers: Iterator[_Answer] = field(repr=False)
    """All its answers, the first included. They must be taken before the next step is."""


class Run:
    """One pass through the steps."""

    def __init__(self, horizon: _native.Horizon, input: Input) -> None:
        self.horizon = horizon
        self._input = input
        self._turn = 0
        self.warnings = horizon.warnings()

    def world_views(self) -> Iterator[Step[WorldView]]:
        """Each step with its world views."""
        return self._steps(None, self.horizon.next_world_view, Origin.world_views)

    def answer_sets(self, mode: Mode) -> Iterator[Step[AnswerSet]]:
        """Each step with its answer sets."""
        return self._steps(mode, self.horizon.next_answer_set, Origin.answer_sets)

    def _steps(
        self,
        mode: Mode | None,
        find: Callable[[], _Native | None],
        stream: Callable[[Origin, Callable[[], _Native | None]], Iterator[_Answer]],
    ) -> Iterator[Step[_Answer]]:
        while outline := self.horizon.next_step(mode):
            self._turn += 1
            self.warnings[:] = self.horizon.warnings()
            number, verdict, is_shortest = outline
            answers: Iterator[_Answer] = iter(())
            if verdict == "satisfiable":
                origin = Origin(self._input, self.horizon.program(), number)
                answers = stream(origin, self._in_this_turn(find))
            yield Step(number, verdict, is_shortest, answers)

    def _in_this_turn(self, find: Callable[[], _Native]) -> Callable[[], _Native]:
        turn = self._turn

        def guarded() -> _Native:
            if turn != self._turn:
                raise Error("the answers of a step must be taken before the next step is")
            return find()

        return guarded
