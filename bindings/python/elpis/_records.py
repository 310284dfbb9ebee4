"""Places, messages and explanations, as plain data. `src/` fills the fields in their order."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._native import Symbol


@dataclass(frozen=True)
class Location:
    """A place in a source. Lines and columns count from 1, and columns in characters."""

    file: str
    """The path, or `<text>` for a program's own text."""
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning about a place in the program."""

    location: Location
    message: str
    help: str | None = None
    """What to change."""
    notes: tuple[tuple[Location, str], ...] = ()
    """Other places, each with what it has to do with this one."""

    def __str__(self) -> str:
        lines = [f"{self.location}: {self.message}"]
        lines += [f"  {location}: {note}" for location, note in self.notes]
        return "\n".join([*lines, f"  help: {self.help}"] if self.help else lines)


@dataclass(frozen=True)
class Place:
    """A ground instance of a statement."""

    location: Location | None
    """Facts that came as values and rules from aspif have none."""
    statement: str
    bindings: dict[str, Symbol]
    """The value of each variable."""


@dataclass(frozen=True)
class Counterexample:
    """An answer set in which knowledge that a constraint demands fails."""

    constraint: Place
    literal: str
    atoms: list[Symbol]
    choices: list[Symbol]
    """Its atoms from choices and disjunctions that the literal depends on, shown or not."""


@dataclass(frozen=True)
class Explanation:
    """Why there is no world view. `str()` gives it for people."""

    constraints: list[Place]
    """Constraints that cannot hold together."""
    shaping: list[Place]
    """Constraints that only shape the answer sets, and without which the blamed ones could hold."""
    rules: list[Place]
    """If no constraint is to blame, a loop that has no solution, or what leads to `conflicts`."""
    premises: list[Place]
    """The facts and rules with which what is blamed leaves no answer set, if they are few."""
    conflicts: list[Symbol]
    """Atoms that are derived together with their strong negation."""
    counterexample: Counterexample | None
    is_minimal: bool
    """False if a limit struck before all that is spare had been dropped."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text.rstrip()


@dataclass(frozen=True)
class Why:
    """Why a literal holds or does not. `str()` gives it for people."""

    literal: str
    holds: bool
    answer_set: list[Symbol] | None
    """An answer set that settles the question, if one can."""
    choices: list[Symbol]
    """Its atoms from choices and disjunctions that the literal depends on, shown or not."""
    rules: list[Place]
    """Otherwise, the statements from which the answer follows."""
    rests_on: dict[str, bool]
    """The subjective literals that those rest on, with their values. Each can be asked in turn."""
    definitions: dict[str, list[Place]]
    """Atoms that hold only if one of these rules derives them."""
    is_minimal: bool
    """False if a limit struck before all that is spare had been dropped."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text.rstrip()


@dataclass(frozen=True)
class Plan:
    """Actions that reach the goal of a `Task` in every run. `str()` gives a plan file."""

    actions: list[str]
    """In order, each as `(name argument ...)`. Iterating over the plan gives the same."""
    is_shortest: bool
    """Whether it is proved that no plan has fewer."""

    def __iter__(self) -> Iterator[str]:
        return iter(self.actions)

    def __str__(self) -> str:
        return "\n".join(self.actions)


@dataclass(frozen=True)
class Condition:
    """A precondition or a goal, or one conjunct of it."""

    text: str
    """In PDDL, with objects in the place of its free variables."""
    location: Location


@dataclass(frozen=True)
class Failure:
    """A run in which a plan goes wrong. `str()` gives it for people."""

    step: int | None
    """The step that cannot be taken, from 1. It is `None` if all can be, and the goal is missed."""
    action: str | None
    condition: Condition
    """What is false at that point."""
    initial_state: list[str]
    """The uncertain atoms that are true at the start."""
    outcomes: list[tuple[int, str]]
    """The outcome of each `oneof` effect on the way, with its step."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


@dataclass(frozen=True)
class Conflict:
    """Goals that no plan reaches together. `str()` gives it for people."""

    goals: list[Condition]
    is_minimal: bool
    """False if a limit struck before all that is spare had been dropped."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text
