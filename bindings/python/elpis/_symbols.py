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


def parse_term(
    string: str | None = None,
    logger: object = None,
    message_limit: int = 20,
    *,
    text: str | None = None,
) -> Symbol:
    """The one ground term that a text spells, with its arithmetic done.

    Args:
        string: The text, under clingo's name for it.
        logger: Accepted as in clingo, but never called: what is wrong is in the `InputError`.
        message_limit: Likewise.
        text: Another name for `string`.
    """
    given = [it for it in (string, text) if it is not None]
    if len(given) != 1:
        raise TypeError("parse_term() takes one text")
    return _native.parse_term(given[0])
