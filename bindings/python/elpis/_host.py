"""What the grounder asks of Python: the texts of files, and the values of `@f(...)`."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import _native
from ._native import Symbol


class Host:
    """The files and the functions of one program."""

    def __init__(self, context: object, includes: bool) -> None:
        self._context = context
        self._includes = includes
        self._names: dict[Path, str] = {}

    def read(self, path: Path) -> tuple[str, str]:
        """The name and the text of a file.

        The grounder reads a name only once. So a file keeps its first name, by whatever path it is
        reached later, or a cycle of includes would never close.
        """
        content = path.read_bytes()
        name = self._names.setdefault(path.resolve(), str(path))
        return name, _native.decode(name, content)

    def include(self, written: str, including: str) -> tuple[str, str]:
        """Look where the command does: beside the including file, here, and in `CLINGOPATH`."""
        if not self._includes:
            raise PermissionError("this program was made with includes=False")
        library = map(Path, os.getenv("CLINGOPATH", "").split(os.pathsep))
        folders = [Path(including).parent, Path(), *library]
        found = (path for folder in folders if (path := folder / written).exists())
        return self.read(next(found, Path(written)))

    def call(self, name: str, arguments: list[Symbol]) -> list[Symbol] | None:
        """The values of `@name(arguments)`, or `None` if the context has no such function."""
        # A program must not reach `__setattr__` and its like.
        function = None if name.startswith("_") else getattr(self._context, name, None)
        if function is None:
            return None
        return [Symbol(value) for value in spread(function(*arguments))]


def spread(values: object) -> Iterable[Any]:
    """The items of an iterable, or else the one value. `Symbol` checks what they are."""
    if isinstance(values, Iterable) and not isinstance(values, str | bytes):
        return values
    return [values]
