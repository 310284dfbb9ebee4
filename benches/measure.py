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

REPEAT_BELOW_SECONDS = 0.2

COUNT = re.compile(r"\A\d+$")
VERDICT = re.compile(rf"^(?:(?:UN)?SATISFIABLE|OPTIMUM FOUND)$|{COUNT.pattern}", re.MULTILINE)
ANSWER = re.compile(r"^(?:Answer|World view): .*\n(.*)$", re.MULTILINE)
KNOWN = re.compile(r"&k\{(\S*)\}")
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

    @property
    def satisfiable(self) -> bool:
        return "UNSATISFIABLE" not in VERDICT.findall(self.output)

    def answer(self, complete: bool) -> object:
        """What any correct solver says: the verdict, the best costs, and if `complete` all answers."""
        # An atom that a world view knows is one that an expansion's answer set holds.
        lines = ANSWER.findall(self.output) if complete else []
        answers = sorted(sorted(KNOWN.sub(r"\1", line).split()) for line in lines)
        return VERDICT.findall(self.output), COSTS.findall(self.output)[-1:], answers

    def summary(self) -> str:
        if count := COUNT.match(self.output):
            return f"{len(count[0])} digits"
        costs = COSTS.findall(self.output)
        return f"costs {costs[-1]}" if costs else f"{len(ANSWER.findall(self.output))} found"


@dataclass(frozen=True)
class Stopwatch:
    limit: float
    repeats: int
    """A short run is noisy, so it is made this often and the median is kept."""
    counts_cpu: bool
    """Whether the times and the limit are CPU time, which other load disturbs less than wall time."""

    def measure(self, command: list[str]) -> Run:
        runs = [self.run(command)]
        if runs[0].seconds < REPEAT_BELOW_SECONDS:
            runs += [self.run(command) for _ in range(self.repeats - 1)]
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def run(self, command: list[str]) -> Run:
        with tempfile.TemporaryFile() as output:
            start = time.perf_counter()
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.DEVNULL,
                preexec_fn=self.limit_cpu if self.counts_cpu else None,  # noqa: PLW1509 (no timer thread runs then)
            )
            # `Popen.kill` could reap the process before `wait4` reads its peak memory.
            timer = threading.Timer(self.limit, os.kill, (process.pid, signal.SIGKILL))
            if not self.counts_cpu:
                timer.start()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = usage.ru_utime + usage.ru_stime if self.counts_cpu else time.perf_counter() - start
            timer.cancel()
            process.returncode = os.waitstatus_to_exitcode(status)
            timed_out = seconds >= self.limit or process.returncode == -signal.SIGPROF
            output.seek(0)
            text = output.read().decode(errors="replace")
            return Run(self.limit if timed_out else seconds, usage.ru_maxrss / 1024, timed_out, text)

    def limit_cpu(self) -> None:
        """Called in the child. The timer outlives `exec`, and its signal ends the process."""
        signal.setitimer(signal.ITIMER_PROF, self.limit)
