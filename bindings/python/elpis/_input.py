"""All that goes into a program, checked and in the form that `src/input.rs` reads."""

from __future__ import annotations

import os
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal, SupportsIndex, TypeAlias, TypedDict

from ._host import Host, spread
from ._memory import default_limit
from ._native import Function, Symbol

Semantics: TypeAlias = Literal["g91", "g11", "k15", "s16", "faeel"]
Dialect: TypeAlias = Literal["clingo", "wviews", "elps", "pddl", "aspq"]

Value: TypeAlias = Symbol | SupportsIndex | str | tuple["Value", ...]
"""A term. A `str` is always a quoted string, whatever it holds."""

Facts: TypeAlias = Iterable[Symbol] | Mapping[str, Iterable[Value | Sequence[Value]]]
"""Atoms, or for each predicate its rows: `{"edge": [(1, 2)], "-blocked": [1]}`."""

_File: TypeAlias = str | os.PathLike[str]

_MOST_THREADS = 64
_TOP_LEVEL = 3


class Options(TypedDict, total=False):
    """The keyword arguments of `Program` and `Session`."""

    files: _File | Iterable[_File]
    """Read after the text."""
    facts: Facts
    constants: Mapping[str, Value]
    """These override `#const`."""
    context: object
    """Its public methods are the `@f` functions."""
    dialect: Dialect | None
    """By default clingo's, or for a file what its name says."""
    semantics: Semantics | None
    """By default `"g91"`, and `"k15"` for the dialect of ELPS."""
    includes: bool
    """Whether `#include` may read files, which by default it may."""
    ignore_shows: bool
    """Show all atoms, whatever the `#show` statements say."""
    threads: int
    level: int
    """How much of the search is on, from 0 for plain guess and check to the default, 3."""
    techniques: Mapping[str, bool]
    """Switches on top of the level, by their names for `--enable`: `{"splitting": False}`."""
    solver: Mapping[str, str | float | bool]
    """Policies of the answer set solver, by their names for `--solver`: `{"vivify": False}`."""
    seed: int | None
    """For the solver's random choices. Another seed may give the answers in another order."""
    time_limit: float | None
    """In seconds: for the grounding, for each search, and for each question to an answer."""
    memory_limit: int | None
    """In bytes, for the program and its live searches. By default a third of what there is."""


class Input:
    """The texts, values and settings of one program. It lives as long as any of its answers."""

    def __init__(self, text: str, options: Options) -> None:
        if not isinstance(text, str):
            raise TypeError("a program's text is a str; a path goes in files=")
        for name in options.keys() - Options.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")

        self._host = Host(options.get("context"), options.get("includes", True))
        # The collector cannot see into Rust, and a context may well hold its program.
        self.host: Host = weakref.proxy(self._host)

        files, dialect = options.get("files", ()), options.get("dialect")
        paths = [files] if isinstance(files, str | os.PathLike) else files
        texts = dict(self._host.read(Path(path)) for path in paths)
        sources = [("<text>", text), *texts.items()] if text or not texts else texts.items()
        self.sources = [(name, content, dialect) for name, content in sources]

        self.facts = list(_atoms(options.get("facts", ())))
        self.constants = [(name, Symbol(it)) for name, it in options.get("constants", {}).items()]
        self.ignore_shows = options.get("ignore_shows", False)
        self.semantics = options.get("semantics")
        self.threads = options.get("threads", 1)
        self.level = options.get("level", _TOP_LEVEL)
        self.techniques = list(options.get("techniques", {}).items())
        self.solver = [(name, _spell(it)) for name, it in options.get("solver", {}).items()]
        self.seed = options.get("seed")
        self.time_limit = options.get("time_limit")
        memory_limit = options.get("memory_limit")
        self.memory_limit = default_limit() if memory_limit is None else int(memory_limit)
        self._check_numbers()

    def _check_numbers(self) -> None:
        if not 1 <= self.threads <= _MOST_THREADS:
            raise ValueError(f"threads must be from 1 to {_MOST_THREADS}")
        if not 0 <= self.level <= _TOP_LEVEL:
            raise ValueError(f"level must be from 0 to {_TOP_LEVEL}")
        if self.seed is not None and not 0 <= self.seed < 2**64:
            raise ValueError("seed must be from 0 to 2**64 - 1, or None")
        if self.time_limit is not None and not self.time_limit > 0:
            raise ValueError("time_limit must be above 0, or None")
        if self.memory_limit <= 0:
            raise ValueError("memory_limit must be above 0, or None")


def _spell(setting: str | float | bool) -> str:
    return ("yes" if setting else "no") if isinstance(setting, bool) else str(setting)


def _atoms(facts: Facts) -> Iterator[Symbol]:
    if not isinstance(facts, Mapping):
        for atom in facts:
            if not isinstance(atom, Symbol):
                raise TypeError(f"a fact is a Symbol, not {type(atom).__name__}; see Function")
            yield atom
        return
    for predicate, rows in facts.items():
        if isinstance(rows, str):
            raise TypeError(f"the rows of {predicate} go in a list, even a single str")
        name = predicate.removeprefix("-")
        for row in rows:
            yield Function(name, spread(row), positive=name == predicate)
