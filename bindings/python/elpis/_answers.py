"""World views and answer sets."""

from collections.abc import Callable, Iterable, Iterator, Set
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from . import _copies, _native, _table
from ._errors import Error
from ._input import Input, Semantics
from ._native import Symbol
from ._records import Why

Optimize: TypeAlias = Literal["improving", "all", "ignore"]
Consequences: TypeAlias = Literal["cautious", "brave"]
Only: TypeAlias = Literal["minimal", "maximal"]

_Item = TypeVar("_Item")
_NativeAnswerSet: TypeAlias = _native.AnswerSet | _copies.AnswerSet
_NativeWorldView: TypeAlias = _native.WorldView | _copies.WorldView


class Mode(NamedTuple):
    """What is asked of a program."""

    optimize: Optimize = "improving"
    project: bool = False
    consequences: Consequences | None = None
    only: Only | None = None


class Query(NamedTuple):
    """What is asked about world views."""

    semantics: Semantics | None
    mode: Mode
    bound: list[int]

    def put_to(self, program: _native.Program) -> _native.Program:
        """The same rules, with this as their question."""
        return program.under(self.semantics).asking(self.mode, self.bound)


class Origin(NamedTuple):
    """Where an answer is from. Explaining it may ground the input again.

    An answer that was pickled has only its step.
    """

    input: Input | None
    program: _native.Program | None
    step: int | None = None

    def why(self, answer: _NativeAnswerSet | _NativeWorldView, question: str) -> Why:
        """Put a question to one of its answers."""
        if self.program is None or isinstance(answer, _copies.AnswerSet | _copies.WorldView):
            raise Error(
                "an answer that was pickled has no program: ask first, and pickle the Why"
                if self.input is None
                else "a quantified answer set has no explanation"
            )
        return answer.why(self.program.question(question))

    def detached(self) -> "Origin":
        """What can be pickled of it."""
        return Origin(None, None, self.step)

    def world_views(self, find: Callable[[], _native.WorldView | None]) -> "Iterator[WorldView]":
        """Unlike a generator, this does not pretend to be exhausted after an error."""
        return map(lambda view: WorldView(view, self), iter(find, None))  # noqa: C417

    def answer_sets(self, find: Callable[[], _NativeAnswerSet | None]) -> "Iterator[AnswerSet]":
        """The same for answer sets."""
        return map(lambda answer: AnswerSet(answer, self), iter(find, None))  # noqa: C417


class AnswerSet(Set[Symbol]):
    """The shown atoms and terms of an answer set: a frozen set, which iterates in order."""

    __module__ = "elpis"

    def __init__(self, native: _NativeAnswerSet, origin: Origin) -> None:
        self._native = native
        self._origin = origin

    @property
    def costs(self) -> list[int]:
        """In a plain program with costs, the cost at each priority, highest first."""
        return self._native.costs()

    @property
    def is_optimal(self) -> bool:
        """Whether its costs were already proven optimal when it was found."""
        return self._native.is_optimal()

    @property
    def step(self) -> int | None:
        """With `#include <incmode>`, the step that it is from."""
        return self._origin.step

    def why(self, atom: Symbol | str) -> Why:
        """Say why an atom is in this answer set of a plain program, or is not."""
        return self._origin.why(self._native, str(atom))

    @cached_property
    def _symbols(self) -> dict[Symbol, None]:
        return dict.fromkeys(self._native.symbols())

    @classmethod
    def _from_iterable(cls, items: Iterable[_Item]) -> frozenset[_Item]:
        return frozenset(items)

    def __contains__(self, symbol: object) -> bool:
        return symbol in self._symbols

    def __iter__(self) -> Iterator[Symbol]:
        return iter(self._symbols)

    def __len__(self) -> int:
        return len(self._symbols)

    def __hash__(self) -> int:
        return hash(frozenset(self._symbols))

    def __reduce__(self) -> tuple[type["AnswerSet"], tuple[_copies.AnswerSet, Origin]]:
        return AnswerSet, (_copies.AnswerSet.of(self._native), self._origin.detached())

    def __copy__(self) -> "AnswerSet":
        return self

    def __str__(self) -> str:
        return " ".join(map(str, self))

    def __repr__(self) -> str:
        return "{" + ", ".join(map(str, self)) + "}"


class WorldView:
    """A set of answer sets. It is independent of the search that found it.

    All but its costs is computed on demand, and so may raise `LimitError`. Lists hold the shown
    atoms and terms in the order in which the command prints them.
    """

    __module__ = "elpis"

    def __init__(self, native: _NativeWorldView, origin: Origin) -> None:
        self._native = native
        self._origin = origin

    def known(self) -> list[Symbol]:
        """The symbols that are in every answer set."""
        return self._native.known()

    def possible(self) -> list[Symbol]:
        """The symbols that are in some answer sets, but not in all."""
        return self._native.possible()

    def plan(self) -> list[list[Symbol]]:
        """The known symbols as a plan: a list for each step, in order. Without steps, one list."""
        return self._native.plan()

    def worst_case(self) -> list[Symbol] | None:
        """Where costs differ between its answer sets, the symbols of a dearest one."""
        return self._native.worst_case()

    def answer_sets(self) -> Iterator[AnswerSet]:
        """A lazy stream of the answer sets, of which there is at least one."""
        if isinstance(self._native, _copies.WorldView):
            return self._origin.answer_sets(self._native.answer_sets())
        return self._origin.answer_sets(self._native.answer_sets().next)

    @property
    def costs(self) -> list[int]:
        """The cost at each priority, highest first. It is empty if the program has no costs."""
        return self._native.costs()

    @property
    def is_optimal(self) -> bool:
        """Whether its costs were already proven optimal when it was found."""
        return self._native.is_optimal()

    @property
    def step(self) -> int | None:
        """With `#include <incmode>`, the step that it is from."""
        return self._origin.step

    def why(self, literal: Symbol | str) -> Why:
        """Say why a ground `"&k{ l }"` or `"&m{ l }"` holds or does not. A symbol asks for `&k`."""
        text = f"&k{{ {literal} }}" if isinstance(literal, Symbol) else literal
        return self._origin.why(self._native, text)

    def __reduce__(self) -> tuple[type["WorldView"], tuple[_copies.WorldView, Origin]]:
        native = self._native
        copy = native if isinstance(native, _copies.WorldView) else _copies.WorldView.of(native)
        return WorldView, (copy, self._origin.detached())

    def __copy__(self) -> "WorldView":
        return self

    def __str__(self) -> str:
        """The line that the command prints."""
        return " ".join(self._native.literals())

    def __repr__(self) -> str:
        return f"<WorldView {self}>"

    def _repr_html_(self) -> str:
        possible = self.possible()
        answer_sets = list(islice(self.answer_sets(), _table.MOST_COLUMNS + 1))
        return _table.draw(self.known(), possible, answer_sets)
