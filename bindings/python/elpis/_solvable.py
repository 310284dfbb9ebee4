"""The questions that can be put to a ground program."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from decimal import Decimal

from . import _native
from ._answers import AnswerSet, Consequences, Mode, Optimize, Origin, WorldView
from ._input import Input, Semantics
from ._records import Diagnostic, Explanation


class Solvable(ABC):
    """What `Program` and `Session` share. A `semantics` here overrides the program's for once."""

    _input: Input

    @abstractmethod
    def _ground(self) -> _native.Program:
        """The rules as they are now."""

    @property
    def warnings(self) -> list[Diagnostic]:
        """The first twenty warnings of the grounding."""
        return self._ground().warnings()

    def world_views(self, semantics: Semantics | None = None) -> Iterator[WorldView]:
        """A lazy stream of the world views.

        With costs, each is better than the one before, and the last is optimal.
        """
        program = self._ground().under(semantics)
        return Origin(self._input, program).world_views(program.world_views().next)

    def count(self, semantics: Semantics | None = None) -> int:
        """The number of world views, whatever they cost. Independent parts are counted apart."""
        return total(self._ground().under(semantics))

    def answer_sets(
        self,
        *,
        optimize: Optimize = "improving",
        project: bool = False,
        consequences: Consequences | None = None,
    ) -> Iterator[AnswerSet]:
        """A lazy stream of the answer sets of a program without subjective literals.

        Args:
            optimize: With costs, `"improving"` gives ever better ones up to an optimum. `"all"`
                goes on with all optimal ones, which have `is_optimal`. `"ignore"` ignores costs.
            project: Give just one of those that agree on the `#project` or else the shown atoms.
            consequences: Give ever closer estimates of what is in all answer sets (`"cautious"`)
                or in some (`"brave"`). The last is exact.
        """
        return self._answer_sets(Mode(optimize, project, consequences))

    def _answer_sets(self, mode: Mode) -> Iterator[AnswerSet]:
        program = self._ground()
        return Origin(self._input, program).answer_sets(program.answer_sets(mode).next)

    def explain(self, semantics: Semantics | None = None) -> Explanation | None:
        """Say why there is no world view or no answer set, or give `None` if there is one."""
        return self._ground().under(semantics).explain()


def total(program: _native.Program) -> int:
    """The number of world views. `int` alone refuses a text of more than 4300 digits."""
    return int(Decimal(program.world_views().total()))
