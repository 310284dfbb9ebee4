"""A solver for epistemic logic programs.

These are answer set programs whose rules may ask what is known, `&k{ p }`, and what is possible,
`&m{ p }`.

>>> import elpis
>>> program = elpis.Program("a ; b.  c :- &m{ a }, not &k{ a }.")
>>> [(view.known(), view.possible()) for view in program.world_views()]
[([c], [a, b])]
"""

from . import _native
from ._answers import AnswerSet, WorldView
from ._errors import Error, InputError, LimitError, MemoryLimitError, TimeLimitError
from ._input import Dialect, Facts, Options, Semantics, Value
from ._languages import Quantified, Task
from ._native import Function, Symbol
from ._program import Program
from ._records import (
    Condition,
    Conflict,
    Counterexample,
    Diagnostic,
    Explanation,
    Failure,
    Location,
    Place,
    Plan,
    Why,
)
from ._session import Session
from ._steps import Step
from ._symbols import Infimum, Number, String, Supremum, Tuple_, parse_term

__version__ = _native.VERSION

__all__ = [
    "AnswerSet",
    "Condition",
    "Conflict",
    "Counterexample",
    "Diagnostic",
    "Dialect",
    "Error",
    "Explanation",
    "Facts",
    "Failure",
    "Function",
    "Infimum",
    "InputError",
    "LimitError",
    "Location",
    "MemoryLimitError",
    "Number",
    "Options",
    "Place",
    "Plan",
    "Program",
    "Quantified",
    "Semantics",
    "Session",
    "Step",
    "String",
    "Supremum",
    "Symbol",
    "Task",
    "TimeLimitError",
    "Tuple_",
    "Value",
    "Why",
    "WorldView",
    "parse_term",
]
