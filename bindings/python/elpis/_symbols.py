"""Ways to make a `Symbol`, under the names that clingo has for them."""

import operator
from collections.abc import Iterable
from typing import SupportsIndex

from . import _native
from ._input import Value
from ._native import Function, Symbol

Infimum, Supremum = _native.bounds()


def Number(number: SupportsIndex) -> Symbol:
    """An integer of 32 bits."""
    return Symbol(operator.index(number))


def String(string: str) -> Symbol:
    """A quoted string with this content."""
    if not isinstance(string, str):
        raise TypeError(f"expected a str, not {type(string).__name__}")
    return Symbol(string)


def Tuple_(arguments: Iterable[Value]) -> Symbol:
    """The term `(t1, ..., tn)`."""
    return Function("", arguments)
