"""Tasks in PDDL, and programs with quantifiers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from . import _native
from ._answers import AnswerSet, Mode, Optimize, Origin
from ._input import Input, Options
from ._records import Conflict, Diagnostic, Failure, Plan

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Task:
    """A conformant or classical planning task in PDDL.

    Args:
        text: A domain, a problem or both. With `files`, there must be one of each.
        **options: Those of `Program`. Facts, constants and the semantics have no effect.

    Attributes:
        warnings: The first twenty things in the PDDL that may be slips.
        translation: The epistemic program that the task stands for.

    Raises:
        InputError: If the PDDL is wrong, or uses what is not supported.
    """

    __module__ = "elpis"

    def __init__(self, text: str = "", **options: Unpack[Options]) -> None:
        self._input = Input(text, options)
        task = self._read()
        self.warnings: list[Diagnostic] = task.warnings()
        self.translation: str = task.translation()

    def plan(self, *, shortest: bool = False) -> Plan | None:
        """The first plan that is found, or one with the fewest actions; `None` if there is none."""
        return self._read().plan(shortest)

    def validate(self, plan: str | Iterable[str]) -> Failure | None:
        """A run in which a plan goes wrong, or `None` if it is valid.

        Args:
            plan: The text of a plan file, a `Plan`, or actions such as `"(move a b)"`.
        """
        return self._read().validate(plan if isinstance(plan, str) else "\n".join(plan))

    def explain(self) -> Conflict | None:
        """Goals that no plan reaches together, or `None` if there is a plan."""
        return self._read().explain()

    def _read(self) -> _native.Task:
        """Each question gets its own, so threads can share the task and a stop leaves no trace."""
        return _native.Task(self._input)


class Quantified:
    """A program in ASP(Q), whose blocks start with `%@exists` or `%@forall`.

    Args:
        text: The blocks. Facts, and files without a block, are the instance.
        **options: Those of `Program`. The semantics has no effect.

    Raises:
        InputError: If the program is wrong.
        LimitError: If grounding reaches a limit.
    """

    __module__ = "elpis"

    def __init__(self, text: str = "", **options: Unpack[Options]) -> None:
        self._input = Input(text, options)
        self._native = _native.Quantified(self._input)

    @property
    def warnings(self) -> list[Diagnostic]:
        """The first twenty warnings of the grounding."""
        return self._native.warnings()

    @property
    def is_universal(self) -> bool:
        """Whether it starts with `%@forall`, and so has a verdict but no answer sets."""
        return self._native.is_universal()

    def is_coherent(self) -> bool:
        """Whether the program holds."""
        return self._native.is_coherent()

    def answer_sets(self, *, optimize: Optimize = "improving") -> Iterator[AnswerSet]:
        """A lazy stream of the answer sets of the first block for which the rest holds.

        Args:
            optimize: With `%@global`, `"improving"` gives ever better ones up to an optimum.
                `"all"` goes on with all optimal ones, which have `is_optimal`. `"ignore"` ignores
                those costs.
        """
        return Origin(self._input, None).answer_sets(self._native.answer_sets(Mode(optimize)).next)
