"""Runs a solver as a whole process, and reads its answer."""

from __future__ import annotations

import os
import re
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass

# A short run is noisy, so it is repeated and the median is kept.
REPEAT_BELOW_SECONDS = 0.2
REPEATS = 5

VERDICT = re.compile(r"^(?:(?:UN)?SATISFIABLE|OPTIMUM FOUND)$", re.MULTILINE)
ANSWER = re.compile(r"^(?:Answer|World view): .*\n(.*)$", re.MULTILINE)
COSTS = re.compile(r"^Optimization: (.*)$", re.MULTILINE)


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    timed_out: bool
    output: str

    @property
    def solved(self) -> bool:
        return not self.timed_out and VERDICT.search(self.output) is not None

    def answer(self, complete: bool) -> object:
        """What any correct solver says: the verdict, the best costs, and if `complete` all answers."""
        answers = sorted(sorted(line.split()) for line in ANSWER.findall(self.output)) if complete else []
        return VERDICT.findall(self.output), COSTS.findall(self.output)[-1:], answers

    def summary(self) -> str:
        costs = COSTS.findall(self.output)
        return f"costs {costs[-1]}" if costs else f"{len(ANSWER.findall(self.output))} found"


def measure(command: list[str], limit: float) -> Run:
    runs = [run_once(command, limit)]
    if runs[0].seconds < REPEAT_BELOW_SECONDS:
        runs += [run_once(command, limit) for _ in range(REPEATS - 1)]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def run_once(command: list[str], limit: float) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL)
        # `Popen.kill` could reap the process before `wait4` reads its peak memory.
        timer = threading.Timer(limit, os.kill, (process.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
        return Run(min(seconds, limit), usage.ru_maxrss / 1024, seconds >= limit, text)
