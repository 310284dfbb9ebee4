"""Multi-shot solving."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._input import Input, Options
from ._native import Function, Symbol
from ._solvable import Solvable

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Session(Solvable):
    """A program whose `#program` parts are grounded on request, as with clingo's `Control`.

    It takes the arguments of `Program`, and starts with nothing grounded. A search is about the
    program as it was when the search began.
    """

    __module__ = "elpis"

    def __init__(self, text: str = "", **options: Unpack[Options]) -> None:
        self._input = Input(text, options)
        self._native = _native.Session(self._input)

    def ground(self, *parts: Symbol | str) -> None:
        """Ground some parts as one step, by default `"base"`.

        `Function("step", [3])` names the part `#program step(t).` with 3 for `t`. After an
        `InputError` or a `LimitError` the step is half done, and the session is of no more use.
        """
        self._native.ground([_atom(part) for part in parts or ["base"]])

    def assign_external(self, atom: Symbol | str, value: bool | None) -> None:
        """Make an `#external` atom true or false, or with `None` a free choice.

        Nothing is grounded again. An atom that is not external raises `KeyError`.
        """
        if not self._native.assign(_atom(atom), value):
            raise KeyError(f"{atom} is not an external atom of the parts grounded so far")

    def release_external(self, atom: Symbol | str) -> None:
        """Make an `#external` atom false for good. One that is not external raises `KeyError`."""
        if not self._native.release(_atom(atom)):
            raise KeyError(f"{atom} is not an external atom of the parts grounded so far")

    def _ground(self) -> _native.Program:
        return self._native.program()


def _atom(atom: Symbol | str) -> Symbol:
    """A `str` is a bare name, and is not parsed."""
    return Function(atom) if isinstance(atom, str) else atom
