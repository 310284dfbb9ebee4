"""The questions that can be put to a ground program."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from . import _native
from ._answers import AnswerSet, Consequences, Mode, Only, Optimize, Origin, Query, WorldView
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

    def world_views(
        self,
        semantics: Semantics | None = None,
        *,
        optimize: Optimize = "improving",
        bound: Sequence[int] = (),
        project: bool = False,
        only: Only | None = None,
    ) -> Iterator[WorldView]:
        """A lazy stream of the world views.

        Args:
            semantics: Overrides the program's.
            optimize: With costs, `"improving"` gives ever better ones up to an optimum. `"all"`
                goes on with all optimal ones, which have `is_optimal`. `"ignore"` ignores costs.
            bound: Give only those that cost at most this, compared from the highest priority down.
            project: Give just one of those that print the same line.
            only: Give one for each line that is `"minimal"` or `"maximal"` under inclusion. With
                costs, only the optimal ones are compared.
        """
        return self._world_views(Query(semantics, Mode(optimize, project, None, only), [*bound]))

    def consequences(
        self, kind: Consequences, semantics: Semantics | None = None
    ) -> list[str] | None:
        """The items on the line of every world view (`"cautious"`), or of some (`"brave"`).

        With costs, only the optimal ones count. It is `None` if there is no world view.
        """
        items = None
        for program in self._solved(Query(semantics, Mode(consequences=kind), [])):
            items = program.world_views().consequences()
        return items

    def count(
        self,
        semantics: Semantics | None = None,
        *,
        optimal: bool = False,
        project: bool = False,
        only: Only | None = None,
    ) -> int:
        """The number of world views, as a rule without listing them.

        Args:
            semantics: Overrides the program's.
            optimal: Count just the optimal ones, and not all whatever they cost.
            project: As for `world_views`.
            only: As for `world_views`.
        """
        mode = Mode("all" if optimal else "ignore", project, None, only)
        return sum(total(it.world_views()) for it in self._solved(Query(semantics, mode, [])))

    def _world_views(self, query: Query) -> Iterator[WorldView]:
        program = query.put_to(self._ground())
        return Origin(self._input, program).world_views(program.world_views().next)

    def _solved(self, query: Query) -> Iterable[_native.Program]:
        """The programs whose world views are the answers."""
        return [query.put_to(self._ground())]

    def answer_sets(
        self,
        *,
        optimize: Optimize = "improving",
        project: bool = False,
        consequences: Consequences | None = None,
        only: Only | None = None,
    ) -> Iterator[AnswerSet]:
        """A lazy stream of the answer sets of a program without subjective literals.

        Args:
            optimize: With costs, `"improving"` gives ever better ones up to an optimum. `"all"`
                goes on with all optimal ones, which have `is_optimal`. `"ignore"` ignores costs.
            project: Give just one of those that agree on the `#project` or else the shown atoms.
            consequences: Give ever closer estimates of what is in all answer sets (`"cautious"`)
                or in some (`"brave"`). The last is exact.
            only: Give one for each set of shown atoms that is `"minimal"` or `"maximal"` under
                inclusion. With costs, only the optimal ones are compared.
        """
        if consequences and only:
            raise ValueError("give `consequences` or `only`, not both")
        return self._answer_sets(Mode(optimize, project, consequences, only))

    def count_answer_sets(
        self, *, optimal: bool = False, project: bool = False, only: Only | None = None
    ) -> int:
        """The number of answer sets of a plain program, as a rule without listing them.

        Args:
            optimal: Count just the optimal ones, and not all whatever they cost.
            project: As for `answer_sets`.
            only: As for `answer_sets`.
        """
        return self._count_answer_sets(Mode("all" if optimal else "ignore", project, None, only))

    def _count_answer_sets(self, mode: Mode) -> int:
        return total(self._ground().answer_sets(mode))

    def _answer_sets(self, mode: Mode) -> Iterator[AnswerSet]:
        program = self._ground()
        return Origin(self._input, program).answer_sets(program.answer_sets(mode).next)

    def explain(self, semantics: Semantics | None = None) -> Explanation | None:
        """Say why there is no world view or no answer set, or give `None` if there is one."""
        return self._ground().under(semantics).explain()


def total(answers: _native.WorldViews | _native.AnswerSets) -> int:
    """Their number. `int` alone refuses a text of more than 4300 digits."""
    return int(Decimal(answers.total()))
