"""The default memory limit. Rust ends the process when memory runs out, so there has to be one."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

# The library counts between steps, and a table may double in one.
_MARGIN = 3

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")

# For a system that does not say how much it has.
_ASSUMED = 8 << 30


def default_limit() -> int:
    """A third of what the machine, its container or `ulimit` allows."""
    return min(_hard_limits(), default=_ASSUMED) // _MARGIN


def _hard_limits() -> Iterator[int]:
    if sys.platform == "win32":
        return
    import resource

    yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield limit
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            yield int(Path(path).read_bytes())
