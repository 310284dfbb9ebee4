"""A program that is solved as its text asks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Literal, overload

from . import _native
from ._answers import AnswerSet, Mode, Query, WorldView
from ._errors import Error
from ._input import Input, Options, Semantics
from ._records import Diagnostic, Explanation
from ._solvable import Solvable, total
from ._steps import Run, Step

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Program(Solvable):
    """A program, which is grounded at once and can be solved any number of times.

    With `#include <incmode>`, each search goes through the steps anew, and its answers are those
    of the steps that have any. That is usually just the last.

    Args:
        text: The rules. Data belongs in `facts` and `constants`, where it cannot become rules.
        **options: `files`, `facts`, `constants`, `context`, `dialect`, `semantics`, `includes`,
            `ignore_shows`, `threads`, `level`, `techniques`, `solver`, `seed`, `time_limit` and
            `memory_limit`. `Options` describes them.

    Raises:
        InputError: If the program is wrong.
        LimitError: If grounding reaches a limit.
    """

    __module__ = "elpis"

    def __init__(self, text: str = "", **options: Unpack[Options]) -> None:
        self._input = Input(text, options)
        self._prepared = _native.prepare(self._input)
        self._warnings = self._prepared.warnings()

    @property
    def is_epistemic(self) -> bool:
        """Whether it has a subjective literal."""
        return self._prepared.is_epistemic()

    @property
    def is_incremental(self) -> bool:
        """Whether it has `#include <incmode>`."""
        return isinstance(self._prepared, _native.Horizon)

    @property
    def warnings(self) -> list[Diagnostic]:
        """The first twenty warnings of the grounding, or of the latest search through steps."""
        return list(self._warnings)

    @overload
    def steps(
        self, semantics: Semantics | None = None, *, move_on: bool = False
    ) -> Iterator[Step[WorldView]]: ...

    @overload
    def steps(
        self, *, plain: Literal[True], move_on: bool = False
    ) -> Iterator[Step[AnswerSet]]: ...

    def steps(
        self, semantics: Semantics | None = None, *, plain: bool = False, move_on: bool = False
    ) -> Iterator[Step[WorldView]] | Iterator[Step[AnswerSet]]:
        """A lazy stream of the steps of `#include <incmode>`, up to the first that has an answer.

        Args:
            semantics: Overrides the program's.
            plain: Look for answer sets in place of world views.
            move_on: Leave a hard step open and try later ones. An answer then comes sooner, but
                need not be the shortest.
        """
        run = self._start(semantics, move_on)
        return run.answer_sets(Mode()) if plain else run.world_views()

    def explain(self, semantics: Semantics | None = None) -> Explanation | None:
        """Say why there is no world view or no answer set, or give `None` if there is one.

        With `#include <incmode>`, this is about the last step that `imax` allows.
        """
        if not self.is_incremental:
            return super().explain(semantics)
        run = self._start(semantics)
        for _ in run.world_views() if self.is_epistemic else run.answer_sets(Mode()):
            pass
        return run.horizon.program().explain()

    def _world_views(self, query: Query) -> Iterator[WorldView]:
        if not self.is_incremental:
            return super()._world_views(query)
        run = self._start(query.semantics)
        run.horizon.ask(query.mode, query.bound)
        return chain.from_iterable(step.answers for step in run.world_views())

    def _solved(self, query: Query) -> Iterable[_native.Program]:
        if not self.is_incremental:
            return super()._solved(query)
        run = self._start(query.semantics)
        solved = (step for step in run.world_views() if step.verdict == "satisfiable")
        return (query.put_to(run.horizon.program()) for _ in solved)

    def _answer_sets(self, mode: Mode) -> Iterator[AnswerSet]:
        if not self.is_incremental:
            return super()._answer_sets(mode)
        return chain.from_iterable(step.answers for step in self._start().answer_sets(mode))

    def _count_answer_sets(self, mode: Mode) -> int:
        if not self.is_incremental:
            return super()._count_answer_sets(mode)
        run = self._start()
        solved = (step for step in run.answer_sets(Mode()) if step.verdict == "satisfiable")
        return sum(total(run.horizon.program().answer_sets(mode)) for _ in solved)

    def _ground(self) -> _native.Program:
        assert isinstance(self._prepared, _native.Program)
        return self._prepared

    def _start(self, semantics: Semantics | None = None, move_on: bool = False) -> Run:
        if not self.is_incremental:
            raise Error("only a program with `#include <incmode>.` has steps")
        horizon = _native.prepare(self._input, semantics, move_on)
        assert isinstance(horizon, _native.Horizon)
        run = Run(horizon, self._input)
        self._warnings = run.warnings
        return run
