"""One benchmark, and the arguments that run it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

ENCODINGS = Path(__file__).resolve().parent / "encodings"


@dataclass(frozen=True)
class Case:
    name: str
    """The family, the size, and perhaps a variant: `deadlock-40-loop`."""
    encodings: Sequence[str]
    instance: str | Iterator[str] = ""
    constants: Mapping[str, object] = field(default_factory=dict)
    models: int | None = 1
    """How many answers to ask for: 0 is all of them, and None leaves it to the solver."""
    options: Sequence[str] = ()
    expansion: Sequence[str] = ()
    """Encodings of the same problem in plain ASP, with the cases written out."""
    expert_flags: Sequence[str] = ()
    """What tunes the peer for the expansion."""
    satisfiable: bool | None = None
    """The verdict, if it is known by construction."""

    @property
    def family(self) -> str:
        return re.split(r"-\d", self.name)[0]

    def write(self, folder: Path) -> None:
        if self.instance:
            with self.file(folder).open("w") as file:
                file.writelines([self.instance] if isinstance(self.instance, str) else self.instance)

    def arguments(self, folder: Path, expanded: bool = False) -> list[str]:
        """What solves the case, once it is written into `folder`."""
        files = [ENCODINGS / f"{encoding}.lp" for encoding in (self.expansion if expanded else self.encodings)]
        if self.instance:
            files.append(self.file(folder))
        constants = [word for name, value in self.constants.items() for word in ("-c", f"{name}={value}")]
        models = [] if self.models is None else ["-n", str(self.models)]
        return [*map(str, files), *constants, *models, *self.options, *(self.expert_flags if expanded else ())]

    def file(self, folder: Path) -> Path:
        return folder / f"{self.name}.lp"
