"""The exceptions. Each keeps its arguments in `args`, so that it can be pickled."""

from decimal import Decimal

from ._records import Diagnostic, Location


class Error(Exception):
    """The base of the exceptions of elpis."""

    __module__ = "elpis"


class InputError(Error):
    """The program or a question is wrong.

    Attributes:
        diagnostics: All errors, of which there is at least one.
        file: The source of the first, which is `<text>` for a program's own text.
        line: Its line, from 1.
        column: Its column, in characters from 1.
        message: What is wrong there.
    """

    __module__ = "elpis"

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = diagnostics
        self.file = diagnostics[0].location.file
        self.line = diagnostics[0].location.line
        self.column = diagnostics[0].location.column
        self.message = diagnostics[0].message

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class LimitError(Error):
    """A limit was reached. What was found before can still be read.

    Attributes:
        growing: If it was grounding, the predicate that grew fastest, as `name/arity`.
        location: If it was grounding, the rule that it was at.
        at_least: If it was counting, how many answers there are for certain.
    """

    __module__ = "elpis"
    _limit = "a limit"

    def __init__(
        self,
        growing: str | None = None,
        location: Location | None = None,
        at_least: str | None = None,
    ) -> None:
        super().__init__(growing, location, *([] if at_least is None else [at_least]))
        self.growing = growing
        self.location = location
        self.at_least = None if at_least is None else int(Decimal(at_least))

    def __str__(self) -> str:
        place = f"{self.location}: " if self.location else ""
        cause = f" while `{self.growing}` was growing" if self.growing else ""
        return f"{place}{self._limit} was reached{cause}"


class TimeLimitError(LimitError):
    """The time limit was reached."""

    __module__ = "elpis"
    _limit = "the time limit"


class MemoryLimitError(LimitError):
    """The memory limit was reached."""

    __module__ = "elpis"
    _limit = "the memory limit"
